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
	Version          int              `json:"version"`
	Cost             float64          `json:"cost"`
	Bound            float64          `json:"bound"`
	Gap              float64          `json:"gap"`
	Optimal          bool             `json:"optimal"`
	Maximize         bool             `json:"maximize"`
	Sizes            [3]int           `json:"sizes"`
	Forbidden        int64            `json:"forbidden"`
	Seconds          float64          `json:"seconds"`
	Work             int64            `json:"work"`
	AssignmentSolves int64            `json:"assignment_solves"`
	Seed             uint64           `json:"seed"`
	Stop             cmcs.StopReason  `json:"stop"`
	Groups           [3]string        `json:"groups"`
	Triples          []ap3cmcs.Triple `json:"triples"`
	Costs            []float64        `json:"costs"`
	Labels           [][3]string      `json:"labels"`
	Unmatched        [3][]int         `json:"unmatched"`
	UnmatchedLabels  [3][]string      `json:"unmatched_labels"`
}

// WriteJSON writes one object on one line; docs/files.md lists its fields. Labels
// are escaped so that the object is safe inside a web page.
func (a Answer) WriteJSON(w io.Writer) error {
	in, result := a.instance, a.result
	object := answerJSON{
		Version: answerVersion, Cost: result.Cost, Bound: result.Bound, Gap: a.gap(), Optimal: result.Optimal,
		Maximize: in.Maximizes(), Sizes: in.Sizes(), Forbidden: in.ForbiddenCount(),
		Seconds: result.Elapsed.Seconds(), Work: result.Work, AssignmentSolves: result.AssignmentSolves,
		Seed: result.Seed, Stop: result.Stop, Triples: result.Triples, UnmatchedLabels: a.LeftOver(),
	}
	for dim, indices := range in.Unmatched(result.Triples) {
		object.Groups[dim] = in.GroupName(dim)
		object.Unmatched[dim] = append([]int{}, indices...)
	}
	for _, triple := range result.Triples {
		object.Costs = append(object.Costs, a.cost(triple))
		object.Labels = append(object.Labels, a.labels(triple))
	}
	return json.NewEncoder(w).Encode(object)
}
