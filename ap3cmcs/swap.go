package ap3cmcs

import "github.com/ap3lab/ap3lab/ap3cmcs/cmcs"

const (
	// deltaWork is the work of pricing a swap from the instance's costs.
	deltaWork = 6
	// scanWork is the work of pricing one from gathered rows.
	scanWork = 3
)

// swapRows prices swaps from the rows of a dimension's assignment problem. They
// are kept up to date anyway, and fit the cache where the cube does not.
type swapRows struct {
	costs       []int32
	width, size int
	index       []int32
}

// swapRows fails if the run ends first.
func (s *State) swapRows(dim int, run *cmcs.Run) (rows swapRows, ok bool) {
	solver := s.assignment(dim, run)
	if solver == nil {
		return rows, false
	}
	rows.costs, rows.width = solver.Costs()
	rows.size, rows.index = s.Size(), s.index[dim]
	return rows, true
}

// delta is for a position a in a triple, and any position b.
func (r *swapRows) delta(a, b int) int32 {
	x, y := int(r.index[a]), int(r.index[b])
	delta := r.costs[a*r.width+y] - r.costs[a*r.width+x]
	if b < r.size {
		delta += r.costs[b*r.width+x] - r.costs[b*r.width+y]
	}
	return delta
}

// A direction turns the search for a lower cost into one for a higher cost.
type direction int32

const (
	downhill direction = 1
	uphill   direction = -1
)

// randomDimension returns a dimension with something to swap, if there is one.
func (s *State) randomDimension(run *cmcs.Run) (dim int, ok bool) {
	if s.Choices(0)+s.Choices(1)+s.Choices(2) == 3 {
		return 0, false
	}
	for {
		if dim = run.Rand().IntN(3); s.Choices(dim) > 1 {
			return dim, true
		}
	}
}

// randomPair returns a position in a triple, and any other position.
func (s *State) randomPair(dim int, run *cmcs.Run) (a, b int) {
	a, b = run.Rand().IntN(s.Size()), run.Rand().IntN(s.Choices(dim)-1)
	if b >= a {
		b++
	}
	return a, b
}

func randomSwap(s *State, run *cmcs.Run) {
	if dim, ok := s.randomDimension(run); ok {
		a, b := s.randomPair(dim, run)
		s.swap(dim, a, b)
	}
	run.Spend(5 * deltaWork)
}

// shuffleThree rearranges three indices of one dimension, in one of the five
// ways that change something.
func shuffleThree(s *State, run *cmcs.Run) {
	dim, ok := s.randomDimension(run)
	if !ok {
		return
	}
	a, b := s.randomPair(dim, run)
	s.swap(dim, a, b)
	// The three plain swaps are alike, as the positions are random. The other two
	// ways are rotations.
	if s.Choices(dim) > 2 && run.Rand().IntN(5) < 2 {
		c := a
		for c == a || c == b {
			c = run.Rand().IntN(s.Choices(dim))
		}
		s.swap(dim, b, c)
	}
	run.Spend(8 * deltaWork)
}

// firstSwap makes the first swap in the given direction. It scans every
// dimension and pair in a fixed cyclic order, from a random start.
func firstSwap(way direction) func(*State, *cmcs.Run) {
	return func(s *State, run *cmcs.Run) {
		dim, ok := s.randomDimension(run)
		if !ok {
			return
		}
		a, from := s.randomPair(dim, run)
		a, from = min(a, from), max(a, from)
		// Near a local minimum, the very first swap nearly always worsens.
		if run.Spend(5 * deltaWork); s.swapDelta(dim, a, from)*int32(way) < 0 {
			s.swap(dim, a, from)
			return
		}
		rows, ok := s.swapRows(dim, run)
		// The starting row comes round again, for the pairs before the start.
		for turn := 0; ok && turn <= 3*s.Size(); turn++ {
			for b := from; b < len(rows.index); b++ {
				if rows.delta(a, b)*int32(way) < 0 {
					s.swap(dim, a, b)
					run.Spend(int64(b-from) * scanWork)
					return
				}
			}
			run.Spend(int64(len(rows.index)-from+3) * scanWork)
			if a, ok = a+1, !run.Done(); ok && a == s.Size() {
				a, dim = 0, (dim+1)%3
				rows, ok = s.swapRows(dim, run)
			}
			from = a + 1
		}
	}
}

// extremeSwap makes the swap that goes furthest in the given direction, if any
// goes that way at all.
func extremeSwap(way direction) func(*State, *cmcs.Run) {
	return func(s *State, run *cmcs.Run) {
		rankings := &s.cached().bestSwaps
		if way == uphill {
			rankings = &s.caches.worstSwaps
		}
		var chosen struct {
			dim, a, b int
			score     int32
		}
		for dim := range rankings {
			if rankings[dim] == nil {
				rankings[dim] = newSwapRanking(s, dim, way)
			}
			if !rankings[dim].update(s, run) {
				return
			}
			for a, offer := range rankings[dim].offers {
				if offer.score < chosen.score {
					chosen.dim, chosen.a, chosen.b, chosen.score = dim, a, int(offer.partner), offer.score
				}
			}
		}
		if chosen.score < 0 {
			s.swap(chosen.dim, chosen.a, chosen.b)
		}
	}
}
