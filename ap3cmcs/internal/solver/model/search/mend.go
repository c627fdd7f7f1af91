package search

import (
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/eject"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
)

// mend spends up to some work on a packing that lacks columns. The guide may be nil.
func (s *Search) mend(p *model.Packing, guide *pricing.Guide, work int64, run *cmcs.Run) {
	if !s.lacks(p) || run.Done() {
		return
	}
	if s.componentRepair == nil {
		if s.componentRepair = s.newMender(guide, run); s.componentRepair == nil {
			return
		}
	}
	complete := 0
	if s.Model.Bonus > 0 {
		complete = min(s.Proof.Most, max(p.Complete+1+p.Complete/100, s.Best.Complete))
	}
	s.componentRepair.Drifts = guide != nil
	s.componentRepair.Mend(p, complete, run.Rand(), model.Allow(run, work))
}

// closeHoles mends a round's packing while large capacities have no solution yet. The walk
// would do that, but only after many slow rounds.
func (s *Search) closeHoles(built *model.Packing, guide *pricing.Guide, t *task) {
	const workPerColumn = 10_000
	m := s.Model
	if !m.HasLargeCapacities() || s.Best.Score().Short == 0 || t.closed {
		return
	}
	if s.pricingRepair == nil {
		if s.pricingRepair = s.newMender(guide, t); s.pricingRepair == nil {
			return
		}
	}
	s.pricingRepair.Drifts = true
	s.pricingRepair.Mend(built, 0, rand.New(rand.NewPCG(uint64(len(built.Columns)), 0)), model.Allow(t, workPerColumn*int64(m.Count)))
	s.Offer(built)
}

// newMender returns nil if the meter stops it. The guide may be nil.
func (s *Search) newMender(guide *pricing.Guide, meter model.Meter) *eject.Mender {
	query := model.Query{Model: s.Model, Prices: make([]int64, len(s.Model.Rows)), Noise: 8, Threads: s.effort.Threads}
	if guide != nil {
		query.Model, query.Prices = guide.Model, guide.Prices
	}
	return eject.NewMender(s.Model, query, meter)
}

// polish closes the holes of the walk's most promising packing, and takes it if it is then better.
func (s *State) polish(guide *pricing.Guide, run *cmcs.Run) {
	columns := s.walker.MostPromising()
	if len(columns) == 0 || run.Done() {
		return
	}
	trial := &State{Search: s.Search, packing: model.NewPacking(s.Model, columns...)}
	run.Spend(int64(40 * len(columns)))
	pricing.Fill(trial.packing, run.Rand(), run)
	s.mend(trial.packing, guide, s.stretch(run)/4, run)
	trial.descend(0, run, func(dim int) bool { return trial.reassignInCore(guide, dim, run) })
	if s.Podium.Offer(trial.packing); trial.packing.Score().Less(s.packing.Score()) {
		s.CopyFrom(trial)
	}
}
