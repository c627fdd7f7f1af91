package echarts

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-echarts/go-echarts/v2/components"
	"github.com/go-echarts/go-echarts/v2/event"
	"github.com/go-echarts/go-echarts/v2/opts"
	"github.com/go-echarts/go-echarts/v2/render"
)

// object is a decoded JSON object; an ECharts option has no fixed shape.
type object = map[string]any

// Figure is a chart reduced to what ECharts needs to draw it.
type Figure struct {
	// Width and Height are in pixels.
	Width, Height int

	option object
	theme  string
	// extra is the chart's own scripts and listeners.
	extra string
	// assets are the scripts that go-echarts would load for the chart.
	assets []string
}

// NewFigure reads a go-echarts chart, or any type that embeds one. If that
// type has an Err method, its error is returned.
func NewFigure(chart components.Charter) (*Figure, error) {
	source, ok := chart.(interface{ JSON() map[string]any })
	if value := reflect.ValueOf(chart); !ok || value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, errors.New("the chart is nil, or not from go-echarts")
	}
	if fallible, ok := chart.(interface{ Err() error }); ok && fallible.Err() != nil {
		return nil, fallible.Err()
	}
	chart.Validate()
	option, err := decodeOption(source.JSON())
	if err != nil {
		return nil, fmt.Errorf("the chart's options are not JSON: %w", err)
	}
	setup := field[opts.Initialization](chart, "Initialization")
	figure := &Figure{
		Width: pixels(setup.Width, 900), Height: pixels(setup.Height, 500),
		option: option, extra: extraScript(chart, setup.ChartID), assets: chart.GetAssets().JSAssets.Values,
	}
	if setup.Theme == "dark" { // The other themes are separate downloads.
		figure.theme = setup.Theme
	} else if _, set := option["backgroundColor"]; !set {
		option["backgroundColor"] = "#fff" // Dark text must stay readable in a dark editor.
	}
	return figure, nil
}

// Script returns the figure as a JavaScript object: the size, the theme, the
// option, and a function with the chart's own scripts and listeners.
func (f *Figure) Script() string {
	return fmt.Sprintf("{width:%d,height:%d,theme:%q,option:function(echarts){return %s},extend:function(echarts,chart,option){%s}}",
		f.Width, f.Height, f.theme, optionScript(f.option), f.extra)
}

func decodeOption(source object) (object, error) {
	encoded, err := json.Marshal(source)
	if _, unsupported := errors.AsType[*json.UnsupportedValueError](err); unsupported {
		encoded, err = json.Marshal(withGaps(reflect.ValueOf(source), 0).Interface())
	}
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(encoded))
	decoder.UseNumber()
	var option object
	return option, decoder.Decode(&option)
}

// field reads a promoted field, since go-echarts has no accessors for these.
func field[T any](chart components.Charter, name string) (result T) {
	if value := reflect.Indirect(reflect.ValueOf(chart)); value.Kind() == reflect.Struct {
		if found := value.FieldByName(name); found.IsValid() {
			result, _ = reflect.TypeAssert[T](found)
		}
	}
	return result
}

// pixels reads a CSS length; a picture cannot honour relative ones.
func pixels(length string, fallback int) int {
	if n, err := strconv.ParseFloat(strings.TrimSuffix(length, "px"), 64); err == nil && n >= 1 && n <= 1e5 {
		return int(n)
	}
	return fallback
}

func extraScript(chart components.Charter, chartID string) string {
	var script strings.Builder
	for _, listener := range field[[]event.Listener](chart, "EventListeners") {
		query := ""
		if listener.Query != "" {
			query = string(listener.Query) + ","
		}
		fmt.Fprintf(&script, "chart.on(%s,%s%s\n);", encode(listener.EventName), query, listener.Handler)
	}
	for _, code := range field[opts.JSFunctions](chart, "JSFunctions").Fns {
		fmt.Fprintf(&script, "%s\n;", code)
	}
	return embeddable(strings.NewReplacer(functionMarker, "", render.EchartsInstancePlaceholder, "chart",
		render.EchartsInstancePrefix+chartID, "chart", "option_"+chartID, "option").Replace(script.String()))
}

// id is the same for equal charts, which keeps reruns of a notebook comparable.
func (f *Figure) id() string {
	sum := sha256.Sum256([]byte(checksum + drawScript + f.Script()))
	return fmt.Sprintf("%x", sum[:10])
}

// Title returns the chart's title, or "Chart".
func (f *Figure) Title() string { return cmp.Or(text(first(f.option["title"])["text"]), "Chart") }

// SetTitle replaces the title, or adds one.
func (f *Figure) SetTitle(title string) {
	if first(f.option["title"]) == nil {
		f.option["title"] = object{}
	}
	first(f.option["title"])["text"] = title
}

var extensionSeries = regexp.MustCompile(`^(wordCloud|liquidFill|map|surface|.*3D|.*GL)$`)

// Extension names the kind of series that ECharts cannot draw without a further
// script, such as a word cloud, a map or a 3D plot. It is empty for the rest.
func (f *Figure) Extension() string {
	if _, ok := f.option["geo"]; ok {
		return "geo"
	}
	series := list(f.option["series"])
	if at := slices.IndexFunc(series, func(s any) bool { return extensionSeries.MatchString(text(first(s)["type"])) }); at >= 0 {
		return text(first(series[at])["type"])
	}
	return ""
}
