package totals

import (
	"math"
	"slices"
)

// A summary is a way to sum up costs.
type summary int

const (
	sum summary = iota
	mean
	least
	greatest
	count
	summaries
)

func (s summary) isAdditive() bool { return s == sum || s == mean }

// A Sum gathers costs, to tell whether another sums them up.
type Sum struct {
	total, size float64 // size adds up their magnitudes
	count       int
	nonZero     int
}

// Add takes in a cost, unless it is forbidden.
func (s *Sum) Add(cost float64) {
	if !math.IsNaN(cost) {
		s.total, s.size, s.count = s.total+cost, s.size+math.Abs(cost), s.count+1
		if cost != 0 {
			s.nonZero++
		}
	}
}

// Since returns what was added after the sum was earlier.
func (s Sum) Since(earlier Sum) Sum {
	// The rounding errors of the whole remain.
	return Sum{s.total - earlier.total, s.size, s.count - earlier.count, s.nonZero - earlier.nonZero}
}

// Terms returns how many of the costs are not 0.
func (s Sum) Terms() int { return s.nonZero }

// floatError is the share of a sum that rounding to binary may change. Spreadsheets keep 15 digits.
const floatError = 1e-12

// Gives reports whether cost is the sum or the mean, to the decimals that it has.
func (s Sum) Gives(cost float64) bool {
	slack, unit := floatError*s.size, unitOf(cost)
	if unit >= 1 {
		unit = 0
	}
	return math.Abs(cost-s.total) <= slack+unit*float64(s.count+1)/2 && s.count > 0 || s.count == 0 && cost == 0 ||
		math.Abs(cost-s.total/float64(s.count)) <= slack+unit/2
}

// unitOf returns the place of a number's last digit that is not 0: 100 for 1200, and 0.01 for 1.25.
func unitOf(value float64) float64 {
	const largest = 1e9
	if value == math.Trunc(value) {
		if value == 0 || math.Abs(value) > 1e18 {
			return largest
		}
		unit := int64(1)
		for whole := int64(value); unit < largest && whole%10 == 0; whole /= 10 {
			unit *= 10
		}
		return float64(unit)
	}
	for power := 0; power > -12; power-- {
		unit := math.Pow10(power)
		if steps := value / unit; math.Abs(steps-math.Round(steps)) <= 1e-14*math.Abs(steps) {
			return unit
		}
	}
	return 1e-12
}

// A tally is how well one summary of some members gives another's costs.
type tally struct {
	summary               summary
	lines, exact, rounded int
	givenUp               bool
	// informative counts the matches that are more than a copy of one cost.
	informative int
	// The chances that unrelated costs of the same spread would match as well.
	exactChance, looseChance float64
	*likeness
}

// failed reports whether more lines could not make it a match. A likely candidate may
// be out of date in places, and may show nothing for long. Any other gets no such grace.
func (t tally) failed(isLikely bool) bool {
	const patience = 16
	misses := t.lines - t.exact - t.rounded
	showsNothing := t.lines >= patience && t.looseChance > headedChance
	if isLikely && t.summary.isAdditive() {
		return misses >= 4 && misses > t.exact || showsNothing && 2*t.exact < t.lines
	}
	return misses > 0 || showsNothing && !isLikely
}

func (t tally) informs() bool { return t.informative > 0 && !t.hasTwin() }

func (t tally) describe() string {
	name := [...]string{"sum", "mean", "least", "greatest", "count"}[t.summary]
	if t.exact+t.rounded < t.lines {
		return "is in most places the " + name
	}
	return "is the " + name
}

// weigh holds a member's costs against every summary of the others that count.
// It stops once all have failed, which for most members takes one line.
func weigh(g Group, member int, isLikely bool, counts func(member int) bool) (tallies [summaries]tally) {
	alike := &likeness{proportional: true, parallel: true}
	for s := range tallies {
		tallies[s] = tally{summary: summary(s), exactChance: 1, looseChance: 1, likeness: alike}
	}
	var l line
	for cells := range g.Lines(member) {
		l.set(cells, member, counts)
		open := false
		for s := range tallies {
			if t := &tallies[s]; !t.failed(isLikely) {
				t.add(&l)
				open = open || !t.failed(isLikely)
			}
		}
		if !open {
			break
		}
		alike.add(&l, len(g.Labels))
	}
	// A summary that was given up has seen only some of the lines.
	for s, t := range tallies {
		tallies[s].givenUp = t.failed(isLikely)
	}
	return tallies
}

// A line is one member's cost beside those of the others.
type line struct {
	Sum
	own, lowest, highest float64
	others               []Cell
}

func (l *line) set(cells []Cell, member int, counts func(member int) bool) {
	*l = line{others: l.others[:0], lowest: math.Inf(1), highest: math.Inf(-1)}
	for _, cell := range cells {
		if cell.Member == member {
			l.own = cell.Cost
		} else if counts(cell.Member) {
			l.Add(cell.Cost)
			l.others, l.lowest, l.highest = append(l.others, cell), min(l.lowest, cell.Cost), max(l.highest, cell.Cost)
		}
	}
}

func (t *tally) add(l *line) {
	t.lines++
	if l.count == 0 {
		if l.own == 0 { // As a spreadsheet sums empty cells.
			t.exact++
		}
		return
	}
	terms := float64(l.count)
	want := [...]float64{l.total, l.total / terms, l.lowest, l.highest, terms}[t.summary]
	miss := max(0, math.Abs(l.own-want)-floatError*l.size)
	if miss > 0 && !t.summary.isAdditive() || miss > (terms+1)/2 {
		return
	}
	if miss == 0 && l.lowest == l.highest && l.own == l.lowest {
		t.exact++ // All are equal, which shows nothing.
		return
	}
	ownUnit, unit, isCopy := unitOf(l.own), math.Inf(1), false
	for _, cell := range l.others {
		unit, isCopy = min(unit, unitOf(cell.Cost)), isCopy || cell.Cost == l.own
	}
	// A mean has more decimals than its terms, and loses the last of them.
	if t.summary == mean && ownUnit < min(1, unit) && miss <= ownUnit/2 {
		miss = 0
	}
	// A table saved as it is shown has every cost rounded, and the total rounded apart.
	unit = min(unit, ownUnit)
	rounding := min(1, unit)
	if t.summary == sum {
		rounding *= (terms + 1) / 2
	}
	switch {
	case miss == 0:
		t.exact++
	case miss <= rounding:
		t.rounded++
	default:
		return
	}
	if t.summary.isAdditive() && isCopy || !t.summary.isAdditive() && l.lowest == l.highest {
		return
	}
	t.informative++
	spread := max(l.highest, l.own) - min(l.lowest, l.own) + unit
	chance := max(unit/spread, 1/terms) // Of being a copy of the right one.
	if t.summary.isAdditive() {
		chance = unit / spread
		t.looseChance *= min(1, (2*rounding+unit)/spread)
	}
	if miss == 0 {
		t.exactChance *= chance
	}
}

// A likeness is how one member's costs follow the others' from line to line.
type likeness struct {
	compared int         // lines
	others   []companion // by member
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
