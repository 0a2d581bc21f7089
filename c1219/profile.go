package c1219

import (
	"fmt"
	"maps"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/internal/envelope"
	"github.com/meterwire/meterwire/c1219/internal/names"
)

// Profile holds the parts of the protocol that are not public. The zero value is
// the default, which is assumed and untested against On-Ramp hardware.
//
// A message in memory always holds this package's constants, whatever the profile:
// numbers are translated on encode and decode. A number that the profile does not
// list is kept as it is, unless one of the constants has that number. It is then
// held as its complement (5 as ^5, which is -6), so that it never passes for that
// constant, and it still encodes, and shows in JSON, as 5.
type Profile struct {
	// IDs are the message ids in the header. Zero means 1, 2 and 3.
	IDs MessageIDs
	// BigEndianID and BigEndianCRC give the byte orders of the header.
	BigEndianID, BigEndianCRC bool
	// CRCSkipsID is whether the CRC covers the body alone.
	CRCSkipsID bool

	// These give the number on the wire for each constant. An empty map means the
	// constants' own numbers. Any other map is complete: a constant that it leaves
	// out cannot be encoded.
	ActionTypes map[ActionType]int32
	PatchTypes  map[PatchType]int32
	TableTypes  map[TableType]int32
	ResultCodes map[ResultCode]int32

	// BigEndianNumbers and SignedNumbers say how an endpoint turns the bytes that
	// it read into the number that a check compares.
	BigEndianNumbers, SignedNumbers bool
}

// MessageIDs tell the three messages apart.
type MessageIDs struct{ Request, Response, Abort uint16 }

// Validate reports a profile that gives two things one number, or has a number
// or constant that does not exist. Encoding and decoding refuse such a profile too.
func (p Profile) Validate() error {
	var d dialect
	return d.init(&p)
}

// dialect is a checked profile, in a form that is quick to apply.
type dialect struct {
	ids                                          MessageIDs
	header                                       envelope.Params
	actionType, patchType, tableType, resultCode numbering
}

func (d *dialect) init(p *Profile) error {
	d.ids = p.IDs
	if d.ids == (MessageIDs{}) {
		d.ids = MessageIDs{uint16(envelope.MessageIDRequest), uint16(envelope.MessageIDResponse), uint16(envelope.MessageIDAbort)}
	}
	if id := d.ids; id.Request == id.Response || id.Request == id.Abort || id.Response == id.Abort {
		return profileError("ids", "request %d, response %d and abort %d must all differ", id.Request, id.Response, id.Abort)
	}
	d.header = envelope.Params{BigEndianID: p.BigEndianID, BigEndianCRC: p.BigEndianCRC}
	if p.CRCSkipsID {
		d.header.CRCCovers = envelope.CoverageBody
	}
	if err := initNumbering(&d.actionType, "action_type", len(ActionType_name), p.ActionTypes); err != nil {
		return err
	}
	if err := initNumbering(&d.patchType, "patch_type", len(PatchType_name), p.PatchTypes); err != nil {
		return err
	}
	if err := initNumbering(&d.tableType, "table_type", len(TableType_name), p.TableTypes); err != nil {
		return err
	}
	return initNumbering(&d.resultCode, "result_code", len(ResultCode_name), p.ResultCodes)
}

const profileName = "c1219.Profile"

func profileError(field, format string, args ...any) error {
	return &meterwire.Error{Message: profileName, Field: field, Offset: -1, Reason: fmt.Sprintf(format, args...), Err: meterwire.ErrRange}
}

// assumedEnum is an enum whose numbers come from the profile.
type assumedEnum interface {
	ActionType | PatchType | TableType | ResultCode
	protoreflect.Enum
}

// numbering translates one enum. Its constants are 0 up to count.
type numbering struct {
	field string
	enum  protoreflect.Enum
	count int32
	same  bool // each constant is its own number on the wire
	wire  [ResultCode_UL_RESUMABLE_STREAM_START_FAILURE + 1]int32
}

const unlisted = -1

func initNumbering[E assumedEnum](n *numbering, field string, count int, numbers map[E]int32) error {
	*n = numbering{field: field, enum: E(0), count: int32(count), same: len(numbers) == 0}
	if n.same {
		for constant := range n.count {
			n.wire[constant] = constant
		}
		return nil
	}
	listed := 0
	for constant := range n.count {
		number, ok := numbers[E(constant)]
		switch {
		case !ok:
			number = unlisted
		case number < 0:
			return profileError(field, "%s has the negative number %d", n.name(constant), number)
		default:
			if other := slices.Index(n.wire[:constant], number); other >= 0 {
				return profileError(field, "%s and %s are both %d", n.name(int32(other)), n.name(constant), number)
			}
			listed++
		}
		n.wire[constant] = number
	}
	if listed < len(numbers) {
		return profileError(field, "not all of the keys %v are constants of %s", slices.Sorted(maps.Keys(numbers)), n.enum.Descriptor().Name())
	}
	return nil
}

func (n *numbering) name(constant int32) string { return names.Values(n.enum.Descriptor())[constant] }

// constantFor returns the constant that has a number on the wire, or -1.
func (n *numbering) constantFor(number int32) int32 {
	if number < 0 {
		return -1
	}
	return int32(slices.Index(n.wire[:n.count], number))
}

// isComplement reports whether v stands for a number that a constant also has.
func isComplement(v, count int32) bool { return v < 0 && ^v < count }

func (n *numbering) fromWire(number int32) (int32, *meterwire.Error) {
	switch constant := n.constantFor(number); {
	case constant >= 0:
		return constant, nil
	case isComplement(number, n.count):
		return 0, n.errorf("%d is negative", number)
	case number >= 0 && number < n.count:
		return ^number, nil
	}
	return number, nil
}

func (n *numbering) toWire(v int32) (int32, *meterwire.Error) {
	if v >= 0 && v < n.count {
		if n.wire[v] == unlisted {
			return 0, n.errorf("the profile has no number for %s", n.name(v))
		}
		return n.wire[v], nil
	}
	if isComplement(v, n.count) {
		v = ^v
	}
	// A bare number may come from another profile, where it meant something else.
	if constant := n.constantFor(v); constant >= 0 {
		return 0, n.errorf("%d means %s in this profile: give the name if that is meant", v, n.name(constant))
	}
	return v, nil
}

func (n *numbering) errorf(format string, args ...any) *meterwire.Error {
	return &meterwire.Error{Field: n.field, Offset: -1, Reason: fmt.Sprintf(format, args...), Err: meterwire.ErrRange}
}
