package lab

import (
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

const (
	// window is how many steps a Run holds in full. A run can have 100,000, so the
	// page asks again for others, and the same seed gives the same run.
	window = 200
	// spans is how finely a Run outlines its costs.
	spans = 300
	// polishing is the Phase of a step of Strategy B's VND.
	polishing = 2
	// none stands for no component.
	none = -1
)

// A Run is the outline of a design's run, and a window of its steps.
type Run struct {
	Cost    float64 `json:"cost"`
	Optimal bool    `json:"optimal"`
	// Last numbers the last step. Step 0 is the starting solution.
	Last    int      `json:"last"`
	Records []record `json:"records"`
	Outline []span   `json:"outline"`
	Steps   []step   `json:"steps"`
}

// A record is a new best solution.
type record struct {
	Step int     `json:"step"`
	Work int64   `json:"work"`
	Cost float64 `json:"cost"`
}

// A span sums up neighbouring steps, from the one that ended at Work.
type span struct {
	Work int64   `json:"work"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	End  float64 `json:"end"`
}

type step struct {
	Phase int `json:"phase"`
	// Component and Next are positions in the phase's chain.
	Component int     `json:"component"`
	Next      int     `json:"next"`
	Work      int64   `json:"work"`
	Before    float64 `json:"before"`
	Cost      float64 `json:"cost"`
	Best      float64 `json:"best"`
	// Triples holds, for each i: j, k, the triple's cost, and 1 if the step changed it.
	Triples [][4]int `json:"triples"`
}

// A recorder watches Solve from inside its components. It spends no work and draws
// no random number, so the run is the one that nobody watches.
type recorder struct {
	Run
	instance    *ap3cmcs.Instance
	budget      int64
	from        int
	start, best ap3cmcs.Solution
	// awaiting is the position in Steps of the chain's step whose Next is not yet known.
	awaiting int
	wrapped  ap3cmcs.Pool
}

func (l *Lab) watch(design Design, from int) (Run, error) {
	if err := design.validate(); err != nil {
		return Run{}, err
	}
	instance, err := l.generate(design.Instance)
	if err != nil {
		return Run{}, err
	}
	start := ap3cmcs.NewState(instance, design.SearchSeed).Solution()
	r := &recorder{instance: instance, budget: design.Work, from: from, start: start, awaiting: none}
	r.note(step{Component: none, Before: start.Cost, Cost: start.Cost}, start, func() ap3cmcs.Solution { return start })

	config := design.Config.Clone()
	for phase, chain := range config.Phases {
		r.wrap(phase, chain.Components)
	}
	r.wrap(polishing, config.VND)
	result, err := solve(instance, config, design.Work, design.SearchSeed, r.wrapped...)
	if err != nil {
		return Run{}, err
	}
	r.Cost, r.Optimal = result.Cost, result.Optimal
	return r.Run, nil
}

// wrap replaces each name by that of a component which also reports its step.
func (r *recorder) wrap(phase int, names []string) {
	components, _ := ap3cmcs.FullPool().Select(names...) // The design is valid.
	for position, component := range components {
		names[position] = fmt.Sprint(component.Name, " ", phase, position)
		r.wrapped = append(r.wrapped, ap3cmcs.Component{Info: cmcs.Info{Name: names[position], Kind: component.Kind}, Apply: func(s *ap3cmcs.State, run *cmcs.Run) {
			r.Last++
			taken := step{Phase: phase, Component: position, Before: s.Cost()}
			var before ap3cmcs.Solution
			if r.inWindow() {
				before = s.Solution()
			}
			component.Apply(s, run)
			after := s.Solution
			taken.Work, taken.Cost = run.Work(), s.Cost()
			// These two only ask, and the engine answers once they have returned.
			switch {
			case component.Name == ap3cmcs.BackToStart:
				taken.Cost, after = r.start.Cost, func() ap3cmcs.Solution { return r.start }
			case component.Name == ap3cmcs.BackToBest && taken.Cost > r.best.Cost:
				taken.Cost, after = r.best.Cost, func() ap3cmcs.Solution { return r.best }
			}
			r.note(taken, before, after)
		}})
	}
}

func (r *recorder) inWindow() bool { return r.Last >= r.from && r.Last < r.from+window }

// note calls after only where it needs the triples, which cost more than most steps.
func (r *recorder) note(taken step, before ap3cmcs.Solution, after func() ap3cmcs.Solution) {
	if r.Last == 0 || taken.Cost < r.best.Cost {
		r.best = after()
		r.Records = append(r.Records, record{r.Last, taken.Work, taken.Cost})
	}
	r.outline(taken)
	inChain := taken.Phase != polishing && taken.Component != none
	if inChain && r.awaiting != none {
		if previous := &r.Steps[r.awaiting]; previous.Phase == taken.Phase {
			previous.Next = taken.Component
		}
		r.awaiting = none
	}
	if !r.inWindow() {
		return
	}
	taken.Next, taken.Best = none, r.best.Cost
	for i, t := range after().Triples {
		shown := [4]int{t[1], t[2], int(r.instance.Cost(t[0], t[1], t[2]))} // Every family's costs are whole.
		if t != before.Triples[i] {
			shown[3] = 1
		}
		taken.Triples = append(taken.Triples, shown)
	}
	if inChain {
		r.awaiting = len(r.Steps)
	}
	r.Steps = append(r.Steps, taken)
}

func (r *recorder) outline(taken step) {
	if r.Last <= 1 || taken.Work-r.Outline[len(r.Outline)-1].Work > r.budget/spans {
		r.Outline = append(r.Outline, span{Work: taken.Work, Low: taken.Cost})
	}
	last := &r.Outline[len(r.Outline)-1]
	last.Low, last.High, last.End = min(last.Low, taken.Cost), max(last.High, taken.Cost), taken.Cost
}
