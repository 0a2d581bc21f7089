package js

import (
	"fmt"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

// script is what is known about a spec's script as a whole.
type script struct {
	spec *model.Spec
	// decoded holds the structs in any uplink or downlink, and encoded those in a downlink.
	decoded, encoded map[*model.Struct]bool
	// usesParams is set if a layout uses a parameter, and meaningUsesParams if a program uses a parameter or a setting.
	usesParams, meaningUsesParams bool
	// needsContext holds the directions in which a program needs more than the packet.
	needsContext map[model.Direction]bool
	// withReadings lists the uplinks that have readings.
	withReadings []*model.Struct
	// enums holds those that have been named so far.
	enums map[*model.Enum]bool
}

func newScript(spec *model.Spec) *script {
	s := &script{
		spec: spec, decoded: map[*model.Struct]bool{}, encoded: map[*model.Struct]bool{},
		needsContext: map[model.Direction]bool{}, enums: map[*model.Enum]bool{},
	}
	for _, d := range spec.Dispatches {
		note := func(p *model.Program) {
			s.needsContext[d.Direction] = s.needsContext[d.Direction] || p.NeedsContext()
			s.meaningUsesParams = s.meaningUsesParams || len(p.Params)+len(p.Settings) > 0
		}
		// A struct that holds all the messages reaches each of theirs just once.
		var all model.Struct
		for _, message := range d.Messages {
			all.Fields = append(all.Fields, &model.Field{Type: message})
			s.usesParams = s.usesParams || message.UsesParams
			if hasReadings(d, message) {
				s.withReadings = append(s.withReadings, message)
				note(message.Message.Readings)
			}
		}
		all.Reach(func(st *model.Struct) {
			s.decoded[st] = true
			s.encoded[st] = s.encoded[st] || d.Direction == model.Downlink
			for _, c := range st.Shown() {
				note(c.Program)
			}
		})
	}
	return s
}

func hasReadings(d *model.Dispatch, message *model.Struct) bool {
	return d.Direction == model.Uplink && message.Message.Readings != nil
}

// parts returns the script without its runtime. The first part is the line that marks it as generated.
func (s *script) parts() []part {
	parts := []part{{text: "// " + emit.Notice(s.spec.Pos.File) + "\n"}, {text: s.header()}}
	if s.usesParams || s.meaningUsesParams {
		parts = append(parts, part{text: s.parameterTable()})
	}
	parts = append(append(parts, part{text: s.normalizeFunction()}), s.entryPoints()...)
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
	for _, message := range s.withReadings {
		parts = append(parts, part{text: s.readingsFunction(message), pos: message.Pos})
	}
	for _, e := range s.spec.Enums {
		if s.enums[e] {
			parts = append(parts, part{text: enumTable(e), pos: e.Pos})
		}
	}
	return parts
}

func (s *script) header() string {
	text := "//\n"
	if s.spec.Doc != "" {
		text += comment(s.spec.Doc) + "//\n"
	}
	keys := "message: NAME, fields: {...}"
	if s.withReadings != nil {
		keys += ", readings: [...]"
	}
	return text + "// A LoRaWAN payload codec (TS013). Its data is {" + keys + "}.\n" +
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
		function("decodeUplink", model.Uplink, s.decodeCall(model.Uplink)),
		function("decodeDownlink", model.Downlink, s.decodeCall(model.Downlink)),
		encode,
	}
}

func (s *script) decodeCall(direction model.Direction) string {
	text := fmt.Sprintf("decodePacket(%q, %ss(), select%[1]s, input)", direction.Title(), direction)
	readings := direction == model.Uplink && s.withReadings != nil
	if !readings && !s.needsContext[direction] {
		return text
	}
	return fmt.Sprintf("withMeaning(input, %t, %t, function () {\n    return %s;\n  })", s.spec.Dispatch(direction).ByPort, readings, text)
}

func (s *script) messageTable(d *model.Dispatch) string {
	rows := each(d.Messages, func(st *model.Struct) string {
		properties := []string{"type: " + messageType(d, st)}
		if d.ByPort {
			properties = append(properties, "ports: "+array(each(st.Message.Ports, number)...))
		}
		if st.UsesParams {
			properties = append(properties, "setUp: setParams")
		}
		return key(st.Name) + ": " + object(properties...) + ","
	})
	return returning(string(d.Direction)+"s", block("{", rows, "}"))
}

// messageType wraps a struct in the checks of a whole packet. The outermost comes first when decoding.
func messageType(d *model.Dispatch, st *model.Struct) string {
	text, m := structType(st), st.Message
	if m.MinSize > 0 {
		text = call("minSize", text, number(m.MinSize))
	}
	if len(m.Identifiers) > 0 {
		text = call("identified", text, number(max(st.MinSize, m.MinSize)), block("[", each(m.Identifiers, identifier), "]"))
	}
	if m.MaxSize > 0 {
		text = call("maxSize", text, number(m.MaxSize))
	}
	if hasReadings(d, st) {
		text = call("withReadings", text, "readings"+st.Name)
	}
	return text
}

func identifier(id model.Identifier) string {
	t := id.Field.Type.(*model.Int)
	onlySupported := &model.Int{Bits: id.Probe.Bits, Supported: t.Supported, Sentinel: t.Sentinel, Specials: t.Specials}
	return object("path: "+quote(id.Probe.Name), "slot: "+slot(id.Probe), "type: "+checked(binary(onlySupported, false), onlySupported)) + ","
}
