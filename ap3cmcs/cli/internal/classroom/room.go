package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
)

// maxOutput is how many bytes of a check's output are kept.
const maxOutput = 256 << 10

// room is where one submission runs: a folder and a run store that no other sees.
type room struct {
	dir     string
	session *runner.Session
	signs
}

// signs is what the programs of one check have shown of the machine.
type signs struct {
	// doubt is the gravest that they have raised.
	doubt doubt
	// timedOut is set if any did, and cpu is the most processor time that one of those had.
	timedOut bool
	cpu      time.Duration
}

func (a *Assignment) openRoom(ctx context.Context, module string) (*room, error) {
	files, err := a.dataFiles(func(p *part) *splice.Code { return p.code })
	if err != nil {
		return nil, err
	}
	r := &room{}
	if r.dir, err = os.MkdirTemp("", "ap3lab-grade-"); err != nil {
		return nil, err
	}
	r.dir, err = filepath.Abs(r.dir)
	work := filepath.Join(r.dir, "work")
	if err = cmp.Or(err, os.Mkdir(work, 0o700), os.Mkdir(r.tempDir(), 0o700), writeFiles(work, files)); err == nil {
		r.session, err = runner.NewSession(ctx, runner.Options{Dir: work, Module: module, MaxOutput: maxOutput})
	}
	if err == nil {
		// A submission's imports fetch nothing, unless the teacher says %autoget.
		_, err = r.run(ctx, "%noautoget", 0)
	}
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

// tempDir goes with the room, so that what one program leaves cannot fill the disk for the class.
func (r *room) tempDir() string { return filepath.Join(r.dir, "temp") }

func (r *room) close() {
	if r.session != nil {
		_ = r.session.Close()
	}
	_ = os.RemoveAll(r.dir)
}

// programCell is the number under which every program runs.
const programCell = 1

// run executes a cell. An interrupt is an error, so that it costs no marks.
func (r *room) run(ctx context.Context, source string, timeout time.Duration) (runner.Result, error) {
	result, err := r.session.Run(ctx, runner.Request{
		Number: programCell, Source: source, Timeout: timeout,
		Env: []string{"AP3LAB_STORE=" + filepath.Join(r.dir, "store"), echarts.OfflineEnv + "=1", "TMPDIR=" + r.tempDir(), "TMP=" + r.tempDir()},
	})
	r.doubt = max(r.doubt, doubtAbout(result, timeout))
	if result.Status == runner.TimedOut {
		r.timedOut, r.cpu = true, max(r.cpu, result.CPU)
	}
	return result, cmp.Or(ctx.Err(), err)
}

// runAndForget leaves no declarations behind for the next program.
func (r *room) runAndForget(ctx context.Context, source string, timeout time.Duration) (runner.Result, error) {
	defer r.session.Restore(r.session.State())
	result, err := r.run(ctx, source, timeout)
	if result.Status == runner.NotCompiled && strings.HasPrefix(result.Err.Message, "undefined: ") {
		return r.run(ctx, source, timeout) // The search for a missing import may have failed, which it does in silence.
	}
	return result, err
}

// compile stops a program at once, should a variable's initialiser make it run.
func (r *room) compile(ctx context.Context, program *splice.Program) (runner.Result, error) {
	return r.runAndForget(ctx, program.Source, time.Nanosecond)
}

// obey runs the ! and % lines of one of the teacher's cells, unless it is an answer.
func (r *room) obey(ctx context.Context, p *part, timeout time.Duration) error {
	var lines strings.Builder
	for _, command := range p.parsed.Commands {
		switch command.Kind {
		case cell.Shell:
			fmt.Fprintf(&lines, "! %s\n", command.Args[0])
		case cell.ShellInModule:
			fmt.Fprintf(&lines, "!*%s\n", command.Args[0])
		case cell.Env:
			fmt.Fprintf(&lines, "%%env %s %q\n", command.Args[0], command.Args[1])
		case cell.GoFlags:
			lines.WriteString(`%goflags ""`)
			for _, flag := range command.Args {
				fmt.Fprintf(&lines, " %q", flag)
			}
			lines.WriteString("\n")
		case cell.AutoGet:
			lines.WriteString("%autoget\n")
		case cell.NoAutoGet:
			lines.WriteString("%noautoget\n")
		}
	}
	if p.Solution || lines.Len() == 0 {
		return nil
	}
	result, err := r.run(ctx, lines.String(), timeout)
	if err == nil && result.Err != nil {
		err = p.blame(errors.New(result.Err.Message))
	}
	return err
}
