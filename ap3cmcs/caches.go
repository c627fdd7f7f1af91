package ap3cmcs

import "slices"

// caches is what components keep between calls. Each cache compares the state
// with what it last saw, so nothing has to tell it of a change.
type caches struct {
	assignments [3]*assignment
	bestSwaps   [3]*swapRanking
	worstSwaps  [3]*swapRanking
	// used is scratch space with an entry for each index of any group.
	used []bool
}

func (s *State) cached() *caches {
	if s.caches == nil {
		largest := slices.Max(s.table.Sizes[:])
		s.caches = &caches{used: make([]bool, largest)}
	}
	return s.caches
}
