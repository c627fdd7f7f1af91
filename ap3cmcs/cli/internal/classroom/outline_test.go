package classroom

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

func TestAnAnswerMayBeAVariableAConstantOrAType(t *testing.T) {
	t.Parallel()
	const begin, end = "\t// BEGIN SOLUTION\n", "\n\t// END SOLUTION\n"
	// In blank, … stands for the comment that asks for the student's code.
	questions := []struct{ id, solution, test, blank, answer string }{
		{"inferred", "var pause, SECRET = 2 * time.Second, 1", "pause.Seconds() == 2", "var pause time.Duration …", "const pause = 2000 * time.Millisecond"},
		{"untyped", "const half, word = 0.5, `SECRET`", "float32(half) == 0.5 && len(word) == 6", "const half = 0.0 …\nconst word = \"\" …", "const half = .5\nvar word = `sixish`"},
		{"divisor", "const parts = 4", "12/parts == 3", "const parts = 1 …", "const parts = 2 + 2"},
		{"iota", "type Day int\nconst (\n" + begin + "\tMon Day = iota + 1\n\tTue" + end + ")", "map[Day]int{Mon: 1, Tue: 2}[2] == 2",
			"type Day int\nconst (\n\tMon Day = 0 …\n\tTue Day = 1 …\n)", "type Day int\nconst (\n_ Day = iota\nMon\nTue\n)"},
		{"generic", "type Bag[T any] struct {\n\tSECRET []T\n\tCount int // SECRET\n}\nfunc (b *Bag[T]) Put(T) { b.grow() }\nfunc (b *Bag[T]) grow() { b.Count++ }",
			"func() bool { b := &Bag[int]{}; b.Put(1); return b.Count == 1 }()",
			"type Bag[T any] struct {\n\t…\n\tCount int\n}\nfunc (b *Bag[T]) Put(T) {\n\t…\n\tpanic(\"not implemented\")\n}",
			"type Bag[E any] struct{ Count int }\nfunc (b *Bag[E]) Put(E) { b.Count = 1 }"},
		{"interface", "type Heat float64\nfunc (Heat) String() string { return `SECRET` }", "fmt.Stringer(Heat(1.5)).String() != ``",
			"type Heat float64 …\nfunc (Heat) String() string {\n\t…\n\tpanic(\"not implemented\")\n}", "type Heat float32\nfunc (Heat) String() string { return `hot` }"},
		{"opaque", "type (\n\tSet map[SECRET]bool\n\tSECRET int\n)", "fmt.Sprint(Set{}) == `map[]`", "type Set struct{} …", "type Set map[int]int"},
		{"fields", "type Pair struct {\n" + begin + "\tA, B int\n\tSECRET bool" + end + "}", "unsafe.Sizeof(Pair{A: 1}) > 16",
			"type Pair struct {\n\tA, B int\n\t…\n}", "type Pair struct{ A, B, C int }"},
	}
	book, tests := notebook.New(), "%%\n"
	for _, q := range questions {
		book.Cells = append(book.Cells, answerCell(q.id, q.solution))
		tests += "if !(" + q.test + ") { panic(`" + q.id + "`) }\n"
	}
	book.Cells = append(book.Cells, checkCell("all", 1, tests))
	a := load(t, book)
	ok(t, a.Compile(t.Context(), ""))
	d := newDraft(t, a)
	for _, q := range questions {
		if got := d.cell(q.id).Source; got != strings.ReplaceAll(q.blank, "…", codeStub) {
			t.Errorf("%s is handed out as %q", q.id, got)
		}
		d.set(q.id, q.answer)
	}
	if report := d.grade(t, a, Options{}); report.Summary() != "1 of 1" {
		t.Errorf("got %s", report.explanation())
	}
}

func TestAStubHidesTheSolutionOrIsWarnedOf(t *testing.T) {
	t.Parallel()
	questions := []struct{ solution, use, blank, warning string }{
		{"const size = 128", "[size]int{127: 1}", "const size = 255 …", ""},
		{"const n = 6", "[6]int([n]int{})", "const n = 6 …", "`const n = 6`"},
		{"const optimal = false", "optimal", "const optimal = false …", "`const optimal = false`"},
		{"const rate = 1.0", "1 / rate", "const rate = 2.0 …", ""},
		{"var primes = [...]int{2, 3, 5}", "primes", "var primes [0]int …", ""},
		{"var best = [3]int{2, 3, 5}", "best", "var best [3]int …", "`var best [3]int`"},
		{"type Heat float64", "Heat(1.5)", "type Heat float64 …", "`type Heat float64`"},
		{"type Bag struct{ N int; secret bool }", "Bag{}.N", "type Bag struct {\n\t…\n\tN int\n}", "`N int` in Bag"},
		{"import (\n`math/rand`\n`math/bits`\n)\nvar g = rand.New(rand.NewSource(int64(bits.Len(1))))", "g.Intn", "import `math/rand`\nvar g *rand.Rand …", ""},
		{"import list2 `container/list`\nvar queue = list2.New()", "queue", "import list2 `container/list`\nvar queue *list2.List …", ""},
	}
	book := notebook.New()
	for i, q := range questions {
		book.Cells = append(book.Cells, answerCell(fmt.Sprint("q", i), q.solution), code("var _ = "+q.use))
	}
	a := load(t, book)
	ok(t, a.uncompilable)
	for i, q := range questions {
		p, warning := a.part(fmt.Sprint("q", i)), ""
		for _, text := range a.Giveaways() {
			if strings.Contains(text, p.label) {
				_, warning, _ = strings.Cut(text, "solution: ")
			}
		}
		if p.handedOut != strings.ReplaceAll(q.blank, "…", codeStub) || warning != q.warning {
			t.Errorf("%q is handed out as %q, with the warning %q", q.solution, p.handedOut, warning)
		}
	}
}

func TestAFlawInACheckIsNotBlamedOnAHiddenDeclaration(t *testing.T) {
	t.Parallel()
	a := load(t, notebook.New(answerCell("q", "type T struct{ X int }\nconst n = 77"), checkCell("c", 1, "%%\n_ = T{}.X / n\ntypo()")))
	if err := a.Compile(t.Context(), ""); err == nil || !strings.Contains(err.Error(), "undefined: typo") || strings.Contains(a.part("q").handedOut, "77") {
		t.Errorf("got %v for %q", err, a.part("q").handedOut)
	}
}

func TestCellsThatAreSkippedOrMeantToFailNeedNotCompile(t *testing.T) {
	t.Parallel()
	tagged := func(tag, source string) notebook.Cell {
		return notebook.Cell{Type: notebook.Code, Source: source, Metadata: notebook.Metadata{"tags": []byte(`["` + tag + `"]`)}}
	}
	a := load(t, notebook.New(code("const one = 1"),
		tagged(notebook.SkipTag, "%widgets\nconst one = 2"), tagged(notebook.MayFailTag, "const one int = `1`"), tagged(notebook.MayFailTag, "not Go"),
		tagged(notebook.MayFailTag, "const two = 2\n%%\npanic(two)"), checkCell("check", 1, "%%\nif one+two != 3 { panic(`wrong`) }")))
	ok(t, a.Compile(t.Context(), ""))
	ok(t, a.VerifySolution(t.Context(), Options{}))
}
