package study

import (
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A Job is one run to make.
type Job struct {
	Config cmcs.Config
	Case   Case
	Seed   uint64
	Budget cmcs.Budget
}

// An Outcome is what a job found.
type Outcome struct {
	// Cost is in the instance's own units. If no feasible solution was found it
	// is +Inf, or -Inf when maximising.
	Cost float64
	// Bound is a proven bound on the optimum, or NaN.
	Bound   float64
	Optimal bool
	cmcs.Report
	// Took is the wall time that the job cost a worker when it was first run,
	// building the instance included.
	Took time.Duration
	// Stored is set if the outcome came from the store.
	Stored bool
	// Machine describes the hardware that ran the job.
	Machine string
}

// Finished reports whether the job ran to its end. Other outcomes are empty.
func (o Outcome) Finished() bool { return o.Stop != "" && o.Stop != cmcs.StopCancelled }
