package plot

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// points returns the data of the nth series of that type and name.
func points(t *testing.T, f *Figure, kind, name string, nth int) []item {
	t.Helper()
	if f.Err() != nil {
		t.Fatal(f.Err())
	}
	for _, series := range f.MultiSeries {
		if series.Type == kind && series.Name == name {
			if nth--; nth < 0 {
				return series.Data.([]item)
			}
		}
	}
	t.Fatalf("no %s series %q in %s", kind, name, must(json.Marshal(f.JSON())))
	return nil
}

func wantPoint(t *testing.T, got item, x, y float64) {
	t.Helper()
	if math.Abs(float64(got.Value[0])-x) > 1e-9*max(1, x) || math.Abs(float64(got.Value[1])-y) > 1e-9 {
		t.Errorf("point %v, want [%v %v]", got.Value, x, y)
	}
}

// scripted is a study of 1000 work with the given final errors, by configuration
// and case. Each run starts at an error of 50%, and improves once, at 100 work.
func scripted(configs []cmcs.Config, errs ...[]float64) *study.Results {
	results := &study.Results{Configs: configs, Budget: cmcs.Work(1000)}
	for c := range errs[0] {
		results.Cases = append(results.Cases, study.Case{Family: []string{"even", "odd"}[c%2], Size: 5, BestKnown: new(100.0)})
		for k := range configs {
			run := study.Run{Config: k, Case: c, Error: errs[k][c], Reference: 100}
			run.Cost, run.Stop = 100+run.Error, cmcs.StopWork
			run.Trace = []cmcs.Improvement{{Cost: 150}, {Work: 100, Cost: run.Cost}}
			results.Runs = append(results.Runs, run)
		}
	}
	return results
}

func twoSplits() *study.Results {
	return scripted(study.Splits(ap3cmcs.PaperC3(), 0.8, 0.2), []float64{2, 4, 6, 12}, []float64{3, 2, 7, 10})
}
