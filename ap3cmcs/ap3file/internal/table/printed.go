package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// MATLAB, Octave, R and Julia print an array as a grid for each third index. They
// wrap a wide grid, and MATLAB may take a power of ten out of each.
var (
	pageHeading = regexp.MustCompile(`[(\[] ?:[ ,]+:[ ,]+([0-9][0-9, ]*)[)\]][ =:,"]*$|^, , (.+)$`)
	wrapHeading = regexp.MustCompile(`^Columns? ([0-9]+)(?: (?:through|to|and) [0-9]+)?:?$`)
	scaleFactor = regexp.MustCompile(`^1(?:\.0*)?([eE][-+]?[0-9]{1,3}) ?\*$`)
	omission    = regexp.MustCompile(`⋮|…|^\.\.\.$|max\.print`)
	rIndex      = regexp.MustCompile(`^\[([0-9]+,|,[0-9]+)\]$`)
)

// IsPrinted reports whether text starts as an array printed a page at a time.
func IsPrinted(text input.Source) bool {
	lines := append(text.Lines(), "")
	for at, line := range lines[:min(len(lines)-1, 20)] {
		// R leaves a blank line below its heading, unlike a table with two empty cells.
		if len(line) < 200 && pageHeading.MatchString(strings.Join(strings.Fields(line), " ")) &&
			(strings.Contains(line, ":") || strings.TrimSpace(lines[at+1]) == "" && strings.Count(line, ",") < 4) {
			return true
		}
	}
	return false
}

func isPrintedHeading(text row) bool {
	line := text.text()
	return pageHeading.MatchString(line) || wrapHeading.MatchString(line) || scaleFactor.MatchString(line)
}

// joinWraps returns the matrices, and heeds the headings that programs print.
func (s *Stack) joinWraps() (matrices []*matrix, err error) {
	firstPage := 0
	for _, g := range s.grids {
		continues, column, title := s.printed, 0, ""
		for _, text := range g.above {
			line := text.text()
			if parts := pageHeading.FindStringSubmatch(line); parts != nil {
				continues, title = false, strings.TrimSpace(cmp.Or(parts[1], parts[2]))
			} else if parts := wrapHeading.FindStringSubmatch(line); parts != nil {
				column, _ = strconv.Atoi(parts[1]) // An overflow fails the check below.
				continues = column > 1
			} else if parts := scaleFactor.FindStringSubmatch(line); parts != nil {
				g.exponent, s.scaled = parts[1], true
			} else if !s.printed && isPrintedHeading(g.above[len(g.above)-1]) {
				g.title = strings.TrimRight(line, " :=")
			}
		}
		if continues && len(matrices) > 0 {
			m := matrices[len(matrices)-1]
			if len(g.lines) != len(m.lines) || !slices.Equal(g.rows, m.rows) || column != m.totalCosts()+1 && (column > 0 || g.rows == nil) {
				return nil, g.errorf(g.lines[0], "these rows do not continue the %d by %d costs above them", len(m.lines), m.totalCosts())
			}
			m.parts, g.exponent = append(m.parts, g), cmp.Or(g.exponent, m.exponent)
			continue
		}
		if s.printed {
			if strings.Contains(title, ",") || strings.Contains(title, " ") && strings.Trim(title, "0123456789 ") == "" {
				return nil, g.errorf(g.lines[0], "the page %s has more than one index, so the array has four groups or more, and a problem has three", input.Quote(title))
			}
			g.title = title[strings.LastIndex(title, "= ")+1:]
			if index, err := strconv.Atoi(title); err == nil && g.columns == nil || err == nil && rIndex.MatchString(g.columns[0]) {
				if g.title = ""; len(matrices) == 0 {
					firstPage = min(index, 1)
				}
				if index != firstPage+len(matrices) {
					return nil, g.errorf(g.lines[0], "this is page %d, but page %d is missing", index, firstPage+len(matrices))
				}
			}
		}
		matrices = append(matrices, &matrix{grid: g, parts: []*grid{g}})
	}
	return matrices, nil
}

// refuseOmissions fails if a program has left part of an array unprinted.
func refuseOmissions(text input.Source) error {
	for r := record.FromText(text).All(record.Spaces); r.Next(); {
		for _, cell := range r.Cells {
			if len(cell) > 0 && cell[len(cell)-1]-'0' > 9 && omission.Match(cell) {
				return fmt.Errorf("line %d: some costs were not printed; save the array to a file instead", r.Line)
			}
		}
	}
	return nil
}

// scale returns cost times a printed power of ten, as if it had been written so.
func scale(cost float64, exponent string) (float64, error) {
	if math.IsNaN(cost) {
		return cost, nil
	}
	return strconv.ParseFloat(strconv.FormatFloat(cost, 'f', -1, 64)+exponent, 64)
}
