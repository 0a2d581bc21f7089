package load_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/load"
)

// frozen returns a file of testdata/v1, which every later release must read the same way.
func frozen(tb testing.TB, name string) string {
	tb.Helper()
	src, err := os.ReadFile("testdata/v1/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(src)
}

// savedForms returns text as it is, and as editors and shells may save it.
func savedForms(text string) map[string][]byte {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	wide := func(order binary.ByteOrder) []byte {
		data, _ := binary.Append(nil, order, utf16.Encode([]rune("\ufeff"+crlf)))
		return data
	}
	return map[string][]byte{
		"clean":            []byte(text),
		"BOM":              []byte("\ufeff" + text),
		"CRLF":             []byte(crlf),
		"UTF-16LE":         wide(binary.LittleEndian),
		"UTF-16BE":         wide(binary.BigEndian),
		"blank lines":      []byte("\n\n" + strings.ReplaceAll(text, "\n", "  \n\n")),
		"no final newline": []byte(strings.TrimSpace(text)),
	}
}

func TestVersion1Programs(t *testing.T) {
	var want c1219.Request
	if err := prototext.Unmarshal([]byte(frozen(t, "program.txtpb")), &want); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"program.yaml", "program.txtpb"} {
		for form, src := range savedForms(frozen(t, name)) {
			if got, err := load.Program("no extension", src); err != nil || !proto.Equal(got, &want) {
				t.Errorf("%s, %s: got %v, %v", name, form, got, err)
			}
		}
	}
}

func TestVersion1Profile(t *testing.T) {
	want := c1219.Profile{
		IDs:         c1219.MessageIDs{Request: 320, Response: 321, Abort: 10},
		BigEndianID: true, BigEndianCRC: true, CRCSkipsID: true, BigEndianNumbers: true, SignedNumbers: true,
		ActionTypes: map[c1219.ActionType]int32{0: 9, 1: 0, 2: 1, 3: 2},
		PatchTypes:  map[c1219.PatchType]int32{0: 1, 1: 0},
		TableTypes:  map[c1219.TableType]int32{0: 2, 1: 0, 2: 1},
		ResultCodes: map[c1219.ResultCode]int32{},
	}
	for code := range int32(17) {
		want.ResultCodes[c1219.ResultCode(code)] = 100 + code
	}
	for form, src := range savedForms(frozen(t, "profile.yaml")) {
		if got, err := load.Profile("p", src); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", form, got, err)
		}
	}
	if got, err := load.Profile("p", []byte("version: 1")); err != nil || !reflect.DeepEqual(got, c1219.Profile{}) {
		t.Errorf("the default is %+v, %v", got, err)
	}
}

const steps = "version: 1\noperations:\n"

func TestHexMeansWhatTheAuthorSees(t *testing.T) {
	for text, want := range map[string]string{
		"0104": "\x01\x04", "1e10": "\x1e\x10", "00": "\x00", "0x0A0b": "\x0a\x0b", "0x01, 0x02": "\x01\x02",
		"12:30": "\x12\x30", "2027-01-31": "\x20\x27\x01\x31", "'AB\u00a0cd'": "\xab\xcd", "|\n        01 02\n        03": "\x01\x02\x03",
	} {
		got, err := load.Program("p", []byte(steps+"  - write:\n      table: st5\n      hex: "+text))
		if err != nil || string(got.Operations[0].TableData) != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestNumberThatOutgrowsItsFieldIsRefused(t *testing.T) {
	for _, format := range []string{
		"operations {action: C1219_ACTION_READ tableType: STD_TBL tableNum: %s}",
		"operations {action: %s tableType: STD_TBL tableNum: 1}",
		steps + "- read: {table: ST%s}",
		steps + "- read: {table: ST1, offset: %s, length: 1}",
		steps + "- set_time\ncorr_id: %s",
	} {
		for number, ok := range map[string]bool{"1": true, "4294967297": false, "18446744073709551617": false} {
			if got, err := load.Program("p", fmt.Appendf(nil, format, number)); (err == nil) != ok || (got != nil) != ok {
				t.Errorf("%s with %s: got %v, %v", format, number, got, err)
			}
		}
	}
}

func TestSpellingsOfATime(t *testing.T) {
	for _, text := range []string{"2027-01-31T02:00:00Z", "2027-01-31 03:00:00+01:00", "2027-01-30T20:00:00-0600", "1801360800"} {
		if got, err := load.Program("p", []byte(steps+"- set_time\nstart: "+text)); err != nil || got.GetStartTime() != 1801360800 {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestManualStatesTheDefaultProfile(t *testing.T) {
	page, err := os.ReadFile("../../docs/c1219.md")
	blocks := regexp.MustCompile("(?s)```yaml(.*?)```").FindAllSubmatch(page, -1)
	if err != nil || len(blocks) != 2 {
		t.Fatalf("want a program and a profile, got %d blocks, %v", len(blocks), err)
	}
	if _, err := load.Program("program", blocks[0][1]); err != nil {
		t.Error(err)
	}
	want := c1219.Profile{
		IDs:         c1219.MessageIDs{Request: 1, Response: 2, Abort: 3},
		ActionTypes: ownNumbers[c1219.ActionType](c1219.ActionType_name), PatchTypes: ownNumbers[c1219.PatchType](c1219.PatchType_name),
		TableTypes: ownNumbers[c1219.TableType](c1219.TableType_name), ResultCodes: ownNumbers[c1219.ResultCode](c1219.ResultCode_name),
	}
	if got, err := load.Profile("profile", blocks[1][1]); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func ownNumbers[E ~int32](names map[int32]string) map[E]int32 {
	numbers := map[E]int32{}
	for number := range names {
		numbers[E(number)] = number
	}
	return numbers
}

func TestBadPrograms(t *testing.T) {
	for src, want := range map[string]string{
		"":                                                     "p:1:1: the file is empty",
		"operations: []":                                       `"version: 1"`,
		"version: 2\nnew: 1":                                   `p:1:10: version "2" is not supported`,
		"version: 1":                                           `needs the key "operations"`,
		"<?xml version=\"1.0\"?>\n<script/>":                   "p: this is XML",
		steps + "- set_time\nretrys: 1":                        `p:4:1: unknown key "retrys"`,
		steps + "- set_time\nretries: -1":                      "p:4:10: retries:",
		steps + "- set_time\nretry_delay: 15":                  "with a unit",
		steps + "- set_time\nretry_delay: 1.5s":                "not a multiple of 1s",
		steps + "- set_time\nverbosity: loud":                  "min, failure_details, max",
		steps + "- set_time\nstart: 2027-01-31 02:00:00":       "not a time with a zone",
		steps + "- set_time\nstart: 20270131":                  "is in 1970",
		steps + "- set_time\nstart: 2107-01-01T00:00:00Z":      "from 1970 to 2106",
		steps + "- read":                                       "p:3:3: only set_time stands alone",
		steps + "- set_time: now":                              "set_time has no settings",
		steps + "- wirte: {table: ST1}":                        `p:3:3: unknown operation "wirte"`,
		steps + "- read:\n  table: ST1":                        `p:4:3: "table" stands beside read`,
		steps + "- read: {table: 1}":                           `"1" is not a table`,
		steps + "- read: {table: ST1, offset: 4}":              `needs the key "length"`,
		steps + "- read: {table: ST1, table: ST2}":             "duplicate key",
		steps + "- read: {table: ST1, number: 4}":              `unknown key "number"`,
		steps + "- call: {procedure: ST1}":                     "is not a procedure",
		steps + "- write: {table: ST5, offset: , hex: 01}":     "offset has no value",
		steps + "- write: {table: ST5, hex: 104}":              "two digits for each byte",
		steps + "- write: {table: ST5, hex: 01, 02}":           `a comma ends the value of "hex"`,
		steps + "- write: {table: ST5, hex: 01, text: a}":      "either hex or text",
		steps + "- write: {table: ST5, text: “a”}":             "is not ASCII",
		steps + "- set_bits: {table: ST5, offset: 0, mask: 1}": `needs the key "value"`,
		steps + "- &a [*a]":                                    "nested",
		steps + "\t- set_time":                                 "line 3 is indented with a tab",
		"```yaml\n" + steps:                                    "line 1 is a Markdown fence",
		"corr_id:\u00a01\n" + steps:                            "line 1 has a no-break space",
		steps + strings.Repeat("#", load.MaxFileSize):          "larger than the limit of 2097152 bytes",

		"corrId: 010":                        "p:1:9: protobuf text reads 010 as octal",
		"operations { tableType: 1 }":        "p:1:25: give tableType by name",
		"corrId: 1\noperations { table: 1 }": "p:2:14: unknown field: table",
		"corrId: 1\noperations {":            "p:2:1: unexpected EOF",
	} {
		if got, err := load.Program("p", []byte(src)); got != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, %v; want %q", src, got, err, want)
		}
	}
}

func TestMalformedOperationsHaveTheirPlaces(t *testing.T) {
	for src, want := range map[string]string{
		steps + "- write: {table: ST5}\n- set_time\n- audit: {table: ST5}": "p:3:3: operations[0]: a write needs data\n" +
			"p:5:3: operations[2]: a check needs bytes, a number, a range or bits to compare with",
		"# {\noperations {action: C1219_SET_TIME tableData: '{'}\noperations {}": "p:3:12: operations[1]: no action",
	} {
		got, err := load.Program("p", []byte(src))
		if got == nil || !errors.As(err, new(c1219.OperationErrors)) || err.Error() != want {
			t.Errorf("%q: got %v, %v", src, got, err)
		}
	}
}

func TestBadProfiles(t *testing.T) {
	for src, want := range map[string]string{
		"table_types: {std_tbl: 1, mfg_tbl: 0x01}":                "p:2:36: std_tbl and mfg_tbl are both 1",
		"table_types: {std: 1}":                                   "want nil_tbl, std_tbl, mfg_tbl",
		"table_types: {}":                                         "at least one number",
		"table_types: {std_tbl: -1}":                              "from 0 to 2147483647",
		"header: {ids: {request: 7}}":                             `needs the key "abort"`,
		"header: {ids: {request: 0, response: 0, abort: 0}}":      "are both 0",
		"header: {ids: {request: 65536, response: 1, abort: 2}}":  "from 0 to 65535",
		"header: {id_endian: network}":                            "little, big",
		"numbers: {signed: yes}":                                  "false, true",
		"table_types: {std_tbl: 1}\ntable_types: {mfg_tbl: 2}":    "duplicate key",
		"table_types: {std_tbl: 1}\n---\nnumbers: {signed: true}": "a second YAML document",
	} {
		if _, err := load.Profile("p", []byte("version: 1\n"+src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", src, err, want)
		}
	}
}

func checkFault(t *testing.T, err error) {
	for line := range strings.Lines(err.Error()) {
		if !strings.HasPrefix(line, "p:") || strings.ContainsAny(line, "\x00\x1b\r") {
			t.Fatalf("fault %q", line)
		}
	}
}

func FuzzProgram(f *testing.F) {
	f.Add([]byte(frozen(f, "program.yaml")))
	f.Add([]byte(frozen(f, "program.txtpb")))
	f.Add([]byte(steps + "- &a {read: &b {table: ST1}}\n- *a\n- audit: *b"))
	f.Add([]byte("corrId: 1 operations: [<action: 4>, {}]"))
	f.Fuzz(func(t *testing.T, src []byte) {
		request, err := load.Program("p", bytes.Clone(src))
		if err != nil {
			checkFault(t, err)
			return
		}
		var back c1219.Request
		packet, err := request.MarshalBinary()
		if err == nil {
			err = back.UnmarshalBinary(packet)
		}
		if proto.Size(request) <= c1219.MaxMessageSize-c1219.HeaderSize && (err != nil || back.Validate() != nil || !proto.Equal(&back, request)) {
			t.Fatalf("%v became %v, %v", request, &back, err)
		}
	})
}

func FuzzProfile(f *testing.F) {
	f.Add([]byte(frozen(f, "profile.yaml")))
	f.Fuzz(func(t *testing.T, src []byte) {
		profile, err := load.Profile("p", src)
		if err != nil {
			checkFault(t, err)
		} else if err := profile.Validate(); err != nil {
			t.Fatal(err)
		}
	})
}
