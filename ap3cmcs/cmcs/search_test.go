package cmcs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"
)

// number is a solution that is its own cost.
type number struct {
	value  float64
	broken bool
}

func (n *number) Cost() float64          { return n.value }
func (n *number) Clone() *number         { return new(*n) }
func (n *number) CopyFrom(other *number) { *n = *other }

func (n *number) Check() error {
	if n.broken {
		return errors.New("it is in pieces")
	}
	return nil
}

// step is the work of every scripted step, so a budget counts steps.
const step = 1000

// A script logs each call as the component's name and the cost it was given.
type script struct{ calls []string }

// component changes the cost by each amount in turn, and then not at all.
func (s *script) component(name string, changes ...float64) Component[*number] {
	return NewClimber(name, func(n *number, run *Run) {
		s.calls = append(s.calls, fmt.Sprint(name, n.value))
		run.Spend(step - stepWork)
		if len(changes) > 0 {
			n.value, changes = n.value+changes[0], changes[1:]
		}
	})
}

// expect runs from cost 100, and checks the calls and the trace.
func (s *script) expect(t *testing.T, config Config, steps int64, pool Pool[*number], calls, trace string) Result[*number] {
	t.Helper()
	start := &number{value: 100}
	result, err := Search(t.Context(), start, pool, config, Options{Budget: Work(steps * step)})
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, improvement := range result.Trace {
		found = append(found, fmt.Sprint(improvement.Component, improvement.Cost, "@", improvement.Work/step))
	}
	if got := strings.Join(s.calls, " "); got != calls {
		t.Errorf("calls %q, want %q", got, calls)
	}
	if got := strings.Join(found, " "); got != trace {
		t.Errorf("trace %q, want %q", got, trace)
	}
	if last := result.Trace[len(result.Trace)-1].Cost; result.Best.value != last || result.Cost != last || start.value != 100 {
		t.Errorf("best %v, cost %v, start %v", result.Best.value, result.Cost, start.value)
	}
	return result
}

// climbThenMutate repeats h while it improves, and then applies m once.
func climbThenMutate() Chain {
	return Chain{Components: []string{"h", "m"}, Success: Matrix{{2, 0}, {2, 0}}, Failure: Matrix{{0, 2}, {2, 0}}}
}

func alone(name string) Chain {
	return Chain{Components: []string{name}, Success: Matrix{{1}}, Failure: Matrix{{1}}}
}

func TestStrategyAFollowsAHandTrace(t *testing.T) {
	var s script
	// The fall from 110 to 95 is a success though no new best; standing still is not.
	result := s.expect(t, NewA(climbThenMutate()), 7, Pool[*number]{s.component("h", -10, 0, -15, -10, 0), s.component("m", 20, 5)},
		"h100 h90 m90 h110 h95 h85 m85", "100@0 h90@1 h85@5")
	want := []Transitions{{[]string{"h", "m"}, [][]int64{{3, 0}, {0, 0}}, [][]int64{{0, 2}, {2, 0}}}}
	if !reflect.DeepEqual(result.Transitions, want) || result.Stop != StopWork || result.Steps != 7 || result.Work != 7*step {
		t.Errorf("got %+v", result.Report)
	}
}

func TestStrategyBPolishesEachNewBestPastTheThreshold(t *testing.T) {
	var s script
	pool := Pool[*number]{s.component("h", -10, 0, -15, -6), s.component("m", 20), s.component("v", -1, 0, 0, 0), s.component("w", -7, 3, 0)}
	// At step 3 the best, 90, is polished while the chain stays at 110. The chain's
	// 95 is no new best of its own; its 89 is, though worse than the polished 82.
	s.expect(t, NewB(climbThenMutate(), 0.25, "v", "w"), 12, pool,
		"h100 h90 m90 v90 v89 w89 v82 w82 h110 h95 v89 w89", "100@0 h90@1 v89@4 w82@6")
}

func TestStrategyBReturnsItsBestIfNoPolishRan(t *testing.T) {
	var s script
	s.expect(t, NewB(alone("h"), 1, "v"), 2, Pool[*number]{s.component("h", -1, 4), s.component("v", -50)}, "h100 h99", "100@0 h99@1")
}

func TestStrategyCStartsPhaseTwoFromTheBest(t *testing.T) {
	for _, c := range []struct {
		split        float64
		calls, trace string
	}{
		{0.6, "a100 a90 a120 b90 b88", "100@0 a90@1 b88@4"},
		{0, "b100 b98 b98 b98 b98", "100@0 b98@1"},
		{1, "a100 a90 a120 a120 a120", "100@0 a90@1"},
	} {
		var s script
		s.expect(t, NewC(alone("a"), alone("b"), c.split), 5, Pool[*number]{s.component("a", -10, 30), s.component("b", -2)}, c.calls, c.trace)
	}
}

func idle(*number, *Run) {}

func TestTransitionsFollowTheirProbabilities(t *testing.T) {
	rows := Matrix{{1, 0, 9}, {5, 3, 2}, {0, 10, 0}}
	chain := Chain{Components: []string{"a", "b", "c"}, Denominator: 10, Success: rows, Failure: rows}
	pool := Pool[*number]{NewMutation("a", idle), NewMutation("b", idle), NewMutation("c", idle)}
	result, err := Search(t.Context(), &number{}, pool, NewA(chain), Options{Budget: Work(200_000 * stepWork), Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	for from, row := range result.Transitions[0].Failure {
		for to, count := range row {
			want, got := chain.Probability(false, from, to), float64(count)/float64(row[0]+row[1]+row[2])
			if math.Abs(got-want) > 0.01 || want == 0 && count > 0 {
				t.Errorf("%d to %d: frequency %v, want %v", from, to, got, want)
			}
		}
	}
}

func TestWaysToStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	spin := func(_ *number, run *Run) {
		for !run.Done() { //nolint:staticcheck // Waiting for the end is the point.
		}
	}
	for _, c := range []struct {
		want   StopReason
		cost   float64
		budget Budget
		apply  func(*number, *Run)
	}{
		{StopTime, 0, Time(time.Millisecond), spin},
		{StopWork, 0, Work(1e5), spin},
		{StopOptimal, -3, Time(time.Hour), func(n *number, run *Run) { n.value--; run.ProveBound(-3) }},
		{StopCancelled, -1, Time(time.Hour), func(n *number, _ *Run) { n.value--; cancel() }},
	} {
		result, err := Search(ctx, &number{}, Pool[*number]{NewClimber("a", c.apply)}, NewA(alone("a")), Options{Budget: c.budget})
		if err != nil || result.Stop != c.want || result.Cost != c.cost {
			t.Errorf("want %s: got %s at %v, %v", c.want, result.Stop, result.Cost, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	one := func(apply func(*number, *Run)) Pool[*number] { return Pool[*number]{NewMutation("a", apply)} }
	for want, pool := range map[string]Pool[*number]{
		`component "a" broke the solution: it is in pieces`: one(func(n *number, _ *Run) { n.broken = true }),
		`component "a" broke the solution: its cost is NaN`: one(func(n *number, _ *Run) { n.value = math.NaN() }),
		`component "a" panicked: oops`:                      one(func(*number, *Run) { panic("oops") }),
		`component "a" has no Apply`:                        one(nil),
		`two components are named "a"`:                      append(one(idle), one(idle)...),
		`unknown component "a"; the pool has b`:             {NewMutation("b", idle)},
	} {
		_, err := Search(t.Context(), &number{}, pool, NewA(alone("a")), Options{Budget: Work(step)})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, budget := range []Budget{{}, Work(-1), {Time: 1, Work: 1}} {
		if _, err := Search(t.Context(), &number{}, one(idle), NewA(alone("a")), Options{Budget: budget}); err == nil {
			t.Errorf("budget %+v was accepted", budget)
		}
	}
}
