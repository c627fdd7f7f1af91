package model

import (
	"iter"
	"slices"
)

const (
	none = -1
	// byHash numbers a column's list in the hash table, after those of its three rows.
	byHash = 3
	// A row of up to fewUses is searched as quickly as a hash table.
	fewUses = 8
)

// A link ties a column to its neighbours in one list.
type link struct{ before, after int32 }

// Holders yields the places in Columns of the columns that hold a row.
func (p *Packing) Holders(row int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		dim := p.Model.Dim(row)
		for at := p.head[row]; at != none && yield(int(at)); {
			at = p.links[at][dim].after
		}
	}
}

// Find returns the place of a column in Columns, or -1.
func (p *Packing) Find(rows [3]int32) int {
	at, kind := p.listWith(rows)
	for at != none && p.Columns[at].Rows != rows {
		at = p.links[at][kind].after
	}
	return int(at)
}

// HashOverhead returns the extra work of finding, adding or removing a column in a large hash table.
func (p *Packing) HashOverhead() int64 { return CacheOverhead(p.buckets, 1<<13) }

// Copies returns how often the packing holds a column.
func (p *Packing) Copies(rows [3]int32) (copies int32) {
	for at, kind := p.listWith(rows); at != none; at = p.links[at][kind].after {
		if p.Columns[at].Rows == rows {
			copies++
		}
	}
	return copies
}

// listWith returns the start and the kind of a short list that has every copy of a column.
func (p *Packing) listWith(rows [3]int32) (first int32, kind int) {
	if p.buckets > 0 {
		return p.head[p.bucket(rows)], byHash
	}
	owner := p.Model.Owner(rows)
	return p.head[owner], p.Model.Dim(owner)
}

// bucket returns a column's list in the hash table, or Nobody if there is no table.
func (p *Packing) bucket(rows [3]int32) int32 {
	if p.buckets == 0 {
		return Nobody
	}
	return int32(len(p.uses) + int(Hash(rows)&uint64(p.buckets-1)))
}

// lists returns the lists that a column is in, by their places in head.
func (p *Packing) lists(at int) [4]int32 {
	rows := p.Columns[at].Rows
	return [4]int32{rows[0], rows[1], rows[2], p.bucket(rows)}
}

// enlist puts the last column at the start of its lists. The hash table is made when a
// row's list first grows long, and again whenever it is full.
func (p *Packing) enlist() {
	last := len(p.Columns) - 1
	if last >= p.buckets && (p.buckets > 0 || p.uses[p.Model.Owner(p.Columns[last].Rows)] > fewUses) {
		p.rehash(last)
	}
	for kind, list := range p.lists(last) {
		if list != Nobody {
			p.push(list, kind, int32(last))
		}
	}
}

// rehash makes a hash table of the first so many columns, with room for as many more.
func (p *Packing) rehash(columns int) {
	for p.buckets = 1; p.buckets < 2*columns; {
		p.buckets *= 2
	}
	p.head = append(p.head[:len(p.uses)], slices.Repeat([]int32{none}, p.buckets)...)
	for at, column := range p.Columns[:columns] {
		p.push(p.bucket(column.Rows), byHash, int32(at))
	}
}

// delist takes a column out of its lists, and gives the last column its place there.
func (p *Packing) delist(at int) {
	for kind, list := range p.lists(at) {
		if list != Nobody {
			p.join(list, kind, p.links[at][kind].before, p.links[at][kind].after)
		}
	}
	last := len(p.Columns) - 1
	for kind, list := range p.lists(last) {
		if moved := p.links[last][kind]; list != Nobody && at != last {
			p.join(list, kind, moved.before, int32(at))
			p.join(list, kind, int32(at), moved.after)
		}
	}
}

func (p *Packing) push(list int32, kind int, at int32) {
	p.join(list, kind, at, p.head[list])
	p.join(list, kind, none, at)
}

// join makes two places neighbours in a list.
func (p *Packing) join(list int32, kind int, before, after int32) {
	if before == none {
		p.head[list] = after
	} else {
		p.links[before][kind].after = after
	}
	if after != none {
		p.links[after][kind].before = before
	}
}
