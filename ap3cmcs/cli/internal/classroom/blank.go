package classroom

import (
	"cmp"
	"context"
	"fmt"
	"go/token"
	"go/types"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
)

// makeBlanks decides what students get of each cell: what other cells name stays declared,
// and as little else of a solution as lets the student copy compile.
func (a *Assignment) makeBlanks(ctx context.Context, module string) error {
	var check runner.TypeChecker
	if slices.ContainsFunc(a.parts, func(p *part) bool { return p.mayFail() || p.stubber().needsTypes() }) {
		room, err := a.openRoom(ctx, module)
		if err != nil {
			return err
		}
		defer room.close()
		for _, p := range a.parts {
			if err := room.obey(ctx, p, 0); err != nil {
				return err
			}
		}
		check = room.session.TypeChecker(ctx)
	}
	for _, p := range a.parts {
		if err := a.outlineSolution(p, check); err != nil {
			return p.blame(err)
		}
		if err := p.makeBlank(); err != nil {
			return p.blame(err)
		}
	}
	if check == nil {
		return nil
	}
	return a.chooseForms(ctx, module, check)
}

// mayFail reports whether a cell that only demonstrates is allowed not to compile.
func (p *part) mayFail() bool { return !p.Solution && !p.Grade && p.cell.HasTag(notebook.MayFailTag) }

// outlineSolution outlines what a cell's solution declares.
func (a *Assignment) outlineSolution(p *part, check runner.TypeChecker) (err error) {
	if p.code == nil {
		return nil
	}
	var declared *types.Package
	var flaw error
	if p.mayFail() || p.stubber().needsTypes() {
		if declared, flaw, err = check(a.solvedProgram(p).Source); err != nil {
			return err
		}
	}
	if flaw != nil && p.mayFail() { // As under GoNB, it declares nothing.
		p.code = nil
		return nil
	}
	p.outlines = p.stubber().outlines(declared)
	for _, o := range p.outlines {
		if !slices.ContainsFunc(a.parts, func(other *part) bool { return other.code != nil && !other.Solution && other.code.Uses()[o.name] }) {
			continue
		}
		if o.forms = o.forms[1:]; len(o.forms) == 0 {
			return fmt.Errorf("the type of %s is unknown, since the solution does not compile: %w", o.name, flaw)
		}
	}
	return nil
}

// solvedProgram splices one of the teacher's cells with what it needs of those above.
func (a *Assignment) solvedProgram(last *part) *splice.Program {
	var scope splice.Scope
	for _, p := range a.parts[:slices.Index(a.parts, last)+1] {
		if p.code != nil {
			scope.Add(p.code)
		}
	}
	return scope.Program(last.code)
}

// makeBlank keeps those of the solution's imports that the blank uses, since a search
// for a name such as rand may find another package.
func (p *part) makeBlank() error {
	if err := p.writeBlank(); err != nil {
		return err
	}
	for _, o := range p.outlines {
		if o.kind == token.IMPORT {
			if o.chosen = 0; p.blank.Uses()[o.name] {
				o.chosen = len(o.forms) - 1
			}
		}
	}
	return p.writeBlank()
}

func (p *part) writeBlank() error {
	if p.handedOut = p.strip(); p.code == nil {
		return nil
	}
	_, blank, err := parseCode(p.code.Number, p.handedOut)
	if err != nil {
		return fmt.Errorf("without its marked regions it does not compile: %s", err.Message)
	}
	p.blank = blank
	return nil
}

// chooseForms starts from the outlines that tell most, and hides all that it can.
func (a *Assignment) chooseForms(ctx context.Context, module string, check runner.TypeChecker) (fault error) {
	var all []*outline
	for _, p := range a.parts {
		for _, o := range p.outlines {
			all = append(append(all, o.fields...), o)
		}
	}
	compiles := func() bool {
		if slices.ContainsFunc(a.parts, func(p *part) bool { return p.makeBlank() != nil }) {
			return false
		}
		for _, program := range a.blankPrograms() {
			if _, flaw, err := check(program.Source); flaw != nil || err != nil {
				fault = cmp.Or(fault, err)
				return false
			}
		}
		return true
	}
	if compiles() || fault != nil {
		return fault
	}
	for _, o := range all {
		o.chosen = len(o.forms) - 1
	}
	hopeless := !compiles()
	if hopeless { // All will be hidden, which would bury the cause under further errors.
		a.uncompilable = a.Compile(ctx, module)
	}
	for changed := true; changed && fault == nil; {
		changed = false
		for _, o := range all {
			before := o.chosen
			for o.chosen = 0; o.chosen < before && !hopeless && fault == nil && !compiles(); {
				o.chosen++
			}
			changed = changed || o.chosen < before
		}
	}
	for _, p := range a.parts {
		fault = cmp.Or(fault, p.makeBlank())
	}
	return fault
}

// Giveaways returns a warning for each value or definition of a solution that the student copy shows.
func (a *Assignment) Giveaways() (warnings []string) {
	for _, p := range a.parts {
		for _, whole := range p.outlines {
			for _, o := range append([]*outline{whole}, whole.fields...) {
				if o.telling == "" || o.forms[o.chosen] != o.telling {
					continue
				}
				shown := "`" + strings.TrimSuffix(o.telling, " "+codeStub) + "`"
				if o != whole {
					shown += " in " + whole.name
				}
				warnings = append(warnings, fmt.Sprintf("%s%s: %s: the student copy gives away part of the solution: %s", a.Name, extension, p.label, shown))
			}
		}
	}
	return warnings
}

// blankPrograms yields the student copy's cells in groups, each with a program that holds
// all of their code. A group ends before a cell that declares one of its names again.
func (a *Assignment) blankPrograms() iter.Seq2[[]*part, *splice.Program] {
	return func(yield func([]*part, *splice.Program) bool) {
		var scope splice.Scope
		var group []*part
		var roots []*splice.Code
		declared := splice.Names{}
		for _, p := range a.parts {
			if p.code == nil {
				continue
			}
			code := p.blank.Renamed(map[string]string{"main": fmt.Sprint(checkFunction, p.code.Number)})
			if slices.ContainsFunc(slices.Collect(maps.Keys(code.Declares())), func(name string) bool { return declared[name] }) {
				if !yield(group, scope.Program(roots...)) {
					return
				}
				group, roots, declared = nil, nil, splice.Names{}
			}
			scope.Add(code)
			group, roots = append(group, p), append(roots, code)
			maps.Copy(declared, code.Declares())
		}
		yield(group, scope.Program(roots...))
	}
}
