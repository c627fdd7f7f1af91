// Package page exports a notebook as one HTML file that needs no network.
package page

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/params"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
)

var (
	//go:embed page.html
	layoutSource string
	//go:embed page.css
	styleSheet string
)

// Options say what goes into a page besides the notebook.
type Options struct {
	// Title is used if the notebook has no heading.
	Title string
	// Failure, if not empty, is shown at the top: the run did not finish.
	Failure string
	// ECharts is the library, embedded if the page has charts. Without it they stay pictures.
	ECharts []byte
	// Dir, if set, is where to find the images that the text names by a relative path.
	Dir string
	// Link, if set, rewrites the relative links in the text.
	Link func(target string) string
	// Untrusted leaves out every script and all HTML that cells wrote, for a
	// notebook from someone else.
	Untrusted bool
}

type view struct {
	Title, Failure string
	Style          template.CSS
	Library        template.JS
	Headings       []heading
	Cells          []cellView
}

type cellView struct {
	Text, Code template.HTML
	Count      int
	Parameters bool
	Skipped    bool
	Outputs    []template.HTML
}

// exporter holds what is gathered while a notebook's cells are rendered.
type exporter struct {
	Options
	headings []heading
	ids      headingIDs
	charts   int
	// slidersDraw is whether a slider has charts.
	slidersDraw bool
}

// Write renders the notebook.
func Write(w io.Writer, book *notebook.Notebook, options Options) error {
	e := &exporter{Options: options, ids: headingIDs{}}
	page := view{Failure: options.Failure}
	for _, cell := range book.Cells {
		if strings.TrimSpace(cell.Source) == "" {
			continue
		}
		var shown cellView
		switch cell.Type {
		case notebook.Markdown:
			shown.Text = e.markdown(cell.Source, cell.Attachments)
		case notebook.Code:
			shown = cellView{Code: highlighted(cell.Source, "go"), Count: cell.Count, Parameters: cell.HasTag(params.Tag)}
			if cell.HasTag(notebook.SkipTag) { // Its count is from another run.
				shown.Skipped, shown.Count = true, 0
			}
			for _, output := range cell.Outputs {
				shown.Outputs = append(shown.Outputs, e.output(output))
			}
		default:
			shown.Text = preformatted("raw", cell.Source)
		}
		page.Cells = append(page.Cells, shown)
	}
	for _, h := range e.headings {
		if h.Level == 1 {
			page.Title = cmp.Or(page.Title, h.Text)
		} else if h.Level <= 3 {
			page.Headings = append(page.Headings, h)
		}
	}
	page.Title = cmp.Or(page.Title, options.Title)
	if e.slidersDraw || e.charts > 0 && len(options.ECharts) > 0 {
		page.Library = template.JS(echarts.PageScript(options.ECharts))
	}
	page.Style = template.CSS(styleSheet)
	layout, err := template.New("page").Parse(layoutSource)
	if err != nil {
		return err
	}
	return layout.Execute(w, page)
}
