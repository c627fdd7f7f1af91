package model

import (
	"cmp"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/portable"
)

// A list of under longList columns is quick to keep in order.
const longList = 128

// A Query asks a source for each row's columns of least reduced cost.
type Query struct {
	Model  *Model
	Prices []int64
	// Open, if not nil, marks the rows that a column may hold.
	Open []bool
	// A row keeps up to Keep columns, or more if it has several uses. Their reduced
	// costs are under Below.
	Keep  int
	Below int64
	// OwnersOnly asks for the owners' lists alone.
	OwnersOnly bool
	// Up to Noise is added to a reduced cost, so that rows choose differently among
	// near ties. Seed decides how much, and may decide a source's order.
	Noise int64
	Seed  uint64
	// Threads is how many a source may use, if above 1. It decides nothing but the time.
	Threads int
}

// Found is the answer to a query.
type Found struct {
	// Columns are distinct, and in order of their owner and then of their rows.
	Columns []Column
	// No column that was left out has a reduced cost under its owner's Rest.
	Rest []int64
}

// Find scans the model's source. It returns false if the meter stops it.
func Find(query Query, meter Meter) (Found, bool) {
	m := query.Model
	list := &Shortlist{Query: query, Limit: make([]int64, len(m.Rows)), kept: make([][]entry, len(m.Rows))}
	list.rest = slices.Repeat([]int64{Unlimited}, len(m.Rows))
	for row := range int32(len(m.Rows)) {
		list.Limit[row] = query.Below
		if !list.IsOpen(row) || query.OwnersOnly && !m.Dummies && m.Dim(row) != m.Anchor {
			list.Limit[row] = -Unlimited
		}
	}
	for dim := range list.room {
		if list.room[dim] = query.Keep; !m.Repeats {
			list.room[dim] += 2 * min(int(m.Rows[m.First[dim]].Most-1), m.Longest/m.Size(dim))
		}
	}
	if meter.Spend(int64(200 + 20*len(m.Rows))); !m.Source.Scan(list, meter) {
		return Found{}, false
	}
	return list.gather(meter)
}

// A Shortlist keeps the best columns that a source offers.
type Shortlist struct {
	Query
	// Limit is, for each row, the reduced cost from which it wants no column. It only falls.
	Limit []int64

	// kept holds a heap for each row, with the worst on top once it is full.
	kept [][]entry
	room [3]int
	rest []int64
	work int64
}

type entry struct {
	key int64
	Column
}

// IsOpen reports whether a column may hold a row.
func (s *Shortlist) IsOpen(row int32) bool { return s.Open == nil || row == Nobody || s.Open[row] }

// Room returns the length of a row's list.
func (s *Shortlist) Room(row int32) int { return s.room[s.Model.Dim(row)] }

// Spend charges a source's work and that of its offers, and reports whether to go on.
func (s *Shortlist) Spend(work int, meter Meter) bool {
	meter.Spend(int64(work) + s.work)
	s.work = 0
	return !meter.Done()
}

// Offer shows a column of open rows to each of them. Its cost includes the bonus.
func (s *Shortlist) Offer(column Column, reduced int64) {
	if s.OwnersOnly {
		s.OfferTo(s.Model.Owner(column.Rows), column, reduced)
		return
	}
	for _, row := range column.Rows {
		if row != Nobody && reduced < s.Limit[row] {
			s.OfferTo(row, column, reduced)
		}
	}
}

// OfferTo is [Shortlist.Offer] for one row.
func (s *Shortlist) OfferTo(row int32, column Column, reduced int64) {
	if reduced >= s.Limit[row] {
		return
	}
	offered, heap, room := entry{reduced + s.noise(column.Rows), column}, s.kept[row], s.Room(row)
	s.work += 40
	switch {
	case len(heap) < room:
		if heap == nil {
			heap = make([]entry, 0, min(room, 8))
		}
		heap = append(heap, offered)
		if s.kept[row] = heap; len(heap) < room {
			return
		}
		for at := len(heap)/2 - 1; at >= 0; at-- {
			sink(heap, at)
		}
	case offered.key >= heap[0].key:
		s.Pass(row, reduced)
		return
	default:
		s.Pass(row, heap[0].Reduced(s.Prices))
		heap[0] = offered
		s.work += CacheOverhead(room, longList)
		sink(heap, 0)
	}
	s.Limit[row] = min(s.Limit[row], heap[0].key)
}

// Pass records that a row has columns that it is not offered, of at least this reduced cost.
func (s *Shortlist) Pass(row int32, reduced int64) { s.rest[row] = min(s.rest[row], reduced) }

// noise has few levels, so that a list of exact ties fills with the lowest, and wants no more.
func (s *Shortlist) noise(rows [3]int32) int64 {
	hash := portable.SplitMix(s.Seed ^ Hash(rows))
	return int64(hash.Next()>>61) * (s.Noise >> 3)
}

// Hash tells columns apart.
func Hash(rows [3]int32) uint64 {
	hash := portable.SplitMix(uint64(rows[0])<<42 + uint64(rows[1])<<21 + uint64(rows[2]))
	return hash.Next()
}

func sink(heap []entry, at int) {
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].key > heap[child].key {
			child++
		}
		if heap[child].key <= heap[at].key {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}

func (s *Shortlist) gather(meter Meter) (Found, bool) {
	m, ends := s.Model, make([]int, len(s.kept)+1)
	for row, heap := range s.kept {
		for at := range heap {
			ends[m.Owner(heap[at].Rows)+1]++
		}
		if s.Limit[row] > -Unlimited {
			s.Pass(int32(row), s.Limit[row])
		}
		if !m.Dummies && m.Dim(int32(row)) != m.Anchor {
			s.rest[row] = Unlimited
		}
	}
	for row := range s.kept {
		ends[row+1] += ends[row]
	}
	columns := make([]Column, ends[len(s.kept)])
	for _, heap := range s.kept {
		for at := range heap {
			owner := m.Owner(heap[at].Rows)
			columns[ends[owner]] = heap[at].Column
			ends[owner]++
		}
		if len(heap) > 0 && !s.Spend(20*len(heap), meter) {
			return Found{}, false
		}
	}
	distinct, start := columns[:0], 0
	for _, end := range ends[:len(s.kept)] {
		if owned := columns[start:end]; end > start {
			if !Sort(owned, func(a, b Column) int { return CompareRows(a.Rows, b.Rows) }, meter) {
				return Found{}, false
			}
			if distinct = append(distinct, slices.Compact(owned)...); !s.Spend(int(50+CacheOverhead(len(owned), longList))*len(owned), meter) {
				return Found{}, false
			}
		}
		start = end
	}
	return Found{distinct, s.rest}, true
}

// CompareRows orders columns, or triples.
func CompareRows(a, b [3]int32) int {
	switch {
	case a[0] != b[0]:
		return cmp.Compare(a[0], b[0])
	case a[1] != b[1]:
		return cmp.Compare(a[1], b[1])
	}
	return cmp.Compare(a[2], b[2])
}
