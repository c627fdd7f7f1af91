package search

import (
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/slots"
)

// A swap exchanges the entry of a group's list at a position with any other.
type swap struct{ dim, a, b int }

// drawSwap exchanges nothing if it has drawn a group with one entry.
func (s *State) drawSwap(run *cmcs.Run) swap {
	if rows := len(s.Model.Rows); s.slots == nil {
		run.Spend(int64(max(20*rows, 6*slots.Positions(s.Model))))
	}
	dim, a := run.Rand().IntN(3), run.Rand().IntN(s.Model.Longest)
	choices := slots.Choices(s.Model, dim)
	return swap{dim, a, (a + 1 + run.Rand().IntN(max(choices-1, 1))) % choices}
}

func (s *State) make(move swap, run *cmcs.Run) {
	s.Slots().Swap(move.dim, move.a, move.b)
	run.Spend(slots.SwapWork(s.packing))
}

// RandomSwap makes a random swap.
func RandomSwap(s *State, run *cmcs.Run) { s.make(s.drawSwap(run), run) }

// ShuffleThree makes a random swap, and two times in five goes on to a rotation of three.
func ShuffleThree(s *State, run *cmcs.Run) {
	move := s.drawSwap(run)
	if s.make(move, run); run.Rand().IntN(5) < 2 {
		s.make(swap{move.dim, move.b, run.Rand().IntN(slots.Choices(s.Model, move.dim))}, run)
	}
}

// Kick makes a random swap for every ten positions, and at least two.
func Kick(s *State, run *cmcs.Run) {
	for swaps := max(2, s.Model.Longest/10); swaps > 0 && !run.Done(); swaps-- {
		RandomSwap(s, run)
	}
}

// ScanSwaps returns the component that makes a swap that improves or else worsens the
// solution: the first that it finds from a random start, or the one that goes furthest.
func ScanSwaps(improve, first bool) func(*State, *cmcs.Run) {
	further := func(a, b model.Score) bool { return improve && a.Less(b) || !improve && b.Less(a) }
	return func(s *State, run *cmcs.Run) {
		start := s.drawSwap(run)
		size, record, chosen := s.Model.Longest, s.packing.Score(), swap{}
	scan:
		for turn := range 3 * size {
			dim, a := (start.dim+turn/size)%3, (start.a+turn)%size
			later := slots.Choices(s.Model, dim) - a - 1
			for step := range later {
				b := a + 1 + (start.b+step)%later
				if score := s.Slots().After(dim, a, b); further(score, record) {
					record, chosen = score, swap{dim, a, b}
				}
				if run.Spend(slots.SwapWork(s.packing)); first && chosen.b > 0 || run.Done() {
					break scan
				}
			}
		}
		s.make(chosen, run)
	}
}
