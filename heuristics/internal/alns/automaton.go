package alns

const operators = 6

// An automaton learns in every iteration, and draws with the probabilities
// that it last published.
type automaton struct {
	learned, published [operators]float64
}

func newAutomaton() (a automaton) {
	for i := range a.learned {
		a.learned[i] = 1.0 / operators
	}
	a.published = a.learned
	return a
}

// draw spins the roulette with u from [0, 1).
func (a *automaton) draw(u float64) int {
	for i, p := range a.published {
		u -= p
		if u < 0 {
			return i
		}
	}
	return operators - 1
}

// reward is equation 4.1.
func (a *automaton) reward(action int, rate float64) {
	for j := range a.learned {
		a.learned[j] *= 1 - rate
	}
	a.learned[action] += rate
}

// penalize is equation 4.2.
func (a *automaton) penalize(action int, rate float64) {
	for j := range a.learned {
		a.learned[j] *= 1 - rate
		if j != action {
			a.learned[j] += rate / (operators - 1)
		}
	}
}
