package tune

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func smallCases() study.Cases {
	return study.Generated([]ap3cmcs.Family{ap3cmcs.Clique, ap3cmcs.SquareRoot}, []int{16}, 2, 7)
}

func configure(t *testing.T, plan Plan, options study.Options) *Result {
	t.Helper()
	result, err := Configure(t.Context(), plan, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func storedRuns(t *testing.T, store string) int {
	t.Helper()
	info, err := study.InspectStore(store)
	if err != nil {
		t.Fatal(err)
	}
	return info.Runs
}

type progressFunc func(done, total float64, note string)

func (f progressFunc) Update(done, total float64, note string) { f(done, total, note) }

func TestWorkResultIsTheSameAtAnyWorkerCountAndAfterAnInterruption(t *testing.T) {
	for _, method := range []Method{Racing, Paper} {
		plan := Plan{Method: method, Training: smallCases(), Budget: cmcs.Work(1e8), Seed: 3}
		want := configure(t, plan, study.Options{Workers: 1, NoStore: true})

		ctx, cancel := context.WithCancel(t.Context())
		options := study.Options{Workers: 3, Store: t.TempDir()}
		options.Progress = progressFunc(func(done, total float64, _ string) {
			if done > total/3 {
				cancel()
			}
		})
		part, err := Configure(ctx, plan, options)
		if cancel(); err != nil || !part.Interrupted || part.Runs >= want.Runs || part.Best.Validate() != nil || part.Best.Strategy != cmcs.StrategyC {
			t.Fatalf("%s: an interruption gave %v and %v", method, part, err)
		}

		options.Progress = nil
		if got := configure(t, plan, options); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: resumed: %v\nwant %v", method, got, want)
		}
	}
}

func TestATimedSearchRepeatsExactlyFromTheStore(t *testing.T) {
	for _, method := range []Method{Racing, Paper} {
		plan := Plan{Method: method, Training: smallCases(), Budget: cmcs.Time(time.Second)}
		options := study.Options{Workers: 1, Store: t.TempDir()}
		want := configure(t, plan, options)
		runs := storedRuns(t, options.Store)
		got := configure(t, plan, options)
		if more := storedRuns(t, options.Store) - runs; more > 0 || got.String() != want.String() || !reflect.DeepEqual(got.History, want.History) {
			t.Errorf("%s: %d more runs gave %v\nwant %v", method, more, got, want)
		}
	}
}

func TestJournalOfVersion1SurvivesTornLines(t *testing.T) {
	got := parseJournal("\na1 r1 0.25 ;\nb2 r2 12\nc3 cut 3e-05 ;\na1 r9 0.5 ;\nd4 r")
	if want := (map[string]journalEntry{"a1": {"r9", 0.5}, "c3": {cutShort, 3e-5}}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestProgressOnlyRisesAndSaysWhyCandidatesGo(t *testing.T) {
	var share float64
	var notes strings.Builder
	configure(t, Plan{Training: smallCases(), Budget: cmcs.Work(2e8), RunBudget: cmcs.Work(2e5)}, study.Options{NoStore: true,
		Progress: progressFunc(func(done, total float64, note string) {
			if done/total < share {
				t.Errorf("progress fell from %v to %v", share, done/total)
			}
			share = done / total
			notes.WriteString(note)
		})})
	if share != 1 || !strings.Contains(notes.String(), "dropped: ") || !strings.Contains(notes.String(), "validation") {
		t.Errorf("progress ended at %v, with the notes\n%s", share, notes.String())
	}
}

func TestOwnComponentsJoinThePool(t *testing.T) {
	broken := cmcs.NewClimber("clash", func(s *ap3cmcs.State, _ *cmcs.Run) { s.SetTriple(0, s.Triple(1)) })
	plan := Plan{Training: smallCases().WithComponents(broken), Budget: cmcs.Work(4e8)}
	if _, err := Configure(t.Context(), plan, study.Options{NoStore: true}); err == nil || !strings.Contains(err.Error(), `"clash"`) {
		t.Errorf("got %v, want an error that names the component", err)
	}
}

func TestCancellingBeforeAnyRunIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := Configure(ctx, Plan{}, study.Options{NoStore: true}); result != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v", result, err)
	}
}

func TestBadPlansAreRefusedByCause(t *testing.T) {
	paper, own := ap3cmcs.PaperPool().Infos(), cmcs.NewClimber("mine", func(*ap3cmcs.State, *cmcs.Run) {})
	for want, plan := range map[string]Plan{
		"training instance random-40-1":   {Training: study.TestSet()},
		"validation instance random-40-1": {Training: smallCases(), Validation: study.TestSet()},
		"kept for testing":                {Training: study.Generated(ap3cmcs.PaperFamilies(), []int{5}, 1, 3_999_999)},
		"training set is empty":           {Training: smallCases().Sizes(99)},
		"no training cases":               {Validation: smallCases()},
		"has no instance":                 {Training: study.Cases{{Name: "made up"}}},
		`method "irace"`:                  {Method: "irace"},
		`strategy "D"`:                    {Strategy: "D"},
		"the pool has 12":                 {Components: 13},
		"both a mutation and a climber":   {Pool: paper[:4]},
		"twice":                           {Pool: append(paper[3:5:5], paper[3])},
		"no kind":                         {Pool: []cmcs.Info{{Name: "x"}}},
		`unknown component "mine"`:        {Training: smallCases().WithComponents(own), Validation: smallCases()},
		`unknown component "polish"`:      {Strategy: cmcs.StrategyB, VND: []string{"polish"}},
		"split 1.5":                       {Split: new(1.5)},
		"only strategy C":                 {Strategy: cmcs.StrategyA, Split: new(0.5)},
		"only strategy B":                 {Threshold: new(0.5)},
		"total budget: ":                  {Budget: cmcs.Time(-1)},
		"run budget in work":              {Budget: cmcs.Work(1e9), RunBudget: cmcs.Time(1e6)},
		"too small for runs of 1s":        {Budget: cmcs.Time(3e9), RunBudget: cmcs.Time(1e9)},
		"only the paper's method":         {Evaluations: 10},
		"only the racing method":          {Method: Paper, SearchParameters: true},
		"population of 1":                 {Method: Paper, Population: 1},
		"denominator -1":                  {Denominator: -1},
		"phase(s)":                        {Start: []cmcs.Config{{Strategy: cmcs.StrategyA}}},
	} {
		_, err := Configure(t.Context(), plan, study.Options{NoStore: true})
		if _, dryErr := plan.Estimate(study.Options{}); err == nil || dryErr == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want %q", err, dryErr, want)
		}
	}
}

func TestTablesAreRectangularAndBestFirst(t *testing.T) {
	result := (&landscape{cost: plantedCost}).search(t, Plan{Budget: cmcs.Work(4e9)})
	for _, table := range []study.Table{result, result.Candidates, result.History, result.Subsets(), CountSubsets(ListedPool()), Estimate{}} {
		rows := table.Rows()
		if len(rows) == 0 || len(rows[0]) != len(table.Header()) {
			t.Errorf("%T has the header %q and the rows %q", table, table.Header(), rows)
		}
	}
	if top := result.Candidates.Top(2); top[0].ID != result.Winner || top[1].Fate != Finalist {
		t.Errorf("the top is %+v", top)
	}
}
