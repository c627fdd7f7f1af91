package tune

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune/internal/space"
)

// A Subset is a set of components and what a search spent on it. A Strategy C
// candidate with two subsets counts for both.
type Subset struct {
	Components       []string
	Candidates, Runs int
	// Seconds sums the budgets of its runs.
	Seconds float64

	interrupted bool
}

// Subsets is a table of subsets.
type Subsets []Subset

// Subsets lists the component subsets that were tried, the most costly first.
func (r *Result) Subsets() Subsets { return slices.Clone(r.subsets) }

// Top returns the first count subsets.
func (s Subsets) Top(count int) Subsets { return s[:min(max(count, 0), len(s))] }

// Header names the columns.
func (Subsets) Header() []string { return []string{"Components", "Candidates", "Runs", "Seconds"} }

// Rows returns one row for each subset.
func (s Subsets) Rows() [][]string {
	rows := make([][]string, len(s))
	for i, subset := range s {
		rows[i] = []string{
			strings.Join(subset.Components, ", "), strconv.Itoa(subset.Candidates), strconv.Itoa(subset.Runs), fmt.Sprintf("%.3f", subset.Seconds),
		}
	}
	return rows
}

func subsetKey(chain cmcs.Chain) string {
	return strings.Join(slices.Sorted(slices.Values(chain.Components)), "\x00")
}

// tally books one run, perhaps its candidate's first.
func (s *search) tally(config cmcs.Config, length cmcs.Budget, first bool) {
	s.runs++
	previous := ""
	for _, chain := range config.Phases {
		key := subsetKey(chain)
		if key == previous {
			continue
		}
		if previous = key; s.subsets[key] == nil {
			s.subsets[key] = &Subset{Components: slices.Clone(chain.Components)}
		}
		subset := s.subsets[key]
		subset.Runs++
		if subset.Seconds += length.Seconds(); first {
			subset.Candidates++
		}
	}
}

func (s *search) sortedSubsets(interrupted bool) Subsets {
	var subsets Subsets
	for _, key := range slices.Sorted(maps.Keys(s.subsets)) {
		subset := *s.subsets[key]
		subset.interrupted = interrupted
		subsets = append(subsets, subset)
	}
	slices.SortStableFunc(subsets, func(a, b Subset) int { return cmp.Compare(b.Seconds, a.Seconds) })
	return subsets
}

// A SubsetCount is a row of the paper's Table 1.
type SubsetCount struct {
	Strategy   cmcs.Strategy
	Components int
	// Sets counts the subsets with a mutation and a climber, or for Strategy C
	// their ordered pairs, a subset with itself included.
	Sets int64
	// Minutes is the paper's training time for them: 4 a set, or 6 for Strategy C.
	Minutes float64
}

// SubsetCounts is a table of counts.
type SubsetCounts []SubsetCount

// CountSubsets computes the paper's Table 1 for a pool and the given chain sizes,
// by default 2 and 3.
func CountSubsets(pool []cmcs.Info, components ...int) SubsetCounts {
	if len(components) == 0 {
		components = []int{2, 3}
	}
	var counts SubsetCounts
	for _, strategy := range []cmcs.Strategy{cmcs.StrategyA, cmcs.StrategyB, cmcs.StrategyC} {
		stages, seconds := stageCounts(strategy)
		for _, size := range components {
			sets := space.CountSets(pool, size, strategy)
			counts = append(counts, SubsetCount{strategy, size, sets, float64(sets) * float64(stages*seconds) / 60})
		}
	}
	return counts
}

// Header names the columns.
func (SubsetCounts) Header() []string {
	return []string{"Strategy", "Components", "Component sets", "Generation time, min"}
}

// Rows returns one row for each strategy and size.
func (c SubsetCounts) Rows() [][]string {
	rows := make([][]string, len(c))
	for i, count := range c {
		rows[i] = []string{string(count.Strategy), strconv.Itoa(count.Components), strconv.FormatInt(count.Sets, 10), fmt.Sprintf("%.0f", count.Minutes)}
	}
	return rows
}

// ListedPool is the paper's pool as its text lists it, with 4 mutations and 6
// climbers: Hungarian(d) is there once, as dimension 1. ap3cmcs.PaperPool has all
// three dimensions.
func ListedPool() []cmcs.Info {
	return slices.DeleteFunc(ap3cmcs.PaperPool().Infos(), func(info cmcs.Info) bool {
		return info.Name == ap3cmcs.Hungarian2 || info.Name == ap3cmcs.Hungarian3
	})
}
