package ap3file_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

// workbookOf returns a workbook of the sheets given by name and CSV in turn, after edit.
func workbookOf(t failer, edit func(*excelize.File) error, sheets ...string) string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatalf("%v", err)
		}
	}
	file := excelize.NewFile() // Its first sheet stays empty.
	for sheet := range slices.Chunk(sheets, 2) {
		_, err := file.NewSheet(sheet[0])
		check(err)
		for row, line := range strings.Split(sheet[1], "\n") {
			for column, cell := range strings.Split(line, ",") {
				place, _ := excelize.CoordinatesToCellName(column+1, row+1)
				if value, err := strconv.ParseFloat(cell, 64); err == nil {
					check(file.SetCellFloat(sheet[0], place, value, -1, 64))
				} else if cell != "" {
					check(file.SetCellStr(sheet[0], place, cell))
				}
			}
		}
	}
	if edit != nil {
		check(edit(file))
	}
	var data strings.Builder
	check(file.Write(&data))
	return data.String()
}

func rawWorkbook(rows, merged string) string {
	const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const main = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	related := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="` + relations + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	return archived("_rels/.rels", related("officeDocument", "xl/workbook.xml"), "xl/_rels/workbook.xml.rels", related("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml", `<workbook`+main+` xmlns:r="`+relations+`"><sheets><sheet name="S" sheetId="1" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
		"xl/worksheets/sheet1.xml", `<worksheet`+main+`><sheetData>`+rows+`</sheetData><mergeCells>`+merged+`</mergeCells></worksheet>`)
}

func workbookBomb() string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	_, _ = archive.Create("xl/workbook.xml")
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 30})
	_ = archive.Close()
	return file.String()
}

func farApartCells() string {
	return rawWorkbook(`<row><c r="XFD1"><v>1</v></c></row>`+strings.Repeat(`<row><c><v>1</v></c></row>`, 5000), "")
}

func TestWorkbooks(t *testing.T) {
	perTeam := []string{"Read me", "Costs in euros\nby week"}
	for i, grid := range strings.Split(grids("\n,,R1,R2,R3\n", ",{day},{costs}\n", ",", "|"), "|") {
		perTeam = append(perTeam, teams[i], grid)
	}
	for name, file := range map[string]string{
		"a sheet each": workbookOf(t, nil, perTeam...),
		"grids on one": workbookOf(t, func(f *excelize.File) error { return f.MergeCell("S", "A1", "D1") }, "S", titledGrids),
		"beside names": workbookOf(t, nil, "People", "who,mail,phone\na,b,c\nd,e,f\n", "Costs", cleanPlan),
		"a hidden one": workbookOf(t, func(f *excelize.File) error { return f.SetSheetVisible("Old", false) }, "Old", "a,b,c,1", "New", cleanPlan),
		"merged labels": workbookOf(t, func(f *excelize.File) error { return f.MergeCell("S", "A2", "A3") },
			"S", strings.Replace(cleanPlan, "Café,Mon,R2", ",Mon,R2", 1)),
		"shown rounded": workbookOf(t, func(f *excelize.File) error {
			style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: new(`0 "mm"`)})
			return f.SetCellStyle("S", "D2", "D37", style)
		}, "S", cleanPlan),
		"an uncalculated total": workbookOf(t, func(f *excelize.File) error { return f.SetCellFormula("S", "D38", "SUM(D2:D37)") }, "S", cleanPlan+"Total"),
	} {
		t.Run(name, func(t *testing.T) { checkPlan(t, ":ijk", mustRead(t, file, ap3file.Options{})) })
	}
}

func TestChoosingSheets(t *testing.T) {
	file := workbookOf(t, nil, "Old", "a,b,c,1", "New", cleanPlan)
	instance, err := ap3file.ReadString(file, ap3file.Options{})
	checkRefused(t, instance, err, `"Old", "New"`, "--sheet")
	for _, sheet := range []string{"new", "3"} {
		checkPlan(t, ":ijk", mustRead(t, file, ap3file.Options{Sheet: sheet}))
	}
	file = workbookOf(t, nil, "A", "1,2\n3,4", "Sums", "4,6", "B", "5,6\n7,8")
	instance, err = ap3file.ReadString(file, ap3file.Options{})
	checkRefused(t, instance, err, `sheet "Sums"`, "--sheet")
	instance, err = ap3file.ReadString(workbookOf(t, nil, "A", ",x,y\np,1,2\nq,3,4", "B", ",x,y", "C", ",x,y\np,5,6\nq,7,8"), ap3file.Options{})
	checkRefused(t, instance, err, `sheet "B"`, "no grid")
	checkCosts(t, mustRead(t, file, ap3file.Options{Sheet: "A,B"}), [3]int{2, 2, 2}, func(i, j, k int) float64 { return float64(1 + i*4 + j*2 + k) })
}

func TestADateIsALabelAsItIsShown(t *testing.T) {
	file := workbookOf(t, func(f *excelize.File) error {
		style, _ := f.NewStyle(&excelize.Style{NumFmt: 14})
		_ = f.SetCellValue("S", "B2", time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC))
		return f.SetCellStyle("S", "B2", "B2", style)
	}, "S", planHeader+"a,b,c,0.1")
	if got := mustRead(t, file, ap3file.Options{}).Label(1, 0); got != "2024-03-01" {
		t.Errorf("the label is %q", got)
	}
}

func TestFormulasNeedSavedValues(t *testing.T) {
	row := func(value string) string {
		return fmt.Sprintf(`<row r="1">%s<c r="D1"><f>2+3</f><v>%s</v></c></row>`, strings.Repeat(`<c t="str"><v>a</v></c>`, 3), value)
	}
	if got := mustRead(t, rawWorkbook(row("5"), ""), ap3file.Options{}).Cost(0, 0, 0); got != 5 {
		t.Errorf("the cost is %v", got)
	}
	for rows, says := range map[string]string{row(""): "no saved value", row("0"): "no saved value", row("5") + "<row><c></row>": "damaged"} {
		instance, err := ap3file.ReadString(rawWorkbook(rows, ""), ap3file.Options{})
		checkRefused(t, instance, err, says)
	}
}

// formatted returns a table of two triples whose first labels, or else whose costs, have a number format.
func formatted(t failer, column, format string, first, second float64) string {
	return workbookOf(t, func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
		return errors.Join(err, f.SetCellFloat("S", column+"2", first, -1, 64), f.SetCellFloat("S", column+"3", second, -1, 64), f.SetCellStyle("S", column+"2", column+"3", style))
	}, "S", planHeader+"a,b,c,1\nx,y,z,2")
}

func TestTheNumberFormatGivesACellItsType(t *testing.T) {
	for _, format := range []string{"# ?/?", "# ??/??", `0.0 "Mon"`, `0\h`, `0 "days"`, "#,##0 m", "[$-407]0.00", "[Red]0;[Blue]-0", `0":"00`, "000-00", "0%", "0.00E+00", "@", `[$SEK-41D] #,##0`, "General"} {
		if got := mustRead(t, formatted(t, "D", format, 11.75, 1234), ap3file.Options{}); got.Cost(0, 0, 0) != 11.75 || got.Cost(1, 1, 1) != 1234 {
			t.Errorf("shown as %s, the costs are %v and %v", format, got.Cost(0, 0, 0), got.Cost(1, 1, 1))
		}
	}
	const monday = 46083 // 2 March 2026
	for _, c := range []struct {
		format string
		values [2]float64
		want   []string
	}{
		{"h AM/PM", [2]float64{0.375, 10.0 / 24}, []string{"9 AM", "10 AM"}},
		{"[$-407]dddd", [2]float64{monday, monday + 1}, []string{"Montag", "Dienstag"}},
		{"[$-40C]mmmm", [2]float64{monday, monday + 31}, []string{"mars", "avril"}},
		{"[h]:mm", [2]float64{1.5, 0.25}, []string{"36:00", "6:00"}},
		{"mm:ss.0", [2]float64{90.0 / 86400, 30.0 / 86400}, []string{"01:30.0", "00:30.0"}},
		{"d", [2]float64{monday, monday + 1}, []string{"2026-03-02", "2026-03-03"}},
		{"h", [2]float64{0.375, 0.5}, []string{"09:00", "12:00"}},
		{"dddd", [2]float64{monday, monday + 7}, []string{"Monday (2026-03-02)", "Monday (2026-03-09)"}},
	} {
		if got := labelsOf(mustRead(t, formatted(t, "A", c.format, c.values[0], c.values[1]), ap3file.Options{}), 0); !slices.Equal(got, c.want) {
			t.Errorf("shown as %s, the labels are %q, want %q", c.format, got, c.want)
		}
		instance, err := ap3file.ReadString(formatted(t, "D", c.format, c.values[0], c.values[1]), ap3file.Options{})
		checkRefused(t, instance, err, "line 2", "a date or a time")
	}
}

func TestCellsAsWritersSaveThem(t *testing.T) {
	const rows = `<row hidden="1"><c t="b"><v>1</v></c><c><v>0.10000000000000001</v></c>` +
		`<c t="inlineStr"><is><r><t>Ca</t></r><r><t>f_x00e9_</t></r><rPh><t>kafe</t></rPh></is></c><c><v>5</v></c></row>`
	instance, notes := readWithNotes(t, rawWorkbook(rows, ""), ap3file.Options{Labels: []string{"1", "2", "3"}, Cost: "4"})
	if got := []string{instance.Label(0, 0), instance.Label(1, 0), instance.Label(2, 0)}; !slices.Equal(got, []string{"TRUE", "0.1", "Café"}) || !strings.Contains(notes, "hidden") {
		t.Errorf("the labels are %q, with the notes %q", got, notes)
	}
}

// A number of a workbook or of JSON is not text, whatever mark the text beside it has.
func TestTypedNumbersHaveNoDecimalMark(t *testing.T) {
	for _, file := range []string{
		workbookOf(t, func(f *excelize.File) error { return f.SetCellStr("S", "D3", "2,5") }, "S", planHeader+"a,b,c,1.234\nx,y,z,0"),
		`[{"i": "a", "j": "b", "k": "c", "cost": 1.234}, {"i": "# x", "j": "y", "k": "z", "cost": "2,5"}]`,
	} {
		for _, mark := range []string{"", "comma"} {
			if got := mustRead(t, file, ap3file.Options{Decimal: mark}); got.Cost(0, 0, 0) != 1.234 || got.Cost(1, 1, 1) != 2.5 {
				t.Errorf("the costs are %v and %v", got.Cost(0, 0, 0), got.Cost(1, 1, 1))
			}
		}
	}
	list := workbookOf(t, nil, "S", "2\n1.125,2\n3,4\n5,6\n7,8")
	if got := mustRead(t, list, ap3file.Options{Decimal: "comma"}); got.Cost(0, 0, 0) != 1.125 || got.Cost(1, 1, 1) != 8 {
		t.Errorf("a list of costs was read as %v", got)
	}
}

func TestDatesThatAreShownAlike(t *testing.T) {
	byWeekday := func(text string, cells ...string) string {
		return workbookOf(t, func(f *excelize.File) error {
			style, err := f.NewStyle(&excelize.Style{CustomNumFmt: new("dddd")})
			for _, cell := range cells {
				err = errors.Join(err, f.SetCellStyle("S", cell, cell, style))
			}
			return err
		}, "S", text)
	}
	subtotals := byWeekday(planHeader+"46083,a,x,1\nTotal,,,1\n46090,b,y,2", "A2", "A4")
	if got := mustRead(t, subtotals, ap3file.Options{}).Sizes(); got != [3]int{2, 2, 2} {
		t.Errorf("two Mondays of one table give the sizes %v", got)
	}
	weeks := byWeekday("May\n,x,y\n46083,1,2\n46084,3,9\n\nJune\n,x,y\n46090,5,6\n46091,7,8", "A3", "A4", "A8", "A9")
	if instance, notes := readWithNotes(t, weeks, ap3file.Options{}); instance.Label(1, 0) != "Monday" || !strings.Contains(notes, "one label") {
		t.Errorf("a grid for each week has the days %q, and the notes %s", labelsOf(instance, 1), notes)
	}
	members := byWeekday("arm,age,visit\na,1,46083\nb,2,46090\nc,3,46097", "C2", "C3", "C4")
	if instance, notes := readWithNotes(t, members, ap3file.Options{Group: "arm", Features: []string{"age"}, Exact: []string{"visit"}}); !instance.Allowed(0, 0, 0) || !strings.Contains(notes, "one label") {
		t.Errorf("members of one weekday are not matched, or the notes are %s", notes)
	}
}
