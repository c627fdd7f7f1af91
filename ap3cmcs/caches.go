package ap3cmcs

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/price"
)

// caches is what components keep between calls. Each cache compares the state
// with what it last saw, so nothing has to tell it of a change.
type caches struct {
	assignments [3]assignment
	bestSwaps   [3]*swapRanking
	worstSwaps  [3]*swapRanking
	// stage is the last round of prices, and pricingWork what all rounds took.
	pricingWork int64
	stage       *price.Stage
	walk        walkState
	coreSearch  coreSearchState
	// spare is a second state to try things on.
	spare *State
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

// scratchCopy returns the spare state, made equal to s.
func (s *State) scratchCopy() *State {
	if s.cached().spare == nil {
		s.caches.spare = s.Clone()
	}
	s.caches.spare.CopyFrom(s)
	return s.caches.spare
}
