package c1218

import "errors"

// The causes of a [meter.LinkError], for [errors.Is].
var (
	// ErrSilence means that nothing came: check the probe, the cable and the address.
	ErrSilence = errors.New("silence")
	// ErrNAK means that the meter refused a packet as damaged, each time it was sent.
	ErrNAK = errors.New("NAK")
	// ErrGarbage means that bytes came, but no valid response to the request:
	// check the line speed and for stray light.
	ErrGarbage = errors.New("garbage")
)

var (
	errNoACK    = errors.New("no ACK")
	errNoLogoff = errors.New("a session with a write or procedure ended without a logoff")
	errClosed   = errors.New("the client is closed")
)
