package totals

import (
	"cmp"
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
	median
	count
	summaries
)

func (s summary) isAdditive() bool { return s == sum || s == mean }

// A tally is how well one summary of some members gives another's costs.
type tally struct {
	summary               summary
	lines, exact, rounded int
	alone                 int // lines without any of the others
	givenUp               bool
	// informative counts the matches that are more than a copy of one cost.
	informative int
	outlines    [][3]float64 // of the first of those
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
	name := [...]string{"sum", "mean", "least", "greatest", "median", "count"}[t.summary]
	if t.exact+t.rounded < t.lines {
		return "is in most places the " + name + " of the others"
	}
	return "is the " + name + " of the others"
}

// weigh holds a member's costs against every summary of the others that count.
// It stops once all have failed, which for most members takes one line.
func (s *search) weigh(member int, isLikely bool, counts func(member int) bool) (tallies [summaries]tally) {
	alike := &likeness{proportional: true, parallel: true}
	for at := range tallies {
		tallies[at] = tally{summary: summary(at), exactChance: 1, looseChance: 1, likeness: alike}
	}
	l := line{standIns: s.standIns}
	for other := range s.Labels {
		if other != member && counts(other) {
			l.room++
		}
	}
	for cells := range s.Lines(member) {
		l.set(cells, member, counts)
		open := false
		for at := range tallies {
			if t := &tallies[at]; !t.failed(isLikely) {
				t.add(&l)
				open = open || !t.failed(isLikely)
			}
		}
		if !open {
			break
		}
		alike.add(&l, len(s.Labels))
	}
	// A summary that was given up has seen only some of the lines.
	for at, t := range tallies {
		tallies[at].givenUp = t.failed(isLikely)
	}
	return tallies
}

// A line is one member's cost beside those of the others.
type line struct {
	Sum
	own    float64
	others []Cell
	// room is how many others there would be if none were forbidden. A spreadsheet may
	// have counted those that are, each as one of the standIns.
	room     int
	standIns []float64
}

// miss returns how far the member's cost is from a summary of the others.
func (l *line) miss(s summary) float64 {
	terms := float64(l.count)
	want := [...]float64{sum: l.total, mean: l.total / terms, least: l.lowest, greatest: l.highest, count: terms}[s]
	if s == median {
		slices.SortFunc(l.others, func(a, b Cell) int { return cmp.Compare(a.Cost, b.Cost) })
		want = (l.others[(l.count-1)/2].Cost + l.others[l.count/2].Cost) / 2
	}
	miss := math.Abs(l.own - want)
	for _, standIn := range l.standIns {
		if want = l.total + standIn*float64(l.room-l.count); s == mean {
			want /= float64(l.room)
		}
		if s.isAdditive() {
			miss = min(miss, math.Abs(l.own-want))
		}
	}
	return max(0, miss-floatError*max(l.size, math.Abs(l.own)))
}

func (l *line) set(cells []Cell, member int, counts func(member int) bool) {
	*l = line{room: l.room, standIns: l.standIns, others: l.others[:0]}
	for _, cell := range cells {
		if cell.Member == member {
			l.own = cell.Cost
		} else if counts(cell.Member) {
			l.Add(cell.Cost)
			l.others = append(l.others, cell)
		}
	}
}

func (t *tally) add(l *line) {
	t.lines++
	if l.count == 0 {
		t.alone++
		if l.own == 0 || t.summary == sum && l.miss(sum) == 0 { // A spreadsheet sums empty cells to 0.
			t.exact++
		}
		return
	}
	terms := float64(l.count)
	miss := l.miss(t.summary)
	if mostRounding := (terms + 1) / 2; miss > mostRounding || miss > 0 && !t.summary.isAdditive() {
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
	rounding := min(1, unit) / 2
	if t.summary == sum {
		rounding *= terms
	}
	rounding += min(1, ownUnit) / 2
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
	// A symmetric table has each line twice, which is no more evidence than once.
	const remembered = 64
	if outline := [3]float64{l.own, l.lowest, l.highest}; slices.Contains(t.outlines, outline) {
		return
	} else if len(t.outlines) < remembered {
		t.outlines = append(t.outlines, outline)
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
