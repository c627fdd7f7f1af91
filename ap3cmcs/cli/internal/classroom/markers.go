package classroom

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

// The kinds of regions, as they are written after BEGIN and END.
const (
	solutionRegion = "SOLUTION"
	hiddenRegion   = "HIDDEN TESTS"
	schemeRegion   = "MARK SCHEME"
)

// region is lines that students do not get. They count from 1, markers included.
type region struct {
	kind        string
	first, last int
}

func (r region) holds(line int) bool { return r.first <= line && line <= r.last }

func anyHolds(regions []region, line int) bool {
	return slices.ContainsFunc(regions, func(r region) bool { return r.holds(line) })
}

var (
	// As in nbgrader, a marker may stand anywhere in its line.
	marker = regexp.MustCompile(`(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)`)
	// A slip in both markers of a pair would hand the region to the students.
	misspeltMarker = regexp.MustCompile(`(?i)^\s*[^\w\s]+\s*(begin|end)[\s_-]*(solutions?|hidden([\s_-]*(test|check)s?)?|mark[\s_-]*scheme)\W*$`)
)

var (
	// literalOrComment matches both, since either may hold what would start the other.
	literalOrComment = regexp.MustCompile(`"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])+'|` + "`[^`]*`" + `|//.*|/\*(?s:.*?)\*/`)
	// autotest matches nbgrader's directive at the start of a line or after any comment sign.
	autotest = regexp.MustCompile("(^|//|/\\*|#)[^\\w\"`]*(HASHED\\W+)?AUTOTEST\\b")
)

func isComment(text string) bool { return strings.HasPrefix(text, "/") }

// refuseAutotests finds a line of a check that would test nothing here, and so give its points to everyone.
func refuseAutotests(book *notebook.Notebook) error {
	for i, c := range book.Cells {
		if g, _ := readGrading(c); !g.isCheck() {
			continue
		}
		withoutLiterals := literalOrComment.ReplaceAllStringFunc(c.Source, func(text string) string {
			if isComment(text) {
				return text
			}
			return strings.Repeat("\n", strings.Count(text, "\n"))
		})
		if line := slices.IndexFunc(strings.Split(withoutLiterals, "\n"), autotest.MatchString); line >= 0 {
			return fmt.Errorf("%s: line %d: nbgrader's AUTOTEST lines are not expanded: write the test out, as with show.Expect", label(book, i), line+1)
		}
	}
	return nil
}

func findRegions(source string) (regions []region, err error) {
	var open region
	for i, text := range strings.Split(source, "\n") {
		line, found := i+1, marker.FindStringSubmatch(text)
		switch {
		case found == nil && misspeltMarker.MatchString(text):
			return nil, fmt.Errorf("line %d: %q is not a marker: write BEGIN or END, then %s, %s or %s",
				line, strings.TrimSpace(text), solutionRegion, hiddenRegion, schemeRegion)
		case found == nil:
		case found[1] == "BEGIN" && open.kind == "":
			open = region{kind: found[2], first: line}
		case found[1] == "END" && open.kind == found[2]:
			regions, open = append(regions, region{open.kind, open.first, line}), region{}
		case open.kind == "":
			return nil, fmt.Errorf("line %d: %s has no BEGIN %s", line, found[0], found[2])
		default:
			return nil, fmt.Errorf("line %d: %s comes before the END %s that line %d needs", line, found[0], open.kind, open.first)
		}
	}
	if open.kind != "" {
		return nil, fmt.Errorf("line %d: BEGIN %s has no END %[2]s", open.first, open.kind)
	}
	return regions, nil
}

// checkRegion refuses a region in a cell whose metadata does not allow it.
func (g grading) checkRegion(r region) error {
	var home string
	switch {
	case r.kind == solutionRegion && !g.Solution:
		home = `an answer ("solution": true)`
	case r.kind == hiddenRegion && !g.Grade:
		home = `a check ("grade": true)`
	case r.kind == schemeRegion && !g.isByHand():
		home = "a task or a written answer"
	default:
		return nil
	}
	return fmt.Errorf("line %d: BEGIN %s belongs in a cell whose nbgrader metadata makes it %s", r.first, r.kind, home)
}

// replaceRegions puts stub's lines, indented as its marker is, in place of each region.
func replaceRegions(source string, regions []region, stub func(region) []string) string {
	lines := strings.Split(source, "\n")
	for _, r := range slices.Backward(regions) {
		opening := lines[r.first-1]
		indent := opening[:len(opening)-len(strings.TrimLeft(opening, " \t"))]
		replacement := stub(r)
		for i := range replacement {
			replacement[i] = indent + replacement[i]
		}
		lines = slices.Replace(lines, r.first-1, r.last, replacement...)
	}
	return strings.Join(lines, "\n")
}
