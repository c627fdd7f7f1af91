// Package number reads costs as people write them. Whether a point or a comma
// marks decimals is decided once for a whole file, from its own numbers.
package number

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// MaxExact is the size up to which a float64 holds every whole number.
const MaxExact = 1 << 53

// A sighting is a number that settled something, kept for error messages.
type sighting struct {
	line int
	text string
}

// A Reader reads the costs of one file.
type Reader struct {
	decimal  byte // 0 until a number or the user settles it
	settled  sighting
	usual    byte        // the decimal mark that goes with the file's delimiter
	doubtful [2]sighting // the first unsettled number with a point, and with a comma
	percent  sighting
	bare     sighting // the first number without a percent sign

	forbiddenWords  []string
	forbiddenValues []float64

	settings input.Settings
	noted    struct{ largest, infinity, truth bool }
}

// NewReader returns a reader that obeys settings. usual is the decimal mark to
// assume if no number in the file settles it.
func NewReader(settings input.Settings, usual byte) *Reader {
	return &Reader{decimal: settings.Decimal, usual: usual, forbiddenWords: settings.Forbidden, forbiddenValues: settings.ForbiddenValues(), settings: settings}
}

// Forbids reports whether the user named value as the mark of a forbidden cost.
func (r *Reader) Forbids(value float64) bool { return slices.Contains(r.forbiddenValues, value) }

// TakesWholeNumbersAsWritten reports whether a caller may now read short runs of digits itself.
func (r *Reader) TakesWholeNumbersAsWritten() bool {
	return r.bare.line != 0 && len(r.forbiddenValues) == 0
}

// IsCost reports whether text is a number or a word for a forbidden cost.
func (r *Reader) IsCost(text string) bool {
	return Is(text) || r.isForbiddenWord(text) || text == Uncalculated
}

// HoldsCost is [Reader.IsCost] for a cell as the file has it.
func (r *Reader) HoldsCost(cell []byte) bool {
	_, _, simple := scanSimple(cell)
	return simple || r.IsCost(input.Clean(cell))
}

func (r *Reader) isForbiddenWord(text string) bool {
	return IsForbidden(text) || slices.ContainsFunc(r.forbiddenWords, func(word string) bool { return strings.EqualFold(word, text) })
}

// Read returns the cost in cell, or NaN for a forbidden one.
func (r *Reader) Read(cell []byte, line int) (float64, error) {
	value, mark, ok := scanSimple(cell)
	if !ok || r.bare.line == 0 || mark != 0 && mark != r.decimal && !r.stillDoubtful(cell, mark) {
		var err error
		if value, err = r.readSpelled(input.Clean(cell), line); err != nil {
			return 0, fmt.Errorf("line %d: %w", line, err)
		}
	}
	return r.Screen(value), nil
}

// ReadPlain is [Reader.Read] for a cell that its file holds as a number. It has a
// decimal point, whatever the mark of the numbers that the file holds as text.
func (r *Reader) ReadPlain(cell []byte, line int) (float64, error) {
	value, _, ok := scanSimple(cell)
	if !ok || r.bare.line == 0 {
		plain := *r
		plain.decimal, plain.settled = '.', sighting{}
		var err error
		if value, err = plain.readSpelled(string(cell), line); err != nil {
			return 0, fmt.Errorf("line %d: %w", line, err)
		}
		r.bare = plain.bare
	}
	return r.Screen(value), nil
}

// NoteTruth tells the user that a truth value was read as a number.
func (r *Reader) NoteTruth() {
	if !r.noted.truth {
		r.noted.truth = true
		r.settings.Notef("TRUE is read as 1 and FALSE as 0; to forbid with FALSE, give --forbidden 0")
	}
}

// Canonical returns one spelling for all that write the same number, such as 1, 1.0
// and 01, once [Reader.ReadAll] has settled the decimal mark. Other text stays as it is.
func (r *Reader) Canonical(text string) string {
	s, ok := spell(text)
	if !ok || !Is(text) || len(s.exponent) > len("e-308") {
		return text
	}
	plain, ok := s.plain(r.decimal)
	if !ok {
		plain, _ = s.plain(otherMark(r.decimal)) // Is found that one of the marks fits.
	}
	// A float would take long codes that differ in their last digits for one.
	value, ok := new(big.Rat).SetString(plain)
	if !ok {
		return text
	}
	return "=" + value.RatString() // Unlike the text "1/2".
}

// stillDoubtful reports whether cell, like an earlier one, leaves the decimal mark open.
func (r *Reader) stillDoubtful(cell []byte, mark byte) bool {
	cell = bytes.TrimPrefix(cell, []byte("-"))
	at := len(cell) - 4
	return r.decimal == 0 && at >= 1 && at <= 3 && cell[at] == mark && cell[0] != '0' && r.doubtsAbout(mark).line != 0
}

func (r *Reader) readSpelled(text string, line int) (float64, error) {
	if r.isForbiddenWord(text) {
		return forbiddenValue(text), nil
	}
	if text == Uncalculated {
		return 0, ErrUncalculated
	}
	s, ok := spell(text)
	if !ok || !Is(text) {
		return 0, fmt.Errorf("%s is not a number; if it marks what is not allowed, name it with --forbidden", input.Quote(text))
	}
	here := sighting{line, text}
	if err := r.checkPercent(s.percent, here); err != nil {
		return 0, err
	}
	plain, err := r.choose(s, here)
	if err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil && roundedLargest.MatchString(plain) {
		return math.Copysign(math.MaxFloat64, value), nil
	}
	if err != nil {
		return 0, fmt.Errorf("%s is too large for a cost", input.Quote(text))
	}
	if math.Abs(value) >= MaxExact && !strings.ContainsAny(plain, ".e") && !HoldsExactly(value, plain) && !r.Forbids(value) {
		return 0, Inexact(text)
	}
	return value, nil
}

// Inexact returns the error for a whole number that a float64 would round.
func Inexact(text string) error {
	return fmt.Errorf("%s has more digits than a cost can hold exactly (up to 2^53); round it, or name it with --forbidden if it marks what is not allowed", input.Quote(text))
}

func (r *Reader) checkPercent(percent bool, here sighting) error {
	same, other := &r.bare, r.percent
	if percent {
		same, other = &r.percent, r.bare
	}
	if other.line != 0 {
		return fmt.Errorf("only one of %s and %s (line %d) is a percentage", input.Quote(here.text), input.Quote(other.text), other.line)
	}
	if same.line == 0 {
		*same = here
		if percent {
			r.settings.Notef("percentages such as %s are read without their sign", input.Quote(here.text))
		}
	}
	return nil
}

// choose returns the number under the file's decimal mark, and learns that mark if it can.
func (r *Reader) choose(s spelling, here sighting) (string, error) {
	if r.decimal != 0 {
		plain, ok := s.plain(r.decimal)
		if ok {
			return plain, nil
		}
		if r.settled.line == 0 {
			return "", fmt.Errorf("%s is not a number with the decimal mark %q", input.Quote(here.text), r.decimal)
		}
		return "", fmt.Errorf("%s and %s (line %d) use different decimal marks", input.Quote(here.text), input.Quote(r.settled.text), r.settled.line)
	}
	withPoint, pointFits := s.plain('.')
	withComma, commaFits := s.plain(',')
	switch {
	case !commaFits:
		r.decimal, r.settled = '.', here
		return withPoint, nil
	case !pointFits:
		r.decimal, r.settled = ',', here
		return withComma, nil
	case strings.Contains(s.digits, "."):
		r.doubt('.', here)
		return withPoint, nil
	case strings.Contains(s.digits, ","):
		r.doubt(',', here)
	}
	return withComma, nil
}

func (r *Reader) doubtsAbout(mark byte) *sighting { return &r.doubtful[strings.IndexByte(".,", mark)] }

func (r *Reader) doubt(mark byte, here sighting) {
	if first := r.doubtsAbout(mark); first.line == 0 {
		*first = here
	}
}

// ReadAll calls pass, which must give every cost of the file to [Reader.Read].
// It calls it again if a late number shows that an early one, such as 1.234, was
// misjudged, and fails if nothing settles such a number.
func (r *Reader) ReadAll(pass func() error) error {
	if err := pass(); err != nil {
		return err
	}
	if r.decimal != 0 {
		if r.doubtsAbout(otherMark(r.decimal)).line != 0 {
			return pass()
		}
		return nil
	}
	if first := r.doubtsAbout(otherMark(r.usual)); first.line != 0 {
		return fmt.Errorf("line %d: %s may have decimals or a thousands separator; give the decimal mark with --decimal point or --decimal comma",
			first.line, input.Quote(first.text))
	}
	r.decimal = r.usual
	return nil
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// scanSimple reads the usual cost quickly: a sign, digits and at most one mark,
// which it takes for decimal and returns.
func scanSimple(cell []byte) (value float64, mark byte, ok bool) {
	digits := cell
	negative := len(cell) > 0 && cell[0] == '-'
	if negative {
		digits = cell[1:]
	}
	var mantissa uint64
	count, decimals := len(digits), 0
	for at, b := range digits {
		switch {
		case b-'0' <= 9:
			mantissa = mantissa*10 + uint64(b-'0')
		case mark == 0 && (b == '.' || b == ','):
			mark, decimals = b, len(digits)-at-1
			count--
			if len(digits) > len(powersOfTen) && b == '.' && at > 0 {
				return scanLong(cell)
			}
		case mark == '.' && b|0x20 == 'e':
			return scanLong(cell)
		default:
			return 0, 0, false
		}
	}
	if count == 0 || count >= len(powersOfTen) {
		return 0, 0, false
	}
	// Both numbers are exact, so the quotient is correctly rounded.
	value = float64(int64(mantissa))
	if decimals > 0 {
		value /= powersOfTen[decimals]
	}
	if negative {
		value = -value
	}
	return value, mark, true
}

// scanLong reads a number that starts with decimal digits and a point.
func scanLong(cell []byte) (value float64, mark byte, ok bool) {
	value, err := strconv.ParseFloat(string(cell), 64)
	return value, '.', err == nil
}
