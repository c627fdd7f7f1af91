package plot

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	mostComponents = 17
	nodeRadius     = 39
	loopReach      = 50 // How far a loop and its label stand out from the node.
)

// ring places a chain's nodes on a circle, the first at the top left.
func ring(n int) (nodes []point) {
	radius, first := min(max(128, 26*float64(n)), 325), -math.Pi/2-math.Pi/float64(n)
	switch n {
	case 1:
		return []point{0}
	case 2:
		radius = 112
	case 4:
		radius = 165
	case 5, 6, 7:
		radius = 200
	}
	for i := range n {
		nodes = append(nodes, cmplx.Rect(radius, first+2*math.Pi*float64(i)/float64(n)))
	}
	return nodes
}

// room returns the box that a chain needs around the centre of its ring.
func (v chainView) room() (xs, ys extent) {
	nodes := ring(len(v.components))
	include := func(p point, radius float64) {
		xs.include(real(p)-radius, real(p)+radius)
		ys.include(imag(p)-radius, imag(p)+radius)
	}
	for _, node := range nodes {
		include(node, nodeRadius+6)
	}
	for _, a := range v.arcs {
		curve := v.curve(a, nodes)
		include(curve[len(curve)/2], 17)
	}
	return xs, ys
}

// curve returns the arc's points, from the rim of one node to that of the next.
func (v chainView) curve(a arc, nodes []point) []point {
	from, to := nodes[a.from], nodes[a.to]
	var controls [4]point
	if a.from == a.to {
		// Loops point away from the ring, and up or down rather than sideways, where room is short.
		outward, turn := cmplx.Phase(complex(real(from)/3, imag(from)-1e-3)), 0.62
		if len(nodes) == 2 {
			outward = -math.Pi/2 + math.Copysign(0.62, real(from))
		}
		if a.improved {
			turn = -turn
		}
		around := func(radius, angle float64) point { return from + cmplx.Rect(radius, outward+turn+angle) }
		const reach = nodeRadius + 1.45*loopReach
		controls = [4]point{around(nodeRadius, -0.33), around(reach, -0.46), around(reach, 0.46), around(nodeRadius+2, 0.33)}
	} else {
		bend := v.bend(a)
		heading := cmplx.Phase(to - from)
		pull := min((cmplx.Abs(to-from)-2*nodeRadius)/4, 42)
		leave, arrive := heading-bend, heading+math.Pi+bend
		controls = [4]point{
			from + cmplx.Rect(nodeRadius, leave), from + cmplx.Rect(nodeRadius+pull, leave+0.1*bend),
			to + cmplx.Rect(nodeRadius+pull, arrive-0.1*bend), to + cmplx.Rect(nodeRadius+2, arrive),
		}
	}
	const pieces = 24
	points := make([]point, pieces+1)
	for i := range points {
		t := complex(float64(i)/pieces, 0)
		s := 1 - t
		points[i] = s*s*s*controls[0] + 3*s*s*t*controls[1] + 3*s*t*t*controls[2] + t*t*t*controls[3]
	}
	return points
}

// bend returns the angle by which an arc leaves to the left of the straight line.
// The arcs between two nodes fan out side by side, away from the ring's centre.
func (v chainView) bend(a arc) float64 {
	between := slices.DeleteFunc(slices.Clone(v.arcs), func(b arc) bool {
		return min(a.from, a.to) != min(b.from, b.to) || max(a.from, a.to) != max(b.from, b.to)
	})
	bend := 0.4 * (float64(len(between)-1)/2 - float64(slices.Index(between, a)))
	switch n, apart := len(v.components), max(a.from-a.to, a.to-a.from); {
	case 2*apart < n:
		bend += 0.2
	case 2*apart > n:
		bend -= 0.2
	}
	if a.from > a.to {
		return -bend
	}
	return bend
}

// clearest returns a place for a label near the middle of a curve, and if
// possible clear of the labels already placed.
func clearest(curve, taken []point) point {
	const width, height = 40, 19
	best, bestRoom := curve[len(curve)/2], 0.0
	for _, offset := range []int{0, -2, 2, -4, 4, -5, 5, -6, 6, -7} {
		place, room := curve[len(curve)/2+offset], 1.0
		for _, other := range taken {
			room = min(room, max(math.Abs(real(place-other))/width, math.Abs(imag(place-other))/height))
		}
		if room > bestRoom {
			best, bestRoom = place, room
		}
	}
	return best
}
