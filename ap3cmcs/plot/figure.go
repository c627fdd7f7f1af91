package plot

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// Sizes in pixels.
const (
	figureWidth = 860
	plotHeight  = 330
	margin      = 16
	titleSize   = 16
	textSize    = 12
	lineHeight  = 17
	legendRow   = 24
	legendIcon  = 28
	dotIcon     = 12
)

// A Figure is a go-echarts chart. Whatever it draws, it embeds a line chart, so
// SetGlobalOptions, AddSeries, Overlap and Render work as they do there.
type Figure struct {
	*charts.Line

	extras *extras
	err    error
	// cutShort is set if the figure shows interrupted work.
	cutShort bool
	// legend holds the names in the legend, and top is the first free pixel
	// below what has been laid out so far.
	legend []string
	top    int
	height int
}

// Err says why the figure could not be drawn from its arguments, if it could
// not. Such a figure shows the message and no data.
func (f *Figure) Err() error { return f.err }

// Titled replaces the title, and returns f. A chart of interrupted work still says so.
func (f *Figure) Titled(title string) *Figure {
	if f.cutShort {
		title = interrupted.Mark(title)
	}
	f.Title.Title = shorten(title, figureWidth-2*margin, titleSize+1)
	return f
}

// SaveSVG writes the figure as a picture on a white background. If ctx has already
// ended, the work that it shows may have been cut short, and its title says "Interrupted".
func (f *Figure) SaveSVG(ctx context.Context, path string) error {
	if f.err != nil {
		return f.err
	}
	drawable, err := echarts.NewFigure(f)
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		drawable.SetTitle(interrupted.Mark(drawable.Title()))
		ctx = context.WithoutCancel(ctx)
	}
	svg, err := drawable.SVG(ctx)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, []byte(svg+"\n"))
}

func newFigure(title, subtitle string) *Figure {
	f := &Figure{Line: charts.NewLine(), extras: newExtras(), top: 10}
	f.Accept(f.extras)
	if title != "" || subtitle != "" {
		f.top += 28
	}
	text, lines := wrap(subtitle, figureWidth-2*margin, textSize, 4)
	f.top += lines * lineHeight
	f.Title = opts.Title{
		Left: px(margin - 5), Top: "6", Subtitle: text,
		TitleStyle:    &opts.TextStyle{Color: ink, FontSize: titleSize},
		SubtitleStyle: &opts.TextStyle{Color: softInk, FontSize: textSize, LineHeight: lineHeight},
	}
	f.Legend = opts.Legend{Show: opts.Bool(false)}
	f.Tooltip = opts.Tooltip{Show: opts.Bool(true), Trigger: "item", ValueFormatter: string(tooltipNumber)}
	f.Colors = slices.Clone(palette)
	return f.Titled(title)
}

// errNothingYet is no fault of the arguments: the work was interrupted before it had results.
var errNothingYet = errors.New("nothing had finished")

// noData says why there is nothing to draw.
func noData(cutShort bool, otherwise string) error {
	if cutShort {
		return errNothingYet
	}
	return errors.New(otherwise)
}

// failed returns the figure that stands in for one with bad arguments, or with no data yet.
func failed(function string, err error) *Figure {
	if errors.Is(err, errNothingYet) {
		f := newFigure(interrupted.Mark(err.Error()), "")
		f.cutShort = true
		f.canvas(margin)
		return f
	}
	err = fmt.Errorf("plot.%s: %w", function, err)
	f := newFigure("This chart cannot be drawn", err.Error())
	f.err = err
	f.canvas(margin)
	return f
}

// add appends a series, with the options that go-echarts has no field for.
func (f *Figure) add(series charts.SingleSeries, extra seriesExtra) {
	series.Id = "plot-" + strconv.Itoa(len(f.MultiSeries))
	series.Name = legendName(series.Name)
	f.extras.series[series.Id] = extra
	f.MultiSeries = append(f.MultiSeries, series)
}

func legendName(name string) string { return shortenMiddle(name, figureWidth/2, textSize) }

// addLegend lays out a legend under the title, on as many rows as it needs.
func (f *Figure) addLegend(names ...string) {
	const width, gap, mostRows = figureWidth - 2*margin, 10, 4
	rows, used := 1, 0.0
	for _, name := range names {
		if name = legendName(name); name == "" || slices.Contains(f.legend, name) {
			continue
		}
		f.legend = append(f.legend, name)
		item := legendIcon + 5 + textWidth(name, textSize) + gap
		if used += item; used > width {
			rows, used = rows+1, item
		}
	}
	if len(f.legend) == 0 {
		return
	}
	f.Legend = opts.Legend{
		Show: opts.Bool(true), Data: f.legend, Left: px(margin - 5), Top: px(f.top + 2), Width: px(width),
		ItemWidth: legendIcon, ItemHeight: 10, TextStyle: &opts.TextStyle{Color: ink},
	}
	if rows > mostRows {
		f.Legend.Type, rows = "scroll", 1
	}
	f.top += rows*legendRow + 2
}

// frame places the axes under the header, and sets the figure's size.
func (f *Figure) frame(x opts.XAxis, y opts.YAxis, height int) {
	top, bottom := f.top+14, 12
	if y.Name != "" {
		top += 22
	}
	if x.Name != "" {
		bottom += 24
	}
	f.XAxisList[0], f.YAxisList[0] = x, y
	f.SetXAxis(x.Data)
	f.GridList = []opts.Grid{{Left: px(margin), Right: px(2 * margin), Top: px(top), Bottom: px(bottom), ContainLabel: opts.Bool(true)}}
	f.resize(top + height + bottom)
}

func (f *Figure) resize(height int) {
	f.height = height
	f.Initialization.Width, f.Initialization.Height = px(figureWidth)+"px", px(height)+"px"
}

func px(pixels int) string { return strconv.Itoa(pixels) }
