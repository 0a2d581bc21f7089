package c1219

import (
	"errors"
	"fmt"
	"math"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
)

// OperationError says why an operation is malformed.
type OperationError struct {
	// Index counts the request's operations from 0. It is -1 for an operation on its own.
	Index int
	// Code is the result with which an endpoint would answer.
	Code ResultCode
	// Reason describes the fault for people. Its wording may change.
	Reason string
}

func (e *OperationError) Error() string {
	if e.Index < 0 {
		return e.Reason
	}
	return fmt.Sprintf("operations[%d]: %s", e.Index, e.Reason)
}

// OperationErrors lists malformed operations in order, each once.
type OperationErrors []*OperationError

func (e OperationErrors) Error() string { return errors.Join(e.Unwrap()...).Error() }

// Unwrap lets errors.As find the first [*OperationError].
func (e OperationErrors) Unwrap() []error {
	errs := make([]error, len(e))
	for i, err := range e {
		errs[i] = err
	}
	return errs
}

// Validate returns [OperationErrors] if any operation is malformed, a patch has no
// data to go into, or the partial reads add up to more than [MaxReadData]. If only
// the verbosity is unknown it returns a [*meterwire.Error].
//
// Call it before sending a request. An endpoint finds such a fault only when it gets
// there, with the earlier writes already done.
func (x *Request) Validate() error {
	var errs OperationErrors
	var read uint64
	operations := x.GetOperations()
	for i, op := range operations {
		err := op.validate()
		switch action := op.GetAction(); {
		case err != nil:
		case action == Action_C1219_PATCH:
			err = validatePatchTarget(op, operations[i+1:])
		case action == Action_C1219_ACTION_READ && !op.Full() && read <= MaxReadData:
			if read += uint64(op.GetMaxLength()); read > MaxReadData {
				err = malformed(ResultCode_C1219RSP_BUFFER_ALLOCATION_FAILURE, "the reads up to here add up to %d bytes; the limit is %d", read, MaxReadData)
			}
		}
		if err != nil {
			err.Index = i
			errs = append(errs, err)
		}
	}
	if errs != nil {
		return errs
	}
	if v := x.GetRspVerbosityType(); v < 0 || v > Verbosity_C1219_RSP_VERBOSITY_TYPE_MAX {
		return &meterwire.Error{Message: "c1219.Request", Field: "rsp_verbosity_type", Offset: -1, Reason: fmt.Sprintf("unknown verbosity %d", v), Err: meterwire.ErrRange}
	}
	return nil
}

// Validate returns an [*OperationError] if x is malformed wherever it stands.
// Fields that the action does not use are ignored.
func (x *Operation) Validate() error {
	if err := x.validate(); err != nil {
		return err
	}
	return nil
}

func malformed(code ResultCode, format string, args ...any) *OperationError {
	return &OperationError{Index: -1, Code: code, Reason: fmt.Sprintf(format, args...)}
}

func invalid(format string, args ...any) *OperationError {
	return malformed(ResultCode_PROGRAM_SEQUENCE_INVALID_OPERATION, format, args...)
}

func (x *Operation) validate() *OperationError {
	if t := x.GetActionType(); t < 0 || t > ActionType_C1219_ACTION_TYPE_AUDIT_TEST {
		return invalid("the action type is not in the profile")
	}
	action := x.GetAction()
	if action != Action_C1219_ACTION_READ && x.isCheck() && x.Validation != nil {
		// The firmware would skip the validation, and so seem to pass it.
		return invalid("only a read can be a check")
	}
	switch action {
	case Action_C1219_ACTION_READ:
		return x.validateRead()
	case Action_C1219_ACTION_WRITE:
		return x.validateWrite()
	case Action_C1219_ACTION_PROCEDURE:
		return x.validateTable("a procedure")
	case Action_C1219_READ_MODIFY_BITFIELD_WRITE:
		return x.validateSetBits()
	case Action_C1219_PATCH:
		return x.validatePatch()
	case Action_C1219_SET_TIME:
		return nil
	case Action_C1219_DELAY:
		if x.DelayMsec == nil {
			return invalid("a delay needs a duration, from 0 to 2^32-1 ms")
		}
		return nil
	case Action_C1219_ACTION_NIL:
		return invalid("no action")
	default:
		return invalid("unknown action %d", action)
	}
}

func (x *Operation) isCheck() bool {
	t := x.GetActionType()
	return t == ActionType_C1219_ACTION_TYPE_COMPATIBILITY_TEST || t == ActionType_C1219_ACTION_TYPE_AUDIT_TEST
}

func (x *Operation) validateRead() *OperationError {
	if err := x.validateTable("a read"); err != nil {
		return err
	}
	if !x.Full() {
		if err := x.validateOffset("a partial read"); err != nil {
			return err
		}
		if x.MaxLength == nil {
			return invalid("a partial read needs a length")
		}
	}
	switch {
	case x.Full() && x.GetOffset() != 0:
		return invalid("a full read cannot start at offset %d", x.GetOffset())
	case x.MaxLength != nil && *x.MaxLength == 0:
		return invalid("a read of 0 bytes")
	case x.isCheck():
		return x.validateCheck()
	case x.Validation != nil:
		return invalid("a plain read cannot have a validation: make it a compatibility or audit check")
	}
	return nil
}

func (x *Operation) validateWrite() *OperationError {
	if err := x.validateTable("a write"); err != nil {
		return err
	}
	switch size := len(x.TableData); {
	case size == 0:
		return invalid("a write needs data")
	case size > meter.MaxLength:
		return invalid("%d bytes of data; the limit is %d", size, meter.MaxLength)
	case x.Full() && x.GetOffset() != 0:
		return invalid("a full write cannot start at offset %d", x.GetOffset())
	case x.Full():
		return nil
	case x.Offset != nil && x.MaxLength == nil:
		return invalid("a partial write needs a length")
	case x.MaxLength != nil && *x.MaxLength != uint32(size):
		return invalid("the length is %d, but there are %d bytes of data", *x.MaxLength, size)
	}
	return x.validateOffset("a partial write")
}

func (x *Operation) validateSetBits() *OperationError {
	if err := x.validateTable("a bit field write"); err != nil {
		return err
	}
	if err := x.validateOffset("a bit field write"); err != nil {
		return err
	}
	return validateBits(ResultCode_PROGRAM_SEQUENCE_INVALID_OPERATION, x.HexBitFieldMask, x.HexBitFieldValue)
}

func (x *Operation) validatePatch() *OperationError {
	switch {
	case x.GetPatchType() != PatchType_C1219_PATCH_TYPE_LOCAL_TIME:
		return invalid("a patch needs the patch type local_time")
	case x.Offset == nil:
		return invalid("a patch needs an offset")
	case x.GetMaxLength() == 0 || x.GetMaxLength() > timePatchSize:
		return invalid("a time patch needs a length from 1 to %d", timePatchSize)
	}
	return nil
}

func validatePatchTarget(patch *Operation, following []*Operation) *OperationError {
	var next *Operation
	if len(following) > 0 {
		next = following[0]
	}
	if action := next.GetAction(); action != Action_C1219_ACTION_WRITE && action != Action_C1219_ACTION_PROCEDURE {
		return invalid("the patch would be lost: a write or procedure must come right after it")
	}
	if end := uint64(patch.GetOffset()) + uint64(patch.GetMaxLength()); end > uint64(len(next.TableData)) {
		return invalid("the patch needs %d bytes of data in the next operation, which has %d", end, len(next.TableData))
	}
	return nil
}

func (x *Operation) validateTable(what string) *OperationError {
	switch t := x.GetTableType(); {
	case t != TableType_STD_TBL && t != TableType_MFG_TBL:
		return invalid("%s needs a table type, standard or manufacturer", what)
	case x.TableNum == nil:
		return invalid("%s needs a table number", what)
	case *x.TableNum > meter.MaxNumber:
		return invalid("number %d is above %d; a manufacturer's also count from 0", *x.TableNum, meter.MaxNumber)
	}
	return nil
}

func (x *Operation) validateOffset(what string) *OperationError {
	switch {
	case x.Offset == nil:
		return invalid("%s needs an offset", what)
	case *x.Offset > meter.MaxOffset:
		return invalid("offset %d is above %d", *x.Offset, meter.MaxOffset)
	}
	return nil
}

// validateCheck refuses conditions that the firmware would skip or that no data could decide.
func (x *Operation) validateCheck() *OperationError {
	const code = ResultCode_PROGRAM_SEQUENCE_VALIDATION_DECODE_FAILURE
	v := x.Validation
	if v == nil {
		return malformed(code, "a check needs a validation")
	}
	hasNumber := v.Number != nil || v.RangeLower != nil || v.RangeUpper != nil
	hasBits := v.HexBitFieldMask != nil || v.BitFieldValue != nil
	hasBytes := v.HexStringCompare != nil
	switch length := x.GetMaxLength(); {
	case x.TableData != nil:
		return malformed(code, "a check cannot have table data, which hides its validation from the firmware")
	case !hasNumber && !hasBits && !hasBytes:
		return malformed(code, "a check needs bytes, a number, a range or bits to compare with")
	case hasBytes && hasBits:
		return malformed(code, "a check cannot compare both bytes and bits")
	case hasBytes && len(v.HexStringCompare) == 0:
		return malformed(code, "the bytes to compare with are empty")
	case hasBytes && !x.Full() && uint64(len(v.HexStringCompare)) != uint64(length):
		return malformed(code, "the read is of %d bytes, but %d are given to compare with", length, len(v.HexStringCompare))
	case hasNumber && !x.Full() && length > 8:
		return malformed(code, "a number has at most 8 bytes, but the read is of %d", length)
	case v.RangeLower != nil && v.RangeUpper != nil && *v.RangeLower > *v.RangeUpper:
		return malformed(code, "the range from %d to %d is empty", *v.RangeLower, *v.RangeUpper)
	case hasBits:
		return validateBits(code, v.HexBitFieldMask, v.BitFieldValue)
	}
	return nil
}

func validateBits(code ResultCode, mask, value *uint32) *OperationError {
	switch {
	case mask == nil || value == nil:
		return malformed(code, "a bit field needs both a mask and a value")
	case *mask == 0 || *mask > math.MaxUint8:
		return malformed(code, "mask %#02x is not from 0x01 to 0xff", *mask)
	case *value&^*mask != 0:
		return malformed(code, "value %#02x has bits outside mask %#02x: give it in its place in the byte", *value, *mask)
	}
	return nil
}
