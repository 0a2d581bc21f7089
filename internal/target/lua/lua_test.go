package lua_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/lua"
)

// specOf returns a spec whose messages start at line 5.
func specOf(t *testing.T, pkg, messages string) *model.Spec {
	t.Helper()
	return loadText(t, pkg+".yaml", "meterwire: 1\npackage: "+pkg+"\nendian: big\nmessages:\n"+messages)
}

const oneByte = "  M: {fields: [{name: n, type: u8}]}\n"

// nested returns a condition on the bool b that is depth operators deep. Choices nest most in Lua.
func nested(depth int) string {
	return "  M:\n    fields:\n      - {name: b, type: bool}\n      - {name: n, type: u8, if: " +
		strings.Repeat("b if b else ", 30) + strings.Repeat("b and ", depth-30) + "b}\n"
}

func TestDiagnostics(t *testing.T) {
	var many strings.Builder
	many.WriteString("  M:\n    fields:\n      - {name: n, type: u8}\n")
	for i := range 520 {
		fmt.Fprintf(&many, "      - {name: f%d, type: u16, equals: n%s}\n", i, strings.Repeat(" + n", 20))
	}
	for _, test := range []struct{ pkg, messages, want string }{
		{"deep", nested(51), "deep.yaml:8:9: this expression is 51 operators deep, and a Lua dissector allows 50"},
		{"many", many.String(), "many.yaml:495:9: a Lua dissector allows 20000 operators and names in all expressions together; split the spec"},
		{"twins", "  Ack: {fields: []}\n  ACK: {fields: []}\n", "twins.yaml:6:3: Wireshark's preferences ignore case and cannot tell message ACK from Ack; rename one"},
		{"body", "  M: {fields: [{name: b, external: Body, size: 2}]}\n", "body.yaml:5:16: warning: the dissector shows b as bytes, because only Go can run the external type Body"},
		{"gui", oneByte, `gui.yaml:1:1: warning: Wireshark does not allow a protocol named "gui", so the dissector's is "meterwire_gui"`},
	} {
		files, diags := lua.Emit(specOf(t, test.pkg, test.messages))
		if diags.String() != test.want || (len(files) == 0) != diags.HasErrors() {
			t.Errorf("got %d files and %q, want %q", len(files), diags, test.want)
		}
	}
}

// Lua allows 200 locals, 255 upvalues, 250 registers and 200 levels of syntax.
func TestSpecsBeyondLuasLimits(t *testing.T) {
	var large strings.Builder
	large.WriteString("  M:\n    fields:\n      - {name: n, type: u8}\n")
	for i := range 349 {
		fmt.Fprintf(&large, "      - {name: f%d, type: S%d, if: n == 0}\n", i, i)
	}
	large.WriteString("      - packed: msb_first\n        fields:\n")
	var evens []string
	for i := range 99 {
		evens = append(evens, fmt.Sprint(2*i))
	}
	for i := range 99 {
		fmt.Fprintf(&large, "          - {name: b%d, width: 8, range: [%s]}\n", i, strings.Join(evens, ", "))
	}
	large.WriteString("structs:\n")
	for i := range 349 {
		fmt.Fprintf(&large, "  S%d: {fields: [{name: n, type: u8}]}\n", i)
	}
	specs := []*model.Spec{specOf(t, "large", large.String()), specOf(t, "deep", nested(50))}
	agree(t, specs, []trial{
		{codec: engine.New(specs[0]), message: specs[0].Messages()[0], data: append([]byte{0}, bytes.Repeat([]byte{2}, 349+99)...)},
		{codec: engine.New(specs[1]), message: specs[1].Messages()[0], data: []byte{1, 7}},
	})
}

// Each optional field of a sum nests its program one level deeper.
func TestProgramsBeyondLuasLimits(t *testing.T) {
	var fields, terms []string
	for i := range 250 {
		fields = append(fields, fmt.Sprintf("{name: f%d, type: u8, sentinel: 0}", i))
		terms = append(terms, fmt.Sprint("f", i))
	}
	for i, formula := range []string{"value: " + strings.Join(terms[:60], " + "), "value: s0 + " + strings.Join(terms[60:120], " + "),
		"value: s1 + " + strings.Join(terms[120:180], " + "), `text: "{s2} {` + strings.Join(terms, "}{") + `}"`} {
		fields = append(fields, fmt.Sprintf("{name: s%d, %s}", i, formula))
	}
	spec := specOf(t, "long", "  M: {fields: ["+strings.Join(fields, ", ")+"]}\n")
	if files, _ := lua.Emit(spec); !bytes.Contains(files[0].Content, []byte("spec.parts[1] =")) {
		t.Error("no program was split, so nothing was shown")
	}
	whole := bytes.Repeat([]byte{3}, 250)
	agree(t, []*model.Spec{spec}, []trial{
		{codec: engine.New(spec), message: spec.Messages()[0], data: whole},
		{codec: engine.New(spec), message: spec.Messages()[0], data: append(whole[:249:249], 0)},
	})
}

func TestFiltersSeeNamesAndComputedFields(t *testing.T) {
	t.Parallel()
	spec := specOf(t, "meter", `
  M:
    fields:
      - {name: interval, type: u8, enum: Interval}
      - {name: battery, type: u8, sentinel: {0: external, 250..255: error}}
      - {name: faults, type: flag}
      - {name: pulses, type: varint}
      - {name: liters, value: pulses * liters_per_pulse}
      - {name: start, value: received_at - hours(pulses)}
enums:
  Interval: {0: normal, 4..7: fast}
params:
  liters_per_pulse: {type: decimal}
`)
	file := capture(t, linkUser0, frame{data: []byte{6, 251, 0x10, 3}}, frame{data: []byte{0, 80, 0, 0x80, 1}})
	filter := `frame.number == 1 && meter.M.interval.name == "fast" && meter.M.battery.absent == "error" && meter.M.faults == 1 &&
		meter.M.faults.raw == 16 && meter.M.liters == 0.3 && meter.M.start == "2024-08-02T17:00:00.123456Z" ||
		frame.number == 2 && meter.M.interval == "normal" && !meter.M.battery.absent && meter.M.pulses == 128 && meter.M.liters == 12.8`
	checkLines(t, columns(t, file, []string{dissector(t, spec)}, "frame.number", "-o", "meter.param_liters_per_pulse:0.1",
		"-o", `uat:user_dlts:"User 0 (DLT=147)","meter","0","","0",""`, "-Y", filter), "1", "2")
}

func TestNamesThatWiresharkHasOrRefuses(t *testing.T) {
	t.Parallel()
	var (
		dissectors, args, fields []string
		frames                   []frame
	)
	for i, pkg := range []string{"modbus", "gui", "and", "x"} {
		dissectors = append(dissectors, dissector(t, specOf(t, pkg, oneByte)))
		args = append(args, "-d", fmt.Sprintf("udp.port==%d,meterwire_%s", server+i, pkg))
		fields = append(fields, "meterwire_"+pkg+".M.n")
		frames = append(frames, udp(modem, uint16(server+i), []byte{byte(i)}))
	}
	checkLines(t, columns(t, capture(t, linkIP, frames...), dissectors, strings.Join(fields, " "), args...), "0|||", "|1||", "||2|", "|||3")
}

func TestFiltersSeeMeanings(t *testing.T) {
	t.Parallel()
	spec := specOf(t, "sensor", `
  M:
    fields:
      - {name: volts, type: u16, scale: 0.01, sentinel: 0xffff}
      - {name: celsius, type: f32}
      - {name: trend, type: i8, enum: Trend}
      - {name: total, type: u64}
      - {name: wide, type: u40, enum: Trend}
enums:
  Trend: {-1: falling, 0: level, 1: rising, 255: beyond}
`)
	file := capture(t, linkUser0,
		frame{data: []byte("\x01\x69\x41\xaf\x33\x33\xff\xff\xff\xff\xff\xff\xff\xff\xfe\x00\x00\x00\x00\x01")},
		frame{data: []byte("\xff\xff\x00\x00\x00\x00\x00\xff\xff\xff\xff\xff\xff\xff\xff\x00\x00\x00\x00\x00")})
	filter := `frame.number == 1 && sensor.M.volts == 3.61 && sensor.M.volts.raw == 361 && sensor.M.celsius == 21.9 &&
		sensor.M.trend == -1 && sensor.M.total == 18446744073709551614 && sensor.M.wide == "rising" ||
		frame.number == 2 && sensor.M.trend == "level" && sensor.M.volts.absent && !(sensor.M.volts > 0) && sensor.M.total > 18446744073709551614`
	checkLines(t, columns(t, file, []string{dissector(t, spec)}, "frame.number",
		"-o", `uat:user_dlts:"User 0 (DLT=147)","sensor","0","","0",""`, "-Y", filter), "1", "2")
}

func TestPacketsThatDoNotSayWhatTheyAre(t *testing.T) {
	t.Parallel()
	dissectors := []string{
		dissector(t, specOf(t, "both", "  Up: {direction: uplink, fields: [{name: n, type: u8}]}\n  Down: {direction: downlink, fields: [{name: n, type: u8}]}\n")),
		dissector(t, specOf(t, "loose", oneByte+"  N: {fields: []}\n")),
		dissector(t, specOf(t, "ported", "  Up: {direction: uplink, ports: [7], fields: [{name: n, type: u8}]}\n")),
	}
	file := capture(t, linkIP, udp(server, server, []byte{1}), udp(modem, server+1, []byte{1}), udp(modem, server+2, []byte{1}))
	checkLines(t, columns(t, file, dissectors, "_ws.expert.message",
		"-d", "udp.port==45000,both", "-d", "udp.port==45001,loose", "-d", "udp.port==45002,ported"),
		"This_is_also_a_valid_downlink_Down",
		"Packet_at_byte_0:_no_message_has_a_direction;_set_the_preference_message",
		"Uplink.port_at_byte_0:_no_message_uses_port_0;_see_the_preference_lorawan_port")
}
