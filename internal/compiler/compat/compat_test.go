package compat_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/compat"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// An edit is the text of two specs in one, with «old→new» where they differ.
var difference = regexp.MustCompile(`«([^→]*)→([^»]*)»`)

const header = "meterwire: 1\npackage: p\nendian: big\n"

// fields returns an edit with one message, M, and any further top-level lines.
func fields(list string, more ...string) string {
	return header + "messages: {M: {fields: [" + list + "]}}\n" + strings.Join(more, "\n")
}

func messages(mapping string, more ...string) string {
	return header + "messages: {" + mapping + "}\n" + strings.Join(more, "\n")
}

const (
	aByte     = "fields: [{name: a, type: u8}]"
	kindOne   = "fields: [{name: kind, type: u8, const: 1}]"
	kindTwo   = "fields: [{name: kind, type: u8, const: 2}]"
	tag       = "{name: tag, type: u8}, "
	cases     = "structs: {A: {fields: [{name: a, type: u8}]}, B: {fields: [{name: b, type: u16}]}, Raw: {fields: [{name: data, type: bytes, size: rest}]}}"
	flagParam = "params: {flag: {type: bool}}"
)

func specs(t *testing.T, edit string) (was, now *model.Spec) {
	t.Helper()
	load := func(name, side string) *model.Spec {
		spec, diags := check.Source(name, []byte(difference.ReplaceAllString(edit, side)))
		if diags.HasErrors() {
			t.Fatalf("%v", diags)
		}
		return spec
	}
	return load("old.yaml", "$1"), load("new.yaml", "$2")
}

var breaking = []struct{ name, edit, want string }{
	// The spec and its messages.
	{"package", strings.Replace(fields("{name: a, type: u8}"), "package: p", "package: «p→q»", 1), "the spec: package was p, is now q [Go]"},
	{"prefix", messages("M: {direction: uplink, "+aByte+"}", "«→prefix: Gas»"), "the spec: prefix was none, is now Gas [Go]"},
	{"medium", fields("{name: a, type: u8}", "«→medium: gas»"), "the spec: medium was water, is now gas [JSON]"},
	{"message removed", messages("M: {" + aByte + "}«, N: {" + kindOne + "}→»"), "N: the message was removed [decoding, Go, JSON]"},
	{"message renamed", messages("«M→N»: {" + aByte + "}"), "M: renamed to N [Go, JSON]"},
	{"direction", messages("M: {direction: «uplink→downlink», " + aByte + "}"), "M: direction was uplink, is now downlink [decoding, Go]"},
	{"port", messages("M: {direction: uplink, ports: [«1→2»], " + aByte + "}"), "M: ports were 1, are now 2 [decoding]"},
	{"second port", messages("M: {direction: uplink, ports: [1«→, 2»], " + aByte + "}"), "M: has several ports now, so the constant MPort is gone [Go]"},
	{"first port", messages("M: {direction: uplink, «→ports: [1],» " + aByte + "}"), "DecodeUplink: now takes a port [decoding, Go]"},
	{"no port", messages("M: {direction: uplink, «ports: [1],→» " + aByte + "}"), "DecodeUplink: no longer takes a port [Go]\nM: ports were 1, are now none [decoding, Go]"},
	{"max_size lowered", messages("M: {max_size: «9→8», fields: [{name: a, type: bytes, size: rest}]}"), "M: max_size was 9 bytes, is now 8 bytes [decoding]"},
	{"max_size added", messages("M: {«→max_size: 8,» fields: [{name: a, type: bytes, size: rest}]}"), "M: max_size was none, is now 8 bytes [decoding]"},
	{"scan", messages("M: {«scan: true,→» " + kindOne + "}"), "M: no longer has scan, so ScanM is gone [Go]"},
	{"parameter removed", fields("{name: a, type: u8}", "«"+flagParam+"→»"), "parameter flag: removed [Go]"},
	{"parameter type", fields("{name: a, type: u8}", "params: {n: {type: «u8→u16»}}"), "parameter n: type was u8, is now u16 [Go]"},
	{"unused types", fields("{name: a, type: u8}", "«structs: {S: {"+aByte+"}}\nenums: {E: {0: a}}→»"), "S: the struct was removed [Go]\nE: the enum was removed [Go]"},

	{"start of a sum", fields("{name: a, type: u8}, {name: b, type: u8, checksum: {algorithm: xor, «→init: 0x55,» over: a}}"),
		"M.b: checksum was xor, is now xor from 0x55 [decoding]"},

	// Places and names.
	{"swapped", fields("«{name: a, type: u8}, {name: b, type: u8}→{name: b, type: u8}, {name: a, type: u8}»"),
		"M.b: moved from byte 1 to byte 0 [meaning]\nM.a: moved from byte 0 to byte 1 [meaning]"},
	{"inserted", fields("«→{name: n, type: u16}, »{name: a, type: u8}, {name: b, type: u8}, {name: c, type: u8}"),
		"M.n: added [decoding, JSON]\nM.a: moved from byte 0 to byte 2, with 2 fields after it [meaning]"},
	{"appended", fields("{name: a, type: u8}«→, {name: b, type: u8}»"), "M.b: added [decoding, JSON]"},
	{"removed", fields("{name: a, type: u8}«, {name: b, type: u8}→»"), "M.b: removed [decoding, Go, JSON]"},
	{"moved past a list", fields("{name: n, type: u8}, «{name: a, type: u8}, →»{name: l, type: u8, count: n}«→, {name: a, type: u8}»"),
		"M.l: moved from byte 2 to byte 1 [meaning]\nM.a: moved from byte 1 to just after l [meaning]"},
	{"structs swapped", fields("«{name: x, type: A}, {name: y, type: A}→{name: y, type: A}, {name: x, type: A}»", cases),
		"M.y: moved from byte 1 to byte 0 [meaning]\nM.x: moved from byte 0 to byte 1 [meaning]"},
	{"bit moved", fields("{bits: u8, fields: [{name: a, at: «0→1»}]}"), "M.a: moved from byte 0 (bit 0 of u8) to byte 0 (bit 1 of u8) [meaning]"},
	{"container order", fields("{bits: u16, endian: «big→little», fields: [{name: a, at: 0-15}]}"),
		"M.a: moved from byte 0 (bit 0 of u16 big) to byte 0 (bit 0 of u16 little) [meaning]"},
	{"stream order", fields("{packed: «msb→lsb»_first, fields: [{name: a, width: 4, count: 2}]}"),
		"M.a: packing was msb_first, is now lsb_first [meaning]\nM.a: moved from byte 0 (bit 0 of msb_first stream) to byte 0 (bit 0 of lsb_first stream) [meaning]"},
	{"list packing", fields("{name: n, type: u8}, {packed: «msb→lsb»_first, fields: [{name: a, width: 4, count: n}]}"), "M.a: packing was msb_first, is now lsb_first [meaning]"},
	{"reserved bit used", fields("{bits: u8, fields: [{name: a, at: 0}«→, {name: b, at: 1}»]}"),
		"M.b: added, in bits that old packets use otherwise or leave reserved [meaning, JSON]"},
	{"renamed", fields("{name: «a→b», type: u8}"), "M.a: renamed to b [Go, JSON]"},
	{"renamed in JSON only", fields("{name: «a→b», go_name: Level, type: u8}"), "M.a: renamed to b [JSON]"},
	{"go_name", fields("{name: a, «→go_name: Level,» type: u8}"), "M.a: Go name was A, is now Level [Go]"},
	{"struct renamed", fields("{name: s, type: «S→T»}", "structs: {«S→T»: {"+aByte+"}}"), "M.s: Go type was S, is now T [Go]"},
	{"inside a struct", fields("{name: s, fields: [{name: a, type: «u8→i8»}]}"), "MS.a: type was u8, is now i8 [meaning, Go]"},

	// Types.
	{"resized", fields("{name: a, type: «u24→u32»}"), "M.a: type was u24, is now u32 [decoding, meaning]"},
	{"resized beyond JSON numbers", fields("{name: a, type: «u48→u56»}"), "M.a: type was u48, is now u56 [decoding, meaning, JSON]"},
	{"re-signed", fields("{name: a, type: «u16→i16»}"), "M.a: type was u16, is now i16 [meaning, Go]"},
	{"BCD", fields("{name: a, type: «u8→bcd, size: 1»}"), "M.a: type was u8, is now bcd of 1 byte [decoding, meaning]"},
	{"bool", fields("{name: a, type: «u8→bool»}"), "M.a: type was u8, is now bool [decoding, meaning, Go, JSON]"},
	{"to float", fields("{name: a, type: «u32→f32»}"), "M.a: type was u32, is now f32 [meaning, Go, JSON]"},
	{"float size", fields("{name: a, type: «f32→f64»}"), "M.a: type was f32, is now f64 [decoding, meaning, Go]"},
	{"to text", fields("{name: a, type: «bytes→text», size: 2}"), "M.a: type was bytes, is now text [meaning, Go, JSON]"},
	{"pad", fields("{name: a, type: text, size: 2«→, pad: space»}"), "M.a: pad was 0x00, is now 0x20 [meaning]"},
	{"external", fields("{name: a, external: «A→B», size: 2«→, normalizes: true»}"),
		"M.a: external type was A, is now B [decoding, Go, JSON]\nM.a: now normalizes, so it may encode to other bytes [meaning]"},
	{"byte order", strings.Replace(fields("{name: a, type: u16}, {name: b, type: u8}, {name: c, type: f32}"), "big", "«big→little»", 1),
		"M.a: byte order was big, is now little [meaning]\nM.c: byte order was big, is now little [meaning]"},
	{"word order", fields("{name: a, type: u32«→, endian: big_swapped»}"), "M.a: byte order was big, is now big_swapped [meaning]"},
	{"chosen order", fields("{name: a, type: u16«, endian: big if flag else little→»}", flagParam),
		"M: no longer uses parameters, so UnmarshalWith and AppendWith are gone [Go]\nM.a: byte order was big if flag else little, is now big [meaning]"},
	{"chosen container order", fields("{bits: u16, endian: big if «→not »flag else little, fields: [{name: a, at: 0-15}]}", flagParam),
		"M.a: byte order was big if flag else little, is now big if not flag else little [meaning]"},

	// What a number means.
	{"rescaled", fields("{name: a, type: u8, scale: «0.1→1/3»}"), "M.a: value was raw × 0.1, is now raw × 1/3 [meaning]"},
	{"offset", fields("{name: a, type: u8«→, offset: -20»}"), "M.a: value was raw, is now raw - 20 [meaning, Go]"},
	{"unit", fields("{name: a, type: u8, unit: «L→gal»}"), `M.a: unit was "L", is now "gal" [meaning]`},
	{"sentinel", fields("{name: a, type: u8, sentinel: «0→255»}"), "M.a: sentinel was 0x00, is now 0xff [meaning]"},
	{"sentinel added", fields("{name: a, type: u8«→, sentinel: 255»}"), "M.a: sentinel was none, is now 0xff [meaning, Go, JSON]"},
	{"invert", fields("{bits: u8, fields: [{name: a, at: 0«→, invert: true»}]}"), "M.a: invert was false, is now true [meaning]"},
	{"epoch", fields("{name: a, type: u32, epoch: «unix→2013-01-01T00:00:00Z»}"),
		"M.a: time was seconds since 1970-01-01T00:00:00Z, is now seconds since 2013-01-01T00:00:00Z [meaning]"},
	{"tick", fields("{name: a, type: u32, epoch: unix«→, scale: 60»}"),
		"M.a: time was seconds since 1970-01-01T00:00:00Z, is now minutes since 1970-01-01T00:00:00Z [meaning]"},
	{"base year", fields("{name: t, calendar: {base_year: «2000→1900»}, fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}]}"),
		"MT: calendar was {base_year: 2000}, is now {base_year: 1900} [meaning]"},
	{"range narrowed", fields("{name: a, type: u8, scale: 0.5, range: 0..«50→49.5»}"), "M.a: range was 0..50, is now 0..49.5 [decoding]"},
	{"range with a gap", fields("{name: a, type: u8«→, range: [0..6, 8..255]»}"), "M.a: range was none, is now 0..6, 8..255 [decoding]"},
	{"supported", fields("{name: a, type: u8, supported: «1..2→2..3»}"), "M.a: supported was 1..2, is now 2..3 [decoding]"},

	// Enums.
	{"renumbered", fields("{name: a, type: u8, enum: E}", "enums: {E: {0: shut, «1→2»: open}}"), "E.open: number was 1, is now 2 [meaning]"},
	{"value renamed", fields("{name: a, type: u8, enum: E}", "enums: {E: {0: «shut→closed»}}"), "E.shut: renamed to closed [Go, JSON]"},
	{"value removed", fields("{name: a, type: u8, enum: E, range: enum}", "enums: {E: {0: shut«, 1: open→»}}"),
		"M.a: range was 0..1, is now 0 [decoding]\nE.open: removed [Go, JSON]"},
	{"enum renamed", fields("{name: a, type: u8, enum: «E→F»}", "enums: {«E→F»: {0: shut}}"), "M.a: enum was E, is now F [Go]"},
	{"enum added to a field", fields("{name: a, type: u8«→, enum: E»}", "enums: {E: {0: shut}}"), "M.a: enum was none, is now E [Go, JSON]"},
	{"new message widens an enum", messages("M: {fields: [{name: a, type: u8, enum: E}]}«→, N: {fields: [{name: a, type: u16, enum: E}]}»", "enums: {E: {0: shut}}"),
		"E: Go type was uint8, is now uint16 [Go]"},

	// Constants, conditions and sizes.
	{"constant", fields("{name: a, type: u8, const: «1→2»}"), "M.a: constant was 0x01, is now 0x02 [decoding]"},
	{"constant bytes", fields("{name: a, type: bytes, const: «aa55→55aa»}"), "M.a: constant was aa55, is now 55aa [decoding]"},
	{"made constant", fields("{name: a, type: u8«→, const: 1»}"), "M.a: was a value that the caller sets, is now a constant [decoding, Go, JSON]"},
	{"equals", fields("{name: a, type: u8}, {name: b, type: u8, equals: «a→255 - a»}"), "M.b: equals was a, is now 255 - a [decoding]"},
	{"condition", fields("{name: a, type: u8}, {name: b, type: u8, if: a «>→>=» 1}"), "M.b: condition was a > 1, is now a >= 1 [decoding, meaning]"},
	{"made optional", fields("{name: a, type: u8}, {name: b, type: u8«→, if: bytes_remain»}"), "M.b: condition was none, is now bytes_remain [Go]"},
	{"made required", fields("{name: a, type: u8}, {name: b, type: u8«, if: bytes_remain→»}"), "M.b: condition was bytes_remain, is now none [decoding, Go, JSON]"},
	{"required on a flag", fields("{name: a, type: bool}, {name: b, type: u8, if: bytes_remain«→ or a»}"),
		"M.b: condition was bytes_remain, is now bytes_remain or a [decoding, JSON]"},
	{"added and required on a flag", fields("{name: a, type: bool}«→, {name: b, type: u8, if: bytes_remain or a}»"), "M.b: added [decoding]"},
	{"optional added on a flag", fields("{name: a, type: bool}«→, {name: b, type: u8, if: a}»"), "M.b: added [decoding]"},
	{"optional added before another", fields("{name: a, type: u8}, «→{name: n, type: u8, if: bytes_remain}, »{name: b, type: u8, if: bytes_remain}"),
		"M.n: added [decoding]\nM.b: moved from byte 1 to just after n [meaning]"},
	{"size", fields("{name: a, type: bytes, size: «2→3»}"), "M.a: size was 2, is now 3 [decoding, Go]"},
	{"size expression", fields("{name: n, type: u8}, {name: a, type: text, size: n«→ * 2»}"), "M.a: size was n, is now n * 2 [decoding]"},
	{"count", fields("{name: a, type: u8, count: «2→3»}"), "M.a: list was count 2, is now count 3 [decoding, Go]"},
	{"count to total_size", fields("{name: n, type: u8}, {name: a, type: u16, «count→total_size»: n}"), "M.a: list was count n, is now total_size n [decoding]"},
	{"made a list", fields("{name: a, type: u8«→, count: 1»}"), "M.a: list was none, is now count 1 [decoding, Go, JSON]"},

	// Checksums.
	{"algorithm", fields("{name: a, type: u8}, {name: c, type: u16, checksum: {algorithm: CRC-16/«ARC→MODBUS», over: a}}"),
		"M.c: checksum was CRC-16/ARC, is now CRC-16/MODBUS [decoding]"},
	{"coverage", fields("{name: a, type: u8}, {name: b, type: u8}, {name: c, type: u8, checksum: {algorithm: xor, over: «a..→»b}}"),
		"M.c: checksum was over a..b, is now over b [decoding]"},
	{"variant", fields("{name: a, type: u8}, {name: c, type: u8, checksum: {switch: v, cases: {x: {algorithm: xor, over: a}, s: {algorithm: «→negated_»sum, over: a}}}}",
		"enums: {V: {0: x, 1: s}}", "params: {v: {enum: V}}"), "M.c: checksum s was sum, is now negated_sum [decoding]"},
	{"default variant", fields("{name: a, type: u8}, {name: c, type: u8, checksum: «{algorithm: sum, over: a}→{switch: v, cases: {x: {algorithm: xor, over: a}, s: {algorithm: sum, over: a}}}»}",
		"enums: {V: {0: x, 1: s}}", "params: {v: {enum: V}}"), "M.c: checksum was sum, is now xor [decoding]"},

	// Unions.
	{"case removed", fields(tag+"{name: v, switch: tag, cases: {1: A«, 2: B→»}}", cases), "M.v: tag 2 chose B, is now unknown [decoding, Go, JSON]"},
	{"cases swapped", fields(tag+"{name: v, switch: tag, cases: {«1: A, 2: B→2: A, 1: B»}}", cases),
		"M.v: tag 1 chose A, now chooses B [meaning]\nM.v: tag 2 chose B, now chooses A [meaning]"},
	{"case narrowed", fields(tag+"{name: u, type: u8}, {name: v, switch: [tag, u], cases: {1..3 «_→0..254»: A}}", cases), "M.v: tag 1..3 0xff chose A, is now unknown [decoding]"},
	{"case renamed", fields(tag+"{name: v, switch: tag, cases: {1: «S→T»}}", "structs: {«S→T»: {"+aByte+"}}"), "M.v: case S is now T [Go, JSON]"},
	{"switch", fields(tag+"{name: u, type: u8}, {name: v, switch: «tag→u», cases: {1..2: A}}", cases), "M.v: switch was tag, is now u [decoding, meaning]"},
	{"new case takes from the default", fields(tag+"{name: v, switch: tag, cases: {1: A«→, 2: B»}, default: Raw}", cases), "M.v: tag 2 chose Raw, now chooses B [meaning]"},
	{"new case adds a level of recursion", fields("{name: s, type: S}", "structs: {S: {fields: ["+tag+"{name: v, switch: tag, cases: {1: Tree«→, 2: S»}}]}, "+
		"Tree: {fields: [{name: n, type: u8}, {name: below, type: Tree, count: n}]}}"), "S: can now contain itself, so it counts towards the depth of 32 [decoding]"},
	{"min_size raised", messages("M: {min_size: «2→3», fields: [{name: a, type: bytes, size: rest}]}"), "M: the least size was 2 bytes, is now 3 bytes [decoding]"},
	{"range of a parameter", fields("{name: a, type: u8, count: n}", "params: {n: {type: u8«→, range: 1..9»}}"), "parameter n: range was none, is now 1..9 [decoding]"},
	{"coding", fields("{name: a, type: «i8→sign_magnitude, size: 1»}"), "M.a: type was i8, is now sign_magnitude of 1 byte [decoding, meaning]"},
	{"order of a varint", fields("{name: a, type: varint, max_size: 2«→, endian: big»}"), "M.a: byte order was little, is now big [meaning]"},
	{"format", fields(`{name: a, type: digits, format: "%«02u→2u»"}`), "M.a: type was digits %02u, is now digits %2u [decoding, meaning]"},
	{"bit ranges swapped", fields("{bits: u8, fields: [{name: a, at: [«0-3, 4-7→4-7, 0-3»]}]}"),
		"M.a: moved from byte 0 (bits 0-3, 4-7 of u8) to byte 0 (bits 4-7, 0-3 of u8) [meaning]"},
	{"bool to flag", fields("{name: a, type: «bool→flag»}"), "M.a: type was bool, is now flag of 1 byte [meaning, Go, JSON]"},
	{"scale of a float", fields("{name: a, type: f32«→, scale: 0.5»}"), "M.a: value was raw, is now raw × 0.5 [meaning, Go]"},
	{"special value added", fields("{name: a, type: u8, sentinel: {0: none«→, 255: error»}}"), "M.a: sentinel was {0x00: none}, is now {0x00: none, 0xff: error} [meaning, JSON]"},
	{"numbers of a name", fields("{name: a, type: u8, enum: E}", "enums: {E: {«1..2→1»: on}}"),
		"M.a: no name has several numbers now, so the key a_raw is gone [JSON]\nE.on: number was 1..2, is now 1 [meaning]"},
	{"pivot", fields("{name: t, calendar: {«base→pivot»_year: 1990}, fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}]}"),
		"MT: calendar was {base_year: 1990}, is now {pivot_year: 1990} [meaning]"},
	{"condition of a list", fields("{name: a, type: u8, while: item > «1→2»}"), "M.a: list was while item > 1, is now while item > 2 [decoding]"},
	{"terminator of a list", fields("{name: a, type: u8, terminator: «ff→fe»}"), "M.a: list was terminator ff, is now terminator fe [decoding]"},
	{"terminator of text", fields("{name: a, type: text, terminator: «0a→0d»}"), "M.a: size was up to 0a, is now up to 0d [decoding]"},
	{"tail bounded", fields("{type: reserved, size: rest«→, max_size: 1»}"), "M.reserved: size was rest, is now rest, at most 1 [decoding]"},
	{"argument", fields("{name: s, type: S, args: {n: «1→2»}}", "structs: {S: {params: {n: {type: u8}}, fields: [{name: a, type: u8, count: n}]}}"),
		"M.s: argument n was 1, is now 2 [decoding, meaning]"},
	{"flag filled", fields("{name: has, type: bool«→, fill: true»}, {name: a, type: u8, if: has}"), "M.has: was a value that the caller sets, is now filled in on encode [Go, JSON]"},
	{"new case makes the tag a field", fields(tag+"{name: v, switch: tag, cases: {1: A«→, 2..3: B»}}", cases),
		"M.tag: was filled in on encode, is now a value that the caller sets [Go, JSON]"},
}

func TestBreakingChanges(t *testing.T) {
	for _, c := range breaking {
		t.Run(c.name, func(t *testing.T) { checkChanges(t, c.edit, c.want) })
	}
}

func checkChanges(t *testing.T, edit, want string) {
	t.Helper()
	var got []string
	for _, change := range compat.Compare(specs(t, edit)) {
		got = append(got, fmt.Sprintf("%s: %s [%s]", change.Subject, change.Detail, change.Breaks))
		if change.Old.File != "old.yaml" || change.New.File != "new.yaml" || change.Old.Line == 0 || change.New.Line == 0 {
			t.Errorf("wrong positions: %v", change)
		}
	}
	if diff := cmp.Diff(strings.Split(want, "\n"), got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

var harmless = []struct{ name, edit string }{
	{"tail added", fields("{name: a, type: u8}«→, {type: reserved, size: rest}»")},
	{"padding allowed after a list", fields("{name: a, type: u16, while: bytes_remain >= 2}«→, {type: reserved, size: rest}»")},
	{"tail may be longer", fields("{name: a, type: u8}, {type: reserved, size: rest, max_size: «1→2»}")},
	{"min_size lowered", messages("M: {min_size: «2→1», fields: [{name: a, type: bytes, size: rest}]}")},
	{"case moved in place", fields(tag+"{name: v, switch: tag, cases: {1: «A→{name: A, "+aByte+"}»}}", "«structs: {A: {"+aByte+"}}→»")},
	{"order moved to the message", messages("M: {«→endian: little,» fields: [{name: a, type: u16«, endian: little→»}]}")},
	{"doc and unit added", fields("{name: a, type: u8«→, doc: Level., unit: cm»}", "«→doc: A tank.»")},
	{"message added", messages("M: {direction: uplink, " + kindOne + "}«→, N: {direction: uplink, " + kindTwo + "}, O: {direction: downlink, " + aByte + "}»")},
	{"messages reordered", messages("«M: {" + aByte + "}, →»N: {" + kindOne + "}«→, M: {" + aByte + "}»")},
	{"direction given", messages("M: {«→direction: uplink,» " + aByte + "}")},
	{"third port", messages("M: {direction: uplink, ports: [1, 2«→, 3»], " + aByte + "}")},
	{"max_size raised", messages("M: {max_size: «2→3», fields: [{name: a, type: bytes, size: rest}]}")},
	{"scan added", messages("M: {«→scan: true, max_size: 1,» " + kindOne + "}")},
	{"parameter added", fields("{name: a, type: u8}", "«→"+flagParam+"»")},
	{"enum value added", fields("{name: a, type: u8, enum: E, range: enum}", "enums: {E: {0: shut«→, 1: open»}}")},
	{"range widened", fields("{name: a, type: u8, range: «[1, 3]→0..9»}, {name: b, type: u8«, supported: 1→»}")},
	{"range that allows all", fields("{name: a, type: u8«→, range: 0..255»}")},
	{"case added", fields(tag+"{name: v, switch: tag, cases: {1: A«→, 2: B»}}, {name: last, type: u8}", cases)},
	{"open case added", fields(tag+"{name: v, switch: tag, cases: {1: A«→, 2: Raw»}}, {name: last, type: u8}", cases)},
	{"case added in a nested struct", fields("{name: s, fields: ["+tag+"{name: v, switch: tag, cases: {1: A«→, 2: B»}}]}, {name: last, type: u8}", cases)},
	{"default added", fields(tag+"{name: v, switch: tag, cases: {1..2: A}«→, default: Raw»}", cases)},
	{"keys split", fields(tag+"{name: v, switch: tag, cases: {«1..3: A→1: A, 2..3: A»}, default: B}", cases)},
	{"optional tail added", fields("{name: a, type: u8}, {name: b, type: u8, if: bytes_remain}«→, {name: c, type: u8, if: bytes_remain}»")},
	{"no longer required", fields("{name: a, type: bool}, {name: b, type: u8, if: bytes_remain« or a→»}")},
	{"optional added before the checksum", fields("{name: a, type: u8}, «→{name: b, type: u8, if: bytes_remain}, »{name: c, type: u8, checksum: {algorithm: xor, over: a«→..b»}}")},
	{"hidden fields renamed", fields("{name: «k→kind», type: u8, const: 1}, {name: «n→length», type: u8}, {name: a, type: bytes, size: «n→length»}")},
	{"scale respelled", fields("{name: a, type: u8, scale: «0.25→1/4»}")},
	{"order stated", fields("{name: a, type: u16«→, endian: big»}")},
	{"CRC by parameters", fields("{name: a, type: u8}, {name: c, type: u8, checksum: {algorithm: «CRC-8/SMBUS→{poly: 7}», over: a}}")},
	{"variant added", fields("{name: a, type: u8}, {name: c, type: u8, checksum: {switch: v, cases: {x: {algorithm: xor, over: a}«→, s: {algorithm: sum, over: a}»}}}",
		"enums: {V: {0: x«→, 1: s»}}", "params: {v: {enum: V}}")},
	{"container split", fields("«{bits: u16, fields: [{name: a, at: 8-15}, {name: b, at: 4-7}, {name: c, at: 0-3}]}→" +
		"{name: a, type: u8}, {packed: msb_first, fields: [{name: b, width: 4}, {name: c, width: 4}]}»")},
}

func TestHarmlessChanges(t *testing.T) {
	for _, c := range harmless {
		t.Run(c.name, func(t *testing.T) {
			was, now := specs(t, c.edit)
			for _, change := range compat.Compare(was, now) {
				t.Error(change)
			}
			if decoded, err := decodeAlike(was, now); err != nil || decoded == 0 {
				t.Errorf("the engine decoded %d packets alike: %v", decoded, err)
			}
		})
	}
}

func TestSpecEqualsItself(t *testing.T) {
	for _, c := range breaking {
		was, _ := specs(t, c.edit)
		again, _ := specs(t, c.edit)
		for _, change := range compat.Compare(was, again) {
			t.Errorf("%s: %v", c.name, change)
		}
	}
}

func TestPositions(t *testing.T) {
	changes := compat.Compare(specs(t, header+`messages:
  M:
    fields:«→
      # A new comment.»
      - name: a
        type: «u8→i8»
`))
	want := "[new.yaml:8:9: M.a: type was u8, is now i8 (breaks meaning, Go; was at old.yaml:7:9)]"
	if got := fmt.Sprint(changes); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
