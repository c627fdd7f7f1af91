package ap3file

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/csvsafe"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// An answerGrid is a table whose cells know text from numbers, so that every
// form can keep a label such as 007 or =1+1 as it is.
type answerGrid struct {
	header []string
	rows   [][]answerCell
	// interrupted says that the solve was cut short.
	interrupted bool
}

// An answerCell is empty, text or a number.
type answerCell struct {
	text    string
	numeric bool
	value   float64
	// rounded, if set, stands for the cell in aligned text.
	rounded string
}

func textCell(text string) answerCell { return answerCell{text: text} }

// numberCell is empty for NaN.
func numberCell[Number int | float64](value Number) answerCell {
	if x := float64(value); !math.IsNaN(x) && !math.IsInf(x, 0) {
		return answerCell{text: number.Format(x), numeric: true, value: x}
	}
	return answerCell{}
}

// roundedCell is for a number that was worked out, whose last digits tell a reader nothing.
func roundedCell(value float64, decimals int) answerCell {
	cell := numberCell(value)
	if size := math.Abs(value); size > 0 && size < math.Pow10(-decimals) || size >= 1e15 {
		cell.rounded = strconv.FormatFloat(value, 'g', 3, 64)
	} else if cell.numeric {
		cell.rounded = strconv.FormatFloat(value, 'f', decimals, 64)
	}
	return cell
}

func (g *answerGrid) add(cells ...answerCell) { g.rows = append(g.rows, cells) }

// records returns the header and the rows, with each cell as spell writes it.
func (g answerGrid) records(spell func(answerCell) string) [][]string {
	records := make([][]string, 1+len(g.rows))
	for _, name := range g.header {
		records[0] = append(records[0], spell(textCell(name)))
	}
	for at, row := range g.rows {
		records[1+at] = make([]string, len(g.header))
		for column, cell := range row {
			records[1+at][column] = spell(cell)
		}
	}
	return records
}

func (g answerGrid) Header() []string { return g.header }

func (g answerGrid) Rows() [][]string {
	return g.records(func(cell answerCell) string { return cell.text })[1:]
}

// Caption is what show.Table puts under the table.
func (g answerGrid) Caption() string {
	if !g.interrupted {
		return ""
	}
	return interrupted.Mark("this is the best answer so far, and is not final.")
}

// forFile returns the table for a form that has no place for a caption. A column says
// the same there, so that the file is still one table, and no row can be copied without it.
func (g answerGrid) forFile() answerGrid {
	if !g.interrupted {
		return g
	}
	marked := answerGrid{header: append(slices.Clip(g.header), "interrupted")}
	for _, row := range g.rows {
		marked.add(slices.Concat(row, make([]answerCell, len(g.header)-len(row)), []answerCell{textCell("true")})...)
	}
	return marked
}

func (g answerGrid) WriteCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(g.forFile().records(func(cell answerCell) string {
		if cell.numeric {
			return cell.text
		}
		return csvsafe.Text(cell.text)
	}))
}

func (g answerGrid) String() string {
	if g.interrupted {
		return g.aligned() + g.Caption() + "\n"
	}
	return g.aligned()
}

// aligned puts a column of numbers to the right, and any other to the left.
func (g answerGrid) aligned() string {
	records := g.records(answerCell.shown)
	widths, hasText := columnWidths(records), make([]bool, len(g.header))
	for _, row := range g.rows {
		for column, cell := range row {
			hasText[column] = hasText[column] || !cell.numeric && cell.shown() != ""
		}
	}
	var text strings.Builder
	for _, record := range records {
		for column, cell := range record {
			if padding := strings.Repeat(" ", widths[column]-displayWidth(cell)); hasText[column] {
				record[column] = cell + padding
			} else {
				record[column] = padding + cell
			}
		}
		text.WriteString(strings.TrimRight(strings.Join(record, "  "), " ") + "\n")
	}
	return text.String()
}

func (c answerCell) shown() string {
	if c.rounded != "" {
		return c.rounded
	}
	return printable(c.text)
}

func columnWidths(records [][]string) []int {
	widths := make([]int, len(records[0]))
	for _, record := range records {
		for column, cell := range record {
			widths[column] = max(widths[column], displayWidth(cell))
		}
	}
	return widths
}

// printable spells out the characters that would move a terminal's cursor or reorder its text.
func printable(label string) string {
	if plainASCII(label) {
		return label
	}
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

// plainASCII spares most cells the slow look-ups in Unicode's tables.
func plainASCII(text string) bool {
	return !strings.ContainsFunc(text, func(letter rune) bool { return letter < ' ' || letter > '~' })
}

func displayWidth(text string) (columns int) {
	if plainASCII(text) {
		return len(text)
	}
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
