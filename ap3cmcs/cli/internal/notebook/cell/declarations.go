package cell

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// Declarations is what carries over from cell to cell. It is immutable, and its
// zero value is empty.
type Declarations struct {
	imports map[string]Import
	// byName follows GoNB: each kind has its own names, and a declaration is part
	// of the program only while it holds its first name.
	byName map[name]*declaration
	blanks int
}

type name struct {
	kind token.Token
	text string
}

type declaration struct {
	names []name
	// tied is whether a later cell that takes any of the names drops them all.
	tied  bool
	code  string
	start Position
	// acts is whether the declaration may do something when a program starts.
	acts bool
}

var mainName = name{token.FUNC, "main"}

// Parsed is a cell's code as a syntax tree.
type Parsed struct {
	Cell
	Files *token.FileSet
	File  *ast.File
}

// Syntax parses the cell's Go code.
func (c Cell) Syntax() (Parsed, *Error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", c.Go, parser.ParseComments|parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		message := list[0].Msg
		if strings.HasPrefix(c.Go[list[0].Pos.Offset:], "#") {
			message = "# starts no comment in Go: write // in its place"
		} else if strings.HasPrefix(message, "expected declaration") {
			message += "; statements go below a %% line"
		}
		lastLine := strings.Count(strings.TrimSuffix(c.Go, "\n}"), "\n") + 1
		return Parsed{}, &Error{Position{c.Number, min(list[0].Pos.Line, lastLine)}, message}
	}
	return Parsed{c, files, file}, nil
}

// Text returns the source of a node.
func (p Parsed) Text(node ast.Node) string { return p.between(node.Pos(), node.End()) }

func (p Parsed) between(from, to token.Pos) string {
	return p.Go[p.Files.Position(from).Offset:p.Files.Position(to).Offset]
}

func (p Parsed) position(at token.Pos) Position { return Position{p.Number, p.Files.Position(at).Line} }

// With returns the declarations after a cell: its own replace earlier ones of
// the same name, and only its own main is kept.
func (d Declarations) With(c Cell) (Declarations, *Error) {
	parsed, err := c.Syntax()
	if err != nil {
		return d, err
	}
	next := Declarations{map[string]Import{}, map[name]*declaration{}, d.blanks}
	for _, node := range parsed.File.Decls {
		switch node := node.(type) {
		case *ast.FuncDecl:
			next.addFunction(parsed, node)
		case *ast.GenDecl:
			next.addGroup(parsed, node)
		}
	}
	next.inherit(d)
	return next, nil
}

// inherit adds what one cell's declarations leave of the earlier cells'.
func (d *Declarations) inherit(earlier Declarations) {
	dropped := []name{mainName}
	for key := range d.byName {
		if old := earlier.byName[key]; old != nil && old.tied {
			dropped = append(dropped, old.names...)
		}
	}
	for key, old := range earlier.byName {
		if d.byName[key] == nil && !slices.Contains(dropped, key) {
			d.byName[key] = old
		}
	}
	for key, old := range earlier.imports {
		d.imports[key] = cmp.Or(d.imports[key], old)
	}
}

func (d *Declarations) add(kind token.Token, added declaration, names ...*ast.Ident) {
	for _, ident := range names {
		key := name{kind, ident.Name}
		if kind == token.VAR && isBlank(ident) {
			d.blanks++
			key.text = fmt.Sprintf("_~%06d", d.blanks) // Sorts where GoNB's key does.
		}
		added.names = append(added.names, key)
		d.byName[key] = &added
	}
}

func isBlank(ident *ast.Ident) bool { return ident.Name == "_" }

func (d *Declarations) addFunction(p Parsed, node *ast.FuncDecl) {
	from, key, ownName := node.Pos(), node.Name.Name, node.Name.Name
	if node.Doc != nil {
		from = node.Doc.Pos()
	}
	if node.Recv != nil && len(node.Recv.List) > 0 {
		receiver, _, _ := strings.Cut(strings.Trim(p.Text(node.Recv.List[0].Type), "*() "), "[")
		key = receiver + "." + key
	} else if strings.HasPrefix(key, "init_") {
		ownName = "init" // GoNB's way to have several.
	}
	code := p.between(from, node.Name.Pos()) + ownName + p.between(node.Name.End(), node.End())
	d.add(token.FUNC, declaration{code: code, start: p.position(from), acts: ownName == "init" || key == "main"}, ast.NewIdent(key))
}

func (d *Declarations) addGroup(p Parsed, group *ast.GenDecl) {
	var constants []*ast.Ident
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			imported := Import{start: p.position(spec.Pos())}
			imported.Path, _ = strconv.Unquote(spec.Path.Value)
			if spec.Name != nil {
				imported.Alias = spec.Name.Name
			}
			d.imports[imported.key()] = imported
		case *ast.TypeSpec:
			d.add(token.TYPE, declaration{code: "type " + p.Text(spec), start: p.position(spec.Pos())}, spec.Name)
		case *ast.ValueSpec:
			if group.Tok == token.CONST {
				constants = append(constants, spec.Names...)
			} else {
				d.addVariables(p, spec)
			}
		}
	}
	if len(constants) > 0 {
		d.addConstants(declaration{code: p.Text(group), start: p.position(group.Pos())}, constants)
	}
}

// addConstants keeps a block together, for iota. GoNB drops one that starts with _
// at the next constant called _. Here it stays until one of its real names is
// needed, so that two enumerations may each skip zero.
func (d *Declarations) addConstants(block declaration, names []*ast.Ident) {
	block.tied = isBlank(names[0])
	if named := slices.DeleteFunc(slices.Clone(names), isBlank); len(named) > 0 {
		names = named
	}
	d.add(token.CONST, block, names...)
}

func (d *Declarations) addVariables(p Parsed, spec *ast.ValueSpec) {
	if len(spec.Values) == 1 && len(spec.Names) > 1 {
		d.add(token.VAR, declaration{tied: true, code: "var " + p.Text(spec), start: p.position(spec.Pos()), acts: true}, spec.Names...)
		return
	}
	for i, ident := range spec.Names {
		variable := declaration{code: "var " + ident.Name, start: p.position(ident.Pos())}
		if spec.Type != nil {
			variable.code += " " + p.Text(spec.Type)
		}
		if i < len(spec.Values) {
			variable.code += " = " + p.Text(spec.Values[i])
			variable.start.Line = p.position(spec.Values[i].Pos()).Line - strings.Count(variable.code, "\n") + strings.Count(p.Text(spec.Values[i]), "\n")
			variable.acts = mayAct(spec.Values[i])
		}
		d.add(token.VAR, variable, ident)
	}
}

// harmlessCalls are the usual ones in a parameters cell, which then needs no link.
var harmlessCalls = []string{"int", "int64", "uint64", "float64", "cmcs.Work", "cmcs.Time"}

// mayAct reports whether evaluating an expression could print or panic.
func mayAct(expression ast.Expr) (acts bool) {
	ast.Inspect(expression, func(node ast.Node) bool {
		switch node := node.(type) {
		case nil, *ast.BasicLit, *ast.Ident, *ast.CompositeLit, *ast.KeyValueExpr, *ast.ArrayType, *ast.MapType, *ast.ParenExpr:
		case *ast.SelectorExpr:
			acts = acts || !node.Sel.IsExported()
		case *ast.BinaryExpr:
			acts = acts || node.Op != token.MUL && node.Op != token.ADD && node.Op != token.SUB
		case *ast.CallExpr:
			acts = acts || !slices.Contains(harmlessCalls, types.ExprString(node.Fun))
		default:
			acts = true
		}
		return !acts
	})
	return acts
}
