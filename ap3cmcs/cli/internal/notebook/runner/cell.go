package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
)

// cellRun is one cell on its way through a session.
type cellRun struct {
	*Session
	request Request
	outputs *recorder
	program *cell.Program    // nil until the cell's code is merged
	ended   *os.ProcessState // nil unless the program ran
}

// failure is a fault of the cell, as opposed to one of the machine.
type failure struct {
	status  Status
	err     *cell.Error
	details []string
	killed  bool
}

func (r *cellRun) fail(status Status, line int, message string) *failure {
	return &failure{status: status, err: &cell.Error{Position: cell.Position{Cell: r.request.Number, Line: line}, Message: message}}
}

func (r *cellRun) execute(ctx context.Context) (*failure, error) {
	parsed, refusal := cell.Parse(r.request.Number, r.request.Source)
	if refusal != nil {
		return &failure{status: Refused, err: refusal}, nil
	}
	for _, command := range parsed.Commands {
		if failed, err := r.obey(ctx, command); failed != nil || err != nil {
			return failed, err
		}
	}
	if parsed.Go == "" {
		return nil, nil
	}
	if failed, err := r.build(ctx, parsed); failed != nil || err != nil || !r.program.Acts {
		return failed, err
	}
	return r.runProgram(ctx, parsed.Args)
}

func (r *cellRun) obey(ctx context.Context, command cell.Command) (*failure, error) {
	switch command.Kind {
	case cell.Shell:
		return r.shell(ctx, command, r.options.Dir)
	case cell.ShellInModule:
		before := r.requirements()
		failed, err := r.shell(ctx, command, r.dir, "GOWORK=")
		if r.requirements() != before {
			r.vendored = nil // The notebook has made its own choice.
		}
		return failed, err
	case cell.Env:
		r.state.env = append(slices.Clip(r.state.env), command.Args[0]+"="+command.Args[1])
		r.outputs.write(notebook.Stdout, fmt.Appendf(nil, "Set: %s=%q\n", command.Args[0], command.Args[1]))
	case cell.AutoGet, cell.NoAutoGet:
		r.state.noAutoGet = command.Kind == cell.NoAutoGet
	case cell.GoFlags:
		r.state.goFlags = command.Args
	case cell.Link: // The session began with it, which needs no shell.
	}
	return nil, nil
}

// shell runs a script. As under GoNB, its exit status is shown but fails no cell.
func (r *cellRun) shell(ctx context.Context, command cell.Command, dir string, env ...string) (*failure, error) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		return r.fail(Refused, command.Line, "a ! command needs bash on the PATH"), nil
	}
	process := exec.Command(bash, "-c", command.Args[0])
	process.Dir, process.Env = dir, r.environment(append(env, "PWD="+dir)...)
	streams, err := capture(process, r.outputs)
	if err != nil {
		return nil, err
	}
	err = r.supervise(ctx, process)
	streams.close()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		r.outputs.write(notebook.Stderr, fmt.Appendln(nil, exit))
		return nil, ctx.Err()
	}
	if errors.Is(err, errTimeout) {
		return r.timedOut(command.Line), nil
	}
	return nil, err
}

func (r *cellRun) supervise(ctx context.Context, process *exec.Cmd) error {
	if r.options.OnRun != nil {
		r.options.OnRun()
	}
	return supervise(ctx, process, r.request.Timeout)
}

func (r *cellRun) timedOut(line int) *failure {
	return r.fail(TimedOut, line, fmt.Sprintf("stopped after %v", r.request.Timeout))
}

// build keeps the cell's declarations only if they compile.
func (r *cellRun) build(ctx context.Context, parsed cell.Cell) (*failure, error) {
	declarations, syntaxErr := r.state.declarations.With(parsed)
	if syntaxErr != nil {
		return &failure{status: NotCompiled, err: syntaxErr}, nil
	}
	r.program = declarations.Program(r.resolver)
	if err := os.WriteFile(r.mainFile(), []byte(r.program.Source), 0o600); err != nil {
		return nil, err
	}
	output, err := r.compile(ctx, r.program.Acts)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		if err := toolchainFault(exit, output); err != nil {
			return nil, err
		}
		return r.compileFailure(output), nil
	}
	if err == nil {
		r.state.declarations = declarations
	}
	return nil, err
}

func (r *cellRun) runProgram(ctx context.Context, args []string) (*failure, error) {
	process := exec.Command(r.binary(), args...)
	streams, err := capture(process, r.outputs)
	if err != nil {
		return nil, err
	}
	defer streams.close()
	ctx, abandon := context.WithCancelCause(ctx)
	defer abandon(nil)
	pipe, err := r.listen(r.dir, abandon, func(id string, data notebook.Bundle) {
		if id != display.StatusID {
			streams.drain() // What was printed first is shown first.
			r.outputs.display(id, data)
		}
		if r.options.OnDisplay != nil {
			r.options.OnDisplay(id, data)
		}
	})
	if err != nil {
		return nil, err
	}
	process.Dir, process.Env = r.options.Dir, r.environment(slices.Concat(r.request.Env, pipe.env, []string{"PWD=" + r.options.Dir})...)
	err = r.supervise(ctx, process)
	pipe.close()
	streams.drain()
	r.ended = process.ProcessState

	switch exit, exited := errors.AsType[*exec.ExitError](err); {
	case errors.Is(err, errTimeout):
		return r.timedOut(0), nil
	case ctx.Err() != nil:
		return r.fail(Failed, 0, context.Cause(ctx).Error()), nil
	case exited:
		return r.runFailure(exit), nil
	}
	return nil, err
}
