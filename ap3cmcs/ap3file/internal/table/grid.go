package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// A grid is a run of rows of costs, without the costs.
type grid struct {
	page  *page
	above []row // the last rows of text since the grid before
	first row
	side  []string // the first cell of each row
	lines []int    // of each row
	width int      // the most cells in a row below the first

	// What [Stack.label] makes of that.
	title, corner string
	rows, columns []string // nil without labels
	costs         int      // in each row
	exponent      string   // of a printed scale factor, such as "e+03"
	texts         []row    // above it, but for its header
	// cornerInDoubt is set if the corner is rather the first column's name, unless the last is a total.
	cornerInDoubt bool
}

func (g *grid) errorf(line int, format string, args ...any) error {
	return g.page.locate(fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...)))
}

const (
	// maxOutlineBytes bounds the labels kept before a stack is known to be within the limits.
	maxOutlineBytes = 48 << 20
	// maxGridCells leaves room for totals beside the most costs.
	maxGridCells = ap3cmcs.MaxDenseEntries + ap3cmcs.MaxDenseEntries/64
	// maxFirstGridRows is how far down a second grid is looked for, so that a long table is soon told apart.
	maxFirstGridRows = 2 * ap3cmcs.MaxPairwiseSize
)

var errNoGrids = errors.New("no stack of grids found: expected matrices of costs with a blank line or a title between them")

// A gridFinder divides the rows of a page into grids and the text between them.
type gridFinder struct {
	*Stack
	page    *page
	current *grid
	above   []row
	// doubtful is the current grid's last row, if it has so few cells that it may be the next one's title.
	doubtful row
}

// findGrids adds the grids of a page to the stack.
func (s *Stack) findGrids(p *page) error {
	f := gridFinder{Stack: s, page: p}
	spacing, lastLine, rows, wordy := p.Text.LineSpacing(), 0, 0, 0
	r := p.All(p.delimiter)
	for idle := 0; r.Next(); idle++ {
		cells := p.inner(r.Cells)
		if len(cells) == 0 || len(cells) == 1 && len(cells[0]) == 0 {
			if idle > maxIdleRows {
				return errNoGrids
			}
			continue
		}
		adjacent := r.Line-lastLine <= spacing
		lastLine = r.LastLine
		words, costs := tally(cells[1:], s.numbers)
		if !adjacent {
			f.current, f.doubtful = nil, row{}
		}
		if r.Comment || !f.isCosts(cells, words, costs, adjacent) {
			text := toRow(cells, r.Line, r.Comment)
			text.endsEmpty = len(r.Cells) > p.margin+len(cells)
			f.addText(text)
		} else {
			f.addCosts(cells, r.Line, words+costs)
			idle, rows, wordy, s.cells = 0, rows+1, wordy+min(1, words), s.cells+costs
		}
		switch {
		case s.kept > maxOutlineBytes:
			return fmt.Errorf("line %d: the grids' titles and labels are past the limit of %d MB", r.Line, maxOutlineBytes>>20)
		case s.cells > maxGridCells:
			return fmt.Errorf("line %d: the file goes past the limit of %d costs", r.Line, ap3cmcs.MaxDenseEntries)
		case idle > maxTitleRows && p.end == 0 || idle > maxIdleRows || rows > maxTitleRows && 2*wordy > rows || len(s.grids) == 1 && rows > maxFirstGridRows && !s.asked:
			return errNoGrids
		}
	}
	if 2*wordy > rows {
		return errNoGrids
	}
	if len(f.above) > 0 && rows > 0 {
		s.footers = append(s.footers, f.above...)
	}
	return r.Err
}

// isCosts tells a row of a grid from a title or a header. A damaged row must
// count, so that it is reported and not passed over.
func (f *gridFinder) isCosts(cells [][]byte, words, costs int, adjacent bool) bool {
	labelled := !f.numbers.HoldsCost(cells[0])
	if !f.page.isDelimited() {
		switch {
		case f.current != nil && len(cells) == max(f.current.width, len(f.current.first.cells)) && costs > words && labelled == f.isLabelled():
			return true
		case labelled:
			return words == 0 && (costs > 1 || costs == 1 && f.printed && cells[0][0] == '[')
		}
		return costs >= max(1, words) || len(cells) == 1 && f.printed
	}
	if len(cells) > 1 {
		return costs >= max(1, words) || costs > 0 && f.current != nil
	}
	// A lone first cell is a title, or a row whose other costs are all forbidden.
	if f.current != nil {
		return labelled == f.isLabelled()
	}
	return adjacent && len(f.above) > 0 && f.above[len(f.above)-1].filled() > 1 && labelled
}

// isLabelled reports whether the current grid's last row starts with a word.
func (f *gridFinder) isLabelled() bool {
	return !f.numbers.IsCost(f.current.side[len(f.current.side)-1])
}

func (f *gridFinder) addText(text row) {
	if text.filled() > 1 {
		f.takeBackTitle()
	}
	f.current, f.doubtful = nil, row{}
	const mostAbove = 8
	f.above = append(f.above[max(0, len(f.above)-mostAbove):], text)
	f.keep(text.cells...)
}

// takeBackTitle ends the current grid, less a last row that has turned out to be a title.
func (f *gridFinder) takeBackTitle() {
	g := f.current
	if f.current = nil; f.doubtful.cells == nil {
		return
	}
	if g.side, g.lines = g.side[:len(g.side)-1], g.lines[:len(g.lines)-1]; len(g.side) == 0 {
		f.above, f.grids = g.above, f.grids[:len(f.grids)-1]
	}
	f.above = append(f.above, f.doubtful)
}

func (f *gridFinder) addCosts(cells [][]byte, line, filled int) {
	label := input.Clean(cells[0])
	if g := f.current; g != nil && f.startsAgain(g, label, cells) {
		f.takeBackTitle()
	}
	if f.current == nil && f.resumes(label) {
		f.current = f.grids[len(f.grids)-1]
	}
	if f.current == nil {
		f.current = &grid{page: f.page, above: f.above, first: toRow(cells, line, false)}
		f.grids, f.above = append(f.grids, f.current), nil
		f.keep(f.current.first.cells...)
		const gridBytes = 1024
		f.kept += gridBytes
	} else {
		f.current.width = max(f.current.width, len(cells))
	}
	g := f.current
	g.side, g.lines = append(g.side, label), append(g.lines, line)
	f.keep(label)
	if f.doubtful = (row{}); !f.numbers.IsCost(label) && (filled == 0 || filled == 1 && len(g.side) == 1) {
		f.doubtful = toRow(cells, line, false)
	}
}

// resumes reports whether a row carries on a grid with a header, past a stray blank line.
func (f *gridFinder) resumes(label string) bool {
	if len(f.above) > 0 || len(f.grids) == 0 || f.numbers.IsCost(label) {
		return false
	}
	g := f.grids[len(f.grids)-1]
	return g.page == f.page && len(g.above) > 0 && g.above[len(g.above)-1].filled() > 1 && len(g.side) < maxFirstGridRows && !slices.Contains(g.side, label)
}

// startsAgain reports whether a row opens another grid, although no line divides it from g.
func (f *gridFinder) startsAgain(g *grid, label string, cells [][]byte) bool {
	if f.doubtful.cells != nil {
		return label == g.side[0] && len(g.side) > 1 || len(g.side) == 1 && (label == "" || f.numbers.IsCost(label) && len(cells) > 2 && len(g.above) == 0)
	}
	// A header of numbers comes again.
	return label == g.side[0] && !number.Is(label) && len(cells) > 2 && len(g.side) > 1 &&
		slices.EqualFunc(cells, g.first.cells, func(a []byte, b string) bool { return string(a) == b }) && distinct(g.first.cells[1:])
}

func (s *Stack) keep(cells ...string) {
	const overhead = 24
	for _, cell := range cells {
		s.kept += len(cell) + overhead
	}
}

// text returns a row's filled cells as one line.
func (r row) text() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" }), " ")
}

// distinct reports whether the cells are all filled and all different.
func distinct(cells []string) bool {
	sorted := slices.Sorted(slices.Values(cells))
	return len(sorted) > 0 && sorted[0] != "" && len(slices.Compact(sorted)) == len(cells)
}
