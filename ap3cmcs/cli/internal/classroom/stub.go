package classroom

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

const (
	textStub    = "YOUR ANSWER HERE"
	codeStub    = "// YOUR CODE HERE"
	stubMessage = "not implemented"
	stubPanic   = `panic("` + stubMessage + `")`
)

// strip returns the source that students get.
func (p *part) strip() string {
	s := p.stubber()
	return replaceRegions(p.cell.Source, s.regions, func(r region) []string {
		switch {
		case p.code != nil:
			return s.stub(r, p.outlines)
		case r.kind == solutionRegion:
			return []string{textStub}
		}
		return nil
	})
}

// stubber writes what stands in for a region, so that the rest still compiles.
type stubber struct {
	files   *token.FileSet
	file    *ast.File
	source  string
	regions []region
}

func (p *part) stubber() stubber {
	s := stubber{files: token.NewFileSet(), source: p.parsed.Go, regions: p.regions}
	if p.Solution && !slices.ContainsFunc(p.regions, func(r region) bool { return r.kind == solutionRegion }) {
		// As in nbgrader, an answer without markers is all solution.
		s.regions = []region{{solutionRegion, 1, strings.Count(p.cell.Source, "\n") + 1}}
	}
	s.file, _ = parser.ParseFile(s.files, "", s.source, 0) // It is empty if the cell has no code.
	return s
}

func (s stubber) line(at token.Pos) int { return s.files.PositionFor(at, false).Line }

func (s stubber) stub(r region, outlines []*outline) (lines []string) {
	switch s.around(r).(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
		for _, name := range s.orphans(r) {
			lines = append(lines, "_ = "+name)
		}
		if r.kind == solutionRegion {
			lines = append(lines, codeStub, stubPanic)
		}
	}
	for _, o := range outlines {
		if r.holds(o.line) {
			lines = append(lines, o.lines()...)
		}
	}
	if r.kind == solutionRegion && !strings.Contains(strings.Join(lines, "\n"), codeStub) {
		lines = append(lines, codeStub)
	}
	return lines
}

// around returns the innermost node that holds a region, or nil at the top level.
func (s stubber) around(r region) (innermost ast.Node) {
	for _, declaration := range s.file.Decls {
		for node := range ast.Preorder(declaration) {
			if s.line(node.Pos()) < r.first && r.last < s.line(node.End()) {
				innermost = node
			}
		}
	}
	return innermost
}

// orphans lists the local variables from before a region that only regions use.
//
//nolint:staticcheck // Resolution without types is enough for local variables.
func (s stubber) orphans(r region) (names []string) {
	var candidates []*ast.Object
	usedOutside := map[*ast.Object]bool{}
	for node := range ast.Preorder(s.file) {
		ident, ok := node.(*ast.Ident)
		if !ok || ident.Obj == nil || ident.Obj.Kind != ast.Var || ident.Obj.Pos() == ident.Pos() || s.file.Scope.Lookup(ident.Name) == ident.Obj {
			continue
		}
		_, isParameter := ident.Obj.Decl.(*ast.Field)
		switch line := s.line(ident.Pos()); {
		case !anyHolds(s.regions, line):
			usedOutside[ident.Obj] = true
		case r.holds(line) && !isParameter && !anyHolds(s.regions, s.line(ident.Obj.Pos())):
			candidates = append(candidates, ident.Obj)
		}
	}
	for _, variable := range candidates {
		if !usedOutside[variable] && !slices.Contains(names, variable.Name) {
			names = append(names, variable.Name)
		}
	}
	return names
}
