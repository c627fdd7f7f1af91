package plot_test

import (
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/plot"
	"github.com/ap3lab/ap3lab/ap3cmcs/show"
)

// In a notebook this draws a chart; elsewhere it prints the data.
func ExampleBars() {
	axes := plot.Axes{Title: "Rooms in use", X: "Day", Y: "Rooms"}
	show.Chart(plot.Bars(axes, []string{"Mon", "Tue"}, plot.Series{Name: "morning", Y: []float64{3, 5}}))
	// Output:
	// Rooms in use
	// Series   Point  Value
	// morning  Mon        3
	// morning  Tue        5
}

func ExampleConfig() {
	figure := plot.Config(ap3cmcs.PaperC3())
	fmt.Println(figure.Title.Title)
	// Output: paper-c3 (Strategy C)
}

func ExampleFigure_Err() {
	figure := plot.Lines(plot.Axes{}, plot.Series{Name: "time", X: []float64{1, 2}, Y: []float64{7}})
	fmt.Println(figure.Err())
	// Output: plot.Lines: series "time" has 2 values in X and 1 in Y
}
