// Package workbook gives the sheets of an .xlsx workbook as typed rows. A cell's
// type follows from its value and its number format, never from how it is shown.
//
// The parts are decoded here because excelize's stream of rows hides types, formulas
// and merged cells, and its other readers load a sheet whole. It does show the dates.
package workbook

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

const workbookPart = "xl/workbook.xml"

// Is reports whether the files of an archive are those of a workbook of any kind.
func Is(members []*zip.File) bool {
	return slices.ContainsFunc(members, func(member *zip.File) bool {
		return strings.HasPrefix(partName(member.Name), "xl/") || member.Name == "content.xml"
	})
}

// A Book is an open workbook.
type Book struct {
	parts   parts
	sheets  []listing
	strings []string // that cells share, by index
	dates   *dates
	stale   bool // its writer asks that every formula be calculated when it is opened
	// tellDatesApart is set unless the rows are members, whose dates may be shown by the month to match on that.
	tellDatesApart bool
	stores         []*record.Store
	kept           int // bytes of cells so far
}

// A listing is what a workbook says of a sheet, outside the sheet itself.
type listing struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

// Open returns the workbook that the files of an archive make. Close it after use.
func Open(members []*zip.File) (*Book, error) {
	all, err := newParts(members)
	if err != nil {
		return nil, err
	}
	if all[workbookPart] == nil {
		return nil, errors.New("this workbook is not in the .xlsx format: save it as .xlsx or CSV")
	}
	var contents struct {
		Sheets     []listing `xml:"sheets>sheet"`
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	var relations struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	var looks styles
	err = cmp.Or(decode(all, workbookPart, &contents), decode(all, "xl/_rels/workbook.xml.rels", &relations), decode(all, "xl/styles.xml", &looks))
	if err != nil {
		return nil, err
	}
	targets := map[string]string{}
	for _, relation := range relations.Relationship {
		targets[relation.ID] = path.Join("xl", strings.TrimPrefix(partName(relation.Target), "/xl/"))
	}
	b := &Book{parts: all, sheets: contents.Sheets, stale: contents.Calculation.OnLoad, dates: newDates(looks, contents.Properties.From1904)}
	for at, sheet := range b.sheets {
		b.sheets[at].part = targets[sheet.Relation]
	}
	return b, b.readSharedStrings()
}

// Close ends the use of the book's pages.
func (b *Book) Close() {
	for _, store := range b.stores {
		store.Close()
	}
}

// A Page is the rows of a sheet.
type Page struct {
	table.Page
	// Notes are what the user should know if the sheet is used.
	Notes []string
}

// Pages returns the visible sheets that hold anything, or those that choice names.
func (b *Book) Pages(choice string, settings input.Settings) (pages []Page, err error) {
	sheets, err := b.choose(choice, settings)
	if err != nil {
		return nil, err
	}
	b.tellDatesApart = settings.Members.Group == ""
	for _, sheet := range sheets {
		page, err := b.readSheet(sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", input.Quote(sheet.Name), err)
		}
		if page.IsTyped() {
			pages = append(pages, page)
		}
	}
	if len(pages) == 0 {
		return nil, errors.New("the workbook is empty")
	}
	return pages, nil
}

func (b *Book) choose(choice string, settings input.Settings) (chosen []listing, err error) {
	var all, hidden []string
	for _, sheet := range b.sheets {
		all = append(all, sheet.Name)
		if sheet.State != "" && sheet.State != "visible" {
			hidden = append(hidden, sheet.Name)
		} else if choice == "" {
			chosen = append(chosen, sheet)
		}
	}
	if choice == "" {
		if hidden != nil {
			settings.Notef("hidden sheets are not used: %s", input.List(hidden))
		}
		return chosen, nil
	}
	find := func(name string) int {
		return slices.IndexFunc(all, func(sheet string) bool { return strings.EqualFold(strings.TrimSpace(sheet), strings.TrimSpace(name)) })
	}
	names := []string{choice}
	if find(choice) < 0 {
		names = strings.Split(choice, ",")
	}
	for _, name := range names {
		position, _ := strconv.Atoi(name) // No number gives no position.
		if position = cmp.Or(find(name)+1, position); position < 1 || position > len(all) {
			return nil, fmt.Errorf("there is no sheet %q; the sheets are %s", name, input.List(all))
		}
		chosen = append(chosen, b.sheets[position-1])
	}
	return chosen, nil
}
