package golang

import (
	"maps"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// goPackage is what the files of one spec share.
type goPackage struct {
	spec *model.Spec
	// imports maps each name that generated code may use to its import path.
	imports map[string]string
	// aliases maps the import path of an external type to its name.
	aliases map[string]string
	// called holds the structs that have decode and encode methods. Flat structs
	// are otherwise written out where they are used.
	called map[*model.Struct]bool
	// cases holds the structs that a union can hold.
	cases map[*model.Struct]bool
	// paramEnums holds the enums that parameters use.
	paramEnums map[*model.Enum]bool
	// specials names the table of each field that has special values.
	specials map[*model.Field]string
	// holdsUnion remembers the results of canHoldUnion.
	holdsUnion map[*model.Struct]bool
	costs      map[*model.Struct]flatCost
	// rangeNames names each table of intervals, by their text. newRanges holds those yet to be written.
	rangeNames map[string]string
	newRanges  []rangeTable
	sharing    *sharing
}

func newPackage(spec *model.Spec) *goPackage {
	p := &goPackage{
		spec:       spec,
		imports:    maps.Clone(knownImports),
		aliases:    map[string]string{},
		called:     map[*model.Struct]bool{},
		cases:      map[*model.Struct]bool{},
		paramEnums: map[*model.Enum]bool{},
		costs:      map[*model.Struct]flatCost{},
		rangeNames: map[string]string{},
		specials:   map[*model.Field]string{},
		holdsUnion: map[*model.Struct]bool{},
	}
	for _, param := range spec.Params {
		p.paramEnums[param.Type.Enum] = true
	}
	for _, setting := range spec.Settings {
		if setting.Type != nil {
			p.paramEnums[setting.Type.Enum] = true
		}
	}
	tables := p.newNamer()
	visited := map[*model.Struct]bool{}
	for _, st := range spec.Messages() {
		p.findCalls(st, visited)
		if st.Message.Scan {
			p.called[st] = true
		}
	}
	for _, st := range spec.Structs {
		for _, field := range st.Fields {
			if u, ok := field.Type.(*model.Union); ok {
				for _, c := range u.Structs() {
					p.cases[c] = true
				}
			}
			if t, ok := field.Type.(*model.External); ok {
				p.addImport(t.ImportPath)
			}
		}
		for _, field := range st.Kept() {
			if goname.HasSpecials(field) {
				p.specials[field] = tables.unique(specialsPrefix + st.Name + field.CamelName())
			}
		}
	}
	p.sharing = p.findSharing()
	return p
}

func (p *goPackage) findCalls(st *model.Struct, visited map[*model.Struct]bool) {
	if visited[st] {
		return
	}
	visited[st] = true
	for _, field := range st.Fields {
		for _, inner := range field.Structs() {
			if !flatItem(field) || !p.inlines(st, inner) {
				p.called[inner] = true
			}
			p.findCalls(inner, visited)
		}
	}
}

// canHoldUnion reports whether a value of st can have a union somewhere in it.
func (p *goPackage) canHoldUnion(st *model.Struct) bool {
	holds, known := p.holdsUnion[st]
	if !known {
		st.Reach(func(inner *model.Struct) {
			for _, field := range inner.Fields {
				_, isUnion := field.Type.(*model.Union)
				holds = holds || isUnion
			}
		})
		p.holdsUnion[st] = holds
	}
	return holds
}

// qualified returns the quoted name that errors give a type.
func (p *goPackage) qualified(name string) string {
	return strconv.Quote(p.spec.Package + "." + name)
}

// flatItem reports whether one value of the field is read with no decision to take.
func flatItem(field *model.Field) bool {
	switch t := field.Type.(type) {
	case *model.Struct:
		return t.Flat && field.Size == nil
	case *model.Bytes, *model.Text:
		_, constant := field.Size.Constant()
		return constant
	case *model.Int:
		return !t.IsVarint() && !isPackedList(field)
	case *model.Float, *model.Group:
		return true
	case *model.Union, *model.External:
	}
	return false
}

func isPackedList(field *model.Field) bool {
	return field.List != nil && field.List.Packing != model.Container
}
