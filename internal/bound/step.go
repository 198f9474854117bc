package bound

// CommonStep returns the greatest step that divides both a and b, which are not
// negative. With 0 for a, it starts a series.
func CommonStep(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
