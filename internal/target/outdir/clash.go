package outdir

import (
	"fmt"
	"go/token"
	"path/filepath"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// neighbor is a Go file that generated code must compile with.
type neighbor struct {
	*goFile
	// spec is set if the file is generated in this run.
	spec *model.Spec
}

// place says where the neighbor declares a name.
func (n neighbor) place(name goName) string {
	switch {
	case n.spec != nil:
		return "the code for " + n.spec.Pos.File
	case n.source != "":
		return fmt.Sprintf("%s (generated from %s)", name.pos, n.source)
	}
	return name.pos.String()
}

// orRefresh adds the remedy for a neighbor that may be left over from an earlier run.
func (n neighbor) orRefresh(remedy string) string {
	if n.spec == nil && n.source != "" {
		return remedy + ", or delete that file if it is out of date"
	}
	return remedy
}

// checkPackage reports what would stop the folder's Go package from compiling
// once the outputs are written.
func (f *folder) checkPackage(outputs []Output) diag.List {
	var diags diag.List
	var neighbors []neighbor
	loaded := false
	for _, out := range outputs {
		var own []*goFile
		for _, file := range out.Files {
			if filepath.Ext(file.Name) != ".go" {
				continue
			}
			if parsed := parseGo(filepath.Join(f.dir, file.Name), file.Content); parsed != nil {
				own = append(own, parsed)
			}
		}
		if len(own) == 0 {
			continue
		}
		if !loaded {
			for _, file := range f.otherGoFiles() {
				neighbors = append(neighbors, neighbor{goFile: file})
			}
			loaded = true
		}
		diags = append(diags, checkNeighbors(out.Spec, own, neighbors)...)
		for _, file := range own {
			neighbors = append(neighbors, neighbor{file, out.Spec})
		}
	}
	return diags
}

func checkNeighbors(spec *model.Spec, own []*goFile, neighbors []neighbor) diag.List {
	var diags diag.List
	for _, n := range neighbors {
		if n.everywhere && n.testedPackage() != spec.Package {
			other := n.path
			if n.spec != nil {
				other = n.spec.Pos.File
			}
			diags.Errorf(spec.Pos, "the spec has package %s, but %s in the same output folder has package %s: %s",
				spec.Package, other, n.pkg, n.orRefresh("change `package` or --out"))
			return diags
		}
	}
	c := clashes{spec: spec, origins: origins(spec), reported: map[diag.Pos]bool{}}
	// Unexported names are made from exported ones, so their clashes would mostly be echoes.
	for _, exported := range []bool{true, false} {
		for _, file := range own {
			c.compare(file, neighbors, exported)
		}
		if len(c.diags) > 0 {
			break
		}
	}
	return c.diags
}

// origins says what in the spec gives rise to each exported Go name.
func origins(spec *model.Spec) map[string]goname.Decl {
	byName := map[string]goname.Decl{}
	add := func(owner string, decls []goname.Decl) {
		for _, decl := range decls {
			byName[owner+decl.Name] = decl
		}
	}
	add("", goname.PackageDecls(spec))
	add(goname.Params(spec)+".", goname.ParamDecls(spec))
	for _, st := range spec.Structs {
		add(st.Name+".", goname.StructDecls(st))
	}
	return byName
}

// clashes collects the names that one spec's code shares with its neighbors.
type clashes struct {
	spec     *model.Spec
	origins  map[string]goname.Decl
	reported map[diag.Pos]bool
	diags    diag.List
}

func (c *clashes) compare(file *goFile, neighbors []neighbor, exported bool) {
	declared, imported := nameSet(file.decls), nameSet(file.imports)
	for _, n := range neighbors {
		if n.pkg != file.pkg {
			continue
		}
		theirs := nameSet(n.decls)
		for _, name := range n.decls {
			owner, member, isMember := strings.Cut(name.name, ".")
			switch {
			case isMember && theirs[owner]:
				// The clash of the two types says it all.
			case declared[name.name]:
				if exported == (token.IsExported(owner) && (!isMember || token.IsExported(member))) {
					c.report(n, name, "declared")
				}
			case exported && imported[name.name]:
				c.diags.Errorf(c.spec.Pos, "the generated code imports a package named %s, which is also declared in %s: rename that", name.name, n.place(name))
			case exported && file.builtins[name.name]:
				c.diags.Errorf(c.spec.Pos, "the generated code uses Go's own %s, which is hidden by the one in %s: rename that", name.name, n.place(name))
			}
		}
		for _, name := range n.imports {
			if declared[name.name] && exported == token.IsExported(name.name) {
				c.report(n, name, "imported")
			}
		}
	}
}

func (c *clashes) report(n neighbor, name goName, how string) {
	origin, known := c.origins[name.name]
	if !known {
		origin = goname.Decl{Pos: c.spec.Pos, What: "the generated code"}
	}
	remedy := "rename one of them"
	key := origin.Pos
	if c.takesPrefix(name.name) {
		remedy = "give the spec a `prefix` of its own"
		key.Column = 0 // dispatch has the position of its first message, which may clash too
	}
	if known && c.reported[key] {
		return
	}
	c.reported[key] = true
	c.diags.Errorf(origin.Pos, "%s needs the Go name %s, which is also %s in %s: %s", origin.What, name.name, how, n.place(name), n.orRefresh(remedy))
}

// takesPrefix reports whether the spec's prefix is part of a name.
func (c *clashes) takesPrefix(name string) bool {
	if len(c.spec.Params) > 0 && name == goname.Params(c.spec) {
		return true
	}
	for _, d := range c.spec.Dispatches {
		if c.origins[name].What == c.origins[goname.Interface(c.spec, d)].What {
			return true
		}
	}
	return false
}

func nameSet(names []goName) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, n := range names {
		set[n.name] = true
	}
	return set
}
