package record

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// A Store keeps typed rows, so that their file is decoded once however often they are read.
//
// A row is its line and its size in bytes, then for each cell its kind, its length and its text.
type Store struct {
	// Comments is set where a row that starts with "# " is a comment, as in text.
	Comments bool

	spool        *input.Spool
	row          []byte
	rows, width  int
	hasFractions bool // some number has a decimal point
}

// NewStore returns an empty store. Close it after use.
func NewStore() *Store { return &Store{spool: input.NewSpool(strings.NewReader(""))} }

// Close removes the temporary file that many rows need.
func (s *Store) Close() { s.spool.Close() }

// A label stays on one line, in messages and in answers.
var lineBreaks = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", "\x00", "")

// Add appends the row of a later line. Reading gives every row the width of the widest.
func (s *Store) Add(line int, cells []Cell) error {
	const headerBytes = 8
	s.row = append(s.row[:0], make([]byte, headerBytes)...)
	for _, cell := range cells {
		text := cell.Text
		if cell.Kind == Number {
			s.hasFractions = s.hasFractions || strings.Contains(text, ".")
		} else if strings.ContainsAny(text, "\r\n\x00") {
			text = lineBreaks.Replace(text)
		}
		s.row = append(binary.AppendUvarint(append(s.row, byte(cell.Kind)), uint64(len(text))), text...)
	}
	if len(s.row) > MaxBytes {
		return fmt.Errorf("line %d is longer than a table's limit of %d MB", line, MaxBytes>>20)
	}
	binary.LittleEndian.PutUint32(s.row, uint32(line))
	binary.LittleEndian.PutUint32(s.row[4:], uint32(len(s.row)-headerBytes))
	s.rows, s.width = s.rows+1, max(s.width, len(cells))
	_, err := s.spool.Write(s.row)
	return err
}

// Area returns how many cells reading gives, empty ones included.
func (s *Store) Area() int { return s.rows * s.width }

// Rows returns a reader of the rows added so far.
func (s *Store) Rows() *Reader {
	return &Reader{stream: bufio.NewReader(io.NewSectionReader(s.spool, 0, math.MaxInt64)), store: s}
}

// Source returns the rows as a source, which lasts until the store is closed.
func (s *Store) Source() (Source, error) {
	text, err := input.NewSource(func() io.Reader { return &view{rows: s.Rows()} })
	return Source{Text: text, typed: s}, err
}

// Decimal returns the decimal mark that the source's own numbers give its Text, or 0.
func (s Source) Decimal() byte {
	if s.typed != nil && s.typed.hasFractions {
		return '.'
	}
	return 0
}

// NextAsAdded moves to the next row of a store, whatever it holds.
func (r *Reader) NextAsAdded() bool {
	var header [2]uint32
	err := binary.Read(r.stream, binary.LittleEndian, header[:])
	if err == nil {
		r.buffer = slices.Grow(r.buffer[:0], int(header[1]))[:header[1]]
		_, err = io.ReadFull(r.stream, r.buffer)
	}
	if err != nil {
		if !errors.Is(err, io.EOF) {
			r.Err = err
		}
		return false
	}
	r.Line, r.LastLine = int(header[0]), int(header[0])
	r.Cells, r.kinds = r.Cells[:0], r.kinds[:0]
	for rest := r.buffer; len(rest) > 0; {
		length, size := binary.Uvarint(rest[1:])
		end := 1 + size + int(length)
		r.Cells, r.kinds = append(r.Cells, trim(rest[1+size:end])), append(r.kinds, Kind(rest[0]))
		rest = rest[end:]
	}
	for len(r.Cells) < r.store.width {
		r.Cells, r.kinds = append(r.Cells, nil), append(r.kinds, Text)
	}
	return true
}

func (r *Reader) nextTyped() bool {
	for r.NextAsAdded() {
		if !slices.ContainsFunc(r.Cells, func(cell []byte) bool { return !isDecoration(cell) }) {
			continue
		}
		// A lone "#" heads a column of row numbers.
		if r.Comment = r.store.Comments && len(r.Cells[0]) > 1 && IsComment(r.Cells[0]); r.Comment {
			r.Cells[0] = bytes.TrimLeft(r.Cells[0], commentMarks)
		}
		return true
	}
	return false
}

// A view is the [Source.Text] of typed rows.
type view struct {
	rows    *Reader
	pending bytes.Buffer
	lines   int
}

func (v *view) Read(p []byte) (int, error) {
	for v.pending.Len() < len(p) && v.rows.NextAsAdded() {
		for ; v.lines < v.rows.Line-1; v.lines++ {
			v.pending.WriteByte('\n')
		}
		v.pending.Write(bytes.Join(v.rows.Cells, []byte("\t")))
		v.pending.WriteByte('\n')
		v.lines++
	}
	if v.rows.Err != nil {
		return 0, v.rows.Err
	}
	return v.pending.Read(p)
}
