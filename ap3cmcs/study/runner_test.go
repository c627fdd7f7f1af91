package study_test

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// A point walks along a line; its cost is its distance from the goal.
type point struct{ at, goal int }

func (p *point) Cost() float64         { return math.Abs(float64(p.at - p.goal)) }
func (p *point) Clone() *point         { return new(*p) }
func (p *point) CopyFrom(other *point) { *p = *other }

func stepRight(p *point, _ *cmcs.Run) { p.at++ }

func walkWith(goal int, step func(*point, *cmcs.Run)) study.Case {
	return study.FromProblem("walk", cmcs.Pool[*point]{cmcs.NewMutation("step", step)}, func(uint64) *point { return &point{goal: goal} })
}

func walkTo(goal int) study.Case { return walkWith(goal, stepRight) }

func only(component string) cmcs.Config {
	return cmcs.NewA(cmcs.Chain{Components: []string{component}, Success: cmcs.Matrix{{1}}, Failure: cmcs.Matrix{{1}}})
}

func swapFirstTwo(s *ap3cmcs.State, _ *cmcs.Run) { s.Swap(1, 0, 1) }
func swapNextTwo(s *ap3cmcs.State, _ *cmcs.Run)  { s.Swap(1, 1, 2) }

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

func TestRunsEqualDirectSolvesAtAnyWorkerCount(t *testing.T) {
	plan := smallPlan()
	plan.FirstSeed = 7
	results := compare(t, plan, study.Options{NoStore: true, Workers: 1})
	equal(t, "runs", len(results.Runs), 12)
	for _, run := range results.Runs {
		spec, _ := results.Cases[run.Case].Spec()
		direct := must(ap3cmcs.Solve(t.Context(), must(spec.Generate()), ap3cmcs.Options{Config: plan.Configs[run.Config], Budget: plan.Budget, Seed: run.Seed}))
		equal(t, "cost and work", []float64{run.Cost, float64(run.Work)}, []float64{direct.Cost, float64(direct.Work)})
	}
	equal(t, "five workers", repeatable(compare(t, plan, study.Options{Store: t.TempDir(), Workers: 5})), repeatable(results))
}

func TestStoreRerunsOnlyWhatChanged(t *testing.T) {
	options := study.Options{Store: t.TempDir()}
	first := compare(t, smallPlan(), options)
	for what, change := range map[string]struct {
		apply  func(*study.Plan)
		stored int
	}{
		"nothing":      {func(*study.Plan) {}, 12},
		"names":        {func(p *study.Plan) { p.Configs[0].Name, p.Cases[0].Name = "x", "y" }, 12},
		"an own spare": {func(p *study.Plan) { p.Cases = p.Cases.WithComponents(cmcs.NewMutation("spare", swapFirstTwo)) }, 12},
		"one split":    {func(p *study.Plan) { p.Configs[0].Split = 0.6 }, 6},
		"one row":      {func(p *study.Plan) { p.Configs[1].Phases[1].Failure[0] = []int{0, 0, 3} }, 6},
		"first seed":   {func(p *study.Plan) { p.FirstSeed = 1 }, 6},
		"one instance": {func(p *study.Plan) { p.Cases[0] = smallCases(4)[3] }, 8},
		"budget":       {func(p *study.Plan) { p.Budget.Work++ }, 0},
	} {
		plan := smallPlan()
		change.apply(&plan)
		equal(t, "stored after changing "+what, countStored(compare(t, plan, options)), change.stored)
	}
	again := compare(t, smallPlan(), options)
	for i := range again.Runs {
		again.Runs[i].Stored = false
	}
	equal(t, "stored runs, times included", again.Runs, first.Runs)
}

func TestFreshReplacesWhatIsStored(t *testing.T) {
	options := study.Options{Store: t.TempDir()}
	compare(t, smallPlan(), options)
	fresh := compare(t, smallPlan(), study.Options{Store: options.Store, Fresh: true})
	equal(t, "stored", countStored(fresh), 0)
	for i, run := range compare(t, smallPlan(), options).Runs {
		equal(t, "time taken", run.Took, fresh.Runs[i].Took)
	}
}

func TestOversubscribedTimedRunsAreKeptApart(t *testing.T) {
	plan, store := smallPlan(), t.TempDir()
	plan.Budget = cmcs.Time(time.Millisecond)
	var log strings.Builder
	compare(t, plan, study.Options{Store: store, Workers: runtime.NumCPU() + 1, Log: &log})
	equal(t, "warnings", strings.Count(log.String(), "slowed"), 1)
	equal(t, "reused by one worker", countStored(compare(t, plan, study.Options{Store: store, Workers: 1})), 0)
	equal(t, "reused by all cores", countStored(compare(t, plan, study.Options{Store: store})), 12)
}

func TestOwnInstancesAreKnownByTheirCosts(t *testing.T) {
	options := study.Options{Store: t.TempDir()}
	run := func(last float64, settings ...ap3cmcs.InstanceOption) study.Run {
		instance := must(ap3cmcs.NewDense([3]int{1, 1, 3}, []float64{4, 2, last}, settings...))
		plan := study.Plan{Configs: []cmcs.Config{ap3cmcs.PaperC3()}, Cases: study.Cases{study.FromInstance("mine", instance)}, Budget: cmcs.Work(1e5)}
		return compare(t, plan, options).Runs[0]
	}
	equal(t, "costs", []float64{run(8).Cost, run(1).Cost, run(8, ap3cmcs.Maximize()).Cost}, []float64{2, 1, 8})
	equal(t, "stored", run(8).Stored, true)
}

func TestOwnCodeIsNeverStale(t *testing.T) {
	options := study.Options{Store: t.TempDir()}
	walk := func(c study.Case) *study.Results {
		return compare(t, study.Plan{Configs: []cmcs.Config{only("step")}, Cases: study.Cases{c}, Budget: cmcs.Work(2000)}, options)
	}
	equal(t, "a second goal's cost", walk(walkTo(200)).Runs[0].Cost-walk(walkTo(100)).Runs[0].Cost, 100)
	equal(t, "the same goal is stored", walk(walkTo(100)).Runs[0].Stored, true)

	// These closures share their code, and agree for longer than a probe looks.
	for _, limit := range []int{6, 8} {
		results := walk(walkWith(100, func(p *point, _ *cmcs.Run) { p.at = min(p.at+1, limit) }))
		equal(t, "cost", results.Runs[0].Cost, float64(100-limit))
		equal(t, "notes say so", strings.Contains(results.String(), `component "step" are not stored`), true)
	}

	swap := func(apply func(*ap3cmcs.State, *cmcs.Run)) bool {
		cases := smallCases(1).WithComponents(cmcs.NewMutation("swap", apply))
		return compare(t, study.Plan{Configs: []cmcs.Config{only("swap")}, Cases: cases, Budget: cmcs.Work(1e4)}, options).Runs[0].Stored
	}
	equal(t, "stored", []bool{swap(swapFirstTwo), swap(swapNextTwo), swap(swapFirstTwo)}, []bool{false, false, true})
}

func TestConcurrentBatchesKeepJobOrderAndShareEqualJobs(t *testing.T) {
	runner := must(study.NewRunner(study.Options{Store: t.TempDir()}))
	defer func() { check(t, runner.Close()) }()
	var batches sync.WaitGroup
	for batch := range 4 {
		batches.Go(func() {
			near, far := walkTo(1000+batch), walkTo(2000+batch)
			var jobs []study.Job
			for _, c := range []study.Case{near, far, near} {
				jobs = append(jobs, study.Job{Config: only("step"), Case: c, Budget: cmcs.Work(1)})
			}
			outcomes := must(runner.Run(t.Context(), jobs))
			equal(t, "costs", []float64{outcomes[0].Cost, outcomes[1].Cost}, []float64{float64(999 + batch), float64(1999 + batch)})
			equal(t, "equal jobs", outcomes[2].Took, outcomes[0].Took)
		})
	}
	batches.Wait()
	equal(t, "runs stored", storedRuns(runner.Dir()), 8)
}

func TestCancellingDoesNotWaitForAStuckComponent(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stuck := walkWith(1, func(*point, *cmcs.Run) {
		cancel()
		<-t.Context().Done()
	})
	runner := must(study.NewRunner(study.Options{NoStore: true}))
	outcomes, err := runner.Run(ctx, []study.Job{{Config: only("step"), Case: stuck, Budget: cmcs.Work(1)}})
	equal(t, "cancelled", errors.Is(err, context.Canceled), true)
	equal(t, "finished", outcomes[0].Finished(), false)
}

type lastProgress struct {
	done, total float64
	note        string
}

func (p *lastProgress) Update(done, total float64, note string) { *p = lastProgress{done, total, note} }

func TestProgressEndsAtTheTotal(t *testing.T) {
	var last lastProgress
	plan, options := smallPlan(), study.Options{Store: t.TempDir(), Progress: &last}
	compare(t, plan, options)
	plan.Seeds = 3
	compare(t, plan, options)
	equal(t, "progress", last, lastProgress{18, 18, "18 of 18 runs, 12 from the store"})
}

func TestBadStudiesAreRefusedByName(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(file, nil, 0o666))
	infeasible := must(ap3cmcs.NewFunc([3]int{2, 2, 2}, func(_, j, _ int) float64 { return 1 / float64(j) }))
	for want, spoil := range map[string]func(*study.Plan, *study.Options){
		"no configurations":        func(p *study.Plan, _ *study.Options) { p.Configs = nil },
		"no instances":             func(p *study.Plan, _ *study.Options) { p.Cases = p.Cases.Sizes(99) },
		"seeds, -1":                func(p *study.Plan, _ *study.Options) { p.Seeds = -1 },
		"more than":                func(p *study.Plan, _ *study.Options) { p.Seeds = math.MaxInt },
		"split 1.5 is outside":     func(p *study.Plan, _ *study.Options) { p.Configs[1].Split = 1.5 },
		`unknown component "typo"`: func(p *study.Plan, _ *study.Options) { p.Configs[1] = only("typo") },
		`"bare" has no instance`:   func(p *study.Plan, _ *study.Options) { p.Cases[2] = study.Case{Name: "bare"} },
		"on odd: no complete":      func(p *study.Plan, _ *study.Options) { p.Cases[2] = study.FromInstance("odd", infeasible) },
		"workers, -2":              func(_ *study.Plan, o *study.Options) { o.Workers = -2 },
		"is not a folder":          func(_ *study.Plan, o *study.Options) { o.Store = filepath.Join(file, "store") },
		"Slurm needs a store":      func(_ *study.Plan, o *study.Options) { o.NoStore, o.Slurm = true, &study.Slurm{} },
		`"step" panicked: oops`: func(p *study.Plan, _ *study.Options) {
			p.Configs, p.Cases = []cmcs.Config{only("step")}, study.Cases{walkWith(1, func(*point, *cmcs.Run) { panic("oops") })}
		},
	} {
		plan, options := smallPlan(), study.Options{Store: t.TempDir(), Log: io.Discard}
		spoil(&plan, &options)
		_, err := study.Compare(t.Context(), plan, options)
		wantError(t, err, want)
	}
}

func TestClearingSparesOtherFiles(t *testing.T) {
	store := t.TempDir()
	compare(t, smallPlan(), study.Options{Store: store})
	shelf := must(filepath.Glob(filepath.Join(store, "ap3lab-runs", "?????????*")))[0]
	mine := []string{filepath.Join(store, "thesis.runs"), filepath.Join(store, "ap3lab-runs", "notes.txt"), filepath.Join(shelf, "mine.runs")}
	for _, path := range mine {
		check(t, os.WriteFile(path, []byte("x"), 0o666))
	}
	check(t, study.ClearStore(store))
	equal(t, "runs", storedRuns(store), 0)
	for _, path := range mine {
		equal(t, path, string(must(os.ReadFile(path))), "x")
	}
	check(t, study.ClearStore(filepath.Join(store, "missing")))
}

func TestCaseSets(t *testing.T) {
	test := study.TestSet()
	equal(t, "best-known costs missing", slices.ContainsFunc(test, func(c study.Case) bool { return c.BestKnown == nil }), false)
	var names []string
	for _, c := range test.Families("sqrt", "random").Sizes(70).First(2) {
		names = append(names, c.Name)
	}
	equal(t, "names", names, []string{"random-70-1", "random-70-2", "sqrt-70-1", "sqrt-70-2"})
	mine := cmcs.NewMutation("mine", swapFirstTwo)
	equal(t, "own pool", test.WithComponents(mine).OwnPool(), []cmcs.Info{mine.Info})
	equal(t, "pool", test.WithComponents(mine).Pool(), append(ap3cmcs.FullPool().Infos(), mine.Info))
	equal(t, "the original's pool", test.Pool(), ap3cmcs.FullPool().Infos())
	equal(t, "pool of mixed problems", len(append(test, walkTo(1)).Pool()), 0)
}

// BenchmarkRunOverhead measures a run that does next to nothing.
func BenchmarkRunOverhead(b *testing.B) {
	runner := must(study.NewRunner(study.Options{Store: b.TempDir(), Workers: 1}))
	jobs, c := make([]study.Job, b.N), smallCases(1)[0]
	for i := range jobs {
		jobs[i] = study.Job{Config: ap3cmcs.PaperC3(), Case: c, Seed: uint64(i), Budget: cmcs.Work(1)}
	}
	b.ResetTimer()
	must(runner.Run(b.Context(), jobs))
	b.StopTimer()
	started := time.Now()
	must(runner.Run(b.Context(), jobs))
	b.ReportMetric(float64(time.Since(started))/float64(b.N), "ns/stored")
}
