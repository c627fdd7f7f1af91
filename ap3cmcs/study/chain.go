package study

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// Transitions returns the named configuration's transition counts, summed over
// its runs, with one entry for each phase.
func (r *Results) Transitions(config string) ([]cmcs.Transitions, error) {
	k, err := r.index(config)
	if err != nil {
		return nil, err
	}
	var totals []cmcs.Transitions
	for phase, chain := range r.Configs[k].Phases {
		total := cmcs.Transitions{Components: slices.Clone(chain.Components)}
		for range chain.Components {
			total.Success = append(total.Success, make([]int64, len(chain.Components)))
			total.Failure = append(total.Failure, make([]int64, len(chain.Components)))
		}
		for _, run := range r.runsOf(k) {
			// A run that was solved without a search has no counts.
			if phase < len(run.Transitions) && slices.Equal(run.Transitions[phase].Components, chain.Components) {
				addCounts(total.Success, run.Transitions[phase].Success)
				addCounts(total.Failure, run.Transitions[phase].Failure)
			}
		}
		totals = append(totals, total)
	}
	return totals, nil
}

func addCounts(total, counts [][]int64) {
	for from, row := range counts {
		for to, count := range row {
			total[from][to] += count
		}
	}
}

// A Frequency says how much a phase uses a component. Its shares are from 0 to 1.
type Frequency struct {
	// Phase counts from 1.
	Phase     int
	Component string
	// SuccessRate is how often the component improved the solution; 0 if it never ran.
	SuccessRate float64
	// LongRun is the share of steps that [LongRun] predicts from the success
	// rates, and Observed is the share that the runs gave it.
	LongRun, Observed float64

	interrupted bool
}

// Frequencies is a [Table].
type Frequencies []Frequency

// Frequencies returns how much the named configuration uses each of its components.
func (r *Results) Frequencies(config string) (Frequencies, error) {
	phases, err := r.Transitions(config)
	if err != nil {
		return nil, err
	}
	var frequencies Frequencies
	for phase, chain := range r.Configs[slices.Index(r.Names(), config)].Phases {
		rates, steps := make([]float64, len(chain.Components)), make([]float64, len(chain.Components))
		for from := range rates {
			successes := total(phases[phase].Success[from])
			steps[from] = successes + total(phases[phase].Failure[from])
			rates[from] = successes / max(1, steps[from])
		}
		shares, err := LongRun(chain, rates)
		if err != nil {
			return nil, err
		}
		for i, name := range chain.Components {
			frequencies = append(frequencies, Frequency{phase + 1, name, rates[i], shares[i], steps[i] / max(1, floats.Sum(steps)), r.Interrupted})
		}
	}
	return frequencies, nil
}

func total(counts []int64) (sum float64) {
	for _, count := range counts {
		sum += float64(count)
	}
	return sum
}

// LongRun returns the expected share of steps that a chain gives each component
// in the long run, if component i improves the solution with chance
// successRates[i]. The chain starts at its first component, and may be periodic
// or have parts that it never returns to.
func LongRun(chain cmcs.Chain, successRates []float64) ([]float64, error) {
	if err := cmcs.NewA(chain).Validate(); err != nil {
		return nil, err
	}
	size := len(chain.Components)
	if len(successRates) != size {
		return nil, fmt.Errorf("%d success rates for %d components", len(successRates), size)
	}
	// A chain that rests half of the time has the same shares and no period, so
	// its powers converge to them.
	power := mat.NewDense(size, size, nil)
	for from, rate := range successRates {
		if !(rate >= 0 && rate <= 1) {
			return nil, fmt.Errorf("the success rate %v of %s is outside [0, 1]", rate, chain.Components[from])
		}
		for to := range size {
			power.Set(from, to, (rate*chain.Probability(true, from, to)+(1-rate)*chain.Probability(false, from, to))/2)
		}
		power.Set(from, from, power.At(from, from)+0.5)
	}
	const squarings = 128
	for range squarings {
		power.Mul(power, power)
		for from := range size { // Squaring would also square any drift of a row's sum.
			row := power.RawRowView(from)
			floats.Scale(1/floats.Sum(row), row)
		}
	}
	return mat.Row(nil, 0, power), nil
}

// Header implements [Table].
func (Frequencies) Header() []string {
	return []string{"Phase", "Component", "Improves %", "Long-run share %", "Observed share %"}
}

// Rows implements [Table].
func (fs Frequencies) Rows() [][]string {
	return fs.rows(func(share float64) string { return strconv.FormatFloat(100*share, 'f', 1, 64) })
}

// String returns the table and its caption as plain text.
func (fs Frequencies) String() string { return texttable.Captioned(fs) }

func (fs Frequencies) exact() grid {
	return grid{[]string{"phase", "component", "success_rate", "long_run", "observed"}, fs.rows(texttable.Precise)}
}

func (fs Frequencies) rows(format func(float64) string) [][]string {
	return rowsOf(fs, func(f Frequency) []string {
		return []string{strconv.Itoa(f.Phase), f.Component, format(f.SuccessRate), format(f.LongRun), format(f.Observed)}
	})
}
