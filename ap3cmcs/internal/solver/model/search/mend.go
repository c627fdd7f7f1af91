package search

import (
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
	if s.mender == nil {
		query := model.Query{Model: s.Model, Prices: make([]int64, len(s.Model.Rows)), Noise: 8, Threads: s.effort.Threads}
		if guide != nil {
			query.Model, query.Prices = guide.Model, guide.Prices
		}
		if s.mender = eject.NewMender(s.Model, query, run); s.mender == nil {
			return
		}
	}
	complete := 0
	if s.Model.Bonus > 0 {
		complete = min(s.Proof.Most, max(p.Complete+1+p.Complete/100, s.Best.Complete))
	}
	s.mender.Drifts = guide != nil
	s.mender.Mend(p, complete, run.Rand(), model.Allow(run, work))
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
