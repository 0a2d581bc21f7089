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

// dispatcher writes the code that picks a message of one direction.
type dispatcher struct {
	*function
	dispatch *model.Dispatch
	// slots names the decoder's field for each message.
	slots map[*model.Struct]string
}

func usesParams(d *model.Dispatch) bool {
	for _, st := range d.Messages {
		if st.UsesParams {
			return true
		}
	}
	return false
}

func (f *file) dispatch(dispatch *model.Dispatch) {
	name := goname.Interface(f.spec, dispatch)
	d := &dispatcher{dispatch: dispatch, slots: map[*model.Struct]string{}}
	d.function = f.newFunction(nil, func(fault string) string {
		return "return nil, " + fault + ".Of(" + f.qualified(dispatch.Direction.Title()) + ")"
	})
	params, args := "data []byte", "data"
	if dispatch.ByPort {
		params, args = "port uint8, "+params, "port, "+args
	}

	f.comment(name + " is " + oneOf(dispatch.Messages) + ".")
	f.Linef("type %s interface {\n%s\nis%[1]s()\n}\n", name, messageType)

	f.Linef("// Decode%s decodes any %s into a new message.", name, dispatch.Direction)
	f.Linef("func Decode%s(%s) (%[1]s, error) {\nvar d %[1]sDecoder\nreturn d.Decode(%[3]s)\n}\n", name, params, args)

	f.comment(fmt.Sprintf("%sDecoder decodes %ss into messages that it reuses, so that it need not allocate. "+
		"The zero value is ready to use. It is not safe for concurrent use.", name, dispatch.Direction))
	f.block("type "+name+"Decoder struct", func() {
		if len(f.spec.Params) > 0 {
			f.Linef("Params %s\n", goname.Params(f.spec))
		}
		names := f.newNamer()
		for _, st := range dispatch.Messages {
			d.slots[st] = names.name(st.Name)
			f.Linef("%s *%s", d.slots[st], st.Name)
		}
	})
	f.blank()

	f.Linef("// Decode decodes any %s. The message is valid until the next call.", dispatch.Direction)
	f.block(fmt.Sprintf("func (d *%sDecoder) Decode(%s) (%[1]s, error)", name, params), d.body)
	f.blank()
}

// oneOf lists the types that an interface can hold.
func oneOf(structs []*model.Struct) string {
	names := make([]string, len(structs))
	for i, st := range structs {
		names[i] = "[*" + st.Name + "]"
	}
	if len(names) == 1 {
		return names[0]
	}
	return "one of " + strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

func (d *dispatcher) body() {
	if usesParams(d.dispatch) {
		d.Linef("p := d.Params")
		if param := d.spec.PortParam(); param != nil && d.dispatch.ByPort {
			d.Linef("p.%s = port", goname.Param(param))
		}
	}
	if !d.dispatch.ByPort {
		d.selector(d.dispatch.Routes[0].Selector, 0)
		return
	}
	d.block("switch port", func() {
		for _, route := range d.dispatch.Routes {
			d.Linef("case %s:", describe.Ports(route.Ports))
			d.selector(route.Selector, 0)
		}
	})
	d.fail(fieldPath{}, "wire.UnknownPort(port)")
}

// selector writes code that always returns. Data is known to have at least known bytes.
func (d *dispatcher) selector(s *model.Selector, known int) {
	if st := s.Message; st != nil {
		call := "UnmarshalBinary(data)"
		if st.UsesParams {
			call = "UnmarshalWith(data, p)"
		}
		d.Linef("m := wire.Lazy(&d.%s)", d.slots[st])
		d.Linef("if err := m.%s; err != nil {\nreturn nil, err\n}", call)
		d.Linef("return m, nil")
		return
	}
	if s.Size == 0 {
		least := s.Branches[0].Values[0].Min
		if least.Int64() > int64(known) {
			d.failIf("len(data) < "+least.String(), fieldPath{}, "wire.Short(data, 0, %s)", least)
		}
		d.branches(s, "len(data)", "%d", model.NoLimit, known)
		d.unknown(fieldPath{}, "wire.UnknownLength(len(data))")
		return
	}
	path := fieldPath{text: s.Field}
	if end := s.Offset + s.Size; end > known {
		known = end
		d.failIf(fmt.Sprintf("len(data) < %d", known), path, "wire.Short(data, %d, %d)", s.Offset, s.Size)
	}
	tag := d.load(position{slice: "data", index: s.Offset}, s.Size, model.Order{Fixed: s.Order})
	if uint64(s.Mask) != lowBits(8*s.Size) {
		tag.code += fmt.Sprintf(" & %#02x", s.Mask)
	}
	d.branches(s, tag.code, "%#02x", int64(s.Mask), known)
	if s.Size == 1 {
		d.unknown(path, fmt.Sprintf("wire.UnknownTag(%d, %s)", s.Offset, tag.code))
	} else {
		d.unknown(path, fmt.Sprintf("wire.UnknownWideTag(%d, %s)", s.Offset, tag.as(uint32Type).code))
	}
}

// branches writes a switch on a value from 0 to most.
func (d *dispatcher) branches(s *model.Selector, value, verb string, most int64, known int) {
	isSpan := func(i model.Interval) bool { return i.Min.Cmp(i.Max) != 0 }
	hasSpans := slices.ContainsFunc(s.Branches, func(b model.Branch) bool { return slices.ContainsFunc(b.Values, isSpan) })
	header := "switch " + value
	if hasSpans {
		header = "switch v := " + value + ";"
	}
	d.block(header, func() {
		for _, branch := range s.Branches {
			var cases []string
			for _, values := range branch.Values {
				code := fmt.Sprintf(verb, values.Min.Int64())
				if hasSpans {
					code = inside("v", model.Ranges{values}, model.Interval{Min: new(big.Int), Max: big.NewInt(most)})
				}
				cases = append(cases, code)
			}
			d.Linef("case %s:", strings.Join(cases, ", "))
			d.selector(branch.Next, known)
		}
	})
}

// unknown refuses a packet that no branch takes.
func (d *dispatcher) unknown(path fieldPath, fault string) {
	if len(d.dispatch.Hints) > 0 {
		d.Linef("fault := %s", fault)
		fault = "fault"
	}
	for _, hint := range d.dispatch.Hints {
		d.block(fmt.Sprintf("if len(data) >= %d", hint.Offset+hint.Size), func() {
			d.Linef("fault.Showing(%q, %s)", hint.Name, d.probe(hint, position{slice: "data"}).as(uint32Type).code)
		})
	}
	d.fail(path, "%s", fault)
}
