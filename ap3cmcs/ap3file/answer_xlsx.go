package ap3file

import (
	"archive/zip"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// textFormat is the built-in number format "@", under which a cell stays text when it is edited.
	textFormat = 49
	// widestColumn is in characters.
	widestColumn = 80
)

// WriteXLSX writes a workbook with a sheet for each [Answer.Table]. Labels are
// text cells, never formulas or numbers.
func (a Answer) WriteXLSX(w io.Writer) (err error) {
	book := answerBook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	if book.textStyle, err = book.NewStyle(&excelize.Style{NumFmt: textFormat}); err != nil {
		return err
	}
	if book.headerStyle, err = book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}}); err != nil {
		return err
	}
	for at, part := range a.parts() {
		name := strings.ToUpper(part.name[:1]) + strings.ReplaceAll(part.name[1:], "-", " ")
		if at == 0 {
			if err := book.SetSheetName(book.GetSheetName(0), name); err != nil {
				return err
			}
		}
		if err := book.addSheets(name, part.grid().forFile(), excelize.TotalRows-1); err != nil {
			return err
		}
	}
	return book.SetZipWriter(quickZip).Write(w)
}

// quickZip compresses lightly, as a user who has pressed Ctrl-C is waiting for the file.
func quickZip(w io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	return archive
}

type answerBook struct {
	*excelize.File
	textStyle, headerStyle int
}

// addSheets continues a table that is too long for one sheet on "NAME 2", and so on.
func (b answerBook) addSheets(name string, grid answerGrid, mostRows int) error {
	for page, sheet := 1, name; ; page, sheet = page+1, fmt.Sprint(name, " ", page+1) {
		end := min(mostRows, len(grid.rows))
		if err := b.addSheet(sheet, answerGrid{header: grid.header, rows: grid.rows[:end]}); err != nil || end == len(grid.rows) {
			return err
		}
		grid.rows = grid.rows[end:]
	}
}

func (b answerBook) addSheet(name string, grid answerGrid) error {
	if _, err := b.NewSheet(name); err != nil {
		return err
	}
	// Some readers stop where the sheet says that it ends.
	if err := b.SetSheetDimension(name, fmt.Sprintf("A1:%c%d", 'A'+len(grid.header)-1, len(grid.rows)+1)); err != nil {
		return err
	}
	stream, err := b.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for column, width := range columnWidths(grid.records(answerCell.shown)) {
		if err := stream.SetColWidth(column+1, column+1, float64(min(max(width+3, 10), widestColumn))); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	header := make([]answerCell, len(grid.header))
	for column, name := range grid.header {
		header[column] = textCell(name)
	}
	if err := stream.SetRow("A1", sheetRow(header, b.headerStyle)); err != nil {
		return err
	}
	for at, row := range grid.rows {
		if err := stream.SetRow("A"+strconv.Itoa(at+2), sheetRow(row, b.textStyle)); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// sheetRow returns the cells as excelize takes them.
func sheetRow(cells []answerCell, textStyle int) []any {
	row := make([]any, len(cells))
	for column, cell := range cells {
		switch {
		case cell.numeric:
			row[column] = cell.value
		case strings.ContainsFunc(cell.text, unfitForXML):
			row[column] = excelize.Cell{StyleID: textStyle, Value: printable(cell.text)}
		case cell.text != "":
			row[column] = excelize.Cell{StyleID: textStyle, Value: cell.text}
		}
	}
	return row
}

func unfitForXML(letter rune) bool { return letter < ' ' && !strings.ContainsRune("\t\n\r", letter) }
