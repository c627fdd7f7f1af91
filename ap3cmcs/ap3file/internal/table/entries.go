package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// An entry is a cost and the numbers of its labels. It holds no array, so that
// it is passed in registers.
type entry struct {
	i, j, k int32
	line    int32
	cost    float64
}

// An entryStream gives every entry of a table to visit, in order.
type entryStream func(visit func(entry) error) error

const (
	entryChunk = 1 << 12
	// maxKeptEntries bounds the memory taken before a table is known to be within the limits.
	maxKeptEntries = 1 << 21
)

// collect runs parse to its end and returns a stream of the same entries: from
// memory, or for a long table by parsing again. room returns how many different
// entries the labels seen so far allow.
func (t *Table) collect(parse entryStream, room func() int64) (entries entryStream, total int, err error) {
	var chunks [][]entry
	err = t.numbers.ReadAll(func() error {
		chunks, total = nil, 0
		return parse(func(e entry) error {
			if total%entryChunk == 0 {
				if total > ap3cmcs.MaxSparseEntries && room() > ap3cmcs.MaxDenseEntries {
					return fmt.Errorf("line %d: %w", e.line, tooManyRows())
				}
				if int64(total) > 2*room()+maxKeptEntries {
					return fmt.Errorf("line %d: the table repeats its rows past the limit: %d rows for %d combinations of labels", e.line, total, room())
				}
				if total < maxKeptEntries {
					chunks = append(chunks, make([]entry, entryChunk))
				}
			}
			if total < maxKeptEntries {
				chunks[total/entryChunk][total%entryChunk] = e
			}
			total++
			return nil
		})
	})
	switch {
	case err != nil:
		return nil, 0, err
	case total == 0:
		return nil, 0, errNoRows
	case total > maxKeptEntries:
		return parse, total, nil
	}
	return func(visit func(entry) error) error {
		for at := range total {
			if err := visit(chunks[at/entryChunk][at%entryChunk]); err != nil {
				return err
			}
		}
		return nil
	}, total, nil
}

var errFound = errors.New("found")

// place returns size costs with each entry at its index, and NaN where there is
// none. An entry may be repeated, but not with another cost.
func (t *Table) place(entries entryStream, size int, index func(entry) int, labels func(entry) []string) ([]float64, error) {
	// Until the end, infinity marks a place that no row has named.
	costs := make([]float64, size)
	for at := range costs {
		costs[at] = math.Inf(1)
	}
	var repeat int32
	err := entries(func(e entry) error {
		at := index(e)
		if old := costs[at]; !math.IsInf(old, 1) {
			if old != e.cost && (!math.IsNaN(old) || !math.IsNaN(e.cost)) {
				return conflict(entries, e, func(earlier entry) bool { return index(earlier) == at }, labels(e))
			}
			repeat = cmp.Or(repeat, e.line)
		}
		costs[at] = e.cost
		return nil
	})
	for at, cost := range costs {
		if math.IsInf(cost, 1) {
			costs[at] = math.NaN()
		}
	}
	if err == nil {
		t.noteRepeat(repeat)
	}
	return costs, err
}

// noteRepeat tells of the first line that repeats another, if there is one.
func (t *Table) noteRepeat(line int32) {
	if line > 0 {
		t.settings.Notef("line %d repeats an earlier one; each repeat counts once", line)
	}
}

func conflict(entries entryStream, later entry, same func(entry) bool, labels []string) error {
	var first entry
	if err := entries(func(e entry) error {
		if first = e; same(e) {
			return errFound
		}
		return nil
	}); !errors.Is(err, errFound) {
		return cmp.Or(err, errors.New("the file changed while it was being read"))
	}
	return twoCosts(first, later, labels)
}

func twoCosts(first, later entry, labels []string) error {
	for at, label := range labels {
		labels[at] = input.Quote(label)
	}
	describe := func(cost float64) string {
		if math.IsNaN(cost) {
			return "forbidden"
		}
		return number.Format(cost)
	}
	return fmt.Errorf("line %d: duplicate (%s) has two costs: %s here and %s on line %d",
		later.line, strings.Join(labels, ", "), describe(later.cost), describe(first.cost), first.line)
}
