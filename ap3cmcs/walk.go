package ap3cmcs

import (
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/costs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/walk"
)

const (
	// walkWork is the length of a call, for each triple of the solution.
	walkWork = 50_000
	// walkSlice is the work between looks at the budget.
	walkSlice = 20_000
)

// walkState lets the walk carry on from where it was.
type walkState struct {
	walker *walk.Walker
	// handedBack is the total that the last call ended with.
	handedBack int64
	triples    []costs.Triple
}

// ejectionWalk walks for a stretch, and hands back the best solution it met, or
// the one it was given. If another component has changed the cost since its last
// call, it starts from the new solution.
func ejectionWalk(s *State, run *cmcs.Run) {
	guide := s.readyGuide(run)
	if guide == nil || s.proven() || run.Done() {
		return
	}
	state := &s.caches.walk
	if state.walker == nil {
		walker, work := walk.New(guide, run.Rand().Uint64())
		*state = walkState{walker: walker, handedBack: -1}
		run.Spend(work)
	} else if state.walker.Guide() != guide {
		run.Spend(state.walker.Reprice(guide))
	}
	if s.total != state.handedBack {
		state.triples = s.appendTriples(state.triples[:0])
		state.walker.Restart(state.triples)
		run.Spend(int64(60 * s.Size()))
	}
	for stretch := allow(run, walkWork*int64(s.Size())); !stretch.Done() && !s.proven(); {
		spent, found := state.walker.Walk(walkSlice, s.total)
		if run.Spend(spent); found {
			s.tryPolished(state.walker.Solution(), run)
		}
	}
	// Where the core holds no complete assignment, only this can close the holes.
	s.tryPolished(state.walker.MostPromising(), run)
	state.handedBack = s.total
}
