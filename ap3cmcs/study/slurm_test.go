package study_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// useTestSlurm points Slurm's commands at the cluster of .ci/start-slurm, and
// never at one that the user works on.
func useTestSlurm(t *testing.T) {
	t.Helper()
	conf := os.Getenv("AP3LAB_TEST_SLURM_CONF")
	if conf == "" {
		t.Skip("needs Slurm: set AP3LAB_TEST_SLURM_CONF to what .ci/start-slurm prints")
	}
	t.Setenv("SLURM_CONF", conf)
}

// jobsIn lists the ids of the tasks that work in a store and are in one of the states.
func jobsIn(store, states string) (ids []string) {
	queue := must(exec.Command("squeue", "--noheader", "--array", "--states="+states, "--format=%i %Z").Output())
	for line := range strings.Lines(string(queue)) {
		if id, dir, _ := strings.Cut(line, " "); strings.HasPrefix(dir, store) {
			ids = append(ids, id)
		}
	}
	return ids
}

func TestSlurmEqualsLocalAcrossSeveralArrays(t *testing.T) {
	useTestSlurm(t)
	dense := must(ap3cmcs.NewFunc([3]int{9, 11, 10}, func(i, j, k int) float64 {
		if (i+j+k)%7 == 0 {
			return math.NaN()
		}
		return math.Sin(float64(i*i + 3*j*k))
	}, ap3cmcs.Maximize()))
	plan := smallPlan()
	plan.Cases = append(plan.Cases, study.FromInstance("dense", dense), study.FromInstance("pairwise", must(ap3cmcs.Generate(ap3cmcs.Clique, 12, 9))))
	store := filepath.Join(t.TempDir(), "a user's 100%j $store")
	options := study.Options{Store: store, Slurm: &study.Slurm{Tasks: 4, Partition: "test"}} // MaxArraySize is 3.

	onSlurm := compare(t, plan, options)
	equal(t, "runs", repeatable(onSlurm), repeatable(compare(t, plan, study.Options{NoStore: true})))
	equal(t, "runs that were stored before", countStored(onSlurm), 0)
	equal(t, "runs that a local study reuses", countStored(compare(t, plan, study.Options{Store: store})), plan.Runs())
	equal(t, "files left for Slurm", len(must(os.ReadDir(filepath.Join(store, "ap3lab-slurm")))), 0)

	options.Fresh, options.Slurm.Tasks = true, 0
	if fresh := compare(t, plan, options); fresh.Runs[0].Took == onSlurm.Runs[0].Took {
		t.Error("a fresh study reused a run")
	}
}

func TestTimedSlurmRunsAreNotTakenForLocalOnes(t *testing.T) {
	useTestSlurm(t)
	plan, store := smallPlan(), t.TempDir()
	plan.Budget = cmcs.Time(1e6)
	store = filepath.Join(store, `back\slash`) // Slurm cannot write its output here.
	options := study.Options{Store: store, Slurm: &study.Slurm{}}
	compare(t, plan, options)
	equal(t, "reused on Slurm", countStored(compare(t, plan, options)), plan.Runs())
	equal(t, "reused locally", countStored(compare(t, plan, study.Options{Store: store})), 0)
}

func TestKilledSlurmTaskIsResubmitted(t *testing.T) {
	useTestSlurm(t)
	c := childStudy{Store: t.TempDir(), Seeds: 50, Slurm: &study.Slurm{Tasks: 1}}
	process := c.start(t)
	waitUntil(t, "the task has stored a run", func() bool { return storedRuns(c.Store) > 0 })
	check(t, exec.Command("scancel", jobsIn(c.Store, "RUNNING")...).Run())
	equal(t, "runs", process.report(t).Runs, c.expected(t))
	if log := process.stderr.String(); !strings.Contains(log, "Resubmitting") || !strings.Contains(log, "CANCELLED AT") {
		t.Errorf("the log is %q", log)
	}
}

func TestHeldSlurmTaskIsResubmitted(t *testing.T) {
	useTestSlurm(t)
	for want, hold := range map[string][]string{"held state": {"requeuehold"}, "SPECIAL_EXIT": {"requeuehold", "State=SpecialExit"}} {
		c := childStudy{Store: t.TempDir(), Seeds: 50, Slurm: &study.Slurm{Tasks: 1, Args: []string{"--requeue"}}}
		process := c.start(t)
		waitUntil(t, "the task has stored a run", func() bool { return storedRuns(c.Store) > 0 })
		check(t, exec.Command("scontrol", append(hold, jobsIn(c.Store, "RUNNING")...)...).Run())
		equal(t, "runs", process.report(t).Runs, c.expected(t))
		equal(t, "jobs left", jobsIn(c.Store, "PENDING,SPECIAL_EXIT"), nil)
		if log := process.stderr.String(); !strings.Contains(log, "Resubmitting") || !strings.Contains(log, want) {
			t.Errorf("the log is %q", log)
		}
	}
}

func TestSlurmsKillForMemoryIsNamed(t *testing.T) {
	useTestSlurm(t)
	plan := study.Plan{Configs: []cmcs.Config{ap3cmcs.PaperC3()}, Cases: study.TestSet().Families("clique")[:1], Budget: cmcs.Time(20 * time.Second)}
	// Slurm must not read the folder's name as a pattern.
	options := study.Options{Store: filepath.Join(t.TempDir(), "100%j"), Slurm: &study.Slurm{Retries: -1, Args: []string{"--mem=1M"}}}
	_, err := study.Compare(t.Context(), plan, options)
	wantError(t, err, "memory limit")
	wantError(t, err, "--mem=")
}

func TestInterruptCancelsSlurmJobs(t *testing.T) {
	useTestSlurm(t)
	c := childStudy{Store: t.TempDir(), Endless: true, Slurm: &study.Slurm{Tasks: 4, Args: []string{"--cpus-per-task=4"}}}
	process := c.start(t)
	t.Cleanup(func() { _ = exec.Command("scancel", jobsIn(c.Store, "PENDING,RUNNING")...).Run() })
	waitUntil(t, "one task runs and another waits", func() bool {
		return len(jobsIn(c.Store, "RUNNING")) > 0 && len(jobsIn(c.Store, "PENDING")) > 0
	})
	check(t, process.Process.Signal(os.Interrupt))
	report := process.report(t)
	equal(t, "interrupted", report.Interrupted, true)
	equal(t, "jobs left", jobsIn(c.Store, "PENDING,RUNNING"), nil)
}

func TestSlurmFailuresNameTheirCause(t *testing.T) {
	useTestSlurm(t)
	own := smallPlan()
	own.Cases, own.Configs = own.Cases.WithComponents(cmcs.NewMutation("mine", swapFirstTwo)), []cmcs.Config{only("mine")}
	for want, trial := range map[string]struct {
		plan  study.Plan
		slurm study.Slurm
	}{
		"invalid partition":        {smallPlan(), study.Slurm{Partition: "missing"}},
		`component "mine" is your`: {own, study.Slurm{}},
		"a problem of your own":    {study.Plan{Configs: []cmcs.Config{only("step")}, Cases: study.Cases{walkTo(5)}, Budget: cmcs.Work(100)}, study.Slurm{}},
		"2 Slurm submissions that finished none: \"paper-c3\" on clique-0": {
			study.Plan{Configs: []cmcs.Config{ap3cmcs.PaperC3()}, Cases: study.FromSpecs(ap3cmcs.Spec{Family: ap3cmcs.Clique, Seed: 1})}, study.Slurm{Retries: 1},
		},
	} {
		_, err := study.Compare(t.Context(), trial.plan, study.Options{Store: t.TempDir(), Slurm: &trial.slurm, Log: t.Output()})
		wantError(t, err, want)
	}
}

func TestMissingSlurmIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := study.Compare(t.Context(), smallPlan(), study.Options{Store: t.TempDir(), Slurm: &study.Slurm{}})
	wantError(t, err, "scontrol is not on the PATH")
}
