package tune

import (
	"os"
	"reflect"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func TestSlurmResultEqualsTheLocalOne(t *testing.T) {
	conf := os.Getenv("AP3LAB_TEST_SLURM_CONF")
	if conf == "" {
		t.Skip("needs Slurm: set AP3LAB_TEST_SLURM_CONF to what .ci/start-slurm prints")
	}
	t.Setenv("SLURM_CONF", conf)
	// A race this small has few steps, and each one waits for a job array.
	plan := Plan{Training: smallCases(), Budget: cmcs.Work(1e8), RunBudget: cmcs.Work(1e6)}
	got := configure(t, plan, study.Options{Store: t.TempDir(), Slurm: &study.Slurm{Tasks: 2, Partition: "test"}})
	if want := configure(t, plan, study.Options{NoStore: true}); len(want.History) < 3 || !reflect.DeepEqual(got, want) {
		t.Errorf("on Slurm: %v\nlocally, in %d steps: %v", got, len(want.History), want)
	}
}
