package golang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

func (p *goPackage) hasClosedParams() bool {
	return slices.ContainsFunc(p.spec.Params, func(param *model.Param) bool { return param.Type.Enum != nil })
}

func (f *file) params() {
	if len(f.spec.Params) == 0 {
		return
	}
	name := goname.Params(f.spec)
	f.Linef("// %s holds what a packet does not say about itself. The zero value is the default.", name)
	f.block("type "+name+" struct", func() {
		for _, param := range f.spec.Params {
			f.comment(param.Doc)
			f.Linef("%s %s", goname.Param(param), numberType(param.Type))
		}
	})
	f.blank()
	if !f.hasClosedParams() || !slices.ContainsFunc(f.spec.Messages(), func(st *model.Struct) bool { return st.UsesParams }) {
		return
	}
	fn := f.newFunction(nil, func(fault string) string { return "return " + fault })
	f.block("func (p "+name+") check() *wire.Fault", func() {
		for _, param := range f.spec.Params {
			if t := param.Type; t.Enum != nil {
				value := "p." + goname.Param(param)
				fn.failIf(outside(value, t.Range, rawType(t).limits()), fieldPath{text: param.Name},
					"wire.OutOfRange(wire.NoOffset, %s, %q)", value, "the parameter's values, "+t.Range.String())
			}
		}
		f.Linef("return nil")
	})
	f.blank()
}

func (f *file) enum(e *model.Enum) {
	names := namesPrefix + e.Name
	f.comment(e.Name+" is a number with names for its known values.", e.Doc)
	f.Linef("type %s %s\n", e.Name, sized(goname.IntSize(e.Span)).name)
	f.Linef("// The known values of [%s].\nconst (", e.Name)
	for _, v := range e.Values {
		f.Linef("%s %s = %s", goname.EnumValue(e, v), e.Name, v.Value)
	}
	f.Linef(")\n")
	f.block(fmt.Sprintf("var %s = wire.Names[%s]", names, e.Name), func() {
		for _, v := range e.Values {
			f.Linef("{Value: %s, Name: %q},", goname.EnumValue(e, v), v.Name)
		}
	})
	f.Linef("\n// String returns the value's name in the spec, or its number if it has none.")
	f.Linef("func (v %s) String() string { return %s.Format(v, %[1]q) }\n", e.Name, names)
	if f.paramEnums[e] {
		f.Linef("// MarshalText returns the value's name.")
		f.Linef("func (v %s) MarshalText() ([]byte, error) { return %s.Text(v) }\n", e.Name, names)
		f.Linef("// UnmarshalText sets v to the value with this name.")
		f.Linef("func (v *%s) UnmarshalText(name []byte) error { return %s.Parse(v, string(name)) }\n", e.Name, names)
	}
}

func (f *file) structType(st *model.Struct) {
	f.comment(summary(st), st.Doc)
	f.block("type "+st.Name+" struct", func() {
		for _, field := range st.Kept() {
			f.comment(field.Doc + " " + fieldNote(field))
			f.Linef("%s %s", goname.Field(field), f.fieldType(field))
		}
	})
	f.blank()
	for _, field := range st.Fields {
		if u, ok := field.Type.(*model.Union); ok {
			f.comment(u.Name + " is " + oneOf(u.Structs()) + ".")
			f.Linef("type %s interface {\nis%[1]s()\n}\n", u.Name)
			for _, c := range u.Structs() {
				f.Linef("func (*%s) is%s() {}", c.Name, u.Name)
			}
			f.blank()
		}
	}
}

// summary returns the first sentence of a struct's comment.
func summary(st *model.Struct) string {
	text := st.Name + " is "
	switch m := st.Message; {
	case st.Calendar != nil:
		return text + fmt.Sprintf("a time in parts, with years counted from %d.", st.Calendar.BaseYear)
	case m == nil:
		return text + "a part of a packet."
	case m.Direction == model.Uplink:
		text += "an uplink"
	case m.Direction == model.Downlink:
		text += "a downlink"
	default:
		text += "a message"
	}
	switch {
	case st.Size == 1:
		text += " of 1 byte"
	case st.Size > 1:
		text += fmt.Sprintf(" of %d bytes", st.Size)
	}
	switch ports := st.Message.Ports; {
	case len(ports) == 1:
		text += " on port " + portList(ports)
	case len(ports) > 1:
		text += " on ports " + portList(ports)
	}
	return text + "."
}

// fieldNote returns what a field's Go type does not say about it.
func fieldNote(f *model.Field) string {
	var notes []string
	switch {
	case f.Role == model.Reserved && f.Doc == "":
		notes = append(notes, "Reserved; kept so that the packet encodes back.")
	case goname.HasGetter(f):
		notes = append(notes, "As on the wire; see the method "+goname.Getter(f)+".")
	case f.Unit != "":
		notes = append(notes, "Unit: "+f.Unit+".")
	}
	switch {
	case f.If == nil:
	case f.If.Required != nil:
		notes = append(notes, "Present if the packet is long enough, which it must be if "+model.Describe(f.If.Required)+".")
	case f.If.Remain:
		notes = append(notes, "Present if the packet is long enough.")
	default:
		notes = append(notes, "Present if "+model.Describe(f.If.Expr)+".")
	}
	return strings.Join(notes, " ")
}
