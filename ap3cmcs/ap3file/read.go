// Package ap3file reads and writes instances of the three-index assignment
// problem, and presents answers in the user's own labels.
//
// Files are recognised by content, never by name: the benchmark layouts of the
// literature, tables and stacks of grids as text or .xlsx, JSON, and the arrays of
// NumPy, MATLAB and Octave, saved or printed. A file that can be read in two ways
// is refused with the option that settles it. docs/files.md has every rule.
package ap3file

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/array"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/layout"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/literal"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/workbook"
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
	instance, err := readContent(data, options, settings)
	if err == nil && options.Group != "" {
		if _, ok := instance.Features(); !ok {
			return nil, errors.New("--group needs a table with a row for each member, and this file holds costs")
		}
	}
	return instance, err
}

func readContent(data io.ReaderAt, options Options, settings input.Settings) (*ap3cmcs.Instance, error) {
	source, members, err := input.New(data)
	if err != nil {
		return nil, err
	}
	isWorkbook := workbook.Is(members)
	if options.Sheet != "" && !isWorkbook {
		return nil, errors.New("--sheet needs an .xlsx workbook, and this is none")
	}
	var arrays []array.Array
	switch format := options.Format; {
	case isWorkbook && options.Problem > 1:
		return nil, errors.New("in a workbook, choose an instance with --sheet, not --problem")
	case isWorkbook:
		return readWorkbook(members, options.Sheet, settings)
	case members != nil && !array.IsNPZ(members):
		return nil, fmt.Errorf("this zip archive holds %d files: unpack the one you want", len(members))
	case members != nil:
		arrays, err = array.OutlineNPZ(members)
	case format == Binary || format == "" && source.HasPrefix(array.BinaryMagic):
		arrays, err = array.OutlineBinary(source)
	case format == NPY || source.HasPrefix(array.NPYMagic):
		arrays, err = array.OutlineNPY(source)
	case array.IsMat(source):
		arrays, err = array.OutlineMat(source)
	default:
		if source, err = source.Text(options.Encoding); err != nil {
			return nil, err
		}
		return readText(source, settings)
	}
	return readArrays(arrays, err, settings)
}

func readText(text input.Source, settings input.Settings) (*ap3cmcs.Instance, error) {
	declared, err := layout.Declared(text)
	if err != nil {
		return nil, err
	}
	settings.Format = cmp.Or(settings.Format, declared)
	if declared != "" && !settings.Totals.All && settings.Totals.Labels == nil {
		settings.Totals.None = true // A program wrote it, as it was.
	}
	offset, isLiteral := literal.Find(text)
	switch format := Format(settings.Format); {
	case array.IsOctave(text):
		arrays, err := array.OutlineOctave(text)
		return readArrays(arrays, err, settings)
	case isLiteral || format == Nested:
		arrays, err := literal.Outline(text, offset)
		return readArrays(arrays, err, settings)
	case format != Blocks && settings.Problem > 1:
		return nil, noSuchProblem(settings)
	}
	return readPage(record.FromText(text), settings)
}

func readArrays(arrays []array.Array, err error, settings input.Settings) (*ap3cmcs.Instance, error) {
	switch {
	case err != nil:
		return nil, err
	case settings.Problem > 1:
		return nil, noSuchProblem(settings)
	}
	return array.Read(arrays, settings)
}

func noSuchProblem(settings input.Settings) error {
	return fmt.Errorf("the file holds one instance, so there is no --problem %d", settings.Problem)
}
