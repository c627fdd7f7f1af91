package classroom

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/page"
)

// maxShownOutput is how many bytes of a check's printed text the feedback shows.
const maxShownOutput = 4000

var markdownSyntax = regexp.MustCompile("[!-/:-@\\[-`{-~]")

// literal keeps text from being read as Markdown.
func literal(text string) string {
	return markdownSyntax.ReplaceAllString(oneLine(text), `\$0`)
}

// feedback gathers the cells of a page.
type feedback struct{ cells []notebook.Cell }

func (f *feedback) text(format string, args ...any) {
	f.cells = append(f.cells, notebook.Cell{Type: notebook.Markdown, Source: fmt.Sprintf(format, args...)})
}

// WriteFeedback writes a page for the student: the marks, then each answer as it
// was read and each check that failed. It holds no solution and no script.
func (r *Report) WriteFeedback(w io.Writer) error {
	var f feedback
	f.text("# %s: feedback for %s\n\nThe checks give you **%s** points.", literal(r.work.Name), literal(r.Student), r.Summary())
	table, marks := "| Check | Points | Result |\n|---|--:|---|\n", map[string]Mark{}
	for _, mark := range r.Marks {
		result := literal(mark.Reason)
		if mark.Passed {
			result = "passed"
		}
		table += fmt.Sprintf("| %s | %s/%s | %s |\n", literal(mark.ID), formatPoints(mark.earned()), formatPoints(mark.Points), result)
		marks[mark.ID] = mark
	}
	f.text("%s", table)
	for _, note := range r.Notes {
		f.text("> %s", literal(note))
	}
	shown := map[*studentCell]bool{}
	for _, p := range r.work.parts {
		for _, own := range marks[p.ID].used {
			if own.answer == nil && !shown[own] {
				shown[own] = true
				f.text("### From your %s", own.label)
				f.cells = append(f.cells, notebook.Cell{Type: notebook.Code, Source: own.Source})
			}
		}
		nearby := r.work.proseNear(p)
		if p.isByHand() {
			f.answer(p, r.work.answers[p], nearby)
			continue
		}
		if p.Solution {
			f.answer(p, r.work.answers[p], nil)
		} else if mark := marks[p.ID]; p.isCheck() && !mark.Passed && mark.source != "" {
			f.failure(p, mark)
		}
		if len(nearby) > 0 {
			f.text("## Text that you added\n\n*Not marked automatically.*")
			f.prose(nearby)
		}
	}
	return page.Write(w, notebook.New(f.cells...), page.Options{Untrusted: true})
}

func (f *feedback) answer(p *part, own *studentCell, nearby []prose) {
	f.text("## %s", literal(p.ID))
	if p.isByHand() && p.points() > 0 {
		f.text("*Not marked automatically. Your teacher may add up to %s points for it.*", formatPoints(p.points()))
	} else if p.isByHand() {
		f.text("*Not marked automatically.*")
	}
	below := slices.IndexFunc(nearby, func(text prose) bool { return own != nil && text.index > own.index })
	if below < 0 {
		below = len(nearby)
	}
	f.prose(nearby[:below])
	switch {
	case p.Task || own == nil && len(nearby) > 0:
	case own == nil:
		f.text("Nothing was written in this cell.")
	case p.code != nil:
		f.cells = append(f.cells, notebook.Cell{Type: notebook.Code, Source: own.Source})
	default:
		f.quote(own.Source)
	}
	f.prose(nearby[below:])
}

// quote shows a student's words as plain text, so that they can load no image from elsewhere.
func (f *feedback) quote(text string) {
	f.cells = append(f.cells, notebook.Cell{Type: notebook.Raw, Source: text})
}

func (f *feedback) prose(texts []prose) {
	for _, text := range texts {
		f.quote(text.source)
	}
}

func (f *feedback) failure(check *part, mark Mark) {
	f.text("### Failed: %s", literal(mark.ID))
	if mark.source != check.cell.Source {
		f.text("This check also has a hidden part, which is not shown.")
	}
	shown := notebook.Cell{Type: notebook.Code, Source: mark.source}
	for _, output := range mark.outputs {
		if len(output.Text) > maxShownOutput {
			output.Text = strings.ToValidUTF8(output.Text[:maxShownOutput], "") + "\n[more output was dropped]"
		}
		shown.Outputs = append(shown.Outputs, output)
	}
	shown.Outputs = append(shown.Outputs, notebook.Output{Type: notebook.Error, Traceback: []string{mark.Reason}})
	f.cells = append(f.cells, shown)
}
