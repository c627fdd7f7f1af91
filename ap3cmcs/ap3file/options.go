package ap3file

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// A Format is a way to lay out an instance in a file. Where costs are listed
// without labels, k runs fastest.
type Format string

// The formats. The empty Format means that the content decides.
const (
	Bare     Format = "bare"     // n x n x n costs and no header
	Size     Format = "size"     // "n", then the costs
	Cube     Format = "cube"     // "3 n", then the costs
	Box      Format = "box"      // "3" and three sizes, or the sizes alone, then the costs
	Pairwise Format = "pairwise" // "3", "n", then the matrices IJ, IK and JK
	Blocks   Format = "blocks"   // costs under lines such as "N = 4  PROBLEM = 1"
	Nested   Format = "nested"   // lists three deep, as in JSON
	Grids    Format = "grids"    // a matrix for each member of one group, with blank lines or titles between
	Triples  Format = "triples"  // a table of three labels and a cost
	Pairs    Format = "pairs"    // a table of two labels and a cost, for all three pairs of groups
	Wide     Format = "wide"     // a table of two labels and a column for each label of the third group
	NPY      Format = "npy"      // a NumPy array with three axes
	Binary   Format = "binary"   // little-endian 32-bit integers: 3, n, the costs
)

// Formats returns every format that can be read.
func Formats() []Format {
	return []Format{Bare, Size, Cube, Box, Pairwise, Blocks, Nested, Triples, Pairs, Wide, NPY, Binary, Grids}
}

// Options say how to read a file. The zero value recognises everything from the
// content, and minimises. Error messages name the fields as the flags of
// "ap3lab solve": --format for Format, and so on.
type Options struct {
	// Maximize makes the costs scores, of which more is better.
	Maximize bool
	// Format settles the layout of a file that fits more than one.
	Format Format
	// Problem is the position, from 1, of the instance to read from a file of many.
	Problem int
	// Encoding names the encoding of text without a byte-order mark, such as
	// "windows-1251". Without it, text that is not UTF-8 is taken as Windows-1252.
	Encoding string
	// Delimiter is "comma", "semicolon", "tab", "space" or one ASCII character.
	Delimiter string
	// Decimal is the decimal mark, "point" or "comma".
	Decimal string
	// Header is "yes" or "no": whether a table's first row names its columns.
	Header string
	// Sheet chooses a workbook's sheet by name or by position from 1, or several with commas between.
	Sheet string
	// Labels and Cost choose a table's columns, by name or by position from 1.
	// Cost also names the array to read from a file of several.
	Labels []string
	Cost   string
	// Dummy lists labels that mean nobody, such as "0" or "". Where costs have no
	// labels, it is an index from 0. With a dummy, nobody has to be matched, and a
	// triple with two dummies holds its member's cost of being left out.
	Dummy []string
	// Group and Features choose the columns of a table whose rows are members: the
	// one with their group, and those with their coordinates.
	Group    string
	Features []string
	// Exact chooses columns in which the members of a triple must agree.
	Exact []string
	// ID chooses the column that labels the members. Without it that is a column
	// named like "id" or "name", or else the row's number from 1.
	ID string
	// Standardize divides each feature by its sample standard deviation.
	Standardize bool
	// Caliper, if set, forbids two members that are further apart.
	Caliper *float64
	// Forbidden lists more words or numbers that stand for a forbidden cost, such
	// as "x" or "9999".
	Forbidden []string
	// Totals overrules what the numbers say of a table's totals. "yes" leaves out
	// whatever may be a total, and "no" keeps it as a member. Any other entries are
	// labels to leave out, and then the rest of what is in doubt is kept.
	Totals []string
	// Note, if set, is told of each choice that the reader made and a person may
	// want to check, such as a column left out.
	Note func(note string)
}

var markNames = map[string]byte{"": 0, "point": '.', "dot": '.', "comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' '}

func markNamed(name string) (mark byte, ok bool) {
	if len(name) == 1 {
		return name[0], !strings.ContainsAny(name, "\"\r\n\x00") && name[0] < 0x80 && name[0]-'0' > 9
	}
	mark, ok = markNames[name]
	return mark, ok
}

func (o Options) settings() (input.Settings, error) {
	settings := input.Settings{
		Format: string(o.Format), Problem: o.Problem, Header: o.Header, Cost: o.Cost,
		Forbidden: o.Forbidden, Maximize: o.Maximize, Note: once(o.Note),
		Members: input.Members{Group: o.Group, ID: o.ID, Features: o.Features, Exact: o.Exact, Standardize: o.Standardize, Caliper: o.Caliper},
	}
	if len(o.Dummy) > 0 {
		settings.Dummy = o.Dummy
	}
	if len(o.Labels) > 0 {
		settings.Labels = o.Labels
	}
	switch {
	case slices.Equal(o.Totals, []string{"yes"}):
		settings.Totals.All = true
	case slices.Equal(o.Totals, []string{"no"}):
		settings.Totals.None = true
	case len(o.Totals) > 0:
		settings.Totals.Labels = o.Totals
	}
	var ok bool
	if settings.Delimiter, ok = markNamed(o.Delimiter); !ok {
		return settings, fmt.Errorf("the delimiter %q is not comma, semicolon, tab, space or one ASCII character", o.Delimiter)
	}
	if settings.Decimal, ok = markNamed(o.Decimal); !ok || !slices.Contains([]byte{0, '.', ','}, settings.Decimal) {
		return settings, fmt.Errorf("the decimal mark %q is not point or comma", o.Decimal)
	}
	switch {
	case o.Problem < 0:
		return settings, fmt.Errorf("--problem counts from 1, so it cannot be %d", o.Problem)
	case o.Header != "" && o.Header != table.HeaderYes && o.Header != table.HeaderNo:
		return settings, fmt.Errorf("--header is yes or no, not %q", o.Header)
	case o.Group == "" && (len(o.Features)+len(o.Exact) > 0 || o.ID != "" || o.Standardize || o.Caliper != nil):
		return settings, errors.New("--features, --exact, --id, --standardize and --caliper need --group, the column with each member's group")
	case o.Group != "" && (len(o.Dummy)+len(o.Labels) > 0 || o.Cost != "" || o.Format != ""):
		return settings, errors.New("--group reads a row for each member, so it cannot go with --dummy, --labels, --cost or --format")
	case len(o.Labels) == 1 || len(o.Labels) > 4:
		return settings, fmt.Errorf("--labels takes three columns (two or four for pairs), not %d", len(o.Labels))
	}
	return settings, o.Format.check()
}

// once passes each note on only once, although a file may be read several times.
func once(note func(string)) func(string) {
	told := map[string]bool{}
	return func(text string) {
		if note != nil && !told[text] {
			told[text] = true
			note(text)
		}
	}
}

func (f Format) check() error {
	if f == "" || slices.Contains(Formats(), f) {
		return nil
	}
	return fmt.Errorf("unknown format %q; the formats are %s", f, strings.Trim(fmt.Sprint(Formats()), "[]"))
}
