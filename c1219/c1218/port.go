package c1218

import (
	"context"
	"fmt"
	"io"
	"time"
)

const (
	readSize = 2048
	// maxBuffered bounds what is read ahead while a Write is blocked.
	maxBuffered = 4 * maxPacketSize
	// pollTime paces readers that return nothing, and is how long a Write may
	// block before the port starts to read.
	pollTime = 5 * time.Millisecond
)

// port gives time-outs and cancellation to a stream that has none. Each Read and
// Write runs in a goroutine of its own. A Read starts only when bytes are
// expected, so none is left over after a conversation that ended in order.
type port struct {
	rw       io.ReadWriter
	buffered []byte
	reading  chan readResult // not nil while a Read is under way
	writing  chan error      // not nil while a Write is under way
	err      error           // why the stream gives no more bytes
	released chan struct{}
	// turnAround is the least time from the last byte read, at readAt, to a write.
	turnAround time.Duration
	readAt     time.Time
}

type readResult struct {
	data []byte
	err  error
}

// lineError is a failure of the stream itself, after which no retry can help.
type lineError struct{ err error }

func (e *lineError) Error() string { return "the line failed: " + e.err.Error() }
func (e *lineError) Unwrap() error { return e.err }

func newPort(rw io.ReadWriter) *port {
	return &port{rw: rw, released: make(chan struct{})}
}

func (p *port) startRead() {
	if p.reading != nil || p.err != nil {
		return
	}
	result := make(chan readResult, 1)
	p.reading = result
	go func() { result <- p.readSome() }()
}

func (p *port) readSome() readResult {
	buf := make([]byte, readSize)
	for {
		// A serial port with a time-out of its own returns 0 and no error.
		if n, err := p.rw.Read(buf); n > 0 || err != nil {
			return readResult{buf[:n], err}
		}
		select {
		case <-p.released:
			return readResult{err: io.ErrClosedPipe}
		case <-time.After(pollTime):
		}
	}
}

func (p *port) finishRead(result readResult) {
	p.reading, p.readAt = nil, time.Now()
	p.buffered = append(p.buffered, result.data...)
	if result.err != nil {
		p.err = &lineError{result.err}
	}
}

// fill adds bytes to p.buffered, and reports false if none came in time.
func (p *port) fill(ctx context.Context, wait time.Duration) (bool, error) {
	if p.err != nil {
		return false, p.err
	}
	p.startRead()
	timer := time.NewTimer(wait)
	defer timer.Stop()
	var result readResult
	select {
	case result = <-p.reading:
	case <-ctx.Done():
		return false, ctx.Err()
	case <-timer.C:
		// On a busy machine both may be ready, and the bytes were in time.
		select {
		case result = <-p.reading:
		default:
			return false, nil
		}
	}
	p.finishRead(result)
	if len(result.data) == 0 {
		return false, p.err
	}
	return true, nil
}

// write sends data, which the caller must not change afterwards.
func (p *port) write(ctx context.Context, data []byte, wait time.Duration) error {
	if err := sleep(ctx, time.Until(p.readAt.Add(p.turnAround))); err != nil {
		return err
	}
	if err := p.finishWrite(ctx, wait); err != nil {
		return err
	}
	result := make(chan error, 1)
	p.writing = result
	go func() {
		n, err := p.rw.Write(data)
		if err == nil && n < len(data) {
			err = io.ErrShortWrite
		}
		result <- err
	}()
	return p.finishWrite(ctx, wait)
}

func (p *port) finishWrite(ctx context.Context, wait time.Duration) error {
	if p.writing == nil {
		return nil
	}
	timeout, blocked := time.NewTimer(wait), time.NewTimer(pollTime)
	defer timeout.Stop()
	defer blocked.Stop()
	for {
		select {
		case err := <-p.writing:
			p.writing = nil
			if err != nil {
				return &lineError{err}
			}
			return nil
		case <-blocked.C:
			// On a stream without a buffer the peer may be blocked in a Write too.
			if len(p.buffered) < maxBuffered {
				p.startRead()
			}
		case result := <-p.reading:
			p.finishRead(result)
			blocked.Reset(pollTime)
		case <-timeout.C:
			return fmt.Errorf("%w: the line takes no bytes", ErrSilence)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// release ends a Read or Write that is still under way, if the stream has
// deadlines. Otherwise they end when the stream's owner closes it.
func (p *port) release() {
	close(p.released)
	stream, ok := p.rw.(interface{ SetDeadline(time.Time) error })
	if !ok || p.reading == nil && p.writing == nil || stream.SetDeadline(time.Unix(1, 0)) != nil {
		return
	}
	defer func() { _ = stream.SetDeadline(time.Time{}) }() // fails only on a closed stream
	// A file in blocking mode accepts a deadline and ignores it.
	giveUp := time.NewTimer(time.Second)
	defer giveUp.Stop()
	for p.reading != nil || p.writing != nil {
		select {
		case <-p.reading:
			p.reading = nil
		case <-p.writing: //nolint:errcheck // it is the deadline's own error
			p.writing = nil
		case <-giveUp.C:
			return
		}
	}
}
