package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A standIn plays Slurm's commands and nodes, on the clock of a synctest bubble.
type standIn struct {
	t *testing.T
	// node is what a task does; nil serves its order after a second.
	node func(task *standInTask)
	// cluster is where sbatch puts jobs; empty means the local one.
	cluster string
	// maxSubmit is MaxSubmitJobs, of which others are taken.
	maxSubmit, others int
	maxArray          int
	down              bool

	mutex sync.Mutex
	tasks []*standInTask
	calls map[string]int
	nodes sync.WaitGroup
	log   strings.Builder
}

type standInTask struct {
	slurm                      *standIn
	name, state, order, output string
	// round counts the calls of sbatch from 1.
	round int
}

// runner returns a Runner on the stand-in, with a new store.
func (s *standIn) runner(t *testing.T, options Slurm) *Runner {
	t.Helper()
	s.t, s.calls = t, map[string]int{}
	r, err := NewRunner(Options{Store: t.TempDir(), Slurm: &options, Log: &s.log})
	if err != nil {
		t.Fatal(err)
	}
	r.cluster.commands = s.run
	// No node starts the program, so an empty file saves copying it.
	scratch := r.session.ScratchDir()
	if err := errors.Join(os.MkdirAll(scratch, 0o777), os.WriteFile(filepath.Join(scratch, workerName), nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		s.nodes.Wait()
		_ = r.Close()
	})
	return r
}

func optionValue(args []string, name string) (value string) {
	for _, arg := range args {
		if rest, found := strings.CutPrefix(arg, name+"="); found {
			value = rest
		}
	}
	return value
}

func (s *standIn) run(_ context.Context, stdin, program string, args ...string) (string, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.calls[program]++
	cluster := optionValue(args, "--clusters")
	switch {
	case program == "scontrol":
		return fmt.Sprintf("ClusterName = %s\nMaxArraySize = %d\n", cmp.Or(cluster, "home"), cmp.Or(s.maxArray, 1001)), nil
	case program == "sbatch":
		return s.sbatch(stdin, args)
	case s.down:
		return "", errors.New(program + " failed: Unable to contact slurm controller")
	case optionValue(args, "--user") == "":
		s.t.Errorf("%s %v asks for everybody's jobs", program, args)
	}
	var queue strings.Builder
	for _, task := range s.tasks {
		if task.name != optionValue(args, "--name") || cluster != s.cluster {
			continue
		}
		if program == "scancel" && task.live() {
			task.state = "CANCELLED None"
		}
		if task.live() || slices.Contains(args, "--states=all") {
			fmt.Fprintln(&queue, task.state)
		}
	}
	return queue.String(), nil
}

var firstTask = regexp.MustCompile(`task=\$\(\((\d+) `)

func (s *standIn) sbatch(script string, args []string) (string, error) {
	first, _ := strconv.Atoi(firstTask.FindStringSubmatch(script)[1])
	last, _ := strconv.Atoi(strings.TrimPrefix(optionValue(args, "--array"), "0-"))
	if s.maxSubmit > 0 && s.others+s.live()+last+1 > s.maxSubmit {
		return "", errors.New("sbatch failed: sbatch: error: AssocMaxSubmitJobLimit sbatch: error: Batch job submission failed: " +
			"Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)")
	}
	dir := optionValue(args, "--chdir")
	for i := range last + 1 {
		task := &standInTask{
			slurm: s, name: optionValue(args, "--job-name"), state: "RUNNING None", round: s.calls["sbatch"],
			order:  filepath.Join(dir, strconv.Itoa(first+i)+orderSuffix),
			output: strings.NewReplacer("%%", "%", "%j", strconv.Itoa(len(s.tasks))).Replace(optionValue(args, "--error")),
		}
		s.tasks = append(s.tasks, task)
		s.nodes.Go(func() {
			if s.node != nil {
				s.node(task)
				return
			}
			time.Sleep(time.Second)
			task.serve()
		})
	}
	return strings.TrimSuffix("7;"+s.cluster, ";") + "\n", nil
}

func (s *standIn) live() (count int) {
	for _, task := range s.tasks {
		if task.live() {
			count++
		}
	}
	return count
}

func (t *standInTask) live() bool {
	state, _, _ := strings.Cut(t.state, " ")
	return slices.Contains([]string{"RUNNING", "PENDING", "REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT"}, state)
}

// become sets the task's line in squeue's answer; an empty one forgets the task.
func (t *standInTask) become(state string) {
	t.slurm.mutex.Lock()
	defer t.slurm.mutex.Unlock()
	t.state = state
}

func (t *standInTask) openLog() *os.File {
	log, _ := os.Create(strings.TrimSuffix(t.order, orderSuffix) + logSuffix)
	return log
}

// serve runs the worker. The controller hears of its end half a second later.
func (t *standInTask) serve() {
	log := t.openLog()
	code := serve(context.Background(), t.order, log)
	_ = log.Close()
	time.Sleep(time.Second / 2)
	t.become([]string{"COMPLETED None", "FAILED NonZeroExitCode"}[code])
}

// kill ends a task that has started, and writes Slurm's output.
func (t *standInTask) kill(state, output string) {
	if err := errors.Join(t.openLog().Close(), os.WriteFile(t.output, []byte(output), 0o666)); err != nil {
		t.slurm.t.Error(err)
	}
	t.become(state)
}

// tinyJobs returns jobs on three instances, which differ from those of other batches.
func tinyJobs(batch, count int) (jobs []Job) {
	cases := Generated([]ap3cmcs.Family{ap3cmcs.Clique}, []int{6}, 3, 1)
	for i := range count {
		jobs = append(jobs, Job{Config: ap3cmcs.PaperC3(), Case: cases[i%3], Seed: uint64(batch*count + i), Budget: cmcs.Work(1000)})
	}
	return jobs
}

// finish runs the jobs, and returns how long that took on the bubble's clock.
func (s *standIn) finish(r *Runner, jobs []Job) time.Duration {
	s.t.Helper()
	started := time.Now()
	outcomes, err := r.Run(s.t.Context(), jobs)
	if err != nil || slices.ContainsFunc(outcomes, func(o Outcome) bool { return !o.Finished() }) {
		s.t.Fatalf("runs are unfinished: %v\n%s", err, &s.log)
	}
	return time.Since(started)
}

func (s *standIn) wantCalls(program string, least, most int) {
	s.t.Helper()
	if got := s.calls[program]; got < least || got > most {
		s.t.Errorf("%s was called %d times, want %d to %d\n%s", program, got, least, most, &s.log)
	}
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q lacks %q", text, word)
		}
	}
}
