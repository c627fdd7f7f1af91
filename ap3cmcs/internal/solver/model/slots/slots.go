// Package slots shows a model's packing as the paper's components see a solution:
// as a list for each group, with a triple at each position.
//
// A list holds a member once for each of its uses. A position whose triple is not
// allowed, or did not pay when it was formed, is empty, and its members go unused.
package slots

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// SwapWork returns the work of a swap in a packing, which changes two columns.
func SwapWork(p *model.Packing) int64 { return 150 + 4*p.HashOverhead() + 2*p.Model.ColumnOverhead }

// Positions returns the length of the three lists together.
func Positions(m *model.Model) int { return Choices(m, 0) + Choices(m, 1) + Choices(m, 2) }

// Slots change a packing, which nothing else may then change.
type Slots struct {
	packing *model.Packing
	lists   [3][]int32
	seated  []bool
}

// Choices returns the length of a group's list. With dummies, there is one for every position.
func Choices(m *model.Model, dim int) int {
	choices := m.Size(dim) * int(m.Rows[m.First[dim]].Most)
	if m.Dummies {
		choices += m.Longest
	}
	return choices
}

// New lays out a packing without repeats.
func New(p *model.Packing) *Slots {
	m := p.Model
	s := &Slots{packing: p, seated: make([]bool, m.Longest)}
	for dim := range s.lists {
		s.lists[dim] = make([]int32, 0, Choices(m, dim))
		for at, column := range p.Columns {
			s.lists[dim], s.seated[at] = append(s.lists[dim], column.Rows[dim]), true
		}
		s.listSpares(dim)
	}
	return s
}

// listSpares appends the uses that a list lacks. It returns a row that it holds too often, or Nobody.
func (s *Slots) listSpares(dim int) int32 {
	m, list := s.packing.Model, s.lists[dim]
	uses := make([]int32, m.Size(dim))
	for _, row := range list {
		if row == model.Nobody {
			continue
		}
		if uses[row-m.First[dim]]++; uses[row-m.First[dim]] > m.Rows[row].Most {
			return row
		}
	}
	for index, used := range uses {
		for row := m.First[dim] + int32(index); used < m.Rows[row].Most; used++ {
			list = append(list, row)
		}
	}
	for choices := Choices(m, dim); len(list) < choices; {
		list = append(list, model.Nobody)
	}
	s.lists[dim] = list
	return model.Nobody
}

// Copy returns slots like s for a copy of its packing. It may reuse old.
func (s *Slots) Copy(p *model.Packing, old *Slots) *Slots {
	if old == nil {
		old = &Slots{}
	}
	old.packing, old.seated = p, append(old.seated[:0], s.seated...)
	for dim, list := range s.lists {
		old.lists[dim] = append(old.lists[dim][:0], list...)
	}
	return old
}

// Rows returns the triple at a position.
func (s *Slots) Rows(at int) [3]int32 {
	return [3]int32{s.lists[0][at], s.lists[1][at], s.lists[2][at]}
}

// Set overwrites a position. Call Overused once all are set.
func (s *Slots) Set(at int, rows [3]int32) {
	s.unseat(at)
	for dim, row := range rows {
		s.lists[dim][at] = row
	}
	s.seat(at)
}

// Overused returns a row that is at too many positions. If there is none, it returns
// Nobody and brings the spare uses up to date.
func (s *Slots) Overused() int32 {
	for dim, list := range s.lists {
		s.lists[dim] = list[:len(s.seated)]
		if row := s.listSpares(dim); row != model.Nobody {
			s.lists[dim] = list
			return row
		}
	}
	// A triple may have been kept out by one at a position that was set later.
	for at := range s.seated {
		s.seat(at)
	}
	return model.Nobody
}

// Swap exchanges two entries of a list.
func (s *Slots) Swap(dim, a, b int) {
	if list := s.lists[dim]; list[a] != list[b] {
		s.unseat(a)
		s.unseat(b)
		list[a], list[b] = list[b], list[a]
		s.seat(a)
		s.seat(b)
	}
}

// After returns the score that a swap would lead to.
func (s *Slots) After(dim, a, b int) model.Score {
	list := s.lists[dim]
	if list[a] == list[b] {
		return s.packing.Score()
	}
	positions := [2]int{a, b}
	var columns [2]model.Column
	var seated [2]bool
	for side, at := range positions {
		columns[side], seated[side] = s.unseat(at)
	}
	s.Swap(dim, a, b)
	score := s.packing.Score()
	s.unseat(a)
	s.unseat(b)
	list[a], list[b] = list[b], list[a]
	for side, at := range positions {
		if seated[side] {
			s.packing.Add(columns[side])
			s.seated[at] = true
		}
	}
	return score
}

func (s *Slots) unseat(at int) (column model.Column, seated bool) {
	if seated = at < len(s.seated) && s.seated[at]; seated {
		place := s.packing.Find(s.Rows(at))
		column, s.seated[at] = s.packing.Columns[place], false
		s.packing.Remove(place)
	}
	return column, seated
}

func (s *Slots) seat(at int) {
	if at >= len(s.seated) || s.seated[at] {
		return
	}
	rows := s.Rows(at)
	if dummy := slices.Index(rows[:], model.Nobody); dummy >= 0 && slices.Contains(rows[dummy+1:], model.Nobody) {
		return
	}
	if column, allowed := s.packing.Model.Column(rows); allowed && s.packing.Pays(column) && s.packing.Find(rows) < 0 {
		s.packing.Add(column)
		s.seated[at] = true
	}
}
