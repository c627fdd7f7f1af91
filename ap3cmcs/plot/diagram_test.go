package plot

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

func TestTransitionsWeighArcsByCount(t *testing.T) {
	f := Transitions([]cmcs.Transitions{{Components: []string{"a", "b"}, Success: [][]int64{{60, 0}, {0, 0}}, Failure: [][]int64{{0, 30}, {10, 0}}}})
	arcs := slices.Concat(points(t, f, "lines", outcomeNames[0], 0), points(t, f, "lines", outcomeNames[1], 0))
	want := []string{"a → a, after an improvement: 60%", "a → b, after no improvement: 30%", "b → a, after no improvement: 10%"}
	if len(arcs) != len(want) {
		t.Fatalf("%d arcs, want %d", len(arcs), len(want))
	}
	for i, a := range arcs {
		if a.Name != want[i] || i > 0 && a.LineStyle.Width >= arcs[i-1].LineStyle.Width {
			t.Errorf("arc %d is %q of width %v, want %q and thinner than the last", i, a.Name, a.LineStyle.Width, want[i])
		}
	}
	if f.MultiSeries[0].LineStyle.Color != blue || f.MultiSeries[1].LineStyle.Color != red {
		t.Error("improvements are not blue, or the rest not red")
	}
}

// The paper's Figure 2 has 5 blue and 8 red arcs.
func TestConfigDrawsBothPhasesOfFigure2(t *testing.T) {
	f := Config(ap3cmcs.PaperC3())
	if blues, reds := points(t, f, "lines", outcomeNames[0], 0), points(t, f, "lines", outcomeNames[1], 0); len(blues) != 5 || len(reds) != 8 {
		t.Errorf("%d blue and %d red arcs, want 5 and 8", len(blues), len(reds))
	}
}

func fullChain(n int) (chain cmcs.Chain) {
	for i := range n {
		chain.Components = append(chain.Components, "component-"+strconv.Itoa(i))
		chain.Success = append(chain.Success, slices.Repeat([]int{1}, n))
	}
	chain.Failure = chain.Success
	return chain
}

func TestArcsJoinTheirNodesAndStayInThePicture(t *testing.T) {
	for n := 1; n <= mostComponents; n++ {
		chain, nodes := fullChain(n), ring(n)
		view := newChainView(chain.Components, chain.Probability)
		for _, a := range view.arcs {
			curve := view.curve(a, nodes)
			if math.Abs(cmplx.Abs(curve[0]-nodes[a.from])-nodeRadius) > 3 || math.Abs(cmplx.Abs(curve[len(curve)-1]-nodes[a.to])-nodeRadius) > 3 {
				t.Fatalf("of %d: arc %+v does not run from rim to rim", n, a)
			}
			if cmplx.Abs(curve[len(curve)/2]-nodes[a.from]) < nodeRadius+15 {
				t.Fatalf("of %d: arc %+v is hidden by its node", n, a)
			}
		}
		f := Config(cmcs.NewC(chain, chain, 0.5))
		for _, name := range outcomeNames {
			for _, a := range points(t, f, "lines", name, 0) {
				for _, p := range a.Coords {
					if p[0] < 0 || p[0] > figureWidth || p[1] < float64(f.top) || p[1] > float64(f.YAxisList[0].Max.(int)) {
						t.Fatalf("of %d: %s leaves the picture at %v", n, a.Name, p)
					}
				}
			}
		}
	}
}
