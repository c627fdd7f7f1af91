package array

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// A file is the arrays to choose from.
type file struct {
	arrays   []Array
	settings input.Settings
	// accounted names the arrays that were used, or that a note has told of.
	accounted map[string]bool
}

func (f *file) account(arrays ...Array) {
	for _, a := range arrays {
		f.accounted[a.Name] = true
	}
}

// noteTheRest tells of each other array that has more than one entry, and why it cannot be read, if so.
func (f *file) noteTheRest() {
	var unused []string
	for _, a := range f.arrays {
		switch {
		case f.accounted[a.Name]:
		case a.Fault != nil:
			f.settings.Notef("not read: %v", a.Fault)
		case a.count() > 1 || a.Rows != nil:
			unused = append(unused, a.Name)
		}
	}
	if unused != nil {
		f.settings.Notef("not used: %s; --labels A,B,C makes lists the labels", input.List(unused))
	}
}

func keep(arrays []Array, holds func(Array) bool) []Array {
	return slices.DeleteFunc(slices.Clone(arrays), func(a Array) bool { return !holds(a) })
}

func (f *file) withAxes(axes int) []Array {
	return keep(f.arrays, func(a Array) bool { return len(a.Shape) == axes })
}

// lastName returns an array's name without those of the structures around it.
func (a Array) lastName() string { return a.Name[strings.LastIndex(a.Name, ".")+1:] }

func (f *file) named(name string) []Array {
	if exact := keep(f.arrays, func(a Array) bool { return a.Name == name }); len(exact) > 0 {
		return exact[:1]
	}
	return keep(f.arrays, func(a Array) bool { return strings.EqualFold(a.lastName(), name) })
}

func names(arrays []Array) (names []string) {
	for _, a := range arrays {
		names = append(names, a.Name)
	}
	return names
}

func areNumbers(a Array) bool { return !a.Words }

// Read returns the instance that the arrays hold: one array with three axes, three
// pairwise matrices, or a table.
func Read(arrays []Array, settings input.Settings) (*ap3cmcs.Instance, error) {
	f := &file{arrays, settings, map[string]bool{}}
	instance, err := f.read()
	if err == nil {
		f.noteTheRest()
	}
	return instance, err
}

func (f *file) read() (*ap3cmcs.Instance, error) {
	arrays, settings := f.arrays, f.settings
	if chosen := f.named(settings.Cost); settings.Cost != "" && len(chosen) == 1 && (len(chosen[0].Shape) != 1 || f.columns() == nil) {
		f.settings.Cost = ""
		return f.readOne(chosen[0])
	}
	cubes, matrices := f.withAxes(3), keep(f.withAxes(2), func(a Array) bool { return !a.Words && a.count() > 0 })
	tables := keep(f.arrays, func(a Array) bool {
		return a.Rows != nil && (a.Shape == nil || len(a.Shape) == 2 && a.Shape[1] > 1)
	})
	isCosts := func(a Array) bool { return table.NamesACost(a.lastName()) }
	flat := keep(f.withAxes(1), func(a Array) bool { return f.sizesOf(a) != [3]int{} })
	switch asked := settings.Format; {
	case len(matrices) == 3 && (len(cubes) == 0 || asked == input.Pairwise) && asked != input.Grids:
		return f.readPairwise(matrices)
	case len(cubes) > 0 && settings.Cost != "":
		return nil, fmt.Errorf("there is no array %q; those with three axes are %s", settings.Cost, input.List(names(cubes)))
	case len(cubes) > 0:
		return f.readLikeliest(cubes)
	case len(matrices) > 1 && sameShapes(matrices) && asked == input.Grids:
		return f.readStack(matrices)
	case len(matrices) > 1 && sameShapes(matrices):
		return nil, fmt.Errorf("the file holds %d matrices, %s, and each pairs only two groups; if there is one for each member of the first group, give --format grids",
			len(matrices), input.List(names(matrices)))
	case len(flat) == 1 && f.columns() == nil:
		return f.readOne(flat[0])
	case f.columns() != nil && !slices.ContainsFunc(slices.Concat(tables, matrices), isCosts) && (len(tables)+len(matrices) == 0 || slices.ContainsFunc(f.columns(), isCosts)):
		return f.readColumns(f.columns())
	case len(tables) > 0:
		return f.readLikeliest(tables)
	}
	if len(arrays) == 0 {
		return nil, errors.New("the file holds no array")
	}
	// Reading the nearest miss says what is wrong with it.
	return f.readOne(slices.MaxFunc(arrays, func(a, b Array) int { return cmp.Or(len(a.Shape)-len(b.Shape), cmp.Compare(a.count(), b.count())) }))
}

func sameShapes(arrays []Array) bool {
	return !slices.ContainsFunc(arrays, func(a Array) bool { return !slices.Equal(a.Shape, arrays[0].Shape) })
}

// readLikeliest reads the only array, or the only one named as costs are.
func (f *file) readLikeliest(arrays []Array) (*ap3cmcs.Instance, error) {
	if len(arrays) == 1 {
		return f.readOne(arrays[0])
	}
	chosen := keep(arrays, func(a Array) bool { return table.NamesACost(a.lastName()) || a.Name == "data" })
	if len(chosen) != 1 {
		return nil, fmt.Errorf("any of the arrays %s could be the costs; choose one with --cost", input.List(names(arrays)))
	}
	f.settings.Notef("the costs are %v; not used: %s", chosen[0], input.List(names(keep(arrays, func(a Array) bool { return a.Name != chosen[0].Name }))))
	f.account(arrays...)
	return f.readOne(chosen[0])
}

func (f *file) readOne(a Array) (*ap3cmcs.Instance, error) {
	f.account(a)
	switch axes := len(a.Shape); {
	case a.Fault != nil:
		return nil, a.Fault
	case axes == 3:
		return f.readCube(a)
	case axes == 2 || axes == 0 && a.Rows != nil:
		return f.readTable(a)
	case axes > 3:
		return nil, fmt.Errorf("%v has shape %s, which makes four groups or more, but costs need three axes", a, a.shapeText())
	case axes == 1 && f.sizesOf(a) != [3]int{}:
		sizes := f.sizesOf(a)
		a.Shape = sizes[:]
		f.account(f.statedSizes()...)
		f.settings.Notef("read the flat list as the shape %s with k fastest", a.shapeText())
		return f.readCube(a)
	}
	return nil, fmt.Errorf("%v has shape %s, but costs need three axes", a, a.shapeText())
}

// sizesOf returns the sizes of a flat list of costs: from a list of three sizes, from three lists of labels, or as a cube.
func (f *file) sizesOf(flat Array) (sizes [3]int) {
	if flat.Words || flat.ColumnMajor || flat.count() < 8 {
		return sizes
	}
	vectors := f.withAxes(1)
	n := int(math.Round(math.Cbrt(flat.count())))
	sizes = [3]int{n, n, n}
	if labels := keep(vectors, func(a Array) bool { return a.Words }); len(labels) == 3 {
		sizes = [3]int{labels[0].Shape[0], labels[1].Shape[0], labels[2].Shape[0]}
	}
	if stated := f.statedSizes(); len(stated) == 1 {
		if values, err := stated[0].costs(input.Settings{}); err == nil && slices.Min(values) >= 1 && slices.Max(values) <= flat.count() {
			sizes = [3]int{int(values[0]), int(values[1]), int(values[2])}
		}
	}
	if (Array{Shape: sizes[:]}).count() != flat.count() {
		return [3]int{}
	}
	return sizes
}

func (f *file) statedSizes() []Array {
	return keep(f.withAxes(1), func(a Array) bool { return !a.Words && a.Shape[0] == 3 })
}

func (f *file) readCube(a Array) (*ap3cmcs.Instance, error) {
	sizes, n := [3]int(a.Shape), a.Shape[1]
	pairwise := f.settings.Format == input.Pairwise
	check := ap3cmcs.CheckDenseSizes
	if pairwise {
		if sizes != [3]int{3, n, n} {
			return nil, fmt.Errorf("pairwise costs need an array of shape (3, n, n), not %v", sizes)
		}
		sizes, check = [3]int{n, n, n}, ap3cmcs.CheckPairwiseSizes
	}
	if err := check(sizes); err != nil {
		return nil, err
	}
	costs, err := a.costs(f.settings)
	if err != nil {
		return nil, err
	}
	labels, err := f.labels(sizes)
	switch {
	case err != nil:
		return nil, err
	case pairwise:
		return f.settings.Pairwise(sizes, costs, labels)
	case n > 3 && sizes == [3]int{3, n, n}:
		f.settings.Notef("read as a 3 x %d x %d cube; if it stacks three pairwise matrices, give --format pairwise", n, n)
	}
	return f.settings.Dense(sizes, costs, labels)
}

func (f *file) readStack(matrices []Array) (*ap3cmcs.Instance, error) {
	f.account(matrices...)
	sizes := [3]int{len(matrices), matrices[0].Shape[0], matrices[0].Shape[1]}
	if err := ap3cmcs.CheckDenseSizes(sizes); err != nil {
		return nil, err
	}
	var costs []float64
	for _, matrix := range matrices {
		grid, err := matrix.costs(f.settings)
		if err != nil {
			return nil, err
		}
		costs = append(costs, grid...)
	}
	labels, err := f.labels(sizes)
	if err != nil {
		return nil, err
	}
	if labels.Labels[0] == nil {
		labels.Labels[0] = names(matrices)
	}
	return f.settings.Dense(sizes, costs, labels)
}

func (f *file) readPairwise(matrices []Array) (*ap3cmcs.Instance, error) {
	f.account(matrices...)
	var shapes [3][2]int
	for at, matrix := range matrices {
		if matrix.Fault != nil {
			return nil, matrix.Fault
		}
		shapes[at] = [2]int(matrix.Shape)
	}
	t, ok := table.TriangleNamed([3]string(names(matrices)), shapes)
	if !ok {
		if t, ok = table.TriangleInOrder(shapes); !ok || sameShapes(matrices) && f.settings.Format != input.Pairwise {
			return nil, refuseMatrices(matrices, ok)
		}
	}
	if err := ap3cmcs.CheckPairwiseSizes(t.Sizes); err != nil {
		return nil, err
	}
	costs := make([]float64, t.Count())
	for at, matrix := range matrices {
		values, err := matrix.costs(f.settings)
		if err != nil {
			return nil, err
		}
		start, steps := t.Place(at)
		for entry, cost := range values {
			costs[start+entry/shapes[at][1]*steps[0]+entry%shapes[at][1]*steps[1]] = cost
		}
	}
	labels, err := f.labels(t.Sizes)
	if err != nil {
		return nil, err
	}
	if labels.Groups == [3]string{} {
		labels.Groups = t.Groups
	}
	f.settings.Notef("read %s as %s", input.List(names(matrices)), t.Describe())
	return f.settings.Pairwise(t.Sizes, costs, labels)
}

func refuseMatrices(matrices []Array, fitPairwise bool) error {
	listed := input.List(names(matrices))
	switch {
	case fitPairwise:
		return fmt.Errorf("the file holds three matrices, %s; choose --format grids (one for each member of the first group) or --format pairwise (IJ, IK and JK in that order)", listed)
	case sameShapes(matrices):
		return fmt.Errorf("the file holds three matrices, %s, and each pairs only two groups; if there is one for each member of the first group, give --format grids", listed)
	}
	return fmt.Errorf("the matrices %s have the shapes %s, %s and %s, which are not IJ, IK and JK of three groups",
		listed, matrices[0].shapeText(), matrices[1].shapeText(), matrices[2].shapeText())
}
