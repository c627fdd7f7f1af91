package cmcs

import (
	"errors"
	"fmt"
	"slices"
)

// Strategy is one of the paper's ways to exploit good solutions.
type Strategy string

// The three strategies.
const (
	// StrategyA runs one chain for the whole budget.
	StrategyA Strategy = "A"
	// StrategyB also polishes each new best solution by variable neighbourhood
	// descent (VND), once Threshold of the budget is spent.
	StrategyB Strategy = "B"
	// StrategyC runs one chain for Split of the budget, and a second chain from
	// the first one's best solution for the rest.
	StrategyC Strategy = "C"
)

// The paper's values of Strategy C's split and Strategy B's threshold.
const (
	DefaultSplit     = 0.8
	DefaultThreshold = 0.5
)

// A Config is a complete metaheuristic as a plain value. It names its
// components; [Search] looks them up in a [Pool].
type Config struct {
	// Name labels the configuration in tables and charts, and decides nothing.
	Name     string
	Strategy Strategy
	// Phases holds one chain for Strategies A and B, and two for C.
	Phases []Chain
	// Split is the share of the budget, in [0, 1], for Strategy C's first phase.
	Split float64
	// Threshold is the share of the budget, in [0, 1], after which Strategy B polishes.
	Threshold float64
	// VND names Strategy B's climbers in the order they are tried.
	VND []string
}

// NewA returns a Strategy A configuration.
func NewA(chain Chain) Config {
	return Config{Strategy: StrategyA, Phases: []Chain{chain}}.Clone()
}

// NewB returns a Strategy B configuration.
func NewB(chain Chain, threshold float64, vnd ...string) Config {
	return Config{Strategy: StrategyB, Phases: []Chain{chain}, Threshold: threshold, VND: vnd}.Clone()
}

// NewC returns a Strategy C configuration.
func NewC(first, second Chain, split float64) Config {
	return Config{Strategy: StrategyC, Phases: []Chain{first, second}, Split: split}.Clone()
}

// Clone returns a copy that shares nothing with c.
func (c Config) Clone() Config {
	c.VND = slices.Clone(c.VND)
	c.Phases = slices.Clone(c.Phases)
	for i, chain := range c.Phases {
		c.Phases[i] = chain.Clone()
	}
	return c
}

// Named returns a copy with another name.
func (c Config) Named(name string) Config {
	c.Name = name
	return c.Clone()
}

// WithSplit returns a copy of a Strategy C configuration with another split.
func (c Config) WithSplit(split float64) Config {
	c.Split = split
	return c.Clone()
}

// WithThreshold returns a copy of a Strategy B configuration with another threshold.
func (c Config) WithThreshold(threshold float64) Config {
	c.Threshold = threshold
	return c.Clone()
}

// WithVND returns a copy of a Strategy B configuration with other climbers.
func (c Config) WithVND(climbers ...string) Config {
	c.VND = climbers
	return c.Clone()
}

// ComponentNames lists each component of the phases and the VND once, in order
// of first mention.
func (c Config) ComponentNames() []string {
	var names []string
	add := func(more []string) {
		for _, name := range more {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	for _, chain := range c.Phases {
		add(chain.Components)
	}
	add(c.VND)
	return names
}

// Validate reports the first fault of the configuration. Whether its components
// exist depends on the pool: see [Pool.Select].
func (c Config) Validate() error {
	if err := c.fault(); err != nil {
		return c.describe(err)
	}
	return nil
}

func (c Config) describe(err error) error {
	if c.Name == "" {
		return fmt.Errorf("configuration: %w", err)
	}
	return fmt.Errorf("configuration %q: %w", c.Name, err)
}

func (c Config) fault() error {
	phases := 1
	if c.Strategy == StrategyC {
		phases = 2
	}
	switch {
	case c.Strategy != StrategyA && c.Strategy != StrategyB && c.Strategy != StrategyC:
		return fmt.Errorf("unknown strategy %q; use A, B or C", c.Strategy)
	case len(c.Phases) != phases:
		return fmt.Errorf("strategy %s takes %d phase(s), not %d", c.Strategy, phases, len(c.Phases))
	case !(c.Split >= 0 && c.Split <= 1):
		return fmt.Errorf("the split %v is outside [0, 1]", c.Split)
	case !(c.Threshold >= 0 && c.Threshold <= 1):
		return fmt.Errorf("the threshold %v is outside [0, 1]", c.Threshold)
	case c.Strategy != StrategyC && c.Split != 0:
		return fmt.Errorf("only strategy C has a split, and this is strategy %s", c.Strategy)
	case c.Strategy != StrategyB && (c.Threshold != 0 || len(c.VND) > 0):
		return fmt.Errorf("only strategy B has a threshold and a VND, and this is strategy %s", c.Strategy)
	case c.Strategy == StrategyB && len(c.VND) == 0:
		return errors.New("strategy B needs at least one climber in its VND")
	}
	for i, chain := range c.Phases {
		if err := chain.validate(); err != nil {
			return fmt.Errorf("phase %d: %w", i+1, err)
		}
	}
	return nil
}
