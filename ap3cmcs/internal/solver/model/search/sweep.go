package search

import (
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
)

const (
	// sweepFrom is the length of a list from which a round of pricing is a long wait.
	sweepFrom = 100_000
	// A draft draws about draftDraws triples, and at most mostChoices for each that it takes.
	draftDraws, mostChoices = 1_000_000, 32
)

// draft gives large capacities a first solution that is far better than chance.
func (s *Search) draft(meter model.Meter) {
	m := s.Model
	if !m.HasLargeCapacities() {
		return
	}
	p := model.NewPacking(m)
	pricing.FillWell(p, min(max(draftDraws/m.Count, 2), mostChoices), rand.New(rand.NewPCG(uint64(m.Count), 0)), meter)
	s.Offer(p)
	s.Notify()
}

// sweep gives a long list its first solution in one pass: each member of the first group
// in turn takes its cheapest triple that fits.
func (s *Search) sweep(meter model.Meter) {
	m := s.Model
	listed, ok := m.Source.(lister)
	if !ok || listed.Len() < sweepFrom {
		return
	}
	p, best := model.NewPacking(m), model.Column{Cost: model.Unlimited}
	seat := func() {
		if best.Cost != model.Unlimited && p.Pays(best) {
			p.Add(best)
		}
		best.Cost = model.Unlimited
	}
	seen := 0
	for triple, term := range listed.Entries() {
		if triple[0] != best.Rows[0] {
			seat()
			best.Rows[0] = triple[0]
		}
		if cost := m.Units(term) - m.Bonus; triple[0]|triple[1]|triple[2] >= 0 && cost < best.Cost && p.Fits(m.RowsOf(triple)) {
			best = model.Column{Rows: m.RowsOf(triple), Cost: cost}
		}
		if seen++; seen%4096 == 0 {
			if meter.Spend(4096 * 12); meter.Done() {
				return
			}
		}
	}
	seat()
	s.Offer(p)
	s.Notify()
}
