package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

func (s *Stack) every(holds func(g *grid) bool) bool {
	return !slices.ContainsFunc(s.grids, func(g *grid) bool { return !holds(g) })
}

// alike reports whether a part of each grid is the same in all, and could be labels.
func (s *Stack) alike(part func(g *grid) []string) bool {
	first := part(s.grids[0])
	return len(s.grids) > 1 && distinct(first) && s.every(func(g *grid) bool { return slices.Equal(part(g), first) })
}

// counts reports whether the cells count up from start.
func counts(cells []string, start int) bool {
	for at, cell := range cells {
		if cell != strconv.Itoa(start+at) {
			return false
		}
	}
	return len(cells) > 1
}

func areIndices(cells []string) bool { return counts(cells, 0) || counts(cells, 1) }

func (s *Stack) areWords(cells []string) bool {
	return 2*count(cells, func(cell string) bool { return !s.numbers.IsCost(cell) }) > len(cells)
}

// label settles each grid's header, labels and title. Words show themselves;
// numbers are labels only where all grids agree on it.
func (s *Stack) label() {
	headers := s.findHeaders()
	sameSide := s.alike(func(g *grid) []string { return g.side })
	for at, g := range s.grids {
		header := headers[at].cells
		hasSide := s.areWords(g.side) || header != nil && (header[0] == "" || len(header) < g.width || sameSide) ||
			!s.printed && sameSide && len(g.side) > 2 && areIndices(g.side)
		g.costs = max(g.width, len(header))
		if hasSide {
			g.rows, g.costs = g.side, g.costs-1
		}
		// A last column of totals may have no name. Its header then looks like one without a corner.
		if hasSide && len(header) == g.costs && headers[at].endsEmpty && !totals.Named(header[len(header)-1]) {
			header, g.cornerInDoubt = append(slices.Clone(header), ""), header[0] != ""
		}
		if g.columns = header; len(header) > g.costs {
			g.corner, g.columns = header[0], header[1:]
		}
		// One header may serve the grids below it.
		if first := s.grids[0]; header == nil && at > 0 && g.costs == len(first.columns) && !s.printed {
			g.columns = first.columns
		}
		for _, text := range g.above {
			if header == nil || text.line < headers[at].line {
				g.title = strings.TrimRight(text.text(), " :=")
			}
			if text.line != headers[at].line && !text.comment && !isPrintedHeading(text) {
				g.texts = append(g.texts, text)
			}
		}
	}
}

// findHeaders returns the row that names each grid's columns, and takes it out of the grid.
func (s *Stack) findHeaders() []row {
	headers := make([]row, len(s.grids))
	sameWords := s.alike(func(g *grid) []string { return afterCorner(s.wordsAbove(g)) })
	numbered := s.haveNumbersOnTop()
	for at, g := range s.grids {
		words := s.wordsAbove(g)
		width := max(g.width, len(g.first.cells))
		switch {
		case words.cells != nil && (words.cells[0] == "" || s.areWords(g.side) || sameWords && len(words.cells) >= width ||
			areIndices(g.side) && len(words.cells) < width && (sameWords || s.printed)):
			headers[at], g.width = words, width
		case numbered:
			headers[at], g.side, g.lines = g.first, g.side[1:], g.lines[1:]
		default:
			g.width = width
		}
	}
	return headers
}

func afterCorner(header row) []string { return header.cells[min(1, len(header.cells)):] }

// wordsAbove returns the last row of text above a grid that is as wide as a header.
func (s *Stack) wordsAbove(g *grid) row {
	width := max(g.width, len(g.first.cells))
	for _, text := range slices.Backward(g.above) {
		fits := len(text.cells) >= width-1 && (len(text.cells) <= width || g.page.isDelimited())
		if fits && !text.comment && (text.filled() > 1 || s.printed && s.areWords(g.side)) && !isPrintedHeading(text) {
			return text
		}
	}
	return row{}
}

// haveNumbersOnTop reports whether the first row of every grid is a header of numbers.
func (s *Stack) haveNumbersOnTop() bool {
	same := s.alike(func(g *grid) []string { return afterCorner(g.first) })
	return s.every(func(g *grid) bool {
		corner, names := g.first.cells[0], afterCorner(g.first)
		switch {
		case len(g.side) < 2 || !distinct(names):
			return false
		case !g.page.isDelimited() && len(g.first.cells) == g.width-1:
			return true
		case corner == "":
			return same || areIndices(names) || s.areWords(g.side[1:])
		case !s.numbers.IsCost(corner):
			return same || !s.areWords(g.side[1:]) || len(names) > 2 && areIndices(names)
		}
		return same && !s.printed && len(names) > 1 && counts(g.first.cells, 0)
	})
}

// isTable reports whether the grids are rather the rows of one table, or one list
// of costs, with lines between them.
func (s *Stack) isTable() bool {
	first, last := s.grids[0], s.grids[len(s.grids)-1]
	var side, keys []string
	for _, g := range s.grids {
		side = append(side, g.side...)
		runs := slices.Compact(slices.Clone(g.side))
		if g.rows != nil && (len(runs) < len(g.rows) || 2*len(slices.Compact(slices.Sorted(slices.Values(runs)))) <= len(runs)) {
			return true // A label repeats.
		}
		if len(runs) == 1 && len(g.side) > 1 && !slices.Contains(keys[max(0, len(keys)-1):], runs[0]) {
			keys = append(keys, runs[0])
		}
	}
	// A number above the first grid alone states a size.
	sized := len(last.above) == 0 && slices.ContainsFunc(first.above, func(r row) bool { return !r.comment && s.numbers.IsCost(r.text()) })
	return sized || len(side) == len(s.grids) || areIndices(side) || len(keys) > 1 && 2*len(keys) > len(s.grids) ||
		slices.ContainsFunc(first.columns, func(name string) bool { return costRank(name) >= isScore && !totals.Named(name) })
}
