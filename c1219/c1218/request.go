package c1218

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
	"github.com/meterwire/meterwire/c1219/meter"
)

// request is a service to ask of the meter.
type request struct {
	message meterwire.Message
	// body decodes what follows an ok. If it is nil, nothing may follow.
	body func([]byte) error
	// changesMeter is set if carrying the request out twice could do harm.
	changesMeter bool
	// notReadyIsFinal is set if the data asked for may never be ready.
	notReadyIsFinal bool
}

// ask makes one exchange. After any error but a refusal, nothing is known about
// the meter's state, so the session is given up.
func (c *Client) ask(ctx context.Context, req request) error {
	data, err := req.message.MarshalBinary()
	if err != nil {
		return err
	}
	if limit := c.link.sizes.maxMessage(); len(data) > limit {
		return fmt.Errorf("the request has %d bytes and the meter takes %d: %w", len(data), limit, meter.ErrOperationNotPossible)
	}
	var code psem.Code
	e := exchange{link: c.link, wary: c.wary || c.session == nil, laxToggle: c.options.LaxToggle, patience: c.link.timing.patience()}
	if req.waitsForProcedure() {
		e.patience = max(e.patience, c.options.ProcedureTimeout)
	}
	e.accept = func(message []byte) (err error) {
		code, err = req.decodeResponse(message)
		return err
	}
	c.link.trace.request(sent, req.message)
	if err := e.run(ctx, data); err != nil {
		c.session = nil
		c.link.trace.printf("! %v", err)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return &meter.LinkError{Err: err}
	}
	c.link.trace.response(received, code)
	c.wary = e.repeated
	if code == psem.CodeOk {
		c.changed = c.changed || req.changesMeter
		return nil
	}
	refusal := meter.ResponseCode(code)
	if endsSession(refusal) {
		c.session = nil
		if e.repeated && req.changesMeter {
			// The refusal may be of a later copy, the first having been carried out.
			return &meter.LinkError{Err: fmt.Errorf("%w: the session ended while the request was sent again", ErrSilence)}
		}
	}
	return refusal
}

// waitsForProcedure reports whether a meter may hold back its response until a procedure is done.
func (r request) waitsForProcedure() bool {
	switch m := r.message.(type) {
	case *psem.Write:
		return m.Table == procedureRequestTableID
	case *psem.WritePartial:
		return m.Table == procedureRequestTableID
	case *psem.Read:
		return m.Table == procedureResponseTableID
	case *psem.ReadPartial:
		return m.Table == procedureResponseTableID
	}
	return false
}

func (r request) decodeResponse(message []byte) (psem.Code, error) {
	var response psem.Response
	switch err := response.UnmarshalBinary(message); {
	case err != nil || response.Code != psem.CodeOk:
		return response.Code, err
	case r.body != nil:
		return response.Code, r.body(response.Body)
	case len(response.Body) > 0:
		return response.Code, errors.New("it has data, and none is due")
	}
	return response.Code, nil
}

func endsSession(err error) bool { return isAny(err, meter.ErrInvalidSequence, meter.ErrRenegotiate) }

// askUntilReady asks again for as long as the meter says that it is busy.
func (c *Client) askUntilReady(ctx context.Context, req request) error {
	giveUp := time.Now().Add(c.options.BusyTimeout)
	for {
		err := c.ask(ctx, req)
		busy := errors.Is(err, meter.ErrBusy) || errors.Is(err, meter.ErrDataNotReady) && !req.notReadyIsFinal
		if !busy || !time.Now().Before(giveUp) {
			return err
		}
		if err := c.pause(ctx); err != nil {
			return err
		}
	}
}

// askInSession asks within a session, and once more in a new one if the first
// was lost and asking twice is safe.
func (c *Client) askInSession(ctx context.Context, req request) error {
	if err := c.ensureSession(ctx); err != nil {
		return err
	}
	first := c.askUntilReady(ctx, req)
	if !endsSession(first) && (!isLinkFault(first) || req.changesMeter) {
		return first
	}
	if err := c.ensureSession(ctx); err != nil {
		if isLinkFault(first) && isLinkFault(err) {
			return first
		}
		return err
	}
	return c.askUntilReady(ctx, req)
}
