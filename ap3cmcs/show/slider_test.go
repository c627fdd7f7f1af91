package show

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
)

func arranged[T comparable](values []T, start T) string {
	values, first := arrange(values, start)
	var labels []string
	for _, value := range values {
		labels = append(labels, label(value))
	}
	return fmt.Sprint(labels, first, isQuantity[T]())
}

func TestValuesAreArrangedForTheirControl(t *testing.T) {
	tenth := 0.1
	for _, c := range [][2]string{
		{arranged([]float64{1, 0, 1}, 0.63), "[0 0.63 1] 1 true"},
		{arranged([]float64{3 * tenth, 3e7}, 0.3), "[0.3 30000000] 0 true"},
		{arranged([]float64{1, math.NaN()}, math.NaN()), "[NaN 1] 0 true"},
		{arranged([]float32{0.1}, 0.2), "[0.1 0.2] 1 true"},
		{arranged(nil, uint64(7)), "[7] 0 true"},
		{arranged([]time.Duration{time.Minute}, time.Second), "[1s 1m0s] 0 true"},
		{arranged([]time.Month{time.May, time.March}, time.March), "[May March] 1 false"},
		{arranged([]string{"b", "a", "b"}, "c"), "[b a c] 2 false"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

// leftInCell returns the plain text of the outputs that no later one replaced.
func leftInCell(messages []display.Message) (texts []string) {
	for i, message := range messages {
		if message.DisplayID == "" || !slices.ContainsFunc(messages[i+1:], func(m display.Message) bool { return m.DisplayID == message.DisplayID }) {
			texts = append(texts, message.Data[display.Text].(string))
		}
	}
	return texts
}

func TestASliderTakesItsFramesOutputAndReplacesItsBar(t *testing.T) {
	stdout := os.Stdout
	messages := inNotebook(t, func() {
		Slider("n", []int{1, 2, 3}, 2, func(n int) {
			fmt.Println("before", n)
			Progress("inner").Update(1, 1, "")
			Rows(nil, []string{fmt.Sprint("row ", n)})
			fmt.Print("after")
		})
		Markdown("next")
	})
	if got, want := leftInCell(messages), []string{"n = 2\nbefore 2\nrow 2\nafter", "next"}; !slices.Equal(got, want) || os.Stdout != stdout {
		t.Errorf("got %q", got)
	}
	if got := messages[0].Data[display.Text]; got != "Computing each n: 0%, n = 2" {
		t.Errorf("the cell begins with %q", got)
	}
}

func TestAnInterruptedSliderKeepsItsFinishedFrames(t *testing.T) {
	for last, want := range map[int][]string{
		2: {"Interrupted: stopped after 0 of 4 values of n.", "n = 2, unfinished:", "2"},
		4: {"n = 2\nInterrupted: stopped after 2 of 4 values of n.\n2", "n = 4, unfinished:", "4"},
	} {
		ctx, interrupt := context.WithCancel(t.Context())
		usual := interruptible
		interruptible = func() context.Context { return ctx }
		got := leftInCell(inNotebook(t, func() {
			Slider("n", []int{1, 2, 3, 4}, 2, func(n int) {
				if fmt.Println(n); n == last {
					interrupt()
				}
			})
		}))
		interrupt()
		if interruptible = usual; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFailedFrameIsNamedAndLosesNothing(t *testing.T) {
	const inChild = "AP3LAB_TEST_SLIDER"
	faults := map[string]func(){
		"n = 2: no luck": func() { Check(errors.New("no luck")) },
		"n = 2: a slider cannot be inside another": func() { Slider("m", nil, 1, func(int) {}) },
	}
	if fault := faults[os.Getenv(inChild)]; fault != nil {
		Slider("n", []int{1, 2}, 1, func(n int) {
			if fmt.Println("clue", n); n == 2 {
				fault()
			}
		})
		return
	}
	for want := range faults {
		pipe := filepath.Join(t.TempDir(), "pipe")
		Check(os.WriteFile(pipe, nil, 0o600))
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), inChild+"="+want, display.PipeEnv+"="+pipe)
		message, _ := child.CombinedOutput()
		if child.ProcessState.ExitCode() != 1 || !regexp.MustCompile(`^.*slider_test\.go:\d+: `+want+`.*\n$`).Match(message) {
			t.Errorf("got %q", message)
		}
		if sent := string(Must(os.ReadFile(pipe))); !strings.Contains(sent, "clue 1") || !strings.Contains(sent, "clue 2") {
			t.Errorf("%s: output is lost", want)
		}
	}
}
