package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/datasets"
)

//go:embed highs.py
var highsScript string

// mipInstances is how many of each family's size-40 test instances are run.
const mipInstances = 5

// mip times HiGHS beside the solver at n = 40, one after the other.
func mip(each time.Duration) {
	header("Family", "HiGHS finds and proves, median s", "Ours finds, median s", "Ours finds, slowest s", "Ours proves")
	for _, family := range ap3cmcs.PaperFamilies() {
		var theirs, ours []float64
		proven := 0
		specs := slices.DeleteFunc(ap3cmcs.TestSet(), func(s ap3cmcs.Spec) bool { return s.Family != family || s.Size != 40 })
		for _, spec := range specs[:mipInstances] {
			instance := must(spec.Generate())
			record, _ := datasets.BestKnown(spec)
			optimum, seconds := highs(instance)
			result := solve(instance, each)
			if optimum != record.Cost || result.Cost != optimum {
				log.Fatalf("%s: HiGHS found %v and we %v; the record is %v", spec.Name(), optimum, result.Cost, record.Cost)
			}
			theirs, ours = append(theirs, seconds), append(ours, result.Trace[len(result.Trace)-1].Elapsed.Seconds())
			if result.Optimal {
				proven++
			}
		}
		slices.Sort(theirs)
		slices.Sort(ours)
		fmt.Printf("| %s | %.1f | %.3f | %.3f | %d of %d |\n", family, theirs[mipInstances/2], ours[mipInstances/2], ours[mipInstances-1], proven, mipInstances)
	}
}

func highs(instance *ap3cmcs.Instance) (optimum, seconds float64) {
	var cube bytes.Buffer
	if err := ap3file.Write(&cube, instance, ap3file.NPY); err != nil {
		log.Fatal(err)
	}
	command := exec.Command(*python, "-c", highsScript)
	command.Stdin, command.Stderr = &cube, os.Stderr
	must(fmt.Sscan(string(must(command.Output())), &optimum, &seconds))
	return optimum, seconds
}
