package totals

import (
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
	match   string // such as "is the sum"
	// stands is set if it does not depend on the group's ending with a total.
	stands bool
}

// A search goes through a group in order, and holds each label against those before it.
type search struct {
	Group
	dummies []string
	place   []int  // of each member in the order
	found   []bool // to be a total, or perhaps one
	named   []bool
}

func newSearch(g Group, dummies []string) *search {
	size := len(g.Labels)
	s := &search{Group: g, dummies: dummies, place: make([]int, size), found: make([]bool, size), named: make([]bool, size)}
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
	// One member may happen to be the sum of its neighbours. Subtotals go on to the end.
	closes := size > 0 && s.found[s.Order[size-1]]
	return slices.DeleteFunc(findings, func(f finding) bool { return !f.stands && !closes })
}

// examine holds a member against its own section, all before it, and all the others.
func (s *search) examine(m, sectionStart int) finding {
	place, last := s.place[m], len(s.Order)-1
	hints := hints{named: s.named[m], lone: s.Lone != nil && s.Lone(m), closing: place == last}
	hints.inSeries = place > 0 && continues(s.Labels[s.Order[place-1]], s.Labels[m])
	best := finding{member: m, stands: hints.named}
	if hints.named {
		best.verdict = namesake
	}
	for _, span := range slices.Compact([][2]int{{sectionStart, place}, {0, place}, {0, last}}) {
		if span[0] == place && span[1] == place {
			continue
		}
		tallies := weigh(s.Group, m, hints.named || hints.lone || hints.closing, func(other int) bool {
			return !s.found[other] && span[0] <= s.place[other] && s.place[other] <= span[1]
		})
		if hints.named && (tallies[sum].lines == 0 || hints.lone) {
			best.verdict = total // It cannot be a member.
		}
		for _, t := range tallies {
			verdict, stands := hints.judge(t), hints.named
			// Only in a sorted table, or at its head, does a total come before its members.
			if span[1] > place && !hints.named {
				if verdict, stands = min(verdict, undecided), true; t.summary != sum {
					continue
				}
			}
			if verdict > best.verdict {
				best = finding{m, verdict, t.describe(), stands}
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
	exact, rounded := t.exact == t.lines, t.exact+t.rounded == t.lines
	if t.lines == 0 || t.givenUp {
		return plainMember
	}
	if h.named || h.lone {
		switch {
		case exact && t.informs(), rounded && t.looseChance < headedChance:
			return total
		case exact && t.summary == sum && h.named, 2*t.exact >= t.lines && t.informative > 1 && t.exactChance < headedChance && t.summary.isAdditive():
			return undecided
		}
		return plainMember
	}
	beyondChance := t.informative >= 3 && (exact && t.exactChance < exactChance || rounded && t.looseChance < looseChance)
	switch {
	case !t.informs() || t.summary == count:
		return plainMember
	case beyondChance && t.summary.isAdditive() && !t.byConstruction() && !h.inSeries:
		return total
	case !h.closing:
		return plainMember
	case beyondChance, exact && t.summary == sum:
		return undecided
	case t.summary.isAdditive() && 4*t.exact >= 3*t.lines && t.informative >= 3 && t.exactChance < exactChance:
		return undecided // A total that was not brought up to date.
	}
	return plainMember
}

// continues reports whether a label is of one series with the last, as R3 with R2, or C with B.
func continues(last, label string) bool {
	stem := func(label string) string { return strings.TrimFunc(label, unicode.IsDigit) }
	letters := []rune(last + label)
	return stem(last) == stem(label) || len(letters) == 2 && letters[1] == letters[0]+1
}

var totalWords = strings.Fields("total totals subtotal sum average mean min max summe gesamt gesamtergebnis somme totale totaal all count")

// Named reports whether a label reads like the heading of a total. It is only a hint.
func Named(label string) bool { return len(input.Words(label)) <= 2 && Mentioned(label) }

// Mentioned reports whether any word of a text is one for a total.
func Mentioned(text string) bool { return input.Mentions(text, totalWords) }
