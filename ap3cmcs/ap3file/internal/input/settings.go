package input

import (
	"fmt"
	"strconv"
)

// The formats that more than one parser heeds, by their names in --format.
const (
	Pairwise = "pairwise"
	Grids    = "grids"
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
	Dummy     []string
	Maximize  bool
	Members   Members
	Totals    Totals
	// NeedsCosts keeps a table without costs from being taken for allowed triples.
	NeedsCosts bool
	Note       func(string)
}

// Members say how to read a table whose rows are members. Without a Group, its rows are costs.
type Members struct {
	Group, ID       string
	Features, Exact []string
	Standardize     bool
	Caliper         *float64
}

// Totals are the user's word on which labels stand for totals. At most one field is set.
type Totals struct {
	// All takes for a total whatever may be one, and None nothing that could be a member.
	All, None bool
	Labels    []string
}

// ForbiddenValues returns the marks of a forbidden cost that are numbers.
func (s Settings) ForbiddenValues() (values []float64) {
	for _, word := range s.Forbidden {
		if value, err := strconv.ParseFloat(word, 64); err == nil {
			values = append(values, value)
		}
	}
	return values
}

// Notef tells the user of a choice that the parser made.
func (s Settings) Notef(format string, args ...any) {
	if s.Note != nil {
		s.Note(fmt.Sprintf(format, args...))
	}
}
