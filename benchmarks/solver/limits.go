package main

import (
	"fmt"
	"runtime"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// pairwise runs Clique 1000. Run it alone: the memory is the whole process's.
func pairwise(each time.Duration) {
	instance := must(ap3cmcs.Generate(ap3cmcs.Clique, 1000, 1))
	ours := solve(instance, each)
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	header("Cost", "Bound", "paper-c3's cost", "Memory, MB")
	fmt.Printf("| %v | %v | %v | %d |\n", ours.Cost, ours.Bound, solveWith(ap3cmcs.PaperC3(), instance, each).Cost, memory.Sys/1e6)
}

// deadline measures by how much runs overshoot budgets from the given one up.
func deadline(shortest time.Duration) {
	header("Instance", "Latest finish, ms", "Share of the allowance (10% + 20 ms), %")
	for _, spec := range []ap3cmcs.Spec{
		{Family: ap3cmcs.Clique, Size: 100}, {Family: ap3cmcs.Product, Size: 100}, {Family: ap3cmcs.SquareRoot, Size: 300},
		{Family: ap3cmcs.Random, Size: 512}, {Family: ap3cmcs.Clique, Size: 500}, {Family: ap3cmcs.Clique, Size: 2000},
		{Family: ap3cmcs.Geometric, Size: 2000},
	} {
		instance, latest, share := must(spec.Generate()), time.Duration(0), 0.0
		for _, factor := range []time.Duration{1, 3, 10, 30, 100} {
			budget := factor * shortest
			late := solve(instance, budget).Elapsed - budget
			latest, share = max(latest, late), max(share, float64(late)/float64(budget/10+20*time.Millisecond))
		}
		fmt.Printf("| %s %d | %.1f | %.0f |\n", spec.Family, spec.Size, latest.Seconds()*1000, 100*share)
	}
}
