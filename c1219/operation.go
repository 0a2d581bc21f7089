package c1219

import (
	"fmt"
	"math"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219/meter"
)

// Read reads a whole table. Some meters stop at what one C12.18 message can
// carry, so prefer [ReadPartial] for a large table.
func Read(table meter.Table) *Operation {
	op := access(Action_C1219_ACTION_READ, table)
	op.IsFull = proto.Bool(true)
	return op
}

// ReadPartial reads length bytes from offset.
func ReadPartial(table meter.Table, offset, length uint32) *Operation {
	op := access(Action_C1219_ACTION_READ, table)
	op.IsFull, op.Offset, op.MaxLength = proto.Bool(false), &offset, &length
	return op
}

// Write replaces a whole table. The operation refers to data.
func Write(table meter.Table, data []byte) *Operation {
	op := access(Action_C1219_ACTION_WRITE, table)
	op.IsFull, op.TableData = proto.Bool(true), data
	return op
}

// WritePartial replaces the bytes from offset. The operation refers to data.
func WritePartial(table meter.Table, offset uint32, data []byte) *Operation {
	op := access(Action_C1219_ACTION_WRITE, table)
	op.IsFull, op.Offset, op.MaxLength, op.TableData = proto.Bool(false), &offset, proto.Uint32(uint32(len(data))), data
	return op
}

// SetBits reads the byte at offset, replaces the bits of mask, and writes it back.
// The value stands in its place in the byte: mask 0x30 takes 0x00, 0x10, 0x20 or 0x30.
func SetBits(table meter.Table, offset uint32, mask, value uint8) *Operation {
	op := access(Action_C1219_READ_MODIFY_BITFIELD_WRITE, table)
	op.Offset, op.HexBitFieldMask, op.HexBitFieldValue = &offset, proto.Uint32(uint32(mask)), proto.Uint32(uint32(value))
	return op
}

// Call runs a procedure. The operation refers to parameters, which may be nil.
func Call(procedure meter.Procedure, parameters []byte) *Operation {
	op := access(Action_C1219_ACTION_PROCEDURE, meter.Table(procedure))
	op.TableData = parameters
	return op
}

// SetTime sets the meter's clock from the endpoint's.
func SetTime() *Operation { return &Operation{Action: Action_C1219_SET_TIME.Enum()} }

// Delay waits for d, rounded up to milliseconds. If d is negative or above
// 2^32-1 ms (49 days), the operation is one that [Request.Validate] refuses.
func Delay(d time.Duration) *Operation {
	op := &Operation{Action: Action_C1219_DELAY.Enum()}
	if d >= 0 && d <= math.MaxUint32*time.Millisecond {
		op.DelayMsec = proto.Uint32(uint32((d + time.Millisecond - 1) / time.Millisecond))
	}
	return op
}

// timePatchSize is the length of a whole time patch.
const timePatchSize = 6

// PatchTime puts the meter's local time into the data of the next operation, which
// must be a write or a procedure. Offset counts from the start of that data. The
// time is the first length bytes of: year - 2000, month, day, hour, minute, second.
func PatchTime(offset, length uint32) *Operation {
	return &Operation{
		Action:    Action_C1219_PATCH.Enum(),
		PatchType: PatchType_C1219_PATCH_TYPE_LOCAL_TIME.Enum(),
		Offset:    &offset,
		MaxLength: &length,
	}
}

func access(action Action, table meter.Table) *Operation {
	tableType := TableType_STD_TBL
	if table.Manufacturer {
		tableType = TableType_MFG_TBL
	}
	return &Operation{Action: &action, TableType: &tableType, TableNum: proto.Uint32(uint32(table.Number))}
}

// Table returns the table that x names, and false if it names none that can exist.
func (x *Operation) Table() (meter.Table, bool) { return tableOf(x.GetTableType(), x.tableNum()) }

// Procedure returns the procedure that x names, and false if it names none that can exist.
func (x *Operation) Procedure() (meter.Procedure, bool) {
	table, ok := x.Table()
	return meter.Procedure(table), ok
}

func (x *Operation) tableNum() *uint32 {
	if x == nil {
		return nil
	}
	return x.TableNum
}

// Table returns the table that was accessed, and false if x names none that can exist.
func (x *Result) Table() (meter.Table, bool) {
	if x == nil {
		return meter.Table{}, false
	}
	return tableOf(x.GetTableType(), x.TableNum)
}

func tableOf(tableType TableType, number *uint32) (meter.Table, bool) {
	if number == nil || *number > meter.MaxNumber || tableType != TableType_STD_TBL && tableType != TableType_MFG_TBL {
		return meter.Table{}, false
	}
	return meter.Table{Manufacturer: tableType == TableType_MFG_TBL, Number: uint16(*number)}, true
}

// Full reports whether a read or write covers the whole table. If IsFull is unset,
// it does unless it has an offset.
func (x *Operation) Full() bool {
	if x == nil || x.IsFull != nil {
		return x.GetIsFull()
	}
	return x.Offset == nil
}

// UnixTime returns t, cut to seconds, as the messages hold a time. It fails outside
// the years 1970 to 2106, where a plain conversion would give another time.
func UnixTime(t time.Time) (uint32, error) {
	if seconds := t.Unix(); seconds >= 0 && seconds <= math.MaxUint32 {
		return uint32(seconds), nil
	}
	return 0, fmt.Errorf("%s is not from 1970 to 2106", t.Format(time.RFC3339))
}
