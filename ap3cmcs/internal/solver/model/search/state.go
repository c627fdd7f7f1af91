package search

import (
	"math"
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/slots"
)

// A State is the packing that components change.
type State struct {
	*Search
	packing *model.Packing
	// slots is made when a component wants positions, and dropped when another changes the packing.
	slots *slots.Slots
}

// startWork is the most that a start spends on random triples. No budget is charged for it.
const startWork = 50_000_000

// Start returns a state with the given columns, and random ones that fit beside them.
func (s *Search) Start(seed uint64, columns ...model.Column) *State {
	m, random := s.Model, rand.New(rand.NewPCG(seed, 0))
	p := model.NewPacking(m, columns...)
	if len(columns) == 0 && m.Reuses() && m.PrefersMoreColumns() {
		p = pricing.Diagonal(m, random)
	}
	pricing.Fill(p, random, model.Allow(model.Free{}, startWork))
	s.Offer(p)
	return &State{Search: s, packing: p}
}

// Packing returns the state's packing, for reading.
func (s *State) Packing() *model.Packing { return s.packing }

// Slots returns the state as positions.
func (s *State) Slots() *slots.Slots {
	if s.slots == nil {
		s.slots = slots.New(s.packing)
	}
	return s.slots
}

// Clone returns a copy that shares the search.
func (s *State) Clone() *State {
	clone := &State{Search: s.Search, packing: &model.Packing{}}
	clone.CopyFrom(s)
	return clone
}

// CopyFrom makes s equal to other.
func (s *State) CopyFrom(other *State) {
	if s.packing.CopyFrom(other.packing); other.slots == nil {
		s.slots = nil
	} else {
		s.slots = other.slots.Copy(s.packing, s.slots)
	}
}

// CopyOverhead returns the extra work of copying a state with many columns or positions.
func (s *State) CopyOverhead() int64 {
	const ordinary = 1 << 12
	length := 6 * len(s.packing.Columns)
	if s.slots != nil {
		length += slots.Positions(s.Model) / 2
	}
	return int64(max(0, length-6*ordinary))
}

// Cost returns the total as components see it: in the user's unit, always to be minimised,
// and with a large cost for each use or triple that is lacking.
func (s *State) Cost() float64 {
	score := s.packing.Score()
	return s.shown(score.Total+s.Model.Bonus*int64(s.Model.Count), score.Short)
}

// SwapDelta returns how much a swap would add to the cost.
func (s *State) SwapDelta(dim, a, b int) float64 {
	before, after := s.packing.Score(), s.Slots().After(dim, a, b)
	return s.shown(after.Total-before.Total, after.Short-before.Short)
}

// TripleCost returns what a triple would cost, which is much if it is forbidden.
func (s *State) TripleCost(triple model.Triple) float64 {
	column, allowed := s.Model.Column(s.Model.RowsOf(triple))
	if !allowed {
		return s.shown(0, 1)
	}
	if column.Complete() {
		column.Cost += s.Model.Bonus
	}
	return s.shown(column.Cost, 0)
}

func (s *State) shown(total, short int64) float64 {
	m := s.Model
	units := float64(total) + float64(float64(short)*float64(m.Penalty))
	return min(units/float64(m.Grain)/math.Abs(m.Factor), math.MaxFloat64)
}

// catchUp runs a job, and takes the search's best packing if the job has improved on that.
func (s *State) catchUp(job func()) {
	before := s.Best.Score()
	if job(); s.Best.Score().Less(before) && s.Best.Score().Less(s.packing.Score()) {
		s.packing.CopyFrom(s.Best)
		s.slots = nil
	}
}
