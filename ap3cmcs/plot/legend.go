package plot

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// A unit is how a chart words errors.
type unit struct{ errors, runs, gaps, suffix string }

// unitOf never calls a plain difference in cost a percentage.
func unitOf[R interface{ InPercent() bool }](all ...R) unit {
	if slices.ContainsFunc(all, func(results R) bool { return !results.InPercent() }) {
		return unit{"Mean error", "Error", "as the notes define it", ""}
	}
	return unit{"Mean error, %", "Error, %", "percentage points", "%"}
}

// noted makes room under a chart for a study's notes, and returns f.
func (f *Figure) noted(captions ...string) *Figure {
	notes := texttable.Lines(strings.Join(captions, "\n"))
	const mostLines = 3 // of one note
	var shown []string
	height := 0
	for i, note := range notes {
		if !slices.Contains(notes[:i], note) {
			text, lines := wrap(note, figureWidth-2*margin, textSize, mostLines)
			shown, height = append(shown, text), height+lines*lineHeight
		}
	}
	if f.err != nil || height == 0 {
		return f
	}
	if f.cutShort = interrupted.Note(strings.Join(notes, "\n")) != ""; f.cutShort {
		f.Titled(f.Title.Title)
	}
	f.extras.footnote = strings.Join(shown, "\n")
	bottom, _ := strconv.Atoi(f.GridList[0].Bottom) // frame wrote it.
	f.GridList[0].Bottom = px(bottom + height + 8)
	f.resize(f.height + height + 8)
	return f
}

// A footnote is an ECharts graphic, for which go-echarts has no type.
type footnote struct {
	Type   string        `json:"type"`
	Left   int           `json:"left"`
	Bottom int           `json:"bottom"`
	Silent bool          `json:"silent"`
	Style  footnoteStyle `json:"style"`
}

type footnoteStyle struct {
	Text       string `json:"text"`
	Fill       string `json:"fill"`
	FontFamily string `json:"fontFamily"`
	FontSize   int    `json:"fontSize"`
	LineHeight int    `json:"lineHeight"`
}

func newFootnote(text string) footnote {
	return footnote{"text", margin, 6, true, footnoteStyle{text, softInk, fontFamily, textSize, lineHeight}}
}
