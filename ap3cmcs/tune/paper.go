package tune

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A lineage is the paper's search over one subset, or one pair of subsets.
type lineage struct {
	subsets [2][]string
	// best is the best so far of this stage, latest that of the last generation.
	best, latest *entrant
	// fixed holds the chains that earlier stages of Strategy C settled on.
	fixed [2]cmcs.Chain
}

// evolve is the paper's method. Lineages advance side by side in waves, so that
// batches are wide enough for any number of workers.
func (s *search) evolve(ctx context.Context) error {
	subsets := s.space.Subsets()
	if subsets == nil {
		return errors.New("the pool has too many subsets of this size for the paper's method: use racing")
	}
	scale, finalists := s.paperScale(), s.enterStart()
	if math.IsInf(s.clock.total, 1) {
		s.progress.total = s.paperEstimate().CoreHours * 3600
	}
	order, visited := shuffler{size: scale.sets, moved: map[int64]int64{}}, 0
	defer func() { s.note(scale.describe(visited)) }()
	for ; ; s.round++ {
		wave := make([]*lineage, s.waveSize(scale, visited))
		if len(wave) == 0 {
			break
		}
		for i := range wave {
			set, count := order.next(s), int64(len(subsets))
			wave[i] = &lineage{subsets: [2][]string{subsets[set%count], subsets[set/count]}}
		}
		visited += len(wave)
		s.progress.status = fmt.Sprintf("component sets %d to %d of %d", visited-len(wave)+1, visited, scale.sets)
		err := s.trainWave(ctx, wave, scale)
		for _, l := range wave {
			if l.best != nil && l.best.Config.Strategy == s.Strategy {
				finalists = append(finalists, l.best)
			}
		}
		if errors.Is(err, errOvertime) {
			break
		} else if err != nil {
			s.completeLeader()
			return err
		}
	}
	s.completeLeader()
	return s.chooseFinalist(ctx, finalists)
}

// A shuffler deals the numbers below size in random order, without listing them.
type shuffler struct {
	size  int64
	moved map[int64]int64
}

func (d *shuffler) next(s *search) int64 {
	at := func(i int64) int64 {
		if value, ok := d.moved[i]; ok {
			return value
		}
		return i
	}
	i := s.rng.Int64N(d.size)
	d.size--
	dealt := at(i)
	d.moved[i] = at(d.size)
	return dealt
}

func (s *search) waveSize(scale paperScale, visited int) int {
	size := int(min(scale.sets-int64(visited), int64(max(1, maxBatch/(scale.population*len(s.Training))))))
	if math.IsInf(s.clock.total, 1) {
		return size
	}
	// The last set may borrow a little from validation, so that overheads do not cost a whole set.
	fitting := s.clock.affordable(scale.length, s.clock.until(1-0.9*validationShare)) / scale.runsPerSet
	if visited == 0 {
		// A small first wave shows what runs really cost.
		fitting = max(1, fitting/8)
	}
	return min(size, fitting)
}

// trainWave runs the training stages. Those of Strategy C evolve the first chain
// alone, then the second, and then the first again.
func (s *search) trainWave(ctx context.Context, wave []*lineage, scale paperScale) error {
	c, tasks := course{s.training, scale.length}, len(s.Training)
	for stage := range scale.stages {
		for done := 0; done < scale.evaluations; done += scale.population {
			size := min(scale.population, scale.evaluations-done)
			var field []*entrant
			for _, l := range wave {
				field = append(field, s.generation(l, stage, size, done == 0)...)
			}
			s.progress.describeBatch(len(field), tasks, c.length)
			if err := s.evaluate(ctx, field, c, tasks, s.clock.total*trainingLimit); err != nil {
				return err
			}
			// Scores of the first chain alone do not compare with those of two.
			s.selectBest(wave, field, c, stage == 1 && done == 0)
		}
		for _, l := range wave {
			l.fixed[stage%2] = l.best.Config.Phases[stage%2]
		}
	}
	return nil
}

// generation returns random deterministic candidates at the start of a stage, and
// later as many children of the latest best as of the best so far.
func (s *search) generation(l *lineage, stage, size int, first bool) []*entrant {
	phase := stage % 2
	members := make([]*entrant, size)
	for i := range members {
		chains, parent := l.fixed, []*entrant{l.latest, l.best}[i%2]
		if first {
			chains[phase], parent = s.space.DeterministicChain(s.rng, l.subsets[phase]), nil
		} else {
			chains[phase] = s.space.Child(s.rng, parent.Config.Phases[phase])
		}
		config := s.space.Config(chains[0], chains[1])
		if s.Strategy == cmcs.StrategyC && stage == 0 {
			config = cmcs.NewA(chains[0])
		}
		members[i] = newEntrant(config, s.round, parent)
	}
	return members
}

// meanCost is the paper's measure: the plain average of the objective.
func meanCost(e *entrant, c course) float64 {
	total := 0.0
	for _, s := range e.samples[c] {
		total += s.cost
	}
	return total / float64(len(e.samples[c]))
}

// selectBest updates each lineage from its part of the field. Only those that
// become a best so far enter the history.
func (s *search) selectBest(wave []*lineage, field []*entrant, c course, restart bool) {
	cost := func(e *entrant) float64 { return meanCost(e, c) }
	size := len(field) / len(wave)
	bests := make([]*entrant, len(wave))
	for i, l := range wave {
		members := field[i*size : (i+1)*size]
		rank(members, cost)
		if l.latest = members[0]; l.best == nil || restart || cost(l.latest) < cost(l.best) {
			if s.enter(l.latest); l.best != nil {
				s.drop(l.best, fmt.Sprintf("replaced by #%d", l.latest.ID))
			}
			l.best = l.latest
		}
		bests[i] = l.best
	}
	rank(bests, cost)
	s.recordStep(bests, c, len(s.Training))
	complete := func(e *entrant) bool { return e.Config.Strategy == s.Strategy }
	if best := bests[0]; s.leader == nil || complete(best) && !complete(s.leader) ||
		complete(best) == complete(s.leader) && cost(best) < cost(s.leader) {
		s.leader = best
	}
	s.progress.stepDone(s.steps[len(s.steps)-1])
}

// completeLeader turns a first chain that has no second yet into a Strategy C
// configuration, for a search that ends in its first stage.
func (s *search) completeLeader() {
	if s.leader != nil && s.leader.Config.Strategy != s.Strategy {
		chain := s.leader.Config.Phases[0]
		s.leader.Config = s.space.Config(chain, chain)
	}
}

// finalTest returns the runs that each finalist gets from the given seconds: the
// whole validation set if possible, else part of it, else shorter runs too.
func (s *search) finalTest(finalists int, seconds float64) (course, int) {
	c, block := course{s.validation, s.RunBudget}, s.validation.block
	wanted := max(len(s.Validation), block)
	if math.IsInf(seconds, 1) {
		return c, wanted
	}
	for s.clock.affordable(c.length, seconds) < finalists*block && c.length.Seconds() > shortestRun {
		c.length = c.length.Scaled(0.8)
	}
	tasks := s.clock.affordable(c.length, seconds) / finalists
	if tasks > block {
		tasks -= tasks % block
	}
	return c, min(tasks, wanted)
}

// chooseFinalist picks the lowest mean cost on the validation set.
func (s *search) chooseFinalist(ctx context.Context, finalists []*entrant) error {
	if len(finalists) == 0 {
		return nil
	}
	c, tasks := s.finalTest(len(finalists), s.clock.until(plannedShare))
	if tasks == 0 {
		return nil
	}
	s.progress.status = "validation"
	s.progress.describeBatch(len(finalists), tasks, c.length)
	if err := s.evaluate(ctx, finalists, c, tasks, s.clock.total*hardLimit); err != nil {
		return err
	}
	finalists = slices.Clone(finalists)
	rank(finalists, func(e *entrant) float64 { return meanCost(e, c) })
	s.recordStep(finalists, c, tasks)
	s.leader = finalists[0]
	for place, e := range finalists[1:] {
		s.drop(e, fmt.Sprintf("came %d of %d in validation, by mean cost", place+2, len(finalists)))
	}
	return nil
}
