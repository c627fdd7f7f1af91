package runner

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// goSettings are the user's, from the environment or from "go env -w".
type goSettings struct{ GOFLAGS, GOTMPDIR string }

func readGoSettings(ctx context.Context, env []string) (settings goSettings, err error) {
	command := exec.CommandContext(ctx, "go", "env", "-json", "GOFLAGS", "GOTMPDIR")
	var stderr strings.Builder
	command.Env, command.Stderr = slices.Concat(os.Environ(), env, []string{"GOTOOLCHAIN=local", "GOWORK=" + noWorkspace}), &stderr
	output, err := command.Output()
	if err != nil {
		return settings, fmt.Errorf("go env: %w: %s", err, firstLine(stderr.String()))
	}
	return settings, json.Unmarshal(output, &settings)
}

const noWorkspace = "off"

// site is where the go command runs, which decides what an import means.
type site struct {
	dir string
	// work is the path of a go.work, or noWorkspace.
	work string
}

// ownSite is the temporary module.
func (s *Session) ownSite() site {
	work := filepath.Join(s.dir, "go.work")
	if _, err := os.Stat(work); err != nil {
		work = noWorkspace
	}
	return site{s.dir, work}
}

// vendoredSite returns the user's module or workspace at dir if the go command
// reads a vendor folder there, or else nil. No other module can use that folder.
func vendoredSite(dir, work string, settings goSettings) *site {
	list, err := os.ReadFile(filepath.Join(dir, "vendor", "modules.txt"))
	declined := strings.Contains(settings.GOFLAGS, "-mod=") && !strings.Contains(settings.GOFLAGS, "-mod=vendor")
	if err != nil || declined || strings.HasPrefix(string(list), "## workspace") != (work != noWorkspace) {
		return nil
	}
	return &site{dir, work}
}

func (s *Session) goCommand(ctx context.Context, at site, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "go", args...)
	env := []string{"GOOS=", "GOARCH=", "GOWORK=" + at.work, "PWD=" + at.dir} // The program runs here.
	if !slices.ContainsFunc(s.state.env, func(pair string) bool { return strings.HasPrefix(pair, "GOTMPDIR=") }) {
		// That lies inside the user's GOTMPDIR, and goes with what an interrupted build leaves.
		env = append(env, "GOTMPDIR="+s.dir)
	}
	command.Dir, command.Env = at.dir, s.environment(env...)
	isolate(command)
	command.Cancel = func() error { return killGroup(command.Process) }
	return command
}

// describe returns what "go list" says of a package under the given flags.
func (s *Session) describe(ctx context.Context, path string, flags ...string) (string, error) {
	list := func(at site, mode string) (string, error) {
		text, err := s.goCommand(ctx, at, slices.Concat([]string{"list", mode}, flags, []string{"--", path})...).Output()
		return strings.TrimSpace(string(text)), err
	}
	if s.vendored != nil {
		if text, _ := list(*s.vendored, "-mod=vendor"); text != "" {
			return text, nil
		}
	}
	return list(s.ownSite(), "-mod=readonly")
}

func (s *Session) mainFile() string { return filepath.Join(s.dir, "main.go") }

func (s *Session) binary() string {
	if runtime.GOOS == "windows" {
		return filepath.Join(s.dir, "cell.exe")
	}
	return filepath.Join(s.dir, "cell")
}

var missingPackage = regexp.MustCompile(`(?:cannot find module providing|no required module provides) package ([^\s:;]+)`)

func missingPackages(output string) (paths []string) {
	for _, match := range missingPackage.FindAllStringSubmatch(output, -1) {
		paths = append(paths, match[1])
	}
	return paths
}

// compile compiles main.go, and links it if it is to run. It returns Go's messages.
func (s *Session) compile(ctx context.Context, link bool) (string, error) {
	verb := []string{"list", "-export"}
	if link {
		verb = []string{"build", "-ldflags=-s -w", "-o", s.binary()} // Debug data doubles the link time.
	}
	build := func(at site, mode string, targets ...string) (string, error) {
		output, err := s.goCommand(ctx, at, slices.Concat(verb, s.buildFlags(), []string{mode, "-buildvcs=false"}, targets)...).CombinedOutput()
		return s.relativeToModule(string(output), at), err
	}
	if s.vendored != nil {
		output, err := build(*s.vendored, "-mod=vendor", s.sourceFiles()...)
		missing := missingPackages(output)
		if err == nil || len(missing) == 0 {
			return output, err
		}
		s.warnNotVendored(missing[0])
	}
	own := s.ownSite()
	if own.work == noWorkspace && !s.state.noAutoGet {
		return build(own, "-mod=mod", ".") // It fetches what "go get" would, but only when something is missing.
	}
	output, err := build(own, "-mod=readonly", ".")
	missing := missingPackages(output)
	if err == nil || len(missing) == 0 || s.state.noAutoGet {
		return output, err
	}
	// A workspace refuses -mod=mod.
	if output, err := s.goCommand(ctx, own, append([]string{"get", "--"}, missing...)...).CombinedOutput(); err != nil {
		return string(output), err
	}
	return build(own, "-mod=readonly", ".")
}

// sourceFiles lists main.go and the files that cells have written beside it.
func (s *Session) sourceFiles() (paths []string) {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			paths = append(paths, filepath.Join(s.dir, name))
		}
	}
	return paths
}

// relativeToModule makes Go's messages name main.go as they do in the temporary module.
func (s *Session) relativeToModule(output string, at site) string {
	if way, err := filepath.Rel(at.dir, s.mainFile()); err == nil && at.dir != s.dir {
		return strings.NewReplacer(s.mainFile(), "main.go", way, "main.go").Replace(output)
	}
	return output
}

// A vendor folder holds only the packages that its module imports, and a notebook
// often needs more. Go cannot mix it with the module cache.
func (s *Session) warnNotVendored(path string) {
	if !s.warned && s.options.OnWarning != nil {
		s.options.OnWarning(fmt.Sprintf("%s lacks %s, so cells that need it are built without that folder; to use it, import the package in your module and vendor again",
			filepath.Join(s.vendored.dir, "vendor"), path))
	}
	s.warned = true
}
