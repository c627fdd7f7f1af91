package study_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"reflect"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

const childVariable = "AP3LAB_TEST_CHILD"

// TestMain lets the test binary stand in for a user's program, and keeps every
// test away from the user's store.
func TestMain(m *testing.M) {
	if text := os.Getenv(childVariable); text != "" {
		if err := runAsChild(text); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	dir, err := os.MkdirTemp("", "study")
	if err != nil || os.Setenv("AP3LAB_STORE", dir) != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	m.Run()
}

// A childStudy is a study for another process to run.
type childStudy struct {
	Store   string
	Workers int
	Slurm   *study.Slurm
	Seeds   int
	// Endless runs one case that ends at once and one that no test waits for.
	Endless bool
	// FullDisk names a way to fill the disk first: see fillDisk.
	FullDisk string
}

// childReport is what a child prints.
type childReport struct {
	Runs        []string
	Stored      int
	Interrupted bool
}

func (c childStudy) plan() study.Plan {
	return study.Plan{Configs: study.Splits(ap3cmcs.PaperC3(), 0.5, 0.8), Cases: smallCases(3), Budget: cmcs.Work(5e6), Seeds: c.Seeds}
}

func runAsChild(text string) error {
	var c childStudy
	if err := json.Unmarshal([]byte(text), &c); err != nil {
		return err
	}
	if err := fillDisk(c.FullDisk, c.Store); err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	plan, options := c.plan(), study.Options{Store: c.Store, Workers: c.Workers, Slurm: c.Slurm}
	if c.Endless {
		// The tiny instance is solved to optimality at once, and the other never.
		plan.Budget = cmcs.Time(3 * time.Minute)
		plan.Cases = append(study.Generated([]ap3cmcs.Family{ap3cmcs.Random}, []int{1}, 1, 1), study.TestSet().Families("clique")[0])
	}
	results, err := study.Compare(ctx, plan, options)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(childReport{repeatable(results), countStored(results), results.Interrupted})
}

type child struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func (c childStudy) command(t *testing.T) *child {
	t.Helper()
	process := &child{Cmd: exec.CommandContext(t.Context(), must(os.Executable()))}
	process.Env = append(os.Environ(), childVariable+"="+string(must(json.Marshal(c))))
	process.Stdout, process.Stderr = &process.stdout, &process.stderr
	return process
}

func (c childStudy) start(t *testing.T) *child {
	t.Helper()
	process := c.command(t)
	check(t, process.Start())
	return process
}

func (c *child) report(t *testing.T) childReport {
	t.Helper()
	if err := c.Wait(); err != nil {
		t.Fatalf("%v: %s", err, &c.stderr)
	}
	return c.parse(t)
}

func (c *child) parse(t *testing.T) (report childReport) {
	t.Helper()
	check(t, json.Unmarshal(c.stdout.Bytes(), &report))
	return report
}

// expected runs the study in this process, on one worker and without a store.
func (c childStudy) expected(t *testing.T) []string {
	t.Helper()
	return repeatable(compare(t, c.plan(), study.Options{NoStore: true, Workers: 1}))
}

func smallCases(count int) study.Cases {
	return study.Generated([]ap3cmcs.Family{ap3cmcs.Clique}, []int{14}, count, 1)
}

func smallPlan() study.Plan {
	return study.Plan{Configs: study.Splits(ap3cmcs.PaperC3(), 0.5, 0.8), Cases: smallCases(3), Budget: cmcs.Work(2e5), Seeds: 2}
}

func compare(t *testing.T, plan study.Plan, options study.Options) *study.Results {
	t.Helper()
	results, err := study.Compare(t.Context(), plan, options)
	check(t, err)
	return results
}

// repeatable describes all of each run but its wall times.
func repeatable(results *study.Results) (runs []string) {
	for _, run := range results.Runs {
		text := fmt.Sprintln(run.Config, run.Case, run.Seed, run.Cost, run.Error, run.Bound, run.Optimal, run.Stop, run.Work, run.Steps, run.Transitions)
		for _, step := range run.Trace {
			text += fmt.Sprintln(step.Work, step.Cost, step.Component)
		}
		runs = append(runs, text)
	}
	return runs
}

func countStored(results *study.Results) (count int) {
	for _, run := range results.Runs {
		if run.Stored {
			count++
		}
	}
	return count
}

func storedRuns(dir string) int { return must(study.InspectStore(dir)).Runs }

func waitUntil(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for started := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(started) > time.Minute {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %.600s, want %.600s", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}
