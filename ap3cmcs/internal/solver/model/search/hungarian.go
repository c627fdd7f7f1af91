package search

import (
	"iter"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/costs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/reassign"
)

// Hungarian returns the component that reassigns one group optimally.
func Hungarian(dim int) func(*State, *cmcs.Run) {
	return func(s *State, run *cmcs.Run) { s.hungarian(dim, run) }
}

// RandomDimensionHungarian reassigns a random group.
func RandomDimensionHungarian(s *State, run *cmcs.Run) { s.hungarian(run.Rand().IntN(3), run) }

// AllDimensionHungarian reassigns each group in turn until none helps.
func AllDimensionHungarian(s *State, run *cmcs.Run) {
	s.descend(0, run, func(dim int) bool { return s.hungarian(dim, run) })
}

// MinDimensionHungarian makes the best of the three reassignments.
func MinDimensionHungarian(s *State, run *cmcs.Run) {
	start, trial := s.Clone(), s.Clone()
	for dim := 0; dim < 3 && !run.Done(); dim++ {
		trial.CopyFrom(start)
		if run.Spend(int64(10*len(s.Model.Rows)) + 2*s.CopyOverhead()); trial.hungarian(dim, run) && trial.packing.Score().Less(s.packing.Score()) {
			s.CopyFrom(trial)
		}
	}
}

func (s *State) descend(dim int, run *cmcs.Run, improve func(dim int) bool) {
	for idle := 0; idle < 3 && !run.Done(); dim = (dim + 1) % 3 {
		if idle++; improve(dim) {
			idle = 1
		}
	}
}

// hungarian also adds triples of members who are free, and mends a packing that goes short.
// No reassignment could do either.
func (s *State) hungarian(dim int, run *cmcs.Run) bool {
	before, m := s.packing.Score(), s.Model
	candidates := s.everyCandidate(dim, run)
	if listed, ok := m.Source.(lister); ok {
		candidates = s.listedCandidates(listed, dim, run)
	}
	if s.reassign(dim, candidates, run); !run.Done() {
		pricing.Complete(s.packing, model.Query{Model: m, Prices: make([]int64, len(m.Rows)), Noise: 8, Seed: run.Rand().Uint64()}, run)
	}
	if s.packing.Score().Short > 0 {
		s.mend(s.packing, nil, s.stretch(run), run)
	}
	improved := s.packing.Score().Less(before)
	if improved {
		s.slots = nil
	}
	return improved
}

func (s *State) reassign(dim int, candidates reassign.Candidates, run *cmcs.Run) bool {
	improved := reassign.Improve(s.packing, dim, candidates, run)
	if run.Spend(int64(10 * s.Model.Size(dim))); !run.Done() {
		s.Reassignments++
	}
	return improved
}

func (s *State) everyCandidate(dim int, run *cmcs.Run) reassign.Candidates {
	m := s.Model
	return func(held model.Column, offer func(model.Column)) {
		for row := m.First[dim]; row < m.First[dim+1]; row++ {
			held.Rows[dim] = row
			if column, allowed := m.Column(held.Rows); allowed {
				offer(column)
			}
		}
		run.Spend((30 + m.ColumnOverhead) * int64(m.Size(dim)))
	}
}

// A lister is a source whose triples are far fewer than the cube's.
type lister interface {
	Entries() iter.Seq2[model.Triple, float64]
	Len() int
}

// listedCandidates passes over the list once, for the triples that share a pair with the packing.
func (s *State) listedCandidates(listed lister, dim int, run *cmcs.Run) reassign.Candidates {
	m := s.Model
	first, second := costs.Others(dim)
	rivals := make(map[[2]int32][]model.Triple, len(s.packing.Columns))
	for _, column := range s.packing.Columns {
		triple := m.Triple(column.Rows)
		rivals[[2]int32{triple[first], triple[second]}] = nil
	}
	for triple := range listed.Entries() {
		pair := [2]int32{triple[first], triple[second]}
		if triples, held := rivals[pair]; held && (triple[dim] != model.Nobody || pair[0]|pair[1] >= 0) {
			rivals[pair] = append(triples, triple)
		}
		if run.Spend(30); run.Done() {
			break
		}
	}
	return func(held model.Column, offer func(model.Column)) {
		triple := m.Triple(held.Rows)
		for _, rival := range rivals[[2]int32{triple[first], triple[second]}] {
			column, _ := m.Column(m.RowsOf(rival))
			offer(column)
			run.Spend(50)
		}
	}
}

func (s *State) reassignInCore(guide *pricing.Guide, dim int, run *cmcs.Run) bool {
	first, second := costs.Others(dim)
	return s.reassign(dim, func(held model.Column, offer func(model.Column)) {
		core := guide.Unsorted(max(held.Rows[first], held.Rows[second]))
		for _, at := range core {
			if column := &guide.Columns[at]; column.Rows[first] == held.Rows[first] && column.Rows[second] == held.Rows[second] {
				offer(s.Model.Adopt(*column, guide.Model))
			}
		}
		run.Spend(int64(4 * len(core)))
	}, run)
}
