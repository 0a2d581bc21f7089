package hayen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"time"
)

const (
	defaultModemTimeout  = 2 * time.Second
	defaultModemAttempts = 3
)

// ErrNotAcknowledged means that a [Modem] has used up its attempts.
var ErrNotAcknowledged = errors.New("not acknowledged")

// Modem is the modem's side of the exchange, for tests and simulations. Only Addr
// is required. It is safe for concurrent use.
type Modem struct {
	// Addr is the server's host and port.
	Addr string
	// Params selects the checksums.
	Params Params
	// Timeout is how long each attempt waits for an answer. The default is 2 seconds.
	Timeout time.Duration
	// Attempts is how often a notification is sent at most. The default is 3.
	Attempts int
	// Dial opens a socket. The default is that of a [net.Dialer].
	Dial func(ctx context.Context, network, addr string) (net.Conn, error)
}

// Send sends a notification until the server acknowledges it, and returns that
// answer. If it gives up, the error is [ErrNotAcknowledged] and says what the last
// attempt met.
//
// An answer does not say which notification it is for. Each call therefore opens
// its own socket, so that a late answer is not taken for that of the next call.
func (m *Modem) Send(ctx context.Context, n *Notification) (*Response, error) {
	if m.Timeout < 0 || m.Attempts < 0 {
		return nil, errors.New("hayen: the modem's Timeout or Attempts is negative")
	}
	datagram, err := n.AppendWith(nil, m.Params)
	if err != nil {
		return nil, err
	}
	dial := m.Dial
	if dial == nil {
		dial = new(net.Dialer).DialContext
	}
	conn, err := dial(ctx, "udp", m.Addr)
	if err != nil {
		return nil, fmt.Errorf("hayen: %w", err)
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()

	attempts := cmp.Or(m.Attempts, defaultModemAttempts)
	buffer := make([]byte, readBufferSize)
	for range attempts {
		var response *Response
		if response, err = m.attempt(ctx, conn, datagram, buffer); err == nil {
			return response, nil
		}
		if ctx.Err() != nil {
			return nil, fmt.Errorf("hayen: %w", context.Cause(ctx))
		}
	}
	return nil, fmt.Errorf("hayen: %w by attempt %d: %w", ErrNotAcknowledged, attempts, err)
}

func (m *Modem) attempt(ctx context.Context, conn net.Conn, datagram, buffer []byte) (*Response, error) {
	deadline := time.Now().Add(cmp.Or(m.Timeout, defaultModemTimeout))
	response, err := m.exchange(conn, datagram, buffer, deadline)
	if err != nil {
		// A closed port fails at once. Waiting gives a server time to come back.
		select {
		case <-time.After(time.Until(deadline)):
		case <-ctx.Done():
		}
		return nil, err
	}
	if response.ErrorCode != ErrorCodeNone {
		return nil, fmt.Errorf("the server answers with the error code %v", response.ErrorCode)
	}
	return response, nil
}

// exchange returns the first answer that is sound.
func (m *Modem) exchange(conn net.Conn, datagram, buffer []byte, deadline time.Time) (*Response, error) {
	if err := conn.SetReadDeadline(deadline); err != nil {
		return nil, err
	}
	if _, err := conn.Write(datagram); err != nil {
		return nil, err
	}
	fault := errors.New("no answer")
	for {
		size, err := conn.Read(buffer)
		if errors.Is(err, os.ErrDeadlineExceeded) {
			return nil, fault
		}
		if err != nil {
			return nil, err
		}
		response := new(Response)
		if fault = response.UnmarshalWith(buffer[:size], m.Params); fault == nil {
			return response, nil
		}
	}
}
