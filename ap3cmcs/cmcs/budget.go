package cmcs

import (
	"errors"
	"fmt"
	"math"
	"time"
)

// WorkPerSecond is roughly how much work one core does in a second.
const WorkPerSecond = 1e9

// A Budget limits a run by wall time or by work. Exactly one field is positive.
//
// Work is what components report through [Run.Spend]: cost entries touched,
// weighted so that a unit takes about a nanosecond. A seed and a work budget
// give the same result on every run and every machine.
type Budget struct {
	Time time.Duration `json:"time,omitempty"`
	Work int64         `json:"work,omitempty"`
}

// Time returns a budget of wall time.
func Time(limit time.Duration) Budget { return Budget{Time: limit} }

// Work returns a budget of work.
func Work(limit int64) Budget { return Budget{Work: limit} }

// Validate reports why the budget cannot be used, if it cannot.
func (b Budget) Validate() error {
	switch {
	case b.Time < 0 || b.Work < 0:
		return fmt.Errorf("the budget %v is negative", b)
	case b.Time > 0 && b.Work > 0:
		return errors.New("a budget is time or work, not both")
	case b.Time == 0 && b.Work == 0:
		return errors.New("the budget is zero: give a positive time or work")
	}
	return nil
}

// Scaled returns the budget multiplied by factor, and at least one unit.
func (b Budget) Scaled(factor float64) Budget {
	amount := int64(min(max(1, math.Round(float64(b.amount())*factor)), 1<<62))
	if b.Work != 0 {
		return Work(amount)
	}
	return Time(time.Duration(amount))
}

// Seconds returns the budget's time; for work, an estimate by [WorkPerSecond].
func (b Budget) Seconds() float64 {
	if b.Work != 0 {
		return float64(b.Work) / WorkPerSecond
	}
	return b.Time.Seconds()
}

// String returns a form such as "1.5s" or "2000000 work".
func (b Budget) String() string {
	if b.Work != 0 {
		return fmt.Sprintf("%d work", b.Work)
	}
	return b.Time.String()
}

// amount is the budget in its own unit: work or nanoseconds.
func (b Budget) amount() int64 { return b.Work + int64(b.Time) }
