package interop

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/volumeter"
)

// A server written in Go hands a script its own structs, slices and maps, which
// goja wraps, and exports the result. These tests do the same.

type serverInput struct {
	Bytes []uint8        `json:"bytes"`
	FPort *uint8         `json:"fPort"`
	Data  map[string]any `json:"data"`
}

type serverOutput struct {
	Data   map[string]any `json:"data"`
	Bytes  []uint8        `json:"bytes"`
	FPort  uint8          `json:"fPort"`
	Errors []string       `json:"errors"`
}

func compile(tb testing.TB, script []byte) *goja.Program {
	tb.Helper()
	program, err := goja.Compile("codec.js", string(script), true)
	if err != nil {
		tb.Fatal(err)
	}
	return program
}

// serve makes one call in a new engine.
func serve(tb testing.TB, program *goja.Program, function string, input serverInput) serverOutput {
	tb.Helper()
	vm := goja.New()
	vm.SetFieldNameMapper(goja.TagFieldNameMapper("json", true))
	if _, err := vm.RunProgram(program); err != nil {
		tb.Fatal(err)
	}
	entry, ok := goja.AssertFunction(vm.Get(function))
	if !ok {
		tb.Fatalf("the script has no %s", function)
	}
	result, err := entry(goja.Undefined(), vm.ToValue(input))
	if err != nil {
		tb.Fatal(err)
	}
	var output serverOutput
	if err := vm.ExportTo(result, &output); err != nil {
		tb.Fatal(err)
	}
	return output
}

// sorted returns JSON with its keys in order and its numbers as doubles.
func sorted(t *testing.T, text []byte) string {
	t.Helper()
	var value any
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	return marshal(t, value)
}

func marshal(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestShippedScriptsAgreeWithGeneratedGo(t *testing.T) {
	t.Parallel()
	for name, decode := range map[string]func(uint8, []byte) (meterwire.Message, error){
		"h2odegree": func(port uint8, packet []byte) (meterwire.Message, error) {
			return h2odegree.DecodeUplink(port, packet)
		},
		"volumeter": func(_ uint8, packet []byte) (meterwire.Message, error) { return volumeter.DecodeUplink(packet) },
	} {
		spec, script := loadFile(t, root+"/spec/"+name+".yaml"), readFile(t, root+"/codecs/"+name+".js")
		if !bytes.Equal(script, generate(t, spec)) {
			t.Errorf("codecs/%s.js is stale: run go generate ./spec", name)
		}
		program := compile(t, script)
		for _, v := range spec.Vectors {
			if v.NoBytes {
				continue
			}
			got := serve(t, program, "decodeUplink", serverInput{Bytes: v.Bytes, FPort: &v.Port})
			message, err := decode(v.Port, v.Bytes)
			if err != nil {
				if want := errorStart(err, true); len(got.Errors) != 1 || !strings.HasPrefix(got.Errors[0], want) || got.Data != nil {
					t.Errorf("%s: got %+v, want only %q", v.Name, got, want)
				}
				continue
			}
			// The engine's readings are compared elsewhere.
			delete(got.Data, "readings")
			want := sorted(t, fmt.Appendf(nil, `{"message":%q,"fields":%s}`, message.MessageName(), marshal(t, message)))
			if data := marshal(t, got.Data); data != want || len(got.Errors) > 0 {
				t.Errorf("%s:\n got %s %q\nwant %s", v.Name, data, got.Errors, want)
			}
		}
	}
}

// withNilMaps makes each empty object a nil map, as The Things Stack does. goja shows that as null.
func withNilMaps(value any) any {
	switch value := value.(type) {
	case map[string]any:
		if len(value) == 0 {
			return map[string]any(nil)
		}
		for key, member := range value {
			value[key] = withNilMaps(member)
		}
	case []any:
		for i, item := range value {
			value[i] = withNilMaps(item)
		}
	}
	return value
}

func TestEmptyObjectsFromTheThingsStack(t *testing.T) {
	t.Parallel()
	program := compile(t, generate(t, loadFile(t, "testdata/empty.yaml")))
	for _, tc := range []struct{ message, fields, want string }{
		{"Restart", `{}`, "01"},
		{"Limit", `{"marker":{},"liters":null}`, "02aaffff"},
		{"Marks", `{"marks":[{},{}]}`, "0302aaaa"},
		{"Marks", `{"marks":[]}`, "0300"},
		{"Chain", `{"link":{"next":[{}]}}`, "04bb01bb00ff"},
		{"Limit", `{}`, "json: empty.Limit: have null, want an object"},
	} {
		var fields any
		if err := json.Unmarshal([]byte(tc.fields), &fields); err != nil {
			t.Fatal(err)
		}
		got := serve(t, program, "encodeDownlink", serverInput{FPort: new(uint8), Data: map[string]any{"message": tc.message, "fields": withNilMaps(fields)}})
		if shown := fmt.Sprintf("%x%s", got.Bytes, strings.Join(got.Errors, "")); shown != tc.want {
			t.Errorf("%s %s: got %s, want %s", tc.message, tc.fields, shown, tc.want)
		}
	}
}

func TestEncodingGoMaps(t *testing.T) {
	t.Parallel()
	tried := 0
	for _, spec := range repositorySpecs(t) {
		for _, v := range spec.Vectors {
			if v.Error != model.NoError || len(v.Params) > 0 || hasScaledFloat(v.Message) && slices.ContainsFunc(numbersIn([]byte(v.JSON)), isRounded) {
				continue
			}
			var fields any
			if err := json.Unmarshal([]byte(v.JSON), &fields); err != nil {
				t.Fatal(err)
			}
			input := serverInput{FPort: new(uint8), Data: map[string]any{"message": v.Message.Name, "fields": withNilMaps(fields)}}
			got := serve(t, compile(t, generate(t, alone(spec, v.Message))), "encodeDownlink", input)
			if tried++; !bytes.Equal(got.Bytes, v.Bytes) || got.FPort != 1 || len(got.Errors) > 0 {
				t.Errorf("%s: got %+v, want % x", v.Pos, got, v.Bytes)
			}
		}
	}
	if tried == 0 {
		t.Error("found no vector")
	}
}

// BenchmarkDecodeUplink starts an engine, loads a compiled script and decodes the spec's longest good uplink.
func BenchmarkDecodeUplink(b *testing.B) {
	for _, name := range []string{"volumeter", "h2odegree", "outpour", "hayen"} {
		spec := loadFile(b, root+"/spec/"+name+".yaml")
		var longest model.Vector
		for _, v := range spec.Vectors {
			if v.Error == model.NoError && len(v.Params) == 0 && v.Message.Message.Direction == model.Uplink && len(v.Bytes) > len(longest.Bytes) {
				longest = *v
			}
		}
		program := compile(b, generate(b, spec))
		b.Run(fmt.Sprintf("%s/%d_bytes", name, len(longest.Bytes)), func(b *testing.B) {
			for b.Loop() {
				if got := serve(b, program, "decodeUplink", serverInput{Bytes: longest.Bytes, FPort: &longest.Port}); len(got.Errors) > 0 {
					b.Fatal(got.Errors)
				}
			}
		})
	}
}
