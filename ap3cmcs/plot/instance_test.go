package plot

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// digits costs 100i + 10j + k, and forbids whatever holds i = 1 and j = 1.
func digits(sizes [3]int, options ...ap3cmcs.InstanceOption) *ap3cmcs.Instance {
	return must(ap3cmcs.NewFunc(sizes, func(i, j, k int) float64 {
		if i == 1 && j == 1 {
			return math.NaN()
		}
		return float64(100*i + 10*j + k)
	}, options...))
}

func TestSmallInstanceShowsEveryTripleAndFramesTheChosen(t *testing.T) {
	f := Instance(digits([3]int{2, 3, 4}), ap3cmcs.Triple{1, 2, 3})
	cells, frames := points(t, f, "scatter", "cost", 0), points(t, f, "scatter", "chosen", 0)
	if len(cells) != 24 || cells[16].Name != "1, 1, 0: forbidden" || cells[16].Label.Formatter != "×" || cells[23].Label.Formatter != "123" {
		t.Errorf("%d cells, with %q and %q", len(cells), cells[16].Name, cells[23].Name)
	}
	if len(frames) != 1 || !slices.Equal(frames[0].Value, cells[23].Value) {
		t.Errorf("frames %v, want one at %v", frames, cells[23].Value)
	}
	scores := points(t, Instance(digits([3]int{2, 3, 4}, ap3cmcs.Maximize())), "scatter", "score", 0)
	if darkest := shadeColor(0); cells[0].ItemStyle.Color != darkest || scores[23].ItemStyle.Color != darkest {
		t.Error("the least cost and the greatest score are not the darkest")
	}
}

func TestPairMapsHoldTheBestAllowedTriple(t *testing.T) {
	least, most := pairValues(digits([3]int{2, 3, 4})), pairValues(digits([3]int{2, 3, 4}, ap3cmcs.Maximize()))
	got := []float64{least[0][1][2], least[1][1][3], least[2][1][2], most[0][1][2], most[1][1][3], most[2][1][2]}
	if want := []float64{120, 103, 12, 123, 123, 12}; !slices.Equal(got, want) || !math.IsNaN(least[0][1][1]) {
		t.Errorf("got %v and %v, want %v and NaN", got, least[0][1][1], want)
	}
}

func TestLargeSolutionStaysSmall(t *testing.T) {
	var diagonal []ap3cmcs.Triple
	for i := range 600 {
		diagonal = append(diagonal, ap3cmcs.Triple{i, i, i})
	}
	f := Solution(must(ap3cmcs.Generate(ap3cmcs.Clique, 600, 1)), ap3cmcs.Solution{Triples: diagonal})
	if size := len(must(json.Marshal(f.JSON()))); f.Err() != nil || size > 200_000 {
		t.Errorf("%d bytes, error %v", size, f.Err())
	}
}

func TestSolutionShowsItsTotalAndWhoIsLeftOver(t *testing.T) {
	f := Solution(digits([3]int{2, 3, 2}), ap3cmcs.Solution{Triples: []ap3cmcs.Triple{{0, 1, 1}, {1, 2, 0}}})
	boxes := points(t, f, "scatter", "indices", 0)
	if want := "A solution with a total cost of 131"; f.Title.Title != want || len(boxes) != 7 || boxes[6].Name != "0: left over" {
		t.Errorf("%q with %d boxes, the last %q", f.Title.Title, len(boxes), boxes[len(boxes)-1].Name)
	}
}

func TestMediumInstanceNamesEveryRowAndColumn(t *testing.T) {
	names := strings.Split("ABCDEFGHIJKLMNOPQRST", "")
	seen := map[string]int{}
	for _, text := range points(t, Instance(digits([3]int{3, 20, 3}, ap3cmcs.WithLabels(nil, names, nil))), "scatter", "", 0) {
		if text.Label != nil {
			seen[text.Label.Formatter]++
		}
	}
	for _, name := range names {
		if seen[name] != 2 {
			t.Errorf("%s appears %d times, want once as a row and once as a column", name, seen[name])
		}
	}
}
