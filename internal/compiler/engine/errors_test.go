package engine_test

import (
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func TestDecodeErrors(t *testing.T) {
	const pairs = "{name: n, type: u8}, {name: v, type: Pair, count: n}"
	for _, tc := range []struct {
		fields, hex string
		kind        error
		text        string
	}{
		{pairs, "", meterwire.ErrShort, ".n at byte 0: need 1 byte, have 0"},
		// That the list is cut off comes before the range error in its first item.
		{pairs, "02 01ffff 0100", meterwire.ErrShort, ".v[1].y at byte 5: need 2 bytes, have 1"},
		{pairs, "01 01ffff", meterwire.ErrRange, ".v[0].y at byte 2: 65535 is outside 0..1000"},
		{pairs, "00 0000", meterwire.ErrTrailing, " at byte 1: 2 trailing bytes after the last field"},
		{"{name: v, type: Pair, total_size: rest}", "010001 01", meterwire.ErrShort, ".v[1].y at byte 4: need 2 bytes, have 0"},
		{"{name: n, type: u32}, {name: v, type: Label, count: n}", "ffffffff 00", meterwire.ErrShort, ".v at byte 4: 4294967295 items cannot fit in the 1 byte left"},
		{"{name: n, type: u32}, {name: v, type: bytes, size: n}", "ffffffff 00", meterwire.ErrShort, ".v at byte 4: need 4294967295 bytes, have 1"},
		{"{name: n, type: u8}, {name: v, type: Label, size: n}", "03 0141 00", meterwire.ErrTrailing, ".v at byte 3: 1 trailing byte after the last field"},
		{"{name: n, type: u8}, {name: v, type: Label, size: n}", "02 0241 42", meterwire.ErrShort, ".v.text at byte 2: need 2 bytes, have 1"},
		{"{name: v, type: bytes, size: rest}, {name: end, type: u16}", "01", meterwire.ErrShort, ".v at byte 0: need 2 bytes, have 1"},
		{"{name: v, type: bytes, size: rest}", strings.Repeat("00", 401), meterwire.ErrRange, " at byte 400: the packet has 401 bytes, and the limit is 400"},
		{status, "00", meterwire.ErrShort, ".code at byte 0: need 2 bytes, have 1"},
		{packedList, "01 1231", meterwire.ErrConstant, ".v at byte 2: the bits after the last item are not zero"},
		{words, "0000", meterwire.ErrRange, ".v at byte 2: the size or count comes to -2"},
		{words, "0102", meterwire.ErrConstant, ".again at byte 1: want 0x1, have 0x2"},
		{required, "01", meterwire.ErrShort, ".v at byte 1: need 1 byte, have 0"},
		{remaining, "17", meterwire.ErrConstant, ".end at byte 0: want 0x16, have 0x17"},
		{"{name: v, type: bytes, const: aa55}", "aa56", meterwire.ErrConstant, ".v at byte 0: want aa55, have aa56"},
		{flagged, "02", meterwire.ErrRange, ".has at byte 0: 2 is outside 0..1"},
		{"{name: v, type: bcd, size: 1}", "1a", meterwire.ErrRange, ".v at byte 0: 0x1a is not a BCD number"},
		{"{name: v, type: signed_bcd, size: 1}", "f0", meterwire.ErrRange, ".v at byte 0: 0xf0 is not a BCD number"},
		{"{name: v, type: u8, supported: [1, 3..4], range: 1..3}", "09", meterwire.ErrUnknownMessage, ".v at byte 0: unknown message: v 9 is not supported (only 1, 3..4)"},
		{filledUnion, "0300", meterwire.ErrUnknownMessage, ".v at byte 1: no case for k = 0x03"},
		{aheadUnion, "0000", meterwire.ErrShort, ".v at byte 0: need 3 bytes, have 2"},
		{variants, "0102 0000", meterwire.ErrChecksum, ".sum at byte 2: the checksum is 0x00, but the bytes give 0x1373"},
		{variants, "0102 7313", meterwire.ErrChecksum, ".sum at byte 2: the checksum is 0x7313, but the bytes give 0x1373; it would match in the other byte order"},
		{variants, "0102 0e7c", meterwire.ErrChecksum, ".sum at byte 2: the checksum is 0xe7c, but the bytes give 0x1373; it would match with crc=ccitt"},
	} {
		t.Run(tc.text, func(t *testing.T) {
			c, m := message(t, tc.fields)
			_, err := c.Decode(m, unhex(t, tc.hex))
			wantError(t, err, tc.kind, "p.M"+tc.text)
		})
	}
}

func TestEncodeErrors(t *testing.T) {
	for _, tc := range []struct{ fields, json, text string }{
		{"{name: v, type: Label}", `{"v":{"text":"` + strings.Repeat("x", 300) + `"}}`, ".v.text at byte 1: 300 bytes cannot be stated as n, with n in 0..255"},
		{"{name: v, type: text, size: rest}", `{"v":"` + strings.Repeat("x", 401) + `"}`, " at byte 400: the packet has 401 bytes, and the limit is 400"},
		{words, `{"v":"01"}`, ".v at byte 2: 1 byte cannot be stated as (n * 2) - 2, with n in 0..255"},
		{"{name: n, type: u8}, {name: v, type: u8, count: n / 2}", `{"n":4,"v":[1]}`, ".v at byte 1: has 1 item, but n / 2 is 2"},
		{"{name: n, type: u8}, {name: e, type: u8, equals: n + 1}", `{"n":255}`, ".e at byte 1: 256 is outside 0..255"},
		{flagged, `{"has":true}`, ".v at byte 1: is absent, but must be present if has"},
		{flagged, `{"has":false,"v":1}`, ".v at byte 1: is present, but may be so only if has"},
		{required, `{"n":1}`, ".v at byte 1: is absent, but must be present if n != 0"},
		{remaining, `{"b":1}`, ".b at byte 0: is present, but may be so only if a is"},
		{taggedUnion, `{"k":9,"v":{"case":"A","a":1}}`, ".v at byte 1: is not the case selected by k = 0x09"},
		{taggedUnion, `{"k":0,"v":{"case":"A","a":1}}`, ".v at byte 1: is not the case selected by k = 0x00"},
	} {
		t.Run(tc.text, func(t *testing.T) {
			c, m := message(t, tc.fields)
			_, err := encode(c, m, tc.json)
			wantError(t, err, meterwire.ErrRange, "p.M"+tc.text)
		})
	}
}

func TestDepthLimit(t *testing.T) {
	c, m := message(t, "{name: v, type: Tree}")
	nested := func(depth int) (packet, text string) {
		return strings.Repeat("01", depth-1) + "00", `{"v":` + strings.Repeat(`{"kids":[`, depth) + strings.Repeat("]}", depth) + "}"
	}
	packet, text := nested(32)
	bothWays(t, c, m, packet, text)
	record, err := c.Decode(m, unhex(t, packet))
	if err != nil {
		t.Fatal(err)
	}
	tree := record.Fields[m.Fields[0]].(*model.Record)
	record.Fields[m.Fields[0]] = &model.Record{Struct: tree.Struct, Fields: map[*model.Field]model.Value{tree.Struct.Fields[1]: model.Items{tree}}}

	path := "p.M.v" + strings.Repeat(".kids[0]", 32)
	_, err = c.Encode(record)
	wantError(t, err, meterwire.ErrRange, path+" at byte 32: nested more than 32 deep")
	packet, text = nested(33)
	_, err = c.Decode(m, unhex(t, packet))
	wantError(t, err, meterwire.ErrRange, path+" at byte 32: nested more than 32 deep")
	_, err = c.ReadJSON(m, []byte(text))
	wantError(t, err, meterwire.ErrRange, path+": nested more than 32 deep")
}

func TestSelect(t *testing.T) {
	c := parse(t, `
  Log: {direction: uplink, fields: [{name: product, type: u8, supported: 7}, {name: id, type: u8, const: 1}]}
  Alarm: {direction: uplink, fields: [{name: product, type: u8, supported: 7}, {name: id, type: u8, const: 2}]}
  Set: {direction: downlink, ports: [2, 3], fields: [{name: v, type: u8, count: port}]}
`)
	if m, _, err := c.Select(model.Uplink, 0, []byte{7, 2}); err != nil || m.Name != "Alarm" {
		t.Errorf("got %v, %v; want Alarm", m, err)
	}
	m, onPort, err := c.Select(model.Downlink, 3, nil)
	if err != nil {
		t.Fatal(err)
	}
	bothWays(t, onPort, m, "010203", `{"v":[1,2,3]}`)
	if len(c.Params) != 0 {
		t.Errorf("Select changed its receiver's parameters to %v", c.Params)
	}

	_, _, err = c.Select(model.Uplink, 0, []byte{9, 3})
	wantError(t, err, meterwire.ErrUnknownMessage, "p.Uplink.id at byte 1: unknown message: none has 0x03 here (product is 9)")
	_, _, err = c.Select(model.Uplink, 0, []byte{7})
	wantError(t, err, meterwire.ErrShort, "p.Uplink.id at byte 1: need 1 byte, have 0")
	_, _, err = c.Select(model.Downlink, 4, nil)
	wantError(t, err, meterwire.ErrUnknownMessage, "p.Downlink.port at byte 0: unknown message: none is sent on port 4")
	c, _ = message(t, flagged)
	_, _, err = c.Select(model.Uplink, 0, nil)
	wantError(t, err, meterwire.ErrUnknownMessage, "p.Uplink at byte 0: the spec has no uplink messages")
}
