package lossy

import (
	"bytes"
	"io"
	"sync"
)

// Echo returns an end of stream that also reads what is written to it, ahead of
// any answer, as an optical probe does that sees its own light. If harm is not nil,
// it changes the echo of each write and leaves what the peer gets alone.
//
// Until stream ends, a goroutine reads from it.
func Echo(stream io.ReadWriteCloser, harm func(echo []byte) []byte) io.ReadWriteCloser {
	e := &echoing{ReadWriteCloser: stream, harm: harm}
	e.arrived.L = &e.mu
	go func() {
		buf := make([]byte, 4096)
		for {
			n, err := stream.Read(buf)
			if e.receive(buf[:n], err); err != nil {
				return
			}
		}
	}()
	return e
}

type echoing struct {
	io.ReadWriteCloser
	harm func([]byte) []byte

	mu      sync.Mutex
	arrived sync.Cond
	unread  bytes.Buffer
	err     error
}

func (e *echoing) receive(data []byte, err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.unread.Write(data)
	if err != nil {
		e.err = err
	}
	e.arrived.Broadcast()
}

func (e *echoing) Read(buf []byte) (int, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for e.unread.Len() == 0 {
		if e.err != nil {
			return 0, e.err
		}
		e.arrived.Wait()
	}
	return e.unread.Read(buf)
}

func (e *echoing) Write(data []byte) (int, error) {
	echo := data
	if e.harm != nil {
		echo = e.harm(bytes.Clone(data))
	}
	e.receive(echo, nil)
	return e.ReadWriteCloser.Write(data)
}
