package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// maxIdleRows ends a stream of remarks early.
const maxIdleRows = 1 << 17

// A bodyRule says what a row of the body must be like.
type bodyRule struct {
	labels []column
	blanks int // how many of the labels are left empty
	// anyBlanks lets any label be empty.
	anyBlanks bool
	costs     []column
	// seen, if set, holds the labels so far of the first columns of labels.
	seen []labelSet
}

// costColumn returns the first column of costs or, without one, the last of labels.
func (rule *bodyRule) costColumn() int {
	if len(rule.costs) == 0 {
		return rule.labels[len(rule.labels)-1].index
	}
	return rule.costs[0].index
}

// eachRow visits the rows of the body, less comments, totals and a footer.
func (t *Table) eachRow(rule bodyRule, visit func(*record.Reader) error) error {
	needed := 0
	for _, c := range slices.Concat(rule.labels, rule.costs) {
		needed = max(needed, c.index+1)
	}
	var footer error // set by a row that is only acceptable if no other follows
	var headerCell []byte
	if first := rule.labels[0].index; len(t.names.cells) == len(t.header.cells) {
		headerCell = []byte(t.header.cell(first))
	}
	t.skipped, t.strayLine = nil, 0
	sums := runningSums{Table: t, costs: rule.costs}
	var above [2][]byte
	r := t.source.All(t.delimiter)
	for idle := 0; r.Next(); idle++ {
		if idle > maxIdleRows {
			return fmt.Errorf("line %d: %d more rows are remarks than hold a cost, which is past the limit", r.Line, maxIdleRows)
		}
		if r.Line < t.bodyLine {
			continue
		}
		if r.Comment {
			if len(r.Cells) == t.width && t.numbers.IsCost(input.Clean(r.Cells[min(t.width-1, rule.costColumn())])) {
				t.skipped = append(t.skipped, r.Line) // It may be meant as a row.
			}
			continue
		}
		repeats := t.mergedColumns > 0 && len(r.Cells[0]) == 0
		if t.mergedColumns > 0 {
			t.fillDown(r.Cells, &above)
		}
		if !t.isOrdinary(r.Cells, &rule, needed, headerCell) {
			odd := rowOf(r)
			if odd.filled() == 0 {
				continue
			}
			err := t.checkRow(odd, rule, needed)
			switch {
			case t.repeatsHeader(odd), t.isRemark(odd, rule, err), err != nil && (t.isUnits(odd, rule) || sums.isFaultyTotal(odd, rule)):
				t.skipped = append(t.skipped, odd.line)
				continue
			case err != nil && t.mayBeFooter(odd, rule):
				footer, t.skipped = cmp.Or(footer, err), append(t.skipped, odd.line)
				continue
			case err != nil:
				return cmp.Or(footer, err)
			case t.strayLine == 0 && odd.filled() > (row{cells: odd.cells[:min(len(odd.cells), t.expectedWidth())]}).filled():
				t.strayLine = odd.line
			}
		}
		if t.isHeaded(r, &rule, repeats) && sums.isHeadedTotal(rowOf(r), rule) {
			t.skipped = append(t.skipped, r.Line)
			continue
		}
		if footer != nil {
			return footer
		}
		t.rowsTaken++
		idle -= 2
		if err := visit(r); err != nil {
			if r.Line == t.bodyLine && !t.HasHeader() && t.settings.Header == "" {
				err = fmt.Errorf("%w; if the line is a header, give --header yes", err)
			}
			return err
		}
	}
	return cmp.Or(r.Err, sums.checkHeadings(rule))
}

// isOrdinary is a quick test that passes nearly every good row and no other.
func (t *Table) isOrdinary(cells [][]byte, rule *bodyRule, needed int, headerCell []byte) bool {
	if len(cells) != t.width || len(cells) < needed || t.names.cells != nil && len(cells) > len(t.names.cells) {
		return false
	}
	blanks := 0
	for at := range rule.labels {
		switch cell := cells[rule.labels[at].index]; {
		case len(cell) == 0:
			blanks++
		case cell[0] == '#' || cell[0] == '-' && len(cell) == 1 || cell[0] == 0xef:
			return false
		}
	}
	first := cells[rule.labels[0].index]
	return (blanks == rule.blanks || rule.anyBlanks && blanks == 1) && (len(first) == 0 || !bytes.Equal(first, headerCell))
}

func (t *Table) checkRow(r row, rule bodyRule, needed int) error {
	if len(r.cells) < needed {
		return fmt.Errorf("line %d: the row is short: %s has %d of the %d columns", r.line, input.Quote(strings.Join(r.cells, " | ")), len(r.cells), needed)
	}
	if t.hasStrayCells(r, rule) {
		return fmt.Errorf("line %d: the row has %d cells where the table has %d; put quotation marks around a label or a number that holds the delimiter",
			r.line, len(r.cells), t.expectedWidth())
	}
	blank := keep(rule.labels, func(c column) bool { return r.cell(c.index) == "" })
	switch {
	case len(blank) == rule.blanks || rule.anyBlanks:
		return nil
	case rule.blanks == 0 && len(rule.labels) == 3 && t.settings.Members.Group == "":
		return fmt.Errorf(`line %d: the label in column %v is empty; if that means nobody, give --dummy ""`, r.line, blank[0])
	case rule.blanks == 0:
		return fmt.Errorf("line %d: the label in column %v is empty; fill it in, or if the row is a total, give --totals yes", r.line, blank[0])
	}
	return fmt.Errorf("line %d: a row of pairs needs two labels and leaves the third empty; if an empty label means nobody, give --dummy \"\"", r.line)
}

func (t *Table) expectedWidth() int {
	if t.names.cells != nil {
		return len(t.names.cells)
	}
	return t.width
}

// hasStrayCells reports whether a row is too long in a way that may have moved or split its cost.
func (t *Table) hasStrayCells(r row, rule bodyRule) bool {
	if len(r.cells) <= t.expectedWidth() {
		return false
	}
	last := rule.costColumn()
	for _, c := range rule.costs {
		last = max(last, c.index)
	}
	extra := r.cells[t.expectedWidth():]
	hasText := slices.ContainsFunc(extra, func(cell string) bool { return cell != "" })
	// Words past the end are a note, unless they may belong to a label.
	endsWithLabel := slices.ContainsFunc(rule.labels, func(c column) bool { return c.index > last })
	// An unquoted decimal comma pushes the fraction into the next column.
	split := t.isNumber(r.cell(last+1)) && (hasText || len(r.cells) > t.width || input.Mentions(t.names.cell(last+1), asideWords))
	return split || hasText && endsWithLabel || slices.ContainsFunc(extra, t.isNumber)
}

// isRemark reports whether a row that starts with "#" is a comment, and not a label such as "#1".
func (t *Table) isRemark(r row, rule bodyRule, fault error) bool {
	if !strings.HasPrefix(r.cells[0], "#") {
		return false
	}
	isSentence := strings.Contains(r.cells[0], " ") && !t.numbers.IsCost(r.cell(rule.costColumn()))
	return fault != nil && r.filled() < 3 || isSentence && !t.sharesLabels(r, t.body, 1)
}

// isUnits reports whether a row only adds to the header above it, as "EUR" below "cost".
func (t *Table) isUnits(r row, rule bodyRule) bool {
	return t.HasHeader() && r.line == t.bodyLine && !t.numbers.IsCost(r.cell(rule.costColumn())) &&
		!slices.ContainsFunc(rule.labels, func(c column) bool { return r.cell(c.index) != "" })
}

// mayBeFooter reports whether a row is a lone remark or sum, and not the start of a row cut short.
func (t *Table) mayBeFooter(r row, rule bodyRule) bool {
	if r.filled() > 2 && (t.delimiter != record.Spaces || t.numbers.IsCost(r.cell(rule.costColumn()))) {
		return false
	}
	for _, c := range t.columns {
		cell := r.cell(c.index)
		isLabel := c.index == 0 || len(without(rule.labels, c)) < len(rule.labels)
		if cell != "" && isLabel && (t.numbers.IsCost(cell) && c.numeric || slices.ContainsFunc(c.values, func(v string) bool { return strings.HasPrefix(v, cell) })) {
			return false
		}
	}
	// The sample of a long table may lack the last labels, so only a sentence passes there.
	return t.whole || r.cells[0] == "" || strings.ContainsAny(r.cells[0], " :")
}
