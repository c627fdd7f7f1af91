package main

import (
	"fmt"
	"log"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/datasets"
)

// A tally sums up runs against known costs.
type tally struct {
	name                  string
	runs, reached, proven int
	error, worst, gap     float64
}

func (t *tally) add(result ap3cmcs.Result, best float64) {
	if result.Bound > best {
		log.Fatalf("%s: the bound %v is above a known cost, %v", t.name, result.Bound, best)
	}
	percent := 100 * (result.Cost - best) / max(best, 1)
	if t.runs == 0 || percent > t.worst {
		t.worst = percent
	}
	t.runs, t.error, t.gap = t.runs+1, t.error+percent, t.gap+100*(result.Cost-result.Bound)/max(result.Cost, 1)
	if result.Cost <= best {
		t.reached++
	}
	if result.Optimal {
		t.proven++
	}
}

func printTallies(tallies []*tally) {
	header("Instances", "Mean error, %", "Worst, %", "Best known reached", "Proven optimal", "Mean gap to the bound, %")
	for _, t := range tallies {
		runs := float64(t.runs)
		fmt.Printf("| %s | %.3f | %.2f | %d of %d | %d | %.2f |\n", t.name, t.error/runs, t.worst, t.reached, t.runs, t.proven, t.gap/runs)
	}
}

// recorded compares with the best-known costs, and with the recorded LP bounds.
func recorded(specs []ap3cmcs.Spec, each time.Duration) {
	var groups []*tally
	var notes []string
	all, belowLP, withLP := &tally{name: "all"}, -100.0, 0
	for _, spec := range specs {
		if name := fmt.Sprint(spec.Family, " ", spec.Size); len(groups) == 0 || groups[len(groups)-1].name != name {
			groups = append(groups, &tally{name: name})
		}
		record, _ := datasets.BestKnown(spec)
		result := solve(must(spec.Generate()), each)
		groups[len(groups)-1].add(result, record.Cost)
		all.add(result, record.Cost)
		if record.LPBound > 0 {
			belowLP, withLP = max(belowLP, 100*(1-result.Bound/record.LPBound)), withLP+1
		}
		if result.Cost < record.Cost {
			notes = append(notes, fmt.Sprintf("New best for %s: %v, down from %v: %v", spec.Name(), result.Cost, record.Cost, result.Triples))
		}
	}
	printTallies(append(groups, all))
	if withLP > 0 {
		fmt.Printf("\nOn the %d instances with an LP bound, ours is at worst %.3f%% below it.\n", withLP, belowLP)
	}
	for _, note := range notes {
		fmt.Printf("\n%s\n", note)
	}
}
