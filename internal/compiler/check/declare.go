package check

import (
	"maps"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) declarePackage() {
	if prefix := c.file.Prefix; prefix != nil {
		c.spec.Prefix = prefix.Text
	}
	name := c.file.Package
	if name == nil {
		return
	}
	c.spec.Package, c.spec.PackagePos = name.Text, name.Pos
}

// lookUp finds a declaration. It returns nil if there is none or it has a fault.
func lookUp[T any](c *checker, declared map[string]*T, what string, name syntax.Word) *T {
	found, known := declared[name.Text]
	if !known && !c.file.Incomplete {
		c.Errorf(name.Pos, "unknown %s %s%s", what, printable.Quote(name.Text), c.Suggest(name.Text, maps.Keys(declared)))
	}
	return found
}

func (c *checker) declareEnums() {
	for _, src := range c.file.Enums {
		e := &model.Enum{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc}
		c.enums[e.Name] = nil
		if c.succeeds(func() { c.enumValues(e, src) }) && !src.Broken {
			c.enums[e.Name] = e
			c.spec.Enums = append(c.spec.Enums, e)
		}
	}
}

func (c *checker) enumValues(e *model.Enum, src *syntax.Enum) {
	if len(src.Values) == 0 && !src.Broken {
		c.Errorf(e.Pos, "enum %s has no values", e.Name)
	}
	names, numbers := map[string]bool{}, map[string]string{}
	for _, v := range src.Values {
		number := v.Number.Value
		switch other, taken := numbers[number.String()]; {
		case taken:
			c.Errorf(v.Number.Pos, "%s is already named %s", number, printable.Quote(other))
		case names[v.Name.Text]:
			c.Errorf(v.Name.Pos, "enum %s already has a value named %s", e.Name, printable.Quote(v.Name.Text))
		case !number.IsInt64() && !number.IsUint64():
			c.Errorf(v.Number.Pos, "%s does not fit in 64 bits", number)
		}
		names[v.Name.Text], numbers[number.String()] = true, v.Name.Text
		e.Values = append(e.Values, model.EnumValue{Pos: v.Name.Pos, Name: v.Name.Text, Value: number})
	}
	slices.SortFunc(e.Values, func(a, b model.EnumValue) int { return a.Value.Cmp(b.Value) })
}

// enumValue returns the number that an enum gives a name, or nil.
func enumValue(e *model.Enum, name string) *big.Int {
	if e != nil {
		for _, v := range e.Values {
			if v.Name == name {
				return v.Value
			}
		}
	}
	return nil
}

func enumNames(e *model.Enum) []string {
	var names []string
	if e != nil {
		for _, v := range e.Values {
			names = append(names, v.Name)
		}
	}
	return names
}

// enumRanges returns the values of an enum that lie within limits.
func enumRanges(e *model.Enum, limits model.Interval) model.Ranges {
	var ranges model.Ranges
	for _, v := range e.Values {
		if limits.Contains(v.Value) {
			ranges = append(ranges, model.Interval{Min: v.Value, Max: v.Value})
		}
	}
	return merged(ranges)
}

// spanEnums finds the values that each enum's type must hold.
func (c *checker) spanEnums() {
	for _, e := range c.spec.Enums {
		e.Span = model.Interval{Min: e.Values[0].Value, Max: e.Values[len(e.Values)-1].Value}
	}
	for _, st := range c.spec.Structs {
		for _, f := range st.Members() {
			if t, ok := f.Type.(*model.Int); ok && t.Enum != nil {
				t.Enum.Span = hull(t.Enum.Span, t.Limits())
			}
		}
	}
}

// checkStructNames refuses two structs of one name, those written in place included.
func (c *checker) checkStructNames() {
	first := map[string]*model.Struct{}
	for _, st := range c.spec.Structs {
		if other := first[st.Name]; other == nil {
			first[st.Name] = st
		} else {
			c.Errorf(st.Pos, "%s and %s (line %d) would both be %s; rename one", st.Title(), other.Title(), other.Pos.Line, st.Name)
		}
	}
}

// smallestInt returns the first type of 8, 16, 32 or 64 bits that holds the values, or nil.
func smallestInt(values model.Interval) *model.Int {
	for bits := 8; bits <= 64; bits *= 2 {
		if t := model.Plain(bits, values.Min.Sign() < 0); covers(t.Limits(), values) {
			return t
		}
	}
	return nil
}

func (c *checker) declareParams() {
	for _, src := range c.file.Params {
		c.params[src.Name.Text] = nil
		if src.Broken {
			continue
		}
		if t := c.paramType(src); t != nil {
			p := &model.Param{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc, Type: t}
			c.params[p.Name] = p
			c.spec.Params = append(c.spec.Params, p)
		}
	}
}

func (c *checker) paramType(src *syntax.Param) *model.Int {
	if (src.Type == nil) == (src.Enum == nil) {
		c.Errorf(src.Name.Pos, `parameter %s needs either "type" or "enum"`, src.Name.Text)
		return nil
	}
	if src.Type != nil {
		bits := map[string]int{"bool": 1, "u8": 8, "u16": 16, "u32": 32}[src.Type.Text]
		if bits == 0 {
			c.Errorf(src.Type.Pos, "a parameter's type is bool, u8, u16 or u32, not %s", printable.Quote(src.Type.Text))
			return nil
		}
		return &model.Int{Bits: bits, Bool: bits == 1}
	}
	e := lookUp(c, c.enums, "enum", *src.Enum)
	if e == nil {
		return nil
	}
	first, last := e.Values[0].Value, e.Values[len(e.Values)-1].Value
	if first.Sign() != 0 || last.BitLen() > 32 {
		c.Errorf(src.Enum.Pos, "the values of %s must start at 0, the parameter's default, and fit in 32 bits", e.Name)
		return nil
	}
	t := smallestInt(model.Interval{Min: first, Max: last})
	t.Enum, t.Range = e, enumRanges(e, t.Limits())
	return t
}

func (c *checker) declareStructs() {
	if c.file.Endian != nil {
		c.declareFileOrder(c.file.Endian)
	}
	structs := make([]*model.Struct, len(c.file.Structs))
	for i, src := range c.file.Structs {
		structs[i] = &model.Struct{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc}
		// A name that is taken is reported by checkStructNames.
		if c.named[src.Name.Text] == nil {
			c.named[src.Name.Text] = structs[i]
		}
	}
	for i, src := range c.file.Structs {
		st := structs[i]
		c.buildStruct(st, src.Fields, src.Calendar)
		c.within(st, func() {
			if !src.Broken && !src.Has("fields") {
				c.Errorf(st.Pos, `%s needs "fields"; write "fields: []" if it has none`, st.Name)
			}
			if src.IsMessage {
				st.Message = c.message(src)
			}
		})
		if src.Broken {
			c.structs[st].faulty, c.structs[st].lostName = true, true
		}
	}
}
