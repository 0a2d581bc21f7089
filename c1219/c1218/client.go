package c1218

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
)

// Client is a [meter.Meter] at the other end of a stream. It is safe for
// concurrent use; calls take turns.
type Client struct {
	options ClientOptions
	// turn holds a token while a call or the keep-alive uses what follows.
	turn    chan struct{}
	link    *link
	session *session // nil unless the meter is known to be in one
	// wary is set if the last request was sent twice, and may be answered twice.
	wary bool
	// changed is set from a write or procedure that the meter took until the logoff of
	// its session, and abandoned once such a session has ended without one.
	changed, abandoned bool

	lastCall  time.Time
	keepAlive *time.Timer
	closed    bool
}

var _ meter.LimitedReader = (*Client)(nil)

// NewClient returns a client that talks over rw. It sends nothing until its
// first call, and fails only if an option is invalid. Close it when done.
func NewClient(rw io.ReadWriter, options ClientOptions) (*Client, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	link := newLink(rw, options.Timing, options.Trace)
	link.identity, link.port.turnAround = options.Identity, options.TurnAround
	return &Client{options: options, turn: make(chan struct{}, 1), link: link}, nil
}

// Close waits for a call under way, logs off and ends the conversation. Check
// its error after writing, because some meters apply changes only at logoff.
// It also fails if an earlier session had changes and ended without a logoff.
// It does not close the stream.
func (c *Client) Close() error {
	c.turn <- struct{}{}
	defer c.endTurn()
	if c.closed {
		return nil
	}
	c.closed = true
	c.stopKeepAlive()
	defer c.link.port.release()
	if err := c.closeSession(context.Background()); err != nil {
		return err
	}
	if c.changed || c.abandoned {
		return &meter.LinkError{Err: errNoLogoff}
	}
	return nil
}

func (c *Client) endTurn() { <-c.turn }

// inTurn runs one call of the Meter interface.
func inTurn[T any](ctx context.Context, c *Client, call func() (T, error)) (T, error) {
	var none T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	select {
	case c.turn <- struct{}{}:
	case <-ctx.Done():
		return none, ctx.Err()
	}
	defer c.endTurn()
	if c.closed {
		return none, &meter.LinkError{Err: errClosed}
	}
	c.stopKeepAlive()
	result, err := call()
	c.lastCall = time.Now()
	c.scheduleKeepAlive()
	if err != nil {
		return none, err
	}
	return result, nil
}

// pause waits before a busy meter is asked again.
func (c *Client) pause(ctx context.Context) error { return sleep(ctx, c.options.Timing.Answer/4) }

func sleep(ctx context.Context, d time.Duration) error {
	if d <= 0 {
		return ctx.Err()
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func isAny(err error, targets ...error) bool {
	for _, target := range targets {
		if errors.Is(err, target) {
			return true
		}
	}
	return false
}

// isRefusal reports whether the meter answered with a code other than ok.
func isRefusal(err error) bool { return errors.As(err, new(meter.ResponseCode)) }

// isLinkFault reports whether an exchange failed on a stream that still works.
func isLinkFault(err error) bool { return isAny(err, ErrSilence, ErrNAK, ErrGarbage) }
