// Command configurators compares the racing configurator with the paper's method
// and with irace. Each gets the same work to find a three-component Strategy C
// from the paper's pool, and what it finds is run on the test set.
//
// irace needs Rscript and R's irace package, version 3.5.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// An experiment is what all methods have in common.
type experiment struct {
	total, run cmcs.Budget
	// judges are the instances that the configurations are measured on.
	judges  study.Cases
	options study.Options
}

func main() {
	total := flag.Float64("work", 2e10, "work for each search")
	run := flag.Float64("run-work", 4e7, "work of the runs that are configured for and measured")
	seeds := flag.Uint64("seeds", 5, "searches for each method")
	methods := flag.String("methods", "racing,paper,irace/4", "methods to compare; irace/N trains on N times as many runs, N times shorter")
	validation := flag.Bool("validation", false, "measure on the validation set, as during development, instead of the test set")
	workers := flag.Int("workers", 0, "runs at once; 0 is all cores")
	flag.Parse()
	e := experiment{cmcs.Work(int64(*total)), cmcs.Work(int64(*run)), study.TestSet(), study.Options{Workers: *workers}}
	if *validation {
		e.judges = study.ValidationSet()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := e.compare(ctx, strings.Split(*methods, ","), *seeds)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "configurators:", err)
		os.Exit(1)
	}
}

// compare prints, as Markdown, the mean error of each method with each seed.
func (e experiment) compare(ctx context.Context, methods []string, seeds uint64) error {
	configs := []cmcs.Config{ap3cmcs.PaperC3()}
	for seed := uint64(1); seed <= seeds; seed++ {
		for _, method := range methods {
			fmt.Fprintln(os.Stderr, "searching:", label(method, seed))
			config, err := e.search(ctx, method, seed)
			if err != nil {
				return fmt.Errorf("%s: %w", method, err)
			}
			configs = append(configs, config.Named(label(method, seed)))
		}
	}
	results, err := study.Compare(ctx, study.Plan{Configs: configs, Cases: e.judges, Budget: e.run}, e.options)
	if err != nil {
		return err
	}
	if results.Interrupted {
		return ctx.Err()
	}
	fmt.Println("| Method | Mean error, % | By seed |\n|---|---|---|")
	for _, method := range methods {
		var means []float64
		for seed := uint64(1); seed <= seeds; seed++ {
			means = append(means, stat.Mean(results.Errors(label(method, seed)), nil))
		}
		fmt.Printf("| %s | %.2f | %s |\n", method, stat.Mean(means, nil), strings.Trim(fmt.Sprintf("%.2f", means), "[]"))
	}
	fmt.Printf("| %s | %.2f | |\n", configs[0].Name, stat.Mean(results.Errors(configs[0].Name), nil))
	return nil
}

func label(method string, seed uint64) string { return fmt.Sprintf("%s, seed %d", method, seed) }

func (e experiment) search(ctx context.Context, method string, seed uint64) (cmcs.Config, error) {
	shortening := 1
	if _, err := fmt.Sscanf(method, "irace/%d", &shortening); method == "irace" || err == nil && shortening > 0 {
		return e.irace(ctx, seed, shortening)
	}
	plan := tune.Plan{Method: tune.Method(method), Budget: e.total, RunBudget: e.run, Seed: seed}
	result, err := tune.Configure(ctx, plan, e.options)
	if err != nil {
		return cmcs.Config{}, err
	}
	if result.Interrupted {
		return cmcs.Config{}, ctx.Err()
	}
	fmt.Fprintln(os.Stderr, result)
	return result.Best, nil
}
