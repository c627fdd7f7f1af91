package classroom

import (
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
)

// checking is one check of one submission.
type checking struct {
	*work
	room    *room
	check   *part
	options Options
	// proof is the file that harness creates once the check has returned.
	proof   string
	harness *splice.Code
	// trials holds each program that has run. Most submissions make only one.
	trials map[string]*trial
	// compiles holds the verdict on each whole cell that was compiled.
	compiles map[string]bool
}

// A trial is a run of the check after one history.
type trial struct {
	mark    Mark
	program *splice.Program
}

// runCheck gives the points if the check passes after any history. Otherwise it
// explains the failure after the likeliest.
func (w *work) runCheck(ctx context.Context, room *room, check *part, options Options) (Mark, error) {
	c := &checking{work: w, room: room, check: check, options: options, proof: filepath.Join(room.dir, rand.Text())}
	c.harness, c.trials, c.compiles = harness(c.proof, options.megabytes()), map[string]*trial{}, map[string]bool{}
	room.signs = signs{}
	var counted *trial
	var notes []string
	for _, h := range w.histories(check) {
		t, said, err := c.follow(ctx, h)
		if err != nil {
			return Mark{}, err
		}
		if counted == nil || t.mark.Passed {
			counted, notes = t, said
		}
		if t.mark.Passed {
			break
		}
	}
	for _, note := range notes {
		w.note("%s", note)
	}
	if !counted.mark.Passed {
		counted.mark.signs = room.signs
		w.noteOverruled(counted.program)
	}
	return counted.mark, nil
}

// follow runs the check after a history. GoNB keeps nothing of a cell that does
// not compile, so on a failure such a cell gives way to those that it replaced.
func (c *checking) follow(ctx context.Context, h history) (t *trial, notes []string, err error) {
	for {
		if t, err = c.try(ctx, h); err != nil {
			return nil, nil, err
		}
		rivalries := c.rivalries(t.program, h)
		var rejected *studentCell
		if !t.mark.Passed {
			if rejected, err = c.rejectedAmong(ctx, rivalries, h); err != nil {
				return nil, nil, err
			}
		}
		if rejected == nil {
			for _, r := range rivalries {
				notes = append(notes, r.note())
			}
			return t, notes, nil
		}
		notes = append(notes, fmt.Sprintf("As in Jupyter, %s does not count, since it does not compile.", rejected.label))
		h.cells = slices.DeleteFunc(slices.Clone(h.cells), func(own *studentCell) bool { return own == rejected })
	}
}

// rejectedAmong returns a cell that replaced another's declaration and that GoNB
// would have refused, or nil.
func (c *checking) rejectedAmong(ctx context.Context, rivalries []rivalry, h history) (*studentCell, error) {
	for _, r := range rivalries {
		if len(r.losers) == 0 {
			continue
		}
		program := c.cellProgram(c.check, h, r.winner)
		key := fingerprint(program)
		if _, known := c.compiles[key]; !known {
			result, err := c.room.compile(ctx, program)
			if err != nil {
				return nil, err
			}
			c.compiles[key] = result.Status != runner.NotCompiled
		}
		if !c.compiles[key] {
			return r.winner, nil
		}
	}
	return nil, nil
}

func (r rivalry) note() string {
	name := strings.ReplaceAll(r.name, renamedSuffix, "")
	if len(r.losers) == 0 {
		return fmt.Sprintf("%s was taken from %s.", name, r.winner.label)
	}
	var labels []string
	for _, own := range r.losers {
		labels = append(labels, own.label)
	}
	return fmt.Sprintf("%s is declared more than once. As in Jupyter, that of %s replaced that of %s.", name, r.winner.label, strings.Join(labels, " and "))
}

// noteOverruled tells why a check that passed in Jupyter may fail here.
func (w *work) noteOverruled(program *splice.Program) {
	for _, own := range w.cells {
		if g, _ := readGrading(own.Cell); own.code == nil || g.isLocked() { // A locked cell has its own note.
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(own.code.Declares())) {
			name = strings.TrimSuffix(name, renamedSuffix)
			if _, used := program.Declared[name]; used && w.needed[name] && name != "main" {
				w.note("%s is the teacher's to declare; that of %s was not used by the checks.", name, own.label)
			}
		}
	}
}

// fingerprint is the same for the same declarations in any order.
func fingerprint(program *splice.Program) string {
	var lines []string
	for i, line := range strings.Split(program.Source, "\n") {
		lines = append(lines, fmt.Sprint(program.Origin(i+1), line))
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func (c *checking) try(ctx context.Context, h history) (*trial, error) {
	program := c.program(c.check, h, c.harness)
	key := fingerprint(program)
	if t := c.trials[key]; t != nil {
		return t, nil
	}
	t := &trial{program: program, mark: Mark{ID: c.check.ID, Points: c.check.points(), source: c.check.handedOut}}
	c.trials[key] = t
	if c.options.ShowHidden {
		t.mark.source = c.check.cell.Source
	}
	for _, own := range c.cells {
		if slices.ContainsFunc(program.Origins, func(origin cell.Position) bool { return c.byNumber[origin.Cell] == own }) {
			t.mark.used = append(t.mark.used, own)
		}
	}
	e := explainer{c.work, program, c.options.ShowHidden}
	if fault := e.unreadableAnswer(); fault != "" {
		t.mark.Reason = clip("does not compile: " + fault)
		return t, nil
	}
	source := program.Source
	if args := c.check.parsed.Args; len(args) > 0 {
		source += "%args " + strings.Trim(fmt.Sprintf("%q", args), "[]")
	}
	result, err := c.room.runAndForget(ctx, source, c.options.timeout())
	if err != nil {
		return nil, err
	}
	proven := os.Remove(c.proof) == nil
	if t.mark.Passed = result.Status == runner.Succeeded && proven; !t.mark.Passed {
		t.mark.Reason, t.mark.maySignal = clip(e.reason(result)), result.Killed && c.maySignal(program)
	}
	// An answer could print the inputs of a hidden check.
	if c.options.ShowHidden || !e.hasHiddenLines() {
		t.mark.outputs = slices.DeleteFunc(result.Outputs, func(o notebook.Output) bool { return o.Type == notebook.Error || o.Name == notebook.Stderr })
	}
	return t, nil
}
