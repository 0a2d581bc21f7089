package js

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

// script is what is known about a spec's script as a whole.
type script struct {
	spec *model.Spec
	// decoded holds the structs in any uplink or downlink, and encoded those in a downlink.
	decoded, encoded map[*model.Struct]bool
	usesParams       bool
	// enums holds those that have been named so far.
	enums map[*model.Enum]bool
}

func newScript(spec *model.Spec) *script {
	s := &script{spec: spec, decoded: map[*model.Struct]bool{}, encoded: map[*model.Struct]bool{}, enums: map[*model.Enum]bool{}}
	for _, d := range spec.Dispatches {
		for _, message := range d.Messages {
			s.usesParams = s.usesParams || message.UsesParams
			message.Reach(func(st *model.Struct) {
				s.decoded[st] = true
				s.encoded[st] = s.encoded[st] || d.Direction == model.Downlink
			})
		}
	}
	return s
}

// parts returns the whole script. The first part is the line that marks it as generated.
func (s *script) parts() []part {
	parts := []part{{text: "// " + emit.Notice(s.spec.Pos.File) + "\n"}, {text: s.header()}}
	if s.usesParams {
		parts = append(parts, part{text: s.parameterValues()})
	}
	parts = append(parts, s.entryPoints()...)
	for _, d := range s.spec.Dispatches {
		parts = append(parts, part{text: s.messageTable(d), encodes: d.Direction == model.Downlink}, part{text: selectFunction(d)})
	}
	if s.usesParams {
		parts = append(parts, part{text: s.setParamsFunction()})
	}
	for _, st := range s.spec.Structs {
		if s.decoded[st] {
			parts = append(parts, part{s.layout(st), st.Pos, s.encoded[st]})
		}
	}
	for _, e := range s.spec.Enums {
		if s.enums[e] {
			parts = append(parts, part{text: enumTable(e), pos: e.Pos})
		}
	}
	return append(parts, part{text: "\n// What follows is the part of meterwire's runtime that the layouts above use.\n" + link(parts)})
}

func (s *script) header() string {
	text := "//\n"
	if s.spec.Doc != "" {
		text += comment(s.spec.Doc) + "//\n"
	}
	return text + `// A LoRaWAN payload codec (TS013). Its data is {message: NAME, fields: {...}}.` + "\n" +
		"\nvar PACKAGE = " + quote(s.spec.Package) + ";\n"
}

func (s *script) entryPoints() []part {
	function := func(name string, direction model.Direction, body string) part {
		if s.spec.Dispatch(direction) == nil {
			return part{text: fmt.Sprintf("\nfunction %s() {\n  return noMessages(%q);\n}\n", name, direction.Title())}
		}
		return part{text: fmt.Sprintf("\nfunction %s(input) {\n  return %s;\n}\n", name, body)}
	}
	encode := function("encodeDownlink", model.Downlink, `encodePacket("Downlink", downlinks(), input)`)
	encode.encodes = true
	return []part{
		function("decodeUplink", model.Uplink, `decodePacket("Uplink", uplinks(), selectUplink, input)`),
		function("decodeDownlink", model.Downlink, `decodePacket("Downlink", downlinks(), selectDownlink, input)`),
		encode,
	}
}

func (s *script) messageTable(d *model.Dispatch) string {
	var rows []string
	for _, st := range d.Messages {
		properties := []string{"type: " + structType(st)}
		if d.ByPort {
			properties = append(properties, "ports: "+array(each(st.Message.Ports, number)...))
		}
		if st.Message.MaxSize > 0 {
			properties = append(properties, "maxSize: "+number(st.Message.MaxSize))
		}
		if len(st.Message.Identifiers) > 0 {
			properties = append(properties, "gate: "+s.gate(st))
		}
		if st.UsesParams {
			properties = append(properties, "setUp: setParams")
		}
		rows = append(rows, key(st.Name)+": "+object(properties...)+",")
	}
	return returning(string(d.Direction)+"s", block("{", rows, "}"))
}

func (s *script) gate(message *model.Struct) string {
	probes := each(message.Message.Identifiers, func(g model.Identifier) string {
		t := g.Field.Type.(*model.Int)
		onlySupported := &model.Int{Bits: g.Probe.Bits, Supported: t.Supported, Sentinel: t.Sentinel, Scale: t.Scale}
		return object("path: "+quote(g.Probe.Name), "slot: "+slot(g.Probe), "type: "+s.intType(g.Field, onlySupported)) + ","
	})
	return call("gate", number(message.MinSize), block("[", probes, "]"))
}

// portIsGiven reports whether some, and whether all, calls set p from their port.
func (s *script) portIsGiven(p *model.Param) (some, all bool) {
	if p != s.spec.PortParam() {
		return false, false
	}
	some = slices.ContainsFunc(s.spec.Dispatches, func(d *model.Dispatch) bool { return d.ByPort })
	return some, !slices.ContainsFunc(s.spec.Dispatches, func(d *model.Dispatch) bool { return !d.ByPort })
}

func (s *script) parameterValues() string {
	var rows []string
	for _, p := range s.spec.Params {
		if _, always := s.portIsGiven(p); always {
			continue
		}
		value, note := "0", ""
		switch t := p.Type; {
		case t.Bool:
			value = "false"
		case t.Enum != nil:
			value = quote(t.Enum.Values[slices.IndexFunc(t.Enum.Values, func(v model.EnumValue) bool { return v.Value.Sign() == 0 })].Name)
			note = comment("One of " + commas(each(t.Enum.Values, func(v model.EnumValue) string { return v.Name })) + ".")
		}
		rows = append(rows, comment(p.Doc)+note+key(p.Name)+": "+value+",")
	}
	if len(rows) == 0 {
		return ""
	}
	return "\n// What the packets do not say. Change these in the server's copy of the script;\n" +
		"// a device variable of the same name comes first.\n" +
		"var PARAMETERS = " + block("{", rows, "}") + ";\n"
}

func (s *script) setParamsFunction() string {
	var rows []string
	for _, p := range s.spec.Params {
		values := p.Type.Limits().Max.String()
		switch {
		case p.Type.Bool:
			values = `{0: "false", 1: "true"}`
		case p.Type.Enum != nil:
			values = s.enumName(p.Type.Enum)
		}
		value := call("parameter", "input", quote(p.Name), values)
		switch some, all := s.portIsGiven(p); {
		case all:
			value = "port"
		case some:
			value = "port === undefined ? " + value + " : port"
		}
		rows = append(rows, key(p.Name)+": "+value+",")
	}
	return "\n// The raw values of the parameters in this call.\nvar params;\n\n" +
		block("function setParams(input, port) {", []string{"params = " + block("{", rows, "};")}, "}\n")
}

func (s *script) enumName(e *model.Enum) string {
	s.enums[e] = true
	return "enum" + e.Name
}

func enumTable(e *model.Enum) string {
	rows := each(e.Values, func(v model.EnumValue) string {
		// A key that is a number would be rounded, or could not be negative.
		digits := v.Value.String()
		if v.Value.Sign() < 0 || v.Value.BitLen() > 32 {
			digits = strconv.Quote(digits)
		}
		return digits + ": " + quote(v.Name) + ","
	})
	return "\n" + comment(e.Doc) + "var enum" + e.Name + " = " + block("{", rows, "};\n")
}
