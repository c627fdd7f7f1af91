// Package reassign gives a packing's columns the best rows of one group, and keeps
// their other two. That is a transportation problem, which it solves exactly.
package reassign

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// Candidates offers columns that differ from held only in the group that is being
// reassigned. It may offer held, or a column twice.
type Candidates func(held model.Column, offer func(model.Column))

// Improve reassigns group dim optimally over the candidates, and reports whether
// that improved the packing. If not, or if the meter stops it, nothing changes.
func Improve(p *model.Packing, dim int, candidates Candidates, meter model.Meter) bool {
	t := newTransport(p.Model, dim)
	pairOf, places := map[[3]int32]int32{}, [][]int{}
	for at, column := range p.Columns {
		column.Rows[dim] = model.Nobody
		pair, known := pairOf[column.Rows]
		if !known {
			pair, places = int32(len(places)), append(places, nil)
			pairOf[column.Rows] = pair
		}
		places[pair] = append(places[pair], at)
	}
	t.overhead = model.CacheOverhead(len(places), 1<<11)
	meter.Spend(2 * p.HashOverhead() * int64(len(p.Columns)))
	for _, held := range places {
		offers := 0
		offer := func(column model.Column) { t.link(column); offers++ }
		for _, at := range held {
			offer(p.Columns[at])
		}
		candidates(p.Columns[held[0]], offer)
		t.addPair()
		if meter.Spend(int64(150 + 8*offers)); meter.Done() {
			return false
		}
	}
	for pair, held := range places {
		for range held {
			if !t.seat(int32(pair), meter) {
				return false
			}
		}
	}
	return t.apply(p, places)
}

// apply changes the packing to the transport's seating, if that is better. Each
// pair's columns are at its places.
func (t *transport) apply(p *model.Packing, places [][]int) bool {
	var leaving []int
	var entering []model.Column
	change, uses := model.Score{}, map[int32]int32{}
	count := func(column model.Column, times int32) {
		change.Total += int64(times) * column.Cost
		uses[column.Rows[t.dim]] += times
	}
	for pair, held := range places {
		links := t.pairs[pair].links
		for _, at := range held {
			seat := t.seatOf(p.Columns[at])
			if same := &links[slices.IndexFunc(links, func(l link) bool { return l.seat == seat })]; same.flow > 0 {
				same.flow--
			} else {
				leaving = append(leaving, at)
				count(p.Columns[at], -1)
			}
		}
		for _, l := range links {
			for range l.flow {
				column := model.Column{Rows: p.Columns[held[0]].Rows, Cost: l.cost}
				column.Rows[t.dim] = t.seats[l.seat].row
				entering = append(entering, column)
				count(column, 1)
			}
		}
	}
	for at, more := range uses {
		if at == model.Nobody {
			continue
		}
		if row, before := &p.Model.Rows[at], p.Uses(at); row.Required {
			change.Short += int64(max(0, row.Wanted-before-more) - max(0, row.Wanted-before))
		} else {
			change.Total += row.Cost(before+more) - row.Cost(before)
		}
	}
	if !change.Less(model.Score{}) {
		return false
	}
	slices.Sort(leaving)
	for _, at := range slices.Backward(leaving) {
		p.Remove(at)
	}
	for _, column := range entering {
		p.Add(column)
	}
	return true
}
