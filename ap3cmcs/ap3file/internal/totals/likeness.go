package totals

import (
	"math"
	"slices"
)

// A likeness is how one member's costs follow the others' from line to line.
type likeness struct {
	compared int         // lines
	others   []companion // by member
	last     float64     // the member's own cost
	changes  int         // of that cost, from one line to the next
	// The costs are products of a line's factor and a member's, or sums of two such terms.
	proportional, parallel bool
}

// A companion is what the lines so far show of one other member.
type companion struct {
	seen      bool
	cost, own float64 // its first cost, and the weighed member's beside it
	equal     int     // lines in which the two are the same
}

func (l *likeness) byConstruction() bool { return l.proportional || l.parallel }

// hasTwin reports whether another member has the same cost in every line.
func (l *likeness) hasTwin() bool {
	return slices.ContainsFunc(l.others, func(c companion) bool { return c.equal == l.compared })
}

func (l *likeness) add(next *line, members int) {
	if l.compared++; l.others == nil {
		l.others = make([]companion, members)
	}
	if next.own != l.last && next.own != 0 {
		l.last, l.changes = next.own, l.changes+1
	}
	for _, cell := range next.others {
		c, cost, own := &l.others[cell.Member], cell.Cost, next.own
		if cost == own {
			c.equal++
		}
		if !l.byConstruction() || c.seen && cost == c.cost && own == c.own {
			continue
		}
		sizes := math.Abs(cost) + math.Abs(own) + math.Abs(c.cost) + math.Abs(c.own)
		l.parallel = l.parallel && (!c.seen || math.Abs(cost-own-c.cost+c.own) <= floatError*sizes)
		if c.cost == 0 && c.own == 0 { // Zeros give no ratio.
			c.seen, c.cost, c.own = true, cost, own
			continue
		}
		// Products may have been rounded, but not by more than a few percent.
		rounding := min(1, unitOf(cost), unitOf(c.cost))*sizes/2 + floatError*sizes*sizes
		l.proportional = l.proportional && math.Abs(cost*c.own-c.cost*own) <= min(rounding, 0.05*math.Abs(c.cost*own))
	}
}
