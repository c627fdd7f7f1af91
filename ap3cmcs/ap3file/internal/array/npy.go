// Package array reads and writes the binary layouts: NumPy's .npy, and
// Karapetyan's file of 32-bit integers.
package array

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy/float16"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// NPYMagic starts every .npy file.
const NPYMagic = "\x93NUMPY"

// The header is parsed here because npyio's reader panics on a damaged one and
// allocates whatever length it claims.
var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z?])([0-9]*)[^'"]*['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([0-9L,\s]*)\)`)

	errNPYHeader = errors.New("the .npy header is damaged or cut short")
)

// ReadNPY reads a three-dimensional array; with pairwise set, one of shape
// (3, n, n) that stacks the matrices IJ, IK and JK.
func ReadNPY(source input.Source, settings input.Settings, pairwise bool) (*ap3cmcs.Instance, error) {
	cube, err := parseNPYHeader(source)
	if err != nil {
		return nil, err
	}
	n := cube.sizes[1]
	if pairwise {
		if cube.sizes != [3]int{3, n, n} {
			return nil, fmt.Errorf("pairwise costs need an array of shape (3, n, n), not %v", cube.sizes)
		}
		if err := ap3cmcs.CheckPairwiseSizes([3]int{n, n, n}); err != nil {
			return nil, err
		}
	}
	costs, err := cube.read(source, settings)
	switch {
	case err != nil:
		return nil, err
	case pairwise:
		return settings.Pairwise([3]int{n, n, n}, costs)
	case n > 3 && cube.sizes == [3]int{3, n, n}:
		settings.Notef("read as a 3 x %d x %d cube; if it stacks three pairwise matrices, give --format pairwise", n, n)
	}
	return ap3cmcs.NewDense(cube.sizes, costs, settings.InstanceOptions()...)
}

func parseNPYHeader(source input.Source) (cube packedCube, err error) {
	head := source.Head
	if !source.HasPrefix(NPYMagic) || len(head) < 12 {
		return cube, errNPYHeader
	}
	start, length := 10, int64(binary.LittleEndian.Uint16(head[8:]))
	switch version := head[6]; version {
	case 1:
	case 2, 3:
		start, length = 12, int64(binary.LittleEndian.Uint32(head[8:]))
	default:
		return cube, fmt.Errorf(".npy version %d is not supported, only 1 to 3", version)
	}
	if cube.offset = int64(start) + length; cube.offset > int64(len(head)) {
		return cube, errNPYHeader
	}
	header := string(head[start:cube.offset])
	kind, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if order == nil || shape == nil {
		return cube, errNPYHeader
	}
	if kind == nil {
		return cube, errors.New("the array holds records, not numbers: save it as a CSV table")
	}
	cube.fortran = order[1] == "True"
	if cube.element, err = npyElement(kind[1], kind[2]+kind[3]); err != nil {
		return cube, err
	}
	axes := strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' })
	if len(axes) != 3 {
		return cube, fmt.Errorf("the array has shape (%s), but costs need three axes", strings.Join(axes, ", "))
	}
	for dim, axis := range axes {
		if cube.sizes[dim], err = strconv.Atoi(axis); err != nil {
			return cube, errNPYHeader
		}
	}
	return cube, nil
}

func npyElement(endianness, code string) (element, error) {
	switch code {
	case "b1", "?":
		code = "u1"
	case "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8":
	default:
		return element{}, fmt.Errorf("the array's type %s is not supported: save array.astype(float)", input.Quote(code))
	}
	return element{kind: code[0], width: int(code[1] - '0'), bigEndian: endianness == ">"}, nil
}

// An element is the type of an array's entries.
type element struct {
	kind      byte // 'i', 'u' or 'f'
	width     int  // in bytes
	bigEndian bool
}

// decode returns the entry at the start of data, and its digits if it is a
// whole number too large to be sure that a float64 holds it.
func (e element) decode(data []byte) (value float64, digits string) {
	var bits uint64
	for at := range e.width {
		if !e.bigEndian {
			at = e.width - 1 - at
		}
		bits = bits<<8 | uint64(data[at])
	}
	switch {
	case e.kind == 'u':
		if value = float64(bits); value >= 1<<53 {
			digits = strconv.FormatUint(bits, 10)
		}
	case e.kind == 'i':
		unused := 64 - 8*e.width
		signed := int64(bits<<unused) >> unused
		if value = float64(signed); math.Abs(value) >= 1<<53 {
			digits = strconv.FormatInt(signed, 10)
		}
	case e.width == 2:
		value = float64(float16.Float16Frombits(uint16(bits)).Float32())
	case e.width == 4:
		value = float64(math.Float32frombits(uint32(bits)))
	default:
		value = math.Float64frombits(bits)
	}
	return value, digits
}

// WriteNPY writes the instance's cube as float64, with NaN where forbidden.
func WriteNPY(w io.Writer, instance *ap3cmcs.Instance) error {
	sizes := instance.Sizes()
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d, %d), }", sizes[0], sizes[1], sizes[2])
	const headerBytes = 118 // With the 10 before it, the data is aligned to 64.
	start := fmt.Appendf([]byte(NPYMagic), "\x01\x00%c\x00%-*s\n", headerBytes, headerBytes-1, header)
	return writeCube(w, instance, start, func(row []byte, cost float64) ([]byte, error) {
		return binary.LittleEndian.AppendUint64(row, math.Float64bits(cost)), nil
	})
}
