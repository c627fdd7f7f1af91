// Package layout reads and writes the text layouts that list costs without
// labels: the benchmark files of the literature.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// The layouts, by their names in --format.
const (
	Bare     = "bare"
	Size     = "size"
	Cube     = "cube"
	Box      = "box"
	Pairwise = input.Pairwise
	Blocks   = "blocks"
)

// The kinds of refusal that bear on whether to try another reader.
var (
	// ErrLimit marks a file that no reader may take.
	ErrLimit = errors.New("limit")
	// ErrShape marks a file whose count of numbers fits a layout, and whose lines do not.
	ErrShape = errors.New("only wrapped oddly")
)

// markerVersion is the newest version of the comment by which a file names its own layout.
const markerVersion = 1

var (
	marker      = regexp.MustCompile(`^#\s*ap3lab format ([0-9]+): *([a-z]+)`)
	blockHeader = regexp.MustCompile(`(?i)^\s*N\s*=\s*([0-9]+)[\s,;]*PROBLEM\s*=\s*([0-9]+)[\s,;]*$`)
	thousands   = regexp.MustCompile(`^-?[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?$`)
	emptyCell   = regexp.MustCompile(`[0-9],,+-?[0-9]|[0-9];;+-?[0-9]|^[,;]-?[0-9].*[,;]`)
	statedSizes = regexp.MustCompile(`(?i)(?:shape|sizes?|dims?|dimensions?)\W+([0-9]+)[ ,]+([0-9]+)[ ,]+([0-9]+)|([0-9]+) ?(?:x|×|by) ?([0-9]+) ?(?:x|×|by) ?([0-9]+)`)
)

// Marker returns the first line by which a file names its own layout.
func Marker(layout string) string {
	return fmt.Sprintf("# ap3lab format %d: %s\n", markerVersion, layout)
}

// Declared returns the layout that the text announces by its look, or "".
func Declared(text input.Source) (string, error) {
	lines := text.Lines()
	if parts := marker.FindStringSubmatch(lines[0]); parts != nil {
		if version, err := strconv.Atoi(parts[1]); err != nil || version > markerVersion {
			return "", fmt.Errorf("the file has format version %s, but this ap3lab reads up to %d: update it", parts[1], markerVersion)
		}
		return parts[2], nil
	}
	for _, line := range lines[:min(len(lines), 200)] {
		if blockHeader.MatchString(line) {
			return Blocks, nil
		}
	}
	return "", nil
}

// A File is text that is taken to be a list of numbers.
type File struct {
	text      input.Source
	settings  input.Settings
	numbers   *number.Reader
	separates [256]bool
	titleEnd  int // the last line of the title
	numeric   bool
	widths    []int // of the first lines below the title

	emptyCells bool
	corner     bool   // the first cell is empty
	stated     [3]int // the sizes in the title or a comment above the costs
}

// New looks at the start of source for a title and for what separates its numbers.
func New(source record.Source, settings input.Settings) *File {
	text := source.Text
	if source.IsTyped() {
		settings.Delimiter, settings.Decimal = 0, cmp.Or(source.Decimal(), settings.Decimal)
	}
	f := &File{text: text, settings: settings}
	for _, separator := range []byte(" \t\r\n\f\v\x1a;\"") {
		f.separates[separator] = true
	}
	f.separates[settings.Delimiter] = settings.Delimiter != 0
	f.numbers = number.NewReader(settings, '.')
	lines := text.Lines()
	var body []string
	numericLines, numberedTitles, bodyCosts := 0, 0, 0
	for at, line := range lines {
		words, costs := f.countWords(line)
		if len(body) == 0 && (words > 0 || costs == 0) {
			f.noteSizes(line)
		}
		switch {
		case words+costs == 0:
		case len(body) == 0 && words > 0 && (words >= costs || !f.startsWithCost(line)):
			f.titleEnd, numberedTitles = at+1, numberedTitles+min(1, costs)
		default:
			body, f.widths = append(body, line), append(f.widths, words+costs)
			if bodyCosts += costs; words == 0 || costs > 8*words {
				numericLines++
			}
		}
		if len(body) == 200 {
			break
		}
	}
	// The rows of a small table are not a title above its total.
	f.numeric = len(body) > 0 && 2*numericLines >= len(body) && f.titleEnd <= 10*numericLines+10 && 4*numberedTitles <= bodyCosts
	if settings.Delimiter == 0 && settings.Decimal != ',' {
		f.separates[','] = commaSeparates(body)
	}
	f.corner = len(body) > 1 && strings.ContainsAny(body[0][:1], ",;\t\"") && f.widths[0] < f.widths[len(body)-1]
	f.emptyCells = len(body) > 0 && slices.Min(f.widths) < slices.Max(f.widths) && slices.ContainsFunc(body, func(line string) bool {
		if source.IsTyped() {
			line = strings.ReplaceAll(line, "\t", ";")
		}
		return strings.ContainsAny(line, ",;") && emptyCell.MatchString(line[:min(len(line), lookahead)])
	})
	if strings.Contains(strings.Join(body, ""), ";") {
		f.numbers = number.NewReader(settings, ',')
	}
	return f
}

func (f *File) noteSizes(line string) {
	if parts := statedSizes.FindStringSubmatch(line); parts != nil {
		for dim := range f.stated {
			f.stated[dim], _ = strconv.Atoi(parts[1+dim] + parts[4+dim]) // An overflow gives a size that no file fits.
		}
	}
}

// IsNumeric reports whether, below any title, most lines hold only numbers.
func (f *File) IsNumeric() bool { return f.numeric }

// HasRowsOfTable reports whether the lines are as wide as a table's could be, or start with a header's empty corner.
func (f *File) HasRowsOfTable() bool {
	width := f.widths[len(f.widths)/2]
	return width >= 3 && width <= 12 || width >= 2 && (f.titleEnd > 0 || f.corner)
}

// StartsWithNarrowLine reports whether the first line is as short as a header of sizes.
func (f *File) StartsWithNarrowLine() bool {
	return f.widths[0] <= 3 && f.widths[0] < f.widths[len(f.widths)/2]
}

func splitLoosely(line string) []string {
	return strings.FieldsFunc(input.Clean([]byte(line)), func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })
}

func (f *File) countWords(line string) (words, costs int) {
	line = line[:min(len(line), lookahead)]
	for at, token := range splitLoosely(line) {
		switch {
		case isRemark([]byte(token)) && (at == 0 || !strings.Contains(line, ","+token)):
			return words, costs
		case f.numbers.IsCost(token):
			costs++
		default:
			words++
		}
	}
	return words, costs
}

func (f *File) startsWithCost(line string) bool { return f.numbers.IsCost(splitLoosely(line)[0]) }

// commaSeparates tells commas between numbers from commas inside them.
func commaSeparates(lines []string) bool {
	// Four lines such as "1,2" are a cube of size 2, as four decimals make no layout.
	if all := strings.Join(lines, "\n"); len(lines) >= 4 && len(lines) <= 5 && strings.Count(all, ",") == 4 && len(strings.Fields(all)) == len(lines) {
		return true
	}
	for _, line := range lines {
		line, _, _ = strings.Cut(line, "#")
		tokens := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\r;", r) })
		for _, token := range tokens {
			commas := strings.Count(token, ",")
			if commas > 0 && !number.Is(token) || strings.HasSuffix(token, ",") ||
				commas > 1 && (len(tokens) == 1 || !thousands.MatchString(token)) {
				return true
			}
		}
	}
	return false
}

func (f *File) scan() *scanner {
	return &scanner{stream: f.text.Open(), separates: &f.separates, buffer: make([]byte, 0, 1<<16), line: 1}
}

// scanBody returns a scanner that starts below the title.
func (f *File) scanBody() *scanner {
	s := f.scan()
	for s.line <= f.titleEnd {
		if s.skipLine(); s.at == len(s.buffer) {
			break
		}
		s.at++
		s.line++
	}
	return s
}

// A Plan is a way to read a file that accounts for every number in it.
type Plan struct {
	file    *File
	reading reading
}

// Plan counts the file's numbers, keeping none, and finds the layout they fit.
func (f *File) Plan() (Plan, error) {
	counted, err := f.survey()
	if err != nil {
		return Plan{}, err
	}
	chosen, err := counted.choose(f.settings.Format)
	return Plan{f, chosen}, err
}

// HasHeader reports whether the file states its own size.
func (p Plan) HasHeader() bool { return p.reading.header > 0 || p.reading.stated }

// Read returns the instance.
func (p Plan) Read() (*ap3cmcs.Instance, error) {
	f, r := p.file, p.reading
	costs := make([]float64, int(r.costs()))
	err := f.numbers.ReadAll(func() error {
		s := f.scanBody()
		for range r.header {
			s.next()
		}
		return f.readCosts(s, costs)
	})
	if err != nil {
		return nil, err
	}
	if f.titleEnd > 0 {
		f.settings.Notef("took the text down to line %d for a title", f.titleEnd)
	}
	if r.layout != Pairwise {
		p.noteOrder()
		return f.settings.Dense(r.sizes, costs, input.Names{})
	}
	if f.settings.Format == "" {
		f.settings.Notef("read as three pairwise matrices: IJ, IK, JK")
	}
	return f.settings.Pairwise(r.sizes, costs, input.Names{})
}

// noteOrder tells of a cube whose lines leave room for another reading.
func (p Plan) noteOrder() {
	switch r, n := p.reading, p.reading.sizes[2]; {
	case r.header > 0 || p.file.settings.Format != "":
	case r.stated:
		p.file.settings.Notef("read as %d x %d x %d costs with k fastest, by the sizes above them", r.sizes[0], r.sizes[1], n)
	case r.width == n*n:
		p.file.settings.Notef("read each line as a grid of %d by %d with k fastest; MATLAB and R flatten with j fastest, and then j and k change places", n, n)
	case r.width != 0 && r.width != n:
		p.file.settings.Notef("read the lines of %d numbers as a cube of side %d", r.width, n)
	}
}

func (f *File) readCosts(s *scanner, costs []float64) (err error) {
	for at := 0; at < len(costs); at++ {
		if !s.next() {
			return cmp.Or(s.err, errors.New("the file changed while it was being read"))
		}
		if costs[at], err = f.numbers.Read(s.token, s.line); err != nil {
			return err
		}
		if costs[at] == math.Trunc(costs[at]) && f.numbers.TakesWholeNumbersAsWritten() {
			at += s.readWhole(costs[at+1:])
		}
	}
	return nil
}

// checkToken fails on a word, so that it is reported before the count that it spoils.
func (f *File) checkToken(s *scanner) error {
	if last := s.token[len(s.token)-1]; last-'0' <= 9 && s.token[0] <= '9' || f.numbers.IsCost(input.Clean(s.token)) {
		return nil
	}
	_, err := f.numbers.Read(s.token, s.line)
	return err
}
