package classroom

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

func TestStudentCopyHoldsNothingPrivate(t *testing.T) {
	book, secret := tiny(), json.RawMessage(`"SECRET"`)
	book.Metadata["widgets"] = secret
	book.Cells = append(book.Cells,
		graded(notebook.Markdown, "task", `"task": true, "points": 1`, "Draw it.\r\n=== BEGIN MARK SCHEME ===\r\nSECRET\r\n=== END MARK SCHEME ==="))
	d := draft{book}
	d.cell("double").Metadata["history"] = secret
	d.cell("double").Count = 4
	d.cell("double").Outputs = []notebook.Output{{Type: notebook.Stream, Name: notebook.Stdout, Text: "SECRET"}}
	d.cell("why").Attachments = map[string]notebook.Bundle{"plot.png": {"image/png": "SECRET"}}
	a := load(t, book)
	student := newDraft(t, a)
	text := read(t, save(t, student.Notebook, filepath.Join(t.TempDir(), "copy.ipynb")))
	if strings.Contains(text, "SECRET") || strings.Contains(text, "sample") || marker.MatchString(text) || student.cell("double").Count != 0 {
		t.Errorf("got %s", text)
	}
	for id, want := range map[string]string{
		"double": "func double(x int) int {\n\t// YOUR CODE HERE\n\tpanic(\"not implemented\")\n}", "why": "YOUR ANSWER HERE", "task": "Draw it.",
	} {
		if got := student.cell(id).Source; got != want {
			t.Errorf("%s is %q", id, got)
		}
	}
	// As nbgrader's compute_checksum gives it.
	if g, _ := readGrading(*student.cell("check-double")); g.Checksum != "688e1b866b00dae751cb4bb042fc0957" || string(student.cell("helpers").Metadata["editable"]) != "false" {
		t.Errorf("got %+v", g)
	}
}

func TestStubsCompile(t *testing.T) {
	t.Parallel()
	a := load(t, notebook.New(
		answerCell("whole", "func triple(x int) int { return SECRET(x) }\nfunc SECRET(x int) int { return 3 * x }"),
		answerCell("local", "func mean(list []int) int {\n\tn := len(list)\n\t// BEGIN SOLUTION\n\treturn list[0] / n\n\t// END SOLUTION\n}"),
		answerCell("literal", "var primes = []int{\n\t// BEGIN SOLUTION\n\t2, 3,\n\t// END SOLUTION\n}"),
		answerCell("statements", "%%\n// BEGIN SOLUTION\nprintln()\n// END SOLUTION"),
		checkCell("check", 1, "%%\ngot := triple(mean(primes))\n// BEGIN HIDDEN TESTS\nprintln(got)\n// END HIDDEN TESTS"),
		code("var primes = `declared again`"),
	))
	ok(t, a.Compile(t.Context(), ""))
	if got := a.part("whole").handedOut; got != "func triple(x int) int {\n\t// YOUR CODE HERE\n\tpanic(\"not implemented\")\n}" {
		t.Errorf("got %q", got)
	}
	a = load(t, notebook.New(code("const n = 1"), answerCell("leak", "func f() int {\n// BEGIN SOLUTION\nx := n\n// END SOLUTION\nreturn x\n}")))
	if err := a.Compile(t.Context(), ""); err == nil || !strings.Contains(err.Error(), "cell 2 (leak): line 4: undefined: x") {
		t.Errorf("got %v", err)
	}
}

func TestFaultyAssignmentsNameTheCell(t *testing.T) {
	for want, faulty := range map[string]notebook.Cell{
		"cell 2 (q): line 2: BEGIN SOLUTION has no END":        answerCell("q", "\n// BEGIN SOLUTION"),
		"cell 2 (q): line 1: END HIDDEN TESTS has no BEGIN":    checkCell("q", 1, "// END HIDDEN TESTS"),
		"line 2: BEGIN SOLUTION comes before the END SOLUTION": answerCell("q", "// BEGIN SOLUTION\n// BEGIN SOLUTION\n// END SOLUTION"),
		"line 2: END SOLUTION comes before the END HIDDEN":     checkCell("q", 1, "// BEGIN HIDDEN TESTS\n// END SOLUTION"),
		`"// begin hidden test" is not a marker`:               checkCell("q", 1, "%%\n// begin hidden test\n// end hidden test"),
		"cell 2: line 1: BEGIN SOLUTION belongs in a cell":     code("// BEGIN SOLUTION\n// END SOLUTION"),
		"the markdown cell at position 2: line 1: BEGIN":       {Type: notebook.Markdown, Source: "BEGIN SOLUTION\nx\nEND SOLUTION"},
		"cell 1 (first) has the same grade_id":                 answerCell("first", "var x int"),
		"cell 2: its grade_id":                                 answerCell("a b", "var x int"),
		"cell 2: it needs points":                              graded(notebook.Code, "q", `"grade": true`, "%%"),
		"version 4, newer than 3":                              graded(notebook.Code, "q", `"schema_version": 4`, "%%"),
		"cell 2 (q): a check needs statements":                 checkCell("q", 1, "!true"),
		"line 2: # starts no comment in Go: write //":          answerCell("q", "func f() {\n\t### BEGIN SOLUTION\n\t### END SOLUTION\n}"),
		"line 1: # starts no comment in Go: write //":          answerCell("q", "# BEGIN SOLUTION\nvar x int\n# END SOLUTION"),
		"cell 2 (q): line 2: nbgrader's AUTOTEST":              checkCell("q", 1, "%%\n// AUTOTEST f(2)"),
		"cell 2 (q): line 3: nbgrader's AUTOTEST":              checkCell("q", 1, "%%\nprintln(`// AUTOTEST`)\n  ### HASHED AUTOTEST f(2)"),
		"cell 2 (q): line 4: nbgrader's AUTOTEST":              checkCell("q", 1, "%%\n\n\nx := 1 /* AUTOTEST x */"),
		"cell 2 (q): line 1: nbgrader's AUTOTEST":              checkCell("q", 1, "% AUTOTEST f(2)"),
		"cell 2 (q): line 5: nbgrader's AUTOTEST":              checkCell("q", 1, "%%\n// It's a ` sign.\n_ = `\nAUTOTEST`\nprintln(\"\\\"\", '\"') // AUTOTEST f(`x`)"),
		"cell 2 (q): line 1: expected":                         answerCell("q", "func {"),
		"cell 2 (q): without its marked regions":               answerCell("q", "var x =\n// BEGIN SOLUTION\n1\n// END SOLUTION"),
	} {
		book := notebook.New(answerCell("first", "var y int"), faulty)
		if _, err := Load(t.Context(), save(t, book, filepath.Join(t.TempDir(), "a.ipynb")), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	for want, book := range map[string]*notebook.Notebook{
		"not an assignment": notebook.New(code("var x int")), "this is a student copy": newDraft(t, load(t, tiny())).Notebook,
	} {
		if _, err := Load(t.Context(), save(t, book, filepath.Join(t.TempDir(), "a.ipynb")), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAutotestMayBeSpokenOf(t *testing.T) {
	load(t, notebook.New(code("// AUTOTEST is not used here."), checkCell("c", 1, "%%\nprintln(\"// AUTOTEST\") // No AUTOTEST here.")))
}

func TestOnlyAnUntouchedCopyIsReplaced(t *testing.T) {
	a, path := load(t, tiny()), filepath.Join(t.TempDir(), "copy.ipynb")
	version1 := read(t, "testdata/student-copy-v1.ipynb")
	write(t, path, version1)
	ok(t, a.WriteStudentCopy(path))
	ok(t, a.WriteStudentCopy(path))
	if !strings.Contains(read(t, path), "check-square") {
		t.Error("the old copy was not replaced")
	}
	for content, want := range map[string]string{
		strings.Replace(version1, "YOUR CODE HERE", "mine", 1):       "left alone",
		strings.Replace(version1, `"version": 1`, `"version": 2`, 1): "version 2, newer than 1",
		"notes": "left alone",
	} {
		write(t, path, content)
		if err := a.WriteStudentCopy(path); err == nil || !strings.Contains(err.Error(), want) || read(t, path) != content {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if err := a.WriteStudentCopy(a.path); err == nil || !strings.Contains(read(t, a.path), "SECRET") {
		t.Errorf("the source was not protected: %v", err)
	}
}
