package js

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
)

// generate returns the script, if there is one, and the diagnostics. The first message is in line 5.
func generate(t *testing.T, messages string) (script, diagnostics string) {
	t.Helper()
	spec, diags := load.Spec("meter.yaml", []byte("meterwire: 1\npackage: meter\nendian: big\nmessages:\n"+messages))
	if spec == nil {
		t.Fatal(diags)
	}
	files, diags := Emit(spec)
	if (len(files) == 0) != diags.HasErrors() {
		t.Fatalf("%d files with these diagnostics: %s", len(files), diags)
	}
	if len(files) > 0 {
		script = string(files[0].Content)
	}
	return script, diags.String()
}

func uplink(fields ...string) string {
	return "  Report:\n    direction: uplink\n    fields:\n      - {" + strings.Join(fields, "}\n      - {") + "}\n"
}

func TestDiagnostics(t *testing.T) {
	const packed = "packed: msb_first, fields: [{name: total, width: 53, scale: 0.1%s}]"
	for _, tc := range []struct{ name, messages, want string }{
		{"no direction", "  Report: {fields: [{name: a, type: u8}]}\n", `^meter.yaml:5:3: a JavaScript codec reads uplinks and downlinks.*$`},
		{"left out", "  Other: {fields: [{name: a, type: u8}]}\n" + uplink("name: a, type: u8"), `^meter.yaml:5:3: warning: message Other has no direction.*$`},
		{"used as a type", "  Other: {fields: [{name: a, type: u8}]}\n" + uplink("name: a, type: Other"), `^$`},
		{"too many steps", uplink(fmt.Sprintf(packed, "")), `^meter.yaml:8:\d+: field total has values of more than 2\^50 steps.*$`},
		{"a large offset", uplink("name: a, type: u8, offset: 2000000000000000"), `^meter.yaml:8:\d+: field a has values of more than 2\^50 steps.*$`},
		{"limited by a range", uplink(fmt.Sprintf(packed, ", range: 0..1000000")), `^$`},
		{"external", uplink("name: body, external: Records, size: rest"), `^meter.yaml:8:\d+: warning: the JavaScript codec shows field body as bytes.*$`},
		{"shown as a string", uplink("name: total, type: u64, scale: 0.1"), `^$`},
	} {
		if _, got := generate(t, tc.messages); !regexp.MustCompile(tc.want).MatchString(got) {
			t.Errorf("%s: got %q, want %s", tc.name, got, tc.want)
		}
	}
}

// manyUplinks returns messages of one line each, with docs longer than their code.
func manyUplinks(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "  Report%d: {doc: %s, direction: uplink, fields: [{name: id, type: u16, const: %d}]}\n", i, strings.Repeat("words ", 100), i)
	}
	return text.String()
}

func TestSizeLimit(t *testing.T) {
	script, diagnostics := generate(t, manyUplinks(45))
	if diagnostics != "" || len(script) > MaxSize || !strings.Contains(script, "// words") || !strings.Contains(script, "function big(A){") {
		t.Errorf("want only the runtime minified, got %d bytes and diagnostics %q", len(script), diagnostics)
	}
	script, diagnostics = generate(t, manyUplinks(60))
	if !strings.Contains(diagnostics, "warning: the JavaScript codec is written without comments") {
		t.Errorf("got diagnostics %q", diagnostics)
	}
	if len(script) > MaxSize || strings.Count(script, "//") != 1 || !strings.HasPrefix(script, "// Code generated") {
		t.Errorf("got %d bytes that start %.300q", len(script), script)
	}
	_, diagnostics = generate(t, manyUplinks(400))
	if !regexp.MustCompile(`^meter.yaml:\d\d\d:3: the JavaScript codec passes the limit of 40960 bytes here`).MatchString(diagnostics) {
		t.Errorf("got diagnostics %q", diagnostics)
	}
}

func TestUsersTextStaysInComments(t *testing.T) {
	const hostile = `"a\nEVIL()\rEVIL()\u2028EVIL()\u2029EVIL() */ EVIL() \" float64 \\"`
	script, _ := generate(t, uplink("name: a, type: u8, doc: "+hostile+", unit: "+hostile))
	if !strings.Contains(script, "EVIL") {
		t.Error("the text is lost")
	}
	for _, line := range regexp.MustCompile("[\n\r\u2028\u2029]").Split(script, -1) {
		if code, _, _ := strings.Cut(line, "//"); strings.Contains(code, "EVIL") || strings.Contains(code, "float64") {
			t.Errorf("the text is code in %q", line)
		}
	}
}

func TestOnlyUsedHelpersAreLinked(t *testing.T) {
	const downlink = "  Set: {direction: downlink, fields: [{name: float32, type: u8}]}\n"
	script, _ := generate(t, uplink("name: a, type: u8"))
	for _, unused := range []string{"function sint(", "function encodePacket(", "parse:", "encodeBits:"} {
		if strings.Contains(script, unused) {
			t.Errorf("a script for one uplink has %q", unused)
		}
	}
	script, _ = generate(t, uplink("name: a, type: u32, epoch: unix")+downlink)
	for text, want := range map[string]bool{"function formatTime(": true, "encodeBits:": true, "function parseTime(": false, "function float32(": false} {
		if strings.Contains(script, text) != want {
			t.Errorf("with a time in the uplink only: has %q = %t", text, !want)
		}
	}
}

func TestRuntimeDeclarations(t *testing.T) {
	declared := map[string]bool{}
	for _, d := range runtimeDeclarations() {
		if declared[d.name] || strings.Contains(d.name, "_") {
			t.Errorf("the name %s is not the runtime's to take", d.name)
		}
		declared[d.name] = true
		if left := regexp.MustCompile(`(?m)^ +(encode|parse)\w*:|/\*`).FindString(d.decoding); left != "" {
			t.Errorf("%s: %q is not left out", d.name, left)
		}
	}
	const builtIn = "undefined NaN Array Boolean Date JSON Math Number Object RangeError String isFinite isNaN parseInt " +
		"decodeURIComponent encodeURIComponent PACKAGE PARAMETERS"
	for name := range strings.FieldsSeq(builtIn) {
		declared[name] = true
	}
	for _, d := range runtimeDeclarations() {
		for _, text := range []string{d.whole, d.decoding} {
			names, err := freeNames(text)
			if err != nil {
				t.Errorf("%s: %v", d.name, err)
			}
			for _, name := range names {
				if !declared[name] {
					t.Errorf("%s uses %s, which nothing declares", d.name, name)
				}
			}
		}
	}
}

func TestMinify(t *testing.T) {
	const source = "// a\nfunction f(a, b) {\n  return /^0 (?=\"\\/)/.test(\"x // \\\" y\") ? a / b - -c : {a: typeof a, b: b}; // b\n}\n\nvar c = {\"18446744073709551614\": 1};\n"
	const want = "function f(A,B){return/^0 (?=\"\\/)/.test(\"x // \\\" y\")?A/B- -c:{a:typeof A,b:B}}\nvar c={\"18446744073709551614\":1};\n"
	if got, err := minify(source); got != want || err != nil {
		t.Errorf("got  %q, %v\nwant %q", got, err, want)
	}
}

func TestOnlyWaterFillsTheNormalizedFieldsForWater(t *testing.T) {
	report := uplink("name: n, type: u8") +
		"    readings: [{quantity: volume, kind: total, value: n, unit: L}, {quantity: battery_voltage, value: n, unit: V}]\n"
	for medium, want := range map[string]bool{"": true, "medium: water": true, "medium: gas": false} {
		script, _ := generate(t, report+medium)
		if got := strings.Contains(script, "metering.water.total"); got != want || !strings.Contains(script, `path: "battery"`) {
			t.Errorf("with %q the script has the water total: %t, or lacks the battery", medium, got)
		}
	}
}
