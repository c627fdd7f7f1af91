package table

import (
	"math"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A row of totals may not be laid out as a member at all: it leaves a label empty,
// as in "Mill Total,,,12", or has one heading for two labels, as merged cells give.

// runningSums follows a pass over a table, and adds up the rows that the pass has taken.
// It reads only as far as it is asked about, so a table without such rows is read once.
type runningSums struct {
	*Table
	costs []column
	rows  *record.Reader
	sums  []totals.Sum
	// marks holds the sums at the start, and at each row of totals since.
	marks    [][]totals.Sum
	nextSkip int // in skipped
}

// catchUp adds the rows above a line, and moves to that line.
func (s *runningSums) catchUp(line int) bool {
	if s.rows == nil {
		s.rows, s.sums = s.source.All(s.delimiter), make([]totals.Sum, len(s.costs))
		s.mark()
	}
	for s.rows.Line < line {
		for s.nextSkip < len(s.skipped) && s.skipped[s.nextSkip] < s.rows.Line {
			s.nextSkip++
		}
		switch isSkipped := s.nextSkip < len(s.skipped) && s.skipped[s.nextSkip] == s.rows.Line; {
		case isSkipped:
			s.mark()
		case s.rows.Line >= s.bodyLine && !s.rows.Comment:
			for at := range s.sums {
				s.sums[at].Add(s.cost(at))
			}
		}
		if !s.rows.Next() {
			return false
		}
	}
	return true
}

// mark keeps the first mark and the latest ones, as many as fit a few tens of megabytes.
func (s *runningSums) mark() {
	if len(s.marks) > 4 && len(s.marks)*len(s.sums) > 1<<20 {
		s.marks = slices.Delete(s.marks, 1, len(s.marks)/2)
	}
	s.marks = append(s.marks, slices.Clone(s.sums))
}

func (s *runningSums) cost(at int) float64 {
	if column := s.costs[at].index; column < len(s.rows.Cells) {
		if cost, err := s.rows.Cost(column, s.numbers); err == nil {
			return cost
		}
	}
	return math.NaN()
}

// sumsUp reports whether the costs on a line sum up the rows since an earlier total, or since the
// start. Together they must have at least leastTerms terms.
func (s *runningSums) sumsUp(line, leastTerms int) bool {
	if !s.catchUp(line) {
		return false
	}
	own := make([]float64, len(s.costs))
	for at := range own {
		own[at] = s.cost(at)
	}
	for _, mark := range slices.Backward(s.marks) {
		terms, matches := 0, true
		for at := 0; at < len(own) && matches; at++ {
			if since := s.sums[at].Since(mark[at]); !math.IsNaN(own[at]) {
				terms, matches = terms+since.Terms(), since.Gives(own[at])
			}
		}
		if matches && terms >= leastTerms {
			return true
		}
	}
	return false
}

// isRowOfTotals reports whether an odd row sums up others. fault says why it cannot be a row of the body, if so.
func (s *runningSums) isRowOfTotals(r row, rule bodyRule, fault error) bool {
	if fault == nil {
		// It could be a member's, so it takes more to leave it out.
		const leastTerms = 4
		headed := rule.isExtra != nil && rule.isExtra([]byte(r.cell(rule.labels[0].index))) || s.hasOneHeading(r, rule)
		return headed && !s.settings.Totals.None && (isTotal(r.cells, s.numbers) || s.sumsUp(r.line, leastTerms))
	}
	if isTotal(r.cells, s.numbers) || s.pivot.outer != nil && totals.Named(r.cells[0]) {
		return true
	}
	// A section of one row has a subtotal too, but a row that only lacks a label may repeat a cost.
	leastTerms := len(rule.costs) + 1
	if len(s.skipped) > 0 || !s.sharesLabels(row{cells: r.cells}, s.body, 1) {
		leastTerms = 1
	}
	lacksLabel := slices.ContainsFunc(rule.labels, func(c column) bool { return r.cell(c.index) == "" })
	return lacksLabel && len(r.cells) <= s.expectedWidth() && s.sumsUp(r.line, leastTerms)
}

// hasOneHeading reports whether a row has one word in two neighbouring labels, neither of which has it otherwise.
func (t *Table) hasOneHeading(r row, rule bodyRule) bool {
	for at := 1; at < len(rule.labels); at++ {
		left, right := rule.labels[at-1].index, rule.labels[at].index
		word := r.cell(left)
		if word == "" || word != r.cell(right) || t.body[0].cell(left) == t.body[0].cell(right) {
			continue
		}
		if !slices.ContainsFunc(t.body, func(other row) bool { return (other.cell(left) == word) != (other.cell(right) == word) }) {
			return true
		}
	}
	return false
}

// withoutSumRows returns a sample less the rows that seem to be totals, which would blur its shape.
func (t *Table) withoutSumRows(rows []row) []row {
	rows = slices.DeleteFunc(rows, func(r row) bool { return isTotal(r.cells, t.numbers) })
	uses := map[string]int{}
	for _, r := range rows {
		uses[r.cells[0]]++
	}
	isHeaded := func(r row) bool {
		heading, rest := r.cells[0], r.cells[1:]
		for len(rest) > 1 && rest[0] == heading {
			rest = rest[1:]
		}
		return (heading == "" || uses[heading] == 1 && !t.numbers.IsCost(heading)) && (r.cell(1) == "" || r.cell(1) == heading) &&
			!slices.ContainsFunc(rest, func(cell string) bool { return !t.numbers.IsCost(cell) })
	}
	if t.blankIsDummy() || t.settings.Members.Group != "" || len(rows) == 0 || isHeaded(rows[0]) || len(uses) == len(rows) || 2*count(rows, isHeaded) > len(rows) {
		return rows
	}
	return slices.DeleteFunc(rows, isHeaded)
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
