package ap3cmcs

import (
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/exact"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/price"
)

const (
	// firstAllowance is the least work of a try.
	firstAllowance = 200_000
	// A try needs this much work for each candidate triple, only to list them.
	workPerCandidate = 400
	// maxCandidates keeps their sorting, which cannot be interrupted, short.
	maxCandidates = 60_000
)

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
	improveExactly(s, guide, allowance, run)
	// Where zero prices bound nearly as well, the costs have few levels. Prices then
	// only blur the ties, and the search ends sooner without them.
	upper := min(s.total, s.table.Forbidden)
	if plain := s.caches.stage.Plain; plain != guide && upper-plain.Floor <= 4*(upper-guide.Floor) {
		improveExactly(s, plain, allowance, run)
	}
}

func improveExactly(s *State, guide *price.Guide, allowance int64, run *cmcs.Run) {
	if s.chain.bound.Load() >= min(s.total, s.table.Forbidden) {
		return
	}
	most := int(min(allowance/workPerCandidate, maxCandidates))
	best, complete := exact.Improve(guide, min(s.total, s.table.Forbidden), most, allow(run, allowance))
	if best != nil {
		s.adopt(best, run)
	}
	if complete {
		s.prove(min(s.total, s.table.Forbidden), run)
	}
}
