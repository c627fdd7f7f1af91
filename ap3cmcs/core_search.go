package ap3cmcs

import (
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/exact"
)

// firstAllowance is the work of core search's first try.
const firstAllowance = 200_000

type coreSearchState struct {
	// allowance is the work that the last try had.
	allowance      int64
	triedMatchings bool
}

// coreSearch is branch and bound on the triples that could still improve the
// solution. A try that ends proves the optimum. Most cannot end, so each must have
// twice the work of the last, and waits until that is a small part of the run.
func coreSearch(s *State, run *cmcs.Run) {
	guide := s.readyGuide(run)
	if guide == nil || s.proven() {
		return
	}
	state, allowance := &s.caches.coreSearch, run.Work()/16
	infeasible := s.total >= s.table.Forbidden
	if infeasible {
		allowance *= 4
	}
	if allowance < max(firstAllowance, 2*state.allowance) {
		return
	}
	state.allowance = allowance
	if infeasible && !state.triedMatchings {
		meter := allow(run, allowance)
		if exact.Unmatchable(s.table, meter) {
			s.prove(s.table.Forbidden, run)
			return
		}
		state.triedMatchings = !meter.Done()
	}
	best, complete := exact.Improve(guide, min(s.total, s.table.Forbidden), allow(run, allowance))
	if best != nil {
		s.adopt(best, run)
	}
	if complete {
		s.prove(min(s.total, s.table.Forbidden), run)
	}
}
