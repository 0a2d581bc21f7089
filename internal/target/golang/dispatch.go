package golang

import (
	"fmt"
	"strconv"
	"strings"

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
			d.Linef("case %s:", portList(route.Ports))
			d.selector(route.Selector, 0)
		}
	})
	d.fail(fieldPath{}, "wire.UnknownPort(port)")
}

func portList(ports []uint8) string {
	numbers := make([]string, len(ports))
	for i, port := range ports {
		numbers[i] = strconv.Itoa(int(port))
	}
	return strings.Join(numbers, ", ")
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
	path := fieldPath{text: s.Field}
	if s.Offset >= known {
		known = s.Offset + 1
		d.failIf(fmt.Sprintf("len(data) < %d", known), path, "wire.Short(data, %d, 1)", s.Offset)
	}
	tag := fmt.Sprintf("data[%d]", s.Offset)
	if s.Mask != 0xff {
		tag += fmt.Sprintf(" & %#02x", s.Mask)
	}
	d.block("switch "+tag, func() {
		for _, branch := range s.Branches {
			d.Linef("case %#02x:", branch.Values[0].Min.Int64())
			d.selector(branch.Next, known)
		}
	})
	fault := fmt.Sprintf("wire.UnknownTag(%d, %s)", s.Offset, tag)
	if len(d.dispatch.Hints) > 0 {
		d.Linef("fault := %s", fault)
		fault = "fault"
	}
	for _, hint := range d.dispatch.Hints {
		d.block(fmt.Sprintf("if len(data) >= %d", hint.Offset+hint.Size), func() {
			d.Linef("fault.Showing(%q, %s)", hint.Name, d.probe(hint, spot{slice: "data"}).as(uint32Type).code)
		})
	}
	d.fail(path, "%s", fault)
}
