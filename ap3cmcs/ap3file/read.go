// Package ap3file reads and writes instances of the three-index assignment
// problem, and presents answers in the user's own labels.
//
// Files are recognised by content, never by name: the benchmark layouts of the
// literature, tables of triples or pairs as spreadsheets save them, and NumPy
// arrays, any of them compressed with gzip. A file that can be read in two ways
// is refused with the option that settles it. docs/files.md has every rule.
package ap3file

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/array"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/layout"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// ReadFile reads the instance in the file at path. Its errors start with the path.
func ReadFile(path string, options Options) (*ap3cmcs.Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	var instance *ap3cmcs.Instance
	switch info, statErr := file.Stat(); {
	case statErr == nil && info.IsDir():
		err = errors.New("this is a folder, not a file")
	case statErr == nil && info.Mode().IsRegular():
		instance, err = readAt(file, options)
	default:
		instance, err = Read(file, options)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return instance, nil
}

// ReadString reads the instance that text holds.
func ReadString(text string, options Options) (*ap3cmcs.Instance, error) {
	return readAt(strings.NewReader(text), options)
}

// Read reads an instance from a stream. What comes after the first 16 MB passes
// through a temporary file.
func Read(r io.Reader, options Options) (*ap3cmcs.Instance, error) {
	spool := input.NewSpool(r)
	defer spool.Close()
	return readAt(spool, options)
}

func readAt(data io.ReaderAt, options Options) (*ap3cmcs.Instance, error) {
	settings, err := options.settings()
	if err != nil {
		return nil, err
	}
	source, err := input.New(data)
	if err != nil {
		return nil, err
	}
	format := options.Format
	switch {
	case source.HasPrefix(array.NPYMagic) && (format == "" || format == Pairwise):
		format = NPY
	case source.HasPrefix(array.BinaryMagic) && format == "":
		format = Binary
	case format != NPY && format != Binary:
		if source, err = source.Text(options.Encoding); err != nil {
			return nil, err
		}
		declared, err := layout.Declared(source)
		if err != nil {
			return nil, err
		}
		format = cmp.Or(format, Format(declared))
	}
	if format != Blocks && options.Problem > 1 {
		return nil, fmt.Errorf("the file holds one instance, so there is no --problem %d", options.Problem)
	}
	settings.Format = string(format)
	switch format {
	case NPY:
		return array.ReadNPY(source, settings, options.Format == Pairwise)
	case Binary:
		return array.ReadBinary(source, settings)
	case Nested:
		return layout.ReadNested(source, settings)
	case Blocks:
		return layout.New(source, settings).ReadBlocks()
	case Bare, Size, Cube, Box, Pairwise:
		return readNumbers(layout.New(source, settings).Plan())
	case Triples, Pairs, Wide:
		return readTable(table.New(source, settings))
	case "":
		return readUnknownText(source, settings)
	}
	return nil, format.check()
}

func readNumbers(plan layout.Plan, err error) (*ap3cmcs.Instance, error) {
	if err != nil {
		return nil, err
	}
	return plan.Read()
}

func readTable(rows *table.Table, err error) (*ap3cmcs.Instance, error) {
	if err != nil {
		return nil, err
	}
	return rows.Read()
}

// readUnknownText tells a list of costs from a table, whose labels may be numbers too.
func readUnknownText(text input.Source, settings input.Settings) (*ap3cmcs.Instance, error) {
	numbers := layout.New(text, settings)
	if !numbers.IsNumeric() || settings.Labels != nil || settings.Cost != "" || settings.Header == table.HeaderYes {
		return readTable(table.New(text, settings))
	}
	survey := sync.OnceValues(numbers.Plan)
	if numbers.StartsWithNarrowLine() {
		if plan, err := survey(); err == nil && plan.HasHeader() {
			return plan.Read()
		}
	}
	evidence := table.Unlikely
	var rows *table.Table
	if numbers.HasRowsOfTable() {
		var err error
		if rows, err = table.New(text, settings); err == nil {
			evidence = rows.Evidence()
		}
	}
	if evidence == table.Certain {
		return rows.Read()
	}
	plan, err := survey()
	switch {
	case err == nil && (plan.HasHeader() || evidence == table.Unlikely):
		return plan.Read()
	case err == nil && evidence == table.Possible && !rows.HasHeader():
		return plan.Read()
	case err == nil:
		return nil, errors.New("the file fits more than one layout; choose --format bare (every number is a cost) or --format triples (each row has three indices and a cost)")
	case evidence >= table.Likely || evidence == table.Possible && rows.HasHeader():
		return rows.Read()
	case rows != nil && !numbers.StartsWithNarrowLine():
		return nil, fmt.Errorf("%w; if each row has three indices and a cost, give --format triples", err)
	}
	return nil, err
}
