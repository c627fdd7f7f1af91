package pricing

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// find asks the source for the columns that the prices favour. A short list is taken whole, and only once.
func (p *Pricer) find(prices []int64, meter model.Meter) (found model.Found, ok bool) {
	const mostWhole, wholePerRow = 1 << 20, 40
	if p.whole != nil {
		return model.Found{Columns: p.columns, Rest: p.whole}, true
	}
	query := model.Query{
		Model: p.soft, Prices: prices, Keep: min(max(80_000/len(prices), 4), 20), Below: model.Unlimited,
		Noise: max(p.noise, 8), Seed: uint64(p.rounds), Threads: p.threads,
	}
	if _, spatial := p.model.Source.(Coarsener); spatial && p.rounds > 0 {
		// Such a source searches for each row apart, and the anchors' columns do as well.
		query.Keep, query.OwnersOnly = min(max(20_000/p.model.Size(p.model.Anchor), 8), 24), true
	}
	if p.model.HasLargeCapacities() {
		query.OwnersOnly = true // Their lists are so long that they serve the other rows too.
	}
	list, listed := p.model.Source.(interface{ Len() int })
	if !listed || list.Len() > min(mostWhole, wholePerRow*len(prices)) {
		return model.Find(query, meter)
	}
	query.Keep, query.OwnersOnly = list.Len()+1, true
	found, ok = model.Find(query, meter)
	p.whole = found.Rest
	return found, ok
}

// renew makes the working set the found columns, and the old ones that have a share
// or a reduced cost under the reach. It returns what the new ones could gain.
func (p *Pricer) renew(found []model.Column, prices []int64, reach int64) (missed float64) {
	gain := make([]int64, len(prices))
	p.merge(found, func(at int) bool { return p.lp.Shares[at] > 0 || p.columns[at].Reduced(prices) < reach }, func(column *model.Column) {
		owner := p.model.Owner(column.Rows)
		gain[owner] = max(gain[owner], -column.Reduced(prices))
	})
	for row, each := range gain {
		missed += float64(float64(each) * float64(p.model.Rows[row].Most))
	}
	return missed
}

// include adds a solution's columns, so that the working set holds a way to use every row.
func (p *Pricer) include(solution *model.Packing, meter model.Meter) {
	columns := make([]model.Column, len(solution.Columns))
	for at, column := range solution.Columns {
		columns[at] = p.soft.Adopt(column, solution.Model)
	}
	if !model.Sort(columns, p.model.Order, meter) {
		return
	}
	p.merge(slices.Compact(columns), func(int) bool { return true }, func(*model.Column) {})
	meter.Spend(int64(150*len(columns) + 20*len(p.columns)))
}

// merge joins columns that are in order to the old ones that stay, and renews the relaxation.
func (p *Pricer) merge(more []model.Column, stays func(at int) bool, fresh func(*model.Column)) {
	size := max(len(more), len(p.columns)) + min(len(more), len(p.columns))/2
	columns, shares := make([]model.Column, 0, size), make([]float64, 0, size)
	for at := 0; at < len(p.columns) || len(more) > 0; {
		order := -1
		if at == len(p.columns) {
			order = 1
		} else if len(more) > 0 {
			order = p.model.Order(p.columns[at], more[0])
		}
		if order > 0 {
			fresh(&more[0])
			columns, shares = append(columns, more[0]), append(shares, 0)
		} else {
			if order == 0 || stays(at) {
				columns, shares = append(columns, p.columns[at]), append(shares, p.lp.Shares[at])
			}
			at++
		}
		if order >= 0 {
			more = more[1:]
		}
	}
	p.columns = columns
	p.lp.Renew(p.soft.Rows, columns, shares)
}
