package main

import (
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

// public runs Balas and Saltzman's and Grundel and Pardalos's instances. Each
// folder has an optima.tsv with a header, and the optimum in its last column.
func public(each time.Duration) {
	if *publicDir == "" {
		log.Fatal("the public instances are not part of this project: give their folder with -public")
	}
	tallies := []*tally{{name: "balas-saltzman"}, {name: "grundel"}}
	for _, t := range tallies {
		optima := string(must(os.ReadFile(filepath.Join(*publicDir, t.name, "optima.tsv"))))
		for at, line := range strings.Split(strings.TrimSpace(optima), "\n")[1:] {
			cells := strings.Fields(line)
			file, options := cells[0]+".txt", ap3file.Options{}
			if t.name == "balas-saltzman" {
				file, options.Problem = "BalasAndSaltzman.txt", at+1
			}
			instance := must(ap3file.ReadFile(filepath.Join(*publicDir, t.name, file), options))
			t.add(solve(instance, each), must(strconv.ParseFloat(cells[len(cells)-1], 64)))
		}
	}
	printTallies(tallies)
}
