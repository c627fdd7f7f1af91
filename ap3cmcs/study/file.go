package study

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
	"github.com/ap3lab/ap3lab/datasets"
)

const (
	fileFormat  = "ap3lab-study"
	fileVersion = 1
	// maxFileBytes bounds what a small compressed file can unpack to.
	maxFileBytes = 1 << 30
)

var errNotStudy = errors.New("not a saved study")

type fileHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// studyFile is version 1 of a saved study: this as JSON, compressed by gzip.
type studyFile struct {
	fileHeader
	Command string `json:"command,omitempty"`
	// Hardware is for a person who opens the file; each run holds its own.
	Hardware    string        `json:"hardware"`
	Budget      cmcs.Budget   `json:"budget"`
	Interrupted bool          `json:"interrupted,omitempty"`
	Notes       []string      `json:"notes,omitempty"`
	Configs     []cmcs.Config `json:"configs"`
	Cases       []savedCase   `json:"cases"`
	Runs        []savedRun    `json:"runs"`
}

type savedCase struct {
	Name      string     `json:"name"`
	Family    string     `json:"family"`
	Size      int        `json:"size"`
	BestKnown *float64   `json:"best_known,omitempty"`
	Maximize  bool       `json:"maximize,omitempty"`
	Spec      *savedSpec `json:"spec,omitempty"`
}

type savedSpec struct {
	Family ap3cmcs.Family `json:"family"`
	Size   int            `json:"size"`
	Seed   uint64         `json:"seed"`
}

type savedRun struct {
	Config int    `json:"config"`
	Case   int    `json:"case"`
	Seed   uint64 `json:"seed"`
	// Reference is missing if no run found a solution.
	Reference *float64 `json:"reference,omitempty"`
	Outcome   []byte   `json:"outcome"`
}

// Save writes the results, traces included, to a file that [Load] reads. The file
// is replaced whole or not at all.
func (r *Results) Save(path string) error {
	file := studyFile{
		fileHeader: fileHeader{fileFormat, fileVersion},
		Command:    r.Command, Hardware: r.Hardware(), Budget: r.Budget, Interrupted: r.Interrupted, Notes: r.Notes, Configs: r.Configs,
	}
	for _, c := range r.Cases {
		saved := savedCase{Name: c.Name, Family: c.Family, Size: c.Size, BestKnown: c.BestKnown, Maximize: c.Maximize}
		if spec, ok := c.Spec(); ok {
			saved.Spec = &savedSpec{spec.Family, spec.Size, spec.Seed}
		}
		file.Cases = append(file.Cases, saved)
	}
	for _, run := range r.Runs {
		saved := savedRun{Config: run.Config, Case: run.Case, Seed: run.Seed, Outcome: run.encode()}
		if !math.IsInf(run.Reference, 0) {
			saved.Reference = new(run.Reference)
		}
		file.Runs = append(file.Runs, saved)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		compressed := gzip.NewWriter(w)
		if err := json.NewEncoder(compressed).Encode(file); err != nil {
			return err
		}
		return compressed.Close()
	})
}

// Load reads results that [Results.Save] wrote. Generated cases can be run
// again; of the others, only the description is kept.
func Load(path string) (*Results, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return decodeResults(path, data)
}

// Recorded returns a study that ships with the project.
func Recorded(name string) (*Results, error) {
	data, err := datasets.Study(name)
	if err != nil {
		return nil, err
	}
	return decodeResults(name, data)
}

func decodeResults(name string, data []byte) (results *Results, err error) {
	file, err := decodeFile(data)
	if err == nil {
		results, err = file.results()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return results, nil
}

func decodeFile(data []byte) (file studyFile, err error) {
	compressed, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return file, errNotStudy
	}
	if data, err = io.ReadAll(io.LimitReader(compressed, maxFileBytes)); err != nil {
		return file, fmt.Errorf("the file is damaged: %w", err)
	}
	switch err := json.Unmarshal(data, &file.fileHeader); {
	case err != nil || file.Format != fileFormat || file.Version < 1:
		return file, errNotStudy
	case file.Version > fileVersion:
		return file, fmt.Errorf("the study has version %d, and this ap3lab reads up to %d: upgrade it", file.Version, fileVersion)
	}
	err = json.Unmarshal(data, &file)
	return file, err
}

func (f studyFile) results() (*Results, error) {
	if err := f.Budget.Validate(); err != nil {
		return nil, err
	}
	if !f.balanced() {
		return nil, errors.New("its runs do not match its configurations and instances")
	}
	r := &Results{Configs: uniquelyNamed(f.Configs), Cases: Cases{}, Budget: f.Budget, Interrupted: f.Interrupted, Command: f.Command, Notes: f.Notes}
	for _, saved := range f.Cases {
		c := Case{Name: saved.Name, Family: saved.Family, Size: saved.Size, BestKnown: saved.BestKnown, Maximize: saved.Maximize}
		if spec := saved.Spec; spec != nil {
			c.problem = newGenerated(ap3cmcs.Spec{Family: spec.Family, Size: spec.Size, Seed: spec.Seed})
		}
		r.Cases = append(r.Cases, c)
	}
	for _, saved := range f.Runs {
		outcome, err := decodeOutcome(saved.Outcome)
		if err != nil {
			return nil, err
		}
		run := Run{Config: saved.Config, Case: saved.Case, Seed: saved.Seed, Reference: outcome.Cost, Outcome: outcome}
		if saved.Reference != nil {
			run.Reference = *saved.Reference
		}
		run.Error = r.Cases[run.Case].Error(run.Cost, run.Reference)
		r.Runs = append(r.Runs, run)
	}
	return r, nil
}

// balanced checks the order that [Results] promises, which the statistics rely on.
func (f studyFile) balanced() bool {
	if len(f.Configs) == 0 || len(f.Runs)%len(f.Configs) != 0 {
		return len(f.Runs) == 0
	}
	for i, run := range f.Runs {
		config := i % len(f.Configs)
		first := f.Runs[i-config]
		if run.Config != config || run.Case != first.Case || run.Seed != first.Seed ||
			run.Case < 0 || run.Case >= len(f.Cases) || run.Case < f.Runs[max(0, i-1)].Case {
			return false
		}
	}
	return true
}
