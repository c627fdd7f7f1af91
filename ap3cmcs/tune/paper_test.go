package tune

import (
	"reflect"
	"slices"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func poolOf(t *testing.T, names ...string) []cmcs.Info {
	t.Helper()
	pool, err := ap3cmcs.FullPool().Select(names...)
	if err != nil {
		t.Fatal(err)
	}
	return pool.Infos()
}

func TestTable1(t *testing.T) {
	sets := func(pool []cmcs.Info) (counts []int64) {
		for _, row := range CountSubsets(pool) {
			counts = append(counts, row.Sets)
		}
		return counts
	}
	// 4 x 6, and C(10,3) - C(4,3) - C(6,3); then the same with 8 climbers.
	if got, want := sets(ListedPool()), []int64{24, 96, 24, 96, 576, 9216}; !slices.Equal(got, want) {
		t.Errorf("listed pool: %v, want %v", got, want)
	}
	if got, want := sets(ap3cmcs.PaperPool().Infos()), []int64{32, 160, 32, 160, 1024, 25600}; !slices.Equal(got, want) {
		t.Errorf("paper pool: %v, want %v", got, want)
	}
	// 2 mutations and 6 climbers give the 12 subsets and 48 minutes of the paper's first row.
	if row := CountSubsets(ListedPool()[2:], 2)[0]; row.Sets != 12 || row.Minutes != 48 {
		t.Errorf("got %+v", row)
	}
}

func TestPaperMethodFollowsItsProtocol(t *testing.T) {
	plan := Plan{
		Method: Paper, Evaluations: 100, Pool: poolOf(t, planted...),
		Training: study.TrainingSet()[:1], Validation: study.ValidationSet(),
	}
	l := &landscape{cost: func(job study.Job) float64 { return 1 + noise(job) }}
	result := l.search(t, plan)
	if len(l.batches) != 3*2+1 || len(l.batches[6]) != 90 {
		t.Fatalf("%d batches, want two generations in each of three stages, and validation", len(l.batches))
	}
	best := func(batches ...[]study.Job) cmcs.Config {
		return slices.MinFunc(slices.Concat(batches...), func(a, b study.Job) int { return int(1e15 * (noise(a) - noise(b))) }).Config
	}
	for stage, phase := range []int{0, 1, 0} {
		first, second := l.batches[2*stage], l.batches[2*stage+1]
		if len(first) != 50 || len(second) != 50 {
			t.Fatalf("stage %d has generations of %d and %d", stage+1, len(first), len(second))
		}
		for _, job := range first {
			for _, row := range slices.Concat(job.Config.Phases[phase].Success, job.Config.Phases[phase].Failure) {
				if slices.Max(row) != 3 {
					t.Fatalf("stage %d starts with the row %v", stage+1, row)
				}
			}
		}
		for _, job := range slices.Concat(first, second) {
			switch {
			case job.Budget != cmcs.Time(1e9):
				t.Fatalf("a run has %v", job.Budget)
			case stage == 0 && job.Config.Strategy != cmcs.StrategyA:
				t.Fatal("the first stage has a second phase")
			case stage > 0 && !reflect.DeepEqual(job.Config.Phases[1-phase], best(l.batches[2*stage-2 : 2*stage]...).Phases[1-phase]):
				t.Fatalf("stage %d does not keep the best chain of the stage before", stage+1)
			}
		}
	}
	if want := best(l.batches[2:6]...); !reflect.DeepEqual(result.Best.Phases, want.Phases) {
		t.Errorf("chose %+v, want %+v", result.Best, want)
	}
}

func TestPaperMethodVisitsEveryPairAndItsEstimateIsExact(t *testing.T) {
	pool := poolOf(t, ap3cmcs.BestSwap, ap3cmcs.MinDimensionHungarian, ap3cmcs.WorstSwap, ap3cmcs.RandomSwap)
	plan := Plan{Method: Paper, Components: 2, Pool: pool, Evaluations: 5, Population: 2}
	result := (&landscape{cost: plantedCost}).search(t, plan)
	estimate, err := plan.Estimate(study.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const runs = 16 * (3*5*12 + 90)
	if result.Runs != runs || estimate != (Estimate{16, runs, runs / 3600.0, cmcs.Time(1e9)}) {
		t.Errorf("made %d runs and estimated %+v, want %d", result.Runs, estimate, runs)
	}
	pairs := map[string]bool{}
	for _, entry := range result.History[len(result.History)-1].Entries {
		pairs[describe(result.Candidates[entry.Candidate].Config)] = true
	}
	if got := describe(result.Best); len(pairs) != 16 || got != "best-swap, worst-swap then min-dimension-hungarian, random-swap" {
		t.Errorf("%d pairs reached validation, and %s won", len(pairs), got)
	}
}

func TestEstimatesAreCloseUnderATotalBudget(t *testing.T) {
	for _, method := range []Method{Racing, Paper} {
		plan := Plan{Method: method, Budget: cmcs.Work(3e10)}
		result := (&landscape{cost: plantedCost}).search(t, plan)
		estimate, err := plan.Estimate(study.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if ratio := float64(estimate.Runs) / float64(result.Runs); ratio < 0.8 || ratio > 1.25 || result.Spent.Work > plan.Budget.Work {
			t.Errorf("%s: estimated %+v; %v", method, estimate, result)
		}
	}
}
