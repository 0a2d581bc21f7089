package c1219_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

var (
	st1  = meter.StandardTable(1)
	mt67 = meter.ManufacturerTable(67)
)

type message interface {
	meterwire.Message
	proto.Message
	AppendWith([]byte, c1219.Profile) ([]byte, error)
	UnmarshalWith([]byte, c1219.Profile) error
	UnmarshalBody([]byte, c1219.Profile) error
}

func fromHex(text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return data
}

func fromText[M message](m M, text string) M {
	if err := prototext.Unmarshal([]byte(text), m); err != nil {
		panic(err)
	}
	return m
}

func program(operations ...*c1219.Operation) *c1219.Request {
	return &c1219.Request{Operations: operations}
}

func fresh(m message) message { return m.ProtoReflect().New().Interface().(message) }

// framed puts the default header before a body, without the code under test.
func framed(id uint16, body []byte) []byte {
	header := binary.LittleEndian.AppendUint16(nil, id)
	crc := crc32.ChecksumIEEE(slices.Concat(header, body))
	return slices.Concat(binary.LittleEndian.AppendUint32(header, crc), body)
}

func mustEncode(tb testing.TB, m message, profile c1219.Profile) []byte {
	tb.Helper()
	packet, err := m.AppendWith(nil, profile)
	if err != nil {
		tb.Fatal(err)
	}
	return packet
}

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !errors.As(err, new(*meterwire.Error)) || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v; want %q, a %v", err, text, kind)
	}
}

// everyField sets each field of each message, in descending order. The bodies were
// laid out from the vendor's field numbers, one field to a group of digits.
var everyField = []struct {
	empty      message
	id         uint16
	text, body string
}{
	{
		new(c1219.Request), 1, `
		operations {
			validation { bitFieldValue: 8 hexBitFieldMask: 7 hexStringCompare: "\000k" rangeUpper: 4 rangeLower: -1 number: 2 isNot: false }
			tableData: "ab" hexBitFieldValue: 11 hexBitFieldMask: 10 delayMsec: 300 maxLength: 8 offset: 0 isFull: false
			tableNum: 5 tableType: MFG_TBL patchType: C1219_PATCH_TYPE_LOCAL_TIME actionType: C1219_ACTION_TYPE_AUDIT_TEST action: C1219_PATCH
		}
		operations { action: C1219_SET_TIME }
		retryDelay: 6 rspVerbosityType: C1219_RSP_VERBOSITY_TYPE_MAX numRetries: 4 expiryTime: 0x55667788 startTime: 0x11223344 corrId: 1`,
		`0801 1544332211 1d88776655 2004 2803 3006
		a20137 0806 1003 1801 2002 2805 3000 3800 4008 48ac02 500a 580b 72026162
			aa0119 0800 1002 18ffffffffffffffffff01 2004 2a02006b 3807 4008
		a20102 0804`,
	},
	{
		new(c1219.Response), 2, `
		numRetriesUsed: 23 endTime: 300 resultCode: PROGRAM_SEQUENCE_AUDIT_FAILURE
		results {
			tableData: "ab" C1219ProcedureRespRcd: "c" C1219ProcedureResultCode: 10 c1218ResultCode: 9 maxLength: 8 offset: 0 isFull: false
			tableNum: 5 tableType: STD_TBL patchType: C1219_PATCH_TYPE_NIL actionType: C1219_ACTION_TYPE_COMPATIBILITY_TEST action: C1219_DELAY
		}
		rspVerbosityType: C1219_RSP_VERBOSITY_TYPE_MIN startTime: 128 corrId: 1`,
		`0801 108001 2001
		a2011c 0805 1002 1800 2001 2805 3000 3800 4008 4809 500a 5a0163 a201026162
		a80107 b001ac02 b80117`,
	},
	{new(c1219.Abort), 3, `corrId: 0`, `0800`},
}

func TestFieldOrderIsTheFirmwares(t *testing.T) {
	for _, tc := range everyField {
		m, want := fromText(fresh(tc.empty), tc.text), framed(tc.id, fromHex(tc.body))
		if got, err := m.AppendBinary([]byte("kept")); err != nil || !bytes.Equal(got, append([]byte("kept"), want...)) {
			t.Errorf("%s: got %x, %v\nwant kept%x", m.MessageName(), got, err, want)
		}
		back := fromText(fresh(tc.empty), tc.text) // a used receiver
		if err := back.UnmarshalBinary(want); err != nil || !proto.Equal(back, m) {
			t.Errorf("%s: decoded %v, %v", m.MessageName(), back, err)
		}
		clear(want)
		if !proto.Equal(back, m) {
			t.Errorf("%s refers to its input", m.MessageName())
		}
	}
}

func TestProtocEncodesTheSameBytes(t *testing.T) {
	protoc := testenv.Program(t, "protoc")
	check := func(m message, text string) {
		cmd := exec.CommandContext(t.Context(), protoc, "-I../spec", "--encode=meterwire.c1219."+m.MessageName(), "c1219.proto")
		cmd.Stdin = strings.NewReader(text)
		want, err := cmd.Output()
		if got := mustEncode(t, m, c1219.Profile{})[c1219.HeaderSize:]; err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: ours   %.200x\nprotoc %.200x, %v", m.MessageName(), got, want, err)
		}
	}
	for _, tc := range everyField {
		check(fromText(fresh(tc.empty), tc.text), tc.text)
	}
	check(fullRequest(4), prototext.Format(fullRequest(4)))
}

func TestDisorderedAndUnknownFieldsComeBackInOrder(t *testing.T) {
	// Fields 7 and 12 are from some later firmware, and must go before the operations and the data.
	in := framed(1, fromHex("a20107 720161 6001 0802  a20102 0804  3801 0809"))
	want := framed(1, fromHex("0809 3801  a20107 0802 6001 720161  a20102 0804"))
	var request c1219.Request
	if err := request.UnmarshalBinary(in); err != nil {
		t.Fatal(err)
	}
	if got := mustEncode(t, &request, c1219.Profile{}); !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestConstructors(t *testing.T) {
	read := c1219.ReadPartial(st1, 14, 1)
	const readBody = "2001 2801 3000 380e 4001"
	for _, tc := range []struct {
		op   *c1219.Operation
		want string
	}{
		{c1219.Read(mt67), "0801 2002 2843 3001"},
		{c1219.ReadPartial(st1, 0, 300), "0801 2001 2801 3000 3800 40ac02"},
		{c1219.Write(mt67, []byte{9}), "0802 2002 2843 3001 720109"},
		{c1219.WritePartial(st1, 0, []byte{9, 0}), "0802 2001 2801 3000 3800 4002 72020900"},
		{c1219.Call(meter.StandardProcedure(0), nil), "0803 2001 2800"},
		{c1219.Call(meter.ManufacturerProcedure(3), []byte{1}), "0803 2002 2803 720101"},
		{c1219.SetTime(), "0804"},
		{c1219.Delay(0), "0805 4800"},
		{c1219.Delay(time.Millisecond + 1), "0805 4802"},
		{c1219.PatchTime(2, 6), "0806 1801 3802 4006"},
		{c1219.SetBits(mt67, 3, 0x30, 0x10), "0807 2002 2843 3803 5030 5810"},
		{c1219.Compatibility(read, c1219.IsNumber(4)), "0801 1002" + readBody + "aa0102 1004"},
		{c1219.Audit(read, c1219.IsBytes([]byte{0})), "0801 1003" + readBody + "aa0103 2a0100"},
		{c1219.Audit(read, c1219.Not(c1219.InRange(0, 9))), "0801 1003" + readBody + "aa0106 0801 1800 2009"},
		{c1219.Audit(read, c1219.Not(c1219.Not(c1219.HasBits(3, 1)))), "0801 1003" + readBody + "aa0106 0800 3803 4001"},
		{read, "0801" + readBody}, // which the checks have left alone
	} {
		body := fromHex(tc.want)
		want := framed(1, append([]byte{0xa2, 1, byte(len(body))}, body...))
		if got := mustEncode(t, program(tc.op), c1219.Profile{}); !bytes.Equal(got, want) {
			t.Errorf("%v: got %x, want %x", tc.op, got, want)
		}
		if err := tc.op.Validate(); err != nil {
			t.Errorf("%v: %v", tc.op, err)
		}
	}
}

func TestSizeLimitHoldsBothWays(t *testing.T) {
	for id, withData := range map[uint16]func([]byte) message{
		1: func(data []byte) message { return program(&c1219.Operation{TableData: data}) },
		2: func(data []byte) message { return &c1219.Response{Results: []*c1219.Result{{TableData: data}}} },
	} {
		room := 51200 - 6 - (proto.Size(withData(make([]byte, 50000))) - 50000)
		largest := withData(make([]byte, room))
		packet := mustEncode(t, largest, c1219.Profile{})
		if err := largest.UnmarshalBinary(packet); len(packet) != 51200 || err != nil {
			t.Errorf("%d bytes: %v", len(packet), err)
		}

		tooLarge := withData(make([]byte, room+1))
		got, err := tooLarge.AppendBinary([]byte("kept"))
		wantError(t, err, meterwire.ErrRange, "51200")
		if string(got) != "kept" {
			t.Errorf("a failed encode returned %d bytes", len(got))
		}
		body, _ := proto.Marshal(tooLarge)
		wantError(t, tooLarge.UnmarshalBinary(framed(id, body)), meterwire.ErrRange, "51200")
	}
}

func TestDispatch(t *testing.T) {
	for _, tc := range everyField {
		var got meterwire.Message
		var err error
		if packet := framed(tc.id, fromHex(tc.body)); tc.id == 2 {
			got, err = c1219.DecodeUplink(packet)
		} else {
			got, err = c1219.DecodeDownlink(packet)
		}
		if err != nil || !proto.Equal(got.(message), fromText(fresh(tc.empty), tc.text)) {
			t.Errorf("id %d: got %v, %v", tc.id, got, err)
		}
	}
	_, err := c1219.DecodeUplink(framed(1, nil))
	wantError(t, err, meterwire.ErrUnknownMessage, "c1219.Uplink.id at byte 0: id 1 is that of a request, which is a downlink")
	wantError(t, new(c1219.Request).UnmarshalBinary(framed(3, nil)), meterwire.ErrConstant, "c1219.Request.id")
}

func TestBadDownlinks(t *testing.T) {
	changed := framed(1, fromHex("0802 a20102 0804"))
	changed[10]++ // The body no longer parses either, but the CRC is the cause.
	for _, tc := range []struct {
		packet    []byte
		kind      error
		malformed bool
		text      string
	}{
		{nil, meterwire.ErrShort, false, "c1219.Downlink"},
		{fromHex("0100 0000"), meterwire.ErrShort, false, "c1219.Downlink"},
		{changed, meterwire.ErrChecksum, false, "c1219.Downlink.crc at byte 2"},
		{framed(9, []byte{0xff}), meterwire.ErrUnknownMessage, false, "id 9 is not in the profile"},
		{framed(2, nil), meterwire.ErrUnknownMessage, false, "which is an uplink"},
		{framed(3, fromHex("08")), meterwire.ErrShort, true, "c1219.Abort.corr_id at byte 6"},
		{framed(1, fromHex("00")), meterwire.ErrRange, true, "c1219.Request at byte 6"},
		{framed(1, fromHex("a20100 a201ffffffff07")), meterwire.ErrShort, true, "c1219.Request.operations[1] at byte 9"},
		{framed(1, fromHex("a20104 aa010110")), meterwire.ErrShort, true, "operations[0].validation.number at byte 12"},
		// The library alone would take these two for absent: start now, and write from byte 0.
		{framed(1, fromHex("1005")), meterwire.ErrRange, true, "start_time at byte 6: protobuf wire type is 0, want 5"},
		{framed(1, fromHex("a20105 3d04000000")), meterwire.ErrRange, true, "operations[0].offset at byte 9"},
		{framed(1, fromHex("a20100 0801 a20106 288180808010")), meterwire.ErrRange, true, "operations[1].table_num at byte 14: 4294967297 is too large"},
	} {
		got, err := c1219.DecodeDownlink(tc.packet)
		wantError(t, err, tc.kind, tc.text)
		if got != nil || errors.Is(err, c1219.ErrMalformedBody) != tc.malformed {
			t.Errorf("%x: got %v, %v", tc.packet, got, err)
		}
	}
}

// The library alone would keep the low 32 bits: table 2^32+1 would be table 1.
func TestEveryNumberThatOutgrowsItsFieldIsRefused(t *testing.T) {
	// The last of each kind's values that fit, and its first that do not.
	fits := map[protoreflect.Kind][]uint64{protoreflect.Uint32Kind: {1<<32 - 1}, protoreflect.EnumKind: {1<<31 - 1, 1<<64 - 1<<31}}
	outgrows := map[protoreflect.Kind][]uint64{
		protoreflect.Uint32Kind: {1 << 32, 1<<32 + 1, 1<<64 - 1},
		protoreflect.EnumKind:   {1 << 31, 1<<32 + 1, 1<<64 - 1<<31 - 1},
	}
	tried := 0
	var try func(protoreflect.FieldDescriptors, func([]byte) error)
	try = func(fields protoreflect.FieldDescriptors, decode func([]byte) error) {
		for i := range fields.Len() {
			field := fields.Get(i)
			if field.Message() != nil {
				try(field.Message().Fields(), func(inner []byte) error {
					return decode(protowire.AppendBytes(protowire.AppendTag(nil, field.Number(), protowire.BytesType), inner))
				})
			}
			tag := protowire.AppendTag(nil, field.Number(), protowire.VarintType)
			for _, value := range fits[field.Kind()] {
				tried++
				if err := decode(protowire.AppendVarint(tag, value)); err != nil {
					t.Errorf("%s = %d: %v", field.FullName(), value, err)
				}
			}
			for _, value := range outgrows[field.Kind()] {
				wantError(t, decode(protowire.AppendVarint(tag, value)), meterwire.ErrRange, "too large")
			}
		}
	}
	for _, tc := range everyField {
		try(tc.empty.ProtoReflect().Descriptor().Fields(), func(body []byte) error { return fresh(tc.empty).UnmarshalBinary(framed(tc.id, body)) })
	}
	if tried == 0 {
		t.Error("no field was tried")
	}
}

func TestMalformedRequestKeepsOnlyATrueCorrelationID(t *testing.T) {
	for body, want := range map[string]*uint32{"088780808010": nil, "0807 a20106 288180808010": proto.Uint32(7)} {
		request := &c1219.Request{CorrId: proto.Uint32(9)}
		err := request.UnmarshalBinary(framed(1, fromHex(body)))
		if !errors.Is(err, c1219.ErrMalformedBody) || !reflect.DeepEqual(request.CorrId, want) {
			t.Errorf("%s: got %v, %v", body, request, err)
		}
	}
}

func TestUnixTime(t *testing.T) {
	for seconds, ok := range map[int64]bool{-1: false, 0: true, 1<<32 - 1: true, 1 << 32: false} {
		if got, err := c1219.UnixTime(time.Unix(seconds, 999)); (err == nil) != ok || ok && int64(got) != seconds {
			t.Errorf("%d: got %d, %v", seconds, got, err)
		}
	}
}

func TestHeadEndLinksNothingElse(t *testing.T) {
	const module = "github.com/meterwire/meterwire"
	linkedBy := func(packages ...string) []string {
		out, err := exec.CommandContext(t.Context(), testenv.Program(t, "go"), append([]string{"list", "-deps"}, packages...)...).Output()
		if err != nil {
			t.Fatalf("go list: %v", err)
		}
		return strings.Fields(string(out))
	}
	allowed := append(linkedBy(module+"/gen/wire"), module+"/c1219", module+"/c1219/meter")
	for _, name := range linkedBy(module + "/c1219") {
		domain, _, _ := strings.Cut(name, "/")
		switch {
		case name == "net/http", name == "os/exec", strings.Contains(name, "yaml"):
		case !strings.Contains(domain, "."), slices.Contains(allowed, name):
			continue
		case strings.HasPrefix(name, "google.golang.org/protobuf/"), strings.HasPrefix(name, module+"/c1219/internal/"):
			continue
		}
		t.Errorf("importing c1219 links %s", name)
	}
}

func TestUnmarshalBody(t *testing.T) {
	profile := c1219.Profile{TableTypes: map[c1219.TableType]int32{c1219.TableType_STD_TBL: 0, c1219.TableType_MFG_TBL: 1}}
	for body, want := range map[string]message{
		"0802 a20106 0801 2001 2843": fromText(new(c1219.Request), "corrId: 2 operations {action: C1219_ACTION_READ tableType: MFG_TBL tableNum: 67}"),
		"0802 a80101":                fromText(new(c1219.Response), "corrId: 2 resultCode: SUCCESS"),
		"":                           new(c1219.Abort),
	} {
		got := fromText(fresh(want), "corrId: 9")
		if err := got.UnmarshalBody(fromHex(body), profile); err != nil || !proto.Equal(got, want) {
			t.Errorf("%s: got %v, %v", body, got, err)
		}
	}
	var fault *meterwire.Error
	if err := new(c1219.Request).UnmarshalBody(fromHex("0802 15 00"), profile); !errors.Is(err, c1219.ErrMalformedBody) ||
		!errors.As(err, &fault) || fault.Message != "c1219.Request" || fault.Offset != 2 {
		t.Errorf("a cut body: %v", err)
	}
	longest := bytes.Repeat(fromHex("0802"), (c1219.MaxMessageSize-c1219.HeaderSize)/2)
	if m := new(c1219.Abort); m.UnmarshalBody(longest, profile) != nil || m.UnmarshalBody(append(longest, 8, 2), profile) == nil {
		t.Error("the limit on a body is not that on a message, less its header")
	}
}
