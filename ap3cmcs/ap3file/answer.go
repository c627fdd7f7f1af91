package ap3file

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/csvsafe"
)

// An Answer presents a result in its instance's own labels. It is a table that
// show.Table accepts.
type Answer struct {
	instance *ap3cmcs.Instance
	result   ap3cmcs.Result
}

// NewAnswer returns the answer for a result that [ap3cmcs.Solve] gave for instance.
func NewAnswer(instance *ap3cmcs.Instance, result ap3cmcs.Result) Answer {
	return Answer{instance, result}
}

// Header returns the names of the three groups, and "cost", or "score" when maximising.
func (a Answer) Header() []string {
	return []string{a.instance.GroupName(0), a.instance.GroupName(1), a.instance.GroupName(2), a.objective()}
}

func (a Answer) objective() string {
	if a.instance.Maximizes() {
		return "score"
	}
	return "cost"
}

// Rows returns each triple's three labels and its cost.
func (a Answer) Rows() [][]string {
	rows := make([][]string, len(a.result.Triples))
	for at, triple := range a.result.Triples {
		labels := a.labels(triple)
		rows[at] = append(labels[:], number.Format(a.cost(triple)))
	}
	return rows
}

func (a Answer) labels(triple ap3cmcs.Triple) (labels [3]string) {
	for dim, index := range triple {
		labels[dim] = a.instance.Label(dim, index)
	}
	return labels
}

func (a Answer) cost(triple ap3cmcs.Triple) float64 {
	return a.instance.Cost(triple[0], triple[1], triple[2])
}

// LeftOver returns the labels in each group that no triple uses.
func (a Answer) LeftOver() (labels [3][]string) {
	for dim, indices := range a.instance.Unmatched(a.result.Triples) {
		labels[dim] = make([]string, len(indices))
		for at, index := range indices {
			labels[dim][at] = a.instance.Label(dim, index)
		}
	}
	return labels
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

// Summary returns lines of plain text: the cost, the bound and the gap, the
// number of forbidden triples, and who is left over.
func (a Answer) Summary() string {
	var text strings.Builder
	line := func(name, format string, args ...any) {
		fmt.Fprintf(&text, "%-10s %s\n", name, fmt.Sprintf(format, args...))
	}
	line(a.objective(), "%s", number.Format(a.result.Cost))
	line("bound", "%s", number.Format(a.shownBound()))
	switch gap := strconv.FormatFloat(a.gap(), 'g', 8, 64); {
	case a.result.Optimal:
		line("gap", "0, proven optimal")
	case a.result.Cost == 0:
		line("gap", "at most %s", gap)
	default:
		line("gap", "at most %s (%.3g%%)", gap, 100*a.gap()/math.Abs(a.result.Cost))
	}
	sizes := a.instance.Sizes()
	line("forbidden", "%d of %d triples", a.instance.ForbiddenCount(), int64(sizes[0])*int64(sizes[1])*int64(sizes[2]))
	for dim, labels := range a.LeftOver() {
		if len(labels) > 0 {
			line("left over", "%s", printable(a.instance.GroupName(dim)+": "+strings.Join(labels, ", ")))
		}
	}
	return text.String()
}

// String returns the triples in aligned columns, and the [Answer.Summary].
func (a Answer) String() string {
	rows := append([][]string{a.Header()}, a.Rows()...)
	var widths [4]int
	for _, row := range rows {
		for column, cell := range row {
			row[column] = printable(cell)
			widths[column] = max(widths[column], displayWidth(row[column]))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		for column, cell := range row {
			padding := strings.Repeat(" ", widths[column]-displayWidth(cell))
			if column < 3 {
				text.WriteString(cell + padding + "  ")
			} else {
				text.WriteString(padding + cell + "\n")
			}
		}
	}
	return text.String() + "\n" + a.Summary()
}

// WriteTable writes what [Answer.String] returns.
func (a Answer) WriteTable(w io.Writer) error {
	_, err := io.WriteString(w, a.String())
	return err
}

// WriteCSV writes the header and the rows. A label that a spreadsheet would run
// as a formula gets a leading apostrophe.
func (a Answer) WriteCSV(w io.Writer) error {
	rows := append([][]string{a.Header()}, a.Rows()...)
	for _, row := range rows {
		for column := range 3 {
			row[column] = csvsafe.Text(row[column])
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// printable spells out the characters that would move a terminal's cursor or reorder its text.
func printable(label string) string {
	var text strings.Builder
	for _, letter := range label {
		if unicode.In(letter, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			text.WriteString(strings.Trim(strconv.QuoteRuneToASCII(letter), "'"))
		} else {
			text.WriteRune(letter)
		}
	}
	return text.String()
}

func displayWidth(text string) (columns int) {
	for _, letter := range text {
		switch kind := width.LookupRune(letter).Kind(); {
		case unicode.In(letter, unicode.Mn, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}
