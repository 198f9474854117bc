package pareto

// Weights returns n vectors of Scheffé's (1958) simplex lattice for two
// objectives: evenly spaced from (1, 0) to (0, 1). A single vector is (½, ½).
func Weights(n int) [][2]float64 {
	if n == 1 {
		return [][2]float64{{0.5, 0.5}}
	}
	weights := make([][2]float64, max(n, 0))
	for i := range weights {
		weights[i] = [2]float64{float64(n-1-i) / float64(n-1), float64(i) / float64(n-1)}
	}
	return weights
}
