// Package near is the source of costs for members that are points. A triple costs
// the perimeter of its triangle. No distance is stored: the triples of least
// reduced cost are found in k-d trees, by the triangle inequality.
package near

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// caliperSlack lets 0.1 and 0.4 be within a caliper of 0.3.
const caliperSlack = 1 + 1e-9

// A Point is a member. Only points of one stratum, numbered from 0, share a triple.
type Point struct {
	At      []float64
	Stratum int
}

// A Source is three groups of points. It is a [model.Source] and a [model.Merger].
type Source struct {
	groups [3][]Point
	// No side of a triple is longer than caliper, nor can any be than longest.
	caliper, longest float64
	// leafSize is the most points in a leaf of the forests.
	leafSize int

	forests [3]func() *forest
	merged  func() (*Source, [3][]int32)
}

// New keeps the points, which all have the same number of coordinates. An infinite
// caliper forbids nothing.
func New(groups [3][]Point, caliper float64) *Source {
	return newSource(groups, caliper*caliperSlack)
}

func newSource(groups [3][]Point, caliper float64) *Source {
	s := &Source{groups: groups, caliper: caliper, leafSize: 24}
	all := slices.Concat(groups[:]...)
	s.longest = min(caliper, boxAround(len(all), func(at int) []float64 { return all[at].At }).diagonal())
	for dim, points := range groups {
		s.forests[dim] = sync.OnceValue(func() *forest { return newForest(points, s.leafSize) })
	}
	s.merged = sync.OnceValues(s.merge)
	return s
}

// Form names the kind of source.
func (s *Source) Form() string { return "features" }

// Sizes returns the number of points in each group.
func (s *Source) Sizes() [3]int { return [3]int{len(s.groups[0]), len(s.groups[1]), len(s.groups[2])} }

// Survey describes the sides of triples.
func (s *Source) Survey() model.Survey {
	const fewAxes = 8
	overhead := 3 * max(0, len(s.groups[0][0].At)-fewAxes)
	return model.Survey{Terms: 3, High: s.longest, Places: model.MaxPlaces + 1, TermOverhead: int64(overhead)}
}

// Terms returns a triple's sides IJ, IK and JK, with NaN for a forbidden one.
func (s *Source) Terms(triple model.Triple) [3]float64 {
	i, j, k := &s.groups[0][triple[0]], &s.groups[1][triple[1]], &s.groups[2][triple[2]]
	return [3]float64{s.side(i, j), s.side(i, k), s.side(j, k)}
}

func (s *Source) side(a, b *Point) float64 {
	if length := distance(a.At, b.At); a.Stratum == b.Stratum && length <= s.caliper {
		return length
	}
	return math.NaN()
}

// Values yields the caliper and the points.
func (s *Source) Values(yield func(float64) bool) {
	if !yield(s.caliper) {
		return
	}
	for _, point := range slices.Concat(s.groups[:]...) {
		for _, value := range append([]float64{float64(point.Stratum)}, point.At...) {
			if !yield(value) {
				return
			}
		}
	}
}

// Merged returns the source with one point for each set of equal ones, and each
// point's index in it.
func (s *Source) Merged() (model.Source, [3][]int32) { return s.merged() }

func (s *Source) merge() (*Source, [3][]int32) {
	var distinct [3][]Point
	var indexOf [3][]int32
	var key []byte
	for dim, points := range s.groups {
		seen := map[string]int32{}
		for _, point := range points {
			key = binary.AppendUvarint(key[:0], uint64(point.Stratum))
			for _, value := range point.At {
				key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value+0))
			}
			index, known := seen[string(key)]
			if !known {
				index = int32(len(seen))
				seen[string(key)], distinct[dim] = index, append(distinct[dim], point)
			}
			indexOf[dim] = append(indexOf[dim], index)
		}
	}
	return newSource(distinct, s.caliper), indexOf
}
