package ap3file

import (
	"io"
	"math"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// An Answer presents a result in its instance's own labels. It is a table that
// show.Table accepts.
type Answer struct {
	instance *ap3cmcs.Instance
	result   ap3cmcs.Result
	dummy    string
}

// NewAnswer returns the answer for a result that [ap3cmcs.Solve] gave for instance.
func NewAnswer(instance *ap3cmcs.Instance, result ap3cmcs.Result) Answer {
	return Answer{instance: instance, result: result}
}

// WithDummy returns the answer with this label for [ap3cmcs.Nobody], who
// otherwise has an empty one.
func (a Answer) WithDummy(label string) Answer {
	a.dummy = label
	return a
}

// Header returns the names of the three groups, and "cost", or "score" when maximising.
func (a Answer) Header() []string {
	return []string{a.instance.GroupName(0), a.instance.GroupName(1), a.instance.GroupName(2), a.objective()}
}

// Rows returns each triple's three labels and its cost.
func (a Answer) Rows() [][]string { return a.tripleGrid().Rows() }

// Caption is a line for under the table if the solve was interrupted, and otherwise empty.
func (a Answer) Caption() string { return a.grid(nil).Caption() }

// WriteCSV writes the header and the rows. A label that a spreadsheet would run
// as a formula gets a leading apostrophe. An interrupted answer has one more column, which says so.
func (a Answer) WriteCSV(w io.Writer) error { return a.tripleGrid().WriteCSV(w) }

// LeftOver returns the labels in each group that no triple uses.
func (a Answer) LeftOver() (labels [3][]string) {
	return ofMembers(a.instance.Unmatched(a.result.Triples), a.instance.Label)
}

// ofMembers returns a fact about each listed member of each group. No list is nil.
func ofMembers[Fact any](members [3][]int, fact func(dim, index int) Fact) (facts [3][]Fact) {
	for dim, indices := range members {
		facts[dim] = make([]Fact, len(indices))
		for at, index := range indices {
			facts[dim][at] = fact(dim, index)
		}
	}
	return facts
}

// ofTriples returns a fact about each member of each triple.
func ofTriples[Fact any](triples []ap3cmcs.Triple, fact func(dim, index int) Fact) [][3]Fact {
	facts := make([][3]Fact, len(triples))
	for at, triple := range triples {
		facts[at] = [3]Fact{fact(0, triple[0]), fact(1, triple[1]), fact(2, triple[2])}
	}
	return facts
}

// grid begins a table of the answer.
func (a Answer) grid(header []string) answerGrid {
	return answerGrid{header: header, interrupted: a.result.Stop == cmcs.StopCancelled}
}

func (a Answer) objective() string {
	if a.instance.Maximizes() {
		return "score"
	}
	return "cost"
}

func (a Answer) label(dim, index int) string {
	if index == ap3cmcs.Nobody {
		return a.dummy
	}
	return a.instance.Label(dim, index)
}

func (a Answer) cost(triple ap3cmcs.Triple) float64 {
	return a.instance.Cost(triple[0], triple[1], triple[2])
}

func (a Answer) byFeatures() bool { return a.instance.Row(0, 0) > 0 }

// mayLeaveOut reports whether the rules, and not only unequal sizes, leave members over.
func (a Answer) mayLeaveOut() bool {
	rules := a.instance.Rules()
	return rules.Optional || rules.Most
}

// skipCost is 0, not NaN, for a member who must be matched, as in a result made by hand.
func (a Answer) skipCost(dim, index int) float64 {
	if cost := a.instance.SkipCost(dim, index); !math.IsNaN(cost) && cost != 0 {
		return cost
	}
	return 0
}

// gap returns how far the optimum may be from the cost, rounded free of float noise.
func (a Answer) gap() float64 {
	cost, bound := a.result.Cost, a.result.Bound
	gap := math.Abs(cost - bound)
	decimals := max(0, 13-int(math.Log10(max(math.Abs(cost), math.Abs(bound), 1e-300))))
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(gap, 'f', decimals, 64), 64); err == nil && rounded > 0 {
		return rounded
	}
	return gap
}
