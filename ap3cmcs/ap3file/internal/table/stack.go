package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A Stack is grids of costs, with or without titles and labels: one for each
// member of a group, or three pairwise matrices.
type Stack struct {
	settings input.Settings
	numbers  *number.Reader
	asked    bool // the user, or a workbook's sheets, say that there are grids
	printed  bool // a grid for each member of the third group, as MATLAB prints
	grids    []*grid
	fault    error

	kept, cells  int
	footers      []row
	unused       []Page // sheets without a grid
	scaled       bool
	gridsWeighed bool           // it is settled which whole grids are totals
	totals       *totals.Finder // nil if the stack is a bare array
}

// FindStack outlines the grids on the pages. Unless the format asks for grids, it
// returns nil if they are not a stack.
func FindStack(settings input.Settings, pages ...Page) *Stack {
	s := &Stack{settings: settings, numbers: number.NewReader(settings, '.'), printed: IsPrinted(pages[0].Text)}
	s.asked = s.printed || settings.Format == input.Grids || len(pages) > 1
	if !s.asked && hasTableHeader(pages[0].Text) {
		return nil
	}
	if s.printed {
		s.fault = refuseOmissions(pages[0].Text)
	}
	for _, given := range pages {
		p := study(given, settings.Delimiter, s.numbers)
		if p.delimiter == ';' {
			s.numbers = number.NewReader(settings, ',')
		}
		before := len(s.grids)
		var err error
		for _, band := range p.sideBySide(s.numbers) {
			if err == nil {
				err = s.findGrids(band)
			}
		}
		if errors.Is(err, errNoGrids) && (len(pages) > 1 || len(s.grids) < 3) {
			s.grids, err = s.grids[:before], nil
		}
		if len(s.grids) == before && given.Sheet != "" {
			s.unused = append(s.unused, given)
		}
		if errors.Is(err, errNoGrids) && !s.asked {
			return nil
		}
		s.fault = cmp.Or(s.fault, p.locate(err))
	}
	insists := s.printed || settings.Format == input.Grids
	if s.fault != nil && len(s.grids) > 2 {
		return s
	}
	if len(s.grids) > 0 {
		s.label()
	}
	switch {
	case !insists && (len(s.grids) < 2 || s.isTable()):
		return nil
	case len(s.grids) == 0:
		s.fault = cmp.Or(s.fault, errNoGrids)
	}
	return s
}

// hasTableHeader reports whether one of the first lines names a column of costs, after others.
func hasTableHeader(text input.Source) bool {
	lines := text.Lines()
	return slices.ContainsFunc(lines[:min(len(lines), 10)], func(line string) bool {
		names := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t|", r) })
		return len(names) > 2 && slices.ContainsFunc(names[1:], func(name string) bool { return costRank(name) == isCost })
	})
}

// IsOneToASheet reports whether no sheet holds several grids, and so an instance of its own.
func (s *Stack) IsOneToASheet() bool {
	for at := 1; at < len(s.grids); at++ {
		if s.grids[at].page.Sheet == s.grids[at-1].page.Sheet {
			return s.settings.Format == input.Grids
		}
	}
	return true
}

// refuseLostGrids fails on a header or a heading that no grid follows.
func (s *Stack) refuseLostGrids() error {
	columns := s.grids[0].columns
	isHeader := func(text row) bool {
		return len(columns) > 1 && len(text.cells) >= len(columns) && !slices.ContainsFunc(columns, func(name string) bool { return !slices.Contains(text.cells, name) })
	}
	for _, text := range s.footers {
		if isPrintedHeading(text) || isHeader(text) {
			return fmt.Errorf("line %d: the file is short: no costs follow %s", text.line, input.Quote(text.text()))
		}
	}
	for _, sheet := range s.unused {
		for r := sheet.Head(typedDelimiter); r.Next() && r.Line < maxTitleRows; {
			if isHeader(rowOf(r)) {
				return fmt.Errorf("sheet %s: line %d: no grid of costs follows this header%s", input.Quote(sheet.Sheet), r.Line, adviceOnSheets)
			}
		}
	}
	return nil
}

const adviceOnSheets = "; to leave a sheet out, list the others with --sheet A,B,C"
