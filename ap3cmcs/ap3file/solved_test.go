package ap3file_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// publicData holds benchmark files that may not be distributed with the project.
const publicData = "../../../shared/data/public"

// optima returns the rows of a list of optima, less its header.
func optima(t *testing.T, path string) [][]string {
	t.Helper()
	file, err := os.Open(filepath.Join(publicData, path))
	if err != nil {
		t.Skipf("the public benchmark files are not beside the checkout: %v", err)
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func readPublic(t *testing.T, path string, problem int) *ap3cmcs.Instance {
	t.Helper()
	instance, err := ap3file.ReadFile(filepath.Join(publicData, path), ap3file.Options{Problem: problem})
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

// checkReaches gives the default solver up to a second's work, trying less first to keep the test short.
func checkReaches(t *testing.T, instance *ap3cmcs.Instance, optimum string) {
	t.Helper()
	want, err := strconv.ParseFloat(optimum, 64)
	if err != nil {
		t.Fatal(err)
	}
	var result ap3cmcs.Result
	for work := int64(cmcs.WorkPerSecond / 64); work <= cmcs.WorkPerSecond; work *= 4 {
		if result, err = ap3cmcs.Solve(t.Context(), instance, ap3cmcs.Options{Budget: cmcs.Work(work)}); err != nil {
			t.Fatal(err)
		}
		if result.Bound > want {
			t.Fatalf("the bound %v is above the optimum %v", result.Bound, want)
		}
		if result.Cost == want {
			return
		}
	}
	t.Errorf("reached %v, but the optimum is %v", result.Cost, want)
}

func TestBalasSaltzmanOptima(t *testing.T) {
	for at, row := range optima(t, "balas-saltzman/optima.tsv") {
		t.Run(fmt.Sprintf("n=%s/%s", row[0], row[1]), func(t *testing.T) {
			t.Parallel()
			checkReaches(t, readPublic(t, "balas-saltzman/BalasAndSaltzman.txt", at+1), row[2])
		})
	}
}

func TestGrundelOptima(t *testing.T) {
	for _, row := range optima(t, "grundel/optima.tsv") {
		t.Run(row[0], func(t *testing.T) {
			t.Parallel()
			checkReaches(t, readPublic(t, "grundel/"+row[0]+".txt", 0), row[1])
		})
	}
}

func TestSingleInstanceLayoutsAgreeWithTheCollection(t *testing.T) {
	optima(t, "balas-saltzman/optima.tsv")
	for name, problem := range map[string]int{"10.1.aap": 16, "balas-n10-instance01.txt": 16, "balas-n20-instance05.txt": 45} {
		want := readPublic(t, "balas-saltzman/BalasAndSaltzman.txt", problem)
		checkCosts(t, readPublic(t, "balas-saltzman/"+name, 0), want.Sizes(), want.Cost)
	}
}
