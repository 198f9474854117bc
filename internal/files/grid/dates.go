package grid

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// dateParts are those that a number format shows. A plain number has none.
type dateParts uint8

const (
	showsDay dateParts = 1 << iota
	showsTime
)

// partsOfID returns those of a built-in format, of any locale.
func partsOfID(id string) dateParts {
	switch n, _ := strconv.Atoi(id); { // 0 is General
	case n == 22 || n == 77:
		return showsDay | showsTime
	case n >= 18 && n <= 21, n == 32, n == 33, n >= 45 && n <= 47, n == 75, n == 76, n >= 78 && n <= 80:
		return showsTime
	case n >= 14 && n <= 17, n >= 27 && n <= 36, n >= 50 && n <= 58, n >= 71 && n <= 81:
		return showsDay
	}
	return 0
}

var (
	literals    = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	padding     = regexp.MustCompile(`[_*].|\[[^\]]*\]`)
	afterPlaces = regexp.MustCompile(`(?:[0#?]|(?i:general))((?:"[^"]*"|\\.|[ %])+)$`)
	elapsed     = regexp.MustCompile(`\[(h+|m+|s+)\]`)
)

// styleOfCode takes the words after the digits of a format such as 0.0 "h" for its unit.
func styleOfCode(code string) style {
	s := style{parts: partsOfCode(code)}
	positive, _, _ := strings.Cut(code, ";")
	m := afterPlaces.FindStringSubmatch(padding.ReplaceAllString(positive, ""))
	if m == nil || s.parts != 0 {
		return s
	}
	shown := strings.NewReplacer(`"`, "", `\`, "").Replace(m[1])
	s.unit = unitAfter("0" + strings.TrimSpace(shown))
	if s.unit != nil && *s.unit == "%" && !strings.Contains(literals.ReplaceAllString(m[1], ""), "%") {
		s.unit = new("percent") // the sign is only text, so 120 is shown as 120%
	}
	return s
}

func partsOfCode(code string) (parts dateParts) {
	code = strings.ToLower(code)
	letters := literals.ReplaceAllString(code, "")
	if elapsed.MatchString(code) || strings.ContainsAny(letters, "hs") {
		parts = showsTime
	}
	if strings.ContainsAny(letters, "dy") || parts == 0 && strings.Contains(letters, "m") {
		parts |= showsDay
	}
	return parts
}

// dateText spells out a count of days, to the nearest second.
func (w *xlsx) dateText(serial []byte, shown dateParts) []byte {
	const lastDay = 2_958_465 // of the year 9999
	days, err := strconv.ParseFloat(string(serial), 64)
	if err != nil || !(days >= 0 && days <= lastDay) {
		return serial
	}
	seconds := int64(math.Round(days * 24 * 60 * 60))
	if shown&showsDay == 0 {
		return clockText(seconds)
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return isoText(time.Unix(epoch.Unix()+seconds, 0).UTC().AppendFormat(nil, "2006-01-02T15:04:05"), shown)
}

func clockText(seconds int64) []byte {
	return fmt.Appendf(nil, "%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
}

// isoText leaves out a midnight that the format does not show.
func isoText(text []byte, shown dateParts) []byte {
	text = bytes.TrimSuffix(text, []byte("Z")) // a workbook has no time zone
	if shown == showsDay {
		return bytes.TrimSuffix(text, []byte("T00:00:00"))
	}
	return text
}
