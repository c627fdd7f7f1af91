package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barSteps = 1000
	barWidth = 14
	// barMargin is the room that the bar and its figures take on a line.
	barMargin = barWidth + 20
	// logInterval spaces out progress where it cannot be redrawn, as in a log file.
	logInterval = 5 * time.Second
)

// A progressDisplay is a bar on a terminal, and an occasional line elsewhere.
type progressDisplay struct {
	mutex sync.Mutex
	out   io.Writer
	title string
	// bar is nil if out is not a terminal.
	bar     *progressbar.ProgressBar
	columns int
	logged  time.Time
}

func newProgressDisplay(out io.Writer, title string) *progressDisplay {
	p := &progressDisplay{out: out, title: title, logged: time.Now()}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		if p.columns, _, _ = term.GetSize(int(file.Fd())); p.columns <= 0 {
			p.columns = 80
		}
		// Stored runs would spoil the bar's forecast, so it shows the time taken.
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true), progressbar.OptionClearOnFinish())
	}
	return p
}

// Update implements study.Progress. It shows the note's first line.
func (p *progressDisplay) Update(done, total float64, note string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	note, _, _ = strings.Cut(note, "\n")
	share := 0.0
	if total > 0 {
		share = min(max(done/total, 0), 1)
	}
	if p.bar != nil {
		// A line that wraps cannot be redrawn, and a full bar draws no more.
		p.bar.Describe(fmt.Sprintf("%.*s", max(0, p.columns-barMargin), cmp.Or(note, p.title)))
		_ = p.bar.Set(min(int(share*barSteps), barSteps-1))
	} else if time.Since(p.logged) >= logInterval {
		fmt.Fprintf(p.out, "%s: %.0f%%, %s\n", p.title, 100*share, note)
		p.logged = time.Now()
	}
}

// println prints lines above the bar.
func (p *progressDisplay) println(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.clear()
	fmt.Fprintln(p.out, strings.TrimSuffix(text, "\n"))
}

// above returns a writer for warnings that wipes the bar before it writes to out.
func (p *progressDisplay) above(out io.Writer) io.Writer { return aboveBar{p, out} }

type aboveBar struct {
	display *progressDisplay
	out     io.Writer
}

func (a aboveBar) Write(text []byte) (int, error) {
	a.display.mutex.Lock()
	defer a.display.mutex.Unlock()
	a.display.clear()
	return a.out.Write(text)
}

// close wipes the bar. It may be called more than once.
func (p *progressDisplay) close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.clear()
	p.bar = nil
}

func (p *progressDisplay) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
