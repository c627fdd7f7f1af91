// Package splice makes one program out of declarations from several cells. It
// takes only those that the program needs, so that a fault elsewhere does no harm.
package splice

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
)

// Names is a set of package-level names. A method is named "Type.method".
type Names map[string]bool

// Code is the declarations of one cell. It is immutable.
type Code struct {
	// Number is the cell's, by which a Program says where its lines came from.
	Number int
	// Imports maps names to paths. Blank and dot imports are left out.
	Imports map[string]string
	// Strings holds the values of the string literals.
	Strings []string

	declarations []*declaration
}

// declaration is a function, a type, a line of variables or a block of constants.
type declaration struct {
	kind   token.Token
	start  cell.Position
	pieces []piece
	// receiver and method are set for a method, which declares no other name.
	receiver, method string
	// members holds selectors and the methods of interfaces. keys holds the
	// names before a colon in literals, which may be fields or constants.
	members, keys []string
}

// piece is a stretch of source. Package-level names are pieces of their own.
type piece struct {
	text string
	role role
}

type role int

const (
	plain role = iota
	refers
	declares
)

// Parse takes a cell's code apart.
func Parse(source cell.Cell) (*Code, *cell.Error) {
	code := &Code{Number: source.Number, Imports: map[string]string{}}
	if source.Go == "" {
		return code, nil
	}
	if _, err := source.Syntax(); err != nil {
		return nil, err
	}
	files := token.NewFileSet()
	file, _ := parser.ParseFile(files, "", source.Go, 0) // Again, to resolve local names.
	r := reader{code: code, text: source.Go, file: files.File(file.Pos()), roles: packageLevel(file)}
	for _, node := range file.Decls {
		switch node := node.(type) {
		case *ast.FuncDecl:
			r.addFunction(node)
		case *ast.GenDecl:
			r.addGroup(node)
		}
	}
	return code, nil
}

// packageLevel finds the identifiers that refer to no local declaration.
//
//nolint:staticcheck // Resolution without types is wanted: the code may not compile.
func packageLevel(file *ast.File) map[*ast.Ident]role {
	roles := map[*ast.Ident]role{}
	for _, ident := range file.Unresolved {
		roles[ident] = refers
	}
	for node := range ast.Preorder(file) {
		if ident, ok := node.(*ast.Ident); ok && ident.Obj != nil && ident.Obj == file.Scope.Lookup(ident.Name) {
			roles[ident] = refers
		}
	}
	for node := range ast.Preorder(file) {
		if pair, ok := node.(*ast.KeyValueExpr); ok {
			if key, ok := pair.Key.(*ast.Ident); ok {
				delete(roles, key)
			}
		}
	}
	return roles
}

type reader struct {
	code  *Code
	text  string
	file  *token.File
	roles map[*ast.Ident]role
}

func (r reader) addFunction(node *ast.FuncDecl) {
	if node.Recv == nil || len(node.Recv.List) == 0 {
		r.add(token.FUNC, "", node, node.Name)
		return
	}
	method := r.add(token.FUNC, "", node)
	method.method = node.Name.Name
	for part := range ast.Preorder(node.Recv.List[0].Type) {
		if ident, ok := part.(*ast.Ident); ok {
			method.receiver = ident.Name
			break
		}
	}
}

var majorVersion = regexp.MustCompile(`/v\d+$`)

// ImportName returns the name by which code refers to an import.
func ImportName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	imported, _ := strconv.Unquote(spec.Path.Value)
	return path.Base(majorVersion.ReplaceAllString(imported, ""))
}

func (r reader) addGroup(group *ast.GenDecl) {
	var constants []*ast.Ident
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			if name := ImportName(spec); name != "_" && name != "." {
				r.code.Imports[name], _ = strconv.Unquote(spec.Path.Value)
			}
		case *ast.TypeSpec:
			r.add(token.TYPE, "type ", spec, spec.Name)
		case *ast.ValueSpec:
			if group.Tok == token.VAR {
				r.add(token.VAR, "var ", spec, spec.Names...)
			} else {
				constants = append(constants, spec.Names...)
			}
		}
	}
	if len(constants) > 0 { // They stay together, for iota.
		r.add(token.CONST, "", group, constants...)
	}
}

func (r reader) add(kind token.Token, keyword string, node ast.Node, names ...*ast.Ident) *declaration {
	added := &declaration{kind: kind, pieces: []piece{{keyword, plain}}}
	added.start = cell.Position{Cell: r.code.Number, Line: r.file.PositionFor(node.Pos(), false).Line}
	for _, name := range names {
		r.roles[name] = declares
	}
	var marked []*ast.Ident
	for part := range ast.Preorder(node) {
		switch part := part.(type) {
		case *ast.Ident:
			if r.roles[part] != plain {
				marked = append(marked, part)
			}
		case *ast.SelectorExpr:
			added.members = append(added.members, part.Sel.Name)
		case *ast.InterfaceType:
			for _, method := range part.Methods.List {
				for _, name := range method.Names {
					added.members = append(added.members, name.Name)
				}
			}
		case *ast.KeyValueExpr:
			if key, ok := part.Key.(*ast.Ident); ok {
				added.keys = append(added.keys, key.Name)
			}
		case *ast.BasicLit:
			if value, err := strconv.Unquote(part.Value); err == nil && part.Kind == token.STRING {
				r.code.Strings = append(r.code.Strings, value)
			}
		}
	}
	slices.SortFunc(marked, func(a, b *ast.Ident) int { return cmp.Compare(a.Pos(), b.Pos()) })
	from := r.file.Offset(node.Pos())
	for _, ident := range marked {
		added.pieces = append(added.pieces, piece{r.text[from:r.file.Offset(ident.Pos())], plain}, piece{ident.Name, r.roles[ident]})
		from = r.file.Offset(ident.End())
	}
	added.pieces = append(added.pieces, piece{r.text[from:r.file.Offset(node.End())], plain})
	r.code.declarations = append(r.code.declarations, added)
	return added
}

func (d *declaration) names(wanted role) (names []string) {
	if wanted == declares && d.method != "" {
		return []string{d.receiver + "." + d.method}
	}
	for _, p := range d.pieces {
		if p.role == wanted && p.text != "_" {
			names = append(names, p.text)
		}
	}
	return names
}

// isInit follows GoNB, where init_NAME is the way to have several.
func (d *declaration) isInit() bool {
	return d.kind == token.FUNC && d.method == "" && slices.ContainsFunc(d.names(declares), func(name string) bool {
		return name == "init" || strings.HasPrefix(name, "init_")
	})
}

func (c *Code) names(wanted role) Names {
	names := Names{}
	for _, d := range c.declarations {
		for _, name := range d.names(wanted) {
			names[name] = true
		}
	}
	return names
}

// Declares returns the names that the cell declares, main included.
func (c *Code) Declares() Names { return c.names(declares) }

// Types returns the names of the types that the cell declares.
func (c *Code) Types() Names {
	types := Names{}
	for _, d := range c.declarations {
		for _, name := range d.names(declares) {
			if d.kind == token.TYPE {
				types[name] = true
			}
		}
	}
	return types
}

// Uses returns the names that the cell refers to, those of packages and Go's own included.
func (c *Code) Uses() Names { return c.names(refers) }

// Renamed returns a copy in which package-level names and imports are replaced
// as newNames says. Local names and fields are left alone.
func (c *Code) Renamed(newNames map[string]string) *Code {
	renamed := &Code{Number: c.Number, Imports: maps.Clone(c.Imports), Strings: c.Strings}
	for old, name := range newNames {
		if imported, ok := c.Imports[old]; ok {
			delete(renamed.Imports, old)
			renamed.Imports[name] = imported
		}
	}
	for _, original := range c.declarations {
		d := *original
		d.receiver, d.pieces = cmp.Or(newNames[d.receiver], d.receiver), slices.Clone(d.pieces)
		for i, p := range d.pieces {
			if p.role != plain {
				d.pieces[i].text = cmp.Or(newNames[p.text], p.text)
			}
		}
		renamed.declarations = append(renamed.declarations, &d)
	}
	return renamed
}
