package array

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// The layout is that of MathWorks' "MAT-File Format": level 5, which MATLAB writes for -v6 and -v7.
const matHeaderBytes = 128

// The types of data elements.
const (
	miMatrix     = 14
	miCompressed = 15
	miUTF8       = 16
	miUTF16      = 17
	miUTF32      = 18
)

var miNumbers = map[uint32]element{
	1: {kind: 'i', width: 1}, 2: {kind: 'u', width: 1}, 3: {kind: 'i', width: 2}, 4: {kind: 'u', width: 2},
	5: {kind: 'i', width: 4}, 6: {kind: 'u', width: 4}, 7: {kind: 'f', width: 4}, 9: {kind: 'f', width: 8},
	12: {kind: 'i', width: 8}, 13: {kind: 'u', width: 8}, miUTF16: {kind: 'u', width: 2}, miUTF32: {kind: 'u', width: 4},
}

// The classes of arrays, and the flag of a complex one.
const (
	mxCell    = 1
	mxStruct  = 2
	mxChar    = 4
	mxSparse  = 5
	mxDouble  = 6
	mxUint64  = 15
	mxOpaque  = 17
	mxComplex = 0x800
)

const (
	maxMatDepth = 8
	// maxSkippedBytes bounds what is unpacked only to get past it.
	maxSkippedBytes = 2 << 30
)

var errMat = errors.New("the MATLAB file is damaged or cut short")

// IsMat reports whether source is a MAT-file of level 5.
func IsMat(source input.Source) bool {
	version := string(source.Head[min(len(source.Head), matHeaderBytes-4):min(len(source.Head), matHeaderBytes)])
	return source.HasPrefix("MATLAB 5.0 MAT") || version == "\x00\x01IM" || version == "\x01\x00MI"
}

// OutlineMat returns the arrays in a MAT-file, and those inside its structures.
func OutlineMat(source input.Source) ([]Array, error) {
	if len(source.Head) < matHeaderBytes {
		return nil, errMat
	}
	m := &matFile{order: binary.LittleEndian}
	if string(source.Head[126:128]) == "MI" {
		m.order = binary.BigEndian
	}
	top := &matStream{matFile: m, stream: bufio.NewReader(source.OpenAt(matHeaderBytes)), at: matHeaderBytes}
	for variables := 0; ; variables++ {
		if _, err := top.stream.Peek(1); errors.Is(err, io.EOF) {
			return m.arrays, nil
		}
		start := top.at
		kind, size, _ := top.tag()
		open := func() io.Reader { return io.LimitReader(source.OpenAt(start), 8+size) }
		rest := &io.LimitedReader{R: top.stream, N: size}
		variable := &matStream{matFile: m, stream: bufio.NewReader(rest), at: 8, open: open}
		if kind == miCompressed {
			variable.open = func() io.Reader { return inflate(io.LimitReader(source.OpenAt(start+8), size)) }
			variable.stream, variable.at = bufio.NewReader(inflate(rest)), 0
			kind, _, _ = variable.tag()
		}
		if kind != miMatrix {
			m.fail(errMat)
		}
		variable.outline("", 0)
		if _, err := io.Copy(io.Discard, rest); err != nil || rest.N > 0 {
			m.fail(cmp.Or(err, errMat))
		}
		if top.at += size; variables == MaxArrays {
			m.fail(ErrTooMany)
		}
		if m.err != nil {
			return nil, m.err
		}
	}
}

func inflate(packed io.Reader) io.Reader {
	stream, err := zlib.NewReader(packed)
	return input.Unpacked("MATLAB", stream, err)
}

// A matFile gathers arrays, and keeps the first error. After one, every read gives nothing.
type matFile struct {
	order         binary.ByteOrder
	arrays        []Array
	kept, skipped int64
	err           error
}

func (m *matFile) fail(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errMat
	}
	m.err = cmp.Or(m.err, err)
}

// A matStream reads the data elements of one variable.
type matStream struct {
	*matFile
	stream *bufio.Reader
	at     int64
	open   func() io.Reader
}

func (s *matStream) take(size int64) []byte {
	if s.kept += size; s.kept > maxTextBytes {
		s.fail(fmt.Errorf("the file's names and text are past the limit of %d MB", maxTextBytes>>20))
	}
	if s.err != nil {
		return nil
	}
	data, err := io.ReadAll(io.LimitReader(s.stream, size))
	if s.at += size; int64(len(data)) < size {
		s.fail(cmp.Or(err, errMat))
	}
	return data
}

func (s *matStream) skipTo(end int64) {
	if s.skipped += max(0, end-s.at) + 64; s.skipped > maxSkippedBytes { // An empty element takes time too.
		s.fail(fmt.Errorf("the file's structures are past the limit of %d GiB", maxSkippedBytes>>30))
	}
	if end < s.at {
		s.fail(errMat)
	}
	if s.err == nil {
		_, err := s.stream.Discard(int(end - s.at))
		s.at = end
		s.fail(err)
	}
}

func (s *matStream) word() uint32 {
	data, err := s.stream.Peek(4)
	if s.fail(err); s.err != nil {
		return 0
	}
	word := s.order.Uint32(data)
	_, _ = s.stream.Discard(4) // They were there to peek at.
	s.at += 4
	return word
}

// tag returns an element's type and size, and where the next one starts.
func (s *matStream) tag() (kind uint32, size, end int64) {
	// Up to four bytes share one word with their size.
	if kind = s.word(); kind>>16 != 0 {
		return kind & 0xffff, int64(kind >> 16), s.at + 4
	}
	size = int64(s.word())
	return kind, size, s.at + (size+7)&^7
}

func (s *matStream) element() (kind uint32, data []byte) {
	kind, size, end := s.tag()
	data = s.take(size)
	s.skipTo(end)
	return kind, data
}

func (s *matStream) integers() (values []int) {
	_, data := s.element()
	for ; len(data) >= 4 && len(values) < 64; data = data[4:] {
		values = append(values, int(s.order.Uint32(data)&math.MaxInt32))
	}
	return values
}

// header reads the start of a matrix.
func (s *matStream) header() (flags int, a Array) {
	if words := s.integers(); len(words) > 0 {
		flags = words[0]
	}
	if flags&0xff != mxOpaque {
		a.Shape = s.integers()
	}
	_, name := s.element()
	a.Name = input.Clean(name)
	return flags, a
}

// outline adds the matrix at which the stream is, under name if it has none of its own.
func (s *matStream) outline(name string, depth int) {
	flags, a := s.header()
	// MATLAB keeps the insides of its objects in a last variable without a name.
	if a.Name = cmp.Or(name, a.Name); a.Name == "" || s.err != nil {
		return
	}
	switch class := flags & 0xff; {
	case depth > maxMatDepth:
		return
	case class == mxStruct && a.count() == 1:
		s.outlineFields(a.Name, depth)
		return
	case class == mxCell:
		s.outlineCells(a, depth)
		return
	case class == mxChar:
		a = textArray(a.Name, s.text(a.Shape))
	case class == mxSparse:
		a.Fault = fmt.Errorf("%v is a sparse matrix; save full(%s) instead", a, a.Name)
	case class < mxDouble || class > mxUint64:
		a.Shape, a.Fault = nil, fmt.Errorf("%s is a table, a string or another object; save numbers and cellstr instead, or use writetable", input.Quote(a.Name))
	case flags&mxComplex != 0:
		a.Fault = fmt.Errorf("%v holds complex numbers", a)
	default:
		kind, size, _ := s.tag()
		packed := packedArray{open: s.open, offset: s.at, shape: a.Shape, element: s.numberType(kind), fortran: true, embedded: true}
		if float64(size) != a.count()*float64(packed.element.width) {
			s.fail(errMat)
		}
		a.Shape, a.ColumnMajor, a.Costs = squeezed(a.Shape), true, packed.read
	}
	s.add(a)
}

func (m *matFile) add(a Array) {
	if m.arrays = append(m.arrays, a); len(m.arrays) > MaxArrays {
		m.fail(ErrTooMany)
	}
}

func (m *matFile) numberType(kind uint32) element {
	found, ok := miNumbers[kind]
	if !ok {
		m.fail(errMat)
	}
	found.bigEndian = m.order == binary.BigEndian
	return found
}

// inside calls read on the next matrix within a structure or a cell array, unless it is empty.
func (s *matStream) inside(read func()) {
	kind, size, end := s.tag()
	if kind != miMatrix {
		s.fail(errMat)
	}
	if size > 0 {
		read()
	}
	s.skipTo(end)
}

func (s *matStream) outlineFields(name string, depth int) {
	width := s.integers()
	_, fields := s.element()
	for len(width) == 1 && width[0] > 0 && len(fields) >= width[0] && s.err == nil {
		field, _, _ := bytes.Cut(fields[:width[0]], []byte{0})
		s.inside(func() { s.outline(name+"."+input.Clean(field), depth+1) })
		fields = fields[width[0]:]
	}
}

// outlineCells adds a cell array of strings as one list, and any other's entries one by one.
func (s *matStream) outlineCells(cells Array, depth int) {
	var words []string
	for at := 1; float64(at) <= cells.count() && s.err == nil; at++ {
		s.inside(func() {
			before := len(s.arrays)
			s.outline(cells.Name+"{"+strconv.Itoa(at)+"}", depth+1)
			if len(s.arrays) == before+1 && s.arrays[before].Words && s.arrays[before].count() == 1 {
				word, _ := s.arrays[before].Cells() // They are in memory.
				words, s.arrays = append(words, word[0].Text), s.arrays[:before]
			}
		})
	}
	if float64(len(words)) == cells.count() && len(squeezed(cells.Shape)) == 1 {
		s.add(textArray(cells.Name, words))
	}
}

// text returns the rows of a matrix of characters.
func (s *matStream) text(shape []int) (rows []string) {
	kind, data := s.element()
	var letters []rune
	if kind == miUTF8 {
		letters = bytes.Runes(data)
	} else if unit := s.numberType(kind); s.err == nil {
		for ; len(data) >= unit.width; data = data[unit.width:] {
			value, _ := unit.decode(data)
			letters = append(letters, rune(value))
		}
	}
	if len(shape) != 2 || shape[0] == 0 || shape[0] > min(len(letters), ap3cmcs.MaxSparseSize) {
		return []string{""}
	}
	for row := range shape[0] {
		var units []uint16
		for at := row; at < len(letters); at += shape[0] {
			if utf16.IsSurrogate(letters[at]) {
				units = append(units, uint16(letters[at]))
			} else {
				units = utf16.AppendRune(units, letters[at])
			}
		}
		rows = append(rows, strings.TrimRight(string(utf16.Decode(units)), " \x00"))
	}
	return rows
}

func textArray(name string, words []string) Array {
	return Array{Name: name, Shape: []int{len(words)}, Words: true, Cells: func() ([]record.Cell, error) { return record.Texts(words...), nil }}
}
