package ap3cmcs

import (
	"sync/atomic"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// chain is what a state shares with its clones.
type chain struct {
	*preparation
	assignmentSolves atomic.Int64
	// bound is the best proven lower bound on the integer total.
	bound atomic.Int64
	// userRun is set while a user's component runs, to be charged for its calls.
	userRun *cmcs.Run
}

func newChain(shared *preparation) *chain { return &chain{preparation: shared} }

func (c *chain) charge(work int64) {
	if c.userRun != nil {
		c.userRun.Spend(work)
	}
}

// metered makes the state's methods charge their work while a component runs.
func metered(component Component) Component {
	if apply := component.Apply; apply != nil {
		component.Apply = func(s *State, run *cmcs.Run) {
			s.chain.userRun = run
			apply(s, run)
			s.chain.userRun = nil
		}
	}
	return component
}
