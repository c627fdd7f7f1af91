package ap3cmcs

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/costs"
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
type State struct {
	instance *Instance
	table    *costs.Table
	index    [3][]int32
	cost     []int32
	total    int64
	// unchecked is set by SetTriple, the one way to break feasibility.
	unchecked bool

	chain *chain
	// caches belong to this state alone, and are made on first use.
	caches *caches
}

// NewState returns a random assignment, which may hold forbidden triples.
func NewState(instance *Instance, seed uint64) *State {
	return newState(instance, newChain(newPreparation(instance)), seed)
}

func newState(instance *Instance, chain *chain, seed uint64) *State {
	s := &State{instance: instance, table: instance.table, cost: make([]int32, instance.table.Count), chain: chain}
	random := rand.New(rand.NewPCG(seed, 0))
	for dim, size := range instance.Sizes() {
		list := make([]int32, size)
		for position := range list {
			list[position] = int32(position)
		}
		random.Shuffle(size, func(a, b int) { list[a], list[b] = list[b], list[a] })
		s.index[dim] = list
	}
	for t := range s.cost {
		s.recost(t)
	}
	return s
}

// Size returns the number of triples.
func (s *State) Size() int { return len(s.cost) }

// Choices returns the number of positions in a dimension: its group's size.
func (s *State) Choices(dim int) int { return len(s.index[dim]) }

// Cost returns the total cost, which is kept up to date.
func (s *State) Cost() float64 { return s.table.Shown(s.total) }

// Triple returns the triple at position t, for t below Size.
func (s *State) Triple(t int) Triple {
	s.chain.charge(2)
	return Triple{int(s.index[0][t]), int(s.index[1][t]), int(s.index[2][t])}
}

// TripleCost returns what any triple would cost.
func (s *State) TripleCost(i, j, k int) float64 {
	s.chain.charge(5)
	triple := s.instance.mustContain(Triple{i, j, k})
	return s.table.ShownTriple(triple, s.table.At(triple[0], triple[1], triple[2]))
}

// SwapDelta returns how much Swap would add to the cost.
func (s *State) SwapDelta(dim, a, b int) float64 {
	s.chain.charge(2 * deltaWork)
	return s.table.ShownChange(s.swapDelta(dim, a, b))
}

// Swap exchanges the indices at positions a and b of one dimension.
func (s *State) Swap(dim, a, b int) {
	s.chain.charge(2 * deltaWork)
	s.swap(dim, a, b)
}

// SetTriple overwrites the triple at position t. By the time the component
// returns, no index may be in two triples.
func (s *State) SetTriple(t int, triple Triple) {
	s.chain.charge(2 * deltaWork)
	if t < 0 || t >= s.Size() {
		panic(fmt.Errorf("there is no triple at position %d of %d", t, s.Size()))
	}
	s.setTriple(t, s.instance.mustContain(triple))
	s.unchecked = true
}

// Check reports an index that is in two triples. After SetTriple, it also brings
// the positions of unmatched indices up to date.
func (s *State) Check() error {
	if !s.unchecked {
		return nil
	}
	for dim := range s.index {
		if repeated := s.listSpares(dim); repeated >= 0 {
			return s.instance.usedTwice(dim, repeated)
		}
	}
	s.unchecked = false
	return nil
}

// listSpares puts a dimension's unmatched indices after the matched ones. It
// returns an index that is matched twice, or -1.
func (s *State) listSpares(dim int) (repeated int) {
	list, used := s.index[dim][:s.Size()], s.cached().used[:s.Choices(dim)]
	clear(used)
	for _, index := range list {
		if used[index] {
			return int(index)
		}
		used[index] = true
	}
	for index, taken := range used {
		if !taken {
			list = append(list, int32(index))
		}
	}
	return -1
}

// Solution returns the triples, and their cost in the instance's own terms. The
// cost is NaN if one is forbidden.
func (s *State) Solution() Solution { return s.instance.solution(s.appendTriples(nil)) }

// Clone returns an independent copy.
func (s *State) Clone() *State {
	clone := *s
	clone.cost, clone.caches = slices.Clone(s.cost), nil
	for dim, list := range s.index {
		clone.index[dim] = slices.Clone(list)
	}
	return &clone
}

// CopyFrom makes s equal to another state of the same instance.
func (s *State) CopyFrom(other *State) {
	if other.instance != s.instance {
		panic("ap3cmcs: CopyFrom needs a state of the same instance")
	}
	for dim, list := range other.index {
		copy(s.index[dim], list)
	}
	copy(s.cost, other.cost)
	s.total, s.unchecked = other.total, other.unchecked
}

func (s *State) triple(t int) costs.Triple {
	return costs.Triple{s.index[0][t], s.index[1][t], s.index[2][t]}
}

func (s *State) appendTriples(triples []costs.Triple) []costs.Triple {
	for t := range s.cost {
		triples = append(triples, s.triple(t))
	}
	return triples
}

func (s *State) setTriple(t int, triple costs.Triple) {
	s.index[0][t], s.index[1][t], s.index[2][t] = triple[0], triple[1], triple[2]
	s.recost(t)
}

// adopt takes a complete assignment from a component that keeps its own.
func (s *State) adopt(triples []costs.Triple, run *cmcs.Run) {
	for t, triple := range triples {
		s.setTriple(t, triple)
	}
	s.unchecked = true
	if err := s.Check(); err != nil {
		panic(err)
	}
	run.Spend(int64(deltaWork*len(triples) + len(s.caches.used)))
}

func (s *State) recost(t int) {
	if t < len(s.cost) {
		cost := s.table.At(s.index[0][t], s.index[1][t], s.index[2][t])
		s.total += int64(cost - s.cost[t])
		s.cost[t] = cost
	}
}

// change returns what it would add to put index at position t of dim.
func (s *State) change(dim, t int, index int32) int32 {
	if t >= len(s.cost) {
		return 0
	}
	i, j, k := s.index[0][t], s.index[1][t], s.index[2][t]
	switch dim {
	case 0:
		i = index
	case 1:
		j = index
	default:
		k = index
	}
	return s.table.At(i, j, k) - s.cost[t]
}

func (s *State) swapDelta(dim, a, b int) int32 {
	list := s.index[dim]
	return s.change(dim, a, list[b]) + s.change(dim, b, list[a])
}

func (s *State) swap(dim, a, b int) {
	list := s.index[dim]
	list[a], list[b] = list[b], list[a]
	s.recost(a)
	s.recost(b)
}
