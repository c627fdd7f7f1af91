package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// An Interval is a mean with its 95% t interval, for other instances of the same
// families and sizes.
type Interval struct{ Mean, Low, High float64 }

// strata numbers a sample's values by family and size, as a study fixes their mix.
func (r *Results) strata(sample []float64) []int {
	if len(sample) != len(r.Cases) {
		return nil
	}
	return stats.Strata(r.Cases, Case.group)
}

func (r *Results) interval(sample []float64) Interval {
	estimate := stats.Mean(sample, r.strata(sample))
	low, high := estimate.Range()
	return Interval{estimate.Mean, low, high}
}

// String returns a form such as "1.250 (1.100 to 1.400)".
func (i Interval) String() string { return fmt.Sprintf("%s (%s)", texttable.Rounded(i.Mean), i.span()) }

func (i Interval) span() string { return texttable.Span(i.Low, i.High) }

// A ConfigSummary describes the errors of one configuration.
type ConfigSummary struct {
	Config string
	Error  Interval
	// Median and Worst are over single runs.
	Median, Worst float64
	// Hits counts the runs that reached the cost that errors are measured from.
	Hits, Runs int
	// Seconds is the mean time of a run.
	Seconds float64

	legend texttable.Legend
}

// A Summary has an entry for each configuration, in the study's order. It is a [Table].
type Summary []ConfigSummary

// Summary describes each configuration's errors. Without runs, they are NaN.
func (r *Results) Summary() Summary {
	summary := make(Summary, len(r.Configs))
	for k, config := range r.Configs {
		runs, errors := r.runsOf(k), r.Errors(config.Name)
		s := ConfigSummary{Config: config.Name, Error: r.interval(r.sample(runs, finalError)), Median: stats.Median(errors), Worst: math.NaN(), Runs: len(runs), legend: r.legend()}
		if len(errors) > 0 {
			s.Worst = slices.Max(errors)
		}
		for _, run := range runs {
			s.Seconds += run.Elapsed.Seconds() / float64(len(runs))
			if run.Error <= tolerance {
				s.Hits++
			}
		}
		summary[k] = s
	}
	return summary
}

// Best returns the first entry with the lowest mean error. Whether its lead is
// more than chance is for [Results.PairedTests] to say. Without runs, it is the zero value.
func (s Summary) Best() ConfigSummary {
	measured := slices.DeleteFunc(slices.Clone(s), func(c ConfigSummary) bool { return math.IsNaN(c.Error.Mean) })
	if len(measured) == 0 {
		return ConfigSummary{}
	}
	return slices.MinFunc(measured, func(a, b ConfigSummary) int { return cmp.Compare(a.Error.Mean, b.Error.Mean) })
}

// Header implements [Table].
func (s Summary) Header() []string { return summaryHeader(s.legend()) }

func summaryHeader(l texttable.Legend) []string {
	return []string{"Configuration", l.Heading("Mean error"), "95% interval", l.Heading("Median"), l.Heading("Worst"), "Reached best"}
}

// Rows implements [Table].
func (s Summary) Rows() [][]string {
	return rowsOf(s, func(c ConfigSummary) []string {
		return []string{c.Config, texttable.Rounded(c.Error.Mean), c.Error.span(), texttable.Rounded(c.Median), texttable.Rounded(c.Worst), fmt.Sprintf("%d of %d", c.Hits, c.Runs)}
	})
}

// String returns the table and its notes as plain text.
func (s Summary) String() string { return texttable.Captioned(s) }

func (s Summary) exact() grid {
	header := []string{"config", "mean_error", "low", "high", "median_error", "worst_error", "hits", "runs", "mean_seconds"}
	return grid{header, rowsOf(s, func(c ConfigSummary) []string {
		return []string{
			c.Config, texttable.Precise(c.Error.Mean), texttable.Precise(c.Error.Low), texttable.Precise(c.Error.High), texttable.Precise(c.Median), texttable.Precise(c.Worst),
			strconv.Itoa(c.Hits), strconv.Itoa(c.Runs), texttable.Precise(c.Seconds),
		}
	})}
}

// A Group is one configuration's error on the instances of one family and size.
type Group struct {
	Config, Family string
	Size           int
	Error          Interval
	Instances      int

	legend texttable.Legend
}

// Groups is a [Table] of mean errors, with a row for each family and size and a
// column for each configuration.
type Groups []Group

// ByGroup returns the errors by family and size, in the order of the cases.
func (r *Results) ByGroup() (groups Groups) {
	groups = texttable.NoRows(Group{legend: r.legend()})
	for _, first := range r.Cases.First(1) {
		part := r.Where(func(c Case) bool { return c.group() == first.group() })
		for k, config := range r.Configs {
			groups = append(groups, Group{config.Name, first.Family, first.Size, part.interval(part.sample(part.runsOf(k), finalError)), len(part.Cases), r.legend()})
		}
	}
	return groups
}

func (g Groups) configs() (names []string) {
	for _, group := range g {
		if !slices.Contains(names, group.Config) {
			names = append(names, group.Config)
		}
	}
	return names
}

// Header implements [Table].
func (g Groups) Header() []string {
	return append([]string{"Family", "Size", "Instances"}, g.configs()...)
}

// Rows implements [Table].
func (g Groups) Rows() (rows [][]string) {
	configs, rowOf := g.configs(), map[groupKey][]string{}
	for _, group := range g {
		key, labels := groupKey{group.Family, group.Size}, []string{group.Family, strconv.Itoa(group.Size), strconv.Itoa(group.Instances)}
		if rowOf[key] == nil {
			rowOf[key] = append(labels, make([]string, len(configs))...)
			rows = append(rows, rowOf[key])
		}
		rowOf[key][len(labels)+slices.Index(configs, group.Config)] = texttable.Rounded(group.Error.Mean)
	}
	return rows
}

// String returns the table and its notes as plain text.
func (g Groups) String() string { return texttable.Captioned(g) }

func (g Groups) exact() grid {
	return grid{[]string{"config", "family", "size", "instances", "mean_error", "low", "high"}, rowsOf(g, func(group Group) []string {
		return []string{
			group.Config, group.Family, strconv.Itoa(group.Size), strconv.Itoa(group.Instances),
			texttable.Precise(group.Error.Mean), texttable.Precise(group.Error.Low), texttable.Precise(group.Error.High),
		}
	})}
}
