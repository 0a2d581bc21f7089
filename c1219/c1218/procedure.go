package c1218

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

const (
	configTableID            = 0
	procedureRequestTableID  = 7
	procedureResponseTableID = 8
)

// Format tells how the meter lays out values. It reads table 0 once in a session.
func (c *Client) Format(ctx context.Context) (meter.Format, error) {
	return inTurn(ctx, c, func() (meter.Format, error) { return c.format(ctx) })
}

func (c *Client) format(ctx context.Context) (meter.Format, error) {
	if c.inSession() && c.session.format.Present {
		return c.session.format.Value, nil
	}
	table, err := c.readTable(ctx, configTableID)
	var format meter.Format
	if err == nil {
		format, err = tables.MeterFormat(table)
	}
	if err != nil {
		return format, fmt.Errorf("read ST0: %w", err)
	}
	if c.session != nil {
		c.session.format = meterwire.Some(format)
	}
	return format, nil
}

// Call writes a procedure to table 7, and reads table 8 until that reports on
// this very call. It never starts a procedure twice.
func (c *Client) Call(ctx context.Context, procedure meter.Procedure, parameters []byte) ([]byte, error) {
	if _, err := procedure.ID(); err != nil {
		return nil, err
	}
	response, err := inTurn(ctx, c, func() (*tables.ProcedureResponse, error) { return c.call(ctx, procedure, parameters) })
	if err != nil {
		return nil, fmt.Errorf("procedure %v: %w", procedure, err)
	}
	if result := meter.ProcedureResult(response.Result); result != meter.ProcedureDone {
		return nil, &meter.ProcedureError{Procedure: procedure, Result: result, Data: response.Data}
	}
	return response.Data, nil
}

func (c *Client) call(ctx context.Context, procedure meter.Procedure, parameters []byte) (*tables.ProcedureResponse, error) {
	format, err := c.format(ctx)
	if err != nil {
		return nil, err
	}
	params := tables.Params{BigEndian: format.BigEndian}
	sequence, err := c.nextSequence(ctx, params)
	if err != nil {
		return nil, err
	}
	call := tables.ProcedureRequest{
		Procedure:  tables.ProcedureID{Number: procedure.Number, Manufacturer: procedure.Manufacturer},
		Sequence:   sequence,
		Parameters: parameters,
	}
	data, err := call.AppendWith(nil, params)
	if err != nil {
		return nil, err
	}
	if err := c.writeTable(ctx, procedureRequestTableID, data); err != nil {
		return nil, fmt.Errorf("write ST7: %w", err)
	}
	return c.awaitResult(ctx, &call, params)
}

// nextSequence returns a number that table 8 does not hold yet, so that the
// result of an earlier call, perhaps another client's, cannot pass for this one's.
func (c *Client) nextSequence(ctx context.Context, params tables.Params) (uint8, error) {
	var last uint8
	if c.inSession() && c.session.sequence.Present {
		last = c.session.sequence.Value
	} else {
		// Before any procedure, table 8 may be empty, refused or "not ready" for good.
		var contents psem.TableData
		var response tables.ProcedureResponse
		err := c.askInSession(ctx, request{
			message: &psem.Read{Table: procedureResponseTableID}, body: contents.UnmarshalBinary, notReadyIsFinal: true,
		})
		switch {
		case err == nil && response.UnmarshalWith(contents.Data, params) == nil:
			last = response.Sequence
		case err != nil && (!isRefusal(err) || errors.As(err, new(*openError))):
			return 0, fmt.Errorf("read ST8: %w", err)
		}
	}
	if c.session != nil {
		c.session.sequence = meterwire.Some(last + 1)
	}
	return last + 1, nil
}

func (c *Client) awaitResult(ctx context.Context, call *tables.ProcedureRequest, params tables.Params) (*tables.ProcedureResponse, error) {
	giveUp := time.Now().Add(c.options.ProcedureTimeout)
	for {
		table, err := c.readTable(ctx, procedureResponseTableID)
		late := !time.Now().Before(giveUp)
		// A meter may be silent or busy for as long as the procedure runs.
		if mayPass := isLinkFault(err) || refusedWith(err, meter.ErrBusy, meter.ErrDataNotReady); err != nil && (late || !mayPass) {
			return nil, fmt.Errorf("started, but its result is unknown: read ST8: %w", err)
		}
		var response tables.ProcedureResponse
		ours := response.UnmarshalWith(table, params) == nil && response.Sequence == call.Sequence &&
			response.Procedure.Number == call.Procedure.Number && response.Procedure.Manufacturer == call.Procedure.Manufacturer
		switch {
		case ours && (late || meter.ProcedureResult(response.Result) != meter.ProcedureNotFinished):
			return &response, nil
		case late:
			return nil, &meter.LinkError{Err: fmt.Errorf("%w: after %v, table 8 still does not report on this call", ErrGarbage, c.options.ProcedureTimeout)}
		}
		if err := c.pause(ctx); err != nil {
			return nil, err
		}
	}
}
