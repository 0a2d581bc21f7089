package js

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

// layout returns the function that lists a struct's entries.
func (s *script) layout(st *model.Struct) string {
	var rows []string
	if len(st.Args) > 0 {
		rows = append(rows, "takeArgs(),")
	}
	for _, step := range st.Steps {
		// One value finds out by itself that it is cut off.
		if step.IsRun() && (len(step.Fields) > 1 || step.Fields[0].List != nil) {
			rows = append(rows, call("need", number(step.Size))+",")
		}
		for _, f := range step.Fields {
			rows = append(rows, row(f.Doc, f.Unit, s.entry(f)))
		}
		for _, f := range step.Verifies {
			rows = append(rows, call("verify", quote(f.Name))+",")
		}
	}
	if s.encoded[st] {
		for _, f := range st.Checksums {
			rows = append(rows, call("seal", quote(f.Name))+",")
		}
	}
	for _, c := range st.Shown() {
		rows = append(rows, row(c.Doc, c.Unit, s.computed(c)))
	}
	return "\n" + comment(st.Doc) + returning("layout"+st.Name, block("[", rows, "]"))[1:]
}

// row puts a field's doc and unit beside its entry.
func row(doc, unit, entry string) string {
	text := comment(doc) + entry + ","
	if unit = emit.OneLine(unit); unit != "" {
		text += " // " + unit
	}
	return text
}

func (s *script) entry(f *model.Field) string {
	if g, ok := f.Type.(*model.Group); ok {
		return s.group(g)
	}
	name, valueType := quote(f.Name), s.fieldType(f)
	var entry string
	switch f.Role {
	case model.Stored:
		entry = call("field", name, valueType)
		if t, isInt := f.Type.(*model.Int); isInt && t.ShowsRaw() {
			entry = call("fieldWithRaw", name, valueType, quote(f.Name+model.RawSuffix), coding(t))
		}
	case model.Reserved:
		entry = call("reserved", name, valueType, blank(f))
	case model.Const:
		entry = call("constant", name, valueType, constant(f))
	case model.Filled:
		entry = call("filled", name, valueType)
	case model.Equals:
		entry = call("equals", name, valueType, expression(f.Equals))
	case model.Checksummed:
		entry = call("checksum", append([]string{name, valueType}, checksumArguments(f.Checksum)...)...)
	}
	return conditional(f.If, entry)
}

// blank returns the raw value of a reserved field that the JSON form leaves out: zeros, or an empty tail.
func blank(f *model.Field) string {
	if t, isInt := f.Type.(*model.Int); isInt {
		return raw(t, new(big.Int))
	}
	if size, isConstant := f.Size.Constant(); isConstant {
		return call("zeros", number(2*size))
	}
	return `""`
}

func constant(f *model.Field) string {
	t, isInt := f.Type.(*model.Int)
	if !isInt {
		return hexString(f.ConstBytes)
	}
	return pattern(t, f.ConstInt)
}

func conditional(c *model.Condition, entry string) string {
	switch {
	case c == nil:
		return entry
	case !c.Remain:
		if entry = call("onlyIf", entry, quote(model.Describe(c.Expr)), expression(c.Expr)); c.Fills == nil {
			return entry
		}
		ifPresent := "1"
		if _, isNegated := c.Expr.(*model.Unary); isNegated {
			ifPresent = "0"
		}
		return call("announcedBy", entry, quote(c.Fills.Name), ifPresent)
	}
	var options []string
	if c.After != nil {
		options = append(options, "after: "+quote(c.After.Name))
	}
	if c.Required != nil {
		options = append(options, "wording: "+quote(model.Describe(c.Required)), "required: "+expression(c.Required))
	}
	args := []string{entry, expression(c.Expr)}
	if options != nil {
		args = append(args, object(options...))
	}
	return call("ifBytesRemain", args...)
}

var packings = [...]string{model.MSBFirst: "msbFirst", model.LSBFirst: "lsbFirst"}

func (s *script) group(g *model.Group) string {
	if g.Packing != model.Container {
		members := each(g.Members, func(m *model.Field) string { return row(m.Doc, m.Unit, s.entry(m)) })
		return call("packed", number(g.Size), packings[g.Packing], block("[", members, "]"))
	}
	members := each(g.Members, func(m *model.Field) string {
		// A member that is not one range of bits picks its own out of the whole container.
		shift := 0
		if ranges := m.Type.(*model.Int).BitRanges; len(ranges) == 1 {
			shift = ranges[0].Low
		}
		return row(m.Doc, m.Unit, call("bit", number(shift), s.entry(m)))
	})
	return call("bits", number(g.Size*8), order(g.Order), block("[", members, "]"))
}

func checksumArguments(c *model.Checksum) []string {
	var variants []string
	for _, v := range c.Variants {
		spans := each(v.Spans, func(span model.Span) string { return array(spanName(span.First), spanName(span.Last)) })
		properties := []string{"algorithm: " + algorithm(v.Algorithm), "over: " + array(spans...)}
		if c.Param != nil {
			properties = slices.Insert(properties, 0, "value: "+v.When.Value.String(), "wording: "+quote(c.Param.Name+" = "+v.When.Name))
		}
		text := object(properties...) + ","
		if v.Algorithm.Kind == model.CRC {
			text = comment(v.Algorithm.Name) + text
		}
		variants = append(variants, text)
	}
	args := []string{block("[", variants, "]")}
	if c.Param != nil {
		args = append(args, property("params", c.Param.Name))
	}
	return args
}

// spanName names one end of a span. Each member of a group stands for all of it.
func spanName(f *model.Field) string {
	if g, ok := f.Type.(*model.Group); ok {
		return quote(g.Members[0].Name)
	}
	return quote(f.Name)
}

func algorithm(a model.Algorithm) string {
	switch a.Kind {
	case model.CRC:
		return fmt.Sprintf("crc(%d, %#x, %#x, %t, %t, %#x)", a.Width, a.Poly, a.Init, a.ReflectIn, a.ReflectOut, a.XorOut)
	case model.XOR:
		return fmt.Sprintf("xor(%#x)", a.Init)
	case model.Sum:
		return fmt.Sprintf("sum(%#x)", a.Init)
	case model.NegatedSum:
		return fmt.Sprintf("negatedSum(%#x)", a.Init)
	}
	panic("js: unknown checksum")
}
