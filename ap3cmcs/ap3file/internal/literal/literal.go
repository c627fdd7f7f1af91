// Package literal reads lists and objects as JSON, Python, NumPy and PyTorch
// print them. One pass outlines the file, and another reads the part that is chosen.
package literal

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/array"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// start matches a line that opens a list of lists, an object with a quoted key, or a list of numbers or text.
var start = regexp.MustCompile(`(?m)^[ \t]*(?:Out\[[0-9]+\]:\s*)?((?:[\w.]+ ?= ?)?(?:[\w.]+\((?:data=)?)?(?:` +
	`\[\s*(?:[\w.]+\()?[\[(][\s\[(]*(?:[-+.0-9"'\]]|[\w.]+\(|(?i:nan|inf|null|none|true|false|np\.|math\.))|` +
	`(?:\[\s*)?\{\s*(?:["'][^\n]*["']|[0-9]+)\s*:|` +
	`\[\s*(?:-?[0-9][-+.0-9eE]*(?:,\s*|\s+)-?[0-9]|["'][^\n]*["'],)))`)

// Find returns where a literal starts, below any title, and whether text has one.
func Find(text input.Source) (offset int, found bool) {
	head := text.Head[:min(len(text.Head), 4096)]
	if !bytes.ContainsAny(head, "[{") {
		return 0, false
	}
	at := start.FindSubmatchIndex(head)
	if at == nil {
		return 0, false
	}
	// A table may have such a label, but not below rows of its own.
	const longestTitle = 20
	title := strings.Split(string(head[:at[0]]), "\n")
	return at[2], len(title) <= longestTitle && !slices.ContainsFunc(title, func(line string) bool {
		return !strings.HasPrefix(line, "#") && !strings.ContainsAny(line, "(=") && strings.Count(line, ",")+strings.Count(line, ";")+strings.Count(line, "\t") > 2
	})
}

// Outline returns the arrays and the tables in the literal that starts at offset.
func Outline(text input.Source, offset int) ([]array.Array, error) {
	root := node{whole: true, offset: int64(offset), line: 1 + bytes.Count(text.Head[:offset], []byte("\n"))}
	o := &outliner{stack: []node{root}}
	if err := walk(text, &root, o); err != nil {
		return nil, err
	}
	root = o.stack[0]
	if root.finish(root.line); root.length == 1 && len(root.children) == 1 {
		root = root.children[0]
	}
	return arraysIn(text, &root, root.key)
}

// walk visits the items of a node.
func walk(text input.Source, n *node, v visitor) error {
	l := newLexer(text.OpenAt(n.offset), n.offset, n.line)
	closer := byte(end)
	if at := strings.IndexByte("[{(", l.kind); at >= 0 && !n.whole {
		closer = "]})"[at]
		l.next()
	}
	l.items(v, closer, 0)
	return l.err
}

func arraysIn(text input.Source, n *node, name string) (arrays []array.Array, err error) {
	a := array.Array{Name: name, Words: n.words, Fault: n.fault}
	threeLists := !n.object && !n.records && len(n.children) == 3 && len(n.below) == 1 && name != "" && strings.Contains("labels names", strings.ToLower(n.key))
	switch {
	case n.objects == 3:
		a.Rows = keyedRows(text, n)
	case n.records && !n.object || n.objects == 2 && len(n.children) > 0 && n.children[0].named:
		a.Rows = recordRows(text, n)
	case n.objects == 1 && n.named:
		return nil, nil
	case n.objects == 2 && slices.ContainsFunc(n.children, func(column node) bool { return column.keys != n.children[0].keys }):
		return nil, fmt.Errorf("line %d: these objects do not all have the same keys in the same order, as the columns of a table need", n.line)
	case n.objects > 3 && n.length > 1:
		return nil, errors.New("the objects are nested four deep or more, which makes four groups, and a problem has three")
	case n.object && n.objects != 1 || threeLists:
		if n.partial {
			return nil, array.ErrTooMany
		}
		for at := range n.children {
			child := &n.children[at]
			own := child.key
			if !n.object {
				own = strconv.Itoa(at)
			}
			inner, err := arraysIn(text, child, strings.TrimPrefix(name+"."+own, "."))
			if err != nil {
				return nil, err
			}
			arrays = append(arrays, inner...)
		}
		return arrays, nil
	default:
		a.Shape = n.shape()
		a.Costs = func(numbers *number.Reader) ([]float64, error) {
			return collect(text, n, func(l *lexer) (float64, error) { return numbers.Read(l.cell(), l.line) })
		}
		a.Cells = func() ([]record.Cell, error) {
			return collect(text, n, func(l *lexer) (record.Cell, error) { return l.typedCell(), nil })
		}
		if len(a.Shape) == 2 {
			a.Rows = listRows(text, n)
		}
	}
	return []array.Array{a}, nil
}

// A collector gathers every plain value of a list, converted.
type collector[T float64 | record.Cell] struct {
	ignored
	values  []T
	convert func(*lexer) (T, error)
}

func (c *collector[T]) leaf(_ string, l *lexer) {
	value, err := c.convert(l)
	if c.values = append(c.values, value); err != nil {
		l.err = err
	}
}

func collect[T float64 | record.Cell](text input.Source, n *node, convert func(*lexer) (T, error)) ([]T, error) {
	count := 1
	for _, size := range n.shape() {
		count *= size
	}
	c := &collector[T]{values: make([]T, 0, count), convert: convert}
	if err := walk(text, n, c); err != nil {
		return nil, err
	}
	if len(c.values) != count {
		return nil, fmt.Errorf("line %d: the list holds objects where plain values belong", n.line)
	}
	return c.values, nil
}
