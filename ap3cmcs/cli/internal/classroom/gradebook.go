package classroom

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/csvsafe"
)

// formatPoints hides the rounding errors of sums such as 0.1 + 0.2.
func formatPoints(points float64) string {
	return strconv.FormatFloat(math.Round(points*1e6)/1e6, 'f', -1, 64)
}

// Summary returns a form such as "7 of 10".
func (r *Report) Summary() string {
	earned, possible := r.Score()
	return formatPoints(earned) + " of " + formatPoints(possible)
}

// toRead lists the answers, tasks and other text that wait for a person.
func (r *Report) toRead() (ids []string) {
	for _, p := range r.work.parts {
		if p.isByHand() && (p.Task || r.work.answers[p] != nil || len(r.work.proseNear(p)) > 0) {
			ids = append(ids, p.ID)
		}
	}
	if slices.ContainsFunc(r.work.prose, func(text prose) bool { return !text.near.isByHand() }) {
		ids = append(ids, addedText)
	}
	return ids
}

// explanation is the notes, led by the reason for each check that failed.
func (r *Report) explanation() string {
	var sentences []string
	for _, mark := range r.Marks {
		if !mark.Passed && mark.Reason != notRun {
			sentence := mark.ID + ": " + oneLine(mark.Reason)
			if !strings.ContainsAny(sentence[len(sentence)-1:], ".?!") {
				sentence += "."
			}
			sentences = append(sentences, sentence)
		}
	}
	const fitsInACell = 32_000 // Excel breaks the row at 32,767 characters.
	return clipTo(strings.Join(append(sentences, r.Notes...), " "), fitsInACell)
}

func (a *Assignment) gradebook(reports []*Report) ([]byte, error) {
	header := []string{"student", "score", "max_score"}
	for _, check := range a.checks() {
		header = append(header, csvsafe.Text(check.ID))
	}
	rows := [][]string{append(header, "to_mark_by_hand", "notes")}
	for _, report := range reports {
		earned, possible := report.Score()
		row := []string{csvsafe.Text(report.Student), formatPoints(earned), formatPoints(possible)}
		for _, mark := range report.Marks {
			row = append(row, formatPoints(mark.earned()))
		}
		rows = append(rows, append(row, csvsafe.Text(strings.Join(report.toRead(), " ")), csvsafe.Text(report.explanation())))
	}
	content := bytes.NewBufferString("\uFEFF") // Without this mark, Excel reads a local code page.
	err := csv.NewWriter(content).WriteAll(rows)
	return content.Bytes(), err
}
