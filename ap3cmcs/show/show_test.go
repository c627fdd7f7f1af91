package show

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/usercache"
)

// inNotebook returns what cell sends to a runner.
func inNotebook(t *testing.T, cell func()) []display.Message {
	t.Helper()
	var wire bytes.Buffer
	client, outside := display.NewClient(&wire, nil), notebook
	notebook = func() *display.Client { return client }
	defer func() { notebook = outside }()
	cell()
	var messages []display.Message
	if err := display.Serve(&wire, io.Discard, func(m display.Message) { messages = append(messages, m) }); err != nil {
		t.Fatal(err)
	}
	return messages
}

func TestLabelsStayText(t *testing.T) {
	const label = "<script>x</script>"
	messages := inNotebook(t, func() {
		Rows([]string{label}, []string{label, "a long row"}, nil)
		Markdown("**" + label + "**\n\n" + label)
		Progress(label).Update(1, 1, label+"\nmore")
	})
	if len(messages) != 3 {
		t.Fatalf("got %v", messages)
	}
	for _, message := range messages {
		if markup := message.Data[display.HTML].(string); strings.Count(markup, "&lt;script&gt;x&lt;/script&gt;") != 2 || strings.Contains(markup, "<script") {
			t.Errorf("got %s", markup)
		}
	}
}

type captionedTable struct{ caption string }

func (captionedTable) Header() []string  { return []string{"error"} }
func (captionedTable) Rows() [][]string  { return [][]string{{"1"}} }
func (c captionedTable) Caption() string { return c.caption }

func TestACaptionGoesUnderItsTableAsText(t *testing.T) {
	data := inNotebook(t, func() { Table(captionedTable{"<b>one\ntwo"}) })[0].Data
	if markup := data[display.HTML].(string); !strings.Contains(markup, "&lt;b&gt;one</p>") || data[display.Text] != "error\n    1\n<b>one\ntwo" {
		t.Errorf("got %q", data)
	}
}

func TestColumnsOfNumbersAlignRight(t *testing.T) {
	for cell, want := range map[string]bool{
		"12": true, "-0.5": true, "1,024": true, "1.2e-05": true, "8.1% [7.9, 8.4]": true, "200ms": true, "1.5 s": true, "1m30s": true, "< 0.001": true, "3 of 4": true,
		"paper-c3": false, "01-tour": false, "3 components": false, "": false,
	} {
		if got := newGrid(nil, [][]string{{cell}, {"–"}}).numeric[0]; got != want {
			t.Errorf("%q: numeric is %v", cell, got)
		}
	}
}

func TestProgressIsThrottledButNeverLeftStale(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		messages := inNotebook(t, func() {
			bar := Progress("work")
			bar.Update(math.NaN(), 0, "")
			var workers sync.WaitGroup
			for i := range 100 {
				workers.Go(func() { bar.Update(float64(i), 1000, "") })
			}
			workers.Wait()
			bar.Update(20, 100, "")
			time.Sleep(redrawInterval)
			synctest.Wait()
			bar.Update(30, 100, "")
			Markdown("aside")
			bar.Update(101, 100, "best 7")
			bar.Update(101, 100, "best 7")
		})
		var got []string
		for _, message := range messages {
			got = append(got, message.Data[display.Text].(string))
			if isBar := message.Data[display.Markdown] == nil; isBar != (message.DisplayID == messages[0].DisplayID) {
				t.Errorf("wrong display id on %v", message)
			}
		}
		if want := []string{"work: working", "work: 20%", "work: 30%", "aside", "work: done, best 7"}; !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
	})
}

func TestWithoutEChartsAChartIsATableAndARemedy(t *testing.T) {
	t.Setenv(usercache.Env, t.TempDir())
	t.Setenv(echarts.PathEnv, "")
	t.Setenv(echarts.OfflineEnv, "1")
	markup := inNotebook(t, func() {
		Chart(charts.NewPie().AddSeries("time", []opts.PieData{{Name: "first chain", Value: 0.8}}))
	})[0].Data[display.HTML].(string)
	for _, want := range []string{">first chain</td>", ">0.8</td>", echarts.PathEnv} {
		if !strings.Contains(markup, want) {
			t.Errorf("no %s in %s", want, markup)
		}
	}
}

func TestAllThatIsShownAfterTheStopButtonSaysSo(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	usual := interruptible
	interruptible = func() context.Context { return ctx }
	defer func() { interruptible = usual }()
	t.Setenv(echarts.PathEnv, filepath.Join(t.TempDir(), "absent.js")) // Charts come as tables, which is quicker.
	for want := range 2 {
		messages := inNotebook(t, func() {
			titled := charts.NewBar()
			titled.Title.Title = "Costs"
			Chart(titled, charts.NewLine())
			Table(captionedTable{"A note."})
			Rows(nil, []string{"a winner"})
		})
		for _, message := range messages {
			for _, form := range []string{display.Text, display.HTML} {
				if shown := message.Data[form].(string); strings.Count(shown, "Interrupted: ") != want || len(messages) != 4 {
					t.Errorf("want %d marks in each of %d outputs, got %s", want, len(messages), shown)
				}
			}
		}
		stop()
		<-Context().Done()
	}
}

func TestAFailureAfterTheStopButtonSaysSo(t *testing.T) {
	const inChild = "AP3LAB_TEST_STOP"
	faults := map[string]error{"this line had no result yet": fmt.Errorf("racing: %w", context.Canceled), "disk full": errors.New("disk full")}
	if fault := faults[os.Getenv(inChild)]; fault != nil {
		ctx, stop := context.WithCancel(t.Context())
		stop()
		interruptible = func() context.Context { return ctx }
		<-Context().Done()
		Check(fault)
	}
	for want := range faults {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), inChild+"="+want)
		if message, err := child.CombinedOutput(); err == nil || !strings.HasSuffix(string(message), ": Interrupted: "+want+"\n") {
			t.Errorf("got %v and %q", err, message)
		}
	}
}
