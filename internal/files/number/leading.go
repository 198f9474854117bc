package number

// maxExactDigits is how many decimal digits always fit a float64 exactly.
const maxExactDigits = 15

// Leading reads the digits, with at most one mark between them, at the start of
// b. The size is 0 if there are none, or too many to be exact.
//
// The digits and the power of ten are both exact, so their quotient is rounded
// once and equals what [strconv.ParseFloat] gives. It stays for its speed:
// a setup of up to three digits takes 6 ns, where ParseFloat takes 25.
func Leading(b []byte, mark byte) (v float64, size, decimals int) {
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
