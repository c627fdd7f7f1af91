package totals

import (
	"iter"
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
	for power := 9; power > -12; power-- {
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
	// informative counts the matches that are more than a copy of one cost.
	informative int
	// The chances that unrelated costs of the same spread would match as well.
	exactChance, looseChance float64
	*likeness
}

func (t tally) failed() bool {
	misses := t.lines - t.exact - t.rounded
	return misses >= 4 && misses > t.exact
}

func (t tally) informs() bool { return t.informative > 0 && len(t.twins) == 0 }

func (t tally) describe() string {
	name := [...]string{"sum", "mean", "least", "greatest", "count"}[t.summary]
	if t.exact+t.rounded < t.lines {
		return "is in most places the " + name
	}
	return "is the " + name
}

// weigh holds a member's costs against every summary of the others that count.
// It stops once all have failed, which for most members takes four lines.
func weigh(lines iter.Seq[[]Cell], member int, counts func(member int) bool) (tallies [summaries]tally, seen int) {
	alike := &likeness{first: map[int][2]float64{}, proportional: true, parallel: true}
	for s := range tallies {
		tallies[s] = tally{summary: summary(s), exactChance: 1, looseChance: 1, likeness: alike}
	}
	var others []Cell
	for cells := range lines {
		var own float64
		others = others[:0]
		for _, cell := range cells {
			if cell.Member == member {
				own = cell.Cost
			} else if counts(cell.Member) {
				others = append(others, cell)
			}
		}
		l := newLine(own, others)
		for s := range tallies {
			tallies[s].add(l)
		}
		if !slices.ContainsFunc(tallies[:], func(t tally) bool { return t.exact+t.rounded > 0 }) {
			alike.twins = nil // Nothing has matched, so the comparison can wait.
		} else {
			alike.add(own, others, seen == 0)
		}
		if seen++; !slices.ContainsFunc(tallies[:], func(t tally) bool { return !t.failed() }) {
			break
		}
	}
	return tallies, seen
}

// A line is one member's cost beside those of the others.
type line struct {
	Sum
	own, lowest, highest float64
	others               []Cell
}

func newLine(own float64, others []Cell) *line {
	l := &line{own: own, others: others, lowest: math.Inf(1), highest: math.Inf(-1)}
	for _, cell := range others {
		l.Add(cell.Cost)
		l.lowest, l.highest = min(l.lowest, cell.Cost), max(l.highest, cell.Cost)
	}
	return l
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
	// first holds each other member's first cost, and the member's own beside it.
	first map[int][2]float64
	// The costs are products of a line's factor and a member's, or sums of two such terms.
	proportional, parallel bool
	twins                  []int // members with the same cost in every line
}

func (l *likeness) byConstruction() bool { return l.proportional || l.parallel }

func (l *likeness) add(own float64, others []Cell, isFirst bool) {
	var twins []int
	for _, cell := range others {
		if cell.Cost == own && (isFirst || slices.Contains(l.twins, cell.Member)) && len(twins) < 64 {
			twins = append(twins, cell.Member)
		}
		if !l.byConstruction() {
			continue
		}
		first, seen := l.first[cell.Member]
		if !seen || first == [2]float64{} {
			l.first[cell.Member] = [2]float64{cell.Cost, own}
			l.parallel = l.parallel && (!seen || cell.Cost == own)
			continue
		}
		// Products may have been rounded, but not by more than a few percent.
		sizes := math.Abs(cell.Cost) + math.Abs(own) + math.Abs(first[0]) + math.Abs(first[1])
		rounding := min(1, unitOf(cell.Cost), unitOf(first[0]))*sizes/2 + floatError*sizes*sizes
		l.proportional = l.proportional && math.Abs(cell.Cost*first[1]-first[0]*own) <= min(rounding, 0.05*math.Abs(first[0]*own))
		l.parallel = l.parallel && math.Abs(cell.Cost-own-first[0]+first[1]) <= floatError*sizes
	}
	l.twins = twins
}
