package ap3file

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/array"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/layout"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

// WriteFile writes the instance so that [ReadFile] gives the same costs. The
// name chooses the layout: a table for .csv and .tsv, [NPY] for .npy, [Binary]
// for .bin, and otherwise text as [Write] does; a further .gz compresses it.
// Only tables keep labels, and no layout records the rules or whether to maximise.
// An existing file is replaced only once the new one is complete.
func WriteFile(path string, instance *ap3cmcs.Instance) error {
	return WriteFileAs(path, instance, "")
}

// WriteFileAs is [WriteFile] with the layout given as for [Write].
func WriteFileAs(path string, instance *ap3cmcs.Instance, format Format) error {
	name, packed := strings.CutSuffix(strings.ToLower(path), ".gz")
	extension, delimiter := filepath.Ext(name), ','
	if extension == ".tsv" {
		delimiter = '\t'
	}
	if format == "" {
		format = formatForName(extension, instance)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if !packed {
			return write(w, instance, format, delimiter)
		}
		packer := gzip.NewWriter(w)
		return errors.Join(write(packer, instance, format, delimiter), packer.Close())
	})
}

func formatForName(extension string, instance *ap3cmcs.Instance) Format {
	switch extension {
	case ".csv", ".tsv":
		if instance.IsPairwise() {
			return Pairs
		}
		return Triples
	case ".npy":
		return NPY
	case ".bin":
		return Binary
	}
	return ""
}

// Write writes the instance as [Box], [Pairwise], [Triples], [Pairs], [NPY] or
// [Binary]. The empty format means Pairwise for a pairwise instance, Triples for
// a sparse one, and Box for any other. A dummy is written as an empty label.
func Write(w io.Writer, instance *ap3cmcs.Instance, format Format) error {
	return write(w, instance, format, ',')
}

func write(w io.Writer, instance *ap3cmcs.Instance, format Format, delimiter rune) error {
	if (format == Pairwise || format == Pairs) && !instance.IsPairwise() {
		return fmt.Errorf("the format %s needs pairwise costs, and these are a cube", format)
	}
	if hasDummies(instance) && format != Triples && format != "" {
		return fmt.Errorf("the format %s cannot hold triples with a dummy; choose triples", format)
	}
	switch {
	case format == Triples || format == "" && instance.IsSparse():
		return writeTable(w, instance, Triples, func(w io.Writer) error { return table.WriteTriples(w, instance, delimiter) })
	case format == Pairwise || format == "" && instance.IsPairwise():
		return layout.WritePairwise(w, instance)
	case format == Box || format == "":
		return layout.WriteBox(w, instance)
	case format == Pairs:
		return writeTable(w, instance, Pairs, func(w io.Writer) error { return table.WritePairs(w, instance, delimiter) })
	case format == NPY:
		return array.WriteNPY(w, instance)
	case format == Binary:
		return array.WriteBinary(w, instance)
	}
	return fmt.Errorf("the format %q cannot be written; choose box, pairwise, triples, pairs, npy or binary", format)
}

// writeTable names the layout above the rows if a member would otherwise be taken for a total,
// since a table that names its layout has none. Reading the rows back is the sure way to tell.
func writeTable(w io.Writer, instance *ap3cmcs.Instance, format Format, rows func(io.Writer) error) error {
	var labels []string
	for dim, size := range instance.Sizes() {
		for index := range size {
			labels = append(labels, instance.Label(dim, index))
		}
	}
	if !totals.NewFinder(input.Settings{}).Looks(labels) {
		return rows(w)
	}
	spool := input.NewSpool(strings.NewReader(""))
	defer spool.Close()
	if err := rows(spool); err != nil {
		return err
	}
	var options Options
	if hasDummies(instance) {
		options.Dummy = []string{""}
	}
	if back, err := readAt(spool, options); errors.Is(err, totals.ErrUndecided) || err == nil && back.Sizes() != instance.Sizes() {
		if _, err := io.WriteString(w, layout.Marker(string(format))); err != nil {
			return err
		}
	}
	_, err := io.Copy(w, io.NewSectionReader(spool, 0, math.MaxInt64))
	return err
}

func hasDummies(instance *ap3cmcs.Instance) bool {
	if instance.IsSparse() {
		for triple := range instance.Entries() {
			if slices.Contains(triple[:], ap3cmcs.Nobody) {
				return true
			}
		}
	}
	return false
}
