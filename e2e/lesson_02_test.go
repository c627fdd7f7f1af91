package e2e

import (
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
)

func init() {
	// The notebook's charts of the recorded experiment are drawn from these results.
	recorded := func(v view) *replicate.Results { return must(replicate.Recorded("strategies"))(v.t) }
	answer := func(v view, tests replicate.Tests, first, second, family string) replicate.Test {
		at := slices.IndexFunc(tests, func(t replicate.Test) bool { return t.First == first && t.Second == second && t.Family == family })
		if at < 0 {
			v.t.Fatalf("%s is not compared with %s", first, second)
		}
		return tests[at]
	}
	searchErrors := func(v view, arm string) (errors []float64) {
		for _, search := range must(recorded(v).TrainedOn("mix").Select(arm))(v.t).Searches {
			errors = append(errors, search.Error)
		}
		return slices.Sorted(slices.Values(errors))
	}
	lessons["02"] = lesson{
		costly: true,
		claims: []claim{
			{"the table names C2 the winner", func(v view) bool { return slices.Equal(v.table("Better").column("Better"), []string{"C2"}) }},
			{"They lie more than a point apart", func(v view) bool {
				errors, _ := v.chart("Every search").points("C2")
				return slices.Max(errors)-slices.Min(errors) > 1
			}},
		},
		facts: []claim{
			{"Neither reading gives the paper's counts", func(v view) bool {
				t := v.table("Sets in the paper")
				return every([]string{"With 6 climbers", "With 8 climbers"}, func(ours string) bool { return t.column(ours)[0] != t.column("Sets in the paper")[0] })
			}},
			{"With two components, C beats A and B, by about two points, and in all ten searches", func(v view) bool {
				return every([]string{"A2", "B2"}, func(rival string) bool {
					test := answer(v, recorded(v).Tests(), "C2", rival, "")
					return test.Winner() == "C2" && test.Wins == 10 && math.Abs(test.Difference.Mean+2) < 0.2
				})
			}},
			{"if they differ at all, it is by under 0.4 points", func(v view) bool {
				return every(recorded(v).Tests().About("B like A"), func(t replicate.Test) bool { return max(-t.Difference.Low, t.Difference.High) < 0.4 })
			}},
			{"Six searches of C3 found what C2 found, and four ended no better than A", func(v view) bool {
				c3 := searchErrors(v, "C3")
				return c3[5] < slices.Max(searchErrors(v, "C2")) && c3[6] > slices.Min(searchErrors(v, "A3"))
			}},
			{"All of C's lead is on Random, where C2 gains nearly six points. On Clique and Square Root, no difference reaches a fifth of a point", func(v view) bool {
				tests := recorded(v).TestsByFamily().About("C beat")
				gain := -answer(v, tests, "C2", "A2", "random").Difference.Mean
				return gain > 5.5 && gain < 6 && every(tests, func(t replicate.Test) bool { return t.Family == "random" || math.Abs(t.Difference.Mean) < 0.2 })
			}},
			{"All ten searches gain on Random, yet its whiskers reach the line. Split by family there are 54 comparisons", func(v view) bool {
				tests := recorded(v).TestsByFamily()
				random := answer(v, tests, "C2", "A2", "random")
				return len(tests) == 54 && random.Wins == 10 && random.Difference.High == 0
			}},
			{"C2 keeps level with A until its second phase begins, and then drops", func(v view) bool {
				c := v.chart("on the way through")
				return math.Abs(c.at("C2", 8e7)-c.at("A2", 8e7)) < 0.3 && c.last("C2") < c.last("A2")-1.5
			}},
			{"C2 is level with A on the shortest runs, and its lead grows with the budget", func(v view) bool {
				c := v.chart("runs of each length")
				lead := func(work float64) float64 { return c.at("A2", work) - c.at("C2", work) }
				return math.Abs(lead(1e6)) < 0.3 && slices.IsSorted([]float64{lead(1e6), lead(3e6), lead(1e7), lead(3e7), lead(1e8)})
			}},
			{"C3-scratch never finds what the six lucky searches of C3 found", func(v view) bool {
				return searchErrors(v, "C3-scratch")[0] > searchErrors(v, "C3")[5]+1
			}},
			{"A with back-to-best beats C", func(v view) bool {
				worst := slices.Max(searchErrors(v, "A3+back-to-best"))
				return answer(v, recorded(v).Tests(), "C3", "A3+back-to-best", "").Winner() == "A3+back-to-best" && worst < searchErrors(v, "C2")[0]
			}},
			{"on each family alone, A and C are undecided, and their means are within a quarter of a point", func(v view) bool {
				tests := recorded(v).Tests().About("without a mix")
				return len(tests) == 3 && every(tests, func(t replicate.Test) bool { return t.Winner() == "" && math.Abs(t.Difference.Mean) < 0.25 })
			}},
		},
	}
}
