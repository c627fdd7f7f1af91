package ap3file

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// String returns the triples in aligned columns, how each alternative differs from
// them, those left over if the summary cannot list them all, and the [Answer.Summary].
func (a Answer) String() string {
	blocks := []string{a.tripleGrid().String()}
	for at, solution := range a.result.Alternatives {
		if at > 0 {
			title := fmt.Sprintf("solution %d, %s %s:\n", at+1, a.objective(), number.Format(solution.Cost))
			blocks = append(blocks, title+a.changeGrid(solution).aligned())
		}
	}
	if left := a.LeftOver(); max(len(left[0]), len(left[1]), len(left[2])) > mostListed {
		blocks = append(blocks, "left over:\n"+a.leftOverGrid().aligned())
	}
	return strings.Join(append(blocks, a.Summary()), "\n")
}

// WriteTable writes what [Answer.String] returns.
func (a Answer) WriteTable(w io.Writer) error {
	_, err := io.WriteString(w, a.String())
	return err
}

// changeGrid lists the triples that turn the best solution into another.
func (a Answer) changeGrid(other ap3cmcs.Solution) answerGrid {
	grid := answerGrid{header: append([]string{""}, a.Header()...)}
	list := func(change string, triples, except []ap3cmcs.Triple) {
		shared := make(map[ap3cmcs.Triple]bool, len(except))
		for _, triple := range except {
			shared[triple] = true
		}
		for _, triple := range triples {
			if !shared[triple] {
				grid.add(slices.Insert(a.tripleCells(triple), 0, textCell(change))...)
			}
		}
	}
	list("drop", a.result.Triples, other.Triples)
	list("add", other.Triples, a.result.Triples)
	return grid
}
