package model

import "slices"

// A Score orders solutions: by the required uses that they go Short of, and then
// by their Total, which holds no penalty for those.
type Score struct{ Short, Total int64 }

// Less reports whether s is the better score.
func (s Score) Less(other Score) bool {
	return s.Short < other.Short || s.Short == other.Short && s.Total < other.Total
}

// A Packing is a set of columns that uses no row too often. It may go short.
type Packing struct {
	Model *Model
	// Columns is for reading. Remove moves the last into the place that it frees.
	Columns []Column
	// Total is the cost of the columns and of the rows, penalties included. Those
	// can make it wrap around, so compare differences, or scores.
	Total int64
	// Complete counts the columns without Nobody.
	Complete int

	short, penalties int64
	uses             []int32
	// Columns are in lists that start at head and go on through links: one for each row's
	// holders, and then one for each of the buckets of a hash table, if there is one.
	head    []int32
	links   [][4]link
	buckets int
}

// NewPacking returns a packing of the given columns, which must fit.
func NewPacking(m *Model, columns ...Column) *Packing {
	p := &Packing{Model: m, uses: make([]int32, len(m.Rows)), head: slices.Repeat([]int32{none}, len(m.Rows))}
	for at := range m.Rows {
		p.goShort(&m.Rows[at], int64(m.Rows[at].Wanted))
	}
	for _, column := range columns {
		p.Add(column)
	}
	return p
}

// Score returns how good the packing is.
func (p *Packing) Score() Score { return Score{p.short, p.Total - p.penalties} }

// Cost returns the total without bonuses and penalties.
func (p *Packing) Cost() int64 { return p.Score().Total + int64(p.Complete)*p.Model.Bonus }

// Uses returns the number of columns that hold a row.
func (p *Packing) Uses(row int32) int32 { return p.uses[row] }

// Full reports whether a row has no use left. Nobody always has.
func (p *Packing) Full(row int32) bool { return row != Nobody && p.uses[row] >= p.Model.Rows[row].Most }

// Fits reports whether a column can be added.
func (p *Packing) Fits(rows [3]int32) bool {
	return !p.Full(rows[0]) && !p.Full(rows[1]) && !p.Full(rows[2]) && (p.Model.Repeats || p.Find(rows) < 0)
}

// Pays reports whether adding a column would improve the score.
func (p *Packing) Pays(column Column) bool {
	for _, at := range column.Rows {
		if at != Nobody && p.uses[at] < p.Model.Rows[at].Wanted {
			if p.Model.Rows[at].Required {
				return true
			}
			column.Cost -= p.Model.Rows[at].Missing
		}
	}
	return column.Cost < 0
}

// Add appends a column that fits.
func (p *Packing) Add(column Column) {
	p.Columns, p.links = append(p.Columns, column), append(p.links, [4]link{})
	p.count(&column, 1)
	for _, row := range column.Rows {
		if row == Nobody {
			continue
		}
		if p.uses[row]++; p.uses[row] <= p.Model.Rows[row].Wanted {
			p.goShort(&p.Model.Rows[row], -1)
		}
	}
	p.enlist()
}

// Remove takes out the column at a place.
func (p *Packing) Remove(at int) {
	p.count(&p.Columns[at], -1)
	for _, row := range p.Columns[at].Rows {
		if row == Nobody {
			continue
		}
		if p.uses[row]--; p.uses[row] < p.Model.Rows[row].Wanted {
			p.goShort(&p.Model.Rows[row], 1)
		}
	}
	p.delist(at)
	last := len(p.Columns) - 1
	p.Columns[at] = p.Columns[last]
	p.Columns, p.links = p.Columns[:last], p.links[:last]
}

// Clone returns an independent copy.
func (p *Packing) Clone() *Packing {
	clone := &Packing{}
	clone.CopyFrom(p)
	return clone
}

// In returns the packing in another softening of its model.
func (p *Packing) In(other *Model) *Packing {
	adopted := NewPacking(other)
	for _, column := range p.Columns {
		adopted.Add(other.Adopt(column, p.Model))
	}
	return adopted
}

// CopyFrom makes p equal to other.
func (p *Packing) CopyFrom(other *Packing) {
	old := *p
	*p = *other
	p.Columns, p.links = append(old.Columns[:0], other.Columns...), append(old.links[:0], other.links...)
	p.uses, p.head = append(old.uses[:0], other.uses...), append(old.head[:0], other.head...)
}

// Size returns the sum of the sizes of the packing's costs, bonuses and penalties aside.
func (p *Packing) Size() (size int64) {
	for _, column := range p.Columns {
		if column.Complete() {
			column.Cost += p.Model.Bonus
		}
		size += max(column.Cost, -column.Cost)
	}
	for at, row := range p.Model.Rows {
		if cost := row.Cost(p.uses[at]); !row.Required {
			size += max(cost, -cost)
		}
	}
	return size
}

func (p *Packing) count(column *Column, times int) {
	if p.Total += int64(times) * column.Cost; column.Complete() {
		p.Complete += times
	}
}

func (p *Packing) goShort(row *Row, uses int64) {
	if p.Total += uses * row.Missing; row.Required {
		p.short, p.penalties = p.short+uses, p.penalties+uses*row.Missing
	}
}
