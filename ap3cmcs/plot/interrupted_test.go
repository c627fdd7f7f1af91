package plot

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// stoppedWork is one of each kind of result, all interrupted.
type stoppedWork struct {
	study      *study.Results
	experiment *replicate.Results
	race       *tune.Result
	solve      ap3cmcs.Result
}

type stopHalfway func()

func (stop stopHalfway) Update(done, total float64, _ string) {
	if done > total/2 {
		stop()
	}
}

// stoppedEarlyAndLate has work that had finished nothing, and work that had clear winners.
func stoppedEarlyAndLate(t *testing.T) map[string]stoppedWork {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	cases, noStore := study.Generated(ap3cmcs.PaperFamilies(), []int{12}, 1, 1), study.Options{NoStore: true}
	splits := study.Splits(ap3cmcs.PaperC3(), 0.8, 0.2)
	late := stoppedWork{study: scripted(splits, slices.Repeat([]float64{1}, 12), slices.Repeat([]float64{9}, 12))}
	late.race = must(tune.Configure(ctx, tune.Plan{Training: cases, Budget: cmcs.Work(2e7)}, study.Options{NoStore: true, Progress: stopHalfway(stop)}))
	late.solve = must(ap3cmcs.Solve(ctx, must(ap3cmcs.Generate(ap3cmcs.Clique, 20, 1)), ap3cmcs.Options{}))
	late.experiment = must(must(replicate.Recorded("strategies")).Select("A2", "C2"))
	if late.study.PairedTests()[0].Winner() == "" || late.experiment.Tests()[0].Winner() == "" {
		t.Fatal("there is no winner to withhold")
	}
	late.study.Interrupted, late.experiment.Interrupted = true, true

	arms := must(replicate.Arms([]string{"A2", "C2"}, replicate.Instances{Training: cases, Test: study.TestSet().First(1)}))
	early := stoppedWork{
		study:      must(study.Compare(ctx, study.Plan{Configs: splits, Cases: cases}, noStore)),
		experiment: must(replicate.Run(ctx, replicate.Plan{Arms: arms}, noStore)),
		race:       &tune.Result{Interrupted: true},
		solve:      ap3cmcs.Result{Report: cmcs.Report{Stop: cmcs.StopCancelled}},
	}
	return map[string]stoppedWork{"early": early, "late": late, "early, loaded": early.reloaded(t), "late, loaded": late.reloaded(t)}
}

func (w stoppedWork) reloaded(t *testing.T) stoppedWork {
	first, second := filepath.Join(t.TempDir(), "study"), filepath.Join(t.TempDir(), "experiment")
	if err, other := w.study.Save(first), w.experiment.Save(second); err != nil || other != nil {
		t.Fatal(err, other)
	}
	w.study, w.experiment = must(study.Load(first)), must(replicate.Load(second))
	return w
}

func (w stoppedWork) charts() map[string]*Figure {
	return map[string]*Figure{
		"ErrorCurves": ErrorCurves(w.study), "Timeline": Timeline(w.study), "TimeToTarget": TimeToTarget(w.study, 1),
		"ByGroup": ByGroup(w.study), "Spread": Spread(w.study), "Differences": Differences(w.study, "split 0.8"),
		"Sweep":    Sweep(SweepOptions{Baseline: "split 0.8"}, twoSplits(), w.study),
		"Searches": Searches(must(w.experiment.Select("C2"))), "Contrasts": Contrasts(w.experiment.Tests().About("beat")),
		"ThroughRun": ThroughRun(w.experiment, w.experiment.RunBudget), "ByBudget": ByBudget(w.experiment),
		"Search": Search(w.race), "Trace": Trace(w.solve.Report, math.NaN()), "Gap": Gap(w.solve),
	}
}

// tables finds, by reflection, every method without arguments that gives a table.
func (w stoppedWork) tables() map[string]study.Table {
	tables := map[string]study.Table{
		"study": w.study, "Against": must(w.study.Against("split 0.8")), "Frequencies": must(w.study.Frequencies("split 0.8")),
		"TimeToTarget": w.study.TimeToTarget(1), "ErrorCurvesAt": w.study.ErrorCurvesAt(1),
		"ThroughRun": w.experiment.ThroughRun(w.experiment.RunBudget), "About": w.experiment.Tests().About("nothing"),
	}
	sources := []reflect.Value{reflect.ValueOf(w.study), reflect.ValueOf(w.experiment)}
	if w.race.History != nil {
		tables["race"], tables["Candidates"], tables["History"] = w.race, w.race.Candidates.Top(3), w.race.History
		sources = append(sources, reflect.ValueOf(w.race))
	}
	for _, source := range sources {
		for method, call := range source.Methods() {
			if kind := call.Type(); kind.NumIn() == 0 && kind.Out(0).Implements(reflect.TypeFor[study.Table]()) {
				tables[source.Type().String()+"."+method.Name] = call.Call(nil)[0].Interface().(study.Table)
			}
		}
	}
	return tables
}

func TestEveryChartAndTableOfInterruptedWorkSaysSo(t *testing.T) {
	for when, work := range stoppedEarlyAndLate(t) {
		for name, f := range work.charts() {
			if f.Err() != nil || !strings.HasPrefix(f.Title.Title, "Interrupted: ") || f.Titled("Mine").Title.Title != "Interrupted: Mine" || strings.Contains(fmt.Sprint(f.legend), "winner") {
				t.Errorf("%s: %s has the title %q, the legend %v and the error %v", when, name, f.Title.Title, f.legend, f.Err())
			}
		}
		for name, table := range work.tables() {
			var csv strings.Builder
			err := study.WriteCSV(&csv, table)
			text, printable := table.(fmt.Stringer)
			if err != nil || !strings.Contains(texttable.Caption(table), "Interrupted: ") || !strings.Contains(csv.String(), ",interrupted\n") ||
				printable && !strings.Contains(strings.ToLower(text.String()), "interrupted") {
				t.Errorf("%s: %s is unmarked (%v):\n%v\n%s", when, name, err, table, &csv)
			}
			for _, row := range table.Rows() {
				if better := slices.Index(table.Header(), "Better"); slices.Contains(row, "won") || better >= 0 && row[better] != "interrupted" {
					t.Errorf("%s: %s has a verdict: %v", when, name, row)
				}
			}
		}
		if slices.ContainsFunc(work.study.PairedTests(), func(test study.PairedTest) bool { return test.Winner() != "" }) ||
			slices.ContainsFunc(work.experiment.Tests(), func(test replicate.Test) bool { return test.Winner() != "" }) {
			t.Errorf("%s: a test names a winner", when)
		}
	}
}

func TestInterruptedTestsKeepTheirFiguresButShowNone(t *testing.T) {
	stopped := stoppedEarlyAndLate(t)
	if best := stopped["early"].study.Best(); best.Name != "" {
		t.Errorf("%s is the best of no runs", best.Name)
	}
	work := stopped["late"]
	draw := func() []*Figure {
		return []*Figure{Differences(work.study, "split 0.8"), Sweep(SweepOptions{Baseline: "split 0.8"}, work.study), Contrasts(work.experiment.Tests())}
	}
	paired, contrasts, charts := work.study.PairedTests(), work.experiment.Tests(), draw()
	work.study.Interrupted, work.experiment.Interrupted = false, false
	if whole := work.study.PairedTests()[0]; paired[0].Difference != whole.Difference || paired[0].AdjustedP != whole.AdjustedP {
		t.Errorf("got %+v, want the figures of %+v", paired[0], whole)
	}
	if whole := work.experiment.Tests()[0]; contrasts[0].Difference != whole.Difference || contrasts[0].AdjustedP != whole.AdjustedP {
		t.Errorf("got %+v, want the figures of %+v", contrasts[0], whole)
	}
	for _, table := range []study.Table{paired, contrasts} {
		for column, name := range table.Header() {
			if cell := table.Rows()[0][column]; (name == "95% interval" || name == "Adjusted p") != (cell == "-") {
				t.Errorf("%s is %q", name, cell)
			}
		}
	}
	for n, whole := range draw() {
		if f := charts[n]; len(f.MultiSeries) >= len(whole.MultiSeries) || strings.Contains(f.Subtitle, "95%") {
			t.Errorf("%q has intervals: %s", f.Title.Title, f.Subtitle)
		}
	}
}

func TestNoChartOfResultsIsLeftOutOfThatTest(t *testing.T) {
	// The arguments of these do not say whether work was interrupted, as docs/charts.md warns.
	cannotKnow := strings.Fields("Balance Bars Change Config FamilyCosts Histogram Instance Lines Path Scatter Scene Solution Transitions")
	chart := regexp.MustCompile(`(?m)^func ([A-Z]\w*)\(.*\*Figure {$`)
	var found []string
	for _, path := range must(filepath.Glob("*.go")) {
		for _, match := range chart.FindAllStringSubmatch(string(must(os.ReadFile(path))), -1) {
			if !slices.Contains(cannotKnow, match[1]) {
				found = append(found, match[1])
			}
		}
	}
	if tested := (stoppedWork{experiment: &replicate.Results{Interrupted: true}}).charts(); len(found) != len(tested) {
		t.Errorf("%d are tested, of %v", len(tested), found)
	}
}

func TestAChartSavedAfterAnInterruptSaysSo(t *testing.T) {
	if _, err := echarts.Installed(); err != nil {
		t.Skip("needs ECharts, which \"go run . rerun\" fetches:", err)
	}
	ctx, stop := context.WithCancel(t.Context())
	stop()
	path := filepath.Join(t.TempDir(), "chart.svg")
	if err := Config(ap3cmcs.PaperC3()).Titled("Mine").SaveSVG(ctx, path); err != nil || !strings.Contains(string(must(os.ReadFile(path))), ">Interrupted: Mine<") {
		t.Errorf("the picture is unmarked: %v", err)
	}
}
