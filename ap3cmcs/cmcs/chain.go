package cmcs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A Matrix holds one row for each component. Entry [a][b] is the chance that b
// follows a, in units of 1/Denominator, so that a row sums to exactly one.
type Matrix [][]int

// Clone returns a copy that shares no row with m.
func (m Matrix) Clone() Matrix {
	clone := slices.Clone(m)
	for r, row := range m {
		clone[r] = slices.Clone(row)
	}
	return clone
}

// A Chain is a set of components and the two matrices that order them. It
// starts at its first component.
type Chain struct {
	Components []string `json:"components"`
	// Denominator is what every row sums to. Zero means len(Components), the
	// paper's choice; 100 lets one write percentages.
	Denominator int `json:"denominator,omitempty"`
	// Success applies after a component lowered the cost, Failure otherwise.
	Success Matrix `json:"success"`
	Failure Matrix `json:"failure"`
}

const maxDenominator = 1 << 30

// Probability returns the chance that component to follows component from.
func (c Chain) Probability(improved bool, from, to int) float64 {
	return float64(c.matrix(improved)[from][to]) / float64(c.rowSum())
}

// Clone returns a copy that shares nothing with c.
func (c Chain) Clone() Chain {
	return Chain{slices.Clone(c.Components), c.Denominator, c.Success.Clone(), c.Failure.Clone()}
}

func (c Chain) rowSum() int { return cmp.Or(c.Denominator, len(c.Components)) }

func (c Chain) matrix(improved bool) Matrix {
	if improved {
		return c.Success
	}
	return c.Failure
}

func (c Chain) validate() error {
	if len(c.Components) == 0 {
		return errors.New("it has no components")
	}
	if c.Denominator < 0 || c.Denominator > maxDenominator {
		return fmt.Errorf("the denominator %d is outside [1, %d]", c.Denominator, maxDenominator)
	}
	for i, name := range c.Components {
		if slices.Index(c.Components, name) != i {
			return fmt.Errorf("component %q is listed twice", name)
		}
	}
	return cmp.Or(c.validateMatrix("success", c.Success), c.validateMatrix("failure", c.Failure))
}

func (c Chain) validateMatrix(name string, matrix Matrix) error {
	size := len(c.Components)
	if len(matrix) != size {
		return fmt.Errorf("the %s matrix has %d rows for %d components", name, len(matrix), size)
	}
	for r, row := range matrix {
		sum := 0
		for _, entry := range row {
			sum += entry
		}
		var fault string
		switch {
		case len(row) != size:
			fault = fmt.Sprintf("has %d entries for %d components", len(row), size)
		case slices.Min(row) < 0:
			fault = "has a negative entry"
		case sum != c.rowSum() || slices.Max(row) > sum:
			fault = fmt.Sprintf("sums to %d, not to the denominator %d", sum, c.rowSum())
		default:
			continue
		}
		return fmt.Errorf("%s row %d (%s) %s", name, r+1, c.Components[r], fault)
	}
	return nil
}
