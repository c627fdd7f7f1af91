package pricing

import (
	"math/rand/v2"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/relax"
)

const (
	// A model of up to fewRows is priced from nothing, in up to coarsestRounds.
	// Each finer one but the last gets up to coarseRounds.
	fewRows, coarsestRounds, coarseRounds = 300, 20, 8
	// From manyRows on, those rounds are a wait.
	manyRows = 3000
	// A coarse model is left at this error.
	roughly = 3e-3
	// spreadings is the number of ways in which coarse shares are dealt out.
	spreadings = 3
	// crumb is a share that is not worth dealing out.
	crumb = 1e-3
	// dealsPerLook is the number of shares dealt between two looks at the meter.
	dealsPerLook = 1 << 15
)

// A Coarsener is a source whose members lie in a space, so that near ones cost alike.
type Coarsener interface {
	// Coarser returns a source with one index for each small cell of members, and each
	// member's index in it. weight says how much a member counts. It returns nil if
	// the cells would be too wide to stand for their members, or the meter stops it.
	Coarser(weight func(dim, index int) float64, meter model.Meter) (coarse model.Source, indexOf [3][]int32)
}

// Sketch prepares the first round, if the source can be coarsened. It prices ever finer
// models, each from where the last one ended, and offers a solution from each.
//
// Where groups lie apart, prices have far to go. Rounds on the model itself would take
// ages over it, as in each all rows ask for the same few underpriced partners.
func (p *Pricer) Sketch(offer func(*model.Packing), meter model.Meter) bool {
	coarse, cells := coarsen(p.model, meter)
	if coarse == nil {
		return true
	}
	random, rough := rand.New(rand.NewPCG(uint64(len(cells)), 0)), New(coarse, model.NewProof(coarse), p.threads)
	// No price needs to pass the cost of the dearest triple.
	rough.weight = p.model.Highest/int64(p.model.Longest) + p.model.Grain
	if !rough.Sketch(func(found *model.Packing) { offer(p.refine(found, cells, random, meter)) }, meter) {
		return false
	}
	coarsest, rounds := rough.lp == nil, coarseRounds
	if coarsest {
		rounds = coarsestRounds
	}
	offerGreedy := func() {
		guide := rough.Guide
		built := guide.Greedy(coarse, meter)
		Complete(built, model.Query{Model: guide.Model, Prices: guide.Prices, Threads: p.threads}, meter)
		offer(p.refine(built, cells, random, meter))
	}
	solution := model.NewPacking(coarse)
	Fill(solution, random, model.Free{})
	for round := 0; round < rounds && (round == 0 || rough.Guide.err > roughly); round++ {
		if rough.harden = false; !rough.Round(solution, meter) {
			return false
		}
		// A tight caliper leaves even the coarsest model large, and a run may end before its rounds do.
		if round == 0 && coarsest && len(coarse.Rows) > manyRows {
			offerGreedy()
		}
	}
	offerGreedy()
	p.inherit(rough, cells, random, meter)
	return !meter.Done()
}

// coarsen returns a model with a row for each cell of m's rows, and those cells. It
// returns nil if that would not help.
func coarsen(m *model.Model, meter model.Meter) (coarse *model.Model, cells [][]int32) {
	source, can := m.Source.(Coarsener)
	if !can || len(m.Rows) <= fewRows {
		return nil, nil
	}
	coarser, indexOf := source.Coarser(func(dim, index int) float64 { return float64(m.Rows[int(m.First[dim])+index].Most) }, meter)
	if meter.Spend((1500 + 20*m.ColumnOverhead) * int64(len(m.Rows))); coarser == nil {
		return nil, nil
	}
	coarse = new(*m)
	coarse.Source, coarse.Repeats, coarse.RowOf = coarser, true, [3][]int32{}
	for dim, size := range coarser.Sizes() {
		coarse.First[dim+1] = coarse.First[dim] + int32(size)
	}
	if 3*int(coarse.First[3]) > 2*len(m.Rows) {
		return nil, nil
	}
	coarse.Rows, cells = make([]model.Row, coarse.First[3]), make([][]int32, coarse.First[3])
	for at, row := range m.Rows {
		dim := m.Dim(int32(at))
		cell := coarse.First[dim] + indexOf[dim][int32(at)-m.First[dim]]
		row.Most = min(row.Most+coarse.Rows[cell].Most, int32(m.Longest))
		row.Wanted = min(row.Wanted+coarse.Rows[cell].Wanted, row.Most)
		coarse.Rows[cell], cells[cell] = row, append(cells[cell], int32(at))
	}
	return coarse, cells
}

// inherit starts the relaxation from a coarser one's prices and shares.
func (p *Pricer) inherit(rough *Pricer, cells [][]int32, random *rand.Rand, meter model.Meter) {
	p.weight, p.soft = rough.weight, p.model.Softened(rough.weight)
	prices, shareOf := make([]float64, len(p.model.Rows)), map[model.Column]float64{}
	for cell, rows := range cells {
		for _, row := range rows {
			prices[row] = rough.lp.Prices[cell]
		}
	}
	for range spreadings {
		deal(p.soft, cells, rough.columns, rough.lp.Shares, random, meter, func(column model.Column, share float64) {
			if shareOf[column] == 0 {
				p.columns = append(p.columns, column)
			}
			shareOf[column] += share / spreadings
		})
	}
	if !model.Sort(p.columns, p.model.Order, meter) {
		return
	}
	shares := make([]float64, len(p.columns))
	for at, column := range p.columns {
		shares[at] = min(shareOf[column], float64(p.model.Copies(&column)))
	}
	meter.Spend(int64(400 * len(p.columns)))
	p.lp = relax.New(p.soft.Rows, p.columns, p.model.Repeats, prices, shares)
	p.Guide = &Guide{Spread: rough.Guide.Spread, err: 1, fineness: 1}
}

// refine returns a packing of the pricer's model that follows one of the cells.
func (p *Pricer) refine(rough *model.Packing, cells [][]int32, random *rand.Rand, meter model.Meter) *model.Packing {
	fine := model.NewPacking(p.model)
	deal(p.model, cells, rough.Columns, slices.Repeat([]float64{1}, len(rough.Columns)), random, meter, func(column model.Column, _ float64) {
		seat(fine, column, 1, meter)
	})
	Fill(fine, random, meter)
	return fine
}

// deal hands the shares of coarse columns to allowed columns of m. Each cell gives
// out its rows' uses in a random order, one row after another.
func deal(m *model.Model, cells [][]int32, coarse []model.Column, shares []float64, random *rand.Rand, meter model.Meter, take func(model.Column, float64)) {
	queues, used := slices.Clone(cells), make([]float64, len(m.Rows))
	for _, rows := range cells {
		random.Shuffle(len(rows), func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
	}
	empty := func(cell int32) bool { return len(queues[cell]) == 0 }
	dealt := 0
	for at, left := range shares {
		for left > crumb && !slices.ContainsFunc(coarse[at].Rows[:], empty) {
			var rows [3]int32
			share := left
			for dim, cell := range coarse[at].Rows {
				rows[dim] = queues[cell][0]
				share = min(share, float64(m.Rows[rows[dim]].Most)-used[rows[dim]])
			}
			for dim, row := range rows {
				if used[row] += share; used[row] > float64(m.Rows[row].Most)-crumb {
					queues[coarse[at].Rows[dim]] = queues[coarse[at].Rows[dim]][1:]
				}
			}
			if column, allowed := m.Column(rows); allowed {
				take(column, share)
			}
			left -= share
			meter.Spend(200 + m.ColumnOverhead)
			if dealt++; dealt%dealsPerLook == 0 && meter.Done() {
				return
			}
		}
	}
	meter.Spend(int64(20*len(m.Rows) + len(shares)))
}
