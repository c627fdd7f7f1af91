package runner

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
)

var (
	// The compiler names main.go relative to the module, with a column.
	compilerPlace = regexp.MustCompile(`(?m)(^|\s)(?:\.[/\\])?main\.go:(\d+)(?::\d+)?`)
	locatedLine   = regexp.MustCompile(`^\s*cell (\d+), line (\d+)(?:: (.*))?`)
	crashLine     = regexp.MustCompile(`^(panic|fatal error): `)
)

// locate rewrites the places in main.go that a running program names.
func (r *cellRun) locate(text string) string {
	file := regexp.QuoteMeta(filepath.ToSlash(r.mainFile())) + "|" + cellModule + `/main\.go` // The latter under -trimpath.
	if r.vendored != nil {
		file += `|\B\./main\.go` // What -trimpath leaves of a file outside the module.
	}
	return r.rewrite(regexp.MustCompile(`()(?:`+file+`):(\d+)(?: \+0x[0-9a-f]+)?`), text)
}

// rewrite takes a pattern whose groups are text to keep and a line of main.go.
func (r *cellRun) rewrite(place *regexp.Regexp, text string) string {
	if r.program == nil {
		return text
	}
	return place.ReplaceAllStringFunc(text, func(match string) string {
		groups := place.FindStringSubmatch(match)
		line, _ := strconv.Atoi(groups[2])
		position, ok := r.program.Position(line)
		if !ok {
			position = cell.Position{Cell: r.request.Number}
		}
		return groups[1] + position.String()
	})
}

// located reads a line that starts with a rewritten place.
func located(line string) (*cell.Error, bool) {
	match := locatedLine.FindStringSubmatch(line)
	if match == nil {
		return nil, false
	}
	number, _ := strconv.Atoi(match[1])
	lineNumber, _ := strconv.Atoi(match[2])
	return &cell.Error{Position: cell.Position{Cell: number, Line: lineNumber}, Message: match[3]}, true
}

func (r *cellRun) compileFailure(output string) *failure {
	lines := slices.DeleteFunc(strings.Split(r.rewrite(compilerPlace, output), "\n"), func(line string) bool {
		return line == "" || line == cellModule || line == "command-line-arguments" || strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "go: downloading") || strings.HasPrefix(line, "go: finding")
	})
	failed := r.fail(NotCompiled, 0, strings.Join(strings.Fields(strings.Join(lines[:min(len(lines), 3)], " ")), " "))
	failed.err.Message = strings.TrimPrefix(failed.err.Message, failed.err.String()+": ")
	failed.details = lines
	// Declarations are sorted by name, so the compiler's first error may not be the cell's first.
	for _, line := range lines {
		found, ok := located(line)
		if best := failed.err; ok && found.Message != "" && line[0] != '\t' &&
			(best.Line == 0 || found.Cell == r.request.Number && (best.Cell != found.Cell || found.Line < best.Line)) {
			failed.err = found
		}
	}
	// Go's own advice is about a go.mod that the reader cannot see.
	failed.err.Message = strings.Replace(failed.err.Message, ": import lookup disabled by -mod=readonly", "; put %autoget in the cell to fetch it", 1)
	return failed
}

// runFailure finds the cause in standard error: a crash and its innermost frame
// in a cell, or else the last line, which show.Check starts with its place.
func (r *cellRun) runFailure(exit *exec.ExitError) *failure {
	failed := r.fail(Failed, 0, exit.Error())
	failed.killed = !exit.Exited()
	lines := strings.Split(strings.TrimSpace(r.locate(r.outputs.stderrTail())), "\n")
	if crash := slices.IndexFunc(lines, crashLine.MatchString); crash >= 0 {
		failed.err.Message = lines[crash]
		for _, line := range lines[crash:] {
			if frame, ok := located(line); ok {
				failed.err.Position = frame.Position
				break
			}
		}
	} else if found, ok := located(lines[len(lines)-1]); ok {
		failed.err = found
	} else if last := lines[len(lines)-1]; last != "" {
		failed.err.Message = last + " (" + exit.Error() + ")"
	}
	return failed
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return line
}
