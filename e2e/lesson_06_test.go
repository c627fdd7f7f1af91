package e2e

import (
	"slices"
	"strings"
)

func init() {
	centre := func(c chart, name string) float64 {
		var moment, mass float64
		x, y := c.points(name)
		for i := range x {
			moment, mass = moment+x[i]*y[i], mass+y[i]
		}
		return moment / mass
	}
	lessons["06"] = lesson{
		costly: true,
		claims: []claim{
			{"With twelve glances the picks lean to the right", func(v view) bool {
				c := v.chart("get shaken")
				return centre(c, "the dearest of 12") > 1.25*centre(c, "the dearest of 1")
			}},
			{"the table names dear-swap the winner over random-swap", func(v view) bool {
				return v.table("Better").text("dear-swap", "Better") == "dear-swap"
			}},
			{"shuffle-three is no gain on random-swap", func(v view) bool {
				return v.table("Better").text("shuffle-three", "Better") != "shuffle-three"
			}},
			{"The configurator hired dear-swap", func(v view) bool { return strings.Contains(v.printed(`Hired: .*`), "dear-swap") }},
			{"It is ahead of paper-c3 in every family", func(v view) bool {
				t := v.table("paper-c3")
				return every([]string{"random", "clique", "sqrt"}, func(family string) bool { return t.number(family, "a3") < t.number(family, "paper-c3") })
			}},
			{"the tour is less than a quarter as long", func(v view) bool {
				length := func(title string) float64 { return numbersIn(v.t, v.chart(title).subtitle, 1)[0] }
				return 4*length("built by hand") < length("A random tour")
			}},
			{"The configurator's design beats ours", func(v view) bool { return v.table("Better").text("c3", "Better") == "c3" }},
		},
		facts: []claim{
			{"The double bridge, our cleverest idea, was not hired", func(v view) bool {
				hired := v.printed(`Hired: .*`)
				return strings.Contains(hired, "two-opt") && strings.Contains(hired, "move-city") && !strings.Contains(hired, "double-bridge")
			}},
			{"All five comparisons are undecided", func(v view) bool {
				return slices.Equal(v.table("Better").column("Better"), slices.Repeat([]string{"undecided"}, 5))
			}},
			{"A is ahead in four or five searches of eight. On the mix, C is ahead of each rival in six or seven", func(v view) bool {
				return slices.Equal(v.table("Better").column("Won/tied/lost"), []string{"4/0/4", "3/0/5", "6/0/2", "7/0/1", "6/0/2"})
			}},
		},
		answers: map[int]string{4: `%%
keep := cmcs.NewClimber("bridge-if-better", func(t Tour, run *cmcs.Run) {
	before := t.Clone()
	doubleBridge(t, run)
	if twoOpt(t, run); t.Cost() >= before.Cost() {
		t.CopyFrom(before)
	}
})
tourPool = append(tourPool, keep)
show.Table(bench.Compare(atlas(mapCount, 3000), cmcs.NewA(cmcs.Cycle("bridge-if-better")).Named("keeper"), byHand).PairedTests())`},
		open: []int{6, 7},
	}
}
