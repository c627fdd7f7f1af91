package near

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// lookout is a meter that stops at a limit, and knows the most work between two looks at it.
type lookout struct {
	budget
	looked, longest int64
}

func (l *lookout) Done() bool {
	l.looked, l.longest = l.spent, max(l.longest, l.spent-l.looked)
	return l.budget.Done()
}

func normalPoints(sizes [3]int, axes int, caliper float64) *Source {
	random := rand.New(rand.NewPCG(1, 1))
	var groups [3][]Point
	for dim, size := range sizes {
		for range size {
			point := Point{At: make([]float64, axes)}
			for axis := range point.At {
				point.At[axis] = random.NormFloat64()
			}
			groups[dim] = append(groups[dim], point)
		}
	}
	return New(groups, caliper)
}

// With many features the trees rule out nothing, so one anchor's search tries every pair.
func TestALongSearchHeedsTheMeterAndGivesTheSameOnAnyThreads(t *testing.T) {
	m := model.New(model.Problem{Source: normalPoints([3]int{2, 1500, 1500}, 60, 20), Capacity: [3]int{1, 1, 1}})
	find := func(threads int, limit int64) (model.Found, bool, *lookout) {
		meter := &lookout{budget: budget{limit: limit}}
		found, ok := model.Find(model.Query{Model: m, Prices: make([]int64, len(m.Rows)), Keep: 1, Below: model.Unlimited, OwnersOnly: true, Threads: threads}, meter)
		return found, ok, meter
	}
	found, ok, meter := find(1, math.MaxInt64)
	if !ok || meter.spent < 8*mostWork || meter.longest > 2*mostWork {
		t.Fatalf("%d of %d work passed without a look at the meter", meter.longest, meter.spent)
	}
	for _, column := range found.Columns {
		for third := m.First[2]; third < m.First[3]; third++ {
			if rival, _ := m.Column([3]int32{column.Rows[0], column.Rows[1], third}); rival.Cost < column.Cost {
				t.Fatalf("%v is cheaper than %v", rival, column)
			}
		}
	}
	if again, _, other := find(3, math.MaxInt64); len(found.Columns) != 2 || !reflect.DeepEqual(again, found) || other.spent != meter.spent {
		t.Errorf("%v in %d work became %v in %d", found.Columns, meter.spent, again.Columns, other.spent)
	}
	if _, ok, meter := find(1, 2*mostWork); ok || meter.spent > 4*mostWork {
		t.Errorf("a limit of %v let %d work through", 2*mostWork, meter.spent)
	}
}

func TestABatchOfSlowSearchesEndsEarlyAndAlikeOnAnyThreads(t *testing.T) {
	m := model.New(model.Problem{Source: normalPoints([3]int{32, 300, 300}, 60, 20), Capacity: [3]int{1, 1, 1}})
	var meters [2]lookout
	var found [2]model.Found
	for at, threads := range []int{1, 4} {
		meters[at].limit = math.MaxInt64
		found[at], _ = model.Find(model.Query{Model: m, Prices: make([]int64, len(m.Rows)), Keep: 4, Below: model.Unlimited, OwnersOnly: true, Threads: threads}, &meters[at])
	}
	if meters[0] != meters[1] || !reflect.DeepEqual(found[0], found[1]) || meters[0].spent < 4*mostWork || meters[0].longest > 2*mostWork {
		t.Errorf("the meters are %+v", meters)
	}
}

func TestCountingWhatATightCaliperForbidsSkipsTheDistantPairs(t *testing.T) {
	const size = 3000
	if _, counted := normalPoints([3]int{size, size, size}, 2, 0.05).ForbiddenWithin(size * size); !counted {
		t.Error("a tight caliper took more work than there are pairs")
	}
	if _, counted := normalPoints([3]int{size, size, size}, 2, 3).ForbiddenWithin(size * size); counted {
		t.Error("a wide caliper did not give up")
	}
	source := normalPoints([3]int{5, 150, 200}, 2, 1)
	allowed := len(allColumns(model.New(model.Problem{Source: source, Capacity: [3]int{1, 1, 1}})))
	if got := source.Forbidden(); got != int64(5*150*200-allowed) {
		t.Errorf("%d triples are allowed, but %d forbidden", allowed, got)
	}
}

func TestAStoppedScanGrowsNoLargeForest(t *testing.T) {
	source := normalPoints([3]int{6000, 6000, 6000}, 2, 1)
	for dim := range source.forests {
		source.forests[dim] = func() *forest { t.Fatal("a forest was grown"); return nil }
	}
	m := model.New(model.Problem{Source: source, Capacity: [3]int{1, 1, 1}})
	if _, ok := model.Find(model.Query{Model: m, Prices: make([]int64, len(m.Rows)), Keep: 1}, &budget{}); ok {
		t.Error("the scan ended")
	}
	if coarse, _ := source.Coarser(func(int, int) float64 { return 1 }, &budget{}); coarse != nil {
		t.Error("the points were coarsened")
	}
}
