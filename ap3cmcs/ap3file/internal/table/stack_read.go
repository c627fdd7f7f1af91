package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A placement says where the costs of a matrix go.
type placement struct {
	start int
	steps [2]int
	dims  [2]int
}

// Read returns the instance.
func (s *Stack) Read() (*ap3cmcs.Instance, error) {
	if s.fault != nil {
		return nil, s.fault
	}
	if err := s.refuseLostGrids(); err != nil {
		return nil, err
	}
	matrices, err := s.joinWraps()
	if err != nil {
		return nil, err
	}
	if err := s.readMatrices(matrices); err != nil {
		return nil, err
	}
	if finder := totals.NewFinder(s.settings); finder.Looks(telltaleLabels(matrices)...) {
		s.totals = finder
		if dropTotals(matrices, finder); finder.Doubt() != nil {
			return nil, finder.Doubt()
		}
	}
	for _, m := range matrices {
		m.settleCorner()
	}
	triangle, pairwise, err := s.triangle(matrices)
	switch {
	case err != nil:
		return nil, err
	case pairwise:
		return s.readPairwise(matrices, triangle)
	}
	return s.readCube(matrices)
}

// triangle reports whether the matrices are three pairwise ones.
func (s *Stack) triangle(matrices []*matrix) (t Triangle, pairwise bool, err error) {
	asked := s.settings.Format == input.Pairwise
	if len(matrices) != 3 && asked {
		return t, false, fmt.Errorf("--format pairwise needs three matrices, and the file has %d", len(matrices))
	}
	if len(matrices) != 3 || !asked && (s.printed || s.settings.Format == input.Grids) {
		return t, false, nil
	}
	var shapes [3][2]int
	var keys [3][2]string
	for at, m := range matrices {
		shapes[at] = m.size
		for side := range 2 {
			keys[at][side] = strings.Join(slices.Sorted(slices.Values(m.labels[side])), "\x00")
		}
	}
	if t, ok := triangleOf(keys, shapes); ok {
		return t, true, nil
	}
	if !asked && keys[0] == keys[1] && keys[0] == keys[2] && keys[0][0] != keys[0][1] {
		return t, false, nil
	}
	titles := titlesOf(matrices)
	if titles != nil {
		if t, ok := TriangleNamed([3]string(titles), shapes); ok {
			return t, true, nil
		}
	}
	t, fits := TriangleInOrder(shapes)
	switch n := shapes[0][0]; {
	case asked && !fits:
		return t, false, fmt.Errorf("matrices of the shapes %v are not IJ, IK and JK of three groups", shapes)
	case asked || !fits || t.Sizes != [3]int{n, n, n}:
		return t, fits, nil
	case titles == nil && n != 3:
		return t, false, fmt.Errorf("the file has three grids of %d by %d; choose --format grids (one for each member of the first group) or --format pairwise (the matrices IJ, IK and JK)", n, n)
	}
	s.settings.Notef("if the three grids are the pairwise matrices IJ, IK and JK, give --format pairwise")
	return t, false, nil
}

var defaultSheetName = regexp.MustCompile(`^(Sheet|Tabelle|Feuil|Hoja|Foglio|Blad|Planilha|Лист) ?[0-9]*$`)

// titlesOf returns the best names that tell the matrices apart, or nil.
func titlesOf(matrices []*matrix) []string {
	for _, title := range []func(m *matrix) string{
		func(m *matrix) string { return defaultSheetName.ReplaceAllString(m.page.Sheet, "") },
		func(m *matrix) string { return m.title },
		func(m *matrix) string { return m.corner },
		func(m *matrix) string { return m.page.Sheet },
	} {
		titles := make([]string, len(matrices))
		for at, m := range matrices {
			titles[at] = cleanLabel([]byte(title(m)))
		}
		if distinct(titles) {
			return titles
		}
	}
	return nil
}

// telltaleLabels returns the labels that may head a total. Titles such as "Slice 1" and "Slice 2" only count.
func telltaleLabels(matrices []*matrix) (labels [][]string) {
	titles := titlesOf(matrices)
	if slices.ContainsFunc(titles, func(title string) bool { return !slices.Equal(input.Words(title), input.Words(titles[0])) }) {
		labels = append(labels, titles)
	}
	for _, m := range matrices {
		labels = append(labels, m.labels[:]...)
	}
	return labels
}

func (s *Stack) readPairwise(matrices []*matrix, t Triangle) (*ap3cmcs.Instance, error) {
	if err := ap3cmcs.CheckPairwiseSizes(t.Sizes); err != nil {
		return nil, err
	}
	costs, names, err := s.fill(matrices, t.Count(), func(at int) placement {
		start, steps := t.Place(at)
		return placement{start, steps, t.Dims[at]}
	})
	if err != nil {
		return nil, err
	}
	if err := s.finish(matrices, nil); err != nil {
		return nil, err
	}
	names.Groups = t.Groups
	s.settings.Notef("read as %s", t.Describe())
	return s.settings.Pairwise(t.Sizes, costs, names)
}

func (s *Stack) readCube(matrices []*matrix) (*ap3cmcs.Instance, error) {
	first, shape := matrices[0], matrices[0].size
	for _, m := range matrices {
		if own := m.size; own != shape {
			err := m.errorf(m.lines[0], "this grid is %d by %d, but the first is %d by %d", own[0], own[1], shape[0], shape[1])
			if m.page.Sheet != first.page.Sheet {
				err = fmt.Errorf("%w%s", err, adviceOnSheets)
			}
			return nil, err
		}
	}
	if len(matrices) == 1 && s.settings.Format != input.Grids && !s.gridsWeighed {
		return nil, first.errorf(first.lines[0], "there is one matrix of %d by %d, which pairs only two groups", shape[0], shape[1])
	}
	stacked, dims, sizes := 0, [2]int{1, 2}, [3]int{len(matrices), shape[0], shape[1]}
	if s.printed {
		stacked, dims, sizes = 2, [2]int{0, 1}, [3]int{shape[0], shape[1], len(matrices)}
	}
	if err := ap3cmcs.CheckDenseSizes(sizes); err != nil {
		return nil, err
	}
	steps := [3]int{sizes[1] * sizes[2], sizes[2], 1}
	costs, names, err := s.fill(matrices, sizes[0]*steps[0], func(at int) placement {
		return placement{at * steps[stacked], [2]int{steps[dims[0]], steps[dims[1]]}, dims}
	})
	if err != nil {
		return nil, err
	}
	names.Labels[stacked] = titlesOf(matrices)
	if s.totals != nil && !s.gridsWeighed {
		s.gridsWeighed = true
		isTotal := s.totals.Find(totals.Group{
			Labels: labelsOrIndices(names.Labels[stacked], len(matrices)), Lines: cubeLines(costs, sizes, names.Labels, stacked),
			Lone: func(at int) bool { return len(matrices[at].excused) > 0 },
		})
		var kept []*matrix
		for at, m := range matrices {
			if !isTotal[at] {
				kept = append(kept, m)
			}
		}
		if len(kept) < len(matrices) {
			return s.readCube(kept)
		}
	}
	if err := s.finish(matrices, names.Labels[stacked]); err != nil {
		return nil, err
	}
	if s.every(func(g *grid) bool { return g.corner == first.corner }) {
		names.Groups[dims[0]] = cleanLabel([]byte(first.corner))
	}
	if s.settings.Format == "" {
		s.settings.Notef("read as %d grids of %d by %d, one for each member of the %s group", len(matrices), shape[0], shape[1], [...]string{0: "first", 2: "third"}[stacked])
	}
	return s.settings.Dense(sizes, costs, names)
}

// fill returns the costs of the matrices, each where place puts it, and their labels.
// Rows and columns are matched by label, so each grid may have an order of its own.
func (s *Stack) fill(matrices []*matrix, count int, place func(at int) placement) ([]float64, input.Names, error) {
	var known groups
	offsets := make([][2][]int, len(matrices))
	for at, m := range matrices {
		for side, size := range m.size {
			p := place(at)
			indices, err := m.indices(m.labels[side], size, &known[p.dims[side]])
			if err != nil {
				return nil, input.Names{}, err
			}
			for _, index := range indices {
				offsets[at][side] = append(offsets[at][side], index*p.steps[side]+side*p.start)
			}
		}
	}
	costs := make([]float64, count)
	for at, m := range matrices {
		for row, start := range offsets[at][0] {
			for column, offset := range offsets[at][1] {
				costs[start+offset] = m.values[row*m.size[1]+column]
			}
		}
	}
	return costs, known.names([3]string{}), review(s.settings, &known[0], &known[1], &known[2])
}

// indices returns the members that a matrix's rows or columns stand for.
func (m *matrix) indices(labels []string, size int, known *labelSet) ([]int, error) {
	indices := make([]int, size)
	isNew := len(known.labels) == 0
	for at := range indices {
		if indices[at] = at; labels == nil {
			continue
		}
		switch label := labels[at]; {
		case label == number.Uncalculated:
			return nil, m.errorf(m.lines[0], "%w", number.ErrUncalculated)
		case label == "" || len(label) > maxLabelBytes:
			return nil, m.errorf(m.lines[0], "a label in this grid must have 1 to %d bytes, unlike %s", maxLabelBytes, input.Quote(label))
		case !isNew && !known.has(label):
			return nil, m.errorf(m.lines[0], "this grid has the label %s, and the grids before it do not", input.Quote(label))
		}
		indices[at] = int(known.add(labels[at], m.lines[0]))
	}
	if labels != nil && !distinct(labels) {
		return nil, m.errorf(m.lines[0], "a label comes twice in this grid's %s", input.List(labels))
	}
	return indices, nil
}

// finish fails on what was put off until the totals were known, and notes what was left out.
// titles are the labels of the matrices, if they serve as such.
func (s *Stack) finish(matrices []*matrix, titles []string) error {
	if s.totals != nil {
		if err := s.totals.Finish(); err != nil {
			return err
		}
	}
	var unused []row
	for at, m := range matrices {
		if len(m.excused) > 0 {
			return m.excused[0].fault
		}
		texts := m.texts
		// The last is the grid's title, which pairwise matrices have no further use for.
		if len(texts) > 0 && (len(matrices) == 3 && titles == nil || titles != nil && titles[at] == cleanLabel([]byte(m.title))) {
			texts = texts[:len(texts)-1]
		}
		unused = append(unused, texts...)
	}
	unused = append(unused, slices.DeleteFunc(s.footers, func(r row) bool { return r.comment })...)
	if len(unused) == 1 {
		s.settings.Notef("left out %s on line %d, beside the grids", input.Quote(unused[0].text()), unused[0].line)
	} else if len(unused) > 1 {
		s.settings.Notef("left out %d lines of text beside the grids, from %s on line %d", len(unused), input.Quote(unused[0].text()), unused[0].line)
	}
	if text := s.grids[0].page.Text; !utf8.ValidString(strings.Join(text.Lines(), "")) {
		noteWindows1252(s.settings, "a label")
	}
	for _, sheet := range s.unused {
		s.settings.Notef("left out the sheet %s, which holds no grid", input.Quote(sheet.Sheet))
	}
	if s.scaled {
		s.settings.Notef("the costs were printed with a scale factor, and so rounded; a saved array is exact")
	}
	return nil
}
