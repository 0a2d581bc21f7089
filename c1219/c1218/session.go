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

// openTries is enough to end a session that was left open, and to get past one
// stale response.
const openTries = 4

// session is what is known of the meter until the next logoff or failure.
type session struct {
	format   meterwire.Optional[meter.Format]
	sequence meterwire.Optional[uint8] // of the last procedure
}

// inSession reports whether a request sent now would find the session open.
func (c *Client) inSession() bool {
	idle := c.options.Timing.Idle
	return c.session != nil && time.Since(c.link.heardAt) < idle-idle/10
}

func (c *Client) ensureSession(ctx context.Context) error {
	if c.inSession() {
		return nil
	}
	c.session, c.abandoned = nil, c.abandoned || c.changed
	var err error
	for range openTries {
		err = c.handshake(ctx)
		switch {
		case err == nil:
			c.session = new(session)
			return nil
		case isRefusal(err):
			// Back to the start, whether to try again or to leave the port free.
			_ = c.terminate(ctx)
			if !errors.As(err, new(*outOfStep)) && !endsSession(err) {
				return &openError{err}
			}
		case !isLinkFault(err) || errors.Is(err, errNoACK):
			return &openError{err}
		}
	}
	return &openError{err}
}

// openError is a failure to open a session, as opposed to a refusal of the call itself.
type openError struct{ err error }

func (e *openError) Error() string { return "open session: " + e.err.Error() }
func (e *openError) Unwrap() error { return e.err }

// outOfStep is a refusal of ident. Meters differ in the code with which they say
// that a conversation is already under way, and the refusal may be a stale packet.
type outOfStep struct{ error }

func (e *outOfStep) Unwrap() error { return e.error }

// handshake also clears the line of stale responses. The meter answers in order,
// and no other response looks like those to ident and negotiate.
func (c *Client) handshake(ctx context.Context) error {
	c.link.sizes, c.link.previous = initialSizes, nil
	err := c.askUntilReady(ctx, request{message: new(psem.Ident), body: new(psem.Identity).UnmarshalBinary})
	if isRefusal(err) && !isAny(err, meter.ErrBusy, meter.ErrDataNotReady) {
		err = &outOfStep{err}
	}
	if err != nil {
		return fmt.Errorf("ident: %w", err)
	}
	c.link.stuckToggle = false // packets of another conversation prove nothing
	if err := c.negotiate(ctx); err != nil {
		return fmt.Errorf("negotiate: %w", err)
	}
	if err := c.askUntilReady(ctx, request{message: c.options.logon()}); err != nil {
		return fmt.Errorf("logon: %w", err)
	}
	if password := c.options.Password; password.isSet() {
		if err := c.askUntilReady(ctx, request{message: &psem.Security{Password: password.padded()}}); err != nil {
			return fmt.Errorf("password: %w", err)
		}
	}
	return nil
}

func (c *Client) negotiate(ctx context.Context) error {
	want := sizes{c.options.PacketSize, c.options.Packets}
	var grant psem.Grant
	var granted sizes
	// An offer of 9600 baud would take a meter off any other speed. With no offer it stays.
	var offer []psem.Baud
	if c.options.Timing.Baud == standardBaud {
		offer = []psem.Baud{psem.BaudRate9600}
	}
	err := c.askUntilReady(ctx, request{
		message: &psem.Negotiate{PacketSize: uint16(want.packetSize), Packets: uint8(want.packets), Bauds: offer},
		body: func(body []byte) error {
			if err := grant.UnmarshalBinary(body); err != nil {
				return err
			}
			if granted = (sizes{int(grant.PacketSize), int(grant.Packets)}); !granted.usable() {
				return fmt.Errorf("it grants %d packets of %d bytes", granted.packets, granted.packetSize)
			}
			return nil
		},
	})
	switch baud := grant.Baud.Value; {
	case isRefusal(err) && !endsSession(err):
		return nil // the service is optional, and the initial sizes stay
	case err != nil:
		return err
	case offer != nil && baud != psem.BaudRate9600 && baud != psem.BaudExternal:
		return &meter.LinkError{Err: fmt.Errorf("the meter chose speed %v, and only 9600 baud was offered", baud)}
	}
	c.link.sizes = granted.limitedTo(want)
	return nil
}

func (c *Client) terminate(ctx context.Context) error {
	return c.ask(ctx, request{message: new(psem.Terminate)})
}

func (c *Client) closeSession(ctx context.Context) error {
	if !c.inSession() {
		c.session = nil
		return nil
	}
	err := c.askUntilReady(ctx, request{message: new(psem.Logoff)})
	if err == nil || isRefusal(err) {
		// Logoff is what counts. A meter that misses this times out by itself.
		_ = c.terminate(ctx)
	}
	c.session = nil
	if err != nil {
		return fmt.Errorf("logoff: %w", err)
	}
	c.changed = false
	return nil
}
