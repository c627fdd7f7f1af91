// Package parts solves a model exactly, a few rows at a time.
//
// A [Split] divides the rows into parts. A column that crosses between parts is cut
// into pieces, which share its cost, so the parts' optima add up to a bound. Where no
// part's optimum uses a piece, they also form a solution, which is then optimal. Where
// one does, the parts that it joins are merged. Under good prices most parts stay small.
package parts

import (
	"cmp"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
)

const (
	// A part with more rows or columns is left to its prices.
	maxRows, maxColumns = 2500, 400_000
	// A column with a larger share in the relaxation starts inside a part.
	insideShare = 0.02
)

// A Split is the rows in parts, and a solution whose columns cross none.
type Split struct {
	// Best is a packing of the guide's model.
	Best *model.Packing
	// Hopeless, once set, holds required rows that the listed columns cannot all serve.
	Hopeless []int32

	model   *model.Model
	prices  []int64
	columns []model.Column
	index   model.Index
	// left is the part of a crossing column's reduced cost that no part has claimed. A
	// part's claim stands at the first of its rows in the column.
	left   []int64
	claims [][3]int64
	// beyond is a bound on the solutions that hold a column that is not listed.
	beyond int64
	forest
	// place is scratch: a row's number within the part in hand.
	place []int32
}

// TooLarge reports whether a guide and a solution tie more rows together than a part may have.
func TooLarge(guide *pricing.Guide, solution *model.Packing) bool {
	f := firstParts(guide, solution)
	return slices.ContainsFunc(f.parts, func(p part) bool { return len(p.rows) > maxRows })
}

func firstParts(guide *pricing.Guide, solution *model.Packing) forest {
	f := newForest(len(guide.Prices))
	for _, column := range solution.Columns {
		f.join(column.Rows)
	}
	for at, share := range guide.Shares {
		if share > insideShare {
			f.join(guide.Columns[at].Rows)
		}
	}
	return f
}

// New lists the columns that could be in a solution at most reach dearer than the given
// one, or else about so many of the cheapest. It returns nil if the meter stops it.
func New(guide *pricing.Guide, solution *model.Packing, reach int64, most int, effort Effort, meter model.Meter) *Split {
	m := guide.Model
	s := &Split{model: m, Best: solution.In(m), forest: firstParts(guide, solution), place: make([]int32, len(m.Rows))}
	if s.prices = centred(guide, s.Best, &s.forest, meter); s.prices == nil {
		return nil
	}
	// The floor over the core is no lower than the true one, so this may list too few. The next try lists more.
	below := int64(model.Unlimited)
	if score := s.Best.Score(); score.Short == 0 && reach < model.MaxPrice {
		gap := max(score.Total-s.floor(guide.Columns), 0)
		below = min(gap, model.MaxPrice) + min(gap/8, model.MaxPrice) + reach + m.Grain
	}
	for {
		found, ok := model.Find(model.Query{
			Model: m, Prices: s.prices, Keep: max(8, most/m.Size(m.Anchor)), Below: below, OwnersOnly: true, Threads: effort.Threads,
		}, meter)
		if !ok {
			return nil
		}
		s.columns, s.beyond = found.Columns, model.Unlimited
		floor, rest := s.floor(s.columns), slices.Min(found.Rest)
		switch {
		case rest < 0 || floor < -2*model.MaxPrice:
			s.beyond = -model.Unlimited
		case rest != model.Unlimited:
			s.beyond = floor + min(rest, 3*model.MaxPrice)
		}
		wanted := s.Best.Score().Total + reach
		if rest != below || below == model.Unlimited || s.beyond >= wanted || s.beyond == -model.Unlimited {
			break
		}
		if below = wanted - floor; below > 3*model.MaxPrice {
			below = model.Unlimited
		}
	}
	if !s.cut(meter) {
		return nil
	}
	return s
}

func (s *Split) floor(columns []model.Column) int64 {
	floor := (&local{rows: s.model.Rows, prices: s.prices}).floor()
	var gain model.Sum
	gain.Add(floor, 1)
	for at := range columns {
		gain.Add(min(0, columns[at].Reduced(s.prices)), s.model.Copies(&columns[at]))
	}
	return gain.Value()
}

// cut adds the solution's columns to the list, and gives each part the bound of its prices.
func (s *Split) cut(meter model.Meter) (ok bool) {
	listed := len(s.columns)
	for at, column := range s.Best.Columns {
		if _, found := slices.BinarySearchFunc(s.columns[:listed], column, s.model.Order); !found && s.Best.Find(column.Rows) == at {
			s.columns = append(s.columns, column)
		}
	}
	s.left, s.claims = make([]int64, len(s.columns)), make([][3]int64, len(s.columns))
	for at := range s.columns {
		if s.left[at] = s.columns[at].Reduced(s.prices); s.left[at] < 0 {
			s.join(s.columns[at].Rows)
		}
	}
	for row := range s.parts {
		s.find(int32(row)).bound += s.model.Rows[row].Least(s.prices[row])
	}
	for at, reduced := range s.left {
		if column := &s.columns[at]; reduced < 0 {
			s.find(s.model.Owner(column.Rows)).bound += reduced * int64(s.model.Copies(column))
		}
	}
	meter.Spend(int64(40*len(s.columns) + 200*len(s.Best.Columns) + 100*len(s.parts)))
	s.index, ok = model.NewIndex(len(s.parts), s.columns, meter)
	return ok
}

// Bound returns a lower bound on the totals of the guide's model, or Unlimited if it has no solution.
func (s *Split) Bound() int64 {
	if s.Hopeless != nil {
		return s.beyond
	}
	var sum model.Sum
	for at := range s.parts {
		sum.Add(s.parts[at].bound, 1)
	}
	return min(sum.Value(), s.beyond)
}

// Covers reports whether every solution with a total under the given one is of listed columns.
func (s *Split) Covers(total int64) bool { return s.beyond >= total }

// local returns a part as a problem, with the pieces of the columns that cross out of it
// if asked. A piece has all of the reduced cost that is left, rounded down to the grain.
func (s *Split) local(p *part, pieces bool, meter model.Meter) *local {
	m, l := s.model, &local{}
	for at, row := range p.rows {
		s.place[row] = int32(at)
		l.rows, l.prices = append(l.rows, m.Rows[row]), append(l.prices, s.prices[row])
	}
	s.eachColumn(p, meter, func(at int32, _ int, crosses bool) {
		column, held := s.columns[at], int32(0)
		copies := m.Copies(&column)
		switch {
		case !crosses:
			held = s.Best.Copies(column.Rows)
		case !pieces:
			return
		default:
			column.Cost = s.left[at]
		}
		for dim, row := range column.Rows {
			if column.Rows[dim] = model.Nobody; row != model.Nobody && s.find(row) == p {
				if column.Rows[dim] = s.place[row]; crosses {
					column.Cost += s.prices[row]
				}
			}
		}
		column.Cost &^= m.Grain - 1
		l.add(column, at, copies, held)
	})
	return l
}

// eachColumn visits each column that touches a part once, with the first group in which it does.
func (s *Split) eachColumn(p *part, meter model.Meter, visit func(at int32, dim int, crosses bool)) {
	for _, row := range p.rows {
		own := s.model.Dim(row)
		meter.Spend(int64(30 + 25*len(s.index.Of(row))))
	columns:
		for _, at := range s.index.Of(row) {
			crosses := false
			for dim, other := range s.columns[at].Rows {
				if other == model.Nobody || dim == own {
					continue
				}
				if s.find(other) != p {
					crosses = true
				} else if dim < own {
					continue columns
				}
			}
			visit(at, own, crosses)
		}
	}
}

func (s *Split) crosses(at int32) bool {
	rows := s.columns[at].Rows
	owner := s.find(s.model.Owner(rows))
	return slices.ContainsFunc(rows[:], func(row int32) bool { return row != model.Nobody && s.find(row) != owner })
}

// claim takes from each crossing column what a part needs to keep its bound.
func (s *Split) claim(p *part, needed int64, meter model.Meter) {
	if needed <= 0 {
		return
	}
	s.eachColumn(p, meter, func(at int32, dim int, crosses bool) {
		if taken := min(s.left[at], needed); crosses {
			s.left[at], s.claims[at][dim] = s.left[at]-taken, s.claims[at][dim]+taken
		}
	})
}

// release gives a part's claims back. Until it claims again, no other part may be solved.
func (s *Split) release(p *part, meter model.Meter) {
	s.eachColumn(p, meter, func(at int32, _ int, _ bool) {
		for dim, row := range s.columns[at].Rows {
			if row != model.Nobody && s.find(row) == p {
				s.left[at], s.claims[at][dim] = s.left[at]+s.claims[at][dim], 0
			}
		}
	})
}

// widen merges a part with the others that some columns touch, and then across its cheapest
// pieces until it has grown by a quarter. Otherwise it would be solved again for each row.
func (s *Split) widen(p *part, l *local, across []int32) *part {
	wanted, row := len(p.rows)+len(p.rows)/4, p.rows[0]
	pieces := slices.DeleteFunc(slices.Clone(l.origin), func(at int32) bool { return !s.crosses(at) })
	slices.SortStableFunc(pieces, func(a, b int32) int { return cmp.Compare(s.left[a], s.left[b]) })
	for _, at := range across {
		s.join(s.columns[at].Rows)
	}
	for ; len(pieces) > 0 && len(s.find(row).rows) < wanted; pieces = pieces[1:] {
		s.join(s.columns[pieces[0]].Rows)
	}
	return s.find(row)
}
