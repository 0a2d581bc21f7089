package c1219

import "google.golang.org/protobuf/proto"

// Compatibility returns a copy of a read that must find what want describes. Put it
// before the writes: if it fails, this is the wrong meter, and the program ends with no retry.
func Compatibility(read *Operation, want *Validation) *Operation {
	return check(ActionType_C1219_ACTION_TYPE_COMPATIBILITY_TEST, read, want)
}

// Audit returns a copy of a read that must find what want describes. Put it after
// the writes: if it fails, the program starts over while it has retries left.
func Audit(read *Operation, want *Validation) *Operation {
	return check(ActionType_C1219_ACTION_TYPE_AUDIT_TEST, read, want)
}

func check(actionType ActionType, read *Operation, want *Validation) *Operation {
	op := new(Operation)
	proto.Merge(op, read)
	op.ActionType, op.Validation = &actionType, want
	return op
}

// IsBytes expects exactly these bytes.
func IsBytes(data []byte) *Validation { return &Validation{HexStringCompare: data} }

// IsNumber expects 1 to 8 bytes that hold n. The [Profile] says how bytes become a number.
func IsNumber(n int64) *Validation { return &Validation{Number: &n} }

// InRange expects 1 to 8 bytes that hold a number from least to greatest, both included.
func InRange(least, greatest int64) *Validation {
	return &Validation{RangeLower: &least, RangeUpper: &greatest}
}

// HasBits expects the bits of mask in the first byte to equal value, which stands in
// its place in the byte.
func HasBits(mask, value uint8) *Validation {
	return &Validation{HexBitFieldMask: proto.Uint32(uint32(mask)), BitFieldValue: proto.Uint32(uint32(value))}
}

// Not returns a copy of want with each of its conditions turned around.
func Not(want *Validation) *Validation {
	negated := new(Validation)
	proto.Merge(negated, want)
	negated.IsNot = proto.Bool(!want.GetIsNot())
	return negated
}
