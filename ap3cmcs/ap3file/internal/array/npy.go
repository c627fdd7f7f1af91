package array

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"codeberg.org/sbinet/npyio/npy/float16"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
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

// OutlineNPY returns the array in a .npy file.
func OutlineNPY(source input.Source) ([]Array, error) {
	a, err := outlineNPY(source, "")
	return []Array{a}, err
}

// IsNPZ reports whether the files of an archive are NumPy's arrays.
func IsNPZ(members []*zip.File) bool {
	return !slices.ContainsFunc(members, func(member *zip.File) bool { return !strings.HasSuffix(member.Name, ".npy") })
}

// OutlineNPZ returns the arrays in a .npz archive.
func OutlineNPZ(members []*zip.File) (arrays []Array, err error) {
	for _, member := range members {
		source, err := input.Unzip(member)
		if err != nil {
			return nil, err
		}
		a, err := outlineNPY(source, strings.TrimSuffix(member.Name, ".npy"))
		if err != nil {
			return nil, fmt.Errorf("%v: %w", a, err)
		}
		arrays = append(arrays, a)
	}
	return arrays, nil
}

func outlineNPY(source input.Source, name string) (a Array, err error) {
	a.Name = name
	header, offset, err := npyHeader(source)
	if err != nil {
		return a, err
	}
	kind, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if order == nil || shape == nil {
		return a, errNPYHeader
	}
	for _, axis := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		size, err := strconv.Atoi(axis)
		if err != nil {
			return a, errNPYHeader
		}
		a.Shape = append(a.Shape, size)
	}
	if kind == nil {
		a.Fault = fmt.Errorf("%v holds records, not numbers: save it as a CSV table", a)
		return a, nil
	}
	packed := packedArray{open: source.Open, offset: offset, shape: a.Shape, fortran: order[1] == "True"}
	packed.element.bigEndian = kind[1] == ">"
	switch code := kind[2] + kind[3]; code {
	case "b1", "?":
		packed.element.kind, packed.element.width = 'u', 1
	case "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8":
		packed.element.kind, packed.element.width = code[0], int(code[1]-'0')
	default:
		letters, err := strconv.Atoi(kind[3])
		if a.Words = true; err != nil || letters < 1 || code[0] != 'U' && code[0] != 'S' {
			a.Fault = fmt.Errorf("%v has the type %s, which is not supported: save array.astype(float), or astype(str) for labels", a, input.Quote(code))
		}
		a.Cells = func() ([]record.Cell, error) { return packed.readText(letters, code[0] == 'U') }
		return a, nil
	}
	a.Costs = packed.read
	return a, nil
}

func npyHeader(source input.Source) (header string, end int64, err error) {
	head := source.Head
	if !source.HasPrefix(NPYMagic) || len(head) < 12 {
		return "", 0, errNPYHeader
	}
	start, length := 10, int64(binary.LittleEndian.Uint16(head[8:]))
	switch version := head[6]; version {
	case 1:
	case 2, 3:
		start, length = 12, int64(binary.LittleEndian.Uint32(head[8:]))
	default:
		return "", 0, fmt.Errorf(".npy version %d is not supported, only 1 to 3", version)
	}
	if end = int64(start) + length; end > int64(len(head)) {
		return "", 0, errNPYHeader
	}
	return string(head[start:end]), end, nil
}

// readText returns strings that are padded with zeros to a number of letters: bytes, or UTF-32.
func (p packedArray) readText(letters int, wide bool) ([]record.Cell, error) {
	letter := element{kind: 'u', width: 1, bigEndian: p.element.bigEndian}
	if wide {
		letter.width = 4
	}
	if (Array{Shape: p.shape}).count()*(float64(letters)+4) > maxTextBytes || letters > maxTextBytes/4 {
		return nil, fmt.Errorf("an array of text is past the limit of %d MB", maxTextBytes>>20)
	}
	p.element.width = letters * letter.width
	stream, err := p.start()
	if err != nil {
		return nil, err
	}
	words, data := make([]record.Cell, p.count()), make([]byte, p.element.width)
	for at := range words {
		if _, err := io.ReadFull(stream, data); err != nil {
			return nil, err
		}
		text := data
		if wide {
			text = nil
			for unit := range slices.Chunk(data, letter.width) {
				code, _ := letter.decode(unit)
				text = utf8.AppendRune(text, rune(min(code, utf8.MaxRune)))
			}
		}
		words[place(p.shape, p.fortran, at)].Text = input.Clean(bytes.TrimRight(text, "\x00"))
	}
	return words, nil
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
