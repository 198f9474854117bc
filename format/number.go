package format

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// maxExactDigits is how many decimal digits always fit a float64 exactly.
const maxExactDigits = 15

// leadingNumber reads the digits, with at most one mark between them, at the
// start of b. The size is 0 if there are none, or too many to be exact.
func leadingNumber(b []byte, mark byte) (v float64, size, decimals int) {
	var digits int64
	for size < len(b) && b[size]-'0' <= 9 {
		digits = digits*10 + int64(b[size]-'0')
		size++
	}
	if size == 0 || size > maxExactDigits {
		return 0, 0, 0
	}
	if size+1 >= len(b) || b[size] != mark || b[size+1]-'0' > 9 {
		return float64(digits), size, 0
	}
	scale := 1.0
	for size++; size < len(b) && b[size]-'0' <= 9; size++ {
		digits = digits*10 + int64(b[size]-'0')
		scale *= 10
		decimals++
	}
	if size > maxExactDigits {
		return 0, 0, 0
	}
	return float64(digits) / scale, size, decimals
}

var (
	plainNumber   = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
	twoReadings   = regexp.MustCompile(`^\+?[1-9]\d{0,2}[.,]\d{3}$`)
	groupedPoint  = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	groupedComma  = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	groupedSpaces = regexp.MustCompile(`^[1-9]\d{0,2}([\pZ'’]\d{3})+([.,]\d+)?$`)
	groupMarks    = regexp.MustCompile(`[\pZ'’]`)
	dateLike      = regexp.MustCompile(`^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d{1,2}/\d{1,4}|\d{1,2}[-/. ]+\pL{3}\.?([-/ ]\d{2,4})?|\pL{3}[-/. ]+\d{1,4})$`)
	clockLike     = regexp.MustCompile(`^\d+:\d\d(:\d\d)?([.,]\d+)?( ?[aApP][mM])?$`)
)

// A numberStyle reads the numbers of one file, which may have decimal points or
// decimal commas. It refuses a number that has two readings.
type numberStyle struct {
	commas   bool   // the file has semicolons between values, or a decimal comma
	doubtful string // a number such as 1.234 that was read as a decimal
}

func (s *numberStyle) parse(b []byte) (float64, error) {
	if v, size, decimals := leadingNumber(b, '.'); size == len(b) && size > 0 && (decimals != 3 || !s.commas && s.doubtful != "") {
		return v, nil
	}
	if v, size, decimals := leadingNumber(b, ','); size == len(b) && size > 0 && decimals != 3 && s.commas && s.doubtful == "" {
		return v, nil
	}
	text, err := s.normalise(width.Fold.String(string(b)))
	if err != nil {
		return 0, err
	}
	return checkedNumber(text)
}

// normalise returns text with a decimal point and no thousands separator.
func (s *numberStyle) normalise(text string) (string, error) {
	hasComma := strings.Contains(text, ",")
	switch {
	case twoReadings.MatchString(text):
		if hasComma || s.commas {
			return "", ambiguous(text)
		}
		s.doubtful = text
		return text, nil
	case plainNumber.MatchString(text):
	case groupedSpaces.MatchString(text):
		text = groupMarks.ReplaceAllString(text, "")
	case groupedPoint.MatchString(text):
		return strings.ReplaceAll(text, ",", ""), nil
	case groupedComma.MatchString(text):
		text = strings.ReplaceAll(text, ".", "")
	case dateLike.MatchString(text):
		return "", fmt.Errorf("%s looks like a date; a spreadsheet may have turned a number into it, so format the cell as a number and type it again", quote(text))
	case clockLike.MatchString(text):
		return "", fmt.Errorf("%s looks like a time of day; write it as a number of minutes", quote(text))
	default:
		return "", fmt.Errorf("%s is not a number", quote(text))
	}
	if s.commas = s.commas || hasComma; hasComma && s.doubtful != "" {
		return "", fmt.Errorf("this number has a decimal comma, so the earlier %w", ambiguous(s.doubtful))
	}
	return strings.Replace(text, ",", ".", 1), nil
}

func ambiguous(text string) error {
	return fmt.Errorf("%q is ambiguous: write %s if the mark separates thousands, or %s0 if it starts the decimals",
		text, strings.NewReplacer(",", "", ".", "").Replace(text), text)
}

// checkedNumber reads a number with a decimal point, and checks its range.
func checkedNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || math.IsNaN(v):
		return 0, fmt.Errorf("%s is not a number", quote(text))
	case v < 0:
		return 0, fmt.Errorf("%s is negative", clip(text))
	case err != nil || v > maxValue:
		return 0, fmt.Errorf("%s is above the limit of %g", clip(text), maxValue)
	case v == 0:
		return 0, nil // never -0
	}
	return v, nil
}

// appendNumber appends the shortest decimal that reads back as v.
func appendNumber(b []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v {
		return strconv.AppendInt(b, whole, 10)
	}
	return strconv.AppendFloat(b, v, 'f', -1, 64)
}

// quote makes a file's text safe and short enough for a message.
func quote(text string) string { return strconv.Quote(clip(text)) }

func clip(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	return fmt.Sprintf("%.*s…", most, text)
}

// count returns "1 job" or "2 jobs".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
