package engine_test

import (
	"encoding/hex"
	"testing"

	"github.com/meterwire/meterwire"
)

func TestCodings(t *testing.T) {
	for _, tc := range []struct{ keys, hex, json string }{
		{"type: ones_complement, size: 2", "fffe", "-1"},
		{"type: sign_magnitude, size: 2", "8001", "-1"},
		{"type: sign_magnitude, size: 1, sentinel: 0x80", "80", "null"},
		// The examples of the protobuf and MIDI documents.
		{"type: varint", "9601", "150"},
		{"type: varint, endian: big", "c000", "8192"},
		{"type: zigzag", "ffffffff0f", "-2147483648"},
		{"type: varint, max_size: 10", "ffffffffffffffffff01", `"18446744073709551615"`},
		{`type: digits, format: "%5d"`, hex.EncodeToString([]byte("  -42")), "-42"},
		{`type: digits, format: "%+05d"`, hex.EncodeToString([]byte("+0042")), "42"},
		{`type: digits, format: "%08.3f"`, hex.EncodeToString([]byte("-012.340")), "-12.34"},
		{`type: digits, format: "%6.2f"`, hex.EncodeToString([]byte("  0.05")), "0.05"},
		{`type: digits, format: "%04X"`, hex.EncodeToString([]byte("00FF")), "255"},
		{"type: f16", "3555", "0.33325195"},
		{"type: f16", "0001", "5.9604645e-8"},
		{"type: f16", "fbff", "-65504"},
		{"type: f16", "7c01", `"NaN(0x7c01)"`},
		{"type: f64, endian: little, scale: 0.001", "33333333330cac40", "3.5901"},
		{"type: f32, scale: 0.5, offset: -1", "33d6bf95", "-0.99999995"},
		{"type: f32, scale: 10", "7e967699", "1000000000000000000000000000000000000000"},
		{"type: f32, scale: 10", "80000000", "-0"},
		{"type: f32, offset: 1", "80000000", `"NegativeZero"`},
		{"type: u8, scale: 0.5, sentinel: {0: external, 255: error}", "ff", `"error"`},
		{"type: u8, sentinel: {250..255: error}", "fb", `"error","v_raw":251`},
		{"type: flag", "60", `true,"v_raw":96`},
		{"bits: u16, fields: [{name: n, at: [0-3, 12-15]}, {name: m, at: 4-11, type: bcd}]", "1982", `{"n":33,"m":98}`},
		{`type: text, terminator: "0d0a"`, "410d0d0a", `"A\u000d"`},
		{"type: u16, terminator: ff", "00ff 0102 ff", "[255,258]"},
		{"type: u8, while: item >= 128", "80ff01", "[128,255,1]"},
		{typeF, "160ead2c", `{"time":"2021-12-13T14:22:00Z","invalid":false}`},
		{typeF, "1600adcc", `{"minute":22,"invalid":false,"hour":0,"day":13,"month":12,"year":101}`},
		{typeF, "960ead2c", `{"minute":22,"invalid":true,"hour":14,"day":13,"month":12,"year":21}`},
		{typeF, "000041b1", `{"time":"1990-01-01T00:00:00Z","invalid":false}`},
	} {
		t.Run(tc.keys+" "+tc.hex, func(t *testing.T) {
			c, m := message(t, "{name: v, "+tc.keys+"}")
			bothWays(t, c, m, tc.hex, `{"v":`+tc.json+"}")
		})
	}
}

const (
	typeF = `calendar: {pivot_year: 1990, valid: not invalid}, fields: [{bits: u32, endian: little, fields: [{name: minute, at: 0-5},
      {name: invalid, at: 7}, {name: hour, at: 8-12}, {name: day, at: 16-20}, {name: month, at: 24-27}, {name: year, at: [28-31, 21-23]}]}]`
	padded = "{name: v, type: u16, while: bytes_remain >= 2}, {name: pad, type: reserved, size: rest}"
	tailed = "{name: v, type: u8}, {name: pad, type: reserved, size: rest, max_size: 1}"
)

func TestMoreLayouts(t *testing.T) {
	const announced = "{name: none, type: bool, fill: true}, {name: v, type: u8, if: not none}"
	for name, tc := range map[string]struct{ fields, hex, json string }{
		"no padding":   {padded, "0001", `{"v":[1]}`},
		"zero padding": {padded, "0001 00", `{"v":[1],"pad":"00"}`},
		"announced":    {announced, "0007", `{"v":7}`},
		"left out":     {announced, "01", `{}`},
		"outer field":  {"{name: n, type: u8}, {name: v, count: 2, fields: [{name: w, type: bytes, size: n}]}", "01 aa bb", `{"n":1,"v":[{"w":"aa"},{"w":"bb"}]}`},
	} {
		t.Run(name, func(t *testing.T) {
			c, m := message(t, tc.fields)
			bothWays(t, c, m, tc.hex, tc.json)
		})
	}
}

func TestHalfFloatsRoundToEven(t *testing.T) {
	c, m := message(t, "{name: v, type: f16}")
	for text, want := range map[string]string{"2049": "6800", "2049.0000000000000000001": "6801", "2051": "6802", "65519.9": "7bff", "-1e-9": "8000"} {
		if got, err := encode(c, m, `{"v":`+text+"}"); hex.EncodeToString(got) != want {
			t.Errorf("%s: got %x, %v; want %s", text, got, err, want)
		}
	}
}

func TestCodingsRefuseASecondSpelling(t *testing.T) {
	for _, tc := range []struct {
		fields, hex string
		kind        error
		text        string
	}{
		{"{name: v, type: ones_complement, size: 1}", "ff", meterwire.ErrRange, ".v at byte 0: the number is minus zero"},
		{"{name: v, type: varint}", "8000", meterwire.ErrRange, ".v at byte 0: the varint has more bytes than its value needs"},
		{"{name: v, type: varint, max_size: 2}", "808001", meterwire.ErrRange, ".v at byte 0: the varint goes on beyond 2 bytes"},
		{"{name: v, type: varint, max_size: 10}", "ffffffffffffffffff02", meterwire.ErrRange, ".v at byte 0: the varint has more than 64 bits"},
		{"{name: v, type: varint}", "80", meterwire.ErrShort, ".v at byte 0: need 2 bytes, have 1"},
		{`{name: v, type: digits, format: "%3d"}`, "303432", meterwire.ErrRange, `.v at byte 0: "042" is not a number written like " 99"`},
		{`{name: v, type: text, terminator: "00"}`, "41", meterwire.ErrShort, ".v at byte 0: the bytes end before the terminator 00"},
		{tailed, "010000", meterwire.ErrTrailing, ".pad at byte 2: 1 trailing byte after the last field"},
		{"{name: k, type: u8}, {name: v, switch: k, cases: {75: A}}", "7500", meterwire.ErrUnknownMessage,
			".v at byte 1: no case for k = 0x75; if the key of case A is meant as hex, write 0x75 for 75"},
	} {
		c, m := message(t, tc.fields)
		_, err := c.Decode(m, unhex(t, tc.hex))
		wantError(t, err, tc.kind, "p.M"+tc.text)
	}
}

func TestEncodingRefusesWhatWouldDecodeDifferently(t *testing.T) {
	for _, tc := range []struct{ keys, json, text string }{
		{"type: u8, while: item >= 128", "[]", " at byte 0: needs at least one item"},
		{"type: u8, while: item >= 128", "[1,1]", "[0] at byte 0: is not the last item, so item >= 128 must hold"},
		{"type: u8, terminator: ff ff", "[1,255]", "[1] at byte 1: would be taken for the terminator ffff"},
		{"type: bytes, terminator: aa aa", `"aa"`, " at byte 0: holds its terminator aaaa, and so would end early"},
		{"type: flag", `false,"v_raw":1`, ": v_raw is 1, which stands for another value; correct it or leave it out"},
		{"type: flag", `true,"v_raw":256`, "_raw: 256 is outside 0..255"},
		{"type: u8, sentinel: {255: error}", "255", ": this value is stored as the one that means error"},
		{"type: f16", "65520", ": the field cannot hold 65520"},
		{typeF, `{"time":"2090-01-01T00:00:00Z","invalid":false}`, ".time: the year 2090 is outside 1990..2089"},
		{typeF, `{"time":"2020-01-01T00:00:00Z","invalid":true}`, ".time: is a time only if not invalid"},
	} {
		c, m := message(t, "{name: v, "+tc.keys+"}")
		_, err := encode(c, m, `{"v":`+tc.json+"}")
		wantError(t, err, meterwire.ErrRange, "p.M.v"+tc.text)
	}
}
