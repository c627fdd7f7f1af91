package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
)

// rerunFixture writes a notebook, whose first cell has the parameters, into a
// module of its own that needs only the standard library.
func rerunFixture(t *testing.T, cells ...string) (source, out string) {
	t.Helper()
	dir := t.TempDir()
	book := notebook.New(notebook.Cell{
		Type: notebook.Code, Source: "var split, size = 0.8, 40", Metadata: notebook.Metadata{"tags": json.RawMessage(`["parameters"]`)},
	})
	book.Metadata["ap3lab"] = json.RawMessage(`{"version": 1, "small": {"size": "5", "split": "0.1"}}`)
	for _, code := range cells {
		book.Cells = append(book.Cells, notebook.Cell{Type: notebook.Code, Source: code, Count: 9, Outputs: []notebook.Output{
			{Type: notebook.Stream, Name: notebook.Stdout, Text: "stale"},
		}})
	}
	source = filepath.Join(dir, "my notes.ipynb")
	if err := book.Write(source); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module "+workspace.ModulePath+"\ngo 1.26\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return source, filepath.Join(dir, "new", "out")
}

func rerunFile(t *testing.T, elements ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestRerunSetsParametersAndLeavesTheSource(t *testing.T) {
	source, out := rerunFixture(t, "%%\nfmt.Print(`got `, split/2, size)")
	before := rerunFile(t, source)
	got := runCommand(t, "", "rerun", source, "--small", "--set", "split=1", "--out", out)
	if got.code != 0 || got.stdout != filepath.Join(out, "my notes.html")+"\n" || rerunFile(t, source) != before {
		t.Fatalf("got %+v", got)
	}
	for _, name := range []string{"my notes.ipynb", "my notes.html"} {
		if content := rerunFile(t, out, name); !strings.Contains(content, "got 0.5 5") || strings.Contains(content, "stale") {
			t.Errorf("%s holds %s", name, content)
		}
	}
}

func TestRerunInPlaceWritesOnlyAfterSuccess(t *testing.T) {
	source, out := rerunFixture(t, "%%\nfmt.Print(`size `, size)")
	if got := runCommand(t, "", "rerun", source, "--in-place", "--out", out); got.code != 0 || !strings.Contains(rerunFile(t, source), "size 40") {
		t.Errorf("got %+v", got)
	}

	source, out = rerunFixture(t, "%%\n\npanic(`no`)", "%%\nprint(1)")
	before := rerunFile(t, source)
	got := runCommand(t, "", "rerun", source, "--in-place", "--out", out)
	if got.code == 0 || got.stdout != "" || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, "my notes.ipynb: cell 2, line 3: panic: no") {
		t.Errorf("got %+v", got)
	}
	if partial := rerunFile(t, out, "my notes.html"); rerunFile(t, source) != before || !strings.Contains(partial, "did not finish") || strings.Contains(partial, "stale") {
		t.Errorf("the source changed, or the page misleads: %s", partial)
	}
}

func TestRerunInPlaceKeepsAnEditMadeMeanwhile(t *testing.T) {
	source, out := rerunFixture(t, "%%\nos.WriteFile(`my notes.ipynb`, []byte(`saved by Jupyter`), 0o600)")
	if got := runCommand(t, "", "rerun", source, "--in-place", "--out", out); got.code == 0 || rerunFile(t, source) != "saved by Jupyter" {
		t.Errorf("got %+v", got)
	}
}

func TestRerunRefusesBeforeRunningAnything(t *testing.T) {
	source, out := rerunFixture(t, "%%\nprint(1)")
	widgets, _ := rerunFixture(t, "\n%widgets")
	for want, args := range map[string][]string{
		`unknown parameter "spilt"; known are split, size`: {source, "--set", "spilt=1"},
		`parameter size: "big" is not a whole number`:      {source, "--set", "size=big"},
		"name=value":               {source, "--set", "size"},
		"would replace":            {source, "--out", filepath.Dir(source)},
		"permanent":                {source, "--in-place", "--small"},
		"two notebooks":            {source, source},
		"cell 2, line 2: %widgets": {widgets},
		"one of 01-tour":           {"absent.ipynb"},
		"not a notebook":           {"rerun.go"},
	} {
		got := runCommand(t, "", append([]string{"rerun", "--out", out}, args...)...)
		if got.code == 0 || !strings.Contains(got.stderr, want) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("%q: got %+v, want %s", args, got, want)
		}
	}
	if _, err := os.Stat(out); err == nil {
		t.Error("a refused run made the output folder")
	}
}

func TestRerunObeysTagsAndNotesAnOverriddenValue(t *testing.T) {
	source, out := rerunFixture(t,
		"func kept() string { return `kept` }\n%%\npanic(`first`)",
		"var poison = func() int { panic(`second`) }()",
		"var size int = `third`",
		"%widgets\nvar size = 0",
		"%%\nfmt.Print(kept(), ` `, size)")
	book, err := notebook.Read(source)
	if err != nil {
		t.Fatal(err)
	}
	for i, tag := range []string{"raises-exception", "raises-exception", "raises-exception", "skip-execution"} {
		book.Cells[i+1].Metadata = notebook.Metadata{"tags": json.RawMessage(`["` + tag + `"]`)}
	}
	if err := book.Write(source); err != nil {
		t.Fatal(err)
	}
	got := runCommand(t, "", "rerun", source, "--set", "size=20", "--set", "size=30", "--out", out)
	if got.code != 0 || !strings.Contains(got.stderr, "size=20 is overridden") {
		t.Fatalf("got %+v", got)
	}
	page := rerunFile(t, out, "my notes.html")
	for _, want := range []string{"panic: first", "panic: second", "cannot use", "from an earlier run", "stale", "kept 30"} {
		if !strings.Contains(page, want) || strings.Contains(page, "did not finish") {
			t.Errorf("want %q in %s", want, page)
		}
	}
}
