package classroom

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
)

// work is what a student wrote.
type work struct {
	*Assignment
	book *notebook.Notebook
	// matched holds the index in book of each of the teacher's cells that is there.
	matched map[*part]int
	// answers holds the answer cells that differ from those handed out.
	answers map[*part]*studentCell
	// cells holds the code of those and of the student's other cells, from the top.
	cells []*studentCell
	// byNumber finds a cell by its code's number. These follow the teacher's.
	byNumber map[int]*studentCell
	prose    []prose
	notes    []string
}

type studentCell struct {
	notebook.Cell
	index int
	label string
	// answer is the teacher's cell that this one fills in, or nil.
	answer *part
	// code is nil for text, and for code with a syntax error, which fault describes.
	code  *splice.Code
	fault string
	// hasShell is set if it has a ! line.
	hasShell bool
}

func sameText(a, b string) bool { return oneLine(a) == oneLine(b) }

// matchCells finds the index of each of the teacher's graded or locked cells, by
// grade_id or, where an editor has dropped the metadata, by cell id. Of several
// copies it takes the last that was edited, but no text in place of edited code.
func (a *Assignment) matchCells(book *notebook.Notebook) map[*part]int {
	matched := map[*part]int{}
	for i, c := range book.Cells {
		g, _ := readGrading(c)
		p := a.part(g.ID)
		if g.ID == "" && c.ID != "" {
			if j := slices.IndexFunc(a.parts, func(p *part) bool { return p.hasRole() && p.cell.ID == c.ID }); j >= 0 {
				p = a.parts[j]
			}
		}
		if p == nil {
			continue
		}
		earlier, seen := matched[p]
		isRemark := seen && c.Type != notebook.Code && book.Cells[earlier].Type == notebook.Code && !sameText(book.Cells[earlier].Source, p.handedOut)
		if !seen || !sameText(c.Source, p.handedOut) && !isRemark {
			matched[p] = i
		}
	}
	return matched
}

// readCells finds and parses the cells that the student wrote or changed.
func (a *Assignment) readCells(book *notebook.Notebook) *work {
	w := &work{Assignment: a, book: book, matched: a.matchCells(book), answers: map[*part]*studentCell{}, byNumber: map[int]*studentCell{}}
	answerAt := map[int]*part{}
	for p, index := range w.matched {
		if p.Solution && !sameText(book.Cells[index].Source, p.handedOut) {
			answerAt[index] = p
		}
	}
	count := 0
	for i, c := range book.Cells {
		if c.Type == notebook.Code && strings.TrimSpace(c.Source) != "" {
			count++
		}
		own := &studentCell{Cell: c, index: i, label: fmt.Sprint("cell ", count), answer: answerAt[i]}
		switch p := own.answer; {
		case p != nil:
			own.label, w.answers[p] = "answer "+p.ID, own
			if p.code != nil { // Even if the cell was turned into text by a slip.
				w.parse(own)
			}
		case c.Type == notebook.Code && !slices.ContainsFunc(a.parts, func(p *part) bool { return sameText(c.Source, p.handedOut) }):
			w.parse(own)
		}
	}
	return w
}

func (a *Assignment) readWork(book *notebook.Notebook) *work {
	w := a.readCells(book)
	w.noteTeachersCells()
	for _, own := range w.cells {
		if own.fault != "" {
			w.note("Left out for a syntax error: %s.", own.fault)
		}
		if own.hasShell && !isAsHandedOut(own.Cell) {
			w.note("The shell commands in %s were not run.", own.label)
		}
	}
	w.findProse()
	w.renameClashes()
	return w
}

// answeredElsewhere reports whether any cell declares what an answer should.
func (w *work) answeredElsewhere(p *part) bool {
	for _, own := range w.byNumber {
		for name := range own.code.Declares() {
			if p.blank != nil && name != "main" && p.blank.Declares()[name] {
				return true
			}
		}
	}
	return false
}

// isAsHandedOut goes by a cell's own checksum, so it holds for any version of the assignment.
func isAsHandedOut(c notebook.Cell) bool {
	g, err := readGrading(c)
	return err == nil && g.Checksum == g.checksum(c)
}

// noteTeachersCells notes those that are missing or changed.
func (w *work) noteTeachersCells() {
	for _, p := range w.parts {
		index, found := w.matched[p]
		if !found && p.Solution {
			w.note("The answer cell %s is missing.", p.ID)
		}
		if !found || !p.isLocked() {
			continue
		}
		switch c := w.book.Cells[index]; {
		case sameText(c.Source, p.handedOut) || sameText(c.Source, p.cell.Source):
		case isAsHandedOut(c):
			w.note("The notebook is from another version of the assignment; the checks of the teacher's version were used.")
		default:
			w.note("The locked cell %s was changed; the checks used the teacher's version.", p.ID)
		}
	}
	if len(w.notes) > 0 && w.resemblance() == 0 {
		w.notes = []string{"The notebook has none of this assignment's answer cells. Is it the right file?"}
	}
}

func (w *work) note(format string, args ...any) {
	if note := clip(fmt.Sprintf(format, args...)); !slices.Contains(w.notes, note) {
		w.notes = append(w.notes, note)
	}
}

// parse reads a cell's declarations. Its statements and commands never run.
func (w *work) parse(own *studentCell) {
	w.cells = append(w.cells, own)
	number, lines := len(w.parts)+1+own.index, strings.Split(own.Source, "\n")
	parsed, code, err := parseCode(number, own.Source)
	// Commands that only GoNB knows are no reason to lose the cell.
	const maxUnknownCommands = 20
	for tries := 0; err != nil && parsed.Go == "" && tries < maxUnknownCommands; tries++ {
		lines[err.Line-1] = ""
		parsed, code, err = parseCode(number, strings.Join(lines, "\n"))
	}
	if err != nil {
		own.fault = fmt.Sprintf("%s, line %d: %s", own.label, err.Line, err.Message)
		return
	}
	own.code, w.byNumber[number] = code, own
	own.hasShell = slices.ContainsFunc(parsed.Commands, func(c cell.Command) bool { return c.Kind == cell.Shell || c.Kind == cell.ShellInModule })
}
