package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// awkward sets the solver against paper-c3 on costs unlike the paper's families.
func awkward(each time.Duration) {
	const n = 100
	random, clique := rand.New(rand.NewPCG(*seed, 1)), must(ap3cmcs.Generate(ap3cmcs.Clique, n+n/2, *seed))
	cube := func(cost func(i, j, k int) float64) *ap3cmcs.Instance {
		return must(ap3cmcs.NewFunc([3]int{n, n, n}, cost))
	}
	header("Costs, n = 100", "Cost", "Bound", "paper-c3's cost")
	for _, c := range []struct {
		name     string
		instance *ap3cmcs.Instance
	}{
		{"Geometric", must(ap3cmcs.Generate(ap3cmcs.Geometric, n, *seed))},
		{"Product", must(ap3cmcs.Generate(ap3cmcs.Product, n, *seed))},
		{"Constant", cube(func(_, _, _ int) float64 { return 7 })},
		{"Ties: 0 for one triple in 500, else 1", cube(func(_, _, _ int) float64 { return float64(min(random.IntN(500), 1)) })},
		{"Clique, 1e15 added to one triple in 100", cube(func(i, j, k int) float64 { return clique.Cost(i, j, k) + 1e15*float64(random.IntN(100)/99) })},
		{"Clique whose cheap triples hold no matching", cube(func(i, j, k int) float64 {
			if i < n/2+3 != (j < n/2) {
				return clique.Cost(i, j, k) + 1000
			}
			return clique.Cost(i, j, k)
		})},
		{"Clique, 100 x 102 x 150", must(ap3cmcs.NewFunc([3]int{n, n + 2, n + n/2}, clique.Cost))},
	} {
		ours, paper := solve(c.instance, each), solveWith(ap3cmcs.PaperC3(), c.instance, each)
		fmt.Printf("| %s | %.0f | %.0f | %.0f |\n", c.name, ours.Cost, ours.Bound, paper.Cost)
	}
}
