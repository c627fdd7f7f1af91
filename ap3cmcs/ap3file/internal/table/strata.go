package table

import (
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// levels returns the level that each value of a column of --exact stands for. A
// number is one level however it is written, and words are compared exactly.
func (t *Table) levels(values *labelSet, c column) ([]string, error) {
	var distinct labelSet
	levels, first := make([]string, len(values.labels)), map[string]int{}
	noted := false
	for at, value := range values.labels {
		key := t.numbers.Canonical(value)
		if truth, ok := truthOf(value); ok {
			key = t.numbers.Canonical(number.Format(truth))
		}
		earlier, seen := first[key]
		switch {
		case !seen:
			first[key], earlier = at, at
			distinct.add(value, values.lines[at])
			if number.IsForbidden(value) {
				t.settings.Notef("%s (line %d) in column %v is matched like any other value, and not taken as missing", input.Quote(value), values.lines[at], c)
			}
		case !noted:
			noted = true
			t.settings.Notef("%s (line %d) and %s (line %d) in column %v count as the same value",
				input.Quote(values.labels[earlier]), values.lines[earlier], input.Quote(value), values.lines[at], c)
		}
		levels[at] = values.labels[earlier]
	}
	distinct.legacy = values.legacy
	return levels, review(t.settings, &distinct)
}

// truthOf returns 1 for TRUE and 0 for FALSE, in any case.
func truthOf(text string) (value float64, ok bool) {
	if strings.EqualFold(text, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(text, "false")
}
