package near

import (
	"sync"
	"sync/atomic"
)

const (
	// batchWork is the usual work between two looks at the meter, and mostWork about the most.
	batchWork, mostWork = 4e6, 3e7
	// undone stands for the distances of a slot that has had no turn.
	undone = -1
)

func (s *scan) threads() int { return max(1, s.list.Threads) }

// distanceWork is the work of one distance.
func (s *scan) distanceWork() int { return 4 + s.markets[0].axes }

// spread calls work for every slot on any thread, and then finish for each in order.
// Both return their number of distances. It reports whether the meter let it end.
func (s *scan) spread(slots int, work func(thread int, slot int32) int, finish func(slot int32) int) bool {
	distances := make([]int, slots)
	for slot := range distances {
		distances[slot] = undone
	}
	for slot, batch := 0, 16; slot < slots; {
		spent := 0
		for end := min(slot+batch, slots); slot < end && spent < mostWork && !s.stopped; slot++ {
			for distances[slot] == undone {
				s.share(distances[:end], slot, work)
			}
			spent += (distances[slot] + finish(int32(slot))) * s.distanceWork()
		}
		if !s.spend(spent) {
			return false
		}
		if spent < batchWork/2 {
			batch = min(2*batch, 1024)
		}
	}
	return true
}

// share works on the slots from first on, on all threads, until it has done mostWork.
// The threads' timing decides how far that is, but not what a slot gives or costs.
func (s *scan) share(distances []int, first int, work func(thread int, slot int32) int) {
	const run = 4
	var next, total atomic.Int64
	next.Store(int64(first))
	take := func(thread int) {
		for from := int(next.Add(run)) - run; from < len(distances); from = int(next.Add(run)) - run {
			done := 0
			for slot := from; slot < min(from+run, len(distances)); slot++ {
				if total.Load()+int64(done) >= mostWork {
					total.Add(int64(done))
					return
				}
				if distances[slot] == undone {
					distances[slot] = work(thread, int32(slot))
					done += distances[slot] * s.distanceWork()
				}
			}
			total.Add(int64(done))
		}
	}
	var helpers sync.WaitGroup
	for thread := 1; thread < min(s.threads(), (len(distances)-first)/8); thread++ {
		helpers.Go(func() { take(thread) })
	}
	take(0)
	helpers.Wait()
}

// spend charges work, and reports whether to go on.
func (s *scan) spend(work int) bool {
	s.stopped = s.stopped || !s.list.Spend(work, s.meter)
	return !s.stopped
}
