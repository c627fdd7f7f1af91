package near

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// A forest is a group's points in k-d trees, one for each stratum. A point's slot
// is its place in the trees' order.
type forest struct {
	axes, leafSize int
	// For each slot: the point's index in its group, its stratum and its coordinates.
	indices     []int32
	strata      []int
	coordinates []float64
	roots       map[int]int32
	// A node's left child follows it. boxes holds the nodes' boxes, end to end.
	nodes []node
	boxes box
}

type node struct {
	// Its points have the slots from first up to end. right is zero in a leaf.
	first, end, right int32
	// width is the diagonal of its box.
	width float64
}

// forestWork is about the work of a forest of these points.
func forestWork(points []Point) int64 { return int64(len(points) * (800 + 60*len(points[0].At))) }

// mayGrow asks the meter before a forest that is a wait. It charges only a token, which
// makes a timed meter look at the clock: the work must not depend on whether a forest was kept.
func mayGrow(points []Point, meter model.Meter) bool {
	const wait, token = 5_000_000, 20_000
	if forestWork(points) < wait {
		return true
	}
	meter.Spend(token)
	return !meter.Done()
}

func newForest(points []Point, leafSize int) *forest {
	f := &forest{axes: len(points[0].At), leafSize: leafSize, roots: map[int]int32{}}
	for index := range int32(len(points)) {
		f.indices = append(f.indices, index)
	}
	f.coordinates, f.boxes = make([]float64, 0, len(points)*f.axes), make(box, 0, 4*len(points)/leafSize*f.axes)
	keys := make([]sortKey, len(points))
	slices.SortStableFunc(f.indices, func(a, b int32) int { return points[a].Stratum - points[b].Stratum })
	for first, end := 0, 1; first < len(points); end++ {
		if stratum := points[f.indices[first]].Stratum; end == len(points) || points[f.indices[end]].Stratum != stratum {
			f.roots[stratum], first = f.grow(points, keys, first, end), end
		}
	}
	for _, index := range f.indices {
		f.coordinates, f.strata = append(f.coordinates, points[index].At...), append(f.strata, points[index].Stratum)
	}
	return f
}

// A sortKey is a point's place along one axis.
type sortKey struct {
	along float64
	index int32
}

func (a sortKey) compare(b sortKey) int {
	switch {
	case a.along < b.along:
		return -1
	case a.along > b.along:
		return 1
	}
	return int(a.index - b.index)
}

// grow adds the tree over some slots, and returns its root. keys is scratch.
func (f *forest) grow(points []Point, keys []sortKey, first, end int) int32 {
	indices, root := f.indices[first:end], int32(len(f.nodes))
	box := boxAround(len(indices), func(at int) []float64 { return points[indices[at]].At })
	f.nodes = append(f.nodes, node{first: int32(first), end: int32(end), width: box.diagonal()})
	f.boxes = append(f.boxes, box...)
	if len(indices) <= f.leafSize {
		return root
	}
	widest := 0
	for axis, span := range box {
		if span.high-span.low > box[widest].high-box[widest].low {
			widest = axis
		}
	}
	keys = keys[:len(indices)]
	for at, index := range indices {
		keys[at] = sortKey{points[index].At[widest], index}
	}
	slices.SortFunc(keys, sortKey.compare)
	for at, key := range keys {
		indices[at] = key.index
	}
	middle := first + cut(keys)
	f.grow(points, keys, first, middle)
	right := f.grow(points, keys, middle, end)
	f.nodes[root].right = right
	return root
}

// cut returns the place nearest the middle that parts no equal values, so that
// the boxes of a feature with few levels become flat.
func cut(sorted []sortKey) int {
	middle := len(sorted) / 2
	for away := range middle {
		for _, at := range [2]int{middle - away, middle + away + 1} {
			if at < len(sorted) && sorted[at-1].along < sorted[at].along {
				return at
			}
		}
	}
	return middle
}

func (f *forest) point(slot int32) []float64 { return f.coordinates[int(slot)*f.axes:][:f.axes] }

func (f *forest) box(n int32) box { return f.boxes[int(n)*f.axes:][:f.axes] }
