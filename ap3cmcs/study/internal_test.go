package study

import (
	"bytes"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

func FuzzDecodeOutcome(f *testing.F) {
	f.Add(Outcome{Cost: -0.1, Bound: math.NaN(), Report: cmcs.Report{
		Stop:        cmcs.StopWork,
		Trace:       []cmcs.Improvement{{Cost: 3}, {Work: 9, Cost: -0.1, Component: "a"}},
		Transitions: []cmcs.Transitions{{Components: []string{"a"}, Success: [][]int64{{1}}, Failure: [][]int64{{2}}}},
	}}.encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		outcome, err := decodeOutcome(data)
		if err != nil {
			return
		}
		if again, err := decodeOutcome(outcome.encode()); err != nil || !bytes.Equal(again.encode(), outcome.encode()) {
			t.Errorf("%+v came back as %+v, %v", outcome, again, err)
		}
	})
}

func TestCacheDropsTheLeastRecentlyUsed(t *testing.T) {
	spec := func(seed uint64) ap3cmcs.Spec { return ap3cmcs.Spec{Family: ap3cmcs.Random, Size: 5, Seed: seed} }
	cache := instanceCache{limit: 2 * footprint(spec(0))}
	get := func(seed uint64) *ap3cmcs.Instance {
		instance, _ := cache.get(spec(seed))
		return instance
	}
	first, second := get(1), get(2)
	get(1)
	get(3)
	if get(1) != first || get(2) == second || len(cache.entries) != 2 {
		t.Errorf("the cache holds %v", cache.entries)
	}
}

func TestSharesHoldEveryTaskOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var tasks []*task
		for _, limit := range rapid.SliceOfN(rapid.Int64Range(1, 1e10), 1, 40).Draw(t, "budgets") {
			tasks = append(tasks, &task{Job: Job{Budget: cmcs.Time(time.Duration(limit))}})
		}
		c := cluster{options: Slurm{Tasks: rapid.IntRange(1, 50).Draw(t, "tasks")}}
		shares := c.divide(tasks)
		empty := slices.ContainsFunc(shares, func(share []*task) bool { return len(share) == 0 })
		if empty || len(shares) != min(c.options.Tasks, len(tasks)) || !slices.Equal(slices.Concat(shares...), tasks) {
			t.Fatalf("%d tasks gave the shares %v", len(tasks), shares)
		}
	})
}

func TestTimedKeysDependOnTheMachineAndWorkKeysDoNot(t *testing.T) {
	for budget, shared := range map[cmcs.Budget]bool{cmcs.Time(time.Second): false, cmcs.Work(1e9): true} {
		on := func(machine string) task {
			keys := keyMaker{clock: machine, checked: map[problemPart]bool{}, prints: map[problemPart]ownPrint{}, stored: true}
			keyed, err := keys.task(Job{Config: ap3cmcs.PaperC3(), Case: TestSet()[0], Budget: budget})
			if err != nil {
				t.Fatal(err)
			}
			return keyed
		}
		if got := on("laptop").address == on("server").address; got != shared {
			t.Errorf("with %v, sharing a key is %v", budget, got)
		}
	}
}
