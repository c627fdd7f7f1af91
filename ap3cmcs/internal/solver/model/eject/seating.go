package eject

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/costs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/pricing"
)

// A row's moves are its fewestMoves cheapest columns, and further ones while they nearly tie.
const fewestMoves, mostMoves = 14, 64

// seating is a packing, with what it would cost to take a use of each row.
type seating struct {
	packing *model.Packing
	guide   *pricing.Guide
	// scale turns a cost into an energy.
	scale float64
	moves [][]move
	// seats has an entry for Nobody, and then the rows'.
	seats []seat
	// cap is the most that a row counts as losing for one use.
	cap int32

	// holes are among the rows that this trip has touched. listed is one more than a row's place there.
	holes, listed []int32
	// wanting lists the rows that were holes at the start.
	wanting []int32
	journal []entry
	// seated is the energy that this trip's columns have added.
	seated int64
	turn   uint32
	work   int64
}

// A move is a column of a row. It names its other rows by their seats.
type move struct{ first, second, energy, column int32 }

// A seat says what a row gains from another use or, if it is full, which column would make way.
type seat struct {
	gain int32
	// That column has this energy, and these other seats, which would each have a loss.
	energy         int32
	others, losses [2]int32
}

func (s *seat) take(limit int32) int32 {
	return min(s.losses[0], limit) + min(s.losses[1], limit) - min(s.gain, limit) - s.energy
}

type entry struct {
	model.Column
	added bool
}

func (s *seating) begin(packing *model.Packing, guide *pricing.Guide, meter model.Meter) bool {
	rows := len(guide.Prices)
	if s.guide != guide {
		s.guide, s.scale, s.moves = guide, spreadEnergy/float64(guide.Spread), make([][]move, rows)
	}
	if s.seats == nil {
		s.seats, s.listed = make([]seat, rows+1), make([]int32, rows)
	}
	s.packing, s.cap, s.wanting = packing, maxEnergy, s.wanting[:0]
	s.seats[0].others = [2]int32{-1, -1}
	for row := range int32(rows) {
		if s.refresh(row); s.seats[row+1].gain > spreadEnergy/3 {
			s.wanting = append(s.wanting, row)
		}
	}
	meter.Spend(s.work)
	s.work = 0
	return !meter.Done()
}

func (s *seating) energy(cost int64) int32 {
	return int32(min(max(float64(cost)*s.scale, -maxEnergy), maxEnergy))
}

func (s *seating) energyOf(column model.Column) int64 {
	column = s.guide.Model.Adopt(column, s.packing.Model)
	return int64(s.energy(column.Reduced(s.guide.Prices)))
}

func (s *seating) movesOf(row int32) []move {
	if s.moves[row] != nil {
		return s.moves[row]
	}
	g, core := s.guide, s.guide.Of(row)
	count := min(len(core), mostMoves, max(fewestMoves, min(g.Model.Count, roamColumns)/7)+2*int(g.Model.Rows[row].Most-1))
	for count < min(len(core), mostMoves) && g.Reduced[core[count]]-g.Reduced[core[0]] <= g.Spread/2 {
		count++
	}
	first, second := costs.Others(g.Model.Dim(row))
	moves := make([]move, count)
	for at, column := range core[:count] {
		rows := g.Columns[column].Rows
		moves[at] = move{rows[first] + 1, rows[second] + 1, s.energy(g.Reduced[column]), column}
	}
	s.moves[row], s.work = moves, s.work+int64(100+15*count)
	return moves
}

// gain returns what a row gains against its price from a use after so many.
func (s *seating) gain(row, uses int32) int32 {
	switch own := &s.guide.Model.Rows[row]; {
	case uses >= own.Wanted:
		return s.energy(-s.guide.Prices[row])
	case own.Required:
		return maxEnergy
	default:
		return s.energy(own.Missing - s.guide.Prices[row])
	}
}

// refresh brings a row's seat, and its place among the holes, up to date.
func (s *seating) refresh(row int32) {
	p, own := s.packing, &s.seats[row+1]
	if s.work += 35; !p.Full(row) {
		*own = seat{gain: s.gain(row, p.Uses(row)), others: [2]int32{-1, -1}}
		if own.gain <= s.cap {
			s.unlist(row)
		} else if s.listed[row] == 0 {
			s.holes = append(s.holes, row)
			s.listed[row] = int32(len(s.holes))
		}
		return
	}
	s.unlist(row)
	// The holders take turns at making way.
	s.turn = s.turn*1664525 + 1013904223
	skip := int32(s.turn>>16) * min(p.Uses(row), 16) >> 16
	for at := range p.Holders(row) {
		if skip--; skip >= 0 {
			continue
		}
		column := p.Columns[at]
		*own = seat{energy: int32(s.energyOf(column))}
		first, second := costs.Others(p.Model.Dim(row))
		for side, other := range [2]int32{column.Rows[first], column.Rows[second]} {
			if own.others[side] = other + 1; other != model.Nobody {
				own.losses[side] = s.gain(other, p.Uses(other)-1)
			}
		}
		return
	}
}

func (s *seating) unlist(row int32) {
	if at := s.listed[row] - 1; at >= 0 {
		last := s.holes[len(s.holes)-1]
		s.holes[at], s.listed[last] = last, at+1
		s.holes, s.listed[row] = s.holes[:len(s.holes)-1], 0
	}
}

func (s *seating) refreshAll(rows [3]int32) {
	for _, row := range rows {
		if row != model.Nobody {
			s.refresh(row)
		}
	}
}

func (s *seating) eject(rows [3]int32) {
	at := s.packing.Find(rows)
	s.journal = append(s.journal, entry{s.packing.Columns[at], false})
	s.seated -= s.energyOf(s.packing.Columns[at])
	s.packing.Remove(at)
	s.refreshAll(rows)
	s.work += 50 + s.packing.HashOverhead()
}

// insert seats a column, and ejects what is in its way.
func (s *seating) insert(column model.Column) {
	p := s.packing
	if !p.Model.Repeats && p.Find(column.Rows) >= 0 {
		return
	}
	for dim, row := range column.Rows {
		if p.Full(row) {
			var rows [3]int32
			first, second := costs.Others(dim)
			rows[dim], rows[first], rows[second] = row, s.seats[row+1].others[0]-1, s.seats[row+1].others[1]-1
			s.eject(rows)
		}
	}
	s.journal = append(s.journal, entry{column, true})
	s.seated += s.energyOf(column)
	p.Add(column)
	s.refreshAll(column.Rows)
	s.work += 50 + p.HashOverhead()
}

// goBack undoes the journal, and ends the trip.
func (s *seating) goBack() {
	for _, e := range slices.Backward(s.journal) {
		if e.added {
			s.packing.Remove(s.packing.Find(e.Rows))
		} else {
			s.packing.Add(e.Column)
		}
	}
	if s.work += int64(30 * len(s.journal)); 3*len(s.journal) > len(s.listed) {
		for row := range int32(len(s.listed)) {
			s.refresh(row)
		}
	} else {
		for _, e := range s.journal {
			s.refreshAll(e.Rows)
		}
	}
	for _, row := range s.holes {
		s.listed[row] = 0
	}
	s.journal, s.holes = s.journal[:0], s.holes[:0]
}
