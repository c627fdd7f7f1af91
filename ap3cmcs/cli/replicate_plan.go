package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
)

// experimentFlags are the flags of replicate that say what to run.
type experimentFlags struct {
	design                   string
	arms, training, testWork []string
	sizes                    []int
	count, searches          int
	seed                     uint64
	work, runWork            workValue
}

func (f *experimentFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringSliceVar(&f.arms, "arms", []string{"A3", "B3", "C3"}, "strategies with their numbers of components; also C3-scratch, and A3+COMPONENT to add one to the paper's pool")
	flags.StringSliceVar(&f.training, "training", []string{replicate.Mix}, "what each arm trains and is tested on: mix, random, clique or sqrt")
	flags.IntSliceVar(&f.sizes, "sizes", nil, "sizes to train and test on (default 40,70,100)")
	flags.IntVar(&f.count, "count", 10, "test instances of each family and size")
	flags.IntVar(&f.searches, "searches", 10, "searches for each arm")
	flags.Uint64Var(&f.seed, "seed", 1, "the first of the searches' seeds")
	f.work = 4e9
	flags.Var(&f.work, "work", "work of one search; 1e9 is about a second")
	flags.Var(&f.runWork, "run-work", "work of the runs to configure for and to test with (default 1/400 of --work, at most 1e9)")
	flags.StringSliceVar(&f.testWork, "test-work", nil, "other lengths of run at which to test the winners, such as 1e6,1e8")
	flags.StringVar(&f.design, "design", "", "run the arms, budgets and comparisons of the recorded experiment \"strategies\"")
}

func (f *experimentFlags) plan(cmd *cobra.Command) (plan replicate.Plan, err error) {
	if f.searches < 2 {
		return plan, fmt.Errorf("--searches must be at least 2, not %d: one search says nothing of how searches differ", f.searches)
	}
	if f.design != "" {
		plan, err = f.recordedPlan(cmd.Flags().Changed)
	} else {
		plan, err = f.ownPlan()
	}
	if err != nil {
		return plan, err
	}
	return plan, plan.Validate()
}

func (f *experimentFlags) recordedPlan(given func(string) bool) (replicate.Plan, error) {
	plan := replicate.Strategies()
	if f.design != "strategies" {
		return plan, fmt.Errorf("unknown design %q; the recorded one is strategies", f.design)
	}
	fixed := []string{"arms", "training", "sizes", "count", "work", "run-work", "test-work"}
	if at := slices.IndexFunc(fixed, given); at >= 0 {
		return plan, fmt.Errorf("--design fixes --%s: only --searches and --seed may change", fixed[at])
	}
	if plan.FirstSeed = f.seed; given("searches") {
		plan.Searches = f.searches
	}
	return plan, nil
}

func (f *experimentFlags) ownPlan() (plan replicate.Plan, err error) {
	plan = replicate.Plan{Searches: f.searches, FirstSeed: f.seed, Budget: cmcs.Work(int64(f.work)), RunBudget: cmcs.Work(int64(f.runWork))}
	if f.count < 1 || f.count > 10 {
		return plan, fmt.Errorf("--count must be from 1 to 10, not %d", f.count)
	}
	var all []replicate.Instances
	for _, name := range f.training {
		var families []ap3cmcs.Family
		if name = strings.TrimSpace(name); name != replicate.Mix {
			families = append(families, ap3cmcs.Family(name))
		}
		instances, err := replicate.Generated(f.sizes, families...)
		if err != nil {
			return plan, fmt.Errorf("--training and --sizes: %w", err)
		}
		instances.Test = instances.Test.First(f.count)
		all = append(all, instances)
	}
	if plan.Arms, err = replicate.Arms(listOf(f.arms, strings.TrimSpace), all...); err != nil {
		return plan, err
	}
	for _, text := range f.testWork {
		var work workValue
		if err := work.Set(text); err != nil {
			return plan, fmt.Errorf("--test-work %s: %w", text, err)
		}
		for i := range plan.Arms {
			plan.Arms[i].OtherBudgets = append(plan.Arms[i].OtherBudgets, cmcs.Work(int64(work)))
		}
	}
	return plan, nil
}
