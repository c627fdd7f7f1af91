package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// inBubble runs a subtest on a clock of its own, and without the user's clusters.
func inBubble(t *testing.T, name string, test func(*testing.T)) {
	t.Run(name, func(t *testing.T) {
		t.Setenv("SBATCH_CLUSTERS", "")
		t.Setenv("SLURM_CLUSTERS", "")
		synctest.Test(t, test)
	})
}

func TestControllerIsAskedSeldom(t *testing.T) {
	inBubble(t, "a search's short batches", func(t *testing.T) {
		var s standIn
		r := s.runner(t, Slurm{Tasks: 2})
		for batch := range 20 {
			if took := s.finish(r, tinyJobs(batch, 3)); took > 1200*time.Millisecond {
				t.Errorf("a batch of a second took %v", took)
			}
		}
		s.wantCalls("scontrol", 1, 1)
		s.wantCalls("squeue", 0, 0)
		if err := r.Close(); err != nil || s.live() > 0 {
			t.Errorf("closing left %d tasks: %v", s.live(), err)
		}
		s.wantCalls("squeue", 1, 2)
	})
	for wait, most := range map[time.Duration]int{time.Minute: 3, time.Hour: 63} {
		inBubble(t, fmt.Sprint("a wait of ", wait), func(t *testing.T) {
			s := standIn{node: func(task *standInTask) {
				task.become("PENDING Priority")
				time.Sleep(wait)
				task.serve()
			}}
			if took := s.finish(s.runner(t, Slurm{}), tinyJobs(0, 3)); took > wait+10*time.Second {
				t.Errorf("it took %v", took)
			}
			s.wantCalls("squeue", 1, most)
			if lines := strings.Count(s.log.String(), "waiting in the queue (Priority)"); wait == time.Hour && lines != 1 {
				t.Errorf("the log is %q", &s.log)
			}
		})
	}
}

func TestRunsThatNFSHidesAreNotSubmittedAgain(t *testing.T) {
	const hidden = time.Minute
	for name, node := range map[string]func(*standInTask){
		"everything is late": func(task *standInTask) {
			task.become("COMPLETED None")
			time.Sleep(hidden)
			task.serve()
		},
		"and Slurm has forgotten the job": func(task *standInTask) {
			task.become("")
			time.Sleep(hidden)
			task.serve()
		},
		"the runs are later than the receipt": func(task *standInTask) {
			assigned, _ := readGob[order](task.order)
			doneReceipt.sign(task.order)
			task.become("COMPLETED None")
			time.Sleep(hidden)
			_ = work(context.Background(), assigned)
		},
	} {
		inBubble(t, name, func(t *testing.T) {
			s := standIn{node: node}
			if took := s.finish(s.runner(t, Slurm{Tasks: 2, Retries: -1}), tinyJobs(0, 6)); took > hidden+10*time.Second {
				t.Errorf("it took %v", took)
			}
			s.wantCalls("sbatch", 1, 1)
			s.wantCalls("squeue", 0, 1)
		})
	}
	inBubble(t, "beside a task that died", func(t *testing.T) {
		s := standIn{node: func(task *standInTask) {
			if task.round == 1 && strings.HasSuffix(task.order, "0"+orderSuffix) {
				task.become("NODE_FAIL NodeDown")
				return
			}
			task.become("COMPLETED None")
			time.Sleep(hidden)
			task.serve()
		}}
		s.finish(s.runner(t, Slurm{Tasks: 2}), tinyJobs(0, 6))
		wantWords(t, s.log.String(), "Resubmitting 3 runs", "NODE_FAIL")
	})
}

// NFS would go on denying a folder that the submitter sought before a node made it.
func TestNodesNeedToMakeNoFolder(t *testing.T) {
	inBubble(t, "a new store", func(t *testing.T) {
		s := standIn{node: func(task *standInTask) {
			assigned, _ := readGob[order](task.order)
			for _, job := range assigned.Jobs {
				if _, err := os.Stat(filepath.Join(assigned.Session.Dir, "ap3lab-runs", job.Address.Shelf.String())); err != nil {
					t.Error(err)
				}
			}
			task.serve()
		}}
		s.finish(s.runner(t, Slurm{Tasks: 1}), tinyJobs(0, 3))
	})
}

func TestJobsAreFollowedToTheirCluster(t *testing.T) {
	for name, c := range map[string]struct {
		args               []string
		variable, identity string
	}{
		"argument":       {args: []string{"--clusters=far"}, identity: "far"},
		"choice":         {args: []string{"-M", "near,far"}, identity: "near,far"},
		"variable":       {variable: "far", identity: "far"},
		"site's routing": {identity: "home"},
	} {
		inBubble(t, name, func(t *testing.T) {
			t.Setenv("SBATCH_CLUSTERS", c.variable)
			s := standIn{cluster: "far", node: func(*standInTask) {}}
			r := s.runner(t, Slurm{Args: c.args})
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
			defer cancel()
			if _, err := r.Run(ctx, tinyJobs(0, 3)); !errors.Is(err, context.DeadlineExceeded) || s.live() > 0 {
				t.Errorf("%d tasks are left after %v", s.live(), err)
			}
			s.wantCalls("sbatch", 1, 1)
			identity, _ := r.cluster.identity(t.Context())
			wantWords(t, identity, `slurm "`+c.identity+`"`)
		})
	}
}

func TestSilentControllerFailsOnlyAJobThatDoesNotEnd(t *testing.T) {
	inBubble(t, "it ends", func(t *testing.T) {
		s := standIn{down: true, node: func(task *standInTask) {
			time.Sleep(4 * time.Minute)
			task.serve()
		}}
		s.finish(s.runner(t, Slurm{}), tinyJobs(0, 3))
	})
	inBubble(t, "it does not", func(t *testing.T) {
		s := standIn{down: true, cluster: "far", node: func(*standInTask) {}}
		_, err := s.runner(t, Slurm{}).Run(t.Context(), tinyJobs(0, 3))
		wantWords(t, fmt.Sprint(err), "Unable to contact")
		wantWords(t, s.log.String(), "End them with: scancel --clusters=far")
	})
}

func TestJobsShrinkToTheLimitOnQueuedJobs(t *testing.T) {
	for name, maxArray := range map[string]int{"one array": 1001, "several arrays": 2} {
		inBubble(t, name, func(t *testing.T) {
			s := standIn{maxSubmit: 12, others: 7, maxArray: maxArray}
			r := s.runner(t, Slurm{Tasks: 12, Retries: -1})
			s.finish(r, tinyJobs(0, 12))
			s.finish(r, tinyJobs(1, 12))
			if wantWords(t, s.log.String(), "MaxSubmitJobs", "--slurm-tasks"); strings.Count(s.log.String(), "\n") != 1 {
				t.Errorf("the log is %q", &s.log)
			}

			time.Sleep(time.Hour)
			before := len(s.tasks)
			s.others = 0
			if s.finish(r, tinyJobs(2, 12)); len(s.tasks)-before != 12 {
				t.Errorf("with room for 12 tasks, %d were used", len(s.tasks)-before)
			}
		})
	}
	inBubble(t, "the last batch is still leaving", func(t *testing.T) {
		s := standIn{maxSubmit: 3}
		r := s.runner(t, Slurm{Tasks: 3})
		s.finish(r, tinyJobs(0, 3))
		if s.finish(r, tinyJobs(1, 3)); len(s.tasks) != 6 || s.log.Len() > 0 {
			t.Errorf("%d tasks ran, and the log is %q", len(s.tasks), &s.log)
		}
	})
	inBubble(t, "no room at all", func(t *testing.T) {
		s := standIn{maxSubmit: 3, others: 3}
		_, err := s.runner(t, Slurm{Tasks: 8}).Run(t.Context(), tinyJobs(0, 8))
		wantWords(t, fmt.Sprint(err), "MaxSubmitJobs", "wait for other jobs", "AssocMaxSubmitJobLimit")
		s.wantCalls("sbatch", 1, 4)
	})
}

func TestATaskThatSlurmHoldsIsSubmittedAgain(t *testing.T) {
	for _, held := range []string{
		"REQUEUE_HOLD JobHeldAdmin", "SPECIAL_EXIT job requeued in held state", "RESV_DEL_HOLD ReservationDeleted",
		"PENDING launch failed requeued held", "PENDING user env retrieval failed requeued held", "PENDING launch_failed_requeued_held",
		"PENDING JobHoldMaxRequeue", "PENDING DependencyNeverSatisfied",
	} {
		state, reason, _ := strings.Cut(held, " ")
		inBubble(t, held+", once", func(t *testing.T) {
			s := standIn{node: func(task *standInTask) {
				if task.round == 1 && strings.HasSuffix(task.order, "0"+orderSuffix) {
					task.become(held)
					return
				}
				task.serve()
			}}
			if took := s.finish(s.runner(t, Slurm{Tasks: 2}), tinyJobs(0, 6)); took > 20*time.Second || s.tasks[0].live() {
				t.Errorf("after %v the held task is %s", took, s.tasks[0].state)
			}
			wantWords(t, s.log.String(), "is held", "Resubmitting 3 runs", state, reason)
		})
		inBubble(t, held+", always", func(t *testing.T) {
			s := standIn{node: func(task *standInTask) { task.become(held) }}
			_, err := s.runner(t, Slurm{}).Run(t.Context(), tinyJobs(0, 3))
			if wantWords(t, fmt.Sprint(err), "4 Slurm submissions", state, reason); s.live() > 0 {
				t.Errorf("%d tasks are left in the queue", s.live())
			}
		})
	}
}

func TestATaskThatAPersonHoldsIsNotSubmittedAgain(t *testing.T) {
	for _, reason := range []string{"JobHeldAdmin", "JobHeldUser"} {
		inBubble(t, reason, func(t *testing.T) {
			s, started := standIn{node: func(task *standInTask) { task.become("PENDING " + reason) }}, time.Now()
			_, err := s.runner(t, Slurm{}).Run(t.Context(), tinyJobs(0, 3))
			if wantWords(t, fmt.Sprint(err), "not released", reason); s.live() > 0 || time.Since(started) > queryStep+releaseWait+maxLook {
				t.Errorf("%d tasks are left after %v", s.live(), time.Since(started))
			}
			s.wantCalls("sbatch", 1, 1)
		})
		inBubble(t, reason+", and releases", func(t *testing.T) {
			s := standIn{node: func(task *standInTask) {
				task.become("PENDING " + reason)
				time.Sleep(50 * time.Second)
				task.become("PENDING QOSUsageThreshold")
				time.Sleep(time.Hour)
				task.serve()
			}}
			s.finish(s.runner(t, Slurm{}), tinyJobs(0, 3))
			wantWords(t, s.log.String(), "is held", reason)
			s.wantCalls("sbatch", 1, 1)
		})
	}
}

func TestWhyATaskEndedReachesTheUser(t *testing.T) {
	const cancelled = "slurmstepd-n1: error: *** JOB 7 ON n1 CANCELLED AT 2026-01-01T10:00:00"
	for name, c := range map[string]struct {
		state, output string
		want          []string
	}{
		"time":             {"TIMEOUT TimeLimit", "*** Welcome ***\n" + cancelled + " DUE TO TIME LIMIT ***\n", []string{"TIMEOUT", `"JOB 7 ON n1`, "--slurm-time"}},
		"time, forgotten":  {"", cancelled + " DUE TO TIME LIMIT ***\n", []string{"DUE TO TIME LIMIT", "--slurm-time"}},
		"memory":           {"OUT_OF_MEMORY OutOfMemory", "", []string{"OUT_OF_MEMORY", "--mem="}},
		"memory by cgroup": {"", "slurmstepd: error: Detected 1 oom_kill event in StepId=7.batch.\n", []string{"oom_kill", "--mem="}},
		"memory by polls":  {"CANCELLED None", "slurmstepd: error: Exceeded job memory limit\n" + cancelled + " ***\n", []string{"memory limit", "--mem="}},
		"pre-emption":      {"PREEMPTED None", cancelled + " DUE TO PREEMPTION ***\n", []string{"PREEMPTED", "DUE TO PREEMPTION"}},
	} {
		inBubble(t, name, func(t *testing.T) {
			s, started := standIn{node: func(task *standInTask) { task.kill(c.state, c.output) }}, time.Now()
			_, err := s.runner(t, Slurm{Retries: 1}).Run(t.Context(), tinyJobs(0, 3))
			wantWords(t, fmt.Sprint(err), c.want...)
			if wantWords(t, s.log.String(), c.want...); time.Since(started) > 30*time.Second {
				t.Errorf("two known deaths took %v to report", time.Since(started))
			}
		})
	}
	inBubble(t, "no shared folder", func(t *testing.T) {
		s := standIn{node: func(task *standInTask) { task.become("FAILED JobLaunchFailure") }}
		_, err := s.runner(t, Slurm{}).Run(t.Context(), tinyJobs(0, 3))
		wantWords(t, fmt.Sprint(err), "JobLaunchFailure", "do the nodes share")
	})
	inBubble(t, "the worker's own error", func(t *testing.T) {
		var s standIn
		jobs := tinyJobs(0, 1)
		jobs[0].Case = FromSpecs(ap3cmcs.Spec{Family: ap3cmcs.Clique, Seed: 1})[0]
		_, err := s.runner(t, Slurm{}).Run(t.Context(), jobs)
		wantWords(t, fmt.Sprint(err), `4 Slurm submissions that finished none: "paper-c3" on clique-0`)
		s.wantCalls("squeue", 0, 0)
	})
}
