package runner

import (
	"cmp"
	"context"
	"errors"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
)

// A TypeChecker returns the types that a cell's code declares, or else the flaw in
// that code. It is far quicker than a build. The error is for faults outside the cell.
type TypeChecker func(source string) (declared *types.Package, flaw, err error)

// TypeChecker returns one that imports what the session's cells would.
func (s *Session) TypeChecker(ctx context.Context) TypeChecker {
	var fault error
	files := token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) {
		export, err := s.describe(ctx, path, slices.Concat(s.buildFlags(), []string{"-export", "-f", "{{.Export}}"})...)
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			fault = cmp.Or(fault, toolchainFault(exit, string(exit.Stderr)))
		} else {
			fault = cmp.Or(fault, err)
		}
		return os.Open(export)
	})}
	return func(source string) (*types.Package, error, error) {
		declarations, syntaxErr := cell.Declarations{}.With(cell.Cell{Go: cell.FilePrefix + source})
		if syntaxErr != nil {
			return nil, errors.New(syntaxErr.Message), nil
		}
		file, err := parser.ParseFile(files, "", declarations.Program(s.resolver).Source, parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		declared, flaw := config.Check("main", files, []*ast.File{file}, nil)
		if typeErr, ok := errors.AsType[types.Error](flaw); ok {
			return nil, errors.New(typeErr.Msg), fault
		}
		return declared, flaw, fault
	}
}
