package vectors_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/vectors"
)

// run checks a spec. Its messages start on line 10.
func run(t *testing.T, messages, vectorList string) (*model.Spec, []string) {
	t.Helper()
	spec, diags := check.Source("s", []byte(`meterwire: 1
package: p
endian: big
enums: {Level: {0: none, 1: low}}
structs:
  A: {fields: [{name: a, type: u8}]}
  B: {fields: [{name: b, type: i8}]}
  Date: {calendar: {base_year: 2000}, fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}, {type: reserved, size: 1}]}
messages:
`+messages+"\nvectors:\n"+vectorList))
	if spec == nil {
		t.Fatal(diags)
	}
	var lines []string
	for _, d := range vectors.Check(spec).Sorted() {
		lines = append(lines, strings.Replace(d.String(), ` vector "v":`, "", 1))
	}
	return spec, lines
}

// one checks a vector, whose keys start on line 15, of a message M.
func one(t *testing.T, fields string, keys ...string) (*model.Vector, []string) {
	t.Helper()
	spec, lines := run(t, "  M: {fields: ["+fields+"]}", "- name: v\n  source: constructed\n  message: M\n  "+strings.Join(keys, "\n  "))
	return spec.Vectors[0], slices.DeleteFunc(lines, func(line string) bool { return strings.Contains(line, "warning") })
}

const summerDate = "calendar: {base_year: 2000}, fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}, {name: summer, type: bool}]"

func TestLiteralsAreReadByType(t *testing.T) {
	for _, tc := range []struct{ keys, hex, written, json string }{
		{"type: bytes, size: 2", "0104", "0104", `"0104"`},
		{"type: bytes, size: 2", "1e10", "1e10", `"1e10"`},
		{"type: bytes, size: 2", "aa55", "AA 55", `"aa55"`},
		{"type: u8", "0a", "010", "10"},
		{"type: u8", "00", "00", "0"},
		{"type: u8", "1e", "0x1E", "30"},
		{"type: i8", "fb", "-0b101", "-5"},
		{"type: u8", "64", "+1e2", "100"},
		{"type: u8, scale: 0.5", "01", ".50", "0.5"},
		{"type: u64", "ffffffffffffffff", "18446744073709551615", `"18446744073709551615"`},
		{"type: u64", "ffffffffffffffff", `"18446744073709551615"`, `"18446744073709551615"`},
		{"type: u8, enum: Level", "01", "1", `"low"`},
		{"type: u8, sentinel: 255", "ff", "~", "null"},
		{"type: bool", "01", "True", "true"},
		{"type: f32", "41af3333", "21.9", "21.9"},
		{"type: f32", "ff800000", "-.inf", `"-Infinity"`},
		{"type: u32, epoch: unix", "658dcae9", "2023-12-28T20:22:17+01:00", `"2023-12-28T19:22:17Z"`},
		{"type: text, size: 4", "312e3130", "1.10", `"1.10"`},
		{"type: text, size: 4", "6e756c6c", "null", `"null"`},
		{"type: text, size: 2", "ff10", "{hex: ff 10}", `{"hex":"ff10"}`},
		{"type: u8, sentinel: {0: external, 255: error}", "ff", "error", `"error"`},
		{"type: flag", "01", "True", `true,"v_raw":1`},
		{"type: flag", "60", "true, v_raw: 0x60", `true,"v_raw":96`},
		{summerDate, "18021d01", "{summer: true, time: 2024-02-29T00:00:00Z}", `{"time":"2024-02-29T00:00:00Z","summer":true}`},
		{"type: Date", "18021d00", "{year: 24, month: 02, day: 29}", `"2024-02-29T00:00:00Z"`},
		{"type: Date", "18021d07", "2024-02-29T00:00:00Z", `{"year":24,"month":2,"day":29,"reserved":"07"}`},
	} {
		v, errs := one(t, "{name: v, "+tc.keys+"}", "hex: "+tc.hex, "value: {v: "+tc.written+"}")
		if want := `{"v":` + tc.json + "}"; len(errs) > 0 || v.JSON != want {
			t.Errorf("%s as %s: got %s %q, want %s", tc.written, tc.keys, v.JSON, errs, want)
		}
	}
}

func TestResults(t *testing.T) {
	v, errs := one(t, "{type: reserved, size: 1}, {name: v, type: u16, total_size: rest}", "hex: 07 0001 0002", "value: {v: [1, 2]}")
	if len(errs) > 0 || v.Value == nil || v.JSON != `{"reserved":"07","v":[1,2]}` || !slices.Equal(v.ValidPrefixes, []int{1, 3}) {
		t.Errorf("got %+v, %q", v, errs)
	}
	v, errs = one(t, "{name: a, type: u8}, {name: b, type: u8, if: bytes_remain}", "hex: 0102", "value: {a: 1, b: 2}")
	if len(errs) > 0 || !slices.Equal(v.ValidPrefixes, []int{1}) {
		t.Errorf("got %+v, %q", v, errs)
	}
	v, errs = one(t, "{name: v, type: u8, count: 2}", "value: {v: [010, 0x100]}", "error: range", "field: v[1]")
	if len(errs) > 0 || v.JSON != `{"v":[10,256]}` {
		t.Errorf("got %+v, %q", v, errs)
	}
}

// Lists that allow any bytes are skipped in the search for prefixes, and others are not.
func TestPrefixesOfLists(t *testing.T) {
	for keys, want := range map[string][]int{"": {1, 2, 3}, ", range: 0..1": {2}} {
		v, errs := one(t, "{name: v, type: u8, total_size: rest}, {name: last, type: u8, count: 1"+keys+"}", "hex: 07010700", "value: {v: [7, 1, 7], last: [0]}")
		if len(errs) > 0 || !slices.Equal(v.ValidPrefixes, want) {
			t.Errorf("%q: got %v, %q; want %v", keys, v.ValidPrefixes, errs, want)
		}
	}
}

func TestErrors(t *testing.T) {
	const (
		number = "{name: volume, type: u8}"
		list   = "{name: n, type: u8}, {name: v, type: u8, count: n}"
		union  = "{name: k, type: u8}, {name: v, switch: k, cases: {1: A, 2: B}}"
		maybe  = "{name: v, type: u8, if: bytes_remain}"
	)
	for name, tc := range map[string]struct{ fields, keys, want string }{
		"all mismatches, each on its line": {
			"{name: a, type: u8, scale: 0.5}, {name: b, type: i8}, {name: c, type: u8, enum: Level}",
			"hex: 03ff00;value:;  a: 3;  b: 255;  c: low",
			"s:17:8: a: wanted 3, got 1.5\ns:18:8: b: wanted 255, got -1 (255 is outside -128..127)\n" + `s:19:8: c: wanted "low", got "none"`,
		},
		"item":           {list, "hex: 020102;value: {v: [1, 3]}", "s:16:18: v[1]: wanted 3, got 2"},
		"list length":    {list, "hex: 020102;value: {v: [1]}", "s:16:14: v: wanted a list of 1, got 2: [1,2]"},
		"not a list":     {list, "hex: 0101;value: {v: 1}", "s:16:14: v: must be a list"},
		"filled field":   {list, "hex: 00;value: {n: 0, v: []}", "s:16:11: n: is filled in by encoding; leave it out"},
		"reserved":       {"{type: reserved, size: 1}", "hex: 01;value: {reserved: 02}", `s:16:21: reserved: wanted "02", got "01"`},
		"time":           {"{name: v, type: Date}", "hex: 18021d00;value: {v: 2024-02-28T00:00:00Z}", `s:16:14: v: wanted "2024-02-28T00:00:00Z", got "2024-02-29T00:00:00Z"`},
		"raw left out":   {"{name: v, type: flag}", "hex: 60;value: {v: true}", "s:16:14: v: by itself true means 1, and the packet has 96; add v_raw: 96"},
		"other raw":      {"{name: v, type: flag}", "hex: 60;value: {v: true, v_raw: 2}", `s:16:27: v_raw: wanted "2", got 96`},
		"right raw only": {"{name: v, type: flag}", "hex: 60;value: {v: false, v_raw: 96}", "s:16:14: v: wanted false, got true"},
		"time with a flag": {"{name: v, " + summerDate + "}", "hex: 18021d01;value: {v: {time: 2024-02-28T00:00:00Z, summer: true}}",
			`s:16:21: v: wanted {"time":"2024-02-28T00:00:00Z","summer":true}, got {"time":"2024-02-29T00:00:00Z","summer":true}`},
		"time and a part": {"{name: v, " + summerDate + "}", "hex: 18021d01;value: {v: {day: 29, time: 2024-02-29T00:00:00Z, summer: true}}",
			"s:16:15: v.day: cannot stand beside time, which gives all the parts"},
		"not a number":     {number, "hex: 01;value: {volume: one}", `s:16:19: volume: wanted "one", got 1 (want a number, have a string)`},
		"not a mapping":    {"{name: v, type: A}", "hex: 01;value: {v: 1}", "s:16:14: v: must be a mapping with the fields of A"},
		"misspelt key":     {number, "hex: 01;value: {volune: 1}", "s:16:10: volume: is missing; the packet has 1\n" + `s:16:11: value: M has no field "volune"; did you mean "volume"?`},
		"absent":           {maybe, `hex: "";value: {v: 1}`, "s:16:14: v: wanted a value, but the field is absent from the packet"},
		"present":          {maybe, "hex: 01;value: {}", "s:16:10: v: is missing; the packet has 1"},
		"other case":       {union, "hex: 0101;value: {v: {case: B, b: 1}}", "s:16:21: v: wanted case B, got A"},
		"no such case":     {union, "hex: 0101;value: {v: {case: Battery}}", `s:16:21: v: has no case "Battery"`},
		"no case":          {union, "hex: 0101;value: {v: {a: 1}}", `s:16:14: v: must be a mapping whose "case" is one of A, B`},
		"does not decode":  {number, "hex: 0102;value: {volume: 300}", "s:12:3: the packet does not decode: p.M at byte 1: 1 trailing byte after the last field\ns:16:19: volume: 300 is outside 0..255"},
		"decodes":          {number, "hex: 01;error: short", "s:12:3: wanted error short, but the packet decodes as M"},
		"other error":      {number, "hex: 0102;error: short", "s:12:3: wanted error short, got trailing: p.M at byte 1: 1 trailing byte after the last field"},
		"other field":      {list, "hex: 01;error: short;field: n", "s:12:3: wanted the error at field n, got: p.M.v[0] at byte 1: need 1 byte, have 0"},
		"encodes":          {number, "value: {volume: 1};error: range", "s:12:3: wanted error range, but the value encodes"},
		"malformed refuse": {number, "value: {};error: range", "s:15:10: volume: is missing"},
		"too long": {
			"{name: v, type: bytes, size: rest}", fmt.Sprintf("hex: %s;value: {v: %[1]s}", strings.Repeat("ab", vectors.MaxOpenSize+1)),
			"s:12:3: the packet has 4097 bytes; the limit is 4096 for a message that reads to the end",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, errs := one(t, tc.fields, strings.Split(tc.keys, ";")...)
			if diff := cmp.Diff(strings.Split(tc.want, "\n"), errs); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestDispatch(t *testing.T) {
	_, got := run(t, "  M: {direction: uplink, ports: [1], fields: [{name: v, type: u8}]}", `
- {name: other port, source: constructed, direction: uplink, port: 2, hex: 01, error: unknown, field: port}
- {name: chosen but short, source: constructed, direction: uplink, port: 1, hex: "", error: short, field: v}
- {name: v, source: constructed, direction: uplink, port: 1, hex: 01, error: unknown}`[1:])
	if diff := cmp.Diff([]string{"s:14:3: wanted error unknown, but the packet decodes as M"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestMeaning(t *testing.T) {
	const (
		message = `  M:
    fields: [{name: n, type: u8}, {name: half, value: n / 2}, {name: step, value: n + 1, hidden: true}, {name: seen, value: received_at}]
    readings:
    - {quantity: pulses, kind: total, value: n}
    - {quantity: leak, value: n > 9, if: n > 5}`
		pulses = "{quantity: pulses, kind: total, value: 3}"
		shown  = `{"quantity":"pulses","value":3,"kind":"total"}`
	)
	for keys, want := range map[string]string{
		"value: {n: 3, half: 1.50, seen: null}, readings: [" + pulses + "]": "warning: reading leak of M is in the readings of no vector",
		"value: {n: 3, half: 1}":                                               "half: wanted 1, got 1.5",
		"value: {n: 3, step: 4}":                                               "step: is hidden; leave it out",
		"value: {n: 3, seen: 2024-01-01T00:00:00Z}":                            `seen: wanted "2024-01-01T00:00:00Z", got null (the vector gives no received_at)`,
		"value: {n: 3}, readings: []":                                          "readings[0] is missing; the packet gives 1, and that one is " + shown,
		"value: {n: 3}, readings: [" + pulses + ", " + pulses + "]":            "readings[1]: wanted " + shown + ", but the packet gives only 1",
		"value: {n: 3}, readings: [{quantity: pulses, kind: total, value: 4}]": `readings[0]: wanted {"quantity":"pulses","value":4,"kind":"total"}, got ` + shown,
	} {
		_, got := run(t, message, "- {name: v, source: constructed, message: M, hex: 03, "+keys+"}")
		if len(got) != 1 || !strings.Contains(got[0], ": "+want) {
			t.Errorf("%s:\ngot  %q\nwant %s", keys, got, want)
		}
	}
}

func TestReadingsOfAnExternalType(t *testing.T) {
	const (
		message = `  M:
    fields: [{name: n, type: u8}, {name: records, external: Records, size: rest}]
    readings: [{from: records}, {quantity: pulses, kind: total, value: n}]`
		external = "{quantity: energy, kind: total, value: 5, unit: Wh}"
	)
	for readings, want := range map[string]string{
		external + ", {quantity: pulses, kind: total, value: 3}": "",
		external + ", {quantity: pulses, kind: total, value: 4}": `the packet gives {"quantity":"pulses","value":3,"kind":"total"}, which is missing`,
	} {
		_, got := run(t, message, `- {name: v, source: constructed, message: M, hex: "0301", value: {n: 3, records: "01"}, readings: [`+readings+"]}")
		if (len(got) == 0) != (want == "") || !strings.Contains(strings.Join(got, "\n"), want) {
			t.Errorf("%s:\ngot  %q\nwant %s", readings, got, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	_, got := run(t, `  Untried: {fields: [{name: v, type: i8}]}
  M:
    fields:
    - {name: k, type: u8}
    - {name: v, switch: k, cases: {1: A, 2: B}}
    - {name: absent, type: i8, sentinel: -128}
    - {name: tried, type: i8, count: 2}
    - {name: never, type: i8, range: 0..9}`, `
- {name: v, source: constructed, message: M, hex: 0101 80 01ff 00, value: {v: {case: A, a: 1}, absent: null, tried: [1, -1], never: 0}}
- {name: bad, source: constructed, message: Untried, hex: "", error: short}`)
	want := []string{
		"s:10:3: warning: message Untried has no good vector",
		"s:14:7: warning: case B of union v of M has no good vector",
		"s:15:7: warning: signed field absent of M has no vector with a negative number on the wire",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
