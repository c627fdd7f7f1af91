package array

import (
	"fmt"
	"io"
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// A packedCube says where and how a file holds its costs.
type packedCube struct {
	offset  int64
	sizes   [3]int
	element element
	fortran bool // i runs fastest
}

// read returns the costs with k fastest.
func (c packedCube) read(source input.Source, settings input.Settings) ([]float64, error) {
	if err := ap3cmcs.CheckDenseSizes(c.sizes); err != nil {
		return nil, err
	}
	count, width := c.sizes[0]*c.sizes[1]*c.sizes[2], c.element.width
	if err := c.checkLength(source, count); err != nil {
		return nil, err
	}
	stream := source.Open()
	if _, err := io.CopyN(io.Discard, stream, c.offset); err != nil {
		return nil, err
	}
	numbers := number.NewReader(settings, '.')
	costs := make([]float64, count)
	buffer := make([]byte, 1<<16)
	for done := 0; done < count; {
		chunk := buffer[:min(len(buffer), (count-done)*width)]
		if _, err := io.ReadFull(stream, chunk); err != nil {
			return nil, err
		}
		for ; len(chunk) > 0; chunk, done = chunk[width:], done+1 {
			cost, digits := c.element.decode(chunk)
			if numbers.Forbids(cost) {
				cost = math.NaN()
			} else if digits != "" && !number.HoldsExactly(cost, digits) {
				return nil, fmt.Errorf("entry %d: %w", done+1, number.Inexact(digits))
			}
			costs[c.place(done)] = cost
		}
	}
	return costs, nil
}

func (c packedCube) checkLength(source input.Source, count int) error {
	width := int64(c.element.width)
	want := c.offset + int64(count)*width
	got, err := io.Copy(io.Discard, io.LimitReader(source.Open(), want+1))
	switch {
	case err != nil:
		return err
	case got < want:
		return fmt.Errorf("the file is short: it ends after %d of the %d costs that its header promises", max(0, got-c.offset)/width, count)
	case got > want:
		return fmt.Errorf("the file goes on after the %d costs that its header promises", count)
	}
	return nil
}

// place returns where the file's entry number at belongs when k runs fastest.
func (c packedCube) place(at int) int {
	if !c.fortran {
		return at
	}
	i, rest := at%c.sizes[0], at/c.sizes[0]
	return (i*c.sizes[1]+rest%c.sizes[1])*c.sizes[2] + rest/c.sizes[1]
}

func writeCube(w io.Writer, instance *ap3cmcs.Instance, header []byte, encode func([]byte, float64) ([]byte, error)) error {
	sizes := instance.Sizes()
	if err := ap3cmcs.CheckDenseSizes(sizes); err != nil {
		return fmt.Errorf("%w; write text, which keeps costs pairwise", err)
	}
	pending := header
	for i := range sizes[0] {
		for j := range sizes[1] {
			var err error
			for k := range sizes[2] {
				if pending, err = encode(pending, instance.Cost(i, j, k)); err != nil {
					return err
				}
			}
			if _, err = w.Write(pending); err != nil {
				return err
			}
			pending = pending[:0]
		}
	}
	return nil
}
