package show

import (
	"fmt"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/display"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/slider"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// output returns the finished frames as one output, whose plain text is the first frame's.
func (r *recording) output() bundle {
	control := slider.Slider{Name: r.name, Ranged: r.ranged}
	text := []string{heading(r.name, r.labels[r.start])}
	if len(r.finished) < len(r.labels) {
		control.Note = stoppedAfter(len(r.finished), len(r.labels), r.name)
		text = append(text, control.Note)
	}
	if len(r.finished) == 0 {
		return paragraph(control.Note)
	}
	shareAxes(r.finished)
	for at, label := range r.labels {
		parts, finished := r.finished[at]
		if !finished {
			continue
		}
		if at == r.start {
			control.Start = len(control.Frames)
		}
		frame := slider.Frame{Label: label}
		for _, shown := range parts {
			if plain := shown.addTo(&frame, at == r.start); at == r.start {
				text = append(text, plain)
			}
		}
		control.Frames = append(control.Frames, frame)
	}
	return bundle{display.HTML: control.HTML(), display.Text: strings.Join(text, "\n")}
}

func stoppedAfter(finished, all int, name string) string {
	progress := fmt.Sprintf("after %d of %d values of %s.", finished, all, name)
	if stopped() {
		return interrupted.Mark("stopped " + progress)
	}
	return "Stopped " + progress
}

// addTo appends the part to a frame and returns its plain text. Pictures are
// slow to draw and large to store, so a chart gets one only if asked.
func (p part) addTo(frame *slider.Frame, withPicture bool) string {
	isLive := p.figure != nil && p.figure.Extension() == ""
	if isLive && !withPicture {
		frame.AddChart(p.figure, "")
		return ""
	}
	data := p.output()
	switch svg := data[display.SVG]; {
	case svg != "":
		frame.AddChart(p.figure, p.figure.Picture(svg))
	case isLive:
		frame.AddChart(p.figure, "<div>"+data[display.HTML]+"</div>")
	default:
		frame.Add(data[display.HTML])
	}
	return data[display.Text]
}

// shareAxes matches the frames' charts by their order.
func shareAxes(frames map[int][]part) {
	byPlace := map[int][]*echarts.Figure{}
	for _, parts := range frames {
		place := 0
		for _, shown := range parts {
			if shown.figure != nil {
				byPlace[place] = append(byPlace[place], shown.figure)
				place++
			}
		}
	}
	for _, figures := range byPlace {
		echarts.ShareAxes(figures)
	}
}
