package c1219_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
)

// otherProfile differs from the default in every way that shows on the wire.
var otherProfile = c1219.Profile{
	IDs:         c1219.MessageIDs{Request: 0x0140, Response: 0x0141, Abort: 0},
	BigEndianID: true, BigEndianCRC: true, CRCSkipsID: true,
	ActionTypes: map[c1219.ActionType]int32{c1219.ActionType_C1219_ACTION_TYPE_AUDIT_TEST: 2},
	PatchTypes:  map[c1219.PatchType]int32{c1219.PatchType_C1219_PATCH_TYPE_LOCAL_TIME: 0},
	TableTypes:  map[c1219.TableType]int32{c1219.TableType_STD_TBL: 0, c1219.TableType_MFG_TBL: 1},
	ResultCodes: map[c1219.ResultCode]int32{c1219.ResultCode_SUCCESS: 0, c1219.ResultCode_FAILURE: 100},
}

func framedByOther(id uint16, bodyHex string) []byte {
	body := fromHex(bodyHex)
	return slices.Concat(binary.BigEndian.AppendUint16(nil, id), binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(body)), body)
}

func TestProfileRenumbersBothWays(t *testing.T) {
	for _, tc := range []struct {
		m    message
		want []byte
	}{
		{
			program(c1219.PatchTime(0, 6), c1219.Audit(c1219.Read(mt67), c1219.IsNumber(1)), c1219.Read(st1)),
			framedByOther(0x0140, "a20108 0806 1800 3800 4006  a2010f 0801 1002 2001 2843 3001 aa01021001  a20108 0801 2000 2801 3001"),
		},
		{
			fromText(new(c1219.Response), "results {tableType: MFG_TBL} resultCode: FAILURE"),
			framedByOther(0x0141, "a20102 2001 a80164"),
		},
		{new(c1219.Abort), framedByOther(0, "")},
	} {
		before, back := proto.Clone(tc.m), fresh(tc.m)
		if got := mustEncode(t, tc.m, otherProfile); !bytes.Equal(got, tc.want) || !proto.Equal(tc.m, before) {
			t.Errorf("%v: got %x, want %x; the message is now %v", before, got, tc.want, tc.m)
		}
		if err := back.UnmarshalWith(tc.want, otherProfile); err != nil || !proto.Equal(back, before) {
			t.Errorf("%x: got %v, %v", tc.want, back, err)
		}
	}
}

func TestSharedOperationIsRenumberedOnce(t *testing.T) {
	op := c1219.Read(mt67)
	want := framedByOther(0x0140, "a20108 0801 2001 2843 3001  a20108 0801 2001 2843 3001")
	if got := mustEncode(t, program(op, op), otherProfile); !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestUnlistedNumberNeverPassesForAConstant(t *testing.T) {
	packet := framedByOther(0x0141, "a80101") // 1 is SUCCESS in memory, but nothing in this profile.
	var response, viaJSON c1219.Response
	if err := response.UnmarshalWith(packet, otherProfile); err != nil || response.GetResultCode() == c1219.ResultCode_SUCCESS {
		t.Fatalf("got %v, %v", &response, err)
	}
	text, _ := response.MarshalJSON()
	if err := viaJSON.UnmarshalJSON(text); err != nil || string(text) != `{"results":[],"result_code":1}` {
		t.Fatalf("got %s, %v", text, err)
	}
	if got := mustEncode(t, &viaJSON, otherProfile); !bytes.Equal(got, packet) {
		t.Errorf("got %x, want %x", got, packet)
	}
	_, err := viaJSON.MarshalBinary()
	wantError(t, err, meterwire.ErrRange, "result_code: 1 means success in this profile")
}

func TestConstantThatTheProfileLacks(t *testing.T) {
	_, err := program(c1219.SetTime(), c1219.Compatibility(c1219.Read(st1), c1219.IsNumber(1))).AppendWith(nil, otherProfile)
	wantError(t, err, meterwire.ErrRange, "c1219.Request.operations[1].action_type: the profile has no number for compatibility_test")
}

func TestBadProfiles(t *testing.T) {
	type tableTypes = map[c1219.TableType]int32
	for want, profile := range map[string]c1219.Profile{
		"ids: request 5, response 0 and abort 0 must all differ": {IDs: c1219.MessageIDs{Request: 5}},
		"table_type: std_tbl and mfg_tbl are both 1":             {TableTypes: tableTypes{c1219.TableType_STD_TBL: 1, c1219.TableType_MFG_TBL: 1}},
		"table_type: std_tbl has the negative number -1":         {TableTypes: tableTypes{c1219.TableType_STD_TBL: -1}},
		"table_type: not all of the keys":                        {TableTypes: tableTypes{7: 1}},
	} {
		_, encodeErr := new(c1219.Abort).AppendWith(nil, profile)
		_, decodeErr := (&c1219.DownlinkDecoder{Profile: profile}).Decode(framed(3, nil))
		for _, err := range []error{profile.Validate(), encodeErr, decodeErr} {
			wantError(t, err, meterwire.ErrRange, "c1219.Profile."+want)
		}
	}
}
