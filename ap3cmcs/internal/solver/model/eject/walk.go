// Package eject is the priced ejection walk on a model: a Markov chain over packings
// with a few holes. A hole is a row that would gain much from another use.
//
// A step takes a hole, picks one of its core columns by heat bath, inserts it and ejects
// what is in its way. The energy is the sum of reduced costs and of what the rows lose
// against their prices. That loss is capped, at a level that keeps a few holes open.
//
// The walk goes in trips, and takes back what follows a trip's best point. On a large
// model trips are short, or the whole solution would warm up and no part of it improve.
package eject

import (
	"math"
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/portable"
)

const (
	// spreadEnergy is the energy of one spread of the prices.
	spreadEnergy = 1 << 16
	maxEnergy    = 1 << 26
	// A step is refused if it climbs more than maxClimb, give or take noise.
	maxClimb = 3 * spreadEnergy / 2
	// The cap moves by capStep at each step, between its limits.
	capStep, leastCap, mostCap = 5, spreadEnergy / 50, 2 * spreadEnergy
	// A model of up to roamColumns mostly takes trips of roamSteps.
	roamColumns, roamSteps = 400, 20_000
	// After farSteps a trip has left its start behind. closingEnergy is a guess at what polishing pays for a hole.
	farSteps, closingEnergy = 1000, 5 * spreadEnergy / 3
	noiseSpan               = 4096
)

// A gait is the settings of one kind of trip.
type gait struct {
	holes int
	cap   int32
	// noise is Gumbel noise. Taking the move of least energy plus that is the heat bath's draw.
	noise []int32
}

func newGait(holes int, temperature float64, random *rand.Rand) gait {
	g := gait{holes: holes, cap: spreadEnergy / 3, noise: make([]int32, noiseSpan+mostMoves)}
	for at := range g.noise {
		uniform := float64(random.Uint64()>>12|1) / (1 << 52)
		g.noise[at] = int32(temperature * spreadEnergy * portable.Log(-portable.Log(uniform)))
	}
	return g
}

// A Walker keeps what it has learnt between calls. The zero value is ready to use.
type Walker struct {
	seating
	roam, short gait
	random      portable.SplitMix
	best        model.Score
	// promising is the packing that would be cheapest with its holes closed, and promise its energy by that guess.
	promising []model.Column
	promise   int64
}

// MostPromising returns the columns of the best packing to polish that the last walk met far from its start.
func (w *Walker) MostPromising() []model.Column { return w.promising }

// Walk improves a solution until the meter stops it, and offers the podium others that it meets.
func (w *Walker) Walk(solution *model.Packing, guide *pricing.Guide, podium *model.Podium, random *rand.Rand, meter model.Meter) {
	if w.roam.noise == nil {
		w.roam, w.short = newGait(9, 0.3, random), newGait(4, 0.15, random)
		meter.Spend(100 * noiseSpan)
	}
	w.promising, w.promise = w.promising[:0], math.MaxInt64
	if w.random = portable.SplitMix(random.Uint64()); !w.begin(solution, guide, meter) || len(guide.Columns) == 0 {
		return
	}
	w.best = solution.Score()
	for roams := solution.Model.Count <= roamColumns && random.IntN(5) > 0; !meter.Done(); {
		if roams {
			w.trip(&w.roam, roamSteps, podium, meter)
		} else {
			w.trip(&w.short, 16<<(w.random.Next()%6), podium, meter)
		}
	}
}

func (w *Walker) trip(g *gait, steps int, podium *model.Podium, meter model.Meter) {
	w.cap, w.seated = g.cap, 0
	if g == &w.roam {
		for _, row := range w.wanting {
			w.refresh(row)
		}
	} else if bits := w.random.Next(); len(w.wanting) > 0 && bits&1 == 0 {
		w.refresh(w.wanting[bits>>1%uint64(len(w.wanting))])
	}
	for step := 0; step < steps && (step%16 != 0 || !meter.Done()); step++ {
		if len(w.holes) == 0 && step > 0 && g != &w.roam {
			break
		}
		if len(w.holes) == 0 {
			w.kick()
			w.consider(podium)
		} else if w.step(g, w.random.Next()) {
			w.consider(podium)
			w.close(podium)
			if promise := w.seated + int64(len(w.holes))*closingEnergy; g == &w.roam && step > farSteps && promise < w.promise {
				w.promising, w.promise = append(w.promising[:0], w.packing.Columns...), promise
				w.work += int64(2 * len(w.promising))
			}
		}
		w.cap = min(max(w.cap+int32(min(max(len(w.holes)-g.holes, -1), 1))*capStep, leastCap), mostCap)
		meter.Spend(w.work)
		w.work = 0
	}
	g.cap = w.cap
	w.goBack()
	meter.Spend(w.work + 50)
	w.work = 0
}

// kick ejects a random column, or else tries a random one of the core.
func (w *Walker) kick() {
	bits := w.random.Next()
	if columns := w.packing.Columns; len(columns) > 0 && bits&3 != 0 {
		w.eject(columns[bits>>2%uint64(len(columns))].Rows)
	} else {
		w.insert(w.packing.Model.Adopt(w.guide.Columns[bits>>2%uint64(len(w.guide.Columns))], w.guide.Model))
	}
	w.work += 20
}

func (w *Walker) step(g *gait, bits uint64) bool {
	row := w.holes[bits&0xffffff*uint64(len(w.holes))>>24]
	moves, limit := w.movesOf(row), w.cap
	w.work += int64(40 + 6*len(moves))
	if w.seats[row+1].gain <= limit || len(moves) == 0 {
		w.unlist(row)
		return false
	}
	noise, several := g.noise[bits>>24%noiseSpan:][:len(moves)], w.packing.Uses(row) > 0 && !w.packing.Model.Repeats
	least, chosen := int32(math.MaxInt32), -1
	for at := range moves {
		move := &moves[at]
		first, second := &w.seats[move.first], &w.seats[move.second]
		energy := move.energy + first.take(limit) + noise[at]
		switch move.second {
		case first.others[0]:
			energy -= min(first.losses[0], limit)
		case first.others[1]:
			energy -= min(first.losses[1], limit)
		default:
			energy += second.take(limit)
		}
		if energy < least && (!several || !w.holds(w.guide.Columns[move.column].Rows)) {
			least, chosen = energy, at
		}
	}
	if chosen < 0 || least-noise[chosen]-limit > g.noise[bits>>48%noiseSpan]+maxClimb {
		return false
	}
	w.insert(w.packing.Model.Adopt(w.guide.Columns[moves[chosen].column], w.guide.Model))
	return true
}

func (w *Walker) holds(rows [3]int32) bool {
	w.work += w.packing.HashOverhead() / 2
	return w.packing.Find(rows) >= 0
}

// consider keeps the packing if it is no worse than the best.
func (w *Walker) consider(podium *model.Podium) (kept bool) {
	score := w.packing.Score()
	if podium.Room() > 1 && score.Less(podium.Bar()) {
		podium.Offer(w.packing)
		w.work += int64(3 * len(w.packing.Columns))
	}
	if kept = !w.best.Less(score); kept {
		w.best, w.journal = score, w.journal[:0]
	}
	return kept
}

// close tries the column that would fill the last three holes, which need not be in the core.
func (w *Walker) close(podium *model.Podium) {
	if len(w.holes) != 3 {
		return
	}
	p, rows := w.packing, [3]int32{model.Nobody, model.Nobody, model.Nobody}
	for _, row := range w.holes {
		rows[p.Model.Dim(row)] = row
	}
	if rows[0]|rows[1]|rows[2] < 0 || !p.Fits(rows) {
		return
	}
	w.work += 100
	if column, allowed := p.Model.Column(rows); allowed {
		p.Add(column)
		kept := w.consider(podium)
		if p.Remove(len(p.Columns) - 1); kept {
			w.insert(column)
			w.journal = w.journal[:0]
		}
	}
}
