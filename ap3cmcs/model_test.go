package ap3cmcs

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

func sparse(t *testing.T, sizes [3]int, listed map[Triple]float64, options ...InstanceOption) *Instance {
	t.Helper()
	instance, err := NewSparse(sizes, maps.All(listed), options...)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func TestBadListsAndRulesAreRefusedByName(t *testing.T) {
	two := [3]int{2, 2, 2}
	listing := func(sizes [3]int, cost float64, triples ...Triple) error {
		_, err := NewSparse(sizes, func(yield func(Triple, float64) bool) {
			for at := 0; at < len(triples) && yield(triples[at], cost); {
				at++
			}
		})
		return err
	}
	cube, _ := Generate(Random, 3, 1)
	with := func(option InstanceOption) error {
		_, err := cube.With(option)
		return err
	}
	solving := func(rules Rules, options Options) error {
		_, err := Solve(t.Context(), sparse(t, [3]int{2, 50_000, 2}, nil, WithRules(rules)), options)
		return err
	}
	for cause, err := range map[string]error{
		"listed twice":          listing(two, 1, Triple{0, 1, 1}, Triple{0, 1, 1}),
		"outside the sizes":     listing(two, 1, Triple{0, -2, 1}),
		"too large":             listing(two, 1e308, Triple{0, 1, 1}),
		"100000 a side":         listing([3]int{1, 1, MaxSparseSize + 1}, 1),
		"needs optional":        with(WithRules(Rules{SkipCost: 1})),
		"skip cost NaN":         with(WithRules(Rules{Optional: true, SkipCost: math.NaN()})),
		"capacity of group j":   with(WithRules(Rules{Capacity: [3]int{1, -1, 1}})),
		"reward for being left": with(WithRules(Rules{Optional: true, SkipCost: -1, Capacity: [3]int{1, 2, 1}})),
		"room for 30000000":     with(WithRules(Rules{Capacity: [3]int{1e7, 1e7, 1e7}})),
		"change to maximising":  with(Maximize()),
		"is negative":           solving(Rules{}, Options{Best: -1}),
		"10001 alternatives":    solving(Rules{}, Options{Best: maxBest + 1}),
		FirstWorsen:             solving(Rules{Capacity: [3]int{5000, 5000, 5000}}, Options{Config: PaperC3()}),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("the error is %v, which does not say %q", err, cause)
		}
	}
}

func TestEvaluateHoldsTriplesToTheRules(t *testing.T) {
	listed := map[Triple]float64{{0, 0, 0}: 0.1, {0, 1, 0}: 0.2, {0, Nobody, 0}: 4, {1, 0, 1}: 8, {Nobody, 1, Nobody}: math.Inf(1), {Nobody, Nobody, 1}: 16}
	instance := sparse(t, [3]int{2, 2, 2}, listed, WithRules(Rules{SkipCost: 32, Capacity: [3]int{2, 2, 2}}))
	if cost, err := instance.Evaluate([]Triple{{0, 0, 0}, {0, 1, 0}}); cost != 48.3 || err != nil {
		t.Errorf("the cost is %v, %v", cost, err)
	}
	for cause, triples := range map[string][]Triple{
		"j = 1 may not be left out":       {{0, 0, 0}},
		"i = 0 is used more than 2 times": {{0, 0, 0}, {0, 1, 0}, {0, Nobody, 0}},
		"is there twice":                  {{0, 1, 0}, {0, 1, 0}},
		"is forbidden":                    {{1, 1, 1}},
		"fewer than two members":          {{Nobody, Nobody, 1}},
	} {
		if _, err := instance.Evaluate(triples); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("the error is %v, which does not say %q", err, cause)
		}
	}
}

func TestRulesThatChangeNothingLeaveAnInstancePlain(t *testing.T) {
	cube, _ := Generate(Random, 12, 1)
	same, _ := cube.With(WithRules(Rules{Capacity: [3]int{1, 1, 0}}))
	options := Options{Budget: cmcs.Work(1e6)}
	want, _ := Solve(t.Context(), cube, options)
	if got, _ := Solve(t.Context(), same, options); same.Digest() != cube.Digest() || got.Work != want.Work || !slices.Equal(got.Triples, want.Triples) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOddLabelsAreQuotedInErrors(t *testing.T) {
	labels := WithLabels([]string{"x\ny\033[2J", "Smith, J", "z"}, nil, nil)
	failed, err := Solve(t.Context(), sparse(t, [3]int{3, 4, 4}, nil, labels), Options{Budget: cmcs.Work(1e7)})
	if want := `no allowed triple can place i = "x\ny\x1b[2J", "Smith, J", z`; err == nil || !strings.HasSuffix(failed.Infeasible.Error(), want) {
		t.Errorf("the error is %v", err)
	}
}

func TestInfeasibilityNamesTheMembersWithTooFewPartners(t *testing.T) {
	const size = 30
	// Three of the first group can only go with two of the third.
	cost := func(i, j, k int) float64 {
		if i >= 4 && i <= 6 && k > 1 {
			return math.NaN()
		}
		return float64((i*7 + j*k) % 11)
	}
	dense, _ := NewFunc([3]int{size, size, size}, cost, WithGroupNames("teacher", "slot", "room"))
	for _, instance := range []*Instance{dense, sparse(t, dense.Sizes(), maps.Collect(dense.Entries()), WithGroupNames("teacher", "slot", "room"))} {
		failed, err := Solve(t.Context(), instance, Options{Budget: cmcs.Work(1e9)})
		if err != ErrInfeasible { //nolint:errorlint // Released programs may compare it so.
			t.Fatalf("%v: %v", instance, err)
		}
		if cause := failed.Infeasible; !slices.Equal(cause.Members[0], []int{4, 5, 6}) || !strings.Contains(cause.Error(), "only go with room = 0, 1") {
			t.Errorf("%v: %v", instance, cause)
		}
		most, _ := instance.With(WithRules(Rules{Most: true}))
		if result, err := Solve(t.Context(), most, Options{Budget: cmcs.Work(5e7)}); err != nil || len(result.Triples) != size-1 || result.MaxTriples != size-1 {
			t.Errorf("%v: %d triples of at most %d, %v", most, len(result.Triples), result.MaxTriples, err)
		}
	}
}

// chainOfMembers lists triples of members whose indices differ by at most one, so that the
// relaxation falls into many parts and dynamic programming gives the truth.
func chainOfMembers(size int, random *rand.Rand) map[Triple]float64 {
	listed := map[Triple]float64{}
	for i := range size {
		for code := range 16 {
			j, k := max(i-1+code/4, 0), max(i-1+code%4, 0)
			if code/4 == 3 {
				j = Nobody
			} else if code%4 == 3 {
				k = Nobody
			}
			if code < 15 && max(j, k) < size && k <= i+1 && random.IntN(3) > 0 {
				listed[Triple{i, j, k}] = -float64(random.IntN(1000))
			}
		}
	}
	return listed
}

// bestOfChain returns the best few totals, by dynamic programming over which nearby members are used.
func bestOfChain(size int, listed map[Triple]float64, rules Rules, best int) []float64 {
	const bonus = 1e7
	type window struct{ j, k uint }
	totals := map[window][]float64{{}: {3 * float64(size) * rules.SkipCost}}
	for i := range size {
		next := map[window][]float64{}
		keep := func(w window, from []float64, cost float64) {
			w = window{w.j >> 1, w.k >> 1}
			for _, total := range from {
				next[w] = append(next[w], total+cost)
			}
			slices.Sort(next[w])
			next[w] = next[w][:min(len(next[w]), best)]
		}
		for w, from := range totals {
			keep(w, from, 0)
			for code := range 16 {
				triple, taken, members := Triple{i, Nobody, Nobody}, window{}, 1.0
				if code/4 < 3 && i-1+code/4 >= 0 {
					triple[1], taken.j, members = i-1+code/4, 1<<(code/4), members+1
				}
				if code%4 < 3 && i-1+code%4 >= 0 {
					triple[2], taken.k, members = i-1+code%4, 1<<(code%4), members+1
				}
				if cost, ok := listed[triple]; ok && w.j&taken.j == 0 && w.k&taken.k == 0 && (i > 0 || code/4 != 0 && code%4 != 0) {
					if rules.Most && members == 3 {
						cost -= bonus
					}
					keep(window{w.j | taken.j, w.k | taken.k}, from, cost-members*rules.SkipCost)
				}
			}
		}
		totals = next
	}
	all := slices.Concat(slices.Collect(maps.Values(totals))...)
	slices.Sort(all)
	for at := range all {
		all[at] -= bonus * math.Round(all[at]/bonus)
	}
	return all[:best]
}

func TestManyPartsAgreeWithDynamicProgramming(t *testing.T) {
	for seed := range max(1, *puzzleCount/100) {
		random := rand.New(rand.NewPCG(seed, 3))
		size, best := 40+random.IntN(160), 1+random.IntN(8)
		listed, rules := chainOfMembers(size, random), Rules{Optional: true, Most: seed%3 == 2, SkipCost: float64(200 * random.IntN(3))}
		result, err := Solve(t.Context(), sparse(t, [3]int{size, size, size}, listed, WithRules(rules)), Options{Budget: cmcs.Work(2e9), Best: best})
		var got []float64
		for _, solution := range result.Alternatives {
			got = append(got, solution.Cost)
		}
		if want := bestOfChain(size, listed, rules, best); err != nil || !result.Ranked || !slices.Equal(got, want) {
			t.Fatalf("seed %d, size %d, %+v: got %v, ranked %v after %d work, %v; want %v", seed, size, rules, got, result.Ranked, result.Work, err, want)
		}
	}
}

func TestEachSourceReachesThePlainOptimum(t *testing.T) {
	for _, family := range []Family{Clique, SquareRoot, Geometric} {
		plain, _ := Generate(family, 22, 20_000_123)
		options := Options{Budget: cmcs.Work(2e9)}
		want, _ := Solve(t.Context(), plain, options)
		most, _ := plain.With(WithRules(Rules{Most: true}))
		for _, instance := range []*Instance{most, sparse(t, plain.Sizes(), maps.Collect(plain.Entries()))} {
			if got, err := Solve(t.Context(), instance, options); err != nil || !want.Optimal || !got.Optimal || got.Cost != want.Cost {
				t.Errorf("%s, %v: %v, optimal %v, %v; want %v", family, instance, got.Cost, got.Optimal, err, want.Cost)
			}
		}
	}
}

func TestAThinListIsCompleted(t *testing.T) {
	const size = 80
	random, listed := rand.New(rand.NewPCG(1, 1)), map[Triple]float64{}
	for len(listed) < 100*size {
		listed[Triple{random.IntN(size), random.IntN(size), random.IntN(size)}] = float64(random.IntN(100))
	}
	for _, config := range []cmcs.Config{Tuned(), PaperC3()} {
		if result, err := Solve(t.Context(), sparse(t, [3]int{size, size, size}, listed), Options{Config: config, Budget: cmcs.Work(6e7)}); err != nil || len(result.Triples) != size {
			t.Errorf("%s: %d triples, %v", config.Name, len(result.Triples), err)
		}
	}
}

func TestALargeListObeysItsBudgetAndCancellation(t *testing.T) {
	const size = 5000
	instance := sparse(t, [3]int{size, size, size}, chainOfMembers(size, rand.New(rand.NewPCG(1, 2))))
	for _, config := range []cmcs.Config{Tuned(), PaperC3()} {
		for _, work := range []int64{1e5, 3e6, 2e7} {
			if result, err := Solve(t.Context(), instance, Options{Config: config, Budget: cmcs.Work(work)}); err != nil || result.Work > work+2000*size {
				t.Errorf("%s spent %d of %d work: %v", config.Name, result.Work, work, err)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := Solve(ctx, instance, Options{Budget: cmcs.Work(1e12)}); err != nil || result.Stop != cmcs.StopCancelled {
		t.Errorf("stopped by %s: %v", result.Stop, err)
	}
}

func TestComponentsApplyByHandToAStateWithRules(t *testing.T) {
	cube, _ := Generate(Random, 6, 1)
	instance, _ := cube.With(WithRules(Rules{Capacity: [3]int{2, 3, 2}}))
	state, run := NewState(instance, 1), cmcs.NewRun(t.Context(), cmcs.Budget{}, 1)
	for _, component := range FullPool() {
		before := state.Cost()
		if component.Apply(state, run); component.Kind == cmcs.Climber && state.Cost() > before {
			t.Errorf("%s raised the cost from %v to %v", component.Name, before, state.Cost())
		}
		if solution := state.Solution(); len(solution.Triples) == 12 && solution.Cost != state.Cost() {
			t.Errorf("after %s the state costs %v, and its solution %v", component.Name, state.Cost(), solution.Cost)
		}
	}
	for position := range 3 {
		state.SetTriple(position, Triple{0, position, position})
	}
	if err := state.Check(); err == nil || !strings.Contains(err.Error(), "i = 0 is used more than 2 times") {
		t.Errorf("the error is %v", err)
	}
}

func TestAHugeScoreLeavesThousandsOfSmallOnesRankedInLittleWork(t *testing.T) {
	const size = 60
	instance, err := NewFunc([3]int{1, size, size}, func(_, j, k int) float64 {
		if j+k == 0 {
			return 1e30
		}
		return float64((j*size+k)*7%(size*size)) / 10
	}, Maximize(), WithRules(Rules{Optional: true}))
	if err != nil {
		t.Fatal(err)
	}
	result, err := Solve(t.Context(), instance, Options{Best: 3, Budget: cmcs.Work(2e8)})
	if err != nil || !result.Ranked || result.Bound != 1e30 || result.Alternatives[1].Cost != 359.9 || result.Alternatives[2].Cost != 359.8 {
		t.Errorf("%v: %v, ranked %v, bound %v", err, result.Alternatives, result.Ranked, result.Bound)
	}
}

func TestSmallScoresAreRankedAfterHugeOnes(t *testing.T) {
	scores := map[Triple]float64{{0, 0, 0}: 1e30, {1, 0, 0}: 1e30, {0, 0, 1}: 6.6, {2, 0, 0}: 17.4, {2, 0, 1}: 1e30, {1, 0, 1}: 1e30}
	instance := sparse(t, [3]int{3, 1, 2}, scores, Maximize(), WithRules(Rules{Optional: true}))
	result, err := Solve(t.Context(), instance, Options{Best: 5, Budget: cmcs.Work(1e9)})
	if err != nil || !result.Ranked || result.Stop != cmcs.StopOptimal || len(result.Alternatives) != 5 || result.Alternatives[4].Cost != 17.4 {
		t.Errorf("%v: %v, ranked %v, stopped by %s", err, result.Alternatives, result.Ranked, result.Stop)
	}
}

func TestAFewTriplesAmongManyMembersAreProvenTheMostAndTheBest(t *testing.T) {
	costs := map[Triple]float64{{0, 0, 0}: math.Pi, {0, 1, 1}: math.E, {1, 2, 2}: math.Sqrt2, {1, 1, 2}: math.Ln2}
	instance := sparse(t, [3]int{20_000, 20_000, 20_000}, costs, WithRules(Rules{Most: true}))
	result, err := Solve(t.Context(), instance, Options{Budget: cmcs.Work(2e9)})
	if err != nil || result.Stop != cmcs.StopOptimal || result.MaxTriples != 2 || math.Abs(result.Cost-math.Pi-math.Ln2) > 1e-12 {
		t.Errorf("%v: cost %v, bound %v, stopped by %s", err, result.Cost, result.Bound, result.Stop)
	}
}
