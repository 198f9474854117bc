package scalar

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
)

// state is what a checkpoint holds of a session.
type state[S any] struct {
	Solutions []saved[S]            `json:"solutions"`
	Empty     []Point               `json:"empty"`
	Pools     map[string][]saved[S] `json:"pools,omitempty"`
}

type saved[S any] struct {
	Item   S      `json:"item"`
	Source string `json:"source"`
}

func toSaved[S any](solutions []Solution[S]) []saved[S] {
	list := make([]saved[S], len(solutions))
	for i, s := range solutions {
		list[i] = saved[S]{s.Item, s.Source}
	}
	return list
}

// OnSolve sets a function to call after every query that was solved, from any
// thread. Its error ends the run. Set it before the first query.
func (s *Session[S]) OnSolve(save func() error) { s.save = save }

// MarshalJSON returns the solutions and proofs so far, for a checkpoint.
func (s *Session[S]) MarshalJSON() ([]byte, error) {
	s.mu.Lock()
	st := state[S]{Solutions: toSaved(s.known.Items()), Empty: s.ledger.all(), Pools: map[string][]saved[S]{}}
	for key, pool := range s.pools {
		st.Pools[key] = toSaved(pool)
	}
	s.mu.Unlock()
	for i, p := range st.Empty { // JSON has no infinity
		st.Empty[i] = Point{min(p[0], math.MaxFloat64), min(p[1], math.MaxFloat64)}
	}
	return json.Marshal(st)
}

// UnmarshalJSON adds what a session of the same problem had found. Solutions
// are evaluated again; it fails if one is invalid or refutes a saved proof.
func (s *Session[S]) UnmarshalJSON(data []byte) error {
	var st state[S]
	if err := json.Unmarshal(data, &st); err != nil {
		return err
	}
	if _, err := s.offerSaved(st.Solutions); err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(st.Pools)) {
		pool, err := s.offerSaved(st.Pools[key])
		if err != nil {
			return err
		}
		s.remember(key, pool)
	}
	for i, box := range st.Empty {
		for a, v := range box {
			if v == math.MaxFloat64 {
				box[a] = math.Inf(1)
			}
		}
		if !s.claim(box) {
			return fmt.Errorf("proof %d contradicts a saved solution", i+1)
		}
	}
	return nil
}

func (s *Session[S]) offerSaved(list []saved[S]) ([]Solution[S], error) {
	var solutions []Solution[S]
	for i, entry := range list {
		found, err := s.Offer(entry.Item, entry.Source)
		if err != nil {
			return nil, fmt.Errorf("solution %d: %w", i+1, err)
		}
		solutions = append(solutions, found)
	}
	return solutions, nil
}

func (s *Session[S]) remember(key string, pool []Solution[S]) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pools[key] = pool
}

func (s *Session[S]) remembered(key string) ([]Solution[S], bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	pool, ok := s.pools[key]
	return pool, ok
}
