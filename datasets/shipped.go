package datasets

import (
	"bytes"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// ConfigNames lists the configurations that [Config] knows.
func ConfigNames() []string {
	return append([]string{ap3cmcs.Tuned().Name, ap3cmcs.PaperC3().Name}, names("configs")...)
}

// Config returns a shipped configuration: "tuned", "paper-c3", or one found by
// our configurator, such as "c3" for Strategy C with three components.
func Config(name string) (cmcs.Config, error) {
	for _, config := range []cmcs.Config{ap3cmcs.Tuned(), ap3cmcs.PaperC3()} {
		if config.Name == name {
			return config, nil
		}
	}
	content, ok := read("configs", name)
	if !ok {
		return cmcs.Config{}, fmt.Errorf("unknown configuration %q; the shipped ones are %s", name, strings.Join(ConfigNames(), ", "))
	}
	config, err := cmcs.ReadConfig(bytes.NewReader(content))
	return config.Named(name), err
}

// Study returns the file of a recorded study. Package study reads it.
func Study(name string) ([]byte, error) {
	content, ok := read("studies", name)
	if !ok {
		return nil, fmt.Errorf("unknown study %q; the recorded ones are %s", name, strings.Join(names("studies"), ", "))
	}
	return content, nil
}

func paths(folder string) []string { return must(fs.Glob(files, folder+"/*.json*")) }

// names lists a folder's files without their extensions.
func names(folder string) []string {
	var names []string
	for _, file := range paths(folder) {
		name, _, _ := strings.Cut(path.Base(file), ".")
		names = append(names, name)
	}
	return names
}

func read(folder, name string) ([]byte, bool) {
	at := slices.Index(names(folder), name)
	if at < 0 {
		return nil, false
	}
	return must(files.ReadFile(paths(folder)[at])), true
}
