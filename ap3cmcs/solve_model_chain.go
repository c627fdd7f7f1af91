package ap3cmcs

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/search"
)

// A modelChain is one chain of a stage. It keeps its own trace, as the engine's costs are
// floats, which lose small gains beside the large cost of what is lacking.
type modelChain struct {
	*modelSolve
	first  bool
	search *search.Search
	report cmcs.Report
	trace  []modelImprovement
	// history is kept by the first chain.
	history []Progress

	// component is running under engine.
	component string
	engine    *cmcs.Run
}

type modelImprovement struct {
	cmcs.Improvement
	score    model.Score
	complete int
}

// watched is the first chain's progress, for another goroutine to read.
type watched struct {
	mutex  sync.Mutex
	latest Progress
}

func (w *watched) progress() Progress {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.latest
}

func (c *modelChain) run(ctx context.Context, found *search.Search, seed uint64) error {
	defer found.Close()
	c.search, found.Notify = found, c.note
	m := found.Model
	var columns []model.Column
	for _, triple := range c.result.Triples {
		column, _ := m.Column(m.RowsOf(triple.inner()))
		columns = append(columns, column)
	}
	start := &State{instance: c.instance, modelled: found.Start(seed, columns...), meter: &meter{}}
	if c.instance.plain() && c.result.Optimal && c.result.Tolerance == 0 && m.Whole && !m.Floored {
		found.Proof.Add(m, found.Best.Score().Total)
	}
	c.note()
	var own Pool
	for _, component := range c.options.Components {
		own = append(own, metered(component))
	}
	pool := PoolWith(own...)
	for at := range pool {
		pool[at] = c.following(pool[at])
	}
	outcome, err := cmcs.Search(ctx, start, pool, c.options.Config, cmcs.Options{Budget: c.options.left(c.result.Work, c.started), Seed: seed})
	c.report = outcome.Report
	return err
}

// following returns a component after which the chain takes note of the state.
func (c *modelChain) following(component Component) Component {
	if apply := component.Apply; apply != nil {
		component.Apply = func(s *State, run *cmcs.Run) {
			c.component, c.engine = component.Name, run
			if apply(s, run); s.Check() == nil {
				s.settle(run)
				c.note()
			}
		}
	}
	return component
}

func (c *modelChain) note() {
	found, work := c.search, c.result.Work
	if c.engine != nil {
		work += c.engine.Work()
	}
	m, best, now := found.Model, found.Best, Progress{Work: work, Cost: math.NaN(), Nodes: found.Solved, Open: found.Open}
	if score := best.Score(); score.Short == 0 {
		if now.Cost = m.User(best.Cost()); len(c.trace) == 0 || score.Less(c.trace[len(c.trace)-1].score) {
			c.trace = append(c.trace, modelImprovement{cmcs.Improvement{Elapsed: time.Since(c.started), Work: work, Cost: now.Cost, Component: c.component}, score, best.Complete})
		}
	}
	if !c.first || m.Floored {
		return
	}
	now.Bound = c.instance.tighter(m.UserBound(found.Proof.Cost(best.Complete)), c.result.Bound)
	if last := c.progress(); !math.IsNaN(now.Cost) && (now.Bound != last.Bound || now.Nodes != last.Nodes) {
		if c.options.Budget.Time > 0 {
			now.Elapsed = time.Since(c.started)
		}
		c.history = append(thinned(c.history), now)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.latest = now
}
