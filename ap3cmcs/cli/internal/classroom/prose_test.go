package classroom

import (
	"slices"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

func TestProseOutsideTheAnswerCellsIsShownAndFlagged(t *testing.T) {
	text := func(id, source string) notebook.Cell {
		return notebook.Cell{Type: notebook.Markdown, ID: id, Source: source}
	}
	written := func(id string) notebook.Cell {
		return graded(notebook.Markdown, id, `"grade": true, "solution": true, "points": 1`, "SECRET")
	}
	a := load(t, notebook.New(text("title", "# Quiz"), answerCell("f", "func f() {}"),
		text("ask-why", "Is it MINE?\n\nSay why."), written("why"), text("ask-how", "How?"), written("how"), text("end", "The end."),
		code("// A demonstration.\nconst n = 1"), graded(notebook.Code, "plot", `"grade": true, "solution": true, "points": 1`, "%%\nprintln()")))
	insert := func(d draft, id string, cells ...notebook.Cell) {
		d.Cells = slices.Insert(d.Cells, 1+slices.IndexFunc(d.Cells, func(c notebook.Cell) bool { return c.ID == id }), cells...)
	}
	split := func(d draft, id, first, second string) {
		twin := *d.cell(id)
		twin.ID, twin.Source = "twin", second
		d.set(id, first)
		insert(d, id, twin)
	}
	for name, test := range map[string]struct {
		edit    func(draft)
		flagged string
	}{
		"below a blank answer":      {func(d draft) { insert(d, "why", text("", "MINE <img src=x>")) }, "why"},
		"above, as a raw cell":      {func(d draft) { insert(d, "ask-how", notebook.Cell{Type: notebook.Raw, Source: "MINE"}) }, "how"},
		"a word of the question":    {func(d draft) { insert(d, "why", text("", "MINE")) }, "why"},
		"in a code cell":            {func(d draft) { d.below("how", "It is MINE.") }, "how"},
		"in the question's cell":    {func(d draft) { d.set("ask-how", "How? MINE") }, "how"},
		"in place of the answer":    {func(d draft) { d.remove("how"); insert(d, "ask-how", text("", "MINE")) }, "how"},
		"half of a split answer":    {func(d draft) { split(d, "why", "MINE", "and the rest") }, "why"},
		"far from any question":     {func(d draft) { insert(d, "end", text("", "MINE")) }, addedText},
		"split off a code answer":   {func(d draft) { split(d, "f", "func f() {}", "MINE"); d.cell("twin").Type = notebook.Markdown }, addedText},
		"a comment beside code":     {func(d draft) { d.below("why", "// MINE\n%%\nprintln()") }, "why"},
		"below code marked by hand": {func(d draft) { d.below("plot", "// MINE") }, "plot"},
		"half of such code":         {func(d draft) { split(d, "plot", "%%\nprintln(`MINE`)", "%%\nprintln(2)") }, "plot"},
		"a comment far from any":    {func(d draft) { d.below("end", "var x int /* MINE */") }, addedText},
		"words below a code answer": {func(d draft) { d.below("f", "It is MINE.") }, addedText},
		"code without new words":    {func(d draft) { d.below("f", "// A demonstration.\nconst n = `// MINE`") }, ""},
		"a comment split off code":  {func(d draft) { split(d, "f", "func f() {}", "// MINE") }, addedText},
		"a split question":          {func(d draft) { split(d, "ask-why", "Is it", "MINE?\nSay why.") }, ""},
		"copies and empty cells":    {func(d draft) { insert(d, "why", *d.cell("why"), *d.cell("ask-why"), text("", " ")) }, ""},
		"merged cells":              {func(d draft) { d.set("ask-how", "How?\n\n"+textStub); d.remove("how") }, ""},
		"in an older question": {func(d draft) {
			d.set("ask-how", "How, MINE?")
			d.Metadata[stampKey] = []byte(`{"sha256": "older", "version": 1}`)
		}, "how"},
	} {
		d := newDraft(t, a)
		test.edit(d)
		report := &Report{work: a.readWork(d.Notebook)}
		page := feedbackOf(t, report)
		if got := strings.Join(report.toRead(), " "); got != test.flagged || strings.Contains(page, "MINE") != (got != "") || strings.Contains(page, "<img") {
			t.Errorf("%s: flagged %q, and showed %s", name, got, page[strings.Index(page, "<main>"):])
		}
	}
}

func TestHiddenTestsAreNotTakenForProse(t *testing.T) {
	if a := load(t, tiny()); len(a.readWork(a.book).prose) > 0 {
		t.Errorf("got %v", a.readWork(a.book).prose)
	}
}
