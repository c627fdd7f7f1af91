package reassign

import (
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// longPath is the work after which a shortest path looks at the meter.
const longPath = 1_000_000

// A transport seats pairs of rows at the rows of a third group, one at a time and
// each by a shortest path, so that the seating is always the cheapest of its pairs.
type transport struct {
	model *model.Model
	dim   int
	// The first seat is Nobody.
	seats []seat
	pairs []pair
	// fresh holds the links of the pair that is being added.
	fresh []link

	// overhead is the extra work of fetching one pair's links among many.
	overhead int64

	// search numbers the shortest paths, and so tells their labels from stale ones.
	search int32
	queue  []label
	passed []int32
}

type seat struct {
	model.Row
	row, uses int32
	// toll is added to the cost of a link here. Every pair sits where that sum is least.
	toll int64
	// held lists the links with a flow, and last is one more than the latest pair linked here.
	held []*link
	last int32

	// A search came this far by a link, which takes over from another, or nil.
	search      int32
	by, instead *link
	distance    int64
}

type pair struct {
	links    []link
	search   int32
	distance int64
}

// A link is a column, which the seating holds flow times.
type link struct {
	pair, seat, flow int32
	cost             int64
}

type label struct {
	distance int64
	seat     int32
}

func newTransport(m *model.Model, dim int) *transport {
	t := &transport{model: m, dim: dim, seats: make([]seat, 1, 1+m.Size(dim))}
	t.seats[0] = seat{Row: model.Row{Most: math.MaxInt32}, row: model.Nobody}
	for row := m.First[dim]; row < m.First[dim+1]; row++ {
		s := seat{Row: m.Rows[row], row: row}
		s.toll = s.nextCost()
		t.seats = append(t.seats, s)
	}
	return t
}

// nextCost returns what one more use adds to the row's own cost.
func (s *seat) nextCost() int64 {
	if s.uses < s.Wanted {
		return -s.Missing
	}
	return 0
}

func (t *transport) seatOf(column model.Column) int32 {
	return max(0, column.Rows[t.dim]-t.model.First[t.dim]+1)
}

// link gives the next pair a column, unless it has it.
func (t *transport) link(column model.Column) {
	at, next := t.seatOf(column), int32(len(t.pairs))
	if t.seats[at].last != next+1 {
		t.seats[at].last, t.fresh = next+1, append(t.fresh, link{pair: next, seat: at, cost: column.Cost})
	}
}

// addPair gives a pair its own copy of the fresh links. One list of them all could grow
// to gigabytes, and take seconds to move.
func (t *transport) addPair() {
	t.pairs, t.fresh = append(t.pairs, pair{links: slices.Clone(t.fresh)}), t.fresh[:0]
}

// seat finds a pair one more seat, unless the meter stops it. There is always one, since
// the packing itself is a seating.
func (t *transport) seat(newcomer int32, meter model.Meter) bool {
	t.search, t.queue, t.passed = t.search+1, t.queue[:0], t.passed[:0]
	end := label{model.Unlimited, -1}
	work := t.reach(newcomer, 0, nil, &end)
	for len(t.queue) > 0 && t.queue[0].distance < end.distance {
		next := t.pop()
		s := &t.seats[next.seat]
		if work += 40; next.distance > s.distance {
			continue
		}
		t.passed = append(t.passed, next.seat)
		for _, held := range s.held {
			work += t.reach(held.pair, s.distance-s.toll-held.cost, held, &end)
		}
		if work > longPath {
			if meter.Spend(work); meter.Done() {
				return false
			}
			work = 0
		}
	}
	for _, at := range t.passed {
		t.seats[at].toll += end.distance - t.seats[at].distance
	}
	s := &t.seats[end.seat]
	for s.uses++; ; s = &t.seats[s.instead.seat] {
		if t.flow(s.by, 1); s.instead == nil {
			meter.Spend(work + 40)
			return !meter.Done()
		}
		t.flow(s.instead, -1)
	}
}

// reach labels the seats to which a pair can move, from the link that it would give
// up. It keeps in end the nearest seat with room.
func (t *transport) reach(at int32, distance int64, instead *link, end *label) (work int64) {
	p := &t.pairs[at]
	if p.search == t.search && p.distance <= distance {
		return 3
	}
	p.search, p.distance = t.search, distance
	for nth := range p.links {
		l := &p.links[nth]
		s := &t.seats[l.seat]
		way := distance + l.cost + s.toll
		if way >= end.distance || s.search == t.search && way >= s.distance || l.flow > 0 && !t.model.Repeats {
			continue
		}
		s.search, s.distance, s.by, s.instead = t.search, way, l, instead
		if whole := way + (s.nextCost() - s.toll); s.uses < s.Most && whole < end.distance {
			*end = label{whole, l.seat}
		}
		t.push(label{way, l.seat})
		work += 15
	}
	return work + 5*int64(len(p.links)) + t.overhead
}

func (t *transport) flow(l *link, change int32) {
	s := &t.seats[l.seat]
	if l.flow += change; l.flow == 0 {
		place := slices.Index(s.held, l)
		s.held = slices.Delete(s.held, place, place+1)
	} else if l.flow == change {
		s.held = append(s.held, l)
	}
}

func (t *transport) push(next label) {
	t.queue = append(t.queue, next)
	at := len(t.queue) - 1
	for ; at > 0 && t.queue[(at-1)/2].distance > next.distance; at = (at - 1) / 2 {
		t.queue[at] = t.queue[(at-1)/2]
	}
	t.queue[at] = next
}

func (t *transport) pop() label {
	top, size := t.queue[0], len(t.queue)-1
	last, at := t.queue[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && t.queue[child+1].distance < t.queue[child].distance {
			child++
		}
		if t.queue[child].distance >= last.distance {
			break
		}
		t.queue[at] = t.queue[child]
	}
	t.queue[at] = last
	t.queue = t.queue[:size]
	return top
}
