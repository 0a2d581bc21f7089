package executor

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
)

// Endpoint holds at most one pending request and runs it when it is due. A new
// request replaces the pending one and an abort withdraws it, with no response. An
// attempt that is already under way is finished first, and answered if it is the last.
//
// Every change is in the [Store] before the call that made it returns. Failures
// that the protocol has a code for are an [*Error]. An Endpoint is safe for concurrent use.
type Endpoint struct {
	executor Executor
	store    Store
	serving  atomic.Bool

	mu    sync.Mutex
	state state
	// current ends when state.Request is replaced or withdrawn.
	current    context.Context
	endCurrent context.CancelFunc
}

// NewEndpoint returns an endpoint that carries on from what store holds. It fails,
// and leaves the store alone, if that is damaged or from a later release.
func NewEndpoint(executor Executor, store Store) (*Endpoint, error) {
	if executor.Meter == nil || store == nil {
		return nil, errors.New("an endpoint needs a meter and a store")
	}
	if err := executor.Profile.Validate(); err != nil {
		return nil, err
	}
	e := &Endpoint{executor: executor, store: store}
	data, err := store.Load()
	if err == nil {
		e.state, err = parseState(data)
	}
	if err == nil && e.state.Request != nil {
		if _, err = e.decodeRequest(e.state.Request); errors.Is(err, c1219.ErrMalformedBody) {
			err = nil // It came like that, and has a response due.
		}
	}
	if err != nil {
		return nil, failf(codeRequestStore, "loading the endpoint's state: %w", err)
	}
	e.current, e.endCurrent = context.WithCancel(context.Background())
	return e, nil
}

// Receive takes an encoded request or abort. A message with a bad CRC or an unknown
// id is an error, and leaves the pending request as it is. An abort withdraws the
// pending request even if it names another, as it does in the firmware, where both
// land in the same buffer.
func (e *Endpoint) Receive(packet []byte) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	next := e.state
	replaced, err := e.accept(&next, bytes.Clone(packet))
	if !replaced {
		return err
	}
	return e.commit(next, true, codeRequestStore)
}

// ReceiveFragment takes a piece of a message, as [c1219.Reassembler.Add] does. Once
// the message is complete, it does what Receive does.
func (e *Endpoint) ReceiveFragment(f c1219.Fragment) error {
	return e.reassemble(func(r *c1219.Reassembler) ([]byte, error) { return r.Add(f) })
}

// Flush drops the fragments of an incomplete transfer. It leaves the pending request alone.
func (e *Endpoint) Flush(transfer uint32) error {
	return e.reassemble(func(r *c1219.Reassembler) ([]byte, error) {
		r.Flush(transfer)
		return nil, nil
	})
}

// Pending returns a copy of the request that is waiting or running, or nil.
func (e *Endpoint) Pending() *c1219.Request {
	e.mu.Lock()
	defer e.mu.Unlock()
	request, err := e.decodeRequest(e.state.Request)
	if err != nil {
		return nil
	}
	return request
}

func (e *Endpoint) decodeRequest(packet []byte) (*c1219.Request, error) {
	request := new(c1219.Request)
	return request, request.UnmarshalWith(packet, e.executor.Profile)
}

// reassemble works on a copy of the reassembler, so that a failed save changes nothing.
func (e *Endpoint) reassemble(change func(*c1219.Reassembler) (packet []byte, err error)) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	next := e.state
	r, err := next.reassembler()
	if err != nil {
		return &Error{codeRequestStore, err}
	}
	packet, err := change(r)
	if err != nil {
		return &Error{codeCorrupt, err}
	}
	next.setReassembler(r)
	var replaced bool
	var refusal error
	if packet != nil {
		replaced, refusal = e.accept(&next, packet)
	}
	if err := e.commit(next, replaced, codeRequestStore); err != nil {
		return err
	}
	return refusal
}

// accept applies a whole message to next, and reports whether it changed the request.
func (e *Endpoint) accept(next *state, packet []byte) (replaced bool, err error) {
	if _, err := e.decodeRequest(packet); err == nil || errors.Is(err, c1219.ErrMalformedBody) {
		next.Request, next.History = packet, history{}
		return true, nil
	}
	decoder := c1219.DownlinkDecoder{Profile: e.executor.Profile}
	switch _, err := decoder.Decode(packet); {
	case err == nil, errors.Is(err, c1219.ErrMalformedBody): // an abort, whose body does not matter
	case errors.Is(err, meterwire.ErrUnknownMessage):
		return false, &Error{codeUnknownID, err}
	default:
		return false, &Error{codeCorrupt, err}
	}
	if next.Request == nil {
		return false, nil
	}
	next.Request, next.History = nil, history{}
	return true, nil
}

// commit saves next and only then adopts it. The caller holds the lock.
func (e *Endpoint) commit(next state, replaced bool, code c1219.ResultCode) error {
	data, err := json.Marshal(next)
	if err == nil {
		err = e.store.Save(append(data, '\n'))
	}
	if err != nil {
		return failf(code, "saving the endpoint's state: %w", err)
	}
	e.state = next
	if replaced {
		e.endCurrent()
		e.current, e.endCurrent = context.WithCancel(context.Background())
	}
	return nil
}
