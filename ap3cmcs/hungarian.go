package ap3cmcs

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/costs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/lap"
)

// An assignment is the two-index problem of one dimension: a row for each triple,
// made from the pair of its indices that stay fixed.
type assignment struct {
	solver *lap.Solver
	pairs  [][2]int32
}

// reassignment is the best permutation of one dimension, and what it would save.
type reassignment struct {
	dim     int
	indices []int32
	saving  int64
}

// bestReassignment saves nothing if the run ends before it is found.
func (s *State) bestReassignment(dim int, run *cmcs.Run) reassignment {
	solver := s.assignment(dim, run)
	if solver == nil {
		return reassignment{}
	}
	best := reassignment{dim: dim, indices: solver.Solve(run)}
	if best.indices == nil {
		return best
	}
	s.chain.assignmentSolves.Add(1)
	current := s.index[dim][:len(best.indices)]
	for t, index := range best.indices {
		if index != current[t] {
			best.saving -= int64(s.change(dim, t, index))
			run.Spend(2 * deltaWork)
		}
	}
	return best
}

// assignment brings a dimension's problem up to date, gathering only the rows
// whose pair changed. It returns nil if the run ends first.
func (s *State) assignment(dim int, run *cmcs.Run) *lap.Solver {
	problem := &s.cached().assignments[dim]
	if problem.solver == nil {
		*problem = assignment{lap.New(s.Size(), s.Choices(dim)), slices.Repeat([][2]int32{{-1, -1}}, s.Size())}
	}
	first, second := costs.Others(dim)
	firsts, seconds := s.index[first][:len(problem.pairs)], s.index[second][:len(problem.pairs)]
	for t, seen := range problem.pairs {
		if a, b := firsts[t], seconds[t]; seen[0] != a || seen[1] != b {
			problem.pairs[t] = [2]int32{a, b}
			if run.Spend(s.table.Line(problem.solver.Edit(t), dim, a, b)); run.Done() {
				return nil
			}
		}
	}
	run.Spend(int64(40 + 3*s.Size()))
	return problem.solver
}

// improve applies a reassignment if it saves something. Leaving ties alone makes
// a local optimum a fixed point.
func (s *State) improve(best reassignment) bool {
	if best.saving <= 0 {
		return false
	}
	list := s.index[best.dim]
	for t, index := range best.indices {
		if list[t] != index {
			list[t] = index
			s.recost(t)
		}
	}
	if len(list) > s.Size() {
		s.listSpares(best.dim)
	}
	return true
}

func hungarian(dim int) func(*State, *cmcs.Run) {
	return func(s *State, run *cmcs.Run) { s.improve(s.bestReassignment(dim, run)) }
}

func randomDimensionHungarian(s *State, run *cmcs.Run) {
	s.improve(s.bestReassignment(run.Rand().IntN(3), run))
}

func minDimensionHungarian(s *State, run *cmcs.Run) {
	var best reassignment
	for dim := range 3 {
		if found := s.bestReassignment(dim, run); found.saving > best.saving {
			best = found
		}
	}
	s.improve(best)
}

func allDimensionHungarian(s *State, run *cmcs.Run) { s.descend(0, run) }

// descend reassigns each dimension in turn, from dim, until none can improve.
func (s *State) descend(dim int, run *cmcs.Run) {
	for settled := 0; settled < 3 && !run.Done(); dim = (dim + 1) % 3 {
		if settled++; s.improve(s.bestReassignment(dim, run)) {
			settled = 1
		}
	}
}
