package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// readMembers reads a table with a row for each member: its group and its features.
func (t *Table) readMembers() (*ap3cmcs.Instance, error) {
	choice := t.settings.Members
	chosen, err := t.lookUpAll(slices.Concat([]string{choice.Group}, choice.Features))
	if err != nil {
		return nil, err
	}
	group, measured := chosen[0], chosen[1:]
	if len(measured) == 0 {
		return nil, fmt.Errorf("--group needs --features; the columns of numbers are %s", listFeatures(without(t.columns, group)))
	}
	exact, err := t.lookUpAll(choice.Exact)
	if err != nil {
		return nil, err
	}
	ids, err := t.idColumn(chosen)
	if err != nil {
		return nil, err
	}
	features := ap3cmcs.Features{Standardize: choice.Standardize, Caliper: choice.Caliper}
	for _, c := range measured {
		features.Names = append(features.Names, cleanLabel([]byte(cmp.Or(c.name, fmt.Sprint("column ", c.index+1)))))
	}
	strata, err := t.readMemberRows(&features, group, exact, ids, measured)
	if err != nil {
		return nil, err
	}
	for at, c := range exact {
		levels, err := t.levels(&strata[at].values, c)
		if err != nil {
			return nil, err
		}
		for member, value := range strata[at].ofMember {
			features.Members[member].Stratum += strings.Repeat("\t", min(at, 1)) + levels[value]
		}
	}
	if tellApart(features.Members) {
		t.settings.Notef("an id repeats within a group, so each such member is labelled with its row too")
	}
	var options []ap3cmcs.InstanceOption
	if t.settings.Maximize {
		options = append(options, ap3cmcs.Maximize())
	}
	return ap3cmcs.NewFeatures(features, options...)
}

// A stratum is a column of --exact: its values as they are written, and which of them each member has.
type stratum struct {
	values   labelSet
	ofMember []int32
}

// readMemberRows fills in the members, but for their strata.
func (t *Table) readMemberRows(features *ap3cmcs.Features, group column, exact, ids, measured []column) (strata []stratum, err error) {
	var names labelSet
	seen := make([]labelSet, 1)
	groups := &seen[0]
	label := func(set *labelSet, r *record.Reader, c column) (string, error) {
		index, err := set.number(r.Label(c.index), r.Line)
		if err != nil {
			return "", err
		}
		return set.labels[index], nil
	}
	rule := bodyRule{labels: append([]column{group}, exact...), costs: measured, seen: seen}
	err = t.numbers.ReadAll(func() error {
		features.Members, strata = nil, make([]stratum, len(exact))
		return t.eachRow(rule, func(r *record.Reader) (err error) {
			if len(features.Members) == 3*ap3cmcs.MaxFeatureSize {
				return fmt.Errorf("line %d: too many members: the limit is %d in each group", r.Line, ap3cmcs.MaxFeatureSize)
			}
			member := ap3cmcs.Member{Values: make([]float64, len(measured))}
			if member.Group, err = label(groups, r, group); err != nil {
				return err
			}
			for at, c := range exact {
				value, err := strata[at].values.number(r.Label(c.index), r.Line)
				if err != nil {
					return err
				}
				strata[at].ofMember = append(strata[at].ofMember, value)
			}
			if len(ids) > 0 && ids[0].index < len(r.Cells) && len(r.Cells[ids[0].index]) > 0 {
				if member.ID, err = label(&names, r, ids[0]); err != nil {
					return err
				}
			}
			for at, c := range measured {
				if member.Values[at], err = t.readFeature(r, c); err != nil {
					return err
				}
			}
			features.Members = append(features.Members, member)
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	names.noteLegacy(t.settings)
	return strata, review(t.settings, groups)
}

// tellApart adds its row to each id that repeats within a group, and reports whether any does.
func tellApart(members []ap3cmcs.Member) (repeats bool) {
	uses := map[[2]string]int{}
	for _, member := range members {
		uses[[2]string{member.Group, member.ID}]++
	}
	for at, member := range members {
		if member.ID != "" && uses[[2]string{member.Group, member.ID}] > 1 {
			members[at].ID = fmt.Sprintf("%s (row %d)", member.ID, at+1)
			repeats = true
		}
	}
	return repeats
}

// listFeatures names the columns of numbers, without those that seem to be ids.
func listFeatures(columns []column) string {
	numeric := keep(columns, func(c column) bool { return c.numeric })
	if measured := keep(numeric, func(c column) bool { return c.name != "" && !input.Mentions(c.name, []string{"id"}) }); len(measured) > 0 {
		return list(measured)
	}
	return list(numeric)
}

// idColumn returns the column that labels the members, if there is one.
func (t *Table) idColumn(used []column) ([]column, error) {
	if t.settings.Members.ID != "" {
		return t.lookUpAll([]string{t.settings.Members.ID})
	}
	full := keep(without(t.columns, used...), func(c column) bool { return c.filled == len(t.body) })
	// Ids may start again in each group. R and pandas write no name above the rows' own.
	return slices.Concat(
		keep(full, func(c column) bool { return namesAnID(c.name) && nearlyKey([]column{used[0], c}) }),
		keep(full, func(c column) bool { return c.index == 0 && c.name == "" && t.HasHeader() && c.distinct == len(t.body) }),
	), nil
}

func (t *Table) readFeature(r *record.Reader, c column) (float64, error) {
	cell := r.Label(c.index)
	if !t.numbers.HoldsCost(cell) {
		text := input.Clean(cell)
		if truth, ok := truthOf(text); ok {
			return truth, nil
		}
		return 0, fmt.Errorf("line %d: %s in column %v is not a number; to match on a column of words or dates, give it to --exact", r.Line, input.Quote(text), c)
	}
	value, err := r.Cost(c.index, t.numbers)
	if err == nil && math.IsNaN(value) {
		err = fmt.Errorf("line %d: the value in column %v is missing; fill it in, or delete the row", r.Line, c)
	}
	return value, err
}
