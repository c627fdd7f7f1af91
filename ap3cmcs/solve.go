package ap3cmcs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/exact"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/pricing"
)

// maxChains guards against a mistyped count taking all memory.
const maxChains = 1024

// Options are the settings of [Solve]. The zero value runs [Tuned] for a second
// on all cores.
type Options struct {
	// Config is the search to run; zero means [Tuned].
	Config cmcs.Config
	// Budget is for each chain, preparation included; zero means one second.
	Budget cmcs.Budget
	// Seed decides every random choice.
	Seed uint64
	// Threads is the number of cores to use; zero means all.
	Threads int
	// Chains is the number of independent searches. Under a time budget they all
	// run at once and share the prices, and zero means Threads. Under a work budget
	// zero means one, so that the result is the same on any machine. The prover
	// uses the threads that are left over. With [Rules], alternatives, or sparse costs
	// or features, chains share nothing, and zero always means one.
	Chains int
	// Components join [FullPool], so that Config can name them.
	Components []Component
	// Best asks for so many of the best distinct solutions, in [Result].Alternatives.
	Best int
	// Watch, if not nil, is called about ten times a second from another goroutine: never
	// twice at once, and never after Solve returns. It changes no result.
	Watch func(Progress)
}

// Solve searches for the best solution within the budget, and stops early once
// one is proven optimal. With prices in the configuration, as in [Tuned], an
// instance up to n = 8 is solved exactly at once. Cancelling ctx returns the best
// so far, and no error.
//
// If forbidden triples leave it without a complete assignment, the Result has no
// triples. The error is [ErrNotFound], or [ErrInfeasible] with its cause in
// [Result].Infeasible.
func Solve(ctx context.Context, instance *Instance, options Options) (Result, error) {
	started := time.Now()
	if instance == nil || instance.source == nil {
		return Result{}, errors.New("there is no instance: make one with NewDense, NewPairwise, NewSparse, NewFeatures, NewFunc or Generate")
	}
	if !instance.plain() || options.Best > 1 {
		options.Chains = cmp.Or(options.Chains, 1) // Each would hold its own prices and core.
	}
	options, err := options.withDefaults()
	if err != nil {
		return Result{}, err
	}
	result, err := solveOnce(ctx, instance, options, started)
	if err == nil {
		result.sharpen(ctx, instance, options, started)
	}
	if errors.Is(err, ErrInfeasible) && !errors.As(err, new(*InfeasibleError)) {
		err = explained(ctx, instance, options, started)
	}
	if errors.As(err, &result.Infeasible) {
		err = ErrInfeasible // Callers may compare it with ==.
	}
	if err == nil && options.Best == 1 {
		result.Alternatives, result.Ranked = []Solution{result.Solution}, result.Optimal
	}
	result.Seed, result.Elapsed = options.Seed, time.Since(started)
	return result, err
}

// solveOnce runs the engine that suits the instance.
func solveOnce(ctx context.Context, instance *Instance, options Options, started time.Time) (Result, error) {
	if !instance.plain() || options.Best > 1 {
		return solveModel(ctx, instance, options, started)
	}
	return solveTable(ctx, instance, options, started)
}

// solveTable searches for one solution of a plain instance.
func solveTable(ctx context.Context, instance *Instance, options Options, started time.Time) (Result, error) {
	atOnce := exact.Tiny(instance.table) && options.proves()
	crew := newCrew(instance, options, started)
	defer watching(options.Watch, started, crew.progress)()
	outcomes, err := runChains(ctx, crew, started, atOnce)
	if err != nil {
		return Result{}, err
	}
	result, err := conclude(instance, outcomes, options.Budget, atOnce)
	if err == nil {
		crew.settle(&result)
	}
	return result, err
}

func (o Options) withDefaults() (Options, error) {
	if reflect.ValueOf(o.Config).IsZero() {
		o.Config = Tuned()
	}
	o.Budget = cmp.Or(o.Budget, cmcs.Time(time.Second))
	if o.Threads < 0 || o.Threads > maxChains {
		return o, fmt.Errorf("the number of threads, %d, is outside [0, %d]", o.Threads, maxChains)
	}
	if o.Chains < 0 || o.Chains > maxChains {
		return o, fmt.Errorf("the number of chains, %d, is outside [0, %d]", o.Chains, maxChains)
	}
	if o.Best < 0 {
		return o, fmt.Errorf("the number of alternatives, %d, is negative", o.Best)
	}
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if o.Budget.Work > 0 {
		o.Chains = cmp.Or(o.Chains, 1)
	} else {
		// Timed chains all start at once, or the later ones would have no time left.
		o.Chains = cmp.Or(o.Chains, o.Threads)
		o.Threads = max(o.Threads, o.Chains)
	}
	return o, o.Budget.Validate()
}

// proves reports whether the configuration is out to prove bounds. Others, and any
// with a user's component, are there to be watched, on a tiny instance too.
func (o Options) proves() bool {
	return len(o.Components) == 0 && slices.ContainsFunc(o.Config.ComponentNames(), usesPrices)
}

// left returns what is left of each chain's budget, when all together have done so much work.
func (o Options) left(work int64, started time.Time) cmcs.Budget {
	if o.Budget.Work > 0 {
		return cmcs.Work(max(1, o.Budget.Work-work/int64(o.Chains)))
	}
	return cmcs.Time(max(1, o.Budget.Time-time.Since(started)))
}

// outcome is what one chain found.
type outcome = cmcs.Result[*State]

// runChains takes no step if checkOnly is set, but still checks the configuration.
func runChains(ctx context.Context, crew *crew, started time.Time, checkOnly bool) ([]outcome, error) {
	instance, options := crew.instance, crew.options
	var own Pool
	for _, component := range options.Components {
		own = append(own, metered(component))
	}
	pool := PoolWith(own...)
	shared := pricing.NewRounds(instance.table)
	// No integer total is negative.
	bound := instance.table.Shown(0)
	if checkOnly {
		bound = math.Inf(1)
	}
	ctx, stopOthers := context.WithCancel(ctx)
	defer stopOthers()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(options.Threads)
	outcomes := make([]outcome, options.Chains)
	for c := range outcomes {
		group.Go(func() (err error) {
			search := cmcs.Options{Budget: options.Budget, Seed: options.Seed + uint64(c)*0x9e3779b97f4a7c15, Bound: &bound}
			prepared := shared
			if search.Budget.Work > 0 {
				// A round cut short by one chain's budget must not decide another's.
				prepared = pricing.NewRounds(instance.table)
			}
			start := newState(instance, prepared, search.Seed)
			delay := time.Since(started)
			if search.Budget.Time > 0 {
				search.Budget.Time = max(1, search.Budget.Time-delay)
			}
			outcomes[c], err = crew.search(ctx, c, start, pool, search)
			for at := range outcomes[c].Trace {
				outcomes[c].Trace[at].Elapsed += delay
			}
			// Under a work budget, which chain finishes first must decide nothing.
			if outcomes[c].Stop == cmcs.StopOptimal && search.Budget.Time > 0 {
				stopOthers()
			}
			return err
		})
	}
	return outcomes, group.Wait()
}
