package tune

import (
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A clock accounts for the total budget and predicts what runs will cost. It
// counts seconds: of wall time, or of work at [cmcs.WorkPerSecond].
type clock struct {
	total, used float64
	// timed is set if the total is wall time.
	timed   bool
	workers int
	// latency is what a batch costs before its first run starts.
	latency float64
	paid    map[cmcs.Budget]payment
}

type payment struct {
	seconds float64
	runs    int
}

func newClock(s *setup) *clock {
	c := &clock{total: s.capacity, timed: s.Budget.Time > 0, workers: 1, paid: map[cmcs.Budget]payment{}}
	if c.timed {
		c.total, c.workers = s.Budget.Seconds(), s.workers
	}
	return c
}

func (c *clock) charge(length cmcs.Budget, runs int, seconds float64) {
	c.used += seconds
	before := c.paid[length]
	c.paid[length] = payment{before.seconds + max(0, seconds-c.latency), before.runs + runs}
}

// price predicts the cost of one more run from the nearest length that has been
// paid for. It never counts on runs that stop early.
func (c *clock) price(length cmcs.Budget) float64 {
	floor := length.Seconds() / float64(c.workers)
	price, nearest := floor, math.Inf(1)
	for other, paid := range c.paid {
		ratio := length.Seconds() / other.Seconds()
		distance, scaled := math.Abs(math.Log(ratio)), ratio*paid.seconds/float64(paid.runs)
		if distance < nearest || distance == nearest && scaled > price {
			price, nearest = scaled, distance
		}
	}
	if c.timed && length.Work > 0 {
		floor /= 4 // This machine may well do a unit of work in less than a nanosecond.
	}
	return max(price, floor)
}

// affordable is how many runs fit in one batch of the given seconds.
func (c *clock) affordable(length cmcs.Budget, seconds float64) int {
	if c.timed {
		// The last run of a batch may leave the other workers idle.
		seconds -= c.latency + length.Seconds()*(1-1/float64(c.workers))
	}
	return int(min(max(0, seconds/c.price(length)), math.MaxInt32))
}

// until is what is left before the given share of the total is used.
func (c *clock) until(share float64) float64 { return share*c.total - c.used }
