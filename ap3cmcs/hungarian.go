package ap3cmcs

import (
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
	problem := s.assignment(dim)
	first, second := costs.Others(dim)
	firsts, seconds := s.index[first][:len(problem.pairs)], s.index[second][:len(problem.pairs)]
	for t, seen := range problem.pairs {
		if a, b := firsts[t], seconds[t]; seen[0] != a || seen[1] != b {
			problem.pairs[t] = [2]int32{a, b}
			if run.Spend(s.table.Line(problem.solver.Edit(t), dim, a, b)); run.Done() {
				return reassignment{}
			}
		}
	}
	run.Spend(int64(40 + 3*s.Size()))
	best := reassignment{dim: dim, indices: problem.solver.Solve(run)}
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

func (s *State) assignment(dim int) *assignment {
	cached := &s.cached().assignments[dim]
	if *cached == nil {
		*cached = &assignment{lap.New(s.Size(), s.Choices(dim)), make([][2]int32, s.Size())}
		for t := range (*cached).pairs {
			(*cached).pairs[t][0] = -1
		}
	}
	return *cached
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
