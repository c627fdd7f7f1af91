// Package totals tells the totals in a labelled table from its members.
//
// The numbers decide, since a heading may be in any language and a member may be
// called Total. A total is the sum or the mean of the members before it, in every
// line of the table. A real member can match too: by chance in a tiny table, or by
// construction, as when costs are products and 1 + 2 = 3. Then the heading decides,
// and if that says nothing, the user is asked.
package totals

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// ErrUndecided is the error for what could be a total or a member.
var ErrUndecided = errors.New("it could be a total or a member")

// A Cell is a member's cost in one line.
type Cell struct {
	Member int
	Cost   float64
}

// Lines gives the lines in which a member has a cost. A line holds the costs that
// differ only in their member of one group, less the forbidden ones.
type Lines func(through int) iter.Seq[[]Cell]

// A Group is labels, any of which may stand for a total.
type Group struct {
	Labels []string
	// Order lists the members as the table has them, if that is not by their numbers.
	Order []int
	Lines Lines
	// Costly is set if each call of Lines passes over the whole table.
	Costly bool
	// Lone, if set, reports a label that can hardly be a member's: it is blank, or the
	// rest of the table lacks it, or its costs cannot be read.
	Lone func(member int) bool
}

// A Finder finds the totals of one table, and tells the user of them at the end.
type Finder struct {
	settings      input.Settings
	leftOut, kept []string
	// The first label that could be either, and why.
	doubtful, doubt string
}

// NewFinder returns a finder that obeys --totals.
func NewFinder(settings input.Settings) *Finder { return &Finder{settings: settings} }

// Looks reports whether a table with these labels is to be searched. One whose labels
// are all numbers is as good as a bare array, in which only the user knows of totals.
func (f *Finder) Looks(labels ...[]string) bool {
	return !f.settings.Totals.None && (f.settings.Totals.All || f.settings.Totals.Labels != nil ||
		slices.ContainsFunc(slices.Concat(labels...), func(label string) bool { return strings.ContainsFunc(label, isLetterOrSign) }))
}

func isLetterOrSign(r rune) bool { return unicode.IsLetter(r) || unicode.IsSymbol(r) }

// Find returns, for each label of a group, whether it stands for a total.
func (f *Finder) Find(g Group) []bool {
	isTotal := make([]bool, len(g.Labels))
	choice := f.settings.Totals
	for member, label := range g.Labels {
		isTotal[member] = slices.Contains(choice.Labels, label)
	}
	for _, found := range newSearch(g, f.settings).run() {
		switch label := g.Labels[found.member]; {
		case found.verdict == total || choice.All:
			isTotal[found.member] = true
		case choice.Labels != nil:
		case found.verdict == namesake:
			f.kept = append(f.kept, label)
		case f.doubt == "":
			f.doubtful, f.doubt = label, found.match
		}
	}
	if !slices.Contains(isTotal, false) {
		return make([]bool, len(g.Labels))
	}
	for member, label := range g.Labels {
		if isTotal[member] {
			f.leftOut = append(f.leftOut, label)
		}
	}
	return isTotal
}

// LeftOut tells the finder of headings whose rows were left out before it could see them.
func (f *Finder) LeftOut(labels []string) { f.leftOut = append(f.leftOut, labels...) }

// Doubt returns the question for the user, if any label so far could be either.
func (f *Finder) Doubt() error {
	if f.doubt == "" {
		return nil
	}
	answer := "yes"
	if f.kept != nil { // A yes would take those too.
		answer = input.Quote(f.doubtful)
	}
	return fmt.Errorf("%s %s in its group, so %w; give --totals %s to leave it out, or --totals no to keep it", input.Quote(f.doubtful), f.doubt, ErrUndecided, answer)
}

// Finish notes what was decided, or fails on what was not.
func (f *Finder) Finish() error {
	if err := f.Doubt(); err != nil {
		return err
	}
	for _, label := range f.settings.Totals.Labels {
		if !slices.Contains(f.leftOut, label) {
			return fmt.Errorf("--totals takes yes, no or labels to leave out, and no group has the label %s beside others", input.Quote(label))
		}
	}
	list := func(labels []string) string { return input.List(slices.Compact(slices.Sorted(slices.Values(labels)))) }
	switch {
	case f.leftOut != nil && (f.settings.Totals.All || f.settings.Totals.Labels != nil):
		f.settings.Notef("left out the totals headed %s", list(f.leftOut))
	case f.leftOut != nil:
		f.settings.Notef("left out the totals headed %s; to keep them as members, give --totals no", list(f.leftOut))
	case f.settings.Totals.All:
		f.settings.Notef("no member stands for a total; to leave one out all the same, name it with --totals")
	}
	if f.kept != nil {
		f.settings.Notef("kept %s as a member, since it does not sum up the others; if it is a total, give --totals yes", list(f.kept))
	}
	return nil
}
