package literal

import (
	"bytes"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

const maxDepth = 32

// A visitor is told of each list or object and each plain value, with its key if it has one.
// The lexer is at the value's token.
type visitor interface {
	open(key string, l *lexer)
	leaf(key string, l *lexer)
	close(l *lexer)
}

// items reads values up to a closing bracket. Commas are optional, as NumPy prints none.
func (l *lexer) items(v visitor, closer byte, depth int) {
	for l.kind != closer && l.err == nil {
		name := ""
		switch {
		case l.kind == ',' || l.kind == ';' && closer == end:
			l.next()
			continue
		case l.kind == key:
			name = input.Clean(l.text)
			if name == "" {
				name = " "
			}
			l.next()
		}
		l.value(v, name, depth)
	}
}

func (l *lexer) value(v visitor, name string, depth int) {
	if depth > maxDepth {
		l.failf("the brackets are nested past the limit of %d", maxDepth)
	}
	switch l.kind {
	case word, quoted:
		l.gap = 0
		v.leaf(name, l)
	case '[', '{', '(':
		closer := "]})"[strings.IndexByte("[{(", l.kind)]
		v.open(name, l)
		l.next()
		l.items(v, closer, depth+1)
		v.close(l)
	case call:
		// Only the first argument counts, as in array([1, 2], dtype=int8) or np.float64(1.5).
		l.next()
		if l.kind == key {
			l.next()
		}
		l.value(v, name, depth+1)
		l.items(ignored{}, ')', depth+1)
	case end:
		l.failf("the file is short: it ends inside a list")
	default:
		l.failf("%s does not belong here in a list", input.Quote(string(l.text)))
	}
	if l.err == nil {
		l.next()
	}
}

type ignored struct{}

func (ignored) open(string, *lexer) {}
func (ignored) leaf(string, *lexer) {}
func (ignored) close(*lexer)        {}

// typedCell returns the current plain value, which is a number if it is one without quotes.
func (l *lexer) typedCell() record.Cell {
	text := string(l.cell())
	if l.kind != quoted && number.Is(text) {
		return record.Cell{Text: text, Kind: record.Number}
	}
	return record.Cell{Text: text}
}

// cell returns the current plain value as a table would hold it.
func (l *lexer) cell() []byte {
	if l.kind == quoted || l.text[len(l.text)-1]-'0' <= 9 {
		return l.text
	}
	switch string(l.text) {
	case "true", "True":
		return []byte("1")
	case "false", "False":
		return []byte("0")
	case "null", "None", "--":
		return nil
	}
	// As in -np.inf and math.nan.
	for _, module := range []string{"np.", "numpy.", "math."} {
		if sign, name, found := bytes.Cut(l.text, []byte(module)); found && len(sign) <= 1 {
			return append(bytes.Clone(sign), name...)
		}
	}
	return l.text
}
