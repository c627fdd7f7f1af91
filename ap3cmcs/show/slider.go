package show

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"time"
)

// Slider calls frame once for each value, and lets the reader choose which
// call's output to see: its charts, tables, Markdown and printed text. Numbers
// and durations get a slider, in rising order; other values get a row of
// choices, labelled as [fmt.Print] writes them. The reader begins at start,
// which is added to the values if it is not among them.
//
// Every frame is computed before the control appears, so it needs no running
// cell. Without JavaScript only the frame for start is shown. Outside a notebook
// each frame is printed under its value.
//
// The first charts of all frames share the ranges of axes that have the same
// title, and so do the second charts, and so on.
//
// After Ctrl-C, or if a frame fails, the frames that were finished are shown.
// Slider takes everything that the program shows or prints while it runs, so it
// cannot be called from a frame, or from two goroutines at once.
func Slider[T comparable](name string, values []T, start T, frame func(value T)) {
	if frame == nil {
		exitOn(errors.New("show.Slider needs a function to call for each value"))
	}
	values, first := arrange(values, start)
	labels := make([]string, len(values))
	for i, value := range values {
		labels[i] = label(value)
	}
	if notebook() == nil {
		for i, value := range values {
			if i > 0 && Context().Err() != nil {
				fmt.Println(stoppedAfter(i, len(values), name))
				return
			}
			fmt.Println(heading(name, labels[i]))
			frame(value)
		}
		return
	}
	r, err := startRecording(name, labels, first, isQuantity[T]())
	exitOn(err)
	defer r.finish()
	ctx := Context()
	for i := range values {
		at := (first + i) % len(values) // The frame for start is the one to have if the rest are cut short.
		r.begin(at)
		if frame(values[at]); ctx.Err() != nil {
			return
		}
		r.end()
	}
}

func heading(name, label string) string { return oneLine(name + " = " + label) }

// isQuantity tells numbers from the rest, such as constants that print as names.
func isQuantity[T comparable]() bool {
	kind := reflect.TypeFor[T]()
	if kind.Implements(reflect.TypeFor[fmt.Stringer]()) {
		return kind == reflect.TypeFor[time.Duration]()
	}
	zero := reflect.Zero(kind)
	return zero.CanInt() || zero.CanUint() || zero.CanFloat()
}

// label writes a value, and 0.1+0.2 as 0.3.
func label[T comparable](value T) string {
	if number := reflect.ValueOf(value); isQuantity[T]() && number.Kind() == reflect.Float64 {
		return strconv.FormatFloat(number.Float(), 'g', 12, 64)
	}
	return fmt.Sprint(value)
}

// arrange returns the values and start, each once and in the control's order, and where start is.
func arrange[T comparable](values []T, start T) (arranged []T, first int) {
	quantities := isQuantity[T]()
	sameAs := func(a T) func(T) bool {
		return func(b T) bool { return a == b || quantities && label(a) == label(b) }
	}
	for _, value := range append(slices.Clone(values), start) {
		if !slices.ContainsFunc(arranged, sameAs(value)) {
			arranged = append(arranged, value)
		}
	}
	if quantities {
		size := func(value T) float64 { return reflect.ValueOf(value).Convert(reflect.TypeFor[float64]()).Float() }
		slices.SortStableFunc(arranged, func(a, b T) int { return cmp.Compare(size(a), size(b)) })
	}
	// A value that holds a NaN equals nothing, and is then the last.
	if first = slices.IndexFunc(arranged, sameAs(start)); first < 0 {
		first = len(arranged) - 1
	}
	arranged[first] = start
	return arranged, first
}
