package classroom

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
)

// explainer puts the failure of a spliced program in terms of the student's notebook.
type explainer struct {
	*work
	program    *splice.Program
	showHidden bool
}

// teachersPart returns the teacher's cell that a line came from, or nil.
func (e explainer) teachersPart(origin cell.Position) *part {
	if origin.Cell < 1 || origin.Cell > len(e.parts) {
		return nil
	}
	return e.parts[origin.Cell-1]
}

func (e explainer) isHidden(origin cell.Position) bool {
	p := e.teachersPart(origin)
	return p != nil && !p.Solution && anyHolds(p.regions, origin.Line)
}

func (e explainer) hasHiddenLines() bool { return slices.ContainsFunc(e.program.Origins, e.isHidden) }

// unreadableAnswer returns the syntax error of an answer that the program needs, or "".
func (e explainer) unreadableAnswer() string {
	for _, origin := range e.program.Origins {
		if own := e.answers[e.teachersPart(origin)]; own != nil && own.fault != "" {
			return own.fault
		}
	}
	return ""
}

// place names a line of the program.
func (e explainer) place(line int) string {
	origin := e.program.Origin(line)
	if own := e.byNumber[origin.Cell]; own != nil {
		return fmt.Sprintf("%s, line %d", own.label, origin.Line)
	}
	if p := e.teachersPart(origin); p != nil && p.Solution {
		return "answer " + p.ID
	}
	return "the check"
}

const notAnswered = "not answered"

var placeInProgram = regexp.MustCompile(fmt.Sprintf(`cell %d, line (\d+)`, programCell))

func (e explainer) reason(result runner.Result) string {
	if result.Err == nil {
		return "the program exited before the check had finished"
	}
	message := placeInProgram.ReplaceAllStringFunc(strings.ReplaceAll(result.Err.Message, renamedSuffix, ""), func(found string) string {
		line, _ := strconv.Atoi(placeInProgram.FindStringSubmatch(found)[1])
		return e.place(line)
	})
	origin, place := e.program.Origin(result.Err.Line), e.place(result.Err.Line)
	inOwnCode := e.byNumber[origin.Cell] != nil
	switch {
	case result.Status == runner.TimedOut:
		return message + ": is there a loop that never ends?"
	case result.Status != runner.NotCompiled && strings.HasSuffix(message, stubMessage):
		if strings.HasPrefix(place, "answer") {
			return notAnswered + ": " + place
		}
		return notAnswered
	case result.Status != runner.NotCompiled && inOwnCode:
		return place + ": " + message
	case result.Status != runner.NotCompiled:
		return message
	case inOwnCode:
		return "does not compile: " + place + ": " + message
	case e.isHidden(origin) && !e.showHidden: // The compiler quotes source.
		return "a hidden check does not compile with your answer: keep the names and types that you were given"
	}
	return "the check does not compile with your answer: " + message
}

// clip bounds text that a submission controls.
func clip(text string) string { return clipTo(text, 400) }

func clipTo(text string, limit int) string {
	if len(text) > limit {
		text = text[:limit] + "…"
	}
	return strings.ToValidUTF8(text, "")
}
