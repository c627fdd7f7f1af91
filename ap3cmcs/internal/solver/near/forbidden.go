package near

import (
	"math"
	"math/bits"
)

// Forbidden counts the triples that the caliper or the strata forbid. That takes time
// for every pair of points within the caliper.
func (s *Source) Forbidden() int64 {
	count, _ := s.ForbiddenWithin(math.MaxInt64)
	return count
}

// ForbiddenWithin is [Source.Forbidden], but gives up after so much work.
func (s *Source) ForbiddenWithin(work int64) (forbidden int64, counted bool) {
	sizes := s.Sizes()
	forbidden = int64(sizes[0]) * int64(sizes[1]) * int64(sizes[2])
	if s.longest < s.caliper {
		return forbidden - s.sharingAStratum(), true
	}
	if forestWork(s.groups[0])+forestWork(s.groups[1])+forestWork(s.groups[2]) > work {
		return 0, false
	}
	forests := [3]*forest{s.forests[0](), s.forests[1](), s.forests[2]()}
	thirds, seconds := &census{forest: forests[2], caliper: s.caliper}, &census{forest: forests[1], caliper: s.caliper}
	// A second's thirds are listed when a first needs them.
	thirdsOf, ofFirst := make([]slotSet, sizes[1]), make([]uint64, (sizes[2]+63)/64)
	var nearThirds, nearSeconds slotSet
	for first := range int32(sizes[0]) {
		nearThirds = thirds.around(forests[0], first, nearThirds[:0])
		nearSeconds = seconds.around(forests[0], first, nearSeconds[:0])
		for _, word := range nearThirds {
			ofFirst[word.at] = word.bits
		}
		for second := range nearSeconds.slots {
			if thirdsOf[second] == nil {
				thirdsOf[second] = thirds.around(forests[1], second, slotSet{})
			}
			for _, word := range thirdsOf[second] {
				forbidden -= int64(bits.OnesCount64(word.bits & ofFirst[word.at]))
			}
			if thirds.work += int64(8 + len(thirdsOf[second])); thirds.work+seconds.work > work {
				return 0, false
			}
		}
		for _, word := range nearThirds {
			ofFirst[word.at] = 0
		}
		if thirds.work+seconds.work > work {
			return 0, false
		}
	}
	return forbidden, true
}

// sharingAStratum counts the triples whose points have the same stratum.
func (s *Source) sharingAStratum() (triples int64) {
	members := map[int][3]int64{}
	for dim, points := range s.groups {
		for _, point := range points {
			counts := members[point.Stratum]
			counts[dim]++
			members[point.Stratum] = counts
		}
	}
	for _, counts := range members {
		triples += counts[0] * counts[1] * counts[2]
	}
	return triples
}

// A slotSet is the words of a bit set that are not zero, in order. Near points have
// near slots, so they share few words.
type slotSet []slotWord

type slotWord struct {
	at   int32
	bits uint64
}

func (set slotSet) slots(yield func(int32) bool) {
	for _, word := range set {
		for left := word.bits; left != 0; left &= left - 1 {
			if !yield(64*word.at + int32(bits.TrailingZeros64(left))) {
				return
			}
		}
	}
}

// A census finds a forest's points within the caliper of others, and counts its work.
type census struct {
	*forest
	caliper float64
	work    int64
}

// around adds those that may go with a slot of another forest to an empty set.
func (c *census) around(other *forest, slot int32, set slotSet) slotSet {
	if root, known := c.roots[other.strata[slot]]; known {
		return c.visit(root, other.point(slot), set)
	}
	return set
}

func (c *census) visit(n int32, point []float64, set slotSet) slotSet {
	node := &c.nodes[n]
	if c.work += int64(10 + 2*c.axes); c.box(n).gapTo(point) > c.caliper {
		return set
	}
	if node.right != 0 {
		return c.visit(node.right, point, c.visit(n+1, point, set))
	}
	c.work += int64(node.end-node.first) * int64(4+c.axes)
	for slot := node.first; slot < node.end; slot++ {
		if distance(point, c.point(slot)) > c.caliper {
			continue
		}
		if len(set) == 0 || set[len(set)-1].at != slot/64 {
			set = append(set, slotWord{at: slot / 64})
		}
		set[len(set)-1].bits |= 1 << (slot % 64)
	}
	return set
}
