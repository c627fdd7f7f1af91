package model

import (
	"math/bits"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/lap"
)

// A Meter is charged for work, and can interrupt it.
type Meter = lap.Meter

// Free is a meter that never stops.
type Free struct{}

// Spend is part of [Meter].
func (Free) Spend(int64) {}

// Done is part of [Meter].
func (Free) Done() bool { return false }

// CacheOverhead returns the extra work of one step in a list of this length, such as a heap's, a
// sort's or a hash table's. A long list is deeper and misses the cache. Up to a length of
// ordinary, a step's own charge covers that.
func CacheOverhead(length, ordinary int) int64 { return 30 * int64(bits.Len(uint(length/ordinary))) }

// Sort is [slices.SortFunc] for a list that may be long enough to be a wait. It charges for
// the overhead of such a list alone, and returns false if the meter stops it.
func Sort[E any](list []E, compare func(a, b E) int, meter Meter) bool {
	const long, look = 1 << 15, 1 << 16
	if len(list) < long {
		slices.SortFunc(list, compare)
		return true
	}
	comparisons, stopped := 0, false
	slices.SortFunc(list, func(a, b E) int {
		if stopped {
			return 0 // Equal elements need no sorting.
		}
		if comparisons++; comparisons%look == 0 {
			meter.Spend(8 * look)
			stopped = meter.Done()
		}
		return compare(a, b)
	})
	return !stopped
}

// An Allowance is a meter that also stops after some work.
type Allowance struct {
	Meter
	Left int64
}

// Allow returns a part of a meter's work.
func Allow(meter Meter, work int64) *Allowance { return &Allowance{meter, work} }

// Spend charges the meter too.
func (a *Allowance) Spend(work int64) {
	a.Left -= work
	a.Meter.Spend(work)
}

// Done reports whether the allowance or the meter is used up.
func (a *Allowance) Done() bool { return a.Left <= 0 || a.Meter.Done() }
