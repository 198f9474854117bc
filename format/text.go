package format

import (
	"strconv"
	"strings"

	"github.com/greenfront/greenfront/internal/files/textio"
)

// appendNumber appends the shortest decimal that reads back as v.
func appendNumber(b []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v {
		return strconv.AppendInt(b, whole, 10)
	}
	return strconv.AppendFloat(b, v, 'f', -1, 64)
}

func quote(text string) string { return textio.Quote(text) }

// count returns "1 job" or "2 jobs".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if stem, ok := strings.CutSuffix(noun, "ly"); ok {
		return strconv.Itoa(n) + " " + stem + "lies"
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
