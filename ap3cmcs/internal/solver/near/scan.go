package near

import (
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/portable"
)

// A scan answers one query. Its threads share out the points, each of which is
// searched alone, so neither the answer nor the work depends on their number.
type scan struct {
	*Source
	list    *model.Shortlist
	meter   model.Meter
	markets [3]*market
	// unit is the integer cost of a distance of one. A reduced cost in floating point
	// is less than blur from the true integer.
	unit, blur float64
	// stopped says that the meter has ended the scan.
	stopped bool
}

// Scan offers each open row its columns of least reduced cost.
func (s *Source) Scan(list *model.Shortlist, meter model.Meter) bool {
	m := list.Model
	scan := &scan{Source: s, list: list, meter: meter, unit: m.Factor * float64(m.Grain)}
	size := float64(3*s.longest) + float64(m.Bonus)/scan.unit
	for dim, forest := range s.forests {
		if !mayGrow(s.groups[dim], meter) {
			return false
		}
		scan.markets[dim] = newMarket(forest(), &list.Query, dim, scan.unit)
		size += scan.markets[dim].largest
	}
	// A distance's error grows with its axes, and each of three is rounded down.
	scan.blur = float64(size*scan.unit*float64(scan.markets[0].axes+16)*0x1p-52) + 4
	for dim := range 3 {
		if (dim == m.Anchor || !list.OwnersOnly) && !scan.group(dim) {
			return false
		}
	}
	return list.Spend(20*len(m.Rows), meter)
}

// An answer is what the search from one anchor found.
type answer struct {
	found []find
	// rest is at most the worth of every other triple, if the search lowered its limit.
	rest float64
	// cutShort says that the search gave up, and its answer is of no use.
	cutShort bool
}

// group searches from every open point of a group. With many features, one search can take
// seconds. No thread but the caller's may ask the meter, so that one makes a long search again.
func (s *scan) group(dim int) bool {
	others, own := [2]int{(dim + 1) % 3, (dim + 2) % 3}, s.markets[dim]
	for side, other := range others {
		if !s.findReturns(dim, other, true) || !s.findReturns(other, others[1-side], 8*own.open > s.markets[other].open) {
			return false
		}
	}
	searches, answers := make([]*search, s.threads()), make([]answer, len(own.indices))
	searchOn := func(thread int, slot int32, goOn func(distances int) bool) (answer, int) {
		if searches[thread] == nil {
			searches[thread] = s.newSearch(s.list.Room(s.row(dim, slot)), others)
		}
		found := s.searchFrom(dim, slot, others, searches[thread], goOn)
		return found, searches[thread].distances
	}
	return s.spread(len(answers), func(thread int, slot int32) (distances int) {
		answers[slot], distances = searchOn(thread, slot, func(int) bool { return false })
		return distances
	}, func(slot int32) (distances int) {
		found := answers[slot]
		if answers[slot] = (answer{}); found.cutShort {
			found, distances = searchOn(0, slot, func(distances int) bool { return s.spend(distances * s.distanceWork()) })
		}
		s.offer(dim, slot, others, found)
		return distances + 12*len(found.found)
	})
}

func (s *scan) newSearch(keep int, others [2]int) *search {
	search := &search{caliper: s.caliper, keep: keep, patience: mostWork / s.distanceWork()}
	for at, dim := range others {
		m, third := s.markets[dim], others[1-at]
		search.sides[at] = side{market: m, returns: m.returns[third], onward: m.onward[third], views: make([]view, len(m.nodes)), stops: make([]stop, len(m.indices))}
	}
	return search
}

func (s *scan) searchFrom(dim int, slot int32, others [2]int, search *search, goOn func(distances int) bool) answer {
	own, row := s.markets[dim], s.row(dim, slot)
	search.distances, search.goOn, search.coin = 0, goOn, portable.SplitMix(s.list.Seed+uint64(row))
	var roots [2]int32
	for side, other := range others {
		roots[side], search.sides[1-side].half = s.markets[other].roots[own.strata[slot]], own.returns[other][slot]
		if own.returns[other][slot] == never {
			return answer{rest: never}
		}
	}
	limit := (float64(s.list.Limit[row]) + s.offset(row) + s.blur) / s.unit
	if search.run(own.point(slot), roots, limit); search.limit == limit {
		search.limit = never
	}
	return answer{append([]find(nil), search.found...), search.limit, search.cutShort}
}

func (s *scan) offer(dim int, slot int32, others [2]int, answer answer) {
	var rows [3]int32
	rows[dim] = s.row(dim, slot)
	for _, triple := range answer.found {
		for side, other := range others {
			rows[other] = s.row(other, triple.slots[side])
		}
		column, _ := s.list.Model.Column(rows) // The search applied the same caliper to the same distances.
		s.list.OfferTo(rows[dim], column, column.Reduced(s.list.Prices))
	}
	if answer.rest < never {
		s.list.Pass(rows[dim], int64(math.Floor(min(float64(answer.rest*s.unit)-s.offset(rows[dim])-s.blur, 4*model.MaxPrice))))
	}
}

// offset is what a triple's worth, in integer units, is above its reduced cost.
func (s *scan) offset(anchor int32) float64 {
	return float64(s.list.Prices[anchor] + s.list.Model.Bonus)
}

func (s *scan) row(dim int, slot int32) int32 {
	return s.list.Model.First[dim] + s.markets[dim].indices[slot]
}

// findReturns works out the returns from one group to another, unless that is done.
// If they are not worth a search, the least toll stands in for them.
func (s *scan) findReturns(from, to int, worthSearch bool) bool {
	m, far := s.markets[from], s.markets[to]
	if m.returns[to] != nil {
		return true
	}
	halves := make([]float64, len(m.indices))
	finished := s.spread(len(halves), func(_ int, slot int32) int {
		root, known := far.roots[m.strata[slot]]
		trip := trip{to: far, from: m.point(slot), caliper: s.caliper, best: never}
		switch {
		case !known || m.tolls[slot] == never:
		case worthSearch:
			trip.visit(root, 0)
		default:
			trip.best = far.cheapest[root]
		}
		halves[slot] = trip.best / 2
		return trip.distances
	}, func(int32) int { return 2 })
	m.returns[to], m.onward[to] = halves, m.minima(func(slot int32) float64 { return m.tolls[slot] + halves[slot] })
	return finished
}
