// Package plot draws instances, solutions, configurations and studies as
// go-echarts charts.
//
// Every function returns a [Figure], which show.Chart puts in a notebook:
//
//	show.Chart(plot.ErrorCurves(results))
//
// [Lines], [Scatter], [Path], [Bars] and [Histogram] draw any other numbers in
// the same style. Colours are safe for colour-blind readers, and names and
// labels are always drawn as text.
package plot
