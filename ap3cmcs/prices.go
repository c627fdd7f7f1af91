package ap3cmcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/costs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/price"
)

// With this many times the usual work of pricing left, even slow prices are in time.
const patience = 20

// prices runs one more round of pricing, and builds a solution from a new core.
func prices(s *State, run *cmcs.Run) {
	before := s.guide()
	if s.advancePrices(run) && s.guide() != before && !s.proven() {
		s.tryPolished(greedy(s.guide(), run), run)
	}
}

// guide returns the state's prices, or nil if they are not ready.
func (s *State) guide() *price.Guide {
	if stage := s.cached().stage; stage != nil {
		return stage.Guide
	}
	return nil
}

// readyGuide is for components that need prices. Until they are ready, each call
// runs one round and returns nil, so that other components get their turns.
func (s *State) readyGuide(run *cmcs.Run) *price.Guide {
	if s.guide() == nil {
		s.advancePrices(run)
	}
	return s.guide()
}

// advancePrices moves on to the next round of prices. It does not start on them
// if they could not be ready while there is budget left to use them.
func (s *State) advancePrices(run *cmcs.Run) bool {
	round := 0
	switch stage := s.cached().stage; {
	case stage == nil:
		// Pricing changes no solution, so have a fair one in hand first.
		if s.descend(0, run); price.Estimate(s.table) > run.Remaining()/4*3 {
			return false
		}
	case stage.Final:
		return false
	case stage.Guide == nil && stage.Struggling && 2*s.caches.pricingWork > run.Work() && run.Remaining() < patience*price.Estimate(s.table):
		// These prices will take long, and may come too late: share the time.
		return false
	default:
		round = stage.Round + 1
	}
	before := run.Work()
	stage := s.chain.stage(round, run)
	s.caches.pricingWork += run.Work() - before
	if stage != nil {
		s.caches.stage = stage
		s.prove(stage.Bound, run)
	}
	return stage != nil
}

// prove records a lower bound on the integer total.
func (s *State) prove(bound int64, run *cmcs.Run) {
	s.chain.bound.Store(max(bound, s.chain.bound.Load()))
	if bound >= s.table.Forbidden {
		run.ProveBound(math.Inf(1))
	} else {
		run.ProveBound(s.table.Shown(bound))
	}
}

func (s *State) proven() bool { return s.total <= s.chain.bound.Load() }

// tryPolished takes a solution if, after a descent, it is no worse than the state.
func (s *State) tryPolished(triples []costs.Triple, run *cmcs.Run) {
	kept := s.scratchCopy()
	s.adopt(triples, run)
	if s.descend(0, run); s.total > kept.total {
		s.CopyFrom(kept)
	}
}

// greedy takes core triples in order of reduced cost while they fit, and matches
// the indices that are left as they come.
func greedy(guide *price.Guide, run *cmcs.Run) []costs.Triple {
	const perIndex = 4
	var candidates []price.Candidate
	for _, core := range guide.Core[:guide.First[1]] {
		candidates = append(candidates, core[:min(perIndex, len(core))]...)
	}
	slices.SortStableFunc(candidates, func(a, b price.Candidate) int { return cmp.Compare(a.Reduced, b.Reduced) })
	run.Spend(int64(200 * len(candidates)))
	used := make([]bool, len(guide.Of))
	var triples []costs.Triple
	take := func(ids [3]price.ID) {
		used[ids[0]], used[ids[1]], used[ids[2]] = true, true, true
		triples = append(triples, guide.Triple(ids))
	}
	for _, c := range candidates {
		if !used[c.IDs[0]] && !used[c.IDs[1]] && !used[c.IDs[2]] {
			take(c.IDs)
		}
	}
	for next := [3]price.ID(guide.First[:3]); len(triples) < guide.Table.Count; take(next) {
		for dim := range next {
			for used[next[dim]] {
				next[dim]++
			}
		}
	}
	return triples
}
