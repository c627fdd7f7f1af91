package input

import (
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// Settings are the user's choices, checked, in the form that the parsers share.
// A zero field leaves the choice to the parser.
type Settings struct {
	Format    string
	Problem   int
	Delimiter byte
	Decimal   byte
	Header    string
	Labels    []string
	Cost      string
	Forbidden []string
	Maximize  bool
	Note      func(string)
}

// Notef tells the user of a choice that the parser made.
func (s Settings) Notef(format string, args ...any) {
	if s.Note != nil {
		s.Note(fmt.Sprintf(format, args...))
	}
}

// InstanceOptions returns more, and the option for the user's sense.
func (s Settings) InstanceOptions(more ...ap3cmcs.InstanceOption) []ap3cmcs.InstanceOption {
	if s.Maximize {
		return append(more, ap3cmcs.Maximize())
	}
	return more
}

// Pairwise returns the instance whose matrices IJ, IK and JK follow one another in costs.
func (s Settings) Pairwise(sizes [3]int, costs []float64, more ...ap3cmcs.InstanceOption) (*ap3cmcs.Instance, error) {
	take := func(rows, columns int) [][]float64 {
		matrix := make([][]float64, rows)
		for row := range matrix {
			matrix[row], costs = costs[:columns], costs[columns:]
		}
		return matrix
	}
	return ap3cmcs.NewPairwise(take(sizes[0], sizes[1]), take(sizes[0], sizes[2]), take(sizes[1], sizes[2]), s.InstanceOptions(more...)...)
}
