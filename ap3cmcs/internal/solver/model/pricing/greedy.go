package pricing

import (
	"cmp"
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// Greedy builds a packing of the true model from the core: the columns with the largest
// shares first, and then each row's cheapest that fit.
func (g *Guide) Greedy(m *model.Model, meter model.Meter) *model.Packing {
	p := model.NewPacking(m)
	seatShares(p, g.Model, g.Columns, g.Shares, meter)
	for turn := range int32(len(m.Rows)) {
		row := (m.First[m.Anchor] + turn) % int32(len(m.Rows))
		for nth := 0; !p.Full(row) && nth < len(g.Of(row)); nth++ {
			seat(p, m.Adopt(g.Columns[g.Of(row)[nth]], g.Model), m.Rows[row].Most, meter)
			meter.Spend(60 + p.HashOverhead())
		}
		if meter.Spend(10); meter.Done() {
			break
		}
	}
	return p
}

// seatShares adds columns of a softened model as often as their shares say, the largest first.
func seatShares(p *model.Packing, soft *model.Model, columns []model.Column, shares []float64, meter model.Meter) {
	var shared []int32
	for at, share := range shares {
		if share > 0.01 {
			shared = append(shared, int32(at))
		}
	}
	if !model.Sort(shared, func(a, b int32) int { return cmp.Compare(shares[b], shares[a]) }, meter) {
		return
	}
	meter.Spend(int64(2*len(shares) + 200*len(shared) + 10*len(soft.Rows)))
	for _, at := range shared {
		if !seat(p, p.Model.Adopt(columns[at], soft), max(1, int32(shares[at]+0.5)), meter) {
			return
		}
	}
}

// seat adds a column up to so many times, while it fits and pays. It charges for the overhead
// of a large packing, and returns false if the meter then stops it.
func seat(p *model.Packing, column model.Column, times int32, meter model.Meter) bool {
	for ; times > 0 && p.Fits(column.Rows) && p.Pays(column); times-- {
		p.Add(column)
		if overhead := p.HashOverhead(); overhead > 0 {
			if meter.Spend(overhead); meter.Done() {
				return false
			}
		}
	}
	return true
}

// Complete adds columns of rows that have a use left, from the whole source, in order of
// their reduced costs under the query's model and prices.
func Complete(p *model.Packing, query model.Query, meter model.Meter) {
	m := p.Model
	query.Open, query.Keep, query.Below, query.OwnersOnly = make([]bool, len(m.Rows)), 4, model.Unlimited, true
	for strikes := 0; len(p.Columns) < m.Longest && strikes < 3; query.Seed++ {
		for row := range query.Open {
			query.Open[row] = !p.Full(int32(row))
		}
		found, ok := model.Find(query, meter)
		byReduced := func(a, b model.Column) int { return cmp.Compare(a.Reduced(query.Prices), b.Reduced(query.Prices)) }
		if !ok || !model.Sort(found.Columns, byReduced, meter) {
			return
		}
		before := len(p.Columns)
		for _, column := range found.Columns {
			if !seat(p, m.Adopt(column, query.Model), m.Copies(&column), meter) {
				return
			}
		}
		meter.Spend(int64(200*len(found.Columns) + 3*len(m.Rows)))
		if added := len(p.Columns) - before; added == 0 {
			break
		} else if 8*added < m.Count-p.Complete {
			// Where all want the same partners, scans would seat them one by one.
			strikes, query.Keep = strikes+1, 3*query.Keep
		}
	}
	if len(p.Columns) < m.Longest {
		Fill(p, rand.New(rand.NewPCG(query.Seed, 0)), meter)
	}
}
