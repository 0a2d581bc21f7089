package engine_test

import (
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// The expected values in these tests were worked out from the layouts, apart
// from the engine, or are the check values of the CRC catalogue.

const header = `meterwire: 1
package: p
endian: big
enums:
  Level: {0: none, 1: low}
  Kind: {0: xmodem, 1: ccitt}
params:
  crc: {enum: Kind}
  flip: {type: bool}
  port: {type: u8}
structs:
  A: {fields: [{name: a, type: u8}]}
  B: {fields: [{name: b, type: i8}]}
  Pair: {fields: [{name: x, type: u8}, {name: y, type: u16, range: 0..1000}]}
  Other: {fields: [{name: data, type: bytes, size: rest}]}
  Label: {fields: [{name: n, type: u8}, {name: text, type: text, size: n}]}
  Tree: {fields: [{name: n, type: u8}, {name: kids, type: Tree, count: n}]}
  Date:
    calendar: {base_year: 2000}
    fields: [{name: day, type: bcd, size: 1}, {name: month, type: u8}, {name: year, type: u8}, {type: reserved, size: 1}]
messages:
`

func parse(tb testing.TB, messages string) *engine.Codec {
	tb.Helper()
	spec, diags := check.Source("test.yaml", []byte(header+messages))
	if spec == nil {
		tb.Fatal(diags)
	}
	return engine.New(spec)
}

// message returns a codec and its one message, M.
func message(tb testing.TB, fields string) (*engine.Codec, *model.Struct) {
	tb.Helper()
	c := parse(tb, "  M: {max_size: 400, fields: ["+fields+"]}\n")
	return c, c.Spec.Messages()[0]
}

func unhex(tb testing.TB, text string) []byte {
	tb.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func encode(c *engine.Codec, m *model.Struct, text string) ([]byte, error) {
	record, err := c.ReadJSON(m, []byte(text))
	if err != nil {
		return nil, err
	}
	return c.Encode(record)
}

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.As(err, new(*meterwire.Error)) || !errors.Is(err, kind) || err.Error() != text {
		t.Errorf("got  %v (%v)\nwant %s (%v)", err, errors.Unwrap(err), text, kind)
	}
}

func bothWays(t *testing.T, c *engine.Codec, m *model.Struct, packet, text string) {
	t.Helper()
	data := unhex(t, packet)
	if record, err := c.Decode(m, data); err != nil {
		t.Error(err)
	} else if got := string(c.AppendJSON(nil, record)); got != text {
		t.Errorf("decoded %s, want %s", got, text)
	}
	if got, err := encode(c, m, text); err != nil || string(got) != string(data) {
		t.Errorf("encoded %x, %v; want %x", got, err, data)
	}
}

func TestValues(t *testing.T) {
	for _, tc := range []struct{ keys, hex, json string }{
		{"type: u24", "800102", "8388866"},
		{"type: i24, endian: little", "feffff", "-2"},
		{"type: u32, endian: big_swapped", "03040102", "16909060"},
		{"type: u32, endian: little_swapped", "02010403", "16909060"},
		{"type: u48", "ffffffffffff", "281474976710655"},
		{"type: u56", "00000000000001", `"1"`},
		{"type: i64", "8000000000000000", `"-9223372036854775808"`},
		{"type: bool", "01", "true"},
		{"type: bool, sentinel: 0xff", "ff", "null"},
		{"type: bcd, size: 3, endian: little", "563412", "123456"},
		{"type: bcd, size: 7", "99999999999999", "99999999999999"},
		{"type: bcd, size: 8", "9999999999999999", `"9999999999999999"`},
		{"type: signed_bcd, size: 2", "f012", "-12"},
		{"type: signed_bcd, size: 2", "9012", "9012"},
		{"type: u16, scale: 0.032", "0aef", "89.568"},
		{"type: u16, scale: 0.01", "0064", "1"},
		{"type: u8, scale: 0.5, offset: -40", "01", "-39.5"},
		{"type: u8, scale: 10", "0a", "100"},
		{"type: i8, scale: 1/3", "fe", "-0.6667"},
		{"type: u8, scale: 1/256", "01", "0.00390625"},
		{"type: u64, scale: 0.001", "ffffffffffffffff", `"18446744073709551.615"`},
		{"type: u8, enum: Level", "01", `"low"`},
		{"type: u8, enum: Level", "07", "7"},
		{"type: u8, enum: Level, sentinel: 0", "00", "null"},
		{"type: i16, sentinel: 0x8000, range: -5..5", "8000", "null"},
		{"type: u32, epoch: unix", "658dcae9", `"2023-12-28T19:22:17Z"`},
		{"type: u24, epoch: 2013-01-01T00:00:00Z, scale: 60", "010203", `"2013-02-15T20:51:00Z"`},
		{"type: i16, epoch: unix, scale: 0.001", "ffff", `"1969-12-31T23:59:59.999Z"`},
		{"type: u40, epoch: unix", "ffffffffff", "1099511627775"},
		{"type: Date", "29021800", `"2024-02-29T00:00:00Z"`},
		{"type: Date", "29021700", `{"day":29,"month":2,"year":23}`},
		{"type: Date", "29021801", `{"day":29,"month":2,"year":24,"reserved":"01"}`},
		{"type: f32", "41af3333", "21.9"},
		{"type: f32", "33d6bf95", "1e-7"},
		{"type: f32", "80000000", "-0"},
		{"type: f32", "ff800000", `"-Infinity"`},
		{"type: f32", "7fc00000", `"NaN"`},
		{"type: f32", "7f800001", `"NaN(0x7f800001)"`},
		{"type: f64, endian: little", "000000000000f8bf", "-1.5"},
		{"type: f64", "444b1ae4d6e2ef50", "1e+21"},
		{"type: f64", "fff8000000000000", `"NaN(0xfff8000000000000)"`},
		{"type: bytes, size: 2", "aa55", `"aa55"`},
		{"type: text, size: 4", "41004200", `"A\u0000B"`},
		{"type: text, size: 3, pad: space", "412020", `"A"`},
		{"type: text, size: 2", "ff41", `{"hex":"ff41"}`},
		{"type: text, size: rest", "22 5c 0a 3c 7f c2a0 e280ae efbbbf", `"\"\\\u000a<\u007f` + "\u00a0" + `\u202e\ufeff"`},
		{"external: Body, size: rest", "0102", `"0102"`},
		{"type: u16, total_size: rest", "", "[]"},
		{"type: Tree", "02 00 01 00", `{"kids":[{"kids":[]},{"kids":[{"kids":[]}]}]}`},
	} {
		t.Run(tc.keys+" "+tc.hex, func(t *testing.T) {
			c, m := message(t, "{name: v, "+tc.keys+"}")
			bothWays(t, c, m, tc.hex, `{"v":`+tc.json+"}")
		})
	}
}

// Layouts that several tests use.
const (
	status      = "{bits: u16, endian: little, fields: [{name: code, at: 0-3}, {name: trend, at: 8-10, type: int}, {name: on, at: 15, invert: true}]}"
	packedList  = "{name: n, type: u8}, {packed: msb_first, fields: [{name: v, width: 12, count: n}]}"
	filledUnion = "{name: k, type: u8}, {name: v, switch: k, cases: {1: A, 2: B}}"
	taggedUnion = "{name: k, type: u8}, {name: v, switch: k, cases: {1..3: A, 9: B}}"
	aheadUnion  = "{name: v, switch: k, cases: {1: A, 2: B}}, {type: reserved, size: 1}, {name: k, type: u8}"
	remaining   = "{name: a, type: u8, if: bytes_remain}, {name: b, type: u8, if: bytes_remain}, {name: end, type: u8, const: 0x16}"
	required    = "{name: n, type: u8}, {name: v, type: u8, if: bytes_remain or n != 0}"
	flagged     = "{name: has, type: bool}, {name: v, type: u8, if: has}"
	words       = "{name: n, type: u8}, {name: again, type: u8, equals: n}, {name: v, type: bytes, size: n * 2 - 2}"
	variants    = `{name: v, type: u16, endian: big if not flip else little}, {name: sum, type: u16, checksum: {switch: crc, cases: {
      xmodem: {algorithm: CRC-16/XMODEM, over: v}, ccitt: {algorithm: CRC-16/CCITT-FALSE, over: v}}}}`
)

func TestLayouts(t *testing.T) {
	for name, tc := range map[string]struct{ fields, hex, json string }{
		"bits":          {status, "0586", `{"code":5,"trend":-2,"on":false}`},
		"reserved bits": {status, "1008", `{"code":0,"trend":0,"on":true,"reserved_bits":2064}`},
		"msb first":     {packedList, "03 123abc7ff0", `{"v":[291,2748,2047]}`},
		"lsb first":     {"{packed: lsb_first, fields: [{name: v, width: 12, count: 3}, {name: w, width: 4, type: int}]}", "23c1abffe7", `{"v":[291,2748,2047],"w":-2}`},
		"filled tag":    {filledUnion, "02ff", `{"v":{"case":"B","b":-1}}`},
		"given tag":     {taggedUnion, "02ff", `{"k":2,"v":{"case":"A","a":255}}`},
		"default":       {"{name: k, type: u8}, {name: n, type: u8}, {name: v, switch: k, size: n, cases: {1: A}, default: Other}", "07 02 aabb", `{"k":7,"v":{"case":"Other","data":"aabb"}}`},
		"none remain":   {remaining, "16", `{}`},
		"one remains":   {remaining, "0116", `{"a":1}`},
		"left off":      {required, "00", `{"n":0}`},
		"not required":  {required, "0007", `{"n":0,"v":7}`},
		"absent":        {flagged, "00", `{"has":false}`},
		"present":       {flagged, "0109", `{"has":true,"v":9}`},
		"words":         {words, "0303 01020304", `{"v":"01020304"}`},
		"expression":    {"{name: mask, type: u8}, {name: v, type: u8, count: ones(mask & 15) if mask > 3 else 0}", "f5 0102", `{"mask":245,"v":[1,2]}`},
		"trailer":       {"{name: v, type: Label, total_size: rest}, {name: end, type: u8}", "0141 00 09", `{"v":[{"text":"A"},{"text":""}],"end":9}`},
		"sum first":     {"{name: s, type: u8, checksum: {algorithm: sum, over: [n, v]}}, {name: n, type: u8}, {name: gap, type: u8}, {name: v, type: bytes, size: n}", "01 02 07 807f", `{"gap":7,"v":"807f"}`},
		"variants":      {variants, "0102 1373", `{"v":258}`},
	} {
		t.Run(name, func(t *testing.T) {
			c, m := message(t, tc.fields)
			bothWays(t, c, m, tc.hex, tc.json)
		})
	}
}

func TestTagAfterItsUnion(t *testing.T) {
	c, m := message(t, "{name: v, switch: k, cases: {1: A, 2..3: B}}, {name: k, type: u8}")
	bothWays(t, c, m, "ff03", `{"v":{"case":"B","b":-1},"k":3}`)
}

func TestParameters(t *testing.T) {
	c, m := message(t, variants)
	crc, flip := c.Spec.Params[0], c.Spec.Params[1]
	c = c.With(model.Params{crc: 1, flip: 1})
	bothWays(t, c, m, "0102 0e7c", `{"v":513}`)

	c = c.WithParam(crc, 2)
	_, err := c.Decode(m, unhex(t, "0102 0e7c"))
	wantError(t, err, meterwire.ErrRange, "p.M.crc: 2 is outside 0..1")
}

func TestChecksums(t *testing.T) {
	for algorithm, want := range map[string]string{
		"xor": "31", "sum": "01dd", "negated_sum": "fffffe23",
		"CRC-8/SMBUS": "f4", "CRC-8/MAXIM-DOW": "a1",
		"CRC-16/ARC": "bb3d", "CRC-16/X-25": "906e", "CRC-16/RIELLO": "63d0", "CRC-16/GENIBUS": "d64e",
		"CRC-32/ISO-HDLC": "cbf43926", "CRC-32/ISCSI": "e3069283",
		// CRC-16/XMODEM gives 31c3; this is its mirror image.
		"{poly: 0x1021, reflect_out: true}": "c38c",
	} {
		t.Run(algorithm, func(t *testing.T) {
			width := map[int]string{2: "u8", 4: "u16", 8: "u32"}[len(want)]
			c, m := message(t, "{name: v, type: text, size: 9}, {name: s, type: "+width+", checksum: {algorithm: "+algorithm+", over: v}}")
			bothWays(t, c, m, "313233343536373839"+want, `{"v":"123456789"}`)
		})
	}
}
