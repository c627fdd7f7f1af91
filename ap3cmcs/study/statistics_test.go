package study_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// invented returns results whose errors are errorOf(config, case, seed). Each run
// starts at an error of 100 and makes its one improvement at work 10 x (case + 1).
func invented(names []string, cases, seeds int, errorOf func(config, c, seed int) float64) *study.Results {
	results := &study.Results{Budget: cmcs.Work(1000)}
	for _, name := range names {
		results.Configs = append(results.Configs, only("step").Named(name))
	}
	for c := range cases {
		results.Cases = append(results.Cases, study.Case{Name: "case", Family: "f", Size: 10 + c%2})
		for seed := range seeds {
			for config := range names {
				e := errorOf(config, c, seed)
				trace := []cmcs.Improvement{{Cost: 200}, {Work: int64(10*c + 10), Cost: 100 + e}}
				outcome := study.Outcome{Cost: 100 + e, Report: cmcs.Report{Stop: cmcs.StopWork, Trace: trace}}
				results.Runs = append(results.Runs, study.Run{Config: config, Case: c, Seed: uint64(seed), Error: e, Reference: 100, Outcome: outcome})
			}
		}
	}
	return results
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestError(t *testing.T) {
	least, most := study.Case{}, study.Case{Maximize: true}
	near(t, "errors", []float64{least.Error(55, 50), most.Error(45, 50), least.Error(3, 0), least.Error(-5, -8), most.Error(-9, -8)}, 10, 10, 3, 37.5, 12.5)
	equal(t, "no solution", most.Error(math.Inf(-1), math.Inf(-1)), math.Inf(1))
}

func TestErrorsAreMeasuredFromTheBestKnownOrTheBestFound(t *testing.T) {
	scores := must(ap3cmcs.NewFunc([3]int{12, 12, 12}, func(i, j, k int) float64 { return float64((i*7+j*k*5)%23 + 1) }, ap3cmcs.Maximize()))
	plan := study.Plan{Configs: []cmcs.Config{only(ap3cmcs.RandomSwap), ap3cmcs.PaperC3()}, Budget: cmcs.Work(1e5)}
	plan.Cases = study.Cases{study.FromInstance("scores", scores), study.TestSet()[0]}
	results := compare(t, plan, study.Options{NoStore: true})
	runs := results.Runs
	near(t, "errors", []float64{runs[0].Error, runs[1].Error, runs[3].Error}, 100-100*runs[0].Cost/runs[1].Cost, 0, 100*runs[3].Cost/40-100)
	equal(t, "says so", strings.Contains(results.String(), "On 1 of 2 instances no best-known cost"), true)
}

func TestSummaryAndGroups(t *testing.T) {
	results := invented([]string{"a", "b"}, 4, 2, func(config, c, seed int) float64 { return float64((1 - config) * (c + 2*seed)) })
	a := results.Summary()[0]
	near(t, "mean, median, worst, hits", []float64{a.Error.Mean, a.Median, a.Worst, float64(a.Hits)}, 2.5, 2.5, 5, 1)
	equal(t, "best", results.Summary().Best().Config, "b")
	equal(t, "groups", results.ByGroup().Rows(), [][]string{{"f", "10", "2", "2.000", "0.000"}, {"f", "11", "2", "3.000", "0.000"}})
	odd := must(results.Where(func(c study.Case) bool { return c.Size == 11 }).Select("b", "a"))
	equal(t, "a part", odd.Errors("a"), []float64{1, 3, 3, 5})
	_, err := results.Select("c")
	wantError(t, err, "the study has a, b")
}

func TestPairedTestsCountInstancesAndNotSeeds(t *testing.T) {
	errorOf := func(config, c, _ int) float64 { return float64(min(config, 1) * (c + 1)) }
	few := invented([]string{"a", "b"}, 3, 50, errorOf).PairedTests()[0]
	near(t, "p of three instances", []float64{few.P}, 0.25)
	equal(t, "winner", few.Winner(), "")

	tests := invented([]string{"a", "b", "c"}, 8, 1, errorOf).PairedTests()
	near(t, "adjusted p", []float64{tests[0].AdjustedP, tests[1].AdjustedP, tests[2].AdjustedP}, 3*2.0/256, 3*2.0/256, 1)
	turned, _ := tests.Between("c", "a")
	equal(t, "winner", turned.Winner(), "a")
	near(t, "losses and difference", []float64{float64(turned.Losses), turned.Difference.Mean}, 8, 4.5)
}

func TestAWinnerIsNamedExactlyWhenTheIntervalLeavesOutZero(t *testing.T) {
	random, winners, undecided := rand.New(rand.NewPCG(3, 3)), 0, 0
	for range 200 {
		step := random.Float64()
		results := invented([]string{"a", "b", "c", "d"}, 2+random.IntN(30), 1, func(config, _, _ int) float64 {
			return math.Round(step*float64(config) + random.ExpFloat64())
		})
		for _, test := range results.PairedTests() {
			misses := test.Difference.Low > 0 || test.Difference.High < 0
			if misses != (test.Winner() != "") || misses != (test.AdjustedP < 0.05) || misses && (test.Winner() == test.First) != (test.Difference.Mean < 0) {
				t.Fatalf("%+v names %q", test, test.Winner())
			}
			if undecided++; misses {
				winners, undecided = winners+1, undecided-1
			}
		}
	}
	equal(t, "both verdicts occur", winners > 100 && undecided > 100, true)
}

// The configurations are one and the same, but for the random numbers that they draw.
func TestRealRunsOfEqualConfigurationsSeldomHaveAWinner(t *testing.T) {
	const sweeps, configs, instances = 2000, 5, 30
	plan := study.Plan{Configs: []cmcs.Config{ap3cmcs.PaperC3()}, Cases: study.Generated(ap3cmcs.PaperFamilies(), []int{12}, instances/3, 1), Budget: cmcs.Work(1e5), Seeds: 60}
	pool, random, wrong := compare(t, plan, study.Options{NoStore: true}), rand.New(rand.NewPCG(4, 4)), 0
	for range sweeps {
		sweep := invented(make([]string, configs), instances, 1, func(_, c, _ int) float64 { return pool.Runs[c*plan.Seeds+random.IntN(plan.Seeds)].Error })
		if sweep.Cases = pool.Cases; slices.ContainsFunc(sweep.PairedTests(), func(test study.PairedTest) bool { return test.AdjustedP < 0.05 }) {
			wrong++
		}
	}
	if wrong > 0.06*sweeps { // Two standard errors above 5%.
		t.Errorf("%d of %d sweeps name a winner", wrong, sweeps)
	}
}

func TestCurves(t *testing.T) {
	results := invented([]string{"a"}, 4, 1, func(_, c, _ int) float64 { return float64(c) })
	curve := results.ErrorCurves().Series[0]
	for i, x := range curve.X {
		want := 0.0
		for c := range 4 {
			if x >= float64(10*c+10) {
				want += float64(c) / 4
			} else {
				want += 25
			}
		}
		near(t, "mean error", curve.Y[i:i+1], want)
		equal(t, "inside the band", curve.Low[i] <= want && want <= curve.High[i], true)
	}
	near(t, "span", []float64{curve.X[0], curve.X[len(curve.X)-1]}, 1, 1000)
	targets := results.TimeToTarget(2)
	equal(t, "time to target", [][]float64{targets.Series[0].X, targets.Series[0].Y}, [][]float64{{10, 20, 30, 1000}, {0.25, 0.5, 0.75, 0.75}})
	equal(t, "unit", targets.Unit, "work")
}

func TestStatisticsBearEmptyAndUnsolvedStudies(t *testing.T) {
	for _, cases := range []int{0, 2} {
		results := invented([]string{"a", "b"}, cases, 1, func(_, _, _ int) float64 { return math.Inf(1) })
		equal(t, "p", results.PairedTests()[0].AdjustedP, 1)
		equal(t, "share reached", results.TimeToTarget(1).Series[0].Y, []float64{0})
		equal(t, "summary rows", len(results.Rows()), 2)
		equal(t, "a curve has no infinite point", floats.Sum(results.ErrorCurves().Series[0].Y) < math.Inf(1), true)
	}
}

func TestLongRunOfPeriodicAndReducibleChains(t *testing.T) {
	for what, trial := range map[string]struct {
		rows cmcs.Matrix
		want []float64
	}{
		"a cycle":            {cmcs.Matrix{{0, 3, 0}, {0, 0, 3}, {3, 0, 0}}, []float64{1.0 / 3, 1.0 / 3, 1.0 / 3}},
		"two traps":          {cmcs.Matrix{{0, 1, 2}, {0, 3, 0}, {0, 0, 3}}, []float64{0, 1.0 / 3, 2.0 / 3}},
		"an unreachable one": {cmcs.Matrix{{2, 1, 0}, {3, 0, 0}, {0, 0, 3}}, []float64{0.75, 0.25, 0}},
	} {
		chain := cmcs.Chain{Components: []string{"a", "b", "c"}, Success: trial.rows, Failure: trial.rows}
		near(t, what, must(study.LongRun(chain, []float64{0.5, 0, 1})), trial.want...)
	}
	_, err := study.LongRun(only("a").Phases[0], []float64{2})
	wantError(t, err, "outside [0, 1]")
}

func TestLongRunIsTheAverageOfManySteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const size, steps = 3, 20_000
		matrix := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) []int {
			row := make([]int, size)
			for range size {
				row[rapid.IntRange(0, size-1).Draw(t, "column")]++
			}
			return row
		}), size, size)
		chain := cmcs.Chain{Components: []string{"a", "b", "c"}, Success: matrix.Draw(t, "success"), Failure: matrix.Draw(t, "failure")}
		rates := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.5, 1}), size, size).Draw(t, "rates")
		now, average := [size]float64{1}, make([]float64, size)
		for range steps {
			var next [size]float64
			for from, chance := range now {
				average[from] += chance / steps
				for to := range next {
					next[to] += chance * (rates[from]*float64(chain.Success[from][to]) + (1-rates[from])*float64(chain.Failure[from][to])) / size
				}
			}
			now = next
		}
		if got := must(study.LongRun(chain, rates)); !floats.EqualApprox(got, average, 0.01) {
			t.Fatalf("got %v, want %v", got, average)
		}
	})
}

func TestTransitionsAddUpToTheStepsAndMatchTheLongRun(t *testing.T) {
	plan := smallPlan()
	plan.Budget = cmcs.Work(5e6)
	results := compare(t, plan, study.Options{NoStore: true})
	var counted, steps int64
	for _, phase := range must(results.Transitions("split 0.5")) {
		for from := range phase.Components {
			for to := range phase.Components {
				counted += phase.Success[from][to] + phase.Failure[from][to]
			}
		}
	}
	for _, run := range must(results.Select("split 0.5")).Runs {
		steps += run.Steps
	}
	equal(t, "transitions", counted, steps)
	for _, f := range must(results.Frequencies("split 0.5")) {
		if math.Abs(f.LongRun-f.Observed) > 0.03 {
			t.Errorf("%+v", f)
		}
	}
}

func TestCSVIsExactAndHoldsNoFormula(t *testing.T) {
	var text strings.Builder
	check(t, study.WriteCSV(&text, invented([]string{"=1+1"}, 1, 1, func(_, _, _ int) float64 { return -1.0 / 3 }).ByGroup()))
	third := "-0.3333333333333333"
	equal(t, "CSV", text.String(), "config,family,size,instances,mean_error,low,high\n'=1+1,f,10,1,"+third+","+third+","+third+"\n")
}

func TestTheVerdictSaysWhatItsSampleCanBear(t *testing.T) {
	for cases, want := range map[int]string{
		6:  "It takes at least 7 instances to name a winner among 3 comparisons.",
		7:  "A small sample can miss rare, large losses: with ten skewed differences, a false winner is named 9 to 15% of the time, not 5%.",
		30: "",
	} {
		results := invented([]string{"a", "b", "c"}, cases, 1, func(config, c, _ int) float64 { return float64(config * (c + 10)) })
		equal(t, "caption", must(results.Against("b")).Caption(), want)
	}
}
