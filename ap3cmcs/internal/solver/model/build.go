package model

import (
	"math"
	"slices"
)

// A Problem is the user's costs and rules.
type Problem struct {
	Source   Source
	Maximize bool
	// Most puts the number of complete triples before their cost.
	Most bool
	// Capacity is the number of uses of each member of a group, at least 1.
	Capacity [3]int
	// LeftOut is what each member adds to the total if it is in no triple, or NaN if
	// it must be in one. If it is nil, the groups with the fewest places are filled.
	LeftOut func(dim, index int) float64
	// Merge lets members that are alike share a row.
	Merge bool
	// Ceiling, if not zero, is the most that a cost counts for. It makes the others finer.
	Ceiling float64
	// Floor, if not zero, is the same for a reward. That overstates costs: see [Model.Trusts].
	Floor float64
	// MaxColumns, if not zero, is a proven limit on a solution's columns, where it pays for
	// nothing else. Totals then need less room, which makes the costs finer.
	MaxColumns int
}

// Places returns the number of uses that a group has to give.
func (p *Problem) Places(dim int) int { return p.Source.Sizes()[dim] * p.Capacity[dim] }

// Count returns the most complete triples that the places allow.
func (p *Problem) Count() int { return min(p.Places(0), p.Places(1), p.Places(2)) }

// Longest returns the most triples that the places allow, with those that hold Nobody.
func (p *Problem) Longest() int {
	if !p.Source.Survey().Dummies {
		return p.Count()
	}
	all := p.Places(0) + p.Places(1) + p.Places(2)
	return min(all/2, all-max(p.Places(0), p.Places(1), p.Places(2)))
}

// Survey describes the source's terms and the costs of being left out.
func (p *Problem) Survey() Survey {
	survey := p.Source.Survey()
	for dim, size := range p.Source.Sizes() {
		for index := 0; index < size && p.LeftOut != nil; index++ {
			survey.Add(p.LeftOut(dim, index))
		}
	}
	return survey
}

// New returns a problem's model, in time that follows the number of members.
func New(p Problem) *Model {
	survey := p.Survey()
	m := &Model{Source: p.Source, Count: p.Count(), Longest: p.Longest(), Dummies: survey.Dummies, Filled: p.LeftOut == nil, ColumnOverhead: survey.TermOverhead}
	for p.Places(m.Anchor) != m.Count {
		m.Anchor++
	}
	low, high := survey.Low, survey.High
	if p.Maximize {
		low, high = -high, -low
	}
	if p.Ceiling > 0 {
		high = min(high, max(p.Ceiling, -low))
	}
	terms, sizes := m.Longest*survey.Terms, p.Source.Sizes()
	if p.LeftOut != nil {
		terms += sizes[0] + sizes[1] + sizes[2]
	}
	if p.MaxColumns > 0 {
		terms = p.MaxColumns * survey.Terms
	}
	reach := 2 * float64(max(terms, 4))
	if p.Most {
		reach *= float64(m.Count + 1)
	}
	reward := -low
	if m.Floored = p.Floor > 0 && p.Floor < reward; m.Floored {
		reward = p.Floor
	}
	m.Scale = newScale(survey.Places, max(reward, high), reach, p.Maximize)
	sign := math.Copysign(1, m.Factor)
	m.Lowest, m.Highest = int64(terms)*m.Units(sign*low), int64(terms)*m.Units(sign*high)
	penalty := m.Highest - m.Lowest + m.Grain
	if p.Most {
		m.Bonus = penalty
		penalty *= int64(m.Count + 1)
	}
	m.Penalty = min(penalty, MaxPrice)
	m.addRows(&p)
	return m
}

func (m *Model) addRows(p *Problem) {
	if merger, ok := p.Source.(Merger); ok && p.Merge && p.Capacity == [3]int{1, 1, 1} {
		if merged, rowOf := merger.Merged(); merged.Sizes() != p.Source.Sizes() {
			m.Source, m.RowOf, m.Repeats = merged, rowOf, true
		}
	}
	for dim, size := range p.Source.Sizes() {
		rows := make([]Row, m.Source.Sizes()[dim])
		for index := range size {
			row := &rows[index%len(rows)]
			if m.Repeats {
				row = &rows[m.RowOf[dim][index]]
			}
			uses := int32(min(p.Capacity[dim], m.Longest))
			row.Most += uses
			switch {
			case p.LeftOut == nil && p.Places(dim) == m.Count:
				row.Wanted, row.Missing, row.Required = row.Most, m.Penalty, true
			case p.LeftOut == nil:
			case math.IsNaN(p.LeftOut(dim, index)):
				row.Wanted, row.Missing, row.Required = row.Wanted+1, m.Penalty, true
			case p.LeftOut(dim, index) != 0:
				row.Wanted, row.Missing = row.Wanted+1, m.Units(p.LeftOut(dim, index))
			}
		}
		m.Rows = slices.Concat(m.Rows, rows)
		m.First[dim+1] = int32(len(m.Rows))
	}
}
