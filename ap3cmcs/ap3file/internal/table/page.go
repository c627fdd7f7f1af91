package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// A Page is rows that may hold grids: a whole file, or one sheet of a workbook.
type Page struct {
	Sheet string
	record.Source
}

// A page is a Page whose delimiter and margin have been studied.
type page struct {
	Page
	delimiter byte
	margin    int // empty columns on the left
	end       int // if set, the page is only the columns from margin up to this
}

func (p *page) locate(err error) error {
	if p.Sheet == "" || err == nil {
		return err
	}
	return fmt.Errorf("sheet %s: %w", input.Quote(p.Sheet), err)
}

func (p *page) isDelimited() bool {
	return p.delimiter != record.Spaces && p.delimiter != record.Aligned
}

// inner returns a row without the margin and the empty cells at its end.
func (p *page) inner(cells [][]byte) [][]byte {
	if p.end > 0 {
		cells = cells[min(p.margin, len(cells)):min(p.end, len(cells))]
	}
	for skip := p.margin; p.end == 0 && skip > 0 && len(cells) > 1 && len(cells[0]) == 0; skip-- {
		cells = cells[1:]
	}
	for len(cells) > 1 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// tally counts the words and the costs among cells.
func tally(cells [][]byte, numbers *number.Reader) (words, costs int) {
	for _, cell := range cells {
		switch {
		case len(cell) == 0:
		case numbers.HoldsCost(cell):
			costs++
		default:
			words++
		}
	}
	return words, costs
}

// study finds the delimiter under which most of the first rows are a label and costs.
func study(given Page, delimiter byte, numbers *number.Reader) *page {
	candidates := []byte{'\t', ';', '|', ',', record.Spaces, record.Aligned}
	if given.IsTyped() {
		delimiter = typedDelimiter
	}
	if delimiter != 0 {
		candidates = []byte{delimiter}
	}
	best, most := &page{Page: given, delimiter: cmp.Or(delimiter, record.Spaces)}, 0
	for _, delimiter := range candidates {
		clean, margin, label := 0, record.MaxBytes, ""
		for r, seen := given.Head(delimiter), 0; seen < 60 && r.Next(); seen++ {
			start := slices.IndexFunc(r.Cells, func(cell []byte) bool { return len(cell) > 0 })
			if r.Comment || start < 0 {
				continue
			}
			// One word before each row, as in "Room 1", shows a label that was split.
			split := string(r.Cells[start]) == label && !numbers.HoldsCost(r.Cells[start])
			words, costs := tally(r.Cells[start+1:], numbers)
			if costs > words {
				margin = min(margin, start)
			}
			// Grids side by side have a word after each gap.
			if gaps := count(r.Cells[start:], func(cell []byte) bool { return len(cell) == 0 }); words <= gaps && costs > words && !split {
				clean++
			}
			label = string(r.Cells[start])
		}
		if clean > most {
			best, most = &page{Page: given, delimiter: delimiter, margin: margin}, clean
		}
	}
	return best
}

// sideBySide splits a page at its empty columns, if a labelled grid starts after each.
func (p *page) sideBySide(numbers *number.Reader) (bands []*page) {
	var filled, words []int
	for r, seen := p.Head(p.delimiter), 0; p.isDelimited() && seen < 60 && r.Next(); seen++ {
		for at, cell := range r.Cells {
			if at == len(filled) {
				filled, words = append(filled, 0), append(words, 0)
			}
			if len(cell) > 0 {
				filled[at]++
			}
			if !numbers.HoldsCost(cell) {
				words[at]++
			}
		}
	}
	for start := 0; start < len(filled); start++ {
		width := slices.Index(append(filled[start:], 0), 0)
		if width > 0 {
			if width < 3 || 2*words[start] <= filled[start] || len(bands) == maxBands {
				return []*page{p}
			}
			bands = append(bands, &page{p.Page, p.delimiter, start, start + width})
		}
		start += width
	}
	if len(bands) < 2 {
		return []*page{p}
	}
	return bands
}

// maxBands bounds the grids in a row, since the page is read again for each.
const maxBands = 100
