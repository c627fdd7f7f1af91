package ap3file

import (
	"archive/zip"
	"errors"
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/workbook"
)

// readWorkbook reads the stack that the sheets make together, or else the one sheet that holds an instance.
func readWorkbook(members []*zip.File, choice string, settings input.Settings) (*ap3cmcs.Instance, error) {
	book, err := workbook.Open(members)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	pages, err := book.Pages(choice, settings)
	if err != nil {
		return nil, err
	}
	if len(pages) == 1 {
		return readSheet(pages[0], settings)
	}
	if format := Format(settings.Format); format == Grids || format == Pairwise || format == "" && !choosesColumns(settings) {
		var all []table.Page
		for _, page := range pages {
			all = append(all, page.Page)
		}
		if stack := table.FindStack(settings, all...); stack != nil && stack.IsOneToASheet() {
			noteSheets(settings, pages...)
			return stack.Read()
		}
	}
	return readLikeliestSheet(pages, settings)
}

func readLikeliestSheet(pages []workbook.Page, settings input.Settings) (*ap3cmcs.Instance, error) {
	var readable, unused []string
	var found workbook.Page
	quiet, largest := settings, pages[0]
	quiet.Note, quiet.NeedsCosts = nil, true
	for _, page := range pages {
		if _, err := readSheet(page, quiet); err == nil || errors.Is(err, totals.ErrUndecided) {
			readable, found = append(readable, page.Sheet), page
		} else {
			unused = append(unused, page.Sheet)
		}
		if len(page.Text.Head) > len(largest.Text.Head) {
			largest = page
		}
	}
	switch {
	case len(readable) == 0:
		return readSheet(largest, settings)
	case len(readable) > 1:
		return nil, fmt.Errorf("each of the sheets %s holds an instance; choose one with --sheet", input.List(readable))
	case len(largest.Text.Head) > 2*len(found.Text.Head):
		// A small table may pass for an instance while the real one has a fault.
		_, err := readSheet(largest, quiet)
		return nil, fmt.Errorf("%w; to read the sheet %s instead, name it with --sheet", err, input.Quote(found.Sheet))
	}
	settings.Notef("read the sheet %s; not used: %s", input.Quote(found.Sheet), input.List(unused))
	return readSheet(found, settings)
}

func readSheet(page workbook.Page, settings input.Settings) (*ap3cmcs.Instance, error) {
	noteSheets(settings, page)
	instance, err := readPage(page.Source, settings)
	if err != nil {
		return nil, fmt.Errorf("sheet %s: %w", input.Quote(page.Sheet), err)
	}
	return instance, nil
}

// noteSheets gives each note once, for all the sheets that have it.
func noteSheets(settings input.Settings, pages ...workbook.Page) {
	var notes []string
	sheets := map[string][]string{}
	for _, page := range pages {
		for _, note := range page.Notes {
			if sheets[note] = append(sheets[note], page.Sheet); len(sheets[note]) == 1 {
				notes = append(notes, note)
			}
		}
	}
	for _, note := range notes {
		settings.Notef("sheet %s: %s", input.List(sheets[note]), note)
	}
}
