package outdir

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
)

// goFile is what one Go file brings into its package.
type goFile struct {
	path string
	// source names the spec that the file was generated from, if any.
	source string
	pkg    string
	// everywhere is false for a file that is built only with some tags or on other systems.
	everywhere bool
	// decls are the top-level names, and fields and methods as "Type.Name".
	decls   []goName
	imports []goName
	// builtins are the predeclared names that the file may use.
	builtins map[string]bool
}

type goName struct {
	name string
	pos  diag.Pos
}

// PackageName returns the name of the Go package in dir, or "" if there is none.
func PackageName(dir string) (string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	f := folder{dir: dir, entries: entries}
	for _, file := range f.otherGoFiles() {
		if file.everywhere {
			return file.testedPackage(), nil
		}
	}
	return "", nil
}

// testedPackage returns the file's package, or for an external test the package that it tests.
func (g *goFile) testedPackage() string {
	if strings.HasSuffix(g.path, "_test.go") {
		return strings.TrimSuffix(g.pkg, "_test")
	}
	return g.pkg
}

// otherGoFiles returns the Go files in the folder that will not be replaced.
// Reporting those that cannot be read is left to the compiler.
func (f *folder) otherGoFiles() []*goFile {
	var files []*goFile
	for _, entry := range f.entries {
		name := entry.Name()
		if filepath.Ext(name) != ".go" || name[0] == '.' || name[0] == '_' || f.claims[strings.ToLower(name)] != nil {
			continue
		}
		path := filepath.Join(f.dir, name)
		content, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		if file := parseGo(path, content); file != nil {
			file.everywhere, _ = build.Default.MatchFile(f.dir, name)
			files = append(files, file)
		}
	}
	return files
}

// parseGo returns nil for a file that belongs to no package. Of a file with
// syntax errors it uses what it can.
func parseGo(path string, content []byte) *goFile {
	fset := token.NewFileSet()
	tree, _ := parser.ParseFile(fset, path, content, parser.SkipObjectResolution|parser.ParseComments)
	if tree == nil || tree.Name.Name == "" || isIgnored(tree) {
		return nil
	}
	file := &goFile{path: path, source: source(content), pkg: tree.Name.Name, everywhere: true, builtins: map[string]bool{}}
	at := func(name string, node ast.Node) goName {
		pos := fset.PositionFor(node.Pos(), false)
		return goName{name, diag.Pos{File: path, Line: pos.Line, Column: pos.Column}}
	}
	for _, spec := range tree.Imports {
		file.imports = append(file.imports, at(importName(spec), spec))
	}
	for _, decl := range tree.Decls {
		declaredNames(decl, func(owner string, id *ast.Ident) {
			if id.Name != "_" && owner+id.Name != "init" {
				file.decls = append(file.decls, at(owner+id.Name, id))
			}
		})
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		if id, ok := node.(*ast.Ident); ok && types.Universe.Lookup(id.Name) != nil {
			file.builtins[id.Name] = true
		}
		return true
	})
	return file
}

// isIgnored reports whether the file has the line "//go:build ignore".
func isIgnored(tree *ast.File) bool {
	for _, group := range tree.Comments {
		for _, comment := range group.List {
			if comment.Pos() > tree.Package {
				return false
			}
			if expr, err := constraint.Parse(comment.Text); err == nil && expr.String() == "ignore" {
				return true
			}
		}
	}
	return false
}

var majorVersion = regexp.MustCompile(`/v[0-9]+$`)

// importName goes by the convention that a package is named after its folder.
func importName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	importPath, _ := strconv.Unquote(spec.Path.Value)
	return path.Base(majorVersion.ReplaceAllString(importPath, ""))
}

// declaredNames calls found for each name in decl. The owner of a field or
// method is its type and a dot; other names have none.
func declaredNames(decl ast.Decl, found func(owner string, id *ast.Ident)) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		owner := ""
		if decl.Recv != nil && len(decl.Recv.List) > 0 {
			owner = strings.Trim(types.ExprString(decl.Recv.List[0].Type), "(*)") + "."
		}
		found(owner, decl.Name)
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				for _, id := range spec.Names {
					found("", id)
				}
			case *ast.TypeSpec:
				found("", spec.Name)
				if st, ok := spec.Type.(*ast.StructType); ok {
					for _, field := range st.Fields.List {
						for _, id := range field.Names {
							found(spec.Name.Name+".", id)
						}
					}
				}
			}
		}
	}
}
