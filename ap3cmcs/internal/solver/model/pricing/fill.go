package pricing

import (
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

const (
	// Filling gives up after about tries misses for each row that is open.
	tries = 4
	// Exchanges go on for as long as about one in exchangeOdds succeeds.
	exchangeOdds = 256
	// fillLook is the work between two looks at the meter.
	fillLook = 2_000_000
)

// Fill joins the uses that are left at random, and adds the triples that are allowed and pay.
func Fill(p *model.Packing, random *rand.Rand, meter model.Meter) { FillWell(p, 1, random, meter) }

// FillWell is [Fill], but takes the cheapest of so many random triples each time.
func FillWell(p *model.Packing, choices int, random *rand.Rand, meter model.Meter) {
	m, f := p.Model, &filler{Packing: p, random: random, meter: meter}
	for row := range int32(len(m.Rows)) {
		if dim := m.Dim(row); !p.Full(row) {
			f.open[dim] = append(f.open[dim], row)
		}
	}
	f.repeat(func() bool { return f.addCheapest(choices) }, 0, tries)
	// Under capacities, the last open rows tend to form only triples that are held already.
	if m.Reuses() && m.PrefersMoreColumns() && len(p.Columns) > 0 {
		f.repeat(f.exchange, exchangeOdds+len(p.Columns)/8, exchangeOdds)
	}
	meter.Spend(f.work + int64(5*len(m.Rows)))
}

type filler struct {
	*model.Packing
	// open lists each group's rows that have a use left.
	open   [3][]int32
	random *rand.Rand
	meter  model.Meter
	// work is not charged yet.
	work int64
}

// A pick is an open row of each group, and their places among those.
type pick struct {
	rows   [3]int32
	places [3]int
}

// repeat takes steps until they miss too often. Some more misses are spare, and a success forgives some.
func (f *filler) repeat(step func() bool, spare, forgiven int) {
	for misses := 0; ; {
		open := min(len(f.open[0]), len(f.open[1]), len(f.open[2]))
		if open == 0 || misses >= tries*open+spare {
			return
		}
		if step() {
			misses = max(0, misses-forgiven)
		} else {
			misses++
		}
		if f.work >= fillLook {
			f.meter.Spend(f.work)
			if f.work = 0; f.meter.Done() {
				return
			}
		}
	}
}

func (f *filler) draw() (drawn pick) {
	for dim, open := range f.open {
		drawn.places[dim] = f.random.IntN(len(open))
		drawn.rows[dim] = open[drawn.places[dim]]
	}
	f.work += 80 + f.Model.ColumnOverhead
	return drawn
}

// closeFull drops the rows of a pick that have no use left.
func (f *filler) closeFull(used pick) {
	for dim, open := range f.open {
		if last := len(open) - 1; f.Full(used.rows[dim]) {
			open[used.places[dim]], f.open[dim] = open[last], open[:last]
		}
	}
	f.work += f.HashOverhead()
}

func (f *filler) addCheapest(choices int) bool {
	best, chosen := model.Column{Cost: model.Unlimited}, pick{}
	f.work += f.HashOverhead()
	for range choices {
		drawn := f.draw()
		if column, allowed := f.Model.Column(drawn.rows); allowed && column.Cost < best.Cost && f.Fits(drawn.rows) && f.Pays(column) {
			best, chosen = column, drawn
		}
	}
	if best.Cost == model.Unlimited {
		return false
	}
	f.Add(best)
	f.closeFull(chosen)
	return true
}

// exchange trades one of three open rows for that of a random column, if both triples
// are then allowed and new.
func (f *filler) exchange() bool {
	drawn, at, dim := f.draw(), f.random.IntN(len(f.Columns)), f.random.IntN(3)
	rows, other := drawn.rows, f.Columns[at].Rows
	rows[dim], other[dim] = other[dim], rows[dim]
	if f.work += 80 + 2*f.HashOverhead(); rows == other || !f.Columns[at].Complete() {
		return false
	}
	first, firstAllowed := f.Model.Column(rows)
	second, secondAllowed := f.Model.Column(other)
	if !firstAllowed || !secondAllowed || f.Find(rows) >= 0 || f.Find(other) >= 0 {
		return false
	}
	f.Remove(at)
	f.Add(first)
	f.Add(second)
	f.closeFull(drawn)
	return true
}
