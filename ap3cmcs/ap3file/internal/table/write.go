package table

import (
	"encoding/csv"
	"io"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/csvsafe"
)

// A writer writes rows of three labels and a cost. It lists forbidden rows too,
// with an empty cost, so that the labels read back in the same order.
type writer struct {
	out    *csv.Writer
	labels [3][]string
	// forbidden is empty, unless that would leave the whole column empty.
	forbidden string
}

func newWriter(w io.Writer, instance *ap3cmcs.Instance, delimiter rune) writer {
	result := writer{out: csv.NewWriter(w)}
	result.out.Comma = delimiter
	if sizes := instance.Sizes(); instance.ForbiddenCount() == int64(sizes[0])*int64(sizes[1])*int64(sizes[2]) {
		result.forbidden = "forbidden"
	}
	var header []string
	for dim, size := range instance.Sizes() {
		header = append(header, csvsafe.Text(instance.GroupName(dim)))
		for index := range size {
			result.labels[dim] = append(result.labels[dim], csvsafe.Text(instance.Label(dim, index)))
		}
	}
	_ = result.out.Write(append(header, "cost")) // finish reports the error.
	return result
}

func (w writer) row(labels [3]string, cost float64) {
	cell := w.forbidden
	if !math.IsNaN(cost) && !math.IsInf(cost, 0) {
		cell = number.Format(cost)
	}
	if record.IsComment([]byte(labels[0])) {
		labels[0] = " " + labels[0] // The space earns it quotation marks.
	}
	_ = w.out.Write([]string{labels[0], labels[1], labels[2], cell})
}

func (w writer) finish() error {
	w.out.Flush()
	return w.out.Error()
}

// WriteTriples writes a row for every triple, or for those that a sparse instance lists.
func WriteTriples(out io.Writer, instance *ap3cmcs.Instance, delimiter rune) error {
	if instance.IsSparse() {
		return newWriter(out, instance, delimiter).writeListed(instance)
	}
	if err := ap3cmcs.CheckDenseSizes(instance.Sizes()); err != nil {
		return err
	}
	w := newWriter(out, instance, delimiter)
	for i, first := range w.labels[0] {
		for j, second := range w.labels[1] {
			for k, third := range w.labels[2] {
				w.row([3]string{first, second, third}, instance.Cost(i, j, k))
			}
		}
	}
	return w.finish()
}

// writeListed leaves a dummy's label empty. It starts with the diagonal, allowed
// or not, which names every member in order.
func (w writer) writeListed(instance *ap3cmcs.Instance) error {
	sizes := instance.Sizes()
	diagonal := func(at int) ap3cmcs.Triple {
		return ap3cmcs.Triple{min(at, sizes[0]-1), min(at, sizes[1]-1), min(at, sizes[2]-1)}
	}
	write := func(triple ap3cmcs.Triple, cost float64) {
		var labels [3]string
		for dim, index := range triple {
			if index != ap3cmcs.Nobody {
				labels[dim] = w.labels[dim][index]
			}
		}
		w.row(labels, cost)
	}
	for at := range slices.Max(sizes[:]) {
		triple := diagonal(at)
		write(triple, instance.Cost(triple[0], triple[1], triple[2]))
	}
	for triple, cost := range instance.Entries() {
		if triple != diagonal(slices.Max(triple[:])) {
			write(triple, cost)
		}
	}
	return w.finish()
}

// WritePairs writes a row for every pair of a pairwise instance, with the third label empty.
func WritePairs(out io.Writer, instance *ap3cmcs.Instance, delimiter rune) error {
	w := newWriter(out, instance, delimiter)
	ij, ik, jk := instance.PairCosts()
	for at, matrix := range [][][]float64{ij, ik, jk} {
		rowDim, columnDim := at/2, min(2, at+1)
		for a, costs := range matrix {
			for b, cost := range costs {
				var labels [3]string
				labels[rowDim], labels[columnDim] = w.labels[rowDim][a], w.labels[columnDim][b]
				w.row(labels, cost)
			}
		}
	}
	return w.finish()
}
