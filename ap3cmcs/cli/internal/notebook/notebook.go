// Package notebook reads and writes Jupyter notebooks (nbformat 4). Metadata
// that it does not know is kept. Its subpackages parse, run and export them.
package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

// The types of cells.
const (
	Code     = "code"
	Markdown = "markdown"
	Raw      = "raw"
)

// The tags by which a cell tells nbclient, and so us, how to run it.
const (
	MayFailTag = "raises-exception"
	SkipTag    = "skip-execution"
)

const (
	majorVersion = 4
	// minorWithIDs is the first minor version in which cells must have ids.
	minorWithIDs = 5
	// settingsVersion is the version of the "ap3lab" metadata.
	settingsVersion = 1
)

// Metadata is a JSON object whose values are decoded by whoever knows them.
type Metadata map[string]json.RawMessage

// Notebook is one .ipynb file.
type Notebook struct {
	Cells    []Cell   `json:"cells"`
	Metadata Metadata `json:"metadata"`
	Major    int      `json:"nbformat"`
	Minor    int      `json:"nbformat_minor"`
}

// Cell is a cell of any type. Only code has a Count (0 before it has run) and Outputs.
type Cell struct {
	Type        string
	ID          string
	Source      string
	Metadata    Metadata
	Attachments map[string]Bundle
	Count       int
	Outputs     []Output
}

// New returns a GoNB notebook with the given cells.
func New(cells ...Cell) *Notebook {
	return &Notebook{Cells: cells, Major: majorVersion, Minor: minorWithIDs, Metadata: Metadata{
		"kernelspec":    json.RawMessage(`{"display_name":"Go (gonb)","language":"go","name":"gonb"}`),
		"language_info": json.RawMessage(`{"file_extension":".go","mimetype":"text/x-go","name":"go"}`),
	}}
}

// Read opens the notebook at path. Its errors name the path.
func Read(path string) (*Notebook, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	book, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return book, nil
}

// Parse decodes a notebook.
func Parse(data []byte) (*Notebook, error) {
	var book Notebook
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &book); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return nil, fmt.Errorf("not a notebook: %w", err)
	}
	if book.Major == 0 {
		return nil, errors.New("not a notebook: it has no nbformat")
	}
	if book.Major != majorVersion {
		return nil, fmt.Errorf("the notebook has nbformat %d, and only %d is supported", book.Major, majorVersion)
	}
	if _, err := book.Small(); err != nil {
		return nil, err
	}
	return &book, nil
}

// Marshal encodes the notebook as Jupyter lays it out, so that diffs stay small.
func (n *Notebook) Marshal() ([]byte, error) {
	valid := Notebook{n.cellsWithIDs(), orEmpty(n.Metadata), n.Major, n.Minor}
	compact, err := marshal(valid)
	if err != nil {
		return nil, err
	}
	var indented bytes.Buffer
	err = json.Indent(&indented, compact, "", " ")
	return indented.Bytes(), err
}

// Write replaces the file at path atomically.
func (n *Notebook) Write(path string) error {
	data, err := n.Marshal()
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, data)
}

// cellsWithIDs gives every cell a distinct id, or none, as the version demands.
func (n *Notebook) cellsWithIDs() []Cell {
	cells := append([]Cell{}, n.Cells...)
	taken := map[string]bool{"": true}
	for i := range cells {
		if n.Minor < minorWithIDs {
			cells[i].ID = ""
			continue
		}
		for next := i + 1; taken[cells[i].ID]; next++ {
			cells[i].ID = fmt.Sprint("cell-", next)
		}
		taken[cells[i].ID] = true
	}
	return cells
}

// CodeCells yields the code cells that are neither blank nor skipped, numbered from 1
// as Jupyter numbers them when it runs the whole notebook. Errors use these numbers.
func (n *Notebook) CodeCells() iter.Seq2[int, *Cell] {
	return func(yield func(int, *Cell) bool) {
		number := 0
		for i := range n.Cells {
			if cell := &n.Cells[i]; cell.Type == Code && strings.TrimSpace(cell.Source) != "" && !cell.HasTag(SkipTag) {
				if number++; !yield(number, cell) {
					return
				}
			}
		}
	}
}

// ClearOutputs returns every cell to its state before a run. A skipped one keeps
// its outputs, since no run would restore them.
func (n *Notebook) ClearOutputs() {
	for i := range n.Cells {
		if n.Cells[i].HasTag(SkipTag) {
			continue
		}
		n.Cells[i].Count, n.Cells[i].Outputs = 0, nil
		delete(n.Cells[i].Metadata, "execution") // Jupyter's timestamps of an earlier run.
	}
}

// Language returns the language of the notebook's kernel, or "" if it names none.
func (n *Notebook) Language() string {
	var kernel struct{ Language string }
	_ = json.Unmarshal(n.Metadata["kernelspec"], &kernel)
	return strings.ToLower(kernel.Language)
}

// Small returns the parameter values with which the notebook runs at a small scale.
func (n *Notebook) Small() (map[string]string, error) {
	raw, ok := n.Metadata["ap3lab"]
	if !ok {
		return nil, nil
	}
	var settings struct {
		Version int
		Small   Metadata
	}
	err := json.Unmarshal(raw, &settings)
	if settings.Version > settingsVersion {
		return nil, fmt.Errorf("the ap3lab metadata has version %d, newer than %d: update ap3lab", settings.Version, settingsVersion)
	}
	if err != nil {
		return nil, fmt.Errorf("bad ap3lab metadata: %w", err)
	}
	values := map[string]string{}
	for name, raw := range settings.Small {
		var value string
		if json.Unmarshal(raw, &value) != nil {
			value = string(raw)
		}
		values[name] = value
	}
	return values, nil
}

// HasTag reports whether the cell carries a tag, such as "parameters".
func (c *Cell) HasTag(tag string) bool {
	var tags []string
	_ = json.Unmarshal(c.Metadata["tags"], &tags)
	return slices.Contains(tags, tag)
}
