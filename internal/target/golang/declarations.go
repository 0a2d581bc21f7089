package golang

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// checksOnlyEnums reports whether the parameters that a message checks are those that every message does.
func checksOnlyEnums(st *model.Struct) bool {
	return len(st.CheckedParams) > 0 && !slices.ContainsFunc(st.CheckedParams, func(p *model.Param) bool { return p.Type.Enum == nil })
}

func (fn *function) checkParam(param *model.Param) {
	t, value := param.Type, "p."+goname.Param(param)
	fn.failIf(fn.notAmong(value, t.Range, rawType(t).limits()), fieldPath{text: param.Name},
		"wire.OutOfRange(wire.NoOffset, %s, %q)", value, "the parameter's values, "+rangeText(t.Range))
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
	if !slices.ContainsFunc(f.spec.Messages(), checksOnlyEnums) {
		return
	}
	fn := f.newFunction(nil, func(fault string) string { return "return " + fault })
	f.block("func (p "+name+") check() *wire.Fault", func() {
		for _, param := range f.spec.Params {
			if param.Type.Enum != nil {
				fn.checkParam(param)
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
	f.namesTable(names, e.Name, e.Values, func(v model.EnumValue) string { return goname.EnumValue(e, v) })
	f.Linef("\n// String returns the value's name in the spec, or its number if it has none.")
	f.Linef("func (v %s) String() string { return %s.Format(v, %[1]q) }\n", e.Name, names)
	if e.HasSeveral {
		f.Linef("// Canonical returns the constant that has the same name as v, or v if it has no name.")
		f.Linef("// Some names have several numbers, so compare its result with the constants.")
		f.Linef("func (v %s) Canonical() %[1]s { return %s.Least(v) }\n", e.Name, names)
	}
	if f.paramEnums[e] {
		f.Linef("// MarshalText returns the value's name.")
		f.Linef("func (v %s) MarshalText() ([]byte, error) { return %s.Text(v) }\n", e.Name, names)
		f.Linef("// UnmarshalText sets v to the value with this name.")
		f.Linef("func (v *%s) UnmarshalText(name []byte) error { return %s.Parse(v, string(name)) }\n", e.Name, names)
	}
}

// namesTable writes the names of some numbers of a type. Constant returns the code for a name's least number.
func (f *file) namesTable(name, typ string, values []model.EnumValue, constant func(model.EnumValue) string) {
	f.block(fmt.Sprintf("var %s = wire.Names[%s]", name, typ), func() {
		for _, span := range model.Spans(values) {
			first, more := span.Min.String(), ""
			if span.Min.Cmp(span.Of.Value) == 0 {
				first = constant(*span.Of)
			}
			if n := new(big.Int).Sub(span.Max, span.Min); n.Sign() > 0 {
				more = ", More: " + n.String()
			}
			f.Linef("{Value: %s, Name: %q%s},", first, span.Of.Name, more)
		}
	})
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
	case st.Calendar != nil && st.Calendar.Pivot:
		return text + fmt.Sprintf("a time in parts, whose two digits are a year from %d to %d.", st.Calendar.BaseYear, st.Calendar.BaseYear+99)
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
		text += " on port " + describe.Ports(ports)
	case len(ports) > 1:
		text += " on ports " + describe.Ports(ports)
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
	case f.If.Fills != nil:
		notes = append(notes, "Encoding sets "+f.If.Fills.Name+" to say whether it is present.")
	case f.If.Remain:
		notes = append(notes, "Present if the packet is long enough.")
	default:
		notes = append(notes, "Present if "+model.Describe(f.If.Expr)+".")
	}
	return strings.Join(notes, " ")
}
