package plot

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// An arc is a transition; its weight is a probability or a share of the steps.
type arc struct {
	from, to int
	improved bool
	weight   float64
}

// A chainView is one panel of a transition diagram.
type chainView struct {
	heading    string
	components []string
	arcs       []arc
}

// Config draws a configuration's chains as the paper's Figure 2 does: blue arcs
// follow an improvement and red arcs anything else. An arc's width is its
// probability; for how often it is taken, use [Transitions]. First Worsen and
// Worst Swap never improve, so they get no blue arcs.
func Config(config cmcs.Config) *Figure {
	if err := config.Validate(); err != nil {
		return failed("Config", err)
	}
	views := make([]chainView, len(config.Phases))
	for phase, chain := range config.Phases {
		views[phase] = newChainView(chain.Components, func(improved bool, from, to int) float64 {
			if improved && neverImproves(chain.Components[from]) {
				return 0
			}
			return chain.Probability(improved, from, to)
		})
	}
	subtitle := "Each arc gives the chance of the next component. A chain starts at its double ring."
	switch config.Strategy {
	case cmcs.StrategyB:
		subtitle += fmt.Sprintf(" After %s of the budget, each new best solution is polished by %s.", percent(config.Threshold), strings.Join(config.VND, ", "))
	case cmcs.StrategyC:
		views[0].heading = fmt.Sprintf("Phase 1: the first %s of the budget", percent(config.Split))
		views[1].heading = fmt.Sprintf("Phase 2: the last %s", percent(1-config.Split))
	}
	return diagram("Config", fmt.Sprintf("%s (Strategy %s)", cmp.Or(config.Name, "Configuration"), config.Strategy), subtitle, views)
}

// Transitions draws the paper's Figure 2 from observed counts, such as a
// result's Transitions: one panel for each phase, blue arcs after an improvement
// and red arcs otherwise, each as wide as its share of the phase's steps.
func Transitions(phases []cmcs.Transitions) *Figure {
	if len(phases) == 0 {
		return failed("Transitions", errors.New("there are no counts: the run ended before its chain began"))
	}
	views := make([]chainView, len(phases))
	for phase, counts := range phases {
		n, steps := len(counts.Components), int64(0)
		rows := slices.Concat(counts.Success, counts.Failure)
		if len(counts.Success) != n || len(counts.Failure) != n || slices.ContainsFunc(rows, func(row []int64) bool { return len(row) != n }) {
			return failed("Transitions", fmt.Errorf("phase %d has %d components, but its counts are not %[2]d by %[2]d", phase+1, n))
		}
		for _, taken := range slices.Concat(rows...) {
			steps += taken
		}
		views[phase] = newChainView(counts.Components, func(improved bool, from, to int) float64 {
			if !improved {
				from += n
			}
			return float64(rows[from][to]) / float64(max(steps, 1))
		})
		views[phase].heading = abbreviated(steps) + " steps"
		if len(phases) > 1 {
			views[phase].heading = fmt.Sprintf("Phase %d: %s", phase+1, views[phase].heading)
		}
	}
	return diagram("Transitions", "Transitions taken", "Each arc gives its share of the steps. A chain starts at its double ring.", views)
}

func neverImproves(name string) bool {
	return slices.ContainsFunc(ap3cmcs.FullPool().Infos(), func(info cmcs.Info) bool { return info.Name == name && info.NeverImproves })
}

func newChainView(components []string, weight func(improved bool, from, to int) float64) chainView {
	view := chainView{components: components}
	for from := range components {
		for to := range components {
			for _, improved := range []bool{true, false} {
				if w := weight(improved, from, to); w > 0 {
					view.arcs = append(view.arcs, arc{from, to, improved, w})
				}
			}
		}
	}
	return view
}

func percent(share float64) string {
	if share > 0 && share < 0.005 {
		return "<1%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// drawing collects a diagram's parts. The arcs after an improvement come first.
type drawing struct {
	nodes, captions []item
	strokes, marks  [2][]item
}

var (
	outcomeNames  = [2]string{"after an improvement", "after no improvement"}
	outcomeColors = [2]string{blue, red}
)

func diagram(function, title, subtitle string, views []chainView) *Figure {
	f := newFigure(title, subtitle)
	f.addLegend(outcomeNames[:]...)
	f.Icon, f.ItemHeight = "rect", 4
	columns, heaviest := min(len(views), 2), 0.0
	var heights extent
	for _, view := range views {
		if n := len(view.components); n > mostComponents {
			return failed(function, fmt.Errorf("a chain of %d components is too large to draw; %d fit", n, mostComponents))
		}
		xs, ys := view.room()
		if xs.high-xs.low > figureWidth/2 {
			columns = 1
		}
		heights.include(ys.low, ys.high)
		for _, a := range view.arcs {
			heaviest = max(heaviest, a.weight)
		}
	}
	const headingRoom = 36
	width, height := figureWidth/float64(columns), headingRoom+heights.high-heights.low+10
	corner := f.canvas(int(height) * ((len(views) + columns - 1) / columns))
	var d drawing
	for i, view := range views {
		top := corner + complex(width*(float64(i%columns)+0.5), height*float64(i/columns))
		if view.heading != "" {
			d.captions = append(d.captions, heading(top+18i, view.heading, "inside"))
		}
		xs, _ := view.room()
		d.addChain(view, top+complex(-(xs.low+xs.high)/2, headingRoom-heights.low), heaviest)
	}
	for outcome, name := range outcomeNames {
		f.addStrokes(name, outcomeColors[outcome], d.strokes[outcome])
	}
	for outcome, name := range outcomeNames {
		f.addShapes(name, d.marks[outcome], decoration(4))
	}
	f.addShapes("components", d.nodes, named(3))
	f.addShapes("", d.captions, decoration(5))
	return f
}

func (d *drawing) addChain(view chainView, centre point, heaviest float64) {
	nodes := ring(len(view.components))
	for i, name := range view.components {
		node := shape(centre+nodes[i], "circle", 2*nodeRadius, 2*nodeRadius, outlined("#f4f6f8", softInk, 1.2))
		node.Name = plain(name)
		if i == 0 {
			d.nodes = append(d.nodes, node)
			node.SymbolSize = []float64{2*nodeRadius - 6, 2*nodeRadius - 6}
		}
		text, _ := wrap(name, 2*nodeRadius-10, 11, 3)
		node.Label = textLabel(text, ink, "inside", 11)
		node.Label.LineHeight = 13
		d.nodes = append(d.nodes, node)
	}
	var labelled []point
	boldest := min(6, max(2.5, 90/float64(len(view.arcs)))) // Crowded arcs need room.
	for _, a := range view.arcs {
		outcome := 1
		if a.improved {
			outcome = 0
		}
		curve := view.curve(a, nodes)
		for i := range curve {
			curve[i] += centre
		}
		// The line stops inside its arrowhead, so that the tip stays sharp.
		width, tip, end := boldest*(0.1+0.9*a.weight/heaviest), curve[len(curve)-1], len(curve)-1
		head := 7 + 1.3*width
		for end > 1 && cmplx.Abs(curve[end]-tip) < head*0.6 {
			end--
		}
		direction := cmplx.Phase(tip - curve[end])
		name := plain(fmt.Sprintf("%s → %s, %s: %s%%", view.components[a.from], view.components[a.to], outcomeNames[outcome], number(100*a.weight, 3)))
		line := stroke(name, width, append(curve[:end:end], tip-cmplx.Rect(head*0.6, direction))...)
		arrow := shape(tip-cmplx.Rect(head/2, direction), "triangle", head, head, solid(outcomeColors[outcome]))
		arrow.Rotation = math.Round(-90 - direction*180/math.Pi)
		d.strokes[outcome], d.marks[outcome] = append(d.strokes[outcome], line), append(d.marks[outcome], arrow)
		if len(nodes) <= 4 || len(view.arcs) <= 16 {
			place := curve[len(curve)/2]
			if a.from != a.to {
				place = clearest(curve, labelled)
			}
			labelled = append(labelled, place)
			text := percent(a.weight)
			chip := shape(place, "roundRect", textWidth(text, 11)+4, 14, solid("#fff"))
			chip.Label = textLabel(text, outcomeColors[outcome], "inside", 11)
			d.marks[outcome] = append(d.marks[outcome], chip)
		}
	}
}
