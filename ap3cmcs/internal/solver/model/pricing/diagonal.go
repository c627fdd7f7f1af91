package pricing

import (
	"math/rand/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// Diagonal returns a packing of the triples along the diagonals of a shuffled cube, which
// wrap around. That uses a group's rows evenly and repeats no triple. So if nothing is
// forbidden it fills the places whenever that can be done, where chance would not find the
// last free triples. It gives up if most are forbidden.
func Diagonal(m *model.Model, random *rand.Rand) *model.Packing {
	const patience = 1000
	p, a, b, c := model.NewPacking(m), m.Size(0), m.Size(1), m.Size(2)
	first, second, third := random.Perm(a), random.Perm(b), random.Perm(c)
	// After a lap a diagonal is back at its start, and the next lies one further over.
	pairLap, tripleLap := lcm(a, b), lcm(a*b, c)
	for t := 0; t < min(m.Count, a*b*c) && t < 2*len(p.Columns)+patience; t++ {
		pair := t % (a * b)
		i, j, k := first[pair%a], second[(pair+pair/pairLap)%b], third[(t+t/tripleLap)%c]
		if column, allowed := m.Column(m.RowsOf(model.Triple{int32(i), int32(j), int32(k)})); allowed {
			p.Add(column)
		}
	}
	return p
}

func lcm(a, b int) int {
	divisor, rest := a, b
	for rest > 0 {
		divisor, rest = rest, divisor%rest
	}
	return a / divisor * b
}
