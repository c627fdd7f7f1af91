package plot

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// Histogram draws how each series' Y values are distributed, on shared bins and
// as a percentage of the series. Axes.X names the values; both axes are linear.
func Histogram(axes Axes, series ...Series) *Figure {
	var all extent
	whole, largest := true, 0
	for _, s := range series {
		all.include(s.Y...)
		largest = max(largest, len(s.Y))
		for _, v := range s.Y {
			whole = whole && (!finite(v) || v == math.Round(v))
		}
	}
	if !all.seen {
		return failed("Histogram", errors.New("there is no finite value in Y to count"))
	}
	bins := newBins(all, whole, largest)
	f := newFigure(axes.Title, axes.Subtitle)
	f.addLegend(namesOf(series)...)
	x := scale{name: axes.X}
	y := scale{name: cmp.Or(axes.Y, "Share of values, %"), fromZero: true}
	f.frame(f.xAxis(x), f.yAxis(y), plotHeight-60)
	for i, look := range styles(namesOf(series)) {
		outline := []item{at(bins.edge(0), 0)}
		for bin, share := range bins.shares(series[i].Y) {
			outline = append(outline, at(bins.edge(bin), share), at(bins.edge(bin+1), share))
		}
		line := lineSeries(series[i].Name, append(outline, at(bins.edge(bins.count), 0)), look)
		line.Symbol, line.AreaStyle = "none", &opts.AreaStyle{Color: look.color, Opacity: opts.Float(0.2)}
		f.add(line, seriesExtra{})
	}
	f.Trigger = "axis"
	return f
}

// bins cut a range into equal parts. Whole numbers get bins that each hold as
// many of them, closed on the right so that 1 to 100 fills them evenly.
type bins struct {
	start, width float64
	count        int
	whole        bool
}

func newBins(e extent, whole bool, values int) bins {
	b := bins{width: 1, whole: whole}
	if span := e.high/2 - e.low/2; span > 0 {
		b.width = roundStep(span / min(max(math.Sqrt(float64(values)), 5), 32))
	}
	if whole {
		b.width = max(b.width, 1)
		e.low--
	}
	b.start = math.Floor(e.low/b.width) * b.width
	b.count = b.of(e.high) + 1
	return b
}

func (b bins) of(v float64) int {
	if b.whole {
		v--
	}
	return max(0, int(v/b.width-b.start/b.width+1e-9))
}

func (b bins) edge(bin int) float64 {
	if b.whole && b.width == 1 { // Centre the bar on its one number.
		return b.start + float64(bin) + 0.5
	}
	return b.start + float64(bin)*b.width
}

func (b bins) shares(values []float64) []float64 {
	shares, total := make([]float64, b.count), 0.0
	for _, v := range values {
		if finite(v) {
			shares[b.of(v)]++
			total++
		}
	}
	for i := range shares {
		shares[i] *= 100 / max(total, 1)
	}
	return shares
}

// FamilyCosts draws how the costs of triples are distributed in one generated
// instance of each family; with none named, of the paper's three.
func FamilyCosts(size int, seed uint64, families ...ap3cmcs.Family) *Figure {
	if len(families) == 0 {
		families = ap3cmcs.PaperFamilies()
	}
	var series []Series
	for _, family := range families {
		instance, err := ap3cmcs.Generate(family, size, seed)
		if err != nil {
			return failed("FamilyCosts", err)
		}
		// Indices are alike, so a corner of a large cube is a fair sample.
		s, corner := Series{Name: string(family)}, min(size, 100)
		for n := range corner * corner * corner {
			s.Y = append(s.Y, instance.Cost(n/corner/corner, n/corner%corner, n%corner))
		}
		series = append(series, s)
	}
	return Histogram(Axes{
		Title: "What a triple costs", Subtitle: fmt.Sprintf("One instance of size %d from each family", size),
		X: "Cost of a triple", Y: "Share of triples, %",
	}, series...)
}
