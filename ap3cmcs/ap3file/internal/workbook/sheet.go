package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// A sheetReader follows the XML of a sheet, and keeps its rows.
type sheetReader struct {
	*Book
	store *record.Store
	marks
	hidden bool // some row or column is

	line, column int
	row          []record.Cell
	// Of the current cell.
	kind    string
	style   int
	formula bool
	value   content
}

// readSheet returns a page without rows for a sheet without cells, such as a chart.
func (b *Book) readSheet(sheet listing) (page Page, err error) {
	switch {
	case sheet.part == "":
		return page, errors.New("the workbook is damaged: it does not say where the sheet is")
	case !isSheetPart(sheet.part):
		return page, nil
	case b.parts[sheet.part] == nil:
		return page, errors.New("the workbook is damaged: the sheet is missing")
	}
	s := &sheetReader{Book: b, store: b.newStore(), marks: marks{meanings: map[string]string{}}}
	if err := b.parts.stream(sheet.part, s.follow); err != nil || s.store.Area() == 0 {
		return page, err
	}
	if err := b.keep(s.store.Area()); err != nil {
		return page, err
	}
	if err := s.applyMarks(); err != nil {
		return page, err
	}
	if s.hidden {
		page.Notes = append(page.Notes, "hidden rows and columns are read too")
	}
	if s.repeated {
		page.Notes = append(page.Notes, "a merged cell's value is repeated in each cell that it covers")
	}
	if s.firstAlike != "" {
		page.Notes = append(page.Notes, fmt.Sprintf("different dates or times are shown as %s, and count as different labels", input.Quote(s.firstAlike)))
	}
	if s.firstMerged != "" {
		page.Notes = append(page.Notes, fmt.Sprintf("different dates or times are shown as %s, and count as one label; to tell them apart, show them in full", input.Quote(s.firstMerged)))
	}
	page.Sheet = sheet.Name
	page.Source, err = s.store.Source()
	return page, err
}

func (b *Book) newStore() *record.Store {
	store := record.NewStore()
	store.Comments = true
	b.stores = append(b.stores, store)
	return store
}

func (s *sheetReader) follow(token xml.Token) error {
	s.value.follow(token)
	switch token := token.(type) {
	case xml.StartElement:
		return s.start(token)
	case xml.EndElement:
		switch token.Name.Local {
		case "c":
			return s.endCell()
		case "row":
			if !slices.ContainsFunc(s.row, func(cell record.Cell) bool { return cell.Kind != record.Text }) {
				s.endRunOfDates(s.tellDatesApart)
			}
			if len(s.row) > 0 {
				return s.store.Add(s.line, s.row)
			}
		}
	}
	return nil
}

// start heeds an element. A row or a cell that does not say where it is follows the last.
func (s *sheetReader) start(element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "row":
		stated, _ := strconv.Atoi(attribute(element, "r"))
		line := cmp.Or(stated, s.line+1)
		if line <= s.line || line > excelize.TotalRows {
			return fmt.Errorf("the workbook is damaged: row %d follows row %d", line, s.line)
		}
		s.line, s.column, s.row = line, 0, s.row[:0]
		fallthrough
	case "col":
		hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
		s.hidden = s.hidden || hidden
	case "c":
		s.column++
		if reference := attribute(element, "r"); reference != "" {
			s.column, _, err = excelize.CellNameToCoordinates(reference)
		}
		if err != nil || s.column > excelize.MaxColumns {
			return fmt.Errorf("the workbook is damaged: row %d has a cell outside the sheet", s.line)
		}
		s.style, _ = strconv.Atoi(attribute(element, "s"))
		s.kind, s.formula = attribute(element, "t"), false
		s.value.take()
	case "f":
		s.formula = true
	case "mergeCell":
		s.addMerged(attribute(element, "ref"))
	}
	return s.checkMarks()
}

func (s *sheetReader) endCell() error {
	saved := s.value.take()
	cell, err := s.typed(saved)
	switch {
	case err != nil:
		return err
	case !s.formula:
	case saved == "" && (s.kind != "str" || s.stale):
		cell = record.Cell{Text: number.Uncalculated}
	case s.stale && strings.Trim(saved, "-0.") == "":
		s.zeros = append(s.zeros, s.cellAt(record.Cell{Text: number.Uncalculated}))
	default:
		s.calculated = true
	}
	if cell.Text == "" || s.column == 0 {
		return nil
	}
	s.row = widened(s.row, s.column)
	s.row[s.column-1] = cell
	// The widest row counts for every row, so the limit cannot wait for the sheet's end.
	if s.store.Area() > maxKeptBytes {
		return s.keep(s.store.Area())
	}
	return s.keep(len(cell.Text))
}

func (s *sheetReader) cellAt(value record.Cell) area {
	return area{s.column, s.line, s.column, s.line, value}
}

func widened(row []record.Cell, width int) []record.Cell {
	for len(row) < width {
		row = append(row, record.Cell{})
	}
	return row
}

// typed returns the current cell, given its saved value.
func (s *sheetReader) typed(saved string) (record.Cell, error) {
	var value float64
	isNumber := false
	switch bare := strings.TrimSpace(saved); {
	case bare == "":
	case s.kind == "s":
		index, err := strconv.Atoi(bare)
		if err != nil || index < 0 || index >= len(s.strings) {
			return record.Cell{}, fmt.Errorf("the workbook is damaged: row %d refers to text that is missing", s.line)
		}
		saved = s.strings[index]
	case s.kind == "b":
		if truth, _ := strconv.ParseBool(bare); truth {
			return record.Cell{Text: "1", Kind: record.Truth}, nil
		}
		return record.Cell{Text: "0", Kind: record.Truth}, nil
	case s.kind == "d":
		value, isNumber = s.dates.fromISO(bare)
	case s.kind == "" || s.kind == "n":
		var err error
		value, err = strconv.ParseFloat(bare, 64)
		isNumber = err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
	}
	if !isNumber {
		return record.Cell{Text: saved}, nil
	}
	shown, isDate := s.dates.show(value, s.style)
	switch {
	case isDate:
		s.addDate(shown, s.dates.inFull(value), s.cellAt(record.Cell{}))
		return record.Cell{Text: shown, Kind: record.Date}, nil
	case s.kind == "d":
		return record.Cell{Text: saved, Kind: record.Date}, nil
	case math.Abs(value) >= number.MaxExact:
		// Its digits tell long codes apart, and show whether it is exact as a cost.
		return record.Cell{Text: strings.TrimSpace(saved), Kind: record.Number}, nil
	}
	return record.Cell{Text: number.Format(value), Kind: record.Number}, nil
}
