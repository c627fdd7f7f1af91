package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

const tolerance = stats.Tolerance

// Results are the runs of a study. They are a [Table]: their [Results.Summary].
//
// The statistics treat instances as the sample, and first average a
// configuration's seeds on each. In a study of one instance, seeds are the sample.
type Results struct {
	Configs []cmcs.Config
	Cases   Cases
	Budget  cmcs.Budget
	// Runs are ordered by case, seed and configuration. Every configuration has
	// run the same cases and seeds.
	Runs []Run
	// Interrupted is set if the study was cancelled before its last run. Its tables and
	// charts then say so, and its tests name no winner.
	Interrupted bool
	// Command records what made the study, for a reader of a saved one.
	Command string
	// Notes say what a reader should know, such as what errors are measured from.
	Notes []string
}

// A Run is one configuration on one case with one seed.
type Run struct {
	// Config and Case are indices into those of the [Results].
	Config, Case int
	Seed         uint64
	// Error is measured by [Case.Error] from Reference: the case's best-known cost
	// or, without one, the best that the study found.
	Error, Reference float64
	Outcome
}

// Names returns the configurations' names in order.
func (r *Results) Names() []string {
	names := make([]string, len(r.Configs))
	for i, config := range r.Configs {
		names[i] = config.Name
	}
	return names
}

// Hardware describes the machines that made the runs.
func (r *Results) Hardware() string { return strings.Join(r.machines(), "; ") }

func (r *Results) machines() (machines []string) {
	for _, run := range r.Runs {
		if !slices.Contains(machines, run.Machine) {
			machines = append(machines, run.Machine)
		}
	}
	return machines
}

// Select returns the results of the named configurations, in the order given.
func (r *Results) Select(names ...string) (*Results, error) {
	selected := *r
	selected.Configs, selected.Runs, selected.Notes = nil, nil, slices.Clone(r.Notes)
	var picks []int
	for _, name := range names {
		at, err := r.index(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(picks, at) {
			picks, selected.Configs = append(picks, at), append(selected.Configs, r.Configs[at])
		}
	}
	for block := range slices.Chunk(r.Runs, max(1, len(r.Configs))) {
		for k, at := range picks {
			run := block[at]
			run.Config = k
			selected.Runs = append(selected.Runs, run)
		}
	}
	return &selected, nil
}

// Where returns the results on the cases that keep accepts.
func (r *Results) Where(keep func(Case) bool) *Results {
	kept := *r
	kept.Cases, kept.Runs, kept.Notes = Cases{}, nil, slices.Clone(r.Notes)
	renumbered := map[int]int{}
	for _, run := range r.Runs {
		if !keep(r.Cases[run.Case]) {
			continue
		}
		if _, known := renumbered[run.Case]; !known {
			renumbered[run.Case] = len(kept.Cases)
			kept.Cases = append(kept.Cases, r.Cases[run.Case])
		}
		run.Case = renumbered[run.Case]
		kept.Runs = append(kept.Runs, run)
	}
	return &kept
}

// Errors returns the error of each run of the named configuration, or nil if
// there is none of that name.
func (r *Results) Errors(config string) (errors []float64) {
	for _, run := range r.runsOf(slices.Index(r.Names(), config)) {
		errors = append(errors, run.Error)
	}
	return errors
}

// Header implements [Table].
func (r *Results) Header() []string { return summaryHeader(r.legend()) }

// Rows implements [Table].
func (r *Results) Rows() [][]string { return r.Summary().Rows() }

func (r *Results) exact() grid { return r.Summary().exact() }

// String returns the summary and the notes as plain text.
func (r *Results) String() string { return texttable.Captioned(r) }

func (r *Results) index(name string) (int, error) {
	at := slices.Index(r.Names(), name)
	if at < 0 {
		return 0, fmt.Errorf("no configuration is named %q; the study has %s", name, strings.Join(r.Names(), ", "))
	}
	return at, nil
}

func (r *Results) runsOf(config int) (runs []*Run) {
	for i := range r.Runs {
		if r.Runs[i].Config == config {
			runs = append(runs, &r.Runs[i])
		}
	}
	return runs
}

// sample returns a measure's mean over the runs of each case, or of each run if
// the results have one case. Samples of two configurations pair up by position.
func (r *Results) sample(runs []*Run, measure func(*Run) float64) (means []float64) {
	for first := 0; first < len(runs); {
		sum, end := measure(runs[first]), first+1
		for ; len(r.Cases) > 1 && end < len(runs) && runs[end].Case == runs[first].Case; end++ {
			sum += measure(runs[end])
		}
		means, first = append(means, sum/float64(end-first)), end
	}
	return means
}

func finalError(run *Run) float64 { return run.Error }

func (r *Results) measureErrors() {
	best := map[int]float64{}
	for _, run := range r.Runs {
		c := r.Cases[run.Case]
		if c.BestKnown != nil {
			best[run.Case] = *c.BestKnown
		} else if old, known := best[run.Case]; !known || (run.Cost > old) == c.Maximize {
			best[run.Case] = run.Cost
		}
	}
	for i, run := range r.Runs {
		r.Runs[i].Reference, r.Runs[i].Error = best[run.Case], r.Cases[run.Case].Error(run.Cost, best[run.Case])
	}
}

// caveats lists what would mislead a reader of the errors.
func (r *Results) caveats() (notes []string) {
	note := func(format string, applies func(Run) bool) {
		if count := r.countCases(applies); count > 0 {
			notes = append(notes, fmt.Sprintf(format, fmt.Sprintf("%d of %d instances", count, len(r.Cases))))
		}
	}
	note("On %s no best-known cost is recorded, so errors are measured from the best cost found in this study.",
		func(run Run) bool { return r.Cases[run.Case].BestKnown == nil })
	note("On %s the best cost is 0, so errors there are plain differences, not percentages.",
		func(run Run) bool { return run.Reference == 0 })
	note("On %s a run beat the best-known cost, so its error is negative.", func(run Run) bool { return run.Error < -tolerance })
	note("On %s a run found no feasible solution, or too few triples where the most were asked for, so its error is infinite.", func(run Run) bool { return math.IsInf(run.Cost, 0) })
	if r.Budget.Time != 0 && len(r.machines()) > 1 {
		notes = append(notes, "These timed runs come from different hardware: "+r.Hardware()+".")
	}
	return notes
}

func (r *Results) countCases(applies func(Run) bool) int {
	cases := map[int]bool{}
	for _, run := range r.Runs {
		if applies(run) {
			cases[run.Case] = true
		}
	}
	return len(cases)
}
