package datasets_test

import (
	"reflect"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/datasets"
)

// A change to the solver or to a shipped configuration must not leave a recorded
// study behind: each has a command in docs/paper.md that makes it again.
func TestRecordedStudiesCanBeRepeated(t *testing.T) {
	for name, repeat := range map[string]string{"paper": "c3", "tuned": "tuned"} {
		recorded, err := study.Recorded(name)
		if err != nil {
			t.Fatal(err)
		}
		if len(recorded.Cases) != 90 || len(recorded.Runs) != 90*len(recorded.Configs) || recorded.Command == "" {
			t.Errorf("%s has %d runs on %d instances, made by %q", name, len(recorded.Runs), len(recorded.Cases), recorded.Command)
		}
		for _, config := range recorded.Configs {
			if shipped, err := datasets.Config(config.Name); err != nil || !reflect.DeepEqual(shipped.Clone(), config.Clone()) {
				t.Errorf("%s recorded %+v, but %+v is shipped (%v)", name, config, shipped, err)
			}
		}
		one, err := recorded.Where(func(c study.Case) bool { return c.Name == "sqrt-70-1" }).Select(repeat)
		if err != nil {
			t.Fatal(err)
		}
		plan := study.Plan{Configs: one.Configs, Cases: one.Cases, Budget: one.Budget, FirstSeed: one.Runs[0].Seed}
		again, err := study.Compare(t.Context(), plan, study.Options{NoStore: true})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := again.Runs[0], one.Runs[0]; got.Cost != want.Cost || got.Steps != want.Steps {
			t.Errorf("%s now reaches %v in %d steps; recorded: %v in %d", repeat, got.Cost, got.Steps, want.Cost, want.Steps)
		}
	}
}
