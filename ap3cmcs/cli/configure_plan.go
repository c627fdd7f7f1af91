package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// With --families or --sizes, configure draws its instances from these seeds on.
const (
	ownTrainingSeed, ownTrainingCount     = 30_000_000, 2
	ownValidationSeed, ownValidationCount = 40_000_000, 10
)

// planFlags are the flags of configure that say what to search for.
type planFlags struct {
	direct                 tune.Plan
	strategy, method, pool string
	total                  func() (cmcs.Budget, error)
	runTime                time.Duration
	runWork                workValue
	split, threshold       float64
	families, start        []string
	sizes                  []int
}

func (f *planFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.strategy, "strategy", "C", "A, B or C")
	flags.IntVar(&f.direct.Components, "components", 3, "components in each chain")
	flags.StringVar(&f.pool, "pool", "paper", "paper, listed (paper with one Hungarian(d)), all, or component names with commas")
	flags.StringVar(&f.method, "method", string(tune.Racing), "racing or paper")
	f.total = addBudgetFlags(cmd, 10*time.Minute, "the whole search")
	flags.DurationVar(&f.runTime, "run-time", 0, "length of run to configure for (default 1s, or less if the total is small)")
	flags.Var(&f.runWork, "run-work", "the same in work")
	flags.Uint64Var(&f.direct.Seed, "seed", 1, "seed of the search")
	flags.StringSliceVar(&f.families, "families", nil, "instance families to train and validate on (default random,clique,sqrt)")
	flags.IntSliceVar(&f.sizes, "sizes", nil, "instance sizes to train and validate on (default 40,70,100)")
	flags.Float64Var(&f.split, "split", cmcs.DefaultSplit, "strategy C's share of time for its first phase")
	flags.Float64Var(&f.threshold, "threshold", cmcs.DefaultThreshold, "strategy B's share of time before it polishes")
	flags.StringSliceVar(&f.direct.VND, "vnd", nil, "strategy B's climbers (default "+strings.Join(ap3cmcs.DefaultVND(), ",")+")")
	flags.BoolVar(&f.direct.SearchParameters, "search-parameters", false, "also search those of --split, --threshold and --vnd that are not given")
	flags.IntVar(&f.direct.Denominator, "denominator", 0, "chances are multiples of one over this (default: --components)")
	flags.StringArrayVar(&f.start, "start", nil, "a configuration to beat and to breed from, by `NAME` or file; may be repeated")
	flags.IntVar(&f.direct.Population, "population", 0, "size of a generation in the paper's method (default 50)")
	flags.IntVar(&f.direct.Evaluations, "evaluations", 0, "candidates in each stage of the paper's method, which had 240, or 120 for C; lifts the default --time")
}

func (f *planFlags) plan(cmd *cobra.Command) (tune.Plan, error) {
	plan, given := f.direct, cmd.Flags().Changed
	plan.Strategy, plan.Method = cmcs.Strategy(strings.ToUpper(f.strategy)), tune.Method(f.method)
	if plan.Components < 1 {
		return plan, fmt.Errorf("--components must be at least 1, not %d", plan.Components)
	}
	if given("split") {
		plan.Split = &f.split
	}
	if given("threshold") {
		plan.Threshold = &f.threshold
	}
	for _, fill := range []func(*tune.Plan, func(string) bool) error{f.fillBudgets, f.fillPool, f.fillCases, f.fillStart} {
		if err := fill(&plan, given); err != nil {
			return plan, err
		}
	}
	return plan, nil
}

func (f *planFlags) fillBudgets(plan *tune.Plan, given func(string) bool) (err error) {
	switch {
	case given("run-time") && given("run-work"):
		return errors.New("give --run-time or --run-work, not both")
	case given("run-time") && f.runTime <= 0:
		return fmt.Errorf("--run-time must be positive, not %v", f.runTime)
	}
	plan.RunBudget = cmcs.Budget{Time: f.runTime, Work: int64(f.runWork)}
	if plan.Evaluations == 0 || given("time") || given("work") {
		plan.Budget, err = f.total()
	}
	return err
}

func (f *planFlags) fillPool(plan *tune.Plan, _ func(string) bool) error {
	switch f.pool {
	case "paper":
		plan.Pool = ap3cmcs.PaperPool().Infos()
	case "listed":
		plan.Pool = tune.ListedPool()
	case "all":
		plan.Pool = ap3cmcs.FullPool().Infos()
	default:
		pool, err := ap3cmcs.FullPool().Select(strings.Split(strings.ReplaceAll(f.pool, " ", ""), ",")...)
		if err != nil {
			return fmt.Errorf("--pool takes paper, listed, all or component names: %w", err)
		}
		plan.Pool = pool.Infos()
	}
	return nil
}

func (f *planFlags) fillCases(plan *tune.Plan, _ func(string) bool) error {
	if len(f.families) == 0 && len(f.sizes) == 0 {
		return nil
	}
	families, sizes := ap3cmcs.PaperFamilies(), f.sizes
	if len(f.families) > 0 {
		families = nil
	}
	for _, name := range f.families {
		if _, err := ap3cmcs.Generate(ap3cmcs.Family(name), 1, 0); err != nil {
			return fmt.Errorf("--families: %w", err)
		}
		families = append(families, ap3cmcs.Family(name))
	}
	if len(sizes) == 0 {
		sizes = []int{40, 70, 100}
	}
	for _, size := range sizes {
		if size < 1 || size > ap3cmcs.MaxPairwiseSize {
			return fmt.Errorf("--sizes: %d is outside [1, %d]", size, ap3cmcs.MaxPairwiseSize)
		}
	}
	// With few kinds of instance, take more of each.
	count := max(ownTrainingCount, len(ap3cmcs.TrainingSet())/(len(families)*len(sizes)))
	plan.Training = study.Generated(families, sizes, count, ownTrainingSeed)
	plan.Validation = study.Generated(families, sizes, ownValidationCount, ownValidationSeed)
	return nil
}

func (f *planFlags) fillStart(plan *tune.Plan, _ func(string) bool) error {
	for _, name := range f.start {
		config, err := loadConfig(name)
		if err != nil {
			return err
		}
		plan.Start = append(plan.Start, config)
	}
	return nil
}
