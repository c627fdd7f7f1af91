package show

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// Tabular is anything with a header and rows of text, such as a study's results.
type Tabular interface {
	Header() []string
	Rows() [][]string
}

// Table shows a table. Its cells stay text, whatever they hold, and columns of
// numbers are aligned to the right. If it has a method Caption() string, as a study's
// tables do, that text goes under it.
func Table(table Tabular) {
	newGrid(table.Header(), table.Rows()).show(texttable.Caption(table))
}

// Rows shows a table built on the spot. The header may be nil, and short rows
// are padded.
func Rows(header []string, rows ...[]string) { newGrid(header, rows).show("") }

func (g grid) show(caption string) {
	data := bundle{display.HTML: g.html(), display.Text: g.text()}
	for _, line := range texttable.Lines(interrupted.Caption(stopped(), caption)) {
		look := "font-size:.9em;opacity:.8"
		if interrupted.Note(line) != "" {
			look = "font-weight:bold"
		}
		data[display.HTML] += fmt.Sprintf(`<p class="%s" style="margin:.3em 0;%s">%s</p>`, display.NoMath, look, html.EscapeString(line))
		data[display.Text] += "\n" + oneLine(line)
	}
	output(data)
}

// rowsWithoutScrolling is the length past which a table gets a scroll bar.
const rowsWithoutScrolling = 40

var (
	// A number may have a unit, and be followed by more: "1.5 s", "2% [1, 3]", "3 of 4".
	numberCell = regexp.MustCompile(`^[-+−±<>≤≥≈~$€£\[(]* ?\.?\d([-+−–±×%/:.,;\d\s\[\]()*]|e[-+]?\d|[nµum]?s\b|[hm]\d|[hmxkM]\b|min\b|[kKMG]i?B\b|to\b|of\b|pp\b)*$`)
	blankCell  = regexp.MustCompile(`^([-–—?]?|n/a|NaN|[-+]?(Inf|∞)|never|none|forbidden)$`)
)

type grid struct {
	header  []string
	rows    [][]string
	numeric []bool // by column
}

func newGrid(header []string, rows [][]string) grid {
	columns := len(header)
	for _, row := range rows {
		columns = max(columns, len(row))
	}
	table := grid{header: header, rows: rows, numeric: make([]bool, columns)}
	for column := range columns {
		numbers, words := 0, 0
		for _, row := range rows {
			if cell := strings.TrimSpace(cellAt(row, column)); numberCell.MatchString(cell) {
				numbers++
			} else if !blankCell.MatchString(cell) {
				words++
			}
		}
		table.numeric[column] = numbers > words
	}
	return table
}

func cellAt(row []string, column int) string {
	if column < len(row) {
		return row[column]
	}
	return ""
}

func (g grid) html() string {
	var out strings.Builder
	writeRow := func(tag string, row []string) {
		out.WriteString("<tr>")
		for column, numeric := range g.numeric {
			side := "left"
			if numeric {
				side = "right"
			}
			// GitHub drops styles, and Jupyter's style sheet overrides align.
			fmt.Fprintf(&out, `<%s align="%s" style="text-align:%[2]s">%s</%[1]s>`,
				tag, side, strings.ReplaceAll(html.EscapeString(cellAt(row, column)), "\n", "<br>"))
		}
		out.WriteString("</tr>\n")
	}
	style := "overflow:auto"
	if len(g.rows) > rowsWithoutScrolling {
		style += ";max-height:40em"
	}
	fmt.Fprintf(&out, `<div class="ap3lab-table %s" style="%s"><table>`, display.NoMath, style)
	if len(g.header) > 0 {
		out.WriteString("<thead>")
		writeRow("th", g.header)
		out.WriteString("</thead>")
	}
	out.WriteString("<tbody>\n")
	for _, row := range g.rows {
		writeRow("td", row)
	}
	return out.String() + "</tbody></table></div>"
}

func (g grid) text() string {
	rows := g.rows
	if len(g.header) > 0 {
		rows = append([][]string{g.header}, rows...)
	}
	widths := make([]int, len(g.numeric))
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		cells := make([]string, len(widths))
		for column, width := range widths {
			if !g.numeric[column] {
				width = -width
			}
			cells[column] = fmt.Sprintf("%*s", width, oneLine(cellAt(row, column)))
		}
		lines[i] = strings.TrimRight(strings.Join(cells, "  "), " ")
	}
	return strings.Join(lines, "\n")
}

// oneLine blanks line breaks and terminal control codes.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
