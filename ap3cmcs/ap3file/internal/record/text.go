package record

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Two delimiters besides the single bytes.
const (
	Spaces  = ' ' // any run of spaces and tabs
	Aligned = 0   // a tab, or a run of two spaces or more
)

const (
	// MaxBytes bounds a row.
	MaxBytes = 1 << 20
	// maxIdleBytes bounds a stretch of blank lines, to end a stream of them early.
	maxIdleBytes = 16 << 20
)

// Text is split here because, unlike encoding/csv, this allocates nothing for a
// row, splits at runs of spaces, and allows spaces around quotes.

func (r *Reader) readLine() ([]byte, bool) {
	line, err := r.stream.ReadSlice('\n')
	r.LastLine++
	switch {
	case err == nil:
		return line[:len(line)-1], true
	case errors.Is(err, io.EOF):
		return line, len(line) > 0
	case errors.Is(err, bufio.ErrBufferFull):
		err = fmt.Errorf("line %d is longer than a table's limit of %d MB", r.LastLine, MaxBytes>>20)
	}
	r.Err = err
	return nil, false
}

// decoration holds the bytes of blank rows and ruled lines.
var decoration = func() (set [256]bool) {
	for _, b := range []byte(" \t\r\x1a,;|\"-=+:`") {
		set[b] = true
	}
	return set
}()

func isDecoration(line []byte) bool {
	for _, b := range line {
		if !decoration[b] {
			return false
		}
	}
	return true
}

func (r *Reader) nextOfText() bool {
	for idle := 0; idle < maxIdleBytes; {
		line, ok := r.readLine()
		if !ok {
			return false
		}
		if isDecoration(line) {
			idle += len(line) + 1
			continue
		}
		r.Line = r.LastLine
		if r.Comment = line[0] <= '/' && IsComment(line); r.Comment {
			line = bytes.TrimLeft(line, commentMarks)
		}
		if r.splitPlain(line) {
			return true
		}
		return r.splitQuoted(line)
	}
	r.Err = fmt.Errorf("line %d: no row in the last %d MB, which is past the limit", r.LastLine, maxIdleBytes>>20)
	return false
}

const commentMarks = "#/ \t"

// IsComment reports whether a line starts with "# " or "// ".
func IsComment(line []byte) bool {
	line = bytes.TrimLeft(line, " \t")
	rest := bytes.TrimLeft(line, "#")
	return len(rest) < len(line) && (len(bytes.TrimSpace(rest)) == 0 || rest[0] == ' ') || bytes.HasPrefix(line, []byte("// "))
}

func trim(cell []byte) []byte {
	for len(cell) > 0 && cell[len(cell)-1] <= ' ' {
		cell = cell[:len(cell)-1]
	}
	for len(cell) > 0 && cell[0] <= ' ' {
		cell = cell[1:]
	}
	return cell
}

func (r *Reader) splitsAtSpaces() bool { return r.delimiter == Spaces || r.delimiter == Aligned }

// splitPlain is the quick way for a delimited line without quotes.
func (r *Reader) splitPlain(line []byte) bool {
	if r.splitsAtSpaces() {
		return false
	}
	cells, start, delimiter := r.Cells[:0], 0, r.delimiter
	for at, b := range line {
		switch b {
		case delimiter:
			cells = append(cells, trim(line[start:at]))
			start = at + 1
		case '"':
			return false
		}
	}
	r.Cells = append(cells, trim(line[start:]))
	return true
}

// cellEnd returns where the unquoted cell at the start of line ends.
func (r *Reader) cellEnd(line []byte) int {
	for at, b := range line {
		if b == r.delimiter || r.splitsAtSpaces() && (b == '\t' || b == ' ' && at+1 < len(line) && line[at+1] <= ' ') {
			return at
		}
	}
	return len(line)
}

func (r *Reader) splitQuoted(line []byte) bool {
	r.Cells, r.buffer = r.Cells[:0], r.buffer[:0]
	for {
		if r.splitsAtSpaces() {
			if line = trim(line); len(line) == 0 {
				return true
			}
		}
		start := len(r.buffer)
		if line = bytes.TrimLeft(line, " "); len(line) > 0 && line[0] == '"' && !r.Comment {
			var closed bool
			if line, closed = r.takeQuoted(line[1:]); !closed {
				return false
			}
		}
		end := r.cellEnd(line)
		r.buffer = append(r.buffer, line[:end]...)
		r.Cells = append(r.Cells, trim(r.buffer[start:]))
		if end == len(line) {
			return true
		}
		line = line[end+1:]
	}
}

// takeQuoted copies a quoted cell, which may span lines, and returns what follows it.
func (r *Reader) takeQuoted(line []byte) (rest []byte, closed bool) {
	for len(r.buffer) < MaxBytes {
		text, rest, found := bytes.Cut(line, []byte(`"`))
		r.buffer = append(r.buffer, text...)
		switch {
		case found && bytes.HasPrefix(rest, []byte(`"`)):
			r.buffer, line = append(r.buffer, '"'), rest[1:]
			continue
		case found && (r.LastLine == r.Line || len(trim(rest[:r.cellEnd(rest)])) == 0):
			return rest, true
		case !found:
			r.buffer = append(bytes.TrimSuffix(r.buffer, []byte("\r")), '\n')
			if line, found = r.readLine(); found {
				continue
			}
		}
		break
	}
	if r.Err == nil {
		r.Err = fmt.Errorf("line %d: a quotation mark is never closed", r.Line)
	}
	return nil, false
}
