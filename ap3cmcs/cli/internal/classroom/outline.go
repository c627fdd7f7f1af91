package classroom

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// An outline stands in the student copy for something that a solution declares:
// a function, a variable, a constant, a type, or one of a type's fields.
type outline struct {
	line int
	// name is empty for a method or a field.
	name       string
	isFunction bool
	// forms are the ways to write it, from the one that tells least. "" leaves it out.
	forms  []string
	chosen int
	// fields go inside a form that ends with a brace.
	fields []*outline
}

func (o *outline) lines() []string {
	form := o.forms[o.chosen]
	switch {
	case form == "":
		return nil
	case !strings.HasSuffix(form, "{"):
		return strings.Split(form, "\n")
	}
	lines := []string{form, "\t" + codeStub}
	for _, field := range o.fields {
		for _, line := range field.lines() {
			lines = append(lines, "\t"+line)
		}
	}
	return append(lines, "}")
}

// outlines returns those of the solution's declarations. solved holds the types of its
// variables and constants. If it is nil, these can only be left out.
func (s stubber) outlines(solved *types.Package) (all []*outline) {
	for _, declaration := range s.file.Decls {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			if s.isSolution(declaration) && declaration.Body != nil {
				all = append(all, s.function(declaration))
			}
		case *ast.GenDecl:
			keyword := ""
			if s.isSolution(declaration) { // Otherwise the student gets the group's parentheses.
				keyword = declaration.Tok.String() + " "
			}
			for _, spec := range declaration.Specs {
				all = append(all, s.spec(keyword, spec, solved)...)
			}
		}
	}
	return slices.DeleteFunc(all, func(o *outline) bool { return slices.Contains([]string{"_", "main", "init"}, o.name) })
}

// needsTypes reports whether the solution declares more than functions, whose outlines need no choosing.
func (s stubber) needsTypes() bool {
	return slices.ContainsFunc(s.outlines(nil), func(o *outline) bool { return !o.isFunction })
}

func (s stubber) isSolution(node ast.Node) bool {
	return slices.ContainsFunc(s.regions, func(r region) bool { return r.kind == solutionRegion && r.holds(s.line(node.Pos())) })
}

func (s stubber) between(from, to token.Pos) string {
	file := s.files.File(from)
	return s.source[file.Offset(from):file.Offset(to)]
}

func (s stubber) function(node *ast.FuncDecl) *outline {
	o := &outline{line: s.line(node.Pos()), forms: []string{"", s.between(node.Pos(), node.Body.Pos()) + "{\n\t" + codeStub + "\n\t" + stubPanic + "\n}"}}
	if node.Recv == nil {
		o.name, o.isFunction = node.Name.Name, true
	}
	return o
}

func (s stubber) spec(keyword string, spec ast.Spec, solved *types.Package) (outlines []*outline) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		kind, fields := s.fields(spec.Type)
		if !s.isSolution(spec) {
			return slices.DeleteFunc(fields, func(field *outline) bool { return !anyHolds(s.regions, field.line) })
		}
		head := keyword + s.between(spec.Pos(), spec.Type.Pos())
		forms := []string{"", head + kind + " {"}
		if kind == "" {
			forms = []string{"", head + "struct{} " + codeStub, head + types.ExprString(spec.Type) + " " + codeStub}
		}
		return []*outline{{line: s.line(spec.Pos()), name: spec.Name.Name, forms: forms, fields: fields}}
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			if s.isSolution(spec) {
				outlines = append(outlines, &outline{line: s.line(spec.Pos()), name: name.Name, forms: valueForms(keyword, name.Name, solved)})
			}
		}
	}
	return outlines
}

// fields takes a struct or an interface apart, and drops the teacher's comments.
func (s stubber) fields(node ast.Expr) (kind string, fields []*outline) {
	var list []*ast.Field
	switch node := node.(type) {
	case *ast.StructType:
		kind, list = "struct", node.Fields.List
	case *ast.InterfaceType:
		kind, list = "interface", node.Methods.List
	}
	for _, field := range list {
		written := types.ExprString(field.Type)
		if kind == "interface" && field.Names != nil {
			written = strings.TrimPrefix(written, "func")
		}
		fields = append(fields, &outline{line: s.line(field.Pos()), forms: []string{"", s.between(field.Pos(), field.Type.Pos()) + written}})
	}
	return kind, fields
}

// valueForms declares a variable without its value, or a constant with a placeholder.
func valueForms(keyword, name string, solved *types.Package) []string {
	forms := []string{""}
	if solved == nil || solved.Scope().Lookup(name) == nil {
		return forms
	}
	value, head := solved.Scope().Lookup(name), keyword+name
	if basic, ok := value.Type().(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
		head += " " + types.TypeString(value.Type(), func(home *types.Package) string {
			if home == solved {
				return ""
			}
			return home.Name()
		})
	}
	fixed, isConstant := value.(*types.Const)
	if !isConstant {
		return append(forms, head+" "+codeStub)
	}
	for _, placeholder := range placeholders(fixed) {
		forms = append(forms, head+" = "+placeholder+" "+codeStub)
	}
	return forms
}

// placeholders starts with zero, which will not do for a divisor, a length or a second
// case of a switch. It ends with the true value, for cells that compile with no other.
func placeholders(fixed *types.Const) []string {
	info := fixed.Type().Underlying().(*types.Basic).Info()
	truth, _ := constant.Float64Val(constant.ToFloat(fixed.Val())) // Zero unless it is a number.
	write, last := strconv.Itoa, fixed.Val().ExactString()
	switch {
	case info&types.IsBoolean != 0:
		return []string{"false"}
	case info&types.IsComplex != 0:
		return []string{"0i", "1i"}
	case info&types.IsString != 0:
		write = func(n int) string { return strconv.Quote(strings.Repeat("?", n)) }
	case info&types.IsFloat != 0:
		write, last = func(n int) string { return fmt.Sprint(n, ".0") }, fmt.Sprintf("%e", truth)
	case fixed.Type() == types.Typ[types.UntypedRune]:
		write = func(n int) string { return strconv.QuoteRune(rune(n)) }
	}
	values := []string{write(0)}
	for n := 1; n <= 100; n++ {
		if float64(n) != truth {
			values = append(values, write(n))
		}
	}
	return append(values, last)
}
