package classroom

import (
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

// addedText stands in the gradebook for prose that belongs to no written answer.
const addedText = "added-text"

// prose is text that a student wrote outside the answer cells.
type prose struct {
	source string
	index  int
	// near is the written answer or task that it adjoins, or else the teacher's cell above it.
	near *part
}

// findProse follows the notebook along the teacher's cells, and gathers the text that is not theirs.
// That includes a question from another version, as nothing tells it from one with an answer typed in.
func (w *work) findProse() {
	at := 0
	for i, c := range w.book.Cells {
		origin := w.originOf(c, at)
		if origin != nil {
			at = slices.Index(w.parts, origin)
		}
		near := w.parts[at]
		if next := at + 1; !near.isByHand() && next < len(w.parts) && w.parts[next].isByHand() {
			near = w.parts[next]
		}
		isAnswer := origin != nil && w.answers[origin] != nil && sameText(c.Source, w.answers[origin].Source)
		if isAnswer && !origin.isByHand() && w.answers[origin].code != nil && len(w.answers[origin].code.Declares()) == 0 {
			isAnswer = false // It is all comment, so no check will read it.
		}
		// Code that is added beside an answer marked by hand may be part of it.
		continuesAnswer := near.isByHand() && (origin == nil || origin == near)
		mayBeProse := c.Type != notebook.Code || continuesAnswer || w.holdsWords(i)
		isUnstripped := origin != nil && origin.isLocked() && sameText(c.Source, origin.cell.Source)
		if mayBeProse && !isAnswer && !isUnstripped && !isAsHandedOut(c) && !w.isTeachersText(c.Source) {
			w.prose = append(w.prose, prose{c.Source, i, near})
			if near.isByHand() {
				w.note("Text added beside the answer %q is shown with it, for marking by hand.", near.ID)
			} else {
				w.note("The notebook has added text, which is shown for marking by hand.")
			}
		}
	}
}

// originOf returns the teacher's cell that c is or was made from, or nil. Of equal
// cells it prefers the first from the index at on.
func (a *Assignment) originOf(c notebook.Cell, at int) *part {
	if g, _ := readGrading(c); a.part(g.ID) != nil {
		return a.part(g.ID)
	}
	for _, p := range slices.Concat(a.parts[at:], a.parts[:at]) {
		if c.ID != "" && c.ID == p.cell.ID || strings.TrimSpace(c.Source) != "" && sameText(c.Source, p.handedOut) {
			return p
		}
	}
	return nil
}

// holdsWords reports whether a code cell is not Go, or has a comment of the student's own.
// Jupyter makes every new cell a code cell, and a student may not change that.
func (w *work) holdsWords(index int) bool {
	isOwnComment := func(text string) bool {
		return isComment(text) && !slices.ContainsFunc(w.parts, func(p *part) bool {
			return slices.Contains(literalOrComment.FindAllString(p.handedOut, -1), strings.TrimSpace(text))
		})
	}
	return slices.ContainsFunc(w.cells, func(own *studentCell) bool {
		return own.index == index && (own.code == nil || slices.ContainsFunc(literalOrComment.FindAllString(own.Source, -1), isOwnComment))
	})
}

// isTeachersText also knows the teacher's cells after they were split or merged.
func (w *work) isTeachersText(text string) bool {
	text = oneLine(text)
	rest := text
	for _, p := range w.parts {
		given := oneLine(p.handedOut)
		isWhole := func(c notebook.Cell) bool { return strings.Contains(oneLine(c.Source), given) }
		// Beside the whole of a question, a piece of it is a short answer, such as "No".
		if text == given || !p.Solution && p.cell.Type != notebook.Code && strings.Contains(given, text) && !slices.ContainsFunc(w.book.Cells, isWhole) {
			return true
		}
		rest = strings.TrimSpace(strings.TrimPrefix(rest, given))
	}
	return rest == ""
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// proseNear returns the prose that goes with one of the teacher's cells.
func (w *work) proseNear(p *part) []prose {
	return slices.DeleteFunc(slices.Clone(w.prose), func(text prose) bool { return text.near != p })
}
