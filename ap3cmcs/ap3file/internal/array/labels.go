package array

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// labels gives each group the list that the user names, or else the first unused
// list of text with its length.
func (f *file) labels(sizes [3]int) (found input.Names, err error) {
	lists, err := f.labelLists(sizes)
	if err != nil {
		return found, err
	}
	for dim, list := range lists {
		if list.Shape == nil {
			continue
		}
		f.account(list)
		cell, err := list.cells(f.settings)
		if err != nil {
			return found, err
		}
		for index := range sizes[dim] {
			found.Labels[dim] = append(found.Labels[dim], input.Clean([]byte(cell(index).Text)))
		}
		if !slices.Contains([]string{"names", "labels", "arr_", ""}, strings.TrimRight(list.lastName(), "0123456789")) {
			found.Groups[dim] = list.lastName()
		}
	}
	return found, nil
}

func (f *file) labelLists(sizes [3]int) (lists [3]Array, err error) {
	if f.settings.Labels != nil {
		return f.chosenLists(sizes)
	}
	unused := keep(f.withAxes(1), func(a Array) bool { return a.Words && a.Fault == nil })
	doubtful := false
	for dim, size := range sizes {
		if at := slices.IndexFunc(unused, func(a Array) bool { return a.Shape[0] == size }); at >= 0 {
			lists[dim] = unused[at]
			unused = slices.Delete(unused, at, at+1)
			doubtful = doubtful || size == sizes[(dim+1)%3] || size == sizes[(dim+2)%3]
		}
	}
	if doubtful {
		f.settings.Notef("the lists of labels go to the groups in the file's order, as with --labels %s", input.Quote(strings.Join(names(lists[:]), ",")))
	}
	if unused = keep(unused, func(a Array) bool { return a.Shape[0] > 1 }); len(unused) > 0 {
		f.account(unused...)
		f.settings.Notef("not used as labels: %s", input.List(names(unused)))
	}
	return lists, nil
}

func (f *file) chosenLists(sizes [3]int) (lists [3]Array, err error) {
	if len(f.settings.Labels) != 3 {
		return lists, fmt.Errorf("--labels takes an array for each of the three groups, or nothing between the commas, not %d", len(f.settings.Labels))
	}
	for dim, name := range f.settings.Labels {
		if name == "" {
			continue
		}
		named := f.named(name)
		if len(named) != 1 {
			return lists, fmt.Errorf("there is no one array %q; the arrays are %s", name, input.List(names(f.arrays)))
		}
		if lists[dim] = named[0]; !slices.Equal(named[0].Shape, sizes[dim:dim+1]) {
			return lists, fmt.Errorf("%v has shape %s, but group %d has %d members", named[0], named[0].shapeText(), dim+1, sizes[dim])
		}
	}
	return lists, nil
}
