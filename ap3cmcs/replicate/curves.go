package replicate

import (
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// ThroughRun follows each arm's mean error through runs of one length. It is kept for
// RunBudget and for longer runs; an arm without such runs has no curve.
func (r *Results) ThroughRun(budget cmcs.Budget) study.Curves {
	return r.curves(func(t trial) []int64 {
		if t.Work != budget.Work || len(t.At) < 2 {
			return nil
		}
		return t.At
	})
}

// ByBudget gives each arm's final error at every length of run that it was tested
// with. This differs from [Results.ThroughRun] under Strategies B and C, where a
// shorter run also changes phase sooner.
func (r *Results) ByBudget() study.Curves {
	return r.curves(func(t trial) []int64 { return []int64{t.Work} })
}

func (r *Results) curves(points func(trial) []int64) study.Curves {
	curves := study.Curves{Unit: "work", Notes: r.Caption()}
	for _, arm := range r.arms() {
		curve := study.Curve{Config: arm.Arm}
		if len(r.tests) > 1 {
			curve.Config += " on " + arm.Training
		}
		for _, t := range arm.trials {
			for _, at := range points(t) {
				if y := r.interval(r.table(arm.Arm, arm.Training, t.Work, at), arm.Training); !math.IsInf(y.Mean, 0) {
					curve.X, curve.Y = append(curve.X, float64(at)), append(curve.Y, y.Mean)
					curve.Low, curve.High = append(curve.Low, y.Low), append(curve.High, y.High)
				}
			}
		}
		if curve.X != nil {
			curves.Series = append(curves.Series, curve)
		}
	}
	return curves
}
