// Package search has the components as they work on a model, the solution that they
// change, and what they share during a run.
package search

import (
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/eject"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/hall"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/parts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
)

// A Search is what one chain has found and proven. It belongs to one goroutine.
type Search struct {
	Model *model.Model
	Proof *model.Proof
	// Best is the best packing met, which may go short. Podium holds solutions only.
	Best   *model.Packing
	Podium *model.Podium
	// Solved and Open count the nodes of the trees, and Reassignments the groups reassigned.
	Solved, Open, Reassignments int64
	// Notify is called within a long step, when any of these may have changed.
	Notify func()

	effort  parts.Effort
	pricer  *pricing.Pricer
	pricing *task
	prover
	walker eject.Walker
	// These add lacking columns by ejection chains. Pricing has its own, as it may pause within a chain.
	componentRepair, pricingRepair *eject.Mender
	patcher                        parts.Patcher
	// descended is the score at which reassigning over a guide last found nothing.
	descended struct {
		score model.Score
		guide *pricing.Guide
	}
}

// New returns a search for so many of the best solutions. Close it after use.
func New(m *model.Model, best int, effort parts.Effort) *Search {
	s := &Search{Model: m, Proof: model.NewProof(m), Best: model.NewPacking(m), Podium: model.NewPodium(max(best, 1)), Notify: func() {}}
	s.effort, s.pricer = effort, pricing.New(m, s.Proof, effort.Threads)
	s.pricer.Exact = best > 1
	s.Podium.Offer(s.Best)
	return s
}

// Close ends the jobs that are under way.
func (s *Search) Close() {
	s.Notify = func() {}
	for _, t := range []*task{s.pricing, s.proving} {
		if t != nil {
			t.close()
		}
	}
}

// Offer takes note of a packing.
func (s *Search) Offer(p *model.Packing) {
	better := p.Score().Less(s.Best.Score())
	if better {
		s.Best.CopyFrom(p)
	}
	s.Podium.Offer(p)
}

// Absorb takes in what another search of the model has found.
func (s *Search) Absorb(other *Search) {
	s.Offer(other.Best)
	for _, columns := range other.Podium.Solutions() {
		s.Offer(model.NewPacking(s.Model, columns...))
	}
	s.Proof.Absorb(other.Proof)
	s.ranked, s.Reassignments = s.ranked || other.ranked, s.Reassignments+other.Reassignments
}

// Optimal reports whether Best is proven so.
func (s *Search) Optimal() bool { return s.Proof.Settles(s.Best) }

// Ranked reports whether the podium is proven to hold the best solutions.
func (s *Search) Ranked() bool { return (s.ranked || s.Podium.Bar() == s.Best.Score()) && s.Optimal() }

// Done reports whether nothing is left to find.
func (s *Search) Done() bool { return s.Proof.Infeasible || s.Ranked() }

// price goes on with the present round of pricing, if one is left.
func (s *Search) price(meter model.Meter) {
	if s.pricing == nil {
		s.pricing = newTask(s.priceRounds)
	}
	s.pricing.run(meter)
	s.Notify()
}

// priceRounds builds a solution from each round's prices, and pauses.
func (s *Search) priceRounds(t *task) {
	s.sweep(t)
	s.draft(t)
	if !s.pricer.Sketch(func(found *model.Packing) { s.Offer(found); s.Notify() }, t) {
		return
	}
	for first := true; ; first = false {
		if !s.pricer.Final() {
			if !s.pricer.Round(s.Best, t) {
				return
			}
			guide := s.pricer.Guide
			if s.build(guide, first, t); first && s.lacks(s.Best) && s.Model.PrefersMoreColumns() {
				hall.Check(s.Model, guide.Columns, s.effort.Threads, s.Proof, t)
			}
			if !t.closed && !s.Optimal() && s.pricer.WorthDiving() {
				s.finish(s.pricer.Dive(t), false, guide, t)
			}
		}
		if !t.pause() {
			return
		}
	}
}

// lacks reports whether a packing goes short, or may have too few columns.
func (s *Search) lacks(p *model.Packing) bool {
	return p.Score().Short > 0 || s.Model.Bonus > 0 && p.Complete < s.Proof.Most
}

func (s *Search) build(guide *pricing.Guide, first bool, t *task) {
	s.finish(guide.Greedy(s.Model, t), first && !s.Model.Dummies, guide, t)
}

// finish offers a packing, and again with columns from the whole source if it is rough or lacks some.
func (s *Search) finish(built *model.Packing, rough bool, guide *pricing.Guide, t *task) {
	if s.Offer(built); !t.closed && (rough || s.lacks(built)) {
		pricing.Complete(built, model.Query{Model: guide.Model, Prices: guide.Prices, Noise: guide.Spread / 4, Threads: s.effort.Threads}, t)
		s.Offer(built)
		s.closeHoles(built, guide, t)
	}
	s.Notify()
}

// ready prices until there is a guide to search by. It returns nil if the meter stops it.
func (s *Search) ready(meter model.Meter) *pricing.Guide {
	for !s.Done() && !meter.Done() {
		if guide := s.pricer.Guide; guide != nil && guide.Ready {
			return guide
		}
		s.price(meter)
	}
	return nil
}
