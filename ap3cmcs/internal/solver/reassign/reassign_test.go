package reassign

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// randomPacking has every kind of row. Its columns are among those returned.
func randomPacking(random *rand.Rand) (*model.Packing, []model.Column) {
	m := &model.Model{First: [4]int32{0, 3, 6, 9}, Repeats: random.IntN(2) == 0}
	for range 9 {
		row := model.Row{Most: 1 + random.Int32N(3), Missing: random.Int64N(20)}
		if row.Wanted = []int32{0, 1, row.Most}[random.IntN(3)]; row.Wanted > 0 && random.IntN(3) == 0 {
			row.Required, row.Missing = true, model.MaxPrice
		} else if row.Wanted == row.Most {
			row.Missing -= 5
		}
		m.Rows = append(m.Rows, row)
	}
	var columns []model.Column
	for code := range int32(64) {
		column, dummies := model.Column{Cost: random.Int64N(30) - 10}, 0
		for dim := range int32(3) {
			if column.Rows[dim] = 3*dim + code>>(2*dim)&3; code>>(2*dim)&3 == 3 {
				column.Rows[dim], dummies = model.Nobody, dummies+1
			}
		}
		if dummies < 2 && random.IntN(4) > 0 {
			columns = append(columns, column)
		}
	}
	p := model.NewPacking(m)
	for range 9 {
		if column := columns[random.IntN(len(columns))]; p.Fits(column.Rows) && len(p.Columns) < 6 {
			p.Add(column)
		}
	}
	return p, columns
}

func TestImproveAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, columns := randomPacking(random)
		dim := random.IntN(3)
		candidates := func(held model.Column, offer func(model.Column)) {
			for _, column := range columns {
				if held.Rows[dim] = column.Rows[dim]; held.Rows == column.Rows {
					offer(column)
				}
			}
		}
		start, best, trial := p.Clone(), p.Score(), model.NewPacking(p.Model)
		var try func(at int)
		try = func(at int) {
			if at == len(start.Columns) {
				if trial.Score().Less(best) {
					best = trial.Score()
				}
				return
			}
			candidates(start.Columns[at], func(column model.Column) {
				if trial.Fits(column.Rows) {
					trial.Add(column)
					try(at + 1)
					trial.Remove(at)
				}
			})
		}
		try(0)
		improved := Improve(p, dim, candidates, model.Free{})
		if p.Score() != best || improved != best.Less(start.Score()) || !improved && !slices.Equal(p.Columns, start.Columns) {
			t.Fatalf("seed %d: from %v to %v (improved: %v), but the best is %v", seed, start.Score(), p.Score(), improved, best)
		}
		for _, column := range p.Columns {
			if !trial.Fits(column.Rows) || !slices.Contains(columns, column) {
				t.Fatalf("seed %d: %v does not belong", seed, column)
			}
			trial.Add(column)
		}
	}
}
