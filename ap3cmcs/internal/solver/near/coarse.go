package near

import "github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"

// cellSize is the most points that one point of a coarser source stands for.
const cellSize = 4

// Coarser returns a source with a point at the centre of each small cell of points,
// and each point's index in it. weight says how much a point counts. It returns nil
// if most cells are wide beside the caliper, or the meter stops it.
func (s *Source) Coarser(weight func(dim, index int) float64, meter model.Meter) (model.Source, [3][]int32) {
	var centres [3][]Point
	var indexOf [3][]int32
	wide, narrow := 0, 0
	for dim, points := range s.groups {
		if !mayGrow(points, meter) {
			return nil, indexOf
		}
		cells := newForest(points, cellSize)
		indexOf[dim] = make([]int32, len(points))
		for _, cell := range cells.nodes {
			if cell.right != 0 {
				continue
			}
			centre, total := Point{make([]float64, cells.axes), cells.strata[cell.first]}, 0.0
			for _, index := range cells.indices[cell.first:cell.end] {
				total += weight(dim, int(index))
				for axis, x := range points[index].At {
					centre.At[axis] += float64((x - centre.At[axis]) * (weight(dim, int(index)) / total))
				}
				indexOf[dim][index] = int32(len(centres[dim]))
			}
			if centres[dim] = append(centres[dim], centre); cell.width > s.caliper/2 {
				wide++
			} else {
				narrow++
			}
		}
	}
	if wide > narrow {
		return nil, indexOf
	}
	return newSource(centres, s.caliper), indexOf
}
