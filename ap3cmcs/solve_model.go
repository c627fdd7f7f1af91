package ap3cmcs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/parts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/search"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/slots"
)

const (
	// maxRanked limits the triples in all the alternatives together, and maxBest their number.
	maxRanked, maxBest = 20_000_000, 10_000
	// maxPositions limits the lists that swaps work on.
	maxPositions = 1 << 26
)

// A modelSolve is a call of [Solve] for an instance that is not plain, or for alternatives.
// It goes in stages, each of which starts from the last one's solution.
type modelSolve struct {
	instance *Instance
	options  Options
	started  time.Time
	// result is the last stage's, with the report of all.
	result Result
	// unfloored is the last model that held no rewards to a floor.
	unfloored *model.Model
	// floor is the largest that rewards have been held to.
	floor float64
	watched
}

func solveModel(ctx context.Context, instance *Instance, options Options, started time.Time) (Result, error) {
	problem := instance.problem()
	if options.Best > maxBest || options.Best > 1 && options.Best*problem.Longest() > maxRanked {
		return Result{}, fmt.Errorf("%d alternatives of up to %d triples are past the limit of %d alternatives and %d triples in all", options.Best, problem.Longest(), maxBest, maxRanked)
	}
	problem.Merge = options.Best <= 1 && options.needsPositions() == ""
	s := &modelSolve{instance: instance, options: options, started: started}
	s.result.Cost, s.result.Bound = math.NaN(), math.NaN()
	if instance.plain() && options.proves() {
		if err := s.solvePlain(ctx); err != nil && !errors.Is(err, ErrNotFound) {
			return s.result, err
		}
	}
	m := model.New(problem)
	s.latest = Progress{Cost: s.result.Cost, Bound: instance.tighter(s.result.Bound, m.UserBound(m.Lowest))}
	defer watching(options.Watch, started, s.progress)()
	for {
		found, err := s.stage(ctx, m)
		if err != nil || !found.Done() {
			return s.result, err
		}
		if m = s.next(problem, m); m == nil {
			return s.result, nil
		}
		if ctx.Err() != nil {
			if s.result.Stop == cmcs.StopPrecision {
				s.result.Stop = cmcs.StopCancelled
			}
			return s.result, nil
		}
	}
}

// solvePlain gives half of the budget to the search for one solution, which is faster on a table.
func (s *modelSolve) solvePlain(ctx context.Context) (err error) {
	options := s.options
	if options.Budget = options.Budget.Scaled(0.5); options.Budget.Time > 0 {
		options.Chains = options.Threads
	}
	if s.result, err = solveTable(ctx, s.instance, options, s.started); err != nil {
		s.result.Cost = math.NaN()
	}
	return err
}

// next returns the model for another stage, or nil if none would see the costs more sharply.
func (s *modelSolve) next(problem model.Problem, last *model.Model) *model.Model {
	if !last.Floored {
		s.unfloored = last
	}
	in := s.instance
	onlyTriplesCost := in.rules.SkipCost == 0 && (!in.IsSparse() || !in.listed().HoldsNobody())
	if onlyTriplesCost && !s.result.settles(s.options.Best) {
		problem.MaxColumns = s.result.MaxTriples
	}
	if m := s.finer(problem, s.unfloored); m != nil {
		return m
	}
	return s.floored(problem, s.unfloored)
}

// finer returns a model without the huge costs that no solution of the result comes near,
// if those have blurred the others. Otherwise it returns nil.
func (s *modelSolve) finer(problem model.Problem, last *model.Model) *model.Model {
	if last.Whole {
		return nil
	}
	survey := problem.Survey()
	gain := -survey.Low
	if s.instance.maximize {
		gain = survey.High
	}
	sizes := slices.Repeat([]float64{s.instance.size(s.result.Triples)}, 2)
	for _, solution := range s.result.Alternatives {
		sizes[0] = max(sizes[0], s.instance.size(solution.Triples))
	}
	for nth, size := range sizes {
		problem.Ceiling = float64(2*size) + float64(gain*float64(2*(survey.Terms*last.Longest+len(last.Rows)))) + math.SmallestNonzeroFloat64
		if m := model.New(problem); (nth == 0 || !s.result.Optimal) && (m.Whole || !s.result.settles(s.options.Best) && math.Abs(m.Factor) > 4*math.Abs(last.Factor)) {
			return m
		}
	}
	return nil
}

// needsPositions names a component of the configuration that works on positions, if there is one.
func (o Options) needsPositions() string {
	for _, name := range o.Config.ComponentNames() {
		if own := slices.Contains(Pool(o.Components).Names(), name); own || modelMoves[name].positions {
			return name
		}
	}
	return ""
}

// stage runs the chains on a model, and brings the result up to date.
func (s *modelSolve) stage(ctx context.Context, m *model.Model) (*search.Search, error) {
	options := s.options
	if name := options.needsPositions(); name != "" && slots.Positions(m) > maxPositions {
		return nil, fmt.Errorf("component %q is not supported with capacities this large: it needs a position for each use of each member", name)
	}
	ctx, stopOthers := context.WithCancel(ctx)
	defer stopOthers()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(options.Threads)
	effort := parts.Effort{Threads: max(1, options.Threads/options.Chains), Halted: func() bool {
		return ctx.Err() != nil || options.Budget.Time > 0 && time.Since(s.started) > options.Budget.Time
	}}
	chains := make([]*modelChain, options.Chains)
	for c := range chains {
		chains[c] = &modelChain{modelSolve: s, first: c == 0}
		group.Go(func() error {
			err := chains[c].run(ctx, search.New(m, options.Best, effort), options.Seed+uint64(c)*0x9e3779b97f4a7c15)
			if chains[c].search.Done() && options.Budget.Time > 0 {
				stopOthers()
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		s.result = Result{}
		return nil, err
	}
	for _, chain := range chains[1:] {
		chains[0].search.Absorb(chain.search)
	}
	return chains[0].search, s.conclude(chains)
}

// explained returns a plain instance's [ErrInfeasible] with the members who cannot be placed,
// as far as a short search finds them.
func explained(ctx context.Context, instance *Instance, options Options, started time.Time) error {
	budget := cmcs.Work(min(max(options.Budget.Work, 1e8), 1e9))
	if options.Budget.Time > 0 {
		budget = cmcs.Time(min(max(options.Budget.Time-time.Since(started), 100*time.Millisecond), time.Second))
	}
	s := &modelSolve{instance: instance, started: time.Now(), options: Options{Config: Tuned(), Budget: budget, Threads: options.Threads, Chains: 1}}
	s.result.Cost, s.result.Bound = math.NaN(), math.NaN()
	found, err := s.stage(ctx, model.New(instance.problem()))
	if found == nil {
		return err
	}
	return instance.infeasible(found)
}
