package classroom

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
)

// An outline stands in the student copy for something that a solution declares:
// an import, a function, a variable, a constant, a type, or one of a type's fields.
type outline struct {
	line int
	// name is empty for a method or a field.
	name string
	// kind is token.IMPORT or token.FUNC for those, whose forms need no choosing.
	kind token.Token
	// forms are the ways to write it, from the one that tells least. "" leaves it out.
	forms  []string
	chosen int
	// telling is the form, if any, that gives away a value or a definition.
	telling string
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

// needsTypes reports whether the solution declares more than imports and functions.
func (s stubber) needsTypes() bool {
	return slices.ContainsFunc(s.outlines(nil), func(o *outline) bool { return o.kind != token.IMPORT && o.kind != token.FUNC })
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
		o.name, o.kind = node.Name.Name, token.FUNC
	}
	return o
}

func (s stubber) spec(keyword string, spec ast.Spec, solved *types.Package) (outlines []*outline) {
	switch spec := spec.(type) {
	case *ast.ImportSpec:
		if s.isSolution(spec) {
			forms := []string{"", keyword + s.between(spec.Pos(), spec.End())}
			return []*outline{{line: s.line(spec.Pos()), name: splice.ImportName(spec), kind: token.IMPORT, forms: forms}}
		}
	case *ast.TypeSpec:
		kind, fields := s.fields(spec.Type)
		if !s.isSolution(spec) {
			return slices.DeleteFunc(fields, func(field *outline) bool { return !anyHolds(s.regions, field.line) })
		}
		head := keyword + s.between(spec.Pos(), spec.Type.Pos())
		o := &outline{line: s.line(spec.Pos()), name: spec.Name.Name, forms: []string{"", head + kind + " {"}, fields: fields}
		if kind == "" {
			o.telling = head + types.ExprString(spec.Type) + " " + codeStub
			o.forms = []string{"", head + "struct{} " + codeStub, o.telling}
		}
		return []*outline{o}
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			if s.isSolution(spec) {
				o := &outline{line: s.line(spec.Pos()), name: name.Name, forms: []string{""}}
				if solved != nil && solved.Scope().Lookup(o.name) != nil {
					o.addValueForms(keyword, solved.Scope().Lookup(o.name), s.between(spec.Pos(), spec.End()))
				}
				outlines = append(outlines, o)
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
		written = s.between(field.Pos(), field.Type.Pos()) + written
		fields = append(fields, &outline{line: s.line(field.Pos()), forms: []string{"", written}, telling: written})
	}
	return kind, fields
}

var arrayLength = regexp.MustCompile(`\[\d+\]`)

// addValueForms declares a constant with a placeholder, or a variable without its value.
// The last form is the true one, for cells that compile with no other.
func (o *outline) addValueForms(keyword string, value types.Object, written string) {
	add := func(rest string) string {
		o.forms = append(o.forms, keyword+o.name+rest+" "+codeStub)
		return o.forms[len(o.forms)-1]
	}
	typeName := typeAsImported(value)
	if fixed, ok := value.(*types.Const); ok {
		write, truth := literals(fixed)
		for _, n := range placeholders() {
			// Zero comes first even if it is true, since to avoid it would tell as much.
			if literal := write(n); literal != truth || n == 0 {
				add(typeName + " = " + literal)
			}
		}
		o.telling = add(typeName + " = " + truth)
		o.forms = slices.Compact(o.forms)
		return
	}
	// A length that the teacher did not write out, as in [...]int, was worked out from the solution.
	lengths := arrayLength.FindAllString(typeName, -1)
	if slices.ContainsFunc(lengths, func(length string) bool { return !strings.Contains(written, length) }) {
		for _, n := range placeholders() {
			if length := fmt.Sprintf("[%d]", n); !slices.Contains(lengths, length) {
				add(arrayLength.ReplaceAllString(typeName, length))
			}
		}
	}
	hasOneValue := types.Identical(value.Type().Underlying(), types.NewStruct(nil, nil))
	if form := add(typeName); len(lengths) > 0 || hasOneValue {
		o.telling = form
	}
}

// typeAsImported returns a space and a value's type, with packages named as the solution's
// program names them. For an untyped constant it returns "".
func typeAsImported(value types.Object) string {
	if basic, ok := value.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
		return ""
	}
	file := value.Pkg().Scope().Child(0)
	return " " + types.TypeString(value.Type(), func(home *types.Package) string {
		if home == value.Pkg() {
			return ""
		}
		for _, name := range file.Names() {
			if imported, ok := file.Lookup(name).(*types.PkgName); ok && imported.Imported() == home {
				return name
			}
		}
		return home.Name()
	})
}

// placeholders starts with zero, which will not do for a divisor, a length or a second case of a switch.
func placeholders() (numbers []int) {
	for n := range 101 {
		numbers = append(numbers, n)
	}
	return append(numbers, 255, 999, 9999, 99_999, 999_999, -1)
}

// literals returns how to write a placeholder for a constant, and its true value in the same style.
func literals(fixed *types.Const) (write func(int) string, truth string) {
	value := fixed.Val()
	switch info := fixed.Type().Underlying().(*types.Basic).Info(); {
	case info&types.IsBoolean != 0:
		return func(n int) string { return strconv.FormatBool(n != 0) }, value.String()
	case info&types.IsString != 0:
		return func(n int) string { return strconv.Quote(strings.Repeat("?", min(max(n, 0), 100))) }, value.ExactString()
	case info&types.IsComplex != 0:
		return func(n int) string { return fmt.Sprintf("(0 + %di)", n) }, constant.ToComplex(value).String()
	case info&types.IsFloat != 0:
		number, _ := constant.Float64Val(value)
		if truth = fmt.Sprint(number); !strings.ContainsAny(truth, ".e") {
			truth += ".0"
		}
		return func(n int) string { return fmt.Sprint(n, ".0") }, truth
	case fixed.Type() == types.Typ[types.UntypedRune]:
		number, _ := constant.Int64Val(value)
		return func(n int) string { return strconv.QuoteRune(rune(n)) }, strconv.QuoteRune(rune(number))
	}
	return strconv.Itoa, value.ExactString()
}
