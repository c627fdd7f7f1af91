package study

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// InPercent reports whether every error is a percentage. Where the best cost is 0,
// an error is the plain difference, and no table or chart then says "%".
func (r *Results) InPercent() bool {
	return !slices.ContainsFunc(r.Runs, func(run Run) bool { return run.Reference == 0 })
}

func (r *Results) legend() texttable.Legend {
	return texttable.Legend{Plain: !r.InPercent(), Interrupted: r.Interrupted, Notes: r.Caption()}
}

// Caption returns the notes, one on a line. show.Table puts it under the table.
func (r *Results) Caption() string { return interrupted.Caption(r.Interrupted, r.Notes...) }

// Caption returns the study's notes.
func (s Summary) Caption() string { return s.legend().Notes }

// Caption returns the study's notes.
func (g Groups) Caption() string {
	return texttable.LegendOf(g, func(group Group) texttable.Legend { return group.legend }).Notes
}

// Caption returns the study's notes, and warns if the sample is small.
func (ts PairedTests) Caption() string {
	legend := ts.legend()
	if legend.Interrupted {
		return legend.Notes
	}
	for _, t := range ts {
		legend = legend.With(t.caveat)
	}
	return legend.Notes
}

// Caption says if the study was interrupted.
func (fs Frequencies) Caption() string { return interrupted.Caption(len(fs) > 0 && fs[0].interrupted) }

// Caption returns the study's notes.
func (c Curves) Caption() string { return c.Notes }

func (s Summary) legend() texttable.Legend {
	return texttable.LegendOf(s, func(c ConfigSummary) texttable.Legend { return c.legend })
}

func (ts PairedTests) legend() texttable.Legend {
	return texttable.LegendOf(ts, func(t PairedTest) texttable.Legend { return t.legend })
}
