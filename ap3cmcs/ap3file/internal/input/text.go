package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Text returns the source without a byte-order mark and with lines that end in
// a line feed. A marked or named encoding becomes UTF-8; an unnamed code page
// is left for [Clean] to decode cell by cell.
func (s Source) Text(encodingName string) (Source, error) {
	decoding, err := s.encoding(encodingName)
	if err != nil {
		return Source{}, err
	}
	text, err := NewSource(func() io.Reader {
		stream := s.Open()
		if decoding != nil {
			stream = decoding.NewDecoder().Reader(stream)
		}
		buffered := bufio.NewReader(stream)
		for range 2 {
			if start, _ := buffered.Peek(len(byteOrderMark)); string(start) == byteOrderMark {
				_, _ = buffered.Discard(len(start))
			}
		}
		return lineEnds{buffered}
	})
	switch {
	case err != nil:
		return Source{}, err
	case bytes.IndexByte(text.Head, 0) >= 0:
		return Source{}, fmt.Errorf("line %d has a zero byte: this is neither text nor a known binary layout; for text in a rare encoding, give --encoding",
			1+bytes.Count(text.Head[:bytes.IndexByte(text.Head, 0)], []byte("\n")))
	case text.Whole && len(bytes.TrimSpace(text.Head)) == 0:
		return Source{}, errors.New("the input is empty")
	}
	return text, nil
}

func (s Source) encoding(name string) (encoding.Encoding, error) {
	switch {
	case s.HasPrefix("\xff\xfe\x00\x00"), s.HasPrefix("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case s.HasPrefix("\xff\xfe"), s.HasPrefix("\xfe\xff"):
		return utf.UTF16(utf.LittleEndian, utf.UseBOM), nil
	case s.HasPrefix(byteOrderMark):
		return nil, nil
	case name != "":
		return encodingNamed(name)
	}
	// Digits and delimiters give unmarked UTF-16 a zero in every other byte.
	var zeros [2]int
	for at, b := range s.Head {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch enough := len(s.Head) / 16; {
	case zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), nil
	case zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM), nil
	}
	return nil, nil
}

func encodingNamed(name string) (encoding.Encoding, error) {
	for _, spelling := range []string{name, strings.NewReplacer("-", "", "_", "").Replace(name)} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: try a name such as utf-8, utf-16le, windows-1251, cp850, macintosh or shift_jis", name)
}

// lineEnds turns each carriage return that ends a line alone into a line feed.
type lineEnds struct{ stream *bufio.Reader }

func (l lineEnds) Read(p []byte) (int, error) {
	n, err := l.stream.Read(p)
	for rest := p[:n]; ; {
		at := bytes.IndexByte(rest, '\r')
		if at < 0 {
			return n, err
		}
		next := rest[at+1:]
		if len(next) == 0 {
			next, _ = l.stream.Peek(1) // An error shows again on the next read.
		}
		if len(next) == 0 || next[0] != '\n' {
			rest[at] = '\n'
		}
		rest = rest[at+1:]
	}
}

// Lines returns the complete lines of the head, or the start of a very long one.
func (s Source) Lines() []string {
	lines := strings.Split(string(s.Head), "\n")
	if !s.Whole && len(lines[len(lines)-1]) < headBytes/2 {
		return lines[:len(lines)-1]
	}
	return lines
}

// LineSpacing returns 2 if a blank line follows every line, as when a program
// doubles line ends on Windows, and otherwise 1.
func (s Source) LineSpacing() int {
	lines := s.Lines()
	for at := 1; at < len(lines); at++ {
		if strings.TrimSpace(lines[at]) != "" && strings.TrimSpace(lines[at-1]) != "" {
			return 1
		}
	}
	return 2
}

// Clean returns a cell as UTF-8 without the spaces and invisible marks around
// it. Bytes that are not UTF-8 are taken as Windows-1252.
func Clean(cell []byte) string {
	text := string(cell)
	if !utf8.Valid(cell) {
		letters := make([]rune, len(cell))
		for at, b := range cell {
			if letters[at] = charmap.Windows1252.DecodeByte(b); letters[at] == utf8.RuneError {
				letters[at] = rune(b) // Unassigned bytes must still tell labels apart.
			}
		}
		text = string(letters)
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("\x1a\ufeff\u200b\u200e\u200f", r)
	})
}

// List returns the first few of a user's names, quoted, for a message.
func List(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}

// Quote returns a user's text, shortened and escaped for a one-line message.
func Quote(text string) string {
	const longest = 40
	if letters := []rune(text); len(letters) > longest {
		text = string(letters[:longest]) + "..."
	}
	return strconv.Quote(text)
}
