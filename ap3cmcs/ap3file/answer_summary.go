package ap3file

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// mostListed keeps a line of the summary readable when thousands are left over.
const mostListed = 30

// Summary returns lines of plain text: the cost, the bound and the gap, why the
// search stopped, what is forbidden, and who is left over. For members given by
// features, the balance table follows.
func (a Answer) Summary() string {
	var text strings.Builder
	for _, line := range a.summaryGrid().Rows() {
		fmt.Fprintf(&text, "%-10s %s\n", line[0], printable(line[1]))
	}
	if a.byFeatures() {
		text.WriteString("\n" + a.balanceGrid().aligned())
	}
	return text.String()
}

func (a Answer) summaryGrid() answerGrid {
	// It has no caption, as one of its rows says why the search stopped.
	grid := answerGrid{header: []string{"what", "value"}}
	line := func(name, words string) {
		if words != "" {
			grid.add(textCell(name), textCell(words))
		}
	}
	grid.add(textCell(a.objective()), numberCell(a.result.Cost))
	grid.add(textCell("bound"), numberCell(a.shownBound()))
	line("gap", a.gapInWords())
	line("stopped", a.stopInWords())
	line("best", a.alternativesInWords())
	line("triples", a.countInWords())
	sizes := a.instance.Sizes()
	switch cube := int64(sizes[0]) * int64(sizes[1]) * int64(sizes[2]); {
	case a.instance.IsSparse():
		line("allowed", fmt.Sprintf("%d of %d triples", cube-a.instance.ForbiddenCount(), cube))
	case !a.byFeatures():
		line("forbidden", fmt.Sprintf("%d of %d triples", a.instance.ForbiddenCount(), cube))
	}
	for dim, labels := range a.LeftOver() {
		if len(labels) > 0 {
			line("left over", a.instance.GroupName(dim)+": "+shortList(labels))
		}
	}
	return grid
}

// shortList quotes an item that holds a comma.
func shortList(items []string) string {
	items = slices.Clone(items)
	for at, item := range items {
		if strings.Contains(item, ",") {
			items[at] = `"` + item + `"`
		}
	}
	if len(items) <= mostListed {
		return strings.Join(items, ", ")
	}
	const shown = mostListed / 3
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}

// shownBound returns the bound to about 12 digits, rounded to its safe side.
func (a Answer) shownBound() float64 {
	bound := a.result.Bound
	scale := math.Pow10(max(0, 11-int(math.Log10(max(math.Abs(bound), 1e-200)))))
	if nearest := math.Round(bound*scale) / scale; nearest == bound || a.result.Optimal {
		return bound
	}
	if a.instance.Maximizes() {
		return math.Ceil(bound*scale) / scale
	}
	return math.Floor(bound*scale) / scale
}

func (a Answer) gapInWords() string {
	switch {
	case a.result.Optimal && a.result.Tolerance > 0:
		return fmt.Sprintf("0, proven optimal to a relative tolerance of %s", roundedUp(a.result.Tolerance))
	case a.result.Optimal:
		return "0, proven optimal"
	}
	words := "at most " + strconv.FormatFloat(a.gap(), 'g', 8, 64)
	if a.result.Cost != 0 {
		words += fmt.Sprintf(" (%.3g%%)", 100*a.gap()/math.Abs(a.result.Cost))
	}
	if a.instance.Rules().Most {
		words += ", for so many triples"
	}
	return words
}

// roundedUp writes a tolerance with one digit, and never understates it.
func roundedUp(tolerance float64) string {
	text := strconv.FormatFloat(tolerance, 'e', 0, 64)
	if shown, _ := strconv.ParseFloat(text, 64); shown < tolerance {
		text = strconv.FormatFloat(shown+shown/float64(text[0]-'0'), 'e', 0, 64)
	}
	return strings.Replace(text, "e-0", "e-", 1)
}

func (a Answer) stopInWords() string {
	hope := "find a better answer or bound"
	switch {
	case a.result.Optimal && len(a.result.Alternatives) > 0 && !a.result.Ranked:
		hope = "settle the alternatives"
	case a.result.Optimal:
		hope = "find a better answer within that tolerance"
	}
	switch stop := a.result.Stop; {
	case stop == cmcs.StopOptimal && a.result.Tolerance > 0:
		return "because no answer is better by more than that tolerance"
	case stop == cmcs.StopOptimal:
		return "because no better answer exists"
	case stop == cmcs.StopTime:
		return "because the time ran out; more --time may " + hope
	case stop == cmcs.StopWork:
		return "because the work budget ran out; more --work may " + hope
	case stop == cmcs.StopCancelled:
		return "because it was interrupted; this is the best answer so far"
	case stop == cmcs.StopPrecision:
		return "because this search rounds costs, and at its precision no answer is better"
	default:
		return string(stop)
	}
}

func (a Answer) alternativesInWords() string {
	var totals []string
	for _, solution := range a.result.Alternatives {
		totals = append(totals, number.Format(solution.Cost))
	}
	switch {
	case len(totals) == 0:
		return ""
	case a.result.Ranked && a.result.Tolerance > 0:
		return shortList(totals) + "; proven to be the best to a relative tolerance of " + roundedUp(a.result.Tolerance)
	case a.result.Ranked:
		return shortList(totals) + "; proven to be the best"
	}
	return shortList(totals) + "; better ones may have been missed"
}

// countInWords is empty where the sizes decide the number of triples.
func (a Answer) countInWords() string {
	if !a.mayLeaveOut() {
		return ""
	}
	whole := 0
	for _, triple := range a.result.Triples {
		if !slices.Contains(triple[:], ap3cmcs.Nobody) {
			whole++
		}
	}
	words := strconv.Itoa(whole)
	switch most := a.instance.Rules().Most; {
	case most && whole >= a.result.MaxTriples:
		words += ", the most possible"
	case most:
		words += fmt.Sprintf(", though up to %d may be possible", a.result.MaxTriples)
	}
	if pairs := len(a.result.Triples) - whole; pairs > 0 {
		words += fmt.Sprintf(", and %d with a dummy", pairs)
	}
	added := 0.0
	for _, costs := range ofMembers(a.instance.Unmatched(a.result.Triples), a.skipCost) {
		for _, cost := range costs {
			added += cost
		}
	}
	if added != 0 {
		words += fmt.Sprintf("; those left over add %.12g to the %s", added, a.objective())
	}
	return words
}
