package c1219_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
)

func TestValidateNamesEachMalformedOperation(t *testing.T) {
	const (
		invalid  = c1219.ResultCode_PROGRAM_SEQUENCE_INVALID_OPERATION
		badCheck = c1219.ResultCode_PROGRAM_SEQUENCE_VALIDATION_DECODE_FAILURE
		table    = " tableType: STD_TBL tableNum: 1 "
		read     = "action: C1219_ACTION_READ"
		write    = "action: C1219_ACTION_WRITE"
		audit    = read + " actionType: C1219_ACTION_TYPE_AUDIT_TEST" + table
	)
	op := func(text string) *c1219.Operation {
		return fromText(new(c1219.Request), "operations {"+text+"}").Operations[0]
	}
	check := func(length uint32, want *c1219.Validation) *c1219.Operation {
		return c1219.Audit(c1219.ReadPartial(st1, 0, length), want)
	}
	cases := []struct {
		op   *c1219.Operation
		code c1219.ResultCode
		want string
	}{
		{nil, invalid, "no action"},
		{op("action: 8"), invalid, "unknown action 8"},
		{op(read + table + "actionType: 9"), invalid, "action type"},
		{op(read + " tableNum: 1"), invalid, "needs a table type"},
		{op(read + " tableType: MFG_TBL"), invalid, "needs a table number"},
		{c1219.Read(meter.ManufacturerTable(2048)), invalid, "above 2047"},
		{op(read + table + "isFull: false maxLength: 1"), invalid, "needs an offset"},
		{op(read + table + "offset: 0"), invalid, "needs a length"},
		{c1219.ReadPartial(st1, 1<<24, 1), invalid, "above 16777215"},
		{c1219.ReadPartial(st1, 0, 0), invalid, "0 bytes"},
		{op(read + table + "isFull: true offset: 4"), invalid, "a full read cannot start at offset 4"},
		{op(read + table + "validation {number: 1}"), invalid, "plain read"},
		{c1219.Write(st1, nil), invalid, "needs data"},
		{c1219.Write(st1, make([]byte, 65536)), invalid, "the limit is 65535"},
		{op(write + table + `isFull: true offset: 4 tableData: "a"`), invalid, "a full write cannot start at offset 4"},
		{op(write + table + `isFull: false tableData: "a"`), invalid, "needs an offset"},
		{op(write + table + `offset: 0 tableData: "a"`), invalid, "a partial write needs a length"},
		{op(write + table + `offset: 0 maxLength: 2 tableData: "a"`), invalid, "the length is 2"},
		{c1219.Audit(c1219.Write(st1, []byte{1}), c1219.IsNumber(1)), invalid, "only a read can be a check"},
		{op("action: C1219_ACTION_PROCEDURE tableType: STD_TBL"), invalid, "a procedure needs"},
		{c1219.Audit(c1219.Call(meter.StandardProcedure(1), nil), c1219.IsNumber(1)), invalid, "only a read can be a check"},
		{c1219.Delay(-1), invalid, "needs a duration"},
		{c1219.Delay(math.MaxUint32*time.Millisecond + 1), invalid, "needs a duration"},
		{op("action: C1219_PATCH offset: 0 maxLength: 6"), invalid, "patch type"},
		{op("action: C1219_PATCH patchType: C1219_PATCH_TYPE_LOCAL_TIME maxLength: 6"), invalid, "needs an offset"},
		{c1219.PatchTime(0, 7), invalid, "from 1 to 6"},
		{c1219.PatchTime(0, 6), invalid, "would be lost"},
		{c1219.SetBits(st1, 0, 0, 0), invalid, "mask 0x00"},
		{c1219.SetBits(st1, 0, 0x30, 1), invalid, "outside mask 0x30"},
		{op("action: C1219_READ_MODIFY_BITFIELD_WRITE" + table + "offset: 0 hexBitFieldMask: 256 hexBitFieldValue: 0"), invalid, "mask 0x100"},
		{check(1, nil), badCheck, "needs a validation"},
		{check(1, c1219.Not(nil)), badCheck, "to compare with"},
		{check(1, c1219.IsBytes([]byte{})), badCheck, "empty"},
		{check(2, c1219.IsBytes([]byte{1})), badCheck, "the read is of 2 bytes"},
		{check(9, c1219.IsNumber(1)), badCheck, "at most 8 bytes"},
		{check(1, c1219.InRange(2, 1)), badCheck, "is empty"},
		{op(audit + "validation {hexBitFieldMask: 1}"), badCheck, "both a mask and a value"},
		{op(audit + `validation {hexStringCompare: "a" hexBitFieldMask: 1 bitFieldValue: 1}`), badCheck, "both bytes and bits"},
		{op(audit + `tableData: "a" validation {number: 1}`), badCheck, "hides its validation"},
	}
	request := program()
	for _, tc := range cases {
		request.Operations = append(request.Operations, tc.op, c1219.SetTime())
	}
	var errs c1219.OperationErrors
	if err := request.Validate(); !errors.As(err, &errs) || len(errs) != len(cases) {
		t.Fatalf("want %d faults, got:\n%v", len(cases), err)
	}
	for i, tc := range cases {
		if got := errs[i]; got.Index != 2*i || got.Code != tc.code || !strings.Contains(got.Reason, tc.want) {
			t.Errorf("%v: got %v (%v), want %q", tc.op, got, got.Code, tc.want)
		}
	}
	if first := new(c1219.OperationError); !errors.As(errs, &first) || first.Error() != "operations[0]: no action" {
		t.Errorf("the first is %v", first)
	}
}

func TestValidateLooksAcrossOperations(t *testing.T) {
	write := c1219.Write(mt67, make([]byte, 8))
	for _, tc := range []struct {
		request *c1219.Request
		want    string
	}{
		{nil, ""},
		{program(c1219.PatchTime(2, 6), write), ""},
		{program(c1219.PatchTime(3, 6), write), "operations[0]: the patch needs 9 bytes of data in the next operation, which has 8"},
		{program(c1219.PatchTime(math.MaxUint32, 6), write), "operations[0]: the patch needs 4294967301 bytes"},
		{program(write, c1219.PatchTime(0, 6)), "operations[1]: the patch would be lost"},
		{program(c1219.ReadPartial(st1, 0, 20479), c1219.ReadPartial(st1, 0, 1)), ""},
		{program(c1219.ReadPartial(st1, 0, 20480), c1219.ReadPartial(st1, 0, 1)), "operations[1]: the reads up to here add up to 20481 bytes"},
	} {
		if err := tc.request.Validate(); (err == nil) != (tc.want == "") || err != nil && !strings.HasPrefix(err.Error(), tc.want) {
			t.Errorf("%v: got %v, want %q", tc.request, err, tc.want)
		}
	}
	wantError(t, fromText(new(c1219.Request), "rspVerbosityType: 4").Validate(), meterwire.ErrRange, "unknown verbosity 4")
}
