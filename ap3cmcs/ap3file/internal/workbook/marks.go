package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

const maxMarks = 1 << 20

// An area is a block of cells, counted from 1, and the value that they are to hold.
type area struct {
	left, top, right, bottom int
	value                    record.Cell
}

// marks are the cells whose values can be told only at the end of their sheet.
type marks struct {
	merged []area // without values until their first row is reached
	// zeros are formulas that were saved as 0, which some libraries do with all of them.
	zeros      []area
	calculated bool // some formula has another value
	repeated   bool // a merged cell's value was given to its neighbours

	// A format such as "dddd" shows dates a week apart alike. In one run of rows with
	// numbers, those are different members; in the next grid down, they are the same.
	run        map[string][]area // by how they are shown
	runSize    int
	alike      []area
	firstAlike string
	// meanings has the date that each text first stood for, and firstMerged a text that also stands for another.
	meanings    map[string]string
	firstMerged string
}

func (m *marks) checkMarks() error {
	if len(m.merged)+len(m.zeros) > maxMarks || m.runSize+len(m.alike) > 4*maxMarks {
		return errors.New("it is past the limit of a million merged cells and formulas without values, or four million dates")
	}
	return nil
}

func (m *marks) addMerged(reference string) {
	first, last, _ := strings.Cut(reference, ":")
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(cmp.Or(last, first))
	if firstErr == nil && lastErr == nil && left <= right && top <= bottom {
		m.merged = append(m.merged, area{left: left, top: top, right: right, bottom: bottom})
	}
}

func (m *marks) addDate(shown, inFull string, cell area) {
	if m.run == nil {
		m.run = map[string][]area{}
	}
	cell.value.Text = inFull
	m.run[shown], m.runSize = append(m.run[shown], cell), m.runSize+1
}

// endRunOfDates writes out in full the dates that are shown alike, if they are to be told apart.
func (m *marks) endRunOfDates(tellApart bool) {
	for shown, cells := range m.run {
		first := cells[0].value.Text
		differ := slices.ContainsFunc(cells, func(a area) bool { return a.value.Text != first })
		if !differ || !tellApart {
			if m.meanings[shown] = cmp.Or(m.meanings[shown], first); differ || m.meanings[shown] != first {
				m.firstMerged = min(cmp.Or(m.firstMerged, shown), shown)
			}
			continue
		}
		for _, cell := range cells {
			cell.value = record.Cell{Text: fmt.Sprintf("%s (%s)", shown, cell.value.Text), Kind: record.Date}
			m.alike = append(m.alike, cell)
		}
		m.firstAlike = min(cmp.Or(m.firstAlike, shown), shown)
	}
	m.run, m.runSize = nil, 0
}

// applyMarks stores the rows again, if any cell is marked.
func (s *sheetReader) applyMarks() error {
	s.endRunOfDates(s.tellDatesApart)
	if s.calculated {
		s.zeros = nil
	}
	waiting := slices.Concat(s.alike, s.zeros, s.merged)
	if len(waiting) == 0 {
		return nil
	}
	slices.SortStableFunc(waiting, func(a, b area) int { return a.top - b.top })
	rows := s.store.Rows()
	s.store = s.newStore()
	var active []area
	var cells []record.Cell
	more := rows.NextAsAdded()
	for line := 1; line <= s.line && (more || len(active) > 0); line++ {
		for len(waiting) > 0 && waiting[0].top <= line {
			active, waiting = append(active, waiting[0]), waiting[1:]
		}
		cells = cells[:0]
		if more && rows.Line == line {
			for column := range rows.Cells {
				cells = append(cells, rows.Cell(column))
			}
			more = rows.NextAsAdded()
		}
		var err error
		if cells, err = s.fill(active, line, cells); err == nil && len(cells) > 0 {
			err = s.store.Add(line, cells)
		}
		if err != nil {
			return err
		}
		active = slices.DeleteFunc(active, func(a area) bool { return a.bottom <= line })
	}
	if s.store.Area() > maxKeptBytes {
		return s.keep(s.store.Area())
	}
	return rows.Err
}

// fill gives a row the values of the areas that cross it.
func (s *sheetReader) fill(areas []area, line int, cells []record.Cell) ([]record.Cell, error) {
	filled := 0
	for _, cell := range cells {
		filled += min(1, len(cell.Text))
	}
	for at := range areas {
		a := &areas[at]
		if a.value.Text == "" && a.top == line && a.left <= len(cells) {
			// Alone in its row, it is a title, and is kept once.
			if a.value = cells[a.left-1]; filled == 1 {
				a.right, a.bottom = a.left, a.top
			}
		}
		if err := s.keep((a.right - a.left + 1) * max(1, len(a.value.Text))); err != nil {
			return nil, err
		}
		for column := a.left; column <= a.right && a.value.Text != ""; column++ {
			cells = widened(cells, column)
			cells[column-1] = a.value
			s.repeated = s.repeated || column > a.left || line > a.top
		}
	}
	return cells, nil
}
