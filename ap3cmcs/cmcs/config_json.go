package cmcs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	configFormat   = "ap3lab-config"
	configVersion  = 1
	maxConfigBytes = 16 << 20
)

type configHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// configFile is version 1 of the JSON form. Pointers tell a zero from a gap.
type configFile struct {
	configHeader
	Name      string   `json:"name,omitempty"`
	Strategy  Strategy `json:"strategy"`
	Split     *float64 `json:"split,omitempty"`
	Threshold *float64 `json:"threshold,omitempty"`
	VND       []string `json:"vnd,omitempty"`
	Phases    []Chain  `json:"phases"`
}

// MarshalJSON writes the versioned form that [ReadConfig] reads.
func (c Config) MarshalJSON() ([]byte, error) {
	file := configFile{
		configHeader: configHeader{configFormat, configVersion},
		Name:         c.Name, Strategy: c.Strategy, VND: c.VND, Phases: c.Clone().Phases,
	}
	for i, chain := range file.Phases {
		file.Phases[i].Denominator = chain.rowSum()
	}
	if c.Strategy == StrategyC || c.Split != 0 {
		file.Split = &c.Split
	}
	if c.Strategy == StrategyB || c.Threshold != 0 {
		file.Threshold = &c.Threshold
	}
	return json.Marshal(file)
}

// UnmarshalJSON reads the versioned form and validates it. A missing split or
// threshold takes the paper's value; an unknown field is an error.
func (c *Config) UnmarshalJSON(data []byte) error {
	var header configHeader
	if err := json.Unmarshal(data, &header); err != nil {
		return explainJSON(data, err)
	}
	switch {
	case header.Format != configFormat || header.Version < 1:
		return fmt.Errorf(`not a configuration: it needs "format": %q and "version": %d`, configFormat, configVersion)
	case header.Version > configVersion:
		return fmt.Errorf("the configuration has version %d, and this ap3lab reads up to %d: upgrade it", header.Version, configVersion)
	}
	var file configFile
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&file); err != nil {
		return explainJSON(data, err)
	}
	config := file.config()
	if err := config.Validate(); err != nil {
		return err
	}
	*c = config
	return nil
}

func (f configFile) config() Config {
	config := Config{Name: f.Name, Strategy: f.Strategy, Phases: f.Phases, VND: f.VND}
	for i, chain := range config.Phases {
		if chain.Denominator == len(chain.Components) {
			config.Phases[i].Denominator = 0
		}
	}
	switch {
	case f.Split != nil:
		config.Split = *f.Split
	case f.Strategy == StrategyC:
		config.Split = DefaultSplit
	}
	switch {
	case f.Threshold != nil:
		config.Threshold = *f.Threshold
	case f.Strategy == StrategyB:
		config.Threshold = DefaultThreshold
	}
	return config
}

func explainJSON(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("configuration, line %d: %w", line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		want := mismatch.Type.String()
		if want == "int" {
			want = "whole numbers"
		}
		return fmt.Errorf("configuration, line %d: %q takes %s, not %s", line(mismatch.Offset), mismatch.Field, want, mismatch.Value)
	}
	return fmt.Errorf("configuration: %w", err)
}

// ReadConfig reads and validates a configuration in JSON, as UTF-8 or, with a
// byte-order mark, UTF-16.
func ReadConfig(r io.Reader) (Config, error) {
	decoded := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	data, err := io.ReadAll(io.LimitReader(decoded, maxConfigBytes))
	if err != nil {
		return Config{}, err
	}
	var config Config
	err = config.UnmarshalJSON(data)
	return config, err
}

// An indented JSON string holds no raw line break, so these match only layout.
var (
	matrixRow = regexp.MustCompile(`\[\n[\d,\s]+\]`)
	lineBreak = regexp.MustCompile(`\n\s*`)
)

// WriteConfig validates a configuration and writes it as JSON that a person can
// edit, with one matrix row on a line.
func WriteConfig(w io.Writer, config Config) error {
	if err := config.Validate(); err != nil {
		return err
	}
	data, err := json.MarshalIndent(config, "", "  ")
	if err != nil {
		return err
	}
	data = matrixRow.ReplaceAllFunc(data, func(row []byte) []byte {
		return bytes.ReplaceAll(lineBreak.ReplaceAll(row, nil), []byte(","), []byte(", "))
	})
	_, err = w.Write(append(data, '\n'))
	return err
}
