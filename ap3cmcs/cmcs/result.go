package cmcs

import (
	"slices"
	"time"
)

// StopReason says why a search ended.
type StopReason string

// The reasons a search ends. Later releases may add more.
const (
	StopTime      StopReason = "time"      // The time budget is spent.
	StopWork      StopReason = "work"      // The work budget is spent.
	StopOptimal   StopReason = "optimal"   // The best solution is proven optimal.
	StopCancelled StopReason = "cancelled" // The context ended.
	// StopPrecision is for solvers that search on rounded costs: the best
	// solution is optimal for those, but not proven so for the exact ones.
	StopPrecision StopReason = "precision"
)

// Result is the best solution of a search and how it was found.
type Result[S any] struct {
	Best S
	Cost float64
	Report
}

// Report describes a finished search.
type Report struct {
	Stop    StopReason    `json:"stop"`
	Elapsed time.Duration `json:"elapsed"`
	Work    int64         `json:"work"`
	// Steps counts the components applied, a VND's included.
	Steps int64 `json:"steps"`
	// Trace holds the starting solution and every new best one.
	Trace []Improvement `json:"trace"`
	// Transitions has one entry for each phase.
	Transitions []Transitions `json:"transitions"`
}

// An Improvement is a moment at which a search found a new best solution.
type Improvement struct {
	Elapsed time.Duration `json:"elapsed"`
	Work    int64         `json:"work"`
	Cost    float64       `json:"cost"`
	// Component found it; it is empty for the starting solution.
	Component string `json:"component,omitempty"`
}

// Transitions counts a phase's steps. Success[a][b] is how often component a
// improved the solution and b was chosen next; Failure likewise.
type Transitions struct {
	Components []string  `json:"components"`
	Success    [][]int64 `json:"success"`
	Failure    [][]int64 `json:"failure"`
}

func newTransitions(components []string) Transitions {
	square := func() [][]int64 {
		rows := make([][]int64, len(components))
		for r := range rows {
			rows[r] = make([]int64, len(components))
		}
		return rows
	}
	return Transitions{slices.Clone(components), square(), square()}
}
