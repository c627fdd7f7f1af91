package ap3file

import (
	"encoding/json"
	"io"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// answerVersion rises when a field of answerJSON changes its meaning or goes.
const answerVersion = 1

type answerJSON struct {
	Version          int             `json:"version"`
	Cost             float64         `json:"cost"`
	Bound            float64         `json:"bound"`
	Gap              float64         `json:"gap"`
	Optimal          bool            `json:"optimal"`
	Tolerance        float64         `json:"tolerance"`
	Maximize         bool            `json:"maximize"`
	Sizes            [3]int          `json:"sizes"`
	Forbidden        *int64          `json:"forbidden"`
	Seconds          float64         `json:"seconds"`
	Work             int64           `json:"work"`
	AssignmentSolves int64           `json:"assignment_solves"`
	Seed             uint64          `json:"seed"`
	Stop             cmcs.StopReason `json:"stop"`
	Groups           [3]string       `json:"groups"`
	Rules            rulesJSON       `json:"rules"`
	MaxTriples       *int            `json:"max_triples,omitempty"`
	matchingJSON
	Alternatives []alternativeJSON `json:"alternatives,omitempty"`
	Ranked       *bool             `json:"ranked,omitempty"`
	Balance      ap3cmcs.Balance   `json:"balance,omitempty"`
}

type rulesJSON struct {
	Optional bool    `json:"optional"`
	Most     bool    `json:"most"`
	SkipCost float64 `json:"skip_cost"`
	Capacity [3]int  `json:"capacity"`
}

// matchingJSON is who is with whom, and who is not, in one solution.
type matchingJSON struct {
	Triples         []ap3cmcs.Triple `json:"triples"`
	Costs           []float64        `json:"costs"`
	Labels          [][3]string      `json:"labels"`
	Rows            [][3]int         `json:"rows,omitzero"`
	Unmatched       [3][]int         `json:"unmatched"`
	UnmatchedLabels [3][]string      `json:"unmatched_labels"`
	UnmatchedCosts  [3][]float64     `json:"unmatched_costs,omitzero"`
	UnmatchedRows   [3][]int         `json:"unmatched_rows,omitzero"`
}

type alternativeJSON struct {
	Cost float64 `json:"cost"`
	matchingJSON
}

// WriteJSON writes one object on one line; docs/solving.md lists its fields. Labels
// are escaped so that the object is safe inside a web page.
func (a Answer) WriteJSON(w io.Writer) error {
	in, result, rules := a.instance, a.result, a.instance.Rules()
	object := answerJSON{
		Version: answerVersion, Cost: result.Cost, Bound: result.Bound, Gap: a.gap(), Optimal: result.Optimal, Tolerance: result.Tolerance,
		Maximize: in.Maximizes(), Sizes: in.Sizes(),
		Seconds: result.Elapsed.Seconds(), Work: result.Work, AssignmentSolves: result.AssignmentSolves,
		Seed: result.Seed, Stop: result.Stop, Rules: rulesJSON{Optional: rules.Optional, Most: rules.Most, SkipCost: rules.SkipCost},
		matchingJSON: a.matchingJSON(result.Triples), Balance: in.Balance(result.Triples),
	}
	for dim := range 3 {
		object.Groups[dim], object.Rules.Capacity[dim] = in.GroupName(dim), max(1, rules.Capacity[dim])
	}
	if count, known := in.QuickForbiddenCount(); known {
		object.Forbidden = &count
	}
	if rules.Most {
		object.MaxTriples = &result.MaxTriples
	}
	for _, solution := range result.Alternatives {
		object.Alternatives = append(object.Alternatives, alternativeJSON{solution.Cost, a.matchingJSON(solution.Triples)})
		object.Ranked = &result.Ranked
	}
	return json.NewEncoder(w).Encode(object)
}

// matchingJSON makes empty lists, so that none is written as null.
func (a Answer) matchingJSON(triples []ap3cmcs.Triple) matchingJSON {
	unmatched := a.instance.Unmatched(triples)
	matching := matchingJSON{
		Triples: append([]ap3cmcs.Triple{}, triples...), Costs: make([]float64, len(triples)), Labels: ofTriples(triples, a.label),
		Unmatched: ofMembers(unmatched, func(_, index int) int { return index }), UnmatchedLabels: ofMembers(unmatched, a.label),
	}
	for at, triple := range triples {
		matching.Costs[at] = a.cost(triple)
	}
	if a.mayLeaveOut() {
		matching.UnmatchedCosts = ofMembers(unmatched, a.skipCost)
	}
	if a.byFeatures() {
		matching.Rows, matching.UnmatchedRows = ofTriples(triples, a.instance.Row), ofMembers(unmatched, a.instance.Row)
	}
	return matching
}
