package study

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// This is version 1 of an outcome's binary form, which the store and saved
// studies share. Numbers are varints, a trace holds differences, and a text that
// was written before is replaced by its number.

var errDamaged = errors.New("a run's record is damaged")

func (o Outcome) encode() []byte {
	var e encoder
	e.cost(o.Cost, 0)
	e.cost(o.Bound, 0)
	e.text(string(o.Stop))
	e.text(o.Machine)
	optimal := int64(0)
	if o.Optimal {
		optimal = 1
	}
	e.numbers(optimal, int64(o.Took), int64(o.Elapsed), o.Work, o.Steps, int64(len(o.Trace)))
	var last cmcs.Improvement
	for _, step := range o.Trace {
		e.numbers(int64(step.Elapsed-last.Elapsed), step.Work-last.Work)
		e.cost(step.Cost, last.Cost)
		e.text(step.Component)
		last = step
	}
	e.numbers(int64(len(o.Transitions)))
	for _, phase := range o.Transitions {
		e.numbers(int64(len(phase.Components)))
		for i, name := range phase.Components {
			e.text(name)
			e.numbers(phase.Success[i]...)
			e.numbers(phase.Failure[i]...)
		}
	}
	return e.data
}

func decodeOutcome(data []byte) (o Outcome, err error) {
	d := decoder{data: data}
	o.Cost, o.Bound, o.Stop, o.Machine = d.cost(0), d.cost(0), cmcs.StopReason(d.text()), d.text()
	o.Optimal, o.Took, o.Elapsed = d.number() != 0, time.Duration(d.number()), time.Duration(d.number())
	o.Work, o.Steps = d.number(), d.number()
	var last cmcs.Improvement
	for range d.length() {
		last = cmcs.Improvement{
			Elapsed: last.Elapsed + time.Duration(d.number()), Work: last.Work + d.number(), Cost: d.cost(last.Cost), Component: d.text(),
		}
		o.Trace = append(o.Trace, last)
	}
	for range d.length() {
		var phase cmcs.Transitions
		for size := d.length(); len(phase.Components) < size && !d.failed; {
			phase.Components = append(phase.Components, d.text())
			phase.Success = append(phase.Success, d.numbers(size))
			phase.Failure = append(phase.Failure, d.numbers(size))
		}
		o.Transitions = append(o.Transitions, phase)
	}
	if d.failed || len(d.data) > 0 || !o.Finished() {
		return Outcome{}, errDamaged
	}
	return o, nil
}

type encoder struct {
	data  []byte
	texts []string
}

func (e *encoder) numbers(numbers ...int64) {
	for _, number := range numbers {
		e.data = binary.AppendVarint(e.data, number)
	}
}

// cost writes the bits that differ from the previous cost, reversed because
// whole numbers end in zeros.
func (e *encoder) cost(cost, previous float64) {
	e.data = binary.AppendUvarint(e.data, bits.Reverse64(math.Float64bits(cost)^math.Float64bits(previous)))
}

func (e *encoder) text(text string) {
	if at := slices.Index(e.texts, text); at >= 0 {
		e.numbers(int64(-1 - at))
		return
	}
	e.numbers(int64(len(text)))
	e.data, e.texts = append(e.data, text...), append(e.texts, text)
}

// A decoder returns zeros once it has failed.
type decoder struct {
	data   []byte
	texts  []string
	failed bool
}

func (d *decoder) fail() { d.data, d.failed = nil, true }

func (d *decoder) advance(size int) {
	if size <= 0 {
		d.fail()
		return
	}
	d.data = d.data[size:]
}

func (d *decoder) number() int64 {
	number, size := binary.Varint(d.data)
	d.advance(size)
	return number
}

func (d *decoder) numbers(count int) []int64 {
	numbers := make([]int64, count)
	for i := range numbers {
		numbers[i] = d.number()
	}
	return numbers
}

// length reads a count of things that each take at least a byte.
func (d *decoder) length() int {
	length := d.number()
	if length < 0 || length > int64(len(d.data)) {
		d.fail()
		return 0
	}
	return int(length)
}

func (d *decoder) cost(previous float64) float64 {
	changed, size := binary.Uvarint(d.data)
	d.advance(size)
	return math.Float64frombits(bits.Reverse64(changed) ^ math.Float64bits(previous))
}

func (d *decoder) text() string {
	switch code := d.number(); {
	case d.failed:
	case code < 0 && -1-code < int64(len(d.texts)):
		return d.texts[-1-code]
	case code >= 0 && code <= int64(len(d.data)):
		text := string(d.data[:code])
		d.data, d.texts = d.data[code:], append(d.texts, text)
		return text
	}
	d.fail()
	return ""
}
