package near

import (
	"cmp"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/portable"
)

// A search finds the cheapest triples that hold one point, the anchor a, by going
// down the trees of the other two groups together. With b and c from those, a triple
// is worth ab + ac + bc + toll(b) + toll(c). By the triangle inequality that is at least
//
//	ab + toll(b) + ac + toll(c) + the gap between their boxes,
//	2 ab + toll(b) + toll(c), and
//	ab + toll(b) + half of the cheapest returns from a and from b to c's group.
//
// The last needs no c, so it rules out whole branches of one tree.
type search struct {
	caliper float64
	keep    int
	sides   [2]side

	anchor []float64
	// serial tells the present anchor's views from stale ones.
	serial int32
	// coin settles ties, so that equal anchors choose different triples.
	coin portable.SplitMix
	// found holds the best triples so far. None is wanted that is worth limit or more.
	found []find
	limit float64
	// distances counts the work, in distances between points.
	distances int
	// Whenever those pass patience, goOn may take them over. If not, the search is cutShort.
	patience int
	goOn     func(distances int) bool
	cutShort bool
}

type find struct {
	slots [2]int32
	worth float64
}

// A side is one of the other two groups, as seen from the anchor.
type side struct {
	*market
	// returns and onward are the market's, to the third group. half is half the
	// anchor's cheapest return to that.
	returns, onward []float64
	half            float64
	views           []view
	// stops holds the points of each viewed leaf that may still serve, from its first slot on.
	stops []stop
}

// A view holds lower bounds over a node's points, which tighten as it is explored.
type view struct {
	serial int32
	// stops is -1 until a leaf's points have been measured.
	stops int32
	// once bounds ab + toll(b), twice bounds 2 ab + toll(b), and whole bounds a triple.
	once, twice, whole float64
}

type stop struct {
	slot               int32
	once, twice, whole float64
}

// run searches the trees with the given roots, and leaves the best triples in found.
func (s *search) run(anchor []float64, roots [2]int32, limit float64) {
	s.anchor, s.limit, s.found, s.cutShort = anchor, limit, s.found[:0], false
	s.serial++
	s.look(&s.sides[0], roots[0])
	s.look(&s.sides[1], roots[1])
	if s.bound(roots) < s.limit {
		s.explore(roots)
	}
	s.trim()
}

// look makes sure of a view of a node.
func (s *search) look(side *side, n int32) {
	v := &side.views[n]
	if v.serial == s.serial {
		return
	}
	s.distances += 3
	gap := side.box(n).gapTo(s.anchor)
	if gap > s.caliper {
		gap = never
	}
	once := gap + side.cheapest[n]
	*v = view{s.serial, -1, once, once + gap, gap + side.onward[n] + side.half}
}

// bound returns at most the worth of any triple from two viewed nodes.
func (s *search) bound(nodes [2]int32) float64 {
	b, c := &s.sides[0], &s.sides[1]
	vb, vc := &b.views[nodes[0]], &c.views[nodes[1]]
	s.distances += 2
	bound := larger(larger(vb.whole, vc.whole), larger(vb.twice+c.cheapest[nodes[1]], vc.twice+b.cheapest[nodes[0]]))
	if bound >= s.limit {
		return bound
	}
	s.distances += 3
	gap := b.box(nodes[0]).gap(c.box(nodes[1]))
	if gap > s.caliper {
		return never
	}
	return larger(bound, vb.once+vc.once+gap)
}

// explore splits the wider of two nodes, and tries the more promising half first.
func (s *search) explore(nodes [2]int32) {
	if s.distances > s.patience {
		if s.cutShort = s.cutShort || !s.goOn(s.distances); s.cutShort {
			return
		}
		s.distances = 0
	}
	b, c := &s.sides[0].nodes[nodes[0]], &s.sides[1].nodes[nodes[1]]
	if b.right == 0 && c.right == 0 {
		s.pair(nodes)
		return
	}
	split := 0
	if b.right == 0 || c.right != 0 && c.width > b.width {
		split = 1
	}
	side, parent := &s.sides[split], nodes[split]
	left, right := parent+1, side.nodes[parent].right
	s.look(side, left)
	s.look(side, right)
	first, second := nodes, nodes
	first[split], second[split] = left, right
	firstBound, secondBound := s.bound(first), s.bound(second)
	if secondBound < firstBound || secondBound == firstBound && s.coin.Next()&1 == 0 {
		first, second, firstBound, secondBound = second, first, secondBound, firstBound
	}
	if firstBound < s.limit {
		s.explore(first)
	}
	if secondBound < s.limit {
		s.explore(second)
	}
	v, l, r := &side.views[parent], &side.views[left], &side.views[right]
	v.once, v.twice, v.whole = smaller(l.once, r.once), smaller(l.twice, r.twice), smaller(l.whole, r.whole)
}

// measure makes a leaf's view exact, and returns the points that may serve.
func (s *search) measure(side *side, n int32) []stop {
	v, node := &side.views[n], &side.nodes[n]
	if v.stops >= 0 {
		return side.stops[node.first:][:v.stops]
	}
	s.distances += 2 * int(node.end-node.first)
	*v = view{s.serial, 0, never, never, never}
	stops := side.stops[node.first:node.first]
	for slot := node.first; slot < node.end; slot++ {
		way := distance(s.anchor, side.point(slot))
		once := way + side.tolls[slot]
		if whole := once + side.returns[slot] + side.half; whole < s.limit && way <= s.caliper {
			stops = append(stops, stop{slot, once, once + way, whole})
			v.once, v.twice, v.whole = smaller(v.once, once), smaller(v.twice, once+way), smaller(v.whole, whole)
		}
	}
	v.stops = int32(len(stops))
	return stops
}

// pair tries the triples from two leaves.
func (s *search) pair(leaves [2]int32) {
	b, c := &s.sides[0], &s.sides[1]
	bStops := s.measure(b, leaves[0])
	if len(bStops) == 0 {
		return
	}
	cStops := s.measure(c, leaves[1])
	cView, cToll := &c.views[leaves[1]], c.cheapest[leaves[1]]
	s.distances += len(bStops)
	for _, from := range bStops {
		if from.whole >= s.limit || from.twice+cToll >= s.limit || cView.twice+b.tolls[from.slot] >= s.limit {
			continue
		}
		point := b.point(from.slot)
		if s.distances += 2; from.once+cView.once+c.box(leaves[1]).gapTo(point) >= s.limit {
			continue
		}
		s.distances += len(cStops)
		for _, to := range cStops {
			way := distance(point, c.point(to.slot))
			if worth := from.once + to.once + way; worth < s.limit && way <= s.caliper {
				s.take(find{[2]int32{from.slot, to.slot}, worth})
			}
		}
	}
}

// take keeps found sorted while that is cheap, and else trims it now and then.
func (s *search) take(triple find) {
	const fewKept = 32
	s.distances += 4
	s.found = append(s.found, triple)
	if s.keep > fewKept {
		if len(s.found)/2 >= s.keep {
			s.trim()
		}
		return
	}
	at := len(s.found) - 1
	for ; at > 0 && s.found[at-1].worth > triple.worth; at-- {
		s.found[at] = s.found[at-1]
	}
	if s.found[at] = triple; len(s.found) >= s.keep {
		s.found, s.limit = s.found[:s.keep], s.found[s.keep-1].worth
	}
}

func (s *search) trim() {
	if len(s.found) > s.keep {
		s.distances += 10 * len(s.found)
		slices.SortStableFunc(s.found, func(a, b find) int { return cmp.Compare(a.worth, b.worth) })
		s.found, s.limit = s.found[:s.keep], s.found[s.keep-1].worth
	}
}
