package eject

import (
	"math/rand/v2"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

const (
	// mendColumns is about the most columns that a mender lists, and mendKeep the most for a row.
	mendColumns, mendKeep = 2_000_000, 2000
	// A trip's steps double from the first to the last, while none succeeds.
	firstSteps, lastSteps = 4, 1 << 13
	driftSteps            = 16
)

// A Mender gives a packing the columns that it lacks, where few triples are allowed. It
// moves a hole along columns that eject only one other, until one ejects none. Such columns
// are rare, so it lists far more than the core, and gives their costs little say.
type Mender struct {
	// Drifts lets a packing that goes short keep the holes' moves at any cost, so that distant ones can meet.
	Drifts bool

	columns []model.Column
	index   model.Index
	// appeal is each column's chance of being chosen, against its rivals'.
	appeal []float32

	packing *model.Packing
	// holder is, for a full row, a number that tells the column that would make way. Otherwise it is zero.
	holder  []uint32
	holes   []int32
	journal []entry
}

// NewMender lists columns by their reduced costs under a query's model and prices. It returns
// nil if the meter stops it.
func NewMender(m *model.Model, query model.Query, meter model.Meter) *Mender {
	query.Keep, query.Below, query.OwnersOnly = min(max(mendColumns/m.Size(m.Anchor), 4), mendKeep), model.Unlimited, true
	found, ok := model.Find(query, meter)
	if !ok {
		return nil
	}
	d := &Mender{columns: found.Columns, appeal: make([]float32, len(found.Columns)), holder: make([]uint32, len(m.Rows)+1)}
	least, mean := int64(model.Unlimited), 0.0
	for at := range d.columns {
		reduced := d.columns[at].Reduced(query.Prices)
		least, mean = min(least, reduced), mean+float64(float64(reduced)/float64(len(d.columns)))
	}
	for at, column := range d.columns {
		d.appeal[at] = float32(1 / (0.1 + float64(column.Reduced(query.Prices)-least)/max(mean-float64(least), 1)))
		d.columns[at] = m.Adopt(column, query.Model)
	}
	meter.Spend(int64(20 * len(d.columns)))
	if d.index, ok = model.NewIndex(len(m.Rows), d.columns, meter); !ok {
		return nil
	}
	return d
}

// Mend goes on until the packing has so many complete columns and does not go short, or the meter stops it.
func (d *Mender) Mend(p *model.Packing, complete int, random *rand.Rand, meter model.Meter) {
	d.packing = p
	var lacking []int32
	for row := range int32(len(p.Model.Rows)) {
		if d.refresh(row); d.lacks(row) {
			lacking = append(lacking, row)
		}
	}
	meter.Spend(int64(15 * len(p.Model.Rows)))
	for failures := 0; len(lacking) > 0 && (p.Score().Short > 0 || p.Complete < complete) && !meter.Done(); failures++ {
		at := random.IntN(len(lacking))
		if !d.lacks(lacking[at]) {
			lacking[at], lacking = lacking[len(lacking)-1], lacking[:len(lacking)-1]
			continue
		}
		// Where holes are few, any of them may be the one to move.
		if d.holes = append(d.holes[:0], lacking[at]); len(lacking) <= 30 {
			d.holes = append(d.holes, lacking...)
		}
		before := p.Complete
		if d.trip(min(firstSteps<<min(failures/(8+len(lacking)/4), 20), lastSteps), random, meter) {
			for _, row := range d.holes {
				if !slices.Contains(lacking, row) {
					lacking = append(lacking, row)
				}
			}
			if meter.Spend(int64(len(lacking) * len(d.holes) / 2)); p.Complete > before {
				failures -= failures / 8
			}
		}
	}
}

func (d *Mender) lacks(row int32) bool {
	m := d.packing.Model
	if m.Rows[row].Required {
		return d.packing.Uses(row) < m.Rows[row].Wanted && len(d.index.Of(row)) > 0
	}
	return m.Bonus > 0 && !d.packing.Full(row) && len(d.index.Of(row)) > 0
}

// trip takes its steps back unless they lead to less of a lack, or it may drift. It reports whether they stand.
func (d *Mender) trip(steps int, random *rand.Rand, meter model.Meter) bool {
	p := d.packing
	start, complete, columns := p.Score(), p.Complete, len(p.Columns)
	d.journal = d.journal[:0]
	for step := 0; step < steps && len(d.holes) > 0 && !meter.Done(); {
		at := random.IntN(len(d.holes))
		row := d.holes[at]
		if meter.Spend(20); !d.lacks(row) {
			d.holes[at], d.holes = d.holes[len(d.holes)-1], d.holes[:len(d.holes)-1]
			continue
		}
		// A dead end is left by a column that ejects two, unless one such has not been made good.
		if column, found := d.choose(row, len(p.Columns) >= columns && random.IntN(4) == 0, random, meter); found {
			d.insert(column)
		}
		meter.Spend(150 + 4*p.HashOverhead() + (5+p.HashOverhead()/16)*int64(len(d.index.Of(row))))
		if step++; p.Score().Short < start.Short || p.Model.Bonus > 0 && p.Complete > complete && p.Score().Less(start) {
			return true
		}
	}
	if d.Drifts && steps >= driftSteps && start.Short > 0 && p.Score().Short == start.Short {
		return true
	}
	for _, e := range slices.Backward(d.journal) {
		if e.added {
			p.Remove(p.Find(e.Rows))
		} else {
			p.Add(e.Column)
		}
		d.refreshAll(e.Rows)
	}
	meter.Spend((60 + p.HashOverhead()) * int64(len(d.journal)))
	return false
}

// choose returns a column of the row that ejects as few as any, but not the one just ejected.
func (d *Mender) choose(row int32, two bool, random *rand.Rand, meter model.Meter) (column model.Column, found bool) {
	fewest, highest, tabu := 1, float32(0), [3]int32{}
	if two {
		fewest = 2
	}
	if last := len(d.journal) - 2; last >= 0 {
		tabu = d.journal[last].Rows
	}
	for _, at := range d.index.Of(row) {
		rows := &d.columns[at].Rows
		a, b, c := d.holder[rows[0]+1], d.holder[rows[1]+1], d.holder[rows[2]+1]
		ejected := int(min(a, 1) + min(b, 1) + min(c, 1))
		if ejected == 2 && a^b^c == 0 {
			ejected = 1
		}
		if ejected > fewest || *rows == tabu {
			continue
		}
		draw := d.appeal[at] * random.Float32()
		if ejected == fewest && draw < highest {
			continue
		}
		if meter.Spend(d.packing.HashOverhead()); d.packing.Model.Repeats || d.packing.Find(*rows) < 0 {
			column, found, fewest, highest = d.columns[at], true, ejected, draw
		}
	}
	return column, found
}

func (d *Mender) insert(column model.Column) {
	p := d.packing
	for _, row := range column.Rows {
		if p.Full(row) {
			at := d.victim(row)
			ejected := p.Columns[at]
			p.Remove(at)
			d.refreshAll(ejected.Rows)
			d.journal = append(d.journal, entry{ejected, false})
			d.holes = append(d.holes, ejected.Rows[:]...)
		}
	}
	p.Add(column)
	d.refreshAll(column.Rows)
	d.journal = append(d.journal, entry{column, true})
	d.holes = slices.DeleteFunc(d.holes, func(row int32) bool { return row == model.Nobody || !d.lacks(row) })
}

// victim is the holder that came first, of the latest few.
func (d *Mender) victim(row int32) (last int) {
	left := 8
	for last = range d.packing.Holders(row) {
		if left--; left == 0 {
			break
		}
	}
	return last
}

func (d *Mender) refresh(row int32) {
	if d.holder[row+1] = 0; d.packing.Full(row) {
		d.holder[row+1] = uint32(model.Hash(d.packing.Columns[d.victim(row)].Rows)) | 1
	}
}

func (d *Mender) refreshAll(rows [3]int32) {
	for _, row := range rows {
		if row != model.Nobody {
			d.refresh(row)
		}
	}
}
