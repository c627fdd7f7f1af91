package lab

import (
	"encoding/base64"
	"encoding/json"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/datasets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func smallDesign(family ap3cmcs.Family, config cmcs.Config) Design {
	return Design{ap3cmcs.Spec{Family: family, Size: minSize, Seed: 5}, minWork, 9, config.Named(designName)}
}

func TestEveryComponentIsDescribedAndEveryShippedConfigurationOpens(t *testing.T) {
	catalogue := must(newCatalogue())
	for _, c := range catalogue.Components {
		if c.Does == "" {
			t.Errorf("%s has no description", c.Name)
		}
	}
	for _, config := range catalogue.Shipped {
		if _, err := openLink(must(smallDesign(ap3cmcs.Clique, config).link())); err != nil {
			t.Errorf("%s: %v", config.Name, err)
		}
	}
}

func TestWatchedStepsAreThoseOfSolve(t *testing.T) {
	configs := must(newCatalogue()).Shipped
	even := cmcs.Matrix{{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}
	for _, name := range ap3cmcs.FullPool().Names()[1:] {
		if name != ap3cmcs.BestSwap {
			chain := cmcs.Chain{Components: []string{name, ap3cmcs.RandomSwap, ap3cmcs.BestSwap}, Success: even, Failure: even}
			configs = append(configs, cmcs.NewA(chain).Named(name))
		}
	}
	configs = append(configs, ap3cmcs.PaperC3().WithSplit(0), ap3cmcs.PaperC3().WithSplit(1))
	for k, config := range configs {
		design := smallDesign(ap3cmcs.Families()[k%len(ap3cmcs.Families())], config)
		design.Work *= 5
		t.Run(config.Name, func(t *testing.T) { checkSteps(t, design) })
	}
}

func checkSteps(t *testing.T, design Design) {
	instance := must(design.Instance.Generate())
	want := must(ap3cmcs.Solve(t.Context(), instance, ap3cmcs.Options{Config: design.Config, Budget: cmcs.Work(design.Work), Seed: design.SearchSeed}))
	var lab Lab
	run := must(lab.watch(design, 0))
	steps := run.Steps
	for len(steps) <= run.Last {
		steps = append(steps, must(lab.watch(design, len(steps))).Steps...)
	}
	if run.Cost != want.Cost || int64(run.Last) != want.Steps || steps[run.Last].Best != want.Cost {
		t.Fatalf("watched %v in %d steps, and Solve gives %v in %d", run.Cost, run.Last, want.Cost, want.Steps)
	}
	if !slices.EqualFunc(run.Records, want.Trace, func(r record, i cmcs.Improvement) bool { return r.Cost == i.Cost }) {
		t.Errorf("the records are %v, and the trace is %v", run.Records, want.Trace)
	}
	for at, s := range steps {
		var triples []ap3cmcs.Triple
		for i, shown := range s.Triples {
			triples = append(triples, ap3cmcs.Triple{i, shown[0], shown[1]})
		}
		if cost := must(instance.Evaluate(triples)); cost != s.Cost {
			t.Fatalf("step %d shows the cost %v for a solution of %v", at, s.Cost, cost)
		}
		if s.Next == none {
			continue
		}
		counts := want.Transitions[s.Phase].Failure
		if s.Cost < s.Before {
			counts = want.Transitions[s.Phase].Success
		}
		counts[s.Component][s.Next]--
	}
	for phase, counts := range want.Transitions {
		// The engine also counts the draw after a phase's last step, which never runs.
		left := slices.Sorted(slices.Values(slices.Concat(slices.Concat(counts.Success, counts.Failure)...)))
		if left[0] != 0 || left[len(left)-2] != 0 || left[len(left)-1] > 1 {
			t.Errorf("phase %d: the engine's transitions less those shown are %v", phase+1, counts)
		}
	}
}

// link is what the page puts after # in the address.
func (d Design) link() (string, error) {
	content, err := json.Marshal(d)
	return "v1." + base64.RawURLEncoding.EncodeToString(content), err
}

func TestLinkOfVersion1Opens(t *testing.T) {
	got := must(openLink(strings.TrimSpace(string(must(os.ReadFile("testdata/link-v1.txt"))))))
	want := Design{ap3cmcs.Spec{Family: ap3cmcs.SquareRoot, Size: 12, Seed: 7}, 200_000, 3, must(datasets.Config("b2")).Named(designName)}
	if again := must(openLink(must(got.link()))); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(again, want) {
		t.Errorf("got %+v, then %+v", got, again)
	}
}

func TestBadLinksSayWhy(t *testing.T) {
	good := string(must(json.Marshal(firstDesign())))
	with := func(old, replacement string) string {
		return "v1." + base64.RawURLEncoding.EncodeToString([]byte(strings.Replace(good, old, replacement, 1)))
	}
	for link, want := range map[string]string{
		"top":                               "no design",
		"v2.e30":                            "version 2",
		"v1.bnVsbA":                         "unknown family",
		with("", "")[:99]:                   "cut short",
		"v1." + strings.Repeat("A", 9000):   "too long",
		with(`"random"`, `"x; y"`):          "unknown family",
		with(`"size":20`, `"size":500`):     "size 500",
		with(`"size":20`, `"size":8`):       "size 8",
		with(`"seed":1`, `"seed":2040001`):  "seed 2040001",
		with(`1000000`, `3000000000`):       "work 3000000000",
		with(`"work"`, `"time"`):            `"time"`,
		with(`[1,0,2]`, `[1,0,9]`):          "sums to 10",
		with(`"split":0.8`, `"split":8`):    "split 8",
		with(`first-worsen`, `first-other`): "unknown component",
	} {
		if _, err := openLink(link); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func finish(lab *Lab, design Design) (standings Standings, calls int) {
	for ; !standings.Done; calls++ {
		standings = must(lab.advance(design))
	}
	return standings, calls
}

func TestRace(t *testing.T) {
	var lab Lab
	aimless := smallDesign(ap3cmcs.Clique, cmcs.NewA(cmcs.Chain{Components: []string{ap3cmcs.RandomSwap}, Success: cmcs.Matrix{{1}}, Failure: cmcs.Matrix{{1}}}))
	if first := must(lab.advance(aimless)).Duels[0]; len(first.Differences) != 1 || first.Verdict != "" {
		t.Errorf("the first answer is %+v", first)
	}
	standings, _ := finish(&lab, aimless)
	for _, d := range standings.Duels {
		if d.Verdict != "loss" || d.Mean <= 0 {
			t.Errorf("random swaps against %s: %s by %v", d.Rival, d.Verdict, d.Mean)
		}
	}

	copied := smallDesign(ap3cmcs.Clique, ap3cmcs.PaperC3())
	standings, calls := finish(&lab, copied)
	if calls != slices.Max(looks) {
		t.Errorf("an edit took %d calls: the rivals ran again", calls)
	}
	if d := standings.Duels[1]; d.Rival != "paper-c3" || d.Verdict != "undecided" || slices.Min(d.Differences) != 0 || slices.Max(d.Differences) != 0 {
		t.Errorf("against itself: %+v", d)
	}

	copied.Instance.Seed++
	if standings = must(lab.advance(copied)); standings.Instances != 0 {
		t.Error("another seed kept the old instances' costs")
	}
}

func TestNoSeedReachesTheTestSet(t *testing.T) {
	for _, seed := range []uint64{0, 10_000, maxSeed} {
		if spec := (ap3cmcs.Spec{Seed: seed}); spec.IsTest() || raceInstance(spec, 0).IsTest() || raceInstance(spec, slices.Max(looks)).IsTest() {
			t.Errorf("seed %d does", seed)
		}
	}
}

func TestWatchingARaceOfEqualsRarelyShowsAWinner(t *testing.T) {
	const races, rivals = 200, 8
	random, fooled := rand.New(rand.NewPCG(1, 2)), 0
	for range races {
		named := false
		for range rivals {
			var differences []float64
			for range slices.Max(looks) {
				differences = append(differences, random.NormFloat64())
				verdict := judge("", differences, rivals).Verdict
				named = named || verdict == "win" || verdict == "loss"
			}
		}
		if named {
			fooled++
		}
	}
	// 5% of the races, and two standard errors.
	if fooled > 16 {
		t.Errorf("%d of %d races showed a winner at some time", fooled, races)
	}
}
