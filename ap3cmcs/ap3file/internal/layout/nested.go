package layout

import (
	"bytes"
	"fmt"
	"io"
	"regexp"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

var nestedStart = regexp.MustCompile(`^\s*\[\s*\[\s*\[`)

// ReadNested reads lists three deep, as JSON, Python and NumPy print them.
func ReadNested(text input.Source, settings input.Settings) (*ap3cmcs.Instance, error) {
	settings.Decimal = '.'
	f := &File{text: text, settings: settings, numbers: number.NewReader(settings, '.')}
	f.text.Open = func() io.Reader { return &spacedBrackets{stream: text.Open()} }
	for _, separator := range []byte(" \t\r\n,\"") {
		f.separates[separator] = true
	}
	sizes, err := f.walkNested(func(*scanner) error { return nil })
	if err != nil {
		return nil, err
	}
	costs := make([]float64, 0, sizes[0]*sizes[1]*sizes[2])
	_, err = f.walkNested(func(s *scanner) error {
		cost, err := f.numbers.Read(s.token, s.line)
		costs = append(costs, cost)
		return err
	})
	if err != nil {
		return nil, err
	}
	return ap3cmcs.NewDense(sizes, costs, settings.InstanceOptions()...)
}

// walkNested checks that the lists make a box within the limit, and visits each cost.
func (f *File) walkNested(visit func(*scanner) error) (sizes [3]int, err error) {
	var lengths [3]int
	s, depth, count := f.scan(), 0, 0
	for s.next() {
		switch token := string(s.token); {
		case token == "[" && depth < 3 && sizes[0] == 0:
			if depth > 0 {
				lengths[depth-1]++
			}
			lengths[depth] = 0
			depth++
		case token == "]" && depth > 0:
			if depth--; sizes[depth] == 0 {
				sizes[depth] = lengths[depth]
			}
			if lengths[depth] != sizes[depth] || sizes[depth] == 0 {
				return sizes, fmt.Errorf("line %d: a list has %d entries where %d were expected", s.line, lengths[depth], max(1, sizes[depth]))
			}
		case token == "...":
			return sizes, fmt.Errorf(`line %d: "..." stands for costs that were not printed; save the array with numpy.save`, s.line)
		case token != "[" && depth == 3:
			lengths[2]++
			if count++; count > ap3cmcs.MaxDenseEntries {
				return sizes, fmt.Errorf("line %d: the file goes past the limit of %d costs", s.line, ap3cmcs.MaxDenseEntries)
			}
			if err := visit(s); err != nil {
				return sizes, err
			}
		default:
			return sizes, fmt.Errorf("line %d: %s does not belong in one list that is three deep", s.line, input.Quote(token))
		}
	}
	if s.err == nil && sizes[0] == 0 {
		return sizes, fmt.Errorf("line %d: the file is short: it ends inside a list", s.line)
	}
	return sizes, s.err
}

// spacedBrackets makes each bracket a token of its own.
type spacedBrackets struct {
	stream  io.Reader
	pending bytes.Buffer
	err     error
}

func (b *spacedBrackets) Read(p []byte) (int, error) {
	if b.pending.Len() == 0 && b.err == nil {
		var n int
		n, b.err = b.stream.Read(p)
		for _, letter := range p[:n] {
			if letter == '[' || letter == ']' {
				b.pending.Write([]byte{' ', letter, ' '})
			} else {
				b.pending.WriteByte(letter)
			}
		}
	}
	if b.pending.Len() == 0 {
		return 0, b.err
	}
	return b.pending.Read(p)
}
