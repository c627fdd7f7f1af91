package runner

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
)

const cellModule = "ap3lab_cell"

// knownPackages spares goimports a search for the packages that cells use most.
func knownPackages() map[string]string {
	known := map[string]string{}
	for parent, names := range map[string]string{
		"":                                    "cmp context errors flag fmt maps math os slices sort strconv strings time",
		workspace.ModulePath:                  "ap3cmcs datasets",
		workspace.ModulePath + "/ap3cmcs":     "ap3file cmcs plot show study tune",
		"github.com/go-echarts/go-echarts/v2": "charts components opts",
	} {
		for name := range strings.FieldsSeq(names) {
			known[name] = path.Join(parent, name)
		}
	}
	return known
}

func (s *Session) initModule(ctx context.Context, settings goSettings) error {
	// The compiler reports real paths.
	dir, err := filepath.EvalSymlinks(s.dir)
	if err != nil {
		return err
	}
	s.dir = dir
	s.resolver = &cell.Resolver{Known: knownPackages(), PackageName: func(path string) string {
		name, _ := s.describe(context.WithoutCancel(ctx), path, "-e", "-f", "{{.Name}}")
		return name
	}}
	if s.options.Module == "" {
		if output, err := s.goCommand(ctx, s.ownSite(), "mod", "init", cellModule).CombinedOutput(); err != nil {
			return fmt.Errorf("go mod init: %w: %s", err, firstLine(string(output)))
		}
		return nil
	}
	root, err := filepath.Abs(s.options.Module)
	if err != nil {
		return err
	}
	for _, dir := range []string{s.options.Dir, root} {
		work, err := workspace.FindGoWork(dir)
		if err != nil {
			return err
		}
		if work != nil && work.Uses(root) {
			s.vendored = vendoredSite(filepath.Dir(work.Path), work.Path, settings)
			return linkWorkspace(s.dir, work)
		}
	}
	s.vendored = vendoredSite(root, noWorkspace, settings)
	return linkModule(s.dir, root)
}

// linkModule writes a module into dir that depends on the one at root. It takes
// over that module's requirements and checksums, so no build asks the network
// for what the module cache has.
func linkModule(dir, root string) error {
	file, err := workspace.ReadModFile(root)
	if err != nil {
		return err
	}
	linked := file.Module.Mod.Path
	version := "v0.0.0"
	if major := path.Base(linked); len(major) > 1 && major[0] == 'v' && strings.Trim(major[1:], "0123456789") == "" {
		version = major + ".0.0"
	}
	err = errors.Join(anchor(file.Replace, root, file.AddReplace),
		file.AddModuleStmt(cellModule), file.AddRequire(linked, version), file.AddReplace(linked, "", root, ""))
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.mod"), modfile.Format(file.Syntax), 0o600),
		copySums(filepath.Join(root, "go.sum"), filepath.Join(dir, "go.sum")))
}

// linkWorkspace writes an empty module into dir, and a copy of work that also uses it.
func linkWorkspace(dir string, work *workspace.GoWork) error {
	file, uses := work.File, []*modfile.Use{{Path: "."}}
	for _, root := range work.Modules() {
		uses = append(uses, &modfile.Use{Path: root})
	}
	file.SetUse(uses)
	if err := anchor(file.Replace, filepath.Dir(work.Path), file.AddReplace); err != nil {
		return err
	}
	file.Cleanup()
	module := "module " + cellModule + "\n"
	if file.Go != nil {
		module += "go " + file.Go.Version + "\n"
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte(module), 0o600),
		os.WriteFile(filepath.Join(dir, "go.work"), modfile.Format(file.Syntax), 0o600),
		copySums(work.Path+".sum", filepath.Join(dir, "go.work.sum")))
}

// anchor makes the replacements that are relative to home hold in any folder.
func anchor(replaces []*modfile.Replace, home string, set func(oldPath, oldVersion, newPath, newVersion string) error) (err error) {
	for _, replace := range replaces {
		if target := replace.New.Path; modfile.IsDirectoryPath(target) && !filepath.IsAbs(target) {
			err = errors.Join(err, set(replace.Old.Path, replace.Old.Version, filepath.Join(home, target), ""))
		}
	}
	return err
}

func copySums(from, to string) error {
	sums, err := os.ReadFile(from)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.WriteFile(to, sums, 0o600)
}

// requirements returns the text of the files that decide what the temporary module imports.
func (s *Session) requirements() string {
	module, _ := os.ReadFile(filepath.Join(s.dir, "go.mod"))
	work, _ := os.ReadFile(filepath.Join(s.dir, "go.work"))
	return string(module) + string(work)
}
