package plot

import (
	"cmp"

	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// Differences draws how much each configuration's error differs from that of the
// named one, instance by instance, with a 95% interval. Pairing the instances
// shows gaps that the overlapping bands of [ErrorCurves] hide. [study.Results.Against]
// is the same as a table.
func Differences(results *study.Results, baseline string) *Figure {
	if err := checkResults(results); err != nil {
		return failed("Differences", err)
	}
	tests, err := results.Against(baseline)
	if err != nil {
		return failed("Differences", err)
	}
	names := results.Names()
	var rows []differenceRow
	for n, look := range styles(names) {
		test, _ := tests.Between(names[n], baseline)
		rows = append(rows, differenceRow{names[n], test.Difference, test.Winner() != "", look})
	}
	return differenceFigure("Error compared with "+baseline, scope(results)+". Each mark is a row's error minus that of "+baseline+", so left of the dashed line is better.", unitOf(results), rows, results.Interrupted).noted(results.Caption(), tests.Caption())
}

type differenceRow struct {
	name       string
	difference study.Interval
	decided    bool
	look       style
}

// differenceFigure draws no whiskers for interrupted work, as they would read as verdicts.
func differenceFigure(title, subtitle string, unit unit, rows []differenceRow, cutShort bool) *Figure {
	if !cutShort {
		subtitle += " Whiskers are 95% intervals, corrected for all comparisons; a mark is filled if its whisker misses the line."
	}
	var names []string
	reach := extent{seen: true}
	for _, row := range rows {
		names = append(names, row.name)
		reach.include(row.difference.Low, row.difference.High)
	}
	f := rowFigure(title, subtitle, paddedScale("Mean difference in error, "+unit.gaps, reach), names, 34)
	f.addRule(opts.MarkLineNameXAxisItem{XAxis: 0})
	for n, row := range rows {
		y, difference := float64(n), row.difference
		mark := at(difference.Mean, y)
		mark.Name, mark.ItemStyle = plain(row.name+": "+texttable.Rounded(difference.Mean)), outlined("#fff", row.look.color, 2)
		if row.decided {
			mark.ItemStyle.Color = row.look.color
		}
		if !cutShort {
			mark.Name = plain(row.name + ": " + difference.String())
			f.addSegments(row.name, appendSegment(nil, difference.Low, y, difference.High, y), row.look.color, 2)
		}
		f.add(pointSeries(row.name, []item{mark}, row.look, 11), named(3))
	}
	return f
}

// paddedScale keeps the ends of reach clear of the frame.
func paddedScale(name string, reach extent) scale {
	pad := cmp.Or((reach.high-reach.low)/20, 1)
	reach.include(reach.low-pad, reach.high+pad)
	return scale{name: name, fixed: reach, ticks: linearTicks(reach.low, reach.high)}
}
