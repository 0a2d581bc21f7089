package check

import (
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Sets of keys, from which each kind of field makes up those that it allows.
var (
	nameKeys    = []string{"name", "go_name", "doc"}
	repeatKeys  = []string{"if", "count", "total_size", "while", "terminator"}
	meaningKeys = []string{"unit", "scale", "offset", "enum", "epoch", "sentinel", "range", "supported"}
)

// structBuilder makes the fields of one struct. It leaves their expressions for later.
type structBuilder struct {
	*checker
	st     *model.Struct
	info   *structInfo
	endian defaultOrder
	// nameless holds the reserved fields that are named once all other names are known.
	nameless []*model.Field
}

// buildStruct makes the fields of st. One that is written in place has an outer scope.
func (c *checker) buildStruct(st *model.Struct, written *syntax.Struct, around defaultOrder, outer *scope) {
	info := &structInfo{
		members: map[string]*model.Field{}, place: map[*model.Field]int{},
		args: map[string]*model.Param{}, outer: outer, outerNames: map[string]*model.Param{},
		calendar: written.Calendar, meaning: written.Meaning, faulty: written.Broken, lostName: written.Broken,
	}
	b := &structBuilder{checker: c, st: st, info: info}
	c.structs[st] = info
	c.spec.Structs = append(c.spec.Structs, st)
	around.stated = around.stated || written.Has("endian")
	c.within(st, func() { b.endian = c.orderWithin(around, written.Endian) })
	b.declareArgs(written.Params)
	for _, src := range written.Fields {
		if f := b.build(src, b.field); f != nil {
			st.Fields = append(st.Fields, f)
		}
	}
	b.nameReserved()
	for _, f := range st.Fields {
		info.place[f] = len(info.place)
		if g, ok := f.Type.(*model.Group); ok {
			for _, member := range g.Members {
				info.place[member] = len(info.place)
			}
		}
	}
	if calendar := written.Calendar; calendar != nil && !calendar.Broken && !info.faulty {
		c.within(st, func() { st.Calendar = c.calendar(st, calendar) })
	}
}

// build makes a field or a member with define, which reports whether all that
// it looked up was sound. It returns nil for one that has a fault.
func (b *structBuilder) build(src *syntax.Field, define func(*model.Field, *syntax.Field) bool) *model.Field {
	f := &model.Field{Pos: src.Pos, Doc: src.Doc, Unit: src.Unit}
	if src.Name != nil {
		f.Name = src.Name.Text
	}
	if src.GoName != nil {
		f.GoName = src.GoName.Text
	}
	b.written[f] = src
	sound := !src.Broken
	if sound && !b.succeeds(func() { sound = define(f, src) }) {
		sound = false
	}
	_, isGroup := f.Type.(*model.Group)
	switch _, taken := b.info.members[f.Name]; {
	case f.Name == "" && !sound:
		b.info.lostName = true
	case isGroup:
	case f.Name == "" && f.Role == model.Reserved:
		b.reserve(f, "reserved")
	case f.Name == "":
		b.Errorf(f.Pos, `a field needs "name"`)
		sound, b.info.lostName = false, true
	case b.info.args[f.Name] != nil:
		b.Errorf(f.Pos, "%s already has a parameter named %s", b.st.Name, printable.Quote(f.Name))
		sound = false
	case taken && b.info.members[f.Name] != f:
		b.Errorf(f.Pos, "%s already has a field named %s", b.st.Name, printable.Quote(f.Name))
		sound = false
	case sound:
		b.info.members[f.Name] = f
	default:
		b.info.members[f.Name] = nil
	}
	if !sound {
		b.info.faulty = true
		return nil
	}
	return f
}

// reserve has a field named after base, with a number if that is taken.
func (b *structBuilder) reserve(f *model.Field, base string) {
	f.Name, f.Role = base, model.Reserved
	b.nameless = append(b.nameless, f)
}

func (b *structBuilder) nameReserved() {
	last := map[string]int{}
	for _, f := range b.nameless {
		for base := f.Name; ; {
			if last[base]++; last[base] > 1 {
				f.Name = base + "_" + strconv.Itoa(last[base])
			}
			if _, taken := b.info.members[f.Name]; !taken {
				break
			}
		}
		b.info.members[f.Name] = f
	}
}

// allow reports the keys of a field that are in none of the sets.
func (c *checker) allow(src *syntax.Field, what string, sets ...[]string) {
	allowed := slices.Concat(nameKeys, slices.Concat(sets...))
	for _, key := range src.Keys {
		if !slices.Contains(allowed, key.Text) {
			c.Errorf(key.Pos, "%q does not apply to %s%s", key.Text, what, keyAdvice[[2]string{key.Text, what}])
		}
	}
}

// need reports whether a field has a key that its kind requires.
func (c *checker) need(src *syntax.Field, what, key string) bool {
	if !src.Has(key) {
		c.Errorf(src.Pos, "%s needs %q", what, key)
	}
	return src.Has(key)
}

func (b *structBuilder) field(f *model.Field, src *syntax.Field) bool {
	kinds := slices.DeleteFunc([]string{"type", "bits", "packed", "switch", "external"}, func(key string) bool { return !src.Has(key) })
	switch {
	case len(kinds) > 1:
		b.Errorf(src.At(kinds[1]), "a field has just one of %s", strings.Join(kinds, ", "))
	case src.Type != nil:
		return b.typed(f, src)
	case src.Bits != nil, src.Packed != nil:
		return b.bitFields(f, src)
	case src.Switch != nil:
		return b.union(f, src)
	case src.External != nil:
		b.external(f, src)
		return true
	case src.Has("fields"):
		b.allow(src, "a struct", repeatKeys, []string{"fields", "readings", "calendar", "size", "endian"})
		f.Type = b.inPlace(f, &syntax.Struct{Fields: src.Fields, Calendar: src.Calendar, Endian: src.Endian, Meaning: src.Meaning})
		return true
	default:
		b.Errorf(src.Pos, `a field needs one of "type", "fields", "bits", "packed", "switch" and "external"`)
	}
	return false
}

// inPlace declares a struct that a field has written in place. Without a name it is named after the field.
func (b *structBuilder) inPlace(f *model.Field, src *syntax.Struct) *model.Struct {
	st := &model.Struct{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc}
	if st.Name == "" {
		st = &model.Struct{Pos: f.Pos, Name: b.st.Name + f.CamelName(), Doc: f.Doc}
	}
	b.buildStruct(st, src, b.endian, &scope{checker: b.checker, st: b.st, field: f})
	return st
}

// checkRawKeys refuses a field whose JSON key is the one under which another shows its raw value.
func (c *checker) checkRawKeys(st *model.Struct) {
	for _, f := range st.Kept() {
		if t, ok := f.Type.(*model.Int); ok && t.ShowsRaw() {
			if other := c.structs[st].members[f.Name+model.RawSuffix]; other != nil {
				c.Errorf(other.Pos, "the JSON form shows the raw value of %s as %s; rename this field", f.Name, other.Name)
			}
		}
		c.checkListedValue(f)
	}
}
