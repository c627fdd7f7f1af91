package ap3cmcs

import (
	"fmt"
	"math"
	"runtime"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/parts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/search"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/slots"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/pricing"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/state"
)

// A State is the solution that components work on.
//
// Each dimension has a list of its indices, and triple t is made of the t-th
// index of each list. In a group larger than the smallest, the positions from
// Size up to Choices hold the unmatched indices.
//
// Its costs are always to be minimised: scores are negated, and a forbidden
// triple has a large finite cost. They are the instance's own unless these span
// more digits than the search keeps. Inside [Solve], its methods charge their
// work to the budget. They panic on an index or position out of range.
//
// With [Rules], sparse costs or features, a list holds an index once for each of
// its uses, and [Nobody] if triples may. A position whose triple is forbidden, or
// did not pay when it was formed, is empty: its members are left out, at a large
// cost if they may not be. Such a state and its clones belong to one goroutine.
type State struct {
	instance *Instance
	// One of these is nil.
	inner    *state.State
	modelled *search.State
	// unchecked is set by SetTriple, the one way to break feasibility.
	unchecked bool
	meter     *meter
	memory    memory
}

// NewState returns a random assignment, which may hold forbidden triples.
func NewState(instance *Instance, seed uint64) *State {
	if instance.plain() {
		return newState(instance, pricing.NewRounds(instance.table), seed)
	}
	s := &State{instance: instance, modelled: search.New(model.New(instance.problem()), 1, parts.Effort{}).Start(seed), meter: &meter{}}
	runtime.AddCleanup(s.meter, (*search.Search).Close, s.modelled.Search) // The clones share the meter.
	return s
}

func newState(instance *Instance, rounds *pricing.Rounds, seed uint64) *State {
	return &State{instance: instance, inner: state.New(instance.table, seed), meter: &meter{}, memory: memory{pricing: pricing.Progress{Rounds: rounds}}}
}

// Size returns the number of triples, the empty ones included.
func (s *State) Size() int {
	if s.modelled != nil {
		return s.modelled.Model.Longest
	}
	return s.inner.Size()
}

// Choices returns the number of positions in a dimension: by default its group's size.
func (s *State) Choices(dim int) int {
	if s.modelled != nil {
		return slots.Choices(s.modelled.Model, dim)
	}
	return s.inner.Choices(dim)
}

// Cost returns the total cost, which is kept up to date.
func (s *State) Cost() float64 {
	if s.modelled != nil {
		return s.modelled.Cost()
	}
	return s.inner.Table.Shown(s.inner.Total)
}

// Triple returns the triple at position t, for t below Size.
func (s *State) Triple(t int) Triple {
	s.meter.charge(2)
	if s.modelled != nil {
		return outer(s.modelled.Model.Triple(s.modelled.Slots().Rows(t)))
	}
	return Triple{int(s.inner.Index[0][t]), int(s.inner.Index[1][t]), int(s.inner.Index[2][t])}
}

// TripleCost returns what any triple would cost.
func (s *State) TripleCost(i, j, k int) float64 {
	s.meter.charge(5)
	triple := s.instance.mustContain(Triple{i, j, k})
	if s.modelled != nil {
		s.meter.charge(30)
		return s.modelled.TripleCost(triple)
	}
	return s.inner.Table.ShownTriple(triple, s.inner.Table.At(triple[0], triple[1], triple[2]))
}

// SwapDelta returns how much Swap would add to the cost.
func (s *State) SwapDelta(dim, a, b int) float64 {
	if s.modelled != nil {
		s.meter.charge(slots.SwapWork(s.modelled.Packing()))
		return s.modelled.SwapDelta(dim, a, b)
	}
	s.meter.charge(2 * state.DeltaWork)
	return s.inner.Table.ShownChange(s.inner.SwapDelta(dim, a, b))
}

// Swap exchanges the indices at positions a and b of one dimension.
func (s *State) Swap(dim, a, b int) {
	if s.modelled != nil {
		s.meter.charge(slots.SwapWork(s.modelled.Packing()))
		s.modelled.Slots().Swap(dim, a, b)
		return
	}
	s.meter.charge(2 * state.DeltaWork)
	s.inner.Swap(dim, a, b)
}

// SetTriple overwrites the triple at position t. By the time the component
// returns, no index may be in more triples than the rules allow.
func (s *State) SetTriple(t int, triple Triple) {
	s.meter.charge(2 * state.DeltaWork)
	if t < 0 || t >= s.Size() {
		panic(fmt.Errorf("there is no triple at position %d of %d", t, s.Size()))
	}
	if inner := s.instance.mustContain(triple); s.modelled != nil {
		s.meter.charge(slots.SwapWork(s.modelled.Packing()) / 2)
		s.modelled.Slots().Set(t, s.modelled.Model.RowsOf(inner))
	} else {
		s.inner.SetTriple(t, inner)
	}
	s.unchecked = true
}

// Solution returns the triples, and their cost in the instance's own terms. The
// cost is NaN if one is forbidden, or a member who must be matched is not.
func (s *State) Solution() Solution {
	if s.modelled != nil {
		return s.instance.solution(s.modelled.Model.Members(s.modelled.Packing().Columns))
	}
	return s.instance.solution(s.inner.AppendTriples(nil))
}

// Check reports an index that is in too many triples. After SetTriple, it also brings
// the positions of unmatched indices up to date.
func (s *State) Check() error {
	if !s.unchecked {
		return nil
	}
	if s.modelled != nil {
		if m, row := s.modelled.Model, s.modelled.Slots().Overused(); row != model.Nobody {
			return s.instance.overused(m.Dim(row), int(row-m.First[m.Dim(row)]))
		}
	} else if dim, index, found := s.inner.Repeated(); found {
		return s.instance.overused(dim, index)
	}
	s.unchecked = false
	return nil
}

// Clone returns an independent copy.
func (s *State) Clone() *State {
	clone := *s
	if s.modelled != nil {
		clone.modelled = s.modelled.Clone()
		return &clone
	}
	clone.inner, clone.memory = s.inner.Clone(), memory{pricing: pricing.Progress{Rounds: s.memory.pricing.Rounds}}
	return &clone
}

// CopyFrom makes s equal to another state of the same instance.
func (s *State) CopyFrom(other *State) {
	if other.instance != s.instance {
		panic("ap3cmcs: CopyFrom needs a state of the same instance")
	}
	if s.unchecked = other.unchecked; s.modelled != nil {
		s.modelled.CopyFrom(other.modelled)
	} else {
		s.inner.CopyFrom(other.inner)
	}
}

// settle shows a model's search the state, and ends the run if that leaves nothing to find.
func (s *State) settle(run *cmcs.Run) {
	if s.modelled.Packing().Score().Less(s.modelled.Best.Score()) {
		run.Spend(3 * s.modelled.CopyOverhead()) // The search, its podium and the engine each keep a copy.
	}
	if s.modelled.Offer(s.modelled.Packing()); s.modelled.Done() {
		run.ProveBound(math.Inf(1))
	}
}

// A meter charges a user's component for its calls on a state and its clones.
type meter struct {
	// run is set while such a component runs.
	run *cmcs.Run
}

func (m *meter) charge(work int64) {
	if m.run != nil {
		m.run.Spend(work)
	}
}
