package model

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// roomyModel has groups of ten rows, which may be used without end.
func roomyModel() *Model {
	return &Model{Rows: slices.Repeat([]Row{{Most: 1 << 20}}, 30), First: [4]int32{0, 10, 20, 30}, Repeats: true}
}

func TestAPackingFindsItsColumnsInFewStepsHoweverManyARowHolds(t *testing.T) {
	random, p, held := rand.New(rand.NewPCG(1, 1)), NewPacking(roomyModel()), map[[3]int32]int32{}
	steps, searches := 0, 0
	for turn := range 6000 {
		rows := [3]int32{random.Int32N(10), 10 + random.Int32N(10), 20 + random.Int32N(10)}
		at := p.Find(rows)
		if at >= 0 != (held[rows] > 0) || at >= 0 && p.Columns[at].Rows != rows || p.Copies(rows) != held[rows] {
			t.Fatalf("%v is held %d times, but found at %d and counted %d times", rows, held[rows], at, p.Copies(rows))
		}
		for at, kind := p.listWith(rows); at != none; at = p.links[at][kind].after {
			steps++
		}
		if searches++; at >= 0 && random.IntN(3) > 0 {
			p.Remove(at)
			held[rows]--
		} else {
			p.Add(Column{Rows: rows})
			held[rows]++
		}
		if turn%500 == 0 {
			p = p.Clone()
		}
	}
	if holders := len(slices.Collect(p.Holders(0))); holders < 50 || int32(holders) != p.Uses(0) || steps > 3*searches {
		t.Errorf("%d searches took %d steps, and a row of %d uses has %d holders", searches, steps, p.Uses(0), holders)
	}
}

func TestSortingALongListIsChargedAndCanBeStopped(t *testing.T) {
	list, comparisons := rand.New(rand.NewPCG(1, 1)).Perm(100_000), 0
	compare := func(a, b int) int {
		comparisons++
		return a - b
	}
	if Sort(list, compare, Allow(Free{}, 1)) || comparisons > len(list) {
		t.Errorf("a stopped sort made %d comparisons", comparisons)
	}
	if meter := Allow(Free{}, 1e9); !Sort(list, compare, meter) || !slices.IsSorted(list) || 1e9-meter.Left < 5e6 {
		t.Errorf("the sort was charged %d", 1e9-meter.Left)
	}
}
