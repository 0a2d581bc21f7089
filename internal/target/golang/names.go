package golang

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// fixedLocals are the names that the passes use whatever the spec says.
var fixedLocals = []string{
	"at", "b", "buf", "claims", "d", "data", "depth", "dst", "end", "err", "fault", "given", "i", "in", "item", "j", "k", "last", "m",
	"object", "ok", "other", "p", "port", "raw", "selected", "size", "start", "t", "tb", "v", "value", "variant", "want",
}

// isPlainName reports whether name can be declared without hiding anything that generated code uses.
func isPlainName(name string) bool {
	return token.IsIdentifier(name) && types.Universe.Lookup(name) == nil &&
		!slices.Contains(fixedLocals, name) && strings.TrimRight(name, "0123456789") != "index"
}

// A spec's unexported package-level names are one of these and an exported name.
const (
	layoutPrefix   = "layout"
	namesPrefix    = "names"
	specialsPrefix = "specials"
	rangesPrefix   = "ranges"
	crcsPrefix     = "crcs"
	vectorsPrefix  = "vectors"
	sizePrefix     = "wrongSize"
)

// namer hands out unexported names that differ from each other and hide nothing.
type namer struct {
	imports map[string]string
	taken   map[string]bool
}

func (p *goPackage) newNamer() *namer {
	return &namer{imports: p.imports, taken: map[string]bool{}}
}

// name returns a fresh name made from an exported one.
func (n *namer) name(exported string) string {
	base := unexported(exported)
	for _, prefix := range []string{layoutPrefix, namesPrefix, specialsPrefix, rangesPrefix, crcsPrefix, sizePrefix} {
		if rest, ok := strings.CutPrefix(base, prefix); ok && token.IsExported(rest) {
			base = "the" + exported
		}
	}
	if !isPlainName(base) || n.imports[base] != "" {
		base += "Value"
	}
	return n.unique(base)
}

// unique returns base, with a number after it if that is taken.
func (n *namer) unique(base string) string {
	name := base
	for i := 2; n.taken[name]; i++ {
		name = base + strconv.Itoa(i)
	}
	n.taken[name] = true
	return name
}

// unexported lowers the first word of a name: CRCStart gives crcStart.
func unexported(name string) string {
	end := strings.IndexFunc(name, unicode.IsLower)
	switch {
	case end < 0:
		end = len(name)
	case end > 1:
		end--
	}
	return strings.ToLower(name[:end]) + name[end:]
}

// indexName returns the loop variable for a depth of nesting.
func indexName(depth int) string {
	if depth < 3 {
		return string(rune('i' + depth))
	}
	return "index" + strconv.Itoa(depth)
}

// label returns the field that stands for f in paths and names: a group has no name of its own.
func label(f *model.Field) *model.Field {
	if g, ok := f.Type.(*model.Group); ok {
		return g.Members[0]
	}
	return f
}

// fieldPath is the path of a field within the struct being read, for errors.
type fieldPath struct {
	text    string   // with "[]" for each index that varies
	indices []string // the variables that hold those
}

func (p fieldPath) field(f *model.Field) fieldPath {
	if p.text != "" {
		p.text += "."
	}
	p.text += label(f).Name
	return p
}

// item returns the path of a list's item, and the loop variable that indexes it.
func (p fieldPath) item() (fieldPath, string) {
	index := indexName(len(p.indices))
	return fieldPath{p.text + "[]", append(slices.Clip(p.indices), index)}, index
}

// on returns the code that places a fault at this path.
func (p fieldPath) on(fault string) string {
	if p.text == "" {
		return fault
	}
	return fault + ".In(" + strings.Join(append([]string{strconv.Quote(p.text)}, p.indices...), ", ") + ")"
}

func pathOf(f *model.Field) fieldPath { return fieldPath{}.field(f) }
