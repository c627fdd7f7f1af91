package show

import (
	"context"
	"errors"
	"fmt"
	"html"

	"github.com/go-echarts/go-echarts/v2/components"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// How many of a chart's points stand in for its picture.
const (
	pointsInText = 20
	pointsInHTML = 200
)

// Chart shows go-echarts charts, one below the other; for a components.Page,
// pass page.Charts... instead. Each is stored as a picture, which needs neither
// network nor JavaScript, and turns interactive where ECharts loads. NaN and
// infinite values are gaps.
//
// Where no picture can be drawn, Chart shows the data as a table and says why.
// A chart that is nil or cannot be encoded, or a plot made from bad arguments,
// ends the program as Check does.
func Chart(charts ...components.Charter) {
	for _, chart := range charts {
		figure, err := echarts.NewFigure(chart)
		exitOn(err)
		if stopped() {
			figure.SetTitle(interrupted.Mark(figure.Title()))
		}
		flushBars()
		if !record(part{figure: figure}) {
			output(chartOutput(figure))
		}
	}
}

func chartOutput(figure *echarts.Figure) bundle {
	if notebook() == nil {
		return bundle{display.Text: figure.Title() + "\n" + chartData(figure, pointsInText).text()}
	}
	// Not Context: an interrupted search should still draw its best so far.
	svg, err := figure.SVG(context.Background())
	if err == nil {
		return bundle{display.SVG: svg, display.HTML: figure.HTML(svg), display.Text: figure.Title()}
	}
	reason := "Shown as a table: " + err.Error() + "."
	if errors.Is(err, echarts.ErrNoLibrary) {
		reason += " To draw it, " + echarts.Remedy + "."
	}
	markup := fmt.Sprintf("<p><b>%s</b><br><small>%s</small></p>%s",
		html.EscapeString(figure.Title()), html.EscapeString(reason), chartData(figure, pointsInHTML).html())
	if figure.Extension() != "" {
		markup = figure.FramedHTML(markup)
	}
	return bundle{
		display.HTML: markup,
		display.Text: figure.Title() + "\n" + reason + "\n" + chartData(figure, pointsInText).text(),
	}
}

func chartData(figure *echarts.Figure, limit int) grid {
	header, rows := figure.Data()
	if extra := len(rows) - limit; extra > 0 {
		rows = append(rows[:limit], []string{fmt.Sprintf("… %d more", extra)})
	}
	return newGrid(header, rows)
}
