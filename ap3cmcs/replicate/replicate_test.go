package replicate_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

var noStore = study.Options{NoStore: true}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func smallInstances() replicate.Instances {
	return replicate.Instances{Training: study.Generated(ap3cmcs.PaperFamilies(), []int{12}, 1, 1), Test: study.TestSet().Sizes(40).First(2)}
}

func smallPlan() replicate.Plan {
	plan := replicate.Plan{Searches: 3, FirstSeed: 7, Budget: cmcs.Work(2e7), RunBudget: cmcs.Work(2e5)}
	plan.Arms = must(replicate.Arms([]string{"A2+back-to-best", "C2-scratch"}, smallInstances()))
	plan.Arms[0].OtherBudgets = []cmcs.Budget{cmcs.Work(1e6), cmcs.Work(1e5)}
	return plan
}

var smallResults = sync.OnceValue(func() *replicate.Results { return must(replicate.Run(context.Background(), smallPlan(), noStore)) })

// report is everything that a reader can get from the results.
func report(r *replicate.Results) string {
	text := fmt.Sprintln(r.Summary(), r.Tests(), r.TestsByFamily(), r.ByBudget(), r.ThroughRun(r.RunBudget), r.Notes)
	for _, s := range r.Searches {
		text += fmt.Sprintln(s.Arm, s.Training, s.Seed, s.Error, string(must(s.Config.MarshalJSON())))
	}
	return text
}

func TestEachSearchIsWhatConfigureAndCompareGiveAlone(t *testing.T) {
	plan, results := smallPlan(), smallResults()
	if len(results.Searches) != 6 {
		t.Fatalf("%d searches", len(results.Searches))
	}
	for i, search := range results.Searches {
		arm, alone := plan.Arms[i%2], plan.Arms[i%2].Search
		alone.Budget, alone.RunBudget, alone.Seed, alone.Training = plan.Budget, plan.RunBudget, uint64(7+i/2), arm.Instances.Training
		best := must(tune.Configure(t.Context(), alone, noStore)).Best.Named(arm.Name)
		tested := must(study.Compare(t.Context(), study.Plan{Configs: []cmcs.Config{best}, Cases: arm.Instances.Test, Budget: plan.RunBudget, FirstSeed: alone.Seed}, noStore))
		if want := tested.Summary()[0].Error.Mean; !reflect.DeepEqual(search.Config, best) || search.Seed != alone.Seed || search.Error != want {
			t.Errorf("got %+v with %v, want %+v with %v", search.Config, search.Error, best, want)
		}
	}
}

func TestASecondPhaseFromScratchGoesBackOnce(t *testing.T) {
	instance := must(ap3cmcs.Generate(ap3cmcs.Clique, 12, 5))
	for _, search := range must(smallResults().Select("C2-scratch")).Searches {
		second := must(ap3cmcs.Solve(t.Context(), instance, ap3cmcs.Options{Config: search.Config, Budget: cmcs.Work(1e6)})).Transitions[1]
		var steps int64
		for _, count := range slices.Concat(second.Success[0], second.Failure[0]) {
			steps += count
		}
		if second.Components[0] != ap3cmcs.BackToStart || len(second.Components) != 3 || steps != 1 {
			t.Errorf("%v made %d steps back", second.Components, steps)
		}
	}
}

func TestBothKindsOfCurveMatchPlainRuns(t *testing.T) {
	results := must(smallResults().Select("A2+back-to-best"))
	meanAt := func(work int64) (mean float64) {
		for _, s := range results.Searches {
			plan := study.Plan{Configs: []cmcs.Config{s.Config}, Cases: smallInstances().Test, Budget: cmcs.Work(work), FirstSeed: s.Seed}
			mean += must(study.Compare(t.Context(), plan, noStore)).Summary()[0].Error.Mean / 3
		}
		return mean
	}
	separate, through := results.ByBudget().Series[0], results.ThroughRun(cmcs.Work(1e6)).Series[0]
	if !slices.Equal(separate.X, []float64{1e5, 2e5, 1e6}) {
		t.Fatalf("budgets %v", separate.X)
	}
	for i, work := range separate.X {
		if want := meanAt(int64(work)); math.Abs(separate.Y[i]-want) > 1e-9 {
			t.Errorf("at %v: got %v, want %v", work, separate.Y[i], want)
		}
	}
	// Strategy A does not know its budget, so a long run has passed through the short one,
	// but for the step that the short one was allowed to finish.
	at := slices.Index(through.X, 2e5)
	if through.Y[at] < separate.Y[1] || through.Y[at] > through.Y[0] || through.Y[len(through.Y)-1] != separate.Y[2] {
		t.Errorf("through one run %v, and by budget %v", through.Y, separate.Y)
	}
}

func TestFamiliesAverageToTheWhole(t *testing.T) {
	results := smallResults()
	whole, parts, sum := results.Tests()[0], results.TestsByFamily(), 0.0
	for _, part := range parts {
		sum += part.Difference.Mean
	}
	if len(parts) != 3 || math.Abs(sum/3-whole.Difference.Mean) > 1e-9 || math.Abs(whole.FirstError-whole.SecondError-whole.Difference.Mean) > 1e-9 {
		t.Errorf("%v\n%v", results.Tests(), parts)
	}
}

type cancelAt struct {
	share  float64
	cancel func()
}

func (c cancelAt) Update(done, total float64, _ string) {
	if done/total > c.share {
		c.cancel()
	}
}

func TestAnInterruptedExperimentResumes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	store := t.TempDir()
	partial := must(replicate.Run(ctx, smallPlan(), study.Options{Store: store, Progress: cancelAt{0.4, cancel}}))
	if stored := must(study.InspectStore(store)).Runs; !partial.Interrupted || stored == 0 || !strings.Contains(report(partial), "Interrupted") {
		t.Fatalf("%d runs stored of %s", stored, report(partial))
	}
	if got, want := report(must(replicate.Run(t.Context(), smallPlan(), study.Options{Store: store, Workers: 1}))), report(smallResults()); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestSlurmGivesTheSameResults(t *testing.T) {
	conf := os.Getenv("AP3LAB_TEST_SLURM_CONF")
	if conf == "" {
		t.Skip("needs Slurm: set AP3LAB_TEST_SLURM_CONF to what .ci/start-slurm prints")
	}
	t.Setenv("SLURM_CONF", conf)
	plan := smallPlan()
	plan.Searches, plan.Budget = 2, cmcs.Work(8e6)
	want := must(replicate.Run(t.Context(), plan, noStore))
	if got := must(replicate.Run(t.Context(), plan, study.Options{Store: t.TempDir(), Slurm: &study.Slurm{Tasks: 2}})); report(got) != report(want) {
		t.Errorf("got\n%s\nwant\n%s", report(got), report(want))
	}
}

func TestSavedResultsOpenWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "saved.json.gz")
	if err := smallResults().Save(path); err != nil {
		t.Fatal(err)
	}
	if got, want := report(must(replicate.Load(path))), report(smallResults()); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if _, err := study.Load(path); err == nil || !strings.Contains(err.Error(), "replicate --load") {
		t.Errorf("as a study: %v", err)
	}
	if _, err := replicate.Recorded("paper"); err == nil || !strings.Contains(err.Error(), "compare --load") {
		t.Errorf("a study as an experiment: %v", err)
	}
}

// bits is a problem with a known answer: as many ones as possible.
type bits []bool

func (b bits) Cost() (ones float64) {
	for _, bit := range b {
		if bit {
			ones++
		}
	}
	return ones
}
func (b bits) Clone() bits         { return slices.Clone(b) }
func (b bits) CopyFrom(other bits) { copy(b, other) }

func bitCases(count, first int) (cases study.Cases) {
	set := func(value bool) func(bits, *cmcs.Run) {
		return func(b bits, run *cmcs.Run) {
			b[run.Rand().IntN(len(b))] = value
			run.Spend(400)
		}
	}
	all := func(b bits, run *cmcs.Run) {
		copy(b, slices.Repeat([]bool{true}, len(b)))
		run.Spend(400)
	}
	pool := cmcs.Pool[bits]{cmcs.NewClimber("set", set(true)), cmcs.NewMutation("clear", set(false)), cmcs.NewClimber("all", all)}
	for n := first; n < first+count; n++ {
		cases = append(cases, study.FromProblem(fmt.Sprint("bits ", n), pool, func(seed uint64) bits {
			b := make(bits, 200+n)
			b[rand.New(rand.NewPCG(seed, 0)).IntN(len(b))] = true
			return b
		}).Maximized())
	}
	return cases
}

func TestAnArmWithTheRightComponentWinsOnAnOwnProblem(t *testing.T) {
	instances := replicate.Instances{Name: "bits", Training: bitCases(2, 0), Test: bitCases(8, 2)}
	pool := instances.Training.Pool()
	results := must(replicate.Run(t.Context(), replicate.Plan{Searches: 6, Budget: cmcs.Work(4e6), RunBudget: cmcs.Work(2e4), Arms: []replicate.Arm{
		{Name: "slow", Search: tune.Plan{Strategy: cmcs.StrategyA, Pool: pool[:2]}, Instances: instances},
		{Name: "fast", Search: tune.Plan{Strategy: cmcs.StrategyA, Pool: pool[1:]}, Instances: instances},
	}}, noStore))
	test := results.Tests()[0]
	if test.Winner() != "fast" || test.FirstError != 0 || test.SecondError < 75 || test.Wins != 6 || !strings.Contains(results.Tests().Caption(), "no best-known cost") {
		t.Errorf("%v\n%s", results.Tests(), results.Notes)
	}
}

func TestNotesTellOfABeatenRecordAndOfAWinnerThatDoesNothing(t *testing.T) {
	instances := replicate.Instances{Training: bitCases(1, 0), Test: bitCases(1, 1)}
	instances.Test[0].BestKnown = new(0.5)
	pool := instances.Training.Pool()[1:2]
	pool[0].Kind = cmcs.Hybrid // It only ever clears a bit.
	arm := replicate.Arm{Name: "idle", Search: tune.Plan{Strategy: cmcs.StrategyA, Pool: pool}, Instances: instances}
	text := must(replicate.Run(t.Context(), replicate.Plan{Arms: []replicate.Arm{arm}, Budget: cmcs.Work(1e6)}, noStore)).Summary().String()
	if !strings.Contains(text, "beat the best-known cost") || !strings.Contains(text, "never improved") {
		t.Error(text)
	}
}

func TestCSVHasOneExactNumberInAColumn(t *testing.T) {
	results := smallResults()
	for want, table := range map[float64]study.Table{results.Summary()[0].Error.High: results.Summary(), results.Tests()[0].Difference.Low: results.Tests()} {
		var text strings.Builder
		if err := study.WriteCSV(&text, table); err != nil || !strings.Contains(text.String(), fmt.Sprint(",", want, ",")) {
			t.Errorf("%v is not in %s (%v)", want, &text, err)
		}
	}
}

func TestABadPlanIsRefusedByName(t *testing.T) {
	for want, spoil := range map[string]func(*replicate.Plan){
		"no arms":             func(p *replicate.Plan) { p.Arms = nil },
		"from 2 to":           func(p *replicate.Plan) { p.Searches = 1 },
		"equal work":          func(p *replicate.Plan) { p.Budget = cmcs.Time(1e9) },
		"listed twice":        func(p *replicate.Plan) { p.Arms[1].Name = p.Arms[0].Name },
		"same budgets":        func(p *replicate.Plan) { p.Arms[1].Search.Budget = cmcs.Work(1e9) },
		"no test cases":       func(p *replicate.Plan) { p.Arms[0].Instances.Test = nil },
		"test cases differ":   func(p *replicate.Plan) { p.Arms[1].Instances.Test = study.TestSet() },
		"trains or validates": func(p *replicate.Plan) { p.Arms[0].Instances.Test = smallInstances().Training },
		"tested on bits 1": func(p *replicate.Plan) {
			p.Arms[0].Instances = replicate.Instances{Training: bitCases(2, 0), Test: bitCases(2, 1)}
		},
		"test cases do not":     func(p *replicate.Plan) { p.Arms[0].Instances.Test = bitCases(1, 0) },
		"only strategy C":       func(p *replicate.Plan) { p.Arms[0].Search.FromScratch = true },
		`no arm "B3"`:           func(p *replicate.Plan) { p.Contrasts = []replicate.Contrast{{First: "B3", Second: "C2-scratch"}} },
		"too small for runs of": func(p *replicate.Plan) { p.RunBudget = p.Budget },
	} {
		plan := smallPlan()
		spoil(&plan)
		if err := plan.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestVersion1OpensAndStillHoldsWhatItsWinnersDo(t *testing.T) {
	results := must(replicate.Load("testdata/version1.json.gz"))
	if len(results.Searches) != 12 || len(results.Tests()) != 2 || !strings.HasPrefix(results.Command, "ap3lab replicate") {
		t.Fatal(report(results))
	}
	search := results.Searches[5]
	plan := study.Plan{Configs: []cmcs.Config{search.Config}, Cases: results.TestCases(search.Training), Budget: results.RunBudget, FirstSeed: search.Seed}
	if want := must(study.Compare(t.Context(), plan, noStore)).Summary()[0].Error.Mean; search.Error != want {
		t.Errorf("got %v, want %v", search.Error, want)
	}
}

func TestTheRecordedStudyNamesTheWinnersOfTheManual(t *testing.T) {
	recorded := must(replicate.Recorded("strategies"))
	var winners []string
	for _, test := range slices.Concat(recorded.Tests(), recorded.TestsByFamily()) {
		if test.Winner() != "" {
			winners = append(winners, test.Winner())
		}
	}
	if want := []string{"C2", "C2", "A3+back-to-best", "A3+back-to-best"}; !slices.Equal(winners, want) {
		t.Errorf("got %v, want %v", winners, want)
	}
	if got := recorded.TestsByFamily().About("C beat").Caption(); got != "It takes at least 12 searches to name a winner among 54 comparisons." {
		t.Errorf("by family, the caption is %q", got)
	}
}
