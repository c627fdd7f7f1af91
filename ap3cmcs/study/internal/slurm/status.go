package slurm

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// Status is what the controller knows of a job's tasks. It forgets those that
// ended more than its MinJobAge ago, five minutes by default.
type Status struct {
	Pending, Running int
	// Reason is Slurm's word for why a task is pending.
	Reason string
	// Failures holds the state of each task that ended badly or is held, such as
	// "TIMEOUT" or "FAILED (JobLaunchFailure)".
	Failures []string
	// Held is the state of a task that stays in the queue but will not start unless
	// somebody steps in, if there is one. Withheld says that a person has held that one.
	Held     string
	Withheld bool
}

var (
	// heldReason matches why a pending task is held. Slurm writes some reasons as
	// sentences, such as "launch failed requeued held".
	heldReason     = regexp.MustCompile(`[Hh]eld|JobHold|DependencyNeverSatisfied|BadConstraints|ReservationDeleted`)
	withheldReason = regexp.MustCompile(`^JobHeld(Admin|User)`)
)

func parseQueue(queue string) (status Status) {
	for line := range strings.Lines(queue) {
		switch state, reason, _ := strings.Cut(strings.TrimSpace(line), " "); state {
		case "", "CLUSTER:", "COMPLETED", "REVOKED":
		case "PENDING":
			if heldReason.MatchString(reason) {
				status.hold(state, reason)
				continue
			}
			status.Pending++
			status.Reason = cmp.Or(status.Reason, reason)
		case "REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT":
			status.hold(state, reason)
		case "FAILED":
			status.Failures = append(status.Failures, fmt.Sprintf("%s (%s)", state, reason))
		case "BOOT_FAIL", "CANCELLED", "DEADLINE", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT":
			status.Failures = append(status.Failures, state)
		default:
			status.Running++
		}
	}
	return status
}

func (s *Status) hold(state, reason string) {
	held := fmt.Sprintf("%s (%s)", state, cmp.Or(reason, "None"))
	s.Failures = append(s.Failures, held)
	if !s.Withheld {
		s.Held, s.Withheld = held, state == "PENDING" && withheldReason.MatchString(reason)
	}
}

// Over reports whether every task has ended, well or not, or is held.
func (s Status) Over() bool { return s.Pending+s.Running == 0 }

// String returns a form such as "2 running, 5 pending (Resources)".
func (s Status) String() string {
	if s.Pending == 0 {
		return fmt.Sprintf("%d running", s.Running)
	}
	return fmt.Sprintf("%d running, %d pending (%s)", s.Running, s.Pending, s.Reason)
}
