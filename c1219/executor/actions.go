package executor

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
)

// perform runs one operation and adds the meter's answer to result.
func (a *attempt) perform(ctx context.Context, op *c1219.Operation, result *c1219.Result) *Error {
	err := a.dispatch(ctx, op, result)
	var (
		own       *Error
		malformed *c1219.OperationError
		refusal   meter.ResponseCode
		procedure *meter.ProcedureError
	)
	switch {
	case err == nil:
		return nil
	case errors.As(err, &own):
		return own
	case errors.As(err, &malformed):
		return &Error{malformed.Code, err}
	case errors.As(err, &procedure):
		noteProcedure(result, procedure.Result, procedure.Data)
		return &Error{codeRefused, err}
	case errors.As(err, &refusal):
		result.C1218ResultCode = proto.Uint32(uint32(refusal))
		return &Error{codeRefused, err}
	}
	return &Error{codeFailure, err}
}

func (a *attempt) dispatch(ctx context.Context, op *c1219.Operation, result *c1219.Result) error {
	patch := a.patch
	a.patch = nil
	if err := op.Validate(); err != nil {
		return err
	}
	table, _ := op.Table()
	switch op.GetAction() {
	case c1219.Action_C1219_ACTION_READ:
		return a.read(ctx, table, op, result)
	case c1219.Action_C1219_ACTION_WRITE:
		return a.write(ctx, table, op, patch)
	case c1219.Action_C1219_ACTION_PROCEDURE:
		parameters, err := patch.apply(op.TableData)
		if err != nil {
			return err
		}
		return a.call(ctx, meter.Procedure(table), parameters, result)
	case c1219.Action_C1219_SET_TIME:
		return a.setTime(ctx, result)
	case c1219.Action_C1219_DELAY:
		return a.delay(ctx, time.Duration(op.GetDelayMsec())*time.Millisecond)
	case c1219.Action_C1219_PATCH:
		return a.preparePatch(ctx, op)
	case c1219.Action_C1219_READ_MODIFY_BITFIELD_WRITE:
		return a.setBits(ctx, table, op)
	case c1219.Action_C1219_ACTION_NIL:
	}
	return failf(codeInvalidOperation, "action %v is not supported", op.GetAction())
}

func (a *attempt) read(ctx context.Context, table meter.Table, op *c1219.Operation, result *c1219.Result) error {
	var data []byte
	var err error
	room := c1219.MaxReadData - a.dataRead
	// One byte more than there is room for is enough to tell that it does not fit.
	length := int(min(op.GetMaxLength(), uint32(room)+1))
	switch {
	case !op.Full():
		data, err = a.Meter.ReadPartial(ctx, table, int(op.GetOffset()), length)
		data = data[:min(len(data), length)]
	case op.MaxLength != nil:
		data, err = meter.ReadAtMost(ctx, a.Meter, table, length)
	default:
		// With a limit this high, a client sends the full read that the program asks for.
		data, err = meter.ReadAtMost(ctx, a.Meter, table, c1219.MaxReadData+1)
	}
	if err != nil {
		return err
	}
	if len(data) > room {
		return failf(codeTooLarge, "the reads add up to more than %d bytes", c1219.MaxReadData)
	}
	a.dataRead += len(data)
	result.TableData = append([]byte{}, data...)
	switch {
	case op.Validation != nil:
		return check(op, data, a.Profile)
	case !op.Full() && len(data) < length:
		a.step.Warning = fmt.Sprintf("the meter gave only %d of %d bytes", len(data), op.GetMaxLength())
	}
	return nil
}

func (a *attempt) write(ctx context.Context, table meter.Table, op *c1219.Operation, patch *patch) error {
	data, err := patch.apply(op.TableData)
	switch {
	case err != nil:
		return err
	case op.Full():
		return a.Meter.Write(ctx, table, data)
	}
	return a.Meter.WritePartial(ctx, table, int(op.GetOffset()), data)
}

func (a *attempt) setBits(ctx context.Context, table meter.Table, op *c1219.Operation) error {
	offset := int(op.GetOffset())
	data, err := a.Meter.ReadPartial(ctx, table, offset, 1)
	if err != nil {
		return err
	}
	if len(data) != 1 {
		return failf(codeRefused, "asked %v for the byte at offset %d and got %d bytes", table, offset, len(data))
	}
	changed := data[0]&^byte(op.GetHexBitFieldMask()) | byte(op.GetHexBitFieldValue())
	return a.Meter.WritePartial(ctx, table, offset, []byte{changed})
}

func (a *attempt) call(ctx context.Context, procedure meter.Procedure, parameters []byte, result *c1219.Result) error {
	data, err := a.Meter.Call(ctx, procedure, parameters)
	if err == nil {
		noteProcedure(result, meter.ProcedureDone, data)
	}
	return err
}

func noteProcedure(result *c1219.Result, outcome meter.ProcedureResult, data []byte) {
	result.C1219ProcedureResultCode = proto.Uint32(uint32(outcome))
	if len(data) > 0 {
		result.C1219ProcedureRespRcd = data
	}
}

func (a *attempt) delay(ctx context.Context, d time.Duration) error {
	end := a.Clock.Now().Add(d)
	if err := a.waitUntil(ctx, end); err != nil {
		return err
	}
	if a.expired() && a.Clock.Now().Before(end) {
		return failf(codeExpired, "the request expired during the delay")
	}
	return nil
}

// patch is data for a part of the next operation's.
type patch struct {
	offset uint32
	data   []byte
}

// apply leaves data alone, because a retry needs it again.
func (p *patch) apply(data []byte) ([]byte, error) {
	if p == nil {
		return data, nil
	}
	if uint64(p.offset)+uint64(len(p.data)) > uint64(len(data)) {
		return nil, failf(codeInvalidOperation, "a patch of %d bytes at offset %d does not fit %d bytes of data", len(p.data), p.offset, len(data))
	}
	patched := bytes.Clone(data)
	copy(patched[p.offset:], p.data)
	return patched, nil
}
