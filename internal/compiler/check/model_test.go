package check_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

func mustCheck(t *testing.T, text string) *model.Spec {
	t.Helper()
	spec, diags := check.Source("s.yaml", []byte(complete(text)))
	if spec == nil {
		t.Fatal(diags)
	}
	return spec
}

func TestWhichFieldsEncodingFillsIn(t *testing.T) {
	const cases = "structs: {A: {fields: []}, B: {fields: []}}\nmessages: {M: {fields: [{name: n, type: u8}, "
	for text, filled := range map[string]bool{
		"- {name: n, type: u8}\n- {name: a, type: bytes, size: 2 * (n - 1)}":                         true,
		"- {name: n, type: u8}\n- {name: e, type: u8, equals: n}\n- {name: a, type: u8, count: n}":   true,
		"- {name: n, type: u8}\n- {name: a, type: bytes, size: n}\n- {name: b, type: u8, if: n > 1}": true,
		"- {name: n, type: u8}\n- {name: b, type: u8, if: n > 1}\n- {name: a, type: bytes, size: n}": false,
		"- {name: n, type: u8}\n- {name: a, type: bytes, size: 9 - n}":                               false,
		"- {name: n, type: u8}\n- {name: a, type: bytes, size: n / 2}":                               false,
		"- {name: n, type: u8, sentinel: 255}\n- {name: a, type: bytes, size: n}":                    false,
		"- {name: n, type: u8}\n- {name: f, type: bool}\n- {name: a, type: bytes, size: n, if: f}":   false,
		cases + "{name: v, switch: n, cases: {1: A, 2: B}}]}}\n":                                     true,
		cases + "{name: v, switch: n, cases: {1: A, 2: B, 3: B}}]}}\n":                               false,
		cases + "{name: v, switch: n, cases: {1: A, 2..3: B}}]}}\n":                                  false,
		cases + "{name: v, switch: n, cases: {1: A}, default: B}]}}\n":                               false,
		cases + "{name: v, switch: [n, n], cases: {1 1: A, 2 3: B}}]}}\n":                            false,
	} {
		if got := mustCheck(t, text).Messages()[0].Fields[0].Role == model.Filled; got != filled {
			t.Errorf("filled is %t in:\n%s", got, text)
		}
	}
}

func TestNumbersMeanWhatTheAuthorSees(t *testing.T) {
	fields := mustCheck(t, `- {name: a, type: u8, const: 010}
- {name: b, type: bytes, const: 1e10}
- {name: c, type: i16, sentinel: 0x8000, scale: -0.5, offset: 1/3, range: [-10..0, 0.5..3]}`).Structs[0].Fields
	c := fields[2].Type.(*model.Int)
	got := []string{fields[0].ConstInt.String(), string(fields[1].ConstBytes), c.Sentinel.String(), c.Range.String()}
	// value = (2 - 3 raw) / 6, so -10..0 is raw 2/3 to 62/3, and 0.5..3 is raw -16/3 to -1/3.
	if diff := cmp.Diff([]string{"10", "\x1e\x10", "-32768", "-5..-1, 1..20"}, got); diff != "" {
		t.Error(diff)
	}
	if want := (model.Scale{Mul: -3, Add: 2, Div: 6}); *c.Scale != want {
		t.Errorf("scale is %v, want %v", *c.Scale, want)
	}
}

func TestReservedFieldsGetFreeNames(t *testing.T) {
	var got []string
	for _, f := range mustCheck(t, `- {type: reserved, size: 1}
- {bits: u8, fields: [{name: modem_id, at: 0}]}
- {type: reserved, size: 1}
- {name: reserved_2, type: u8}`).Structs[0].Members() {
		got = append(got, f.Name+" "+f.CamelName())
	}
	want := []string{"reserved Reserved", "modem_id ModemID", "reserved_bits ReservedBits", "reserved_3 Reserved3", "reserved_2 Reserved2"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestDispatchFindsConstantsInEveryLayout(t *testing.T) {
	for field, packets := range map[string][2]string{
		"type: u16, const: 0x01?":                                                         {"0011", "0012"},
		"type: u16, endian: little, const: 0x010?":                                        {"0101", "0201"},
		"type: u32, endian: big_swapped, const: 0xa0b0c0?":                                {"0c010a0b", "0c020a0b"},
		"type: u32, endian: little_swapped, const: 0xa0b0c0?":                             {"0b0a010c", "0b0a020c"},
		"type: i8, const: -?":                                                             {"ff", "fe"},
		"type: bcd, size: 1, const: 1?":                                                   {"11", "12"},
		"type: text, const: v?":                                                           {"7631", "7632"},
		"bits: u16, fields: [{name: t, at: 7-8, const: ?}]":                               {"feff", "ff7f"},
		"packed: msb_first, fields: [{name: x, width: 7}, {name: t, width: 2, const: ?}]": {"feff", "ff7f"},
		"packed: lsb_first, fields: [{name: x, width: 7}, {name: t, width: 2, const: ?}]": {"fffe", "7fff"},
		"fields: [{name: x, type: u8, count: 2}, {name: t, type: u8, const: ?}]":          {"ffff01", "ffff02"},
	} {
		message := func(n string) string {
			return "M" + n + `: {direction: uplink, fields: [{name: tag, ` + strings.ReplaceAll(field, "?", n) + "}]}"
		}
		codec := engine.New(mustCheck(t, "messages: {"+message("1")+", "+message("2")+"}\n"))
		for i, text := range packets {
			packet, _ := syntax.ParseHex(text)
			got, _, err := codec.Select(model.Uplink, 0, packet)
			if err == nil {
				_, err = codec.Decode(got, packet)
			}
			if err != nil || slices.Index(codec.Spec.Messages(), got) != i {
				t.Errorf("%s: %s does not select message %d: %v", field, text, i+1, err)
			}
		}
	}
}

func TestDispatchTestsAllOfATag(t *testing.T) {
	codec := engine.New(mustCheck(t, `messages:
 A: {direction: uplink, fields: [{name: kind, type: u8, const: 9}, {name: id, type: u16, const: 0x0101}]}
 B: {direction: uplink, fields: [{name: kind, type: u8, const: 9}, {name: id, type: u16, const: 0x0202}]}
`))
	for _, packet := range [][]byte{{8, 1, 1}, {9, 3, 1}, {9, 1, 2}} {
		if _, _, err := codec.Select(model.Uplink, 0, packet); engine.Kind(err) != model.UnknownError {
			t.Errorf("%x: got %v, want an unknown message", packet, err)
		}
	}
}
