package engine_test

import (
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
)

func TestReadOtherSpellings(t *testing.T) {
	for _, tc := range []struct{ keys, json, hex string }{
		{"type: u8", "1.20e1", "0c"},
		{"type: u8", "-0.0e999999999999999999999", "00"},
		{"type: u8", "0." + strings.Repeat("0", 299) + "1e300", "01"},
		{"type: u64", "18446744073709551615", "ffffffffffffffff"},
		{"type: u8, scale: 0.5", "21.500", "2b"},
		{"type: u8, enum: Level", "1", "01"},
		{"type: u32, epoch: unix", `"2023-12-28T21:22:17.000+02:00"`, "658dcae9"},
		{"type: u32, epoch: unix", "1", "00000001"},
		{"type: Date", `"2024-02-28T23:00:00-01:00"`, "29021800"},
		{"type: f32", "21.900000001", "41af3333"},
		{"type: bytes, size: 1", `"AB"`, "ab"},
		{"type: text, size: 4", `"\ud83d\udca7"`, "f09f92a7"},
		{"type: text, size: 6", `"\\ud83d"`, "5c7564383364"},
		{"type: text, size: 2", `{"hex":"41"}`, "4100"},
		{"switch: flip, cases: {false: A, true: B}", ` { "a" : 1, "case" : "A" } `, "01"},
	} {
		c, m := message(t, "{name: v, "+tc.keys+"}")
		if got, err := encode(c, m, `{"v":`+tc.json+"}"); err != nil || hex.EncodeToString(got) != tc.hex {
			t.Errorf("%s as %s: got %x, %v; want %s", tc.json, tc.keys, got, err, tc.hex)
		}
	}
}

func TestReadRefusesValues(t *testing.T) {
	const tooLong = ": the number has more than 400 characters, or an exponent beyond ±400"
	for kind, cases := range map[error][]struct{ keys, json, text string }{
		meterwire.ErrRange: {
			{"type: u8", "256", ": 256 is outside 0..255"},
			{"type: u8", "0." + strings.Repeat("0", 399) + "1e400", tooLong},
			{"type: u8", "1.5", ": 1.5 is not a whole number"},
			{"type: u8", "1e999999999", tooLong},
			{"type: u8", "1e-99999999999999999999", tooLong},
			{"type: u8, scale: 0.5", "21.3", ": the value is between two steps; the nearest is 21.5"},
			{"type: u8, scale: -0.5", "1", ": -2 is outside the raw range 0..255"},
			{"type: u8, scale: 1/3", "0.33", ": the value is between two steps; the nearest is 0.3333"},
			{"type: u8, sentinel: 255", "255", ": this value is stored as the sentinel that means absent"},
			{"type: u8, enum: Level", `"high"`, `: "high" is not one of none, low`},
			{"type: u32, epoch: unix", `"1969-12-31T23:59:59Z"`, `: the field cannot hold 1969-12-31T23:59:59Z`},
			{"type: u32, epoch: unix, scale: 60", `"2024-01-01T00:00:01Z"`, `: the time is finer than the field can hold`},
			{"type: u32, epoch: unix", `"2024-01-01T00:00:00.0000000001Z"`, `: the time is finer than the field can hold`},
			{"type: Date", `"2024-01-01T01:00:00Z"`, `: the time is finer than the field can hold`},
			{"type: Date", `"1999-01-01T00:00:00Z"`, `: "1999-01-01T00:00:00Z" does not fit: year -1 is outside 0..255`},
			{"type: f32", "1e39", ": the field cannot hold 1e39"},
			{"type: bytes, size: 2", `"aa"`, ": has 1 byte, want 2"},
			{"type: text, size: 2", `"abc"`, ": the text has 3 bytes, and 2 fit"},
			{"type: text, size: 2, pad: space", `"a "`, ": the text ends in 0x20, which would be taken for padding"},
			{"type: u8, count: 2", "[1,2,3]", ": has 3 items, want 2"},
			{"bits: u8, fields: [{name: low, at: 0-3}]", `{"low":0,"reserved_bits":17}`, ".reserved_bits: 0x11 has bits outside the reserved ones, 0xf0"},
		},
		meterwire.ErrUnknownMessage: {
			{"type: u8, supported: 1", "2", ": unknown message: v 2 is not supported (only 1)"},
		},
		meterwire.ErrJSON: {
			{"type: u8", `"1"`, ": want a number, have a string"},
			{"type: u8", "null", ": want a number, have null"},
			{"type: u64", `"0x1"`, `: want a number, have a string`},
			{"type: bool", "1", ": want a boolean, have a number"},
			{"type: f32", `"NaN(0x1)"`, `: want a number, have a string`},
			{"type: u32, epoch: unix", `"2024-01-01T0:00:00Z"`, `: "2024-01-01T0:00:00Z" is not a time such as 2024-03-05T10:15:30Z`},
			{"type: bytes, size: 1", `"\u001b"`, `: "\x1b" is not pairs of hex digits`},
			{"type: u8, count: 2", "[1,true]", "[1]: want a number, have a boolean"},
			{"type: Pair", `{"x":1}`, ".y: the key is missing"},
			{"type: Pair", `{"x":1,"x":1}`, ".x: the key is given twice"},
			{"type: Label", `{"n":1}`, ".n: unknown key; the keys here are: text"},
			{"switch: flip, cases: {false: A, true: B}", `{"a":1}`, ".case: the key is missing"},
			{"switch: flip, cases: {false: A, true: B}", `{"case":"C"}`, `.case: "C" is not one of A, B`},
		},
	} {
		for _, tc := range cases {
			t.Run(tc.keys+" "+tc.json, func(t *testing.T) {
				c, m := message(t, "{name: v, "+tc.keys+"}")
				_, err := c.ReadJSON(m, []byte(`{"v":`+tc.json+"}"))
				wantError(t, err, kind, "p.M.v"+tc.text)
			})
		}
	}
}

func TestReadRefusesBrokenText(t *testing.T) {
	c, m := message(t, "{name: v, type: text, size: rest}")
	for _, text := range []string{
		"", `{"v":"a"`, `{"v":"a",}`, `{"v":"a"} {}`, "[]", "null",
		"{\"v\":\"\xff\"}", `{"v":"\ud83d"}`, `{"v":"\udca7\ud83d"}`, `{"v":` + strings.Repeat("[", 1e6),
	} {
		if _, err := c.ReadJSON(m, []byte(text)); !errors.Is(err, meterwire.ErrJSON) {
			t.Errorf("%.30q: got %v, want ErrJSON", text, err)
		}
	}
}
