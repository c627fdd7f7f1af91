// Package show puts charts, tables, text, sliders and progress bars into a notebook
// cell, under GoNB or "ap3lab rerun". Elsewhere it prints them as plain text.
//
// It speaks GoNB's display protocol itself, so a cell may use show or GoNB's
// gonbui package, but not both. Everything here but [Slider] is safe for concurrent use.
package show

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/markdown"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// notebook is the connection to the runner, or nil outside a notebook.
var notebook = func() *display.Client {
	client, _ := display.Shared()
	return client
}

// A bundle is one output in several media types, which include plain text.
type bundle map[string]string

func send(id string, data bundle) {
	message := display.Message{Data: map[string]any{}, DisplayID: id}
	for mediaType, content := range data {
		message.Data[mediaType] = content
	}
	if client := notebook(); client == nil || client.Send(message) != nil {
		fmt.Println(data[display.Text])
	}
}

// output is send for everything but progress, which it first brings up to date.
// While a slider is computed, the output goes into its frame instead.
func output(data bundle) {
	flushBars()
	if !record(part{data: data}) {
		send("", data)
	}
}

// Markdown shows formatted text. Raw HTML in it stays text, but for plain tags
// such as <sub> and <br>.
func Markdown(text string) {
	// Jupyter shows HTML in an untrusted notebook, but not Markdown.
	markup := `<div class="` + display.NoMath + `">` + markdown.HTML(text) + "</div>"
	output(bundle{display.HTML: markup, display.Markdown: text, display.Text: text})
}

var interruptible = sync.OnceValue(func() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop)
	return ctx
})

// listening is set once the program has asked for the context. Until then Ctrl-C ends it.
var listening atomic.Bool

// Context returns a context that is cancelled by Ctrl-C or Jupyter's stop
// button, so that a search returns its best so far. Every chart and table shown
// after that says "Interrupted". A second interrupt ends the program.
func Context() context.Context {
	listening.Store(true)
	return interruptible()
}

// stopped reports whether what is shown from now on may come from interrupted work. A
// solution or a configuration cannot tell that of itself.
func stopped() bool { return listening.Load() && Context().Err() != nil }

// Must returns value if err is nil, and otherwise ends the program as Check does.
func Must[T any](value T, err error) T {
	exitOn(err)
	return value
}

// Check does nothing if err is nil. Otherwise it prints the caller's line and
// err to standard error and exits with status 1, which fails the cell. Deferred
// functions do not run. After the stop button, the message begins with "Interrupted".
func Check(err error) { exitOn(err) }

func exitOn(err error) {
	if err == nil {
		return
	}
	flushBars()
	if stopped() && errors.Is(err, context.Canceled) {
		err = errors.New("this line had no result yet")
	}
	if r := recorder.Load(); r != nil {
		err = fmt.Errorf("%s: %w", r.heading(), err)
		r.finish()
	}
	message := strings.ReplaceAll(strings.TrimSpace(err.Error()), "\n", "; ")
	if stopped() {
		message = interrupted.Mark(message)
	}
	// Both runners turn this position into a cell and a line.
	file, line := usersLine()
	fmt.Fprintf(os.Stderr, "%s:%d: %s\n", file, line, message)
	os.Exit(1)
}

// usersLine returns the nearest call from outside the library, which may fail on its caller's behalf.
func usersLine() (file string, line int) {
	library := path.Dir(reflect.TypeFor[bundle]().PkgPath()) + "/"
	callers := make([]uintptr, 32)
	for frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)]); ; {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, library) || strings.HasSuffix(frame.File, "_test.go") {
			return frame.File, frame.Line
		}
	}
}
