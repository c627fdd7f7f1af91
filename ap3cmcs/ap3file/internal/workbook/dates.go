package workbook

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// styles is the part of a workbook that gives each style of cell its number format.
type styles struct {
	Custom []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Cells []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// dates shows the numbers whose format makes them a date or a time.
type dates struct {
	formats  []*excelize.Style // for each style of cell; nil unless it shows a date
	from1904 bool
	scratch  *excelize.File // excelize formats only the cells of a file
	shown    map[moment]string
}

// A moment is a count of days, and the format that it is shown in.
type moment struct {
	days   float64
	format *excelize.Style
}

func newDates(looks styles, from1904 bool) *dates {
	formats := map[int]*excelize.Style{}
	// The built-in formats of dates and times, East Asian and Thai ones among them (ECMA-376, 18.8.30).
	for _, ids := range [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}} {
		for id := ids[0]; id <= ids[1]; id++ {
			formats[id] = &excelize.Style{NumFmt: id}
		}
	}
	for _, custom := range looks.Custom {
		if formats[custom.ID] = nil; isDateFormat(custom.Code) {
			formats[custom.ID] = &excelize.Style{CustomNumFmt: &custom.Code}
		}
	}
	d := &dates{from1904: from1904, shown: map[moment]string{}}
	for _, style := range looks.Cells {
		d.formats = append(d.formats, formats[style.Format])
	}
	return d
}

// isDateFormat reports whether a number format shows a positive number as a date, a time or a duration.
func isDateFormat(code string) (is bool) {
	defer func() { _ = recover() }() // nfp trusts a format to be well formed.
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	has := func(types ...string) bool {
		return slices.ContainsFunc(sections[0].Items, func(token nfp.Token) bool { return slices.Contains(types, token.TType) })
	}
	// Beside a place for a digit, as in "#,##0 m", a letter is a unit. Only seconds have decimals.
	digits := has(nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeGeneral) || has(nfp.TokenTypeZeroPlaceHolder) && !strings.Contains(strings.ToLower(code), "s.0")
	return has(nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes) && !digits
}

// show returns a number as a cell of that style shows it, and whether that is a date.
func (d *dates) show(days float64, style int) (text string, isDate bool) {
	const lastDay = 2958466 // A spreadsheet shows no date after the year 9999.
	if style < 0 || style >= len(d.formats) || d.formats[style] == nil || !(days >= 0 && days < lastDay) {
		return "", false
	}
	key := moment{days, d.formats[style]}
	if text, known := d.shown[key]; known {
		return text, true
	}
	// A date that shows only its day or its year must not pass for a cost.
	if text = strings.TrimSpace(d.format(key)); text == "" || number.Is(text) {
		text = d.inFull(days)
	}
	const mostRemembered = 1 << 16
	if len(d.shown) < mostRemembered {
		d.shown[key] = text
	}
	return text, true
}

// format returns "" for a format that excelize cannot follow.
func (d *dates) format(m moment) (text string) {
	defer func() { _ = recover() }() // It too trusts a format to be well formed.
	const sheet, cell = "Sheet1", "A1"
	if d.scratch == nil {
		d.scratch = excelize.NewFile(excelize.Options{ShortDatePattern: "yyyy-mm-dd"})
		_ = d.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &d.from1904}) // A new file has them.
	}
	style, err := d.scratch.NewStyle(m.format)
	if err == nil && d.scratch.SetCellFloat(sheet, cell, m.days, -1, 64) == nil && d.scratch.SetCellStyle(sheet, cell, cell, style) == nil {
		text, _ = d.scratch.GetCellValue(sheet, cell)
	}
	return text
}

// inFull writes a moment to the second, as ISO 8601 does, less the parts that it lacks.
func (d *dates) inFull(days float64) string {
	when, _ := excelize.ExcelDateToTime(days, d.from1904) // It refuses only negative days.
	switch when = when.Round(time.Second); {
	case days < 1:
		return strings.TrimSuffix(when.Format(time.TimeOnly), ":00")
	case days == math.Trunc(days):
		return when.Format(time.DateOnly)
	}
	return strings.TrimSuffix(when.Format(time.DateTime), ":00")
}

// fromISO returns the days of a date that is saved as text, as strict workbooks have it.
func (d *dates) fromISO(text string) (days float64, ok bool) {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if d.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly} {
		if when, err := time.Parse(layout, strings.TrimSuffix(text, "Z")); err == nil {
			if layout == time.TimeOnly {
				epoch = time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)
			}
			return float64(when.Unix()-epoch.Unix()) / (24 * 60 * 60), true
		}
	}
	return 0, false
}
