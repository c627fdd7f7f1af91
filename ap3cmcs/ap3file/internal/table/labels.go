package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/csvsafe"
)

const (
	maxLabelBytes = 1 << 12
	// maxGroupBytes bounds the labels of one group together.
	maxGroupBytes = 16 << 20
	maxSpellings  = 1 << 16
)

// A labelSet numbers labels by first appearance.
type labelSet struct {
	labels []string
	lines  []int // where each first appears
	// byLabel also holds other spellings of the labels, as the file has them.
	byLabel      map[string]int32
	bytes        int
	last         int32
	legacy       string // a label that was not UTF-8
	blankIsLabel bool
}

// guess reports whether cell repeats the last label or is the one after it, as in
// a sorted table it nearly always is. If so, s.last is its number.
func (s *labelSet) guess(cell []byte) bool {
	for at := int(s.last); at < len(s.labels) && at <= int(s.last)+1; at++ {
		if sameBytes(s.labels[at], cell) {
			s.last = int32(at)
			return true
		}
	}
	return false
}

// sameBytes saves the call that == makes, which costs more than a short label does.
func sameBytes(label string, cell []byte) bool {
	at := len(cell)
	if at != len(label) {
		return false
	}
	for at > 0 && label[at-1] == cell[at-1] {
		at--
	}
	return at == 0
}

// number returns the number of the label in cell, adding it if it is new.
func (s *labelSet) number(cell []byte, line int) (int32, error) {
	if s.guess(cell) {
		return s.last, nil
	}
	index, known := s.byLabel[string(cell)]
	if !known {
		label := cleanLabel(cell)
		if label == "" && !s.blankIsLabel || len(label) > maxLabelBytes {
			return 0, fmt.Errorf("line %d: a label must have 1 to %d bytes, unlike %s", line, maxLabelBytes, input.Quote(label))
		}
		if label == number.Uncalculated {
			return 0, fmt.Errorf("line %d: %w", line, number.ErrUncalculated)
		}
		if s.legacy == "" && !utf8.Valid(cell) {
			s.legacy = label
		}
		index = s.add(label, line)
		if label != string(cell) && len(s.byLabel) < len(s.labels)+maxSpellings && len(cell) <= 2*len(label)+8 {
			s.byLabel[string(cell)] = index
		}
		if s.bytes > maxGroupBytes {
			return 0, fmt.Errorf("line %d: the labels of one group are past the limit of %d MB", line, maxGroupBytes>>20)
		}
	}
	s.last = index
	return index, nil
}

func (s *labelSet) add(label string, line int) int32 {
	if s.byLabel == nil {
		s.byLabel = map[string]int32{}
	}
	index, known := s.byLabel[label]
	if !known {
		index, s.bytes = int32(len(s.labels)), s.bytes+len(label)
		s.byLabel[label], s.labels, s.lines = index, append(s.labels, label), append(s.lines, line)
	}
	return index
}

func cleanLabel(cell []byte) string {
	if !slices.ContainsFunc(cell, func(b byte) bool { return b <= '\'' || b > '~' }) {
		return string(cell)
	}
	label := strings.Map(func(letter rune) rune {
		if unicode.Is(unicode.Zs, letter) {
			return ' '
		}
		return letter
	}, norm.NFC.String(input.Clean(cell)))
	// Undo the guard that keeps a label from running as a formula.
	if bare, guarded := strings.CutPrefix(label, "'"); guarded && csvsafe.Text(bare) == label {
		return bare
	}
	return label
}

// review tells the user of labels that may not be what was meant, and fails on
// a row that may have been commented out.
func review(settings input.Settings, sets ...*labelSet) error {
	noted := false
	for _, s := range sets {
		noted = noted || s.noteLegacy(settings)
		folded, warned := make(map[string]int, len(s.labels)), false
		for at, label := range s.labels {
			if bare, marked := strings.CutPrefix(label, "#"); marked && s.has(bare) {
				return fmt.Errorf(`line %d: %s may be a label or a row commented out; for a comment, put a space after "#"`, s.lines[at], input.Quote(label))
			}
			key := fold(label)
			if twin, seen := folded[key]; seen && !warned {
				warned = true
				settings.Notef("%s (line %d) and %s (line %d) count as different labels", input.Quote(s.labels[twin]), s.lines[twin], input.Quote(label), s.lines[at])
			}
			folded[key] = at
		}
	}
	return nil
}

// fold returns what labels have in common if they differ only in case, spaces or the spelling of a number.
func fold(label string) string {
	if len(label) < 16 && strings.Trim(label, "0123456789") == "" && !strings.HasPrefix(label, "0") {
		return label
	}
	key := strings.ToLower(strings.Join(strings.Fields(strings.TrimSuffix(norm.NFKC.String(label), ".")), ""))
	if key != "" && key[0] <= '9' {
		if value, err := strconv.ParseFloat(key, 64); err == nil {
			return strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return key
}

func (s *labelSet) noteLegacy(settings input.Settings) bool {
	if s.legacy != "" {
		noteWindows1252(settings, input.Quote(s.legacy))
	}
	return s.legacy != ""
}

func noteWindows1252(settings input.Settings, example string) {
	settings.Notef("the text is not UTF-8 and was read as Windows-1252; if %s looks wrong, give --encoding", example)
}

// knows reports whether the label in cell has been seen.
func (s *labelSet) knows(cell []byte) bool {
	if s.guess(cell) {
		return true
	}
	_, known := s.byLabel[string(cell)]
	return known
}

func (s *labelSet) has(label string) bool {
	_, known := s.byLabel[label]
	return known
}
