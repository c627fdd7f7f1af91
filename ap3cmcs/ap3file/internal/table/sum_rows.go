package table

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A row of totals may not be laid out as a member at all: it leaves a label empty,
// as in "Mill Total,,,12", or has headings for its labels, as in "Mill,Week,All rooms,12".

// runningSums follows a pass over a table, and adds up the rows that the pass has taken.
// It reads only as far as it is asked about, so a table without such rows is read once.
type runningSums struct {
	*Table
	costs []column
	rows  *record.Reader
	// sections holds, for each run of rows between totals, the sum of each column of costs.
	sections [][]totals.Sum
	nextSkip int // in skipped
	headings []heading
}

// catchUp adds the rows above a line, and moves to that line.
func (s *runningSums) catchUp(line int) bool {
	if s.rows == nil {
		s.rows = s.source.All(s.delimiter)
		s.startSection()
	}
	for s.rows.Line < line {
		for s.nextSkip < len(s.skipped) && s.skipped[s.nextSkip] < s.rows.Line {
			s.nextSkip++
		}
		switch isSkipped := s.nextSkip < len(s.skipped) && s.skipped[s.nextSkip] == s.rows.Line; {
		case isSkipped:
			s.startSection()
		case s.rows.Line >= s.bodyLine && !s.rows.Comment:
			for at := range s.costs {
				s.sections[len(s.sections)-1][at].Add(s.cost(at))
			}
		}
		if !s.rows.Next() {
			return false
		}
	}
	return true
}

// startSection joins the oldest sections once they take some tens of megabytes.
func (s *runningSums) startSection() {
	if len(s.sections) > 4 && len(s.sections)*len(s.costs) > 1<<19 {
		merge(s.sections[1], s.sections[0])
		s.sections = s.sections[1:]
	}
	s.sections = append(s.sections, make([]totals.Sum, len(s.costs)))
}

func merge(sums, others []totals.Sum) {
	for at := range sums {
		sums[at].Merge(others[at])
	}
}

func (s *runningSums) cost(at int) float64 {
	if column := s.costs[at].index; column < len(s.rows.Cells) {
		if cost, err := s.rows.Cost(column, s.numbers); err == nil {
			return cost
		}
	}
	return math.NaN()
}

// A standard is what it takes for a row to count as a total.
type standard struct {
	tests []totals.Test
	// The fewest rows that it sums up, and the fewest of their costs that are not 0.
	rows, terms int
	// chance, if set, is the most that the chance of a coincidence may be.
	chance float64
}

// loosely takes rounded figures and extremes, which among costs of few levels any row would pass for.
var loosely = standard{tests: totals.Summaries, rows: 4, terms: 4, chance: 1e-2}

// sumsUp reports whether the costs on a line all pass one of the standard's tests,
// against the rows since an earlier total or since the start.
func (s *runningSums) sumsUp(line int, by standard) bool {
	if !s.catchUp(line) {
		return false
	}
	own, since := make([]float64, len(s.costs)), make([]totals.Sum, len(s.costs))
	for at := range own {
		own[at] = s.cost(at)
	}
	passes := func(test totals.Test) bool {
		rows, terms, chance := 0, 0, 1.0
		for at, cost := range own {
			if math.IsNaN(cost) {
				continue
			}
			if !test(since[at], cost) {
				return false
			}
			rows, terms, chance = max(rows, since[at].Count()), terms+since[at].Terms(), chance*since[at].Chance()
		}
		return rows >= by.rows && terms >= by.terms && (by.chance == 0 || chance <= by.chance)
	}
	for _, section := range slices.Backward(s.sections) {
		if merge(since, section); slices.ContainsFunc(by.tests, passes) {
			return true
		}
	}
	return false
}

// isNamedByUser reports whether --totals names a heading of the row.
func (t *Table) isNamedByUser(r row) bool {
	at := slices.IndexFunc(r.cells, func(cell string) bool { return slices.Contains(t.settings.Totals.Labels, cell) })
	if at >= 0 {
		t.namedRows = append(t.namedRows, r.cells[at])
	}
	return at >= 0
}

// isHeaded reports whether a good row has labels that may rather be the headings of a total.
// repeats says that its first label is the one above it, which it left empty.
func (t *Table) isHeaded(r *record.Reader, rule *bodyRule, repeats bool) bool {
	if rule.seen == nil || t.settings.Totals.None || t.hasNoHeadings {
		return false
	}
	unseen := 0
	for at := range rule.seen {
		if label := r.Label(rule.labels[at].index); !rule.seen[at].knows(label) && !t.numbers.HoldsCost(label) {
			unseen++
		}
	}
	if unseen == 0 {
		return false
	}
	if t.settings.Members.Group != "" {
		return len(rule.seen[0].labels) >= 3 // There is no room for a fourth group.
	}
	room := 1
	for at := range rule.seen {
		room *= len(rule.seen[at].labels)
	}
	// A table that lists most combinations of its labels brings in one new label at a time.
	return unseen > 1 && 2*t.rowsTaken >= room || repeats && totals.Named(string(r.Cells[t.mergedColumns])) || t.hasOneHeading(r.Cells, rule)
}

// hasOneHeading reports whether a row has one word in two neighbouring labels, as merged cells give, unlike the first row.
func (t *Table) hasOneHeading(cells [][]byte, rule *bodyRule) bool {
	for at := 1; at < len(rule.labels); at++ {
		left, right := rule.labels[at-1].index, rule.labels[at].index
		if bytes.Equal(cells[left], cells[right]) && !t.numbers.HoldsCost(cells[left]) && t.body[0].cell(left) != t.body[0].cell(right) {
			return true
		}
	}
	return false
}

// isHeadedTotal reports whether such a row sums up others. It could be a member's, so that takes more than for a faulty one.
func (s *runningSums) isHeadedTotal(r row, rule bodyRule) bool {
	found := isTotal(r.cells, s.numbers) || s.isNamedByUser(r)
	// With a dummy, a row of new or repeated labels is nothing unusual.
	if columns := len(s.costs); !found && s.settings.Dummy == nil {
		// One cost may well happen to be the mean or the greatest of those above it.
		found = s.sumsUp(r.line, standard{tests: totals.ExactSums, rows: 2, terms: 4}) ||
			s.sumsUp(r.line, standard{tests: totals.Sums, rows: 2, terms: 4, chance: 0.1}) ||
			columns > 1 && s.sumsUp(r.line, standard{tests: totals.Means, rows: 4, terms: 4, chance: 0.1}) ||
			(columns > 2 || s.settings.Totals.All) && s.sumsUp(r.line, loosely)
	}
	for at := range rule.seen {
		if label := r.cell(rule.labels[at].index); found && !rule.seen[at].has(label) {
			s.headings = append(s.headings, heading{at, label})
		}
	}
	return found
}

// A heading is a label that was new in its column, in a row that was taken for a total.
type heading struct {
	column int // among those of labels
	label  string
}

// errHeadingIsMember asks for the table to be read again, with every labelled row a member's.
var errHeadingIsMember = errors.New("a row was taken for a total, but its label is a member's")

// checkHeadings fails if a later row has shown a heading to be a member.
func (s *runningSums) checkHeadings(rule bodyRule) error {
	if slices.ContainsFunc(s.headings, func(h heading) bool { return rule.seen[h.column].has(h.label) }) {
		return errHeadingIsMember
	}
	s.hasHeadings = len(s.headings) > 0
	return nil
}

// isFaultyTotal reports whether a row that cannot be one of the body sums up others.
func (s *runningSums) isFaultyTotal(r row, rule bodyRule) bool {
	if isTotal(r.cells, s.numbers) || s.pivot.outer != nil && totals.Named(r.cells[0]) {
		return true
	}
	lacksLabel := slices.ContainsFunc(rule.labels, func(c column) bool { return r.cell(c.index) == "" })
	if !lacksLabel || len(r.cells) > s.expectedWidth() {
		return false
	}
	// A section of one row has a subtotal too, but a row that only lacks a label may repeat a cost.
	exactly := standard{tests: totals.Means, terms: len(rule.costs) + 1}
	if len(s.skipped) > 0 || !s.sharesLabels(row{cells: r.cells}, s.body, 1) {
		exactly.terms = 1
	}
	hasHeading := rule.seen != nil && !rule.seen[0].knows([]byte(r.cell(rule.labels[0].index)))
	// Among three labels, an empty one is as likely a dummy or a slip.
	return s.settings.Totals.All && len(rule.labels) < 3 || s.isNamedByUser(r) ||
		s.sumsUp(r.line, exactly) || hasHeading && len(rule.costs) > 1 && s.sumsUp(r.line, loosely)
}

// withoutSumRows returns a sample less the rows that seem to be totals, which would blur its shape.
func (t *Table) withoutSumRows(rows []row) []row {
	rows = slices.DeleteFunc(rows, func(r row) bool { return isTotal(r.cells, t.numbers) })
	uses := [2]map[string]int{{}, {}}
	for _, r := range rows {
		uses[0][r.cell(0)]++
		uses[1][r.cell(1)]++
	}
	isHeading := func(r row, column int) bool {
		cell := r.cell(column)
		return cell == "" || uses[column][cell] == 1 && !t.numbers.IsCost(cell)
	}
	seemsTotal := func(r row) bool {
		return isHeading(r, 0) && isHeading(r, 1) &&
			!slices.ContainsFunc(r.cells[2:], func(cell string) bool { return cell != r.cells[1] && !t.numbers.IsCost(cell) })
	}
	if t.blankIsDummy() || t.settings.Members.Group != "" || len(rows) == 0 {
		return rows
	}
	// Totals are few, and follow rows whose labels repeat.
	if seemsTotal(rows[0]) || len(uses[0]) == len(rows) || 2*count(rows, seemsTotal) > len(rows) {
		return rows
	}
	return slices.DeleteFunc(rows, seemsTotal)
}

// isTotal reports whether a row lacks labels, and its only words say that it sums the others.
func isTotal(cells []string, numbers *number.Reader) bool {
	headings, others := 0, 0
	for _, cell := range cells {
		switch {
		case cell == "" || cell == "-":
		case numbers.IsCost(cell):
			others++
		case totals.Mentioned(cell) && !strings.ContainsAny(cell, "0123456789"):
			headings++
		default:
			return false
		}
	}
	return headings > 0 && (others <= 1 || slices.Contains(cells, "")) && (headings > 1 || slices.Contains(cells, "") || slices.Contains(cells, "-") || len(cells) < 3)
}
