// Package runner executes code cells as GoNB does, without Jupyter: each cell
// becomes a program in a temporary module, and what it shows becomes outputs.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
)

// DefaultMaxOutput is how many bytes of a cell's output are kept by default.
const DefaultMaxOutput = 32 << 20

// Options describe a session.
type Options struct {
	// Dir is the notebook's folder: where cells run, and $GONB_DIR.
	Dir string
	// Module is the root of the module that cells may import; see workspace.Module.
	// Its go.work and vendor folder are obeyed. If it is empty, cells start with
	// the standard library alone.
	Module string
	// Env holds further NAME=value pairs for cells.
	Env []string
	// MaxOutput bounds the bytes kept from each cell; 0 means DefaultMaxOutput.
	MaxOutput int
	// Draw lets cells that are built for a renderer have this process draw their charts,
	// whose scripts then run in it. Otherwise each cell draws by itself.
	Draw bool
	// OnRun, if set, is called as a shell command or a built program starts.
	OnRun func()
	// OnDisplay, if set, sees each display as it arrives, and its id if it has one.
	OnDisplay func(id string, data notebook.Bundle)
	// OnWarning, if set, is told what the user should know but fails no cell.
	OnWarning func(message string)
}

// Request is one cell to run.
type Request struct {
	// Number identifies the cell in errors. It must be positive.
	Number int
	Source string
	// Timeout, if positive, limits each shell command and the program, but not
	// the compiler. When it passes, the process and its children are killed.
	Timeout time.Duration
	// Env holds further NAME=value pairs for this cell's program only.
	Env []string
}

// Status says how a cell ended.
type Status string

// After Refused and NotCompiled, the session's declarations are as before the cell.
const (
	Succeeded   Status = "succeeded"
	Refused     Status = "unsupported command"
	NotCompiled Status = "does not compile"
	Failed      Status = "failed" // a panic or a non-zero exit
	TimedOut    Status = "timed out"
	Interrupted Status = "interrupted" // the context was cancelled
)

// Result is what became of a cell.
type Result struct {
	Status Status
	// ExitCode is the program's: -1 if it was killed, and 0 if it did not run.
	ExitCode int
	// Killed is whether a signal that the session did not send ended the program.
	Killed bool
	// CPU is the processor time that the program had.
	CPU time.Duration
	// Outputs end with an error output unless the cell succeeded.
	Outputs []notebook.Output
	// Truncated is whether output beyond Options.MaxOutput was dropped.
	Truncated bool
	// Err is nil if the cell succeeded. It may point into an earlier cell.
	Err *cell.Error
}

// Session runs cells one at a time, and remembers their declarations.
type Session struct {
	options Options
	// dir holds the temporary module.
	dir string
	// vendored, if not nil, is where cells are built for choice.
	vendored *site
	// warned is whether the user knows that the vendor folder lacks a package.
	warned   bool
	resolver *cell.Resolver
	listen   listener
	// drawing is where cells ask for pictures, or nil.
	drawing io.Closer
	state   State
}

// State is what cells leave for later ones, files apart.
type State struct {
	declarations cell.Declarations
	env          []string
	goFlags      []string
	noAutoGet    bool
}

// NewSession makes the temporary module. Close removes it.
func NewSession(ctx context.Context, options Options) (*Session, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("running a notebook needs the go command on the PATH: see https://go.dev/dl")
	}
	var err error
	if options.Dir, err = filepath.Abs(options.Dir); err != nil {
		return nil, err
	}
	options.MaxOutput = cmp.Or(options.MaxOutput, DefaultMaxOutput)
	session := &Session{options: options, listen: defaultListener}
	settings, err := readGoSettings(ctx, options.Env)
	if err != nil {
		return nil, err
	}
	// People set GOTMPDIR where the usual folder is small, or lets no program run.
	if session.dir, err = os.MkdirTemp(settings.GOTMPDIR, "ap3lab-cell-"); err != nil {
		if settings.GOTMPDIR != "" {
			err = fmt.Errorf("GOTMPDIR: %w", err)
		}
		return nil, err
	}
	if session.dir, err = filepath.Abs(session.dir); err == nil {
		err = session.initModule(ctx, settings)
	}
	if err != nil {
		return nil, errors.Join(err, session.Close())
	}
	if options.Draw {
		session.startDrawing()
	}
	return session, nil
}

// Close removes the session's files.
func (s *Session) Close() error {
	if s.drawing != nil {
		_ = s.drawing.Close()
	}
	return os.RemoveAll(s.dir)
}

// State returns the session's state, to go back to with Restore.
func (s *Session) State() State { return s.state }

// Restore forgets the cells run since State was called. A variable whose
// initialiser panics or never ends would otherwise fail every later cell.
func (s *Session) Restore(state State) { s.state = state }

// Run executes a cell. The session stays usable whatever the cell does. The
// error is for faults outside the cell, such as a full disk or a killed compiler.
func (s *Session) Run(ctx context.Context, request Request) (Result, error) {
	run := &cellRun{Session: s, request: request, outputs: newRecorder(s.options.MaxOutput)}
	failed, err := run.execute(ctx)
	if ctx.Err() != nil {
		failed, err = run.fail(Interrupted, 0, "interrupted"), nil
	}
	if err != nil {
		return Result{}, err
	}
	result := Result{Status: Succeeded}
	if run.ended != nil {
		result.ExitCode, result.CPU = run.ended.ExitCode(), run.ended.UserTime()
	}
	result.Outputs, result.Truncated = run.outputs.finish(run.locate)
	if failed != nil {
		result.Status, result.Err, result.Killed = failed.status, failed.err, failed.killed
		if len(failed.details) == 0 {
			failed.details = []string{failed.err.Error()}
		}
		result.Outputs = append(result.Outputs, notebook.Output{
			Type: notebook.Error, ErrorName: string(failed.status), ErrorValue: failed.err.Error(), Traceback: failed.details,
		})
	}
	return result, nil
}

func (s *Session) environment(extra ...string) []string {
	own := []string{"GONB_DIR=" + s.options.Dir, display.TempDirEnv + "=" + s.dir, display.PipeEnv + "=", display.BackPipeEnv + "=",
		display.StatusEnv + "=" + display.StatusByRunner}
	return slices.Concat(os.Environ(), own, s.options.Env, s.state.env, extra)
}
