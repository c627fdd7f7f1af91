package totals

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// A verdict is what a label stands for. A later one overrules an earlier one.
type verdict int

const (
	plainMember verdict = iota
	namesake            // a member whose label reads like a total's
	undecided           // either
	total
)

// A finding is a label that is not plainly a member's.
type finding struct {
	member  int
	verdict verdict
	match   string // such as "is the sum of the others"
}

// A search goes through a group in order, and holds each label against those before it.
type search struct {
	Group
	dummies  []string
	standIns []float64 // what a forbidden cost may have counted as
	place    []int     // of each member in the order
	found    []bool    // to be a total, or perhaps one
	named    []bool
}

func newSearch(g Group, settings input.Settings) *search {
	size := len(g.Labels)
	s := &search{Group: g, dummies: settings.Dummy, standIns: []float64{0}, place: make([]int, size), found: make([]bool, size), named: make([]bool, size)}
	for _, value := range settings.ForbiddenValues() {
		if !math.IsInf(value, 0) && !math.IsNaN(value) {
			s.standIns = append(s.standIns, value)
		}
	}
	for member, label := range g.Labels {
		if g.Order == nil {
			s.Order = append(s.Order, member)
		}
		s.named[member] = Named(label)
	}
	for place, member := range s.Order {
		s.place[member] = place
	}
	// Among "Count 1" to "Count 9", the word says nothing.
	if !slices.Contains(s.named, false) {
		clear(s.named)
	}
	return s
}

const (
	// In a group of over maxSearched members, or a costly one, only a few are tried:
	// the closing ones, and some whose labels read like a total's.
	maxSearched = 1024
	closingFew  = 3
	namedFew    = 8
)

func (s *search) run() (findings []finding) {
	size, sectionStart, namedSeen := len(s.Order), 0, 0
	for place, m := range s.Order {
		if s.named[m] {
			namedSeen++
		}
		tried := !s.Costly && size <= maxSearched || place >= size-closingFew || s.named[m] && namedSeen <= namedFew
		if !tried || size < 2 || slices.Contains(s.dummies, s.Labels[m]) {
			continue
		}
		if found := s.examine(m, sectionStart); found.verdict != plainMember {
			findings = append(findings, found)
			if s.found[m] = found.verdict != namesake; s.found[m] {
				sectionStart = place + 1
			}
		}
	}
	// One member may be the sum of its neighbours, as a double room is. Subtotals go on to the end.
	for at, f := range findings {
		if f.verdict == total && !s.named[f.member] && !s.found[s.Order[size-1]] {
			findings[at].verdict = undecided
		}
	}
	return findings
}

// examine holds a member against its own section, all before it, and all the others.
func (s *search) examine(m, sectionStart int) finding {
	place, last := s.place[m], len(s.Order)-1
	hints := hints{named: s.named[m], lone: s.Lone != nil && s.Lone(m), closing: place == last}
	hints.inSeries = place > 0 && continues(s.Labels[s.Order[place-1]], s.Labels[m])
	best := finding{member: m}
	if hints.named {
		best.verdict = namesake
	}
	whole := [2]int{0, last}
	for _, span := range slices.Compact([][2]int{{sectionStart, place}, {0, place}, whole}) {
		if span[0] == place && span[1] == place {
			continue
		}
		tallies := s.weigh(m, hints.named || hints.lone || hints.closing, func(other int) bool {
			return !s.found[other] && span[0] <= s.place[other] && s.place[other] <= span[1]
		})
		switch {
		case hints.named && hints.lone:
			best.verdict = total // It cannot be a member.
		case hints.named && span == whole && tallies[sum].lines == tallies[sum].alone:
			best = finding{m, max(best.verdict, undecided), "has no costs beside those of the others"}
		}
		for _, t := range tallies {
			verdict := hints.judge(t)
			// Only in a sorted table, or at its head, does a total come before its members.
			if span[1] > place && !hints.named {
				if verdict = min(verdict, undecided); t.summary != sum {
					continue
				}
			}
			if verdict > best.verdict {
				best = finding{m, verdict, t.describe()}
			}
		}
	}
	return best
}

// hints are what speaks for or against a total, besides its numbers.
type hints struct {
	named, lone, closing bool
	inSeries             bool // as R3 after R2
}

// The chances of a coincidence that count as none: for an exact match, for a rounded
// one, and for any match under a heading that says it is a total.
const (
	exactChance  = 1e-2
	looseChance  = 1e-4
	headedChance = 5e-2
)

func (h hints) judge(t tally) verdict {
	switch {
	case t.lines == 0 || t.givenUp:
		return plainMember
	case h.named || h.lone:
		return h.judgeHeaded(t)
	}
	exact, rounded := t.exact == t.lines, t.exact+t.rounded == t.lines
	ample := t.informs() && t.informative >= 3
	beyondChance := ample && (exact && t.exactChance < exactChance || rounded && t.looseChance < looseChance)
	outOfDate := ample && t.summary.isAdditive() && 4*t.exact >= 3*t.lines && t.exactChance < exactChance
	// Where each line allows one member, their total is a copy of that one's cost.
	followsEach := t.changes >= 4 && !t.hasTwin()
	switch {
	case t.summary == count:
		return plainMember
	case beyondChance && t.summary.isAdditive() && !t.byConstruction() && !h.inSeries:
		return total
	case h.closing && (beyondChance || outOfDate):
		return undecided
	case h.closing && exact && t.summary == sum && t.lines > 1 && (t.informs() || followsEach):
		return undecided
	}
	return plainMember
}

// judgeHeaded needs less of the numbers, since the label already speaks for a total.
func (h hints) judgeHeaded(t tally) verdict {
	exact, rounded := t.exact == t.lines, t.exact+t.rounded == t.lines
	outOfDate := t.summary.isAdditive() && 2*t.exact >= t.lines && t.informative > 1 && t.exactChance < headedChance
	switch {
	case exact && t.informs(), rounded && t.looseChance < headedChance:
		return total
	case exact && t.summary == sum && h.named, outOfDate:
		return undecided
	}
	return plainMember
}

// continues reports whether a label is of one series with the last, as R3 with R2, or C with B.
func continues(last, label string) bool {
	stem := func(label string) string { return strings.TrimFunc(label, unicode.IsDigit) }
	letters := []rune(last + label)
	return stem(last) == stem(label) || len(letters) == 2 && letters[1] == letters[0]+1
}

var totalWords = strings.Fields("total totals subtotal sum average mean summe gesamt gesamtergebnis somme totale totaal all count")

// Named reports whether a label reads like the heading of a total. It is only a hint.
func Named(label string) bool { return len(input.Words(label)) <= 2 && Mentioned(label) }

// Mentioned reports whether any word of a text is one for a total.
func Mentioned(text string) bool { return input.Mentions(text, totalWords) }
