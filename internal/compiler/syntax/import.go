package syntax

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// maxImports bounds the files that a spec imports, directly or not.
const maxImports = 64

// Importer returns the text of an imported file, or says why it cannot be had. The
// name is the path that the spec wrote, joined to the folder of the importing file.
type Importer func(name string) ([]byte, error)

// declaration is a named entry of a file, with the way to make it one of another file.
type declaration struct {
	name  Word
	node  *yamltree.Node
	addTo func(*File)
}

// importing gathers the declarations of all the files that a spec imports.
type importing struct {
	*parser
	read Importer
	// chain holds the files that are being read, the spec's own first.
	chain   []string
	done    map[string]bool
	size    int
	offered map[string][]declaration
	failed  bool
}

// resolveImports adds to f those declarations of its imports that it needs.
func (p *parser) resolveImports(f *File, file string, root *yamltree.Node, read Importer) {
	if f.Imports == nil {
		return
	}
	if read == nil {
		p.errorf(f.At("import"), "the spec was given as text alone, so it cannot import files; in Go, load it with LoadFS")
		f.Incomplete = true
		return
	}
	im := &importing{parser: p, read: read, done: map[string]bool{}, offered: map[string][]declaration{}}
	im.follow(f, path.Clean(filepath.ToSlash(file)))
	f.Incomplete = f.Incomplete || im.failed
	im.take(f, root)
}

func (im *importing) follow(f *File, file string) {
	im.chain = append(im.chain, file)
	defer func() { im.chain = im.chain[:len(im.chain)-1] }()
	for _, written := range f.Imports {
		faults := im.faults
		name := path.Join(path.Dir(file), written.Text)
		switch start := slices.Index(im.chain, name); {
		case path.IsAbs(written.Text) || strings.ContainsAny(written.Text, `\:`):
			im.errorf(written.Pos, "an import is a path from this file's folder, with / between its parts")
		case start >= 0:
			im.errorf(written.Pos, "the imports form a cycle: %s", printable.Text(strings.Join(slices.Concat(im.chain[start:], []string{name}), " imports ")))
		case im.done[name]:
		case len(im.done) == maxImports:
			im.errorf(written.Pos, "the spec imports more than the limit of %d files", maxImports)
		default:
			im.done[name] = true
			im.load(written, name)
		}
		im.failed = im.failed || im.faults > faults
	}
}

func (im *importing) load(written Word, name string) {
	src, err := im.read(name)
	if err != nil {
		im.errorf(written.Pos, "cannot import %s: %s", printable.Quote(written.Text), printable.Text(err.Error()))
		return
	}
	if im.size += len(src); im.size > MaxSize {
		im.errorf(written.Pos, "the imported files are larger than the limit of %d bytes in all", MaxSize)
		return
	}
	f, _ := im.file(name, src, "meterwire")
	if f == nil {
		im.failed = true
		return
	}
	im.follow(f, name)
	for _, s := range f.Structs {
		s.IsMessage, s.ImportedFrom = false, f
	}
	for _, d := range f.declared {
		im.offered[d.name.Text] = append(im.offered[d.name.Text], d)
	}
}

// take adds the declarations that f mentions, and those that they mention. The
// others stay out, so that they give rise to no code and clash with no name.
func (im *importing) take(f *File, root *yamltree.Node) {
	own, taken := map[string]Word{}, map[string]bool{}
	for _, d := range f.declared {
		own[d.name.Text] = d.name
	}
	for queue := []*yamltree.Node{root}; len(queue) > 0; queue = queue[1:] {
		mentions(queue[0], func(name string) {
			first, isOwn := own[name]
			offers := im.offered[name]
			if offers == nil || taken[name] || isOwn && queue[0] == root {
				return
			}
			if taken[name] = true; !isOwn {
				offers[0].addTo(f)
				first, queue, offers = offers[0].name, append(queue, offers[0].node), offers[1:]
			}
			for _, other := range offers {
				im.errorf(first.Pos, "%s is also declared at %s; a spec and its imports share their names", name, printable.Text(other.name.Pos.String()))
			}
		})
	}
}

var wordForm = regexp.MustCompile(`[A-Za-z]\w*`)

// mentions calls visit for each word in n that could refer to a declaration.
func mentions(n *yamltree.Node, visit func(string)) {
	for _, word := range wordForm.FindAllString(n.Text, -1) {
		visit(word)
	}
	for i, item := range n.Items {
		if n.Keys == nil || item.Kind != yamltree.Scalar && n.Keys[i].Text != "vectors" ||
			n.Keys[i].Text == "unit" && strings.Contains(item.Text, "{") ||
			!slices.Contains([]string{"doc", "name", "go_name", "unit", "package", "vectors"}, n.Keys[i].Text) {
			mentions(item, visit)
		}
	}
}
