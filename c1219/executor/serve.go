package executor

import (
	"bytes"
	"context"
	"errors"

	"github.com/meterwire/meterwire/c1219"
)

// Serve runs requests as they fall due and passes each encoded response to send,
// until ctx ends or the store or send fails. It may then be called again.
//
// A response is kept until send has returned nil, so after a restart it may be sent
// twice. An attempt that a restart or ctx cuts short counts as failed: the program
// starts over if it has a retry left.
func (e *Endpoint) Serve(ctx context.Context, send func(ctx context.Context, response []byte) error) error {
	if !e.serving.CompareAndSwap(false, true) {
		return errors.New("the endpoint is already being served")
	}
	defer e.serving.Store(false)
	for ctx.Err() == nil {
		e.mu.Lock()
		s, current := e.state, e.current
		e.mu.Unlock()

		var err error
		switch {
		case s.Response != nil:
			err = e.deliver(ctx, s.Response, send)
		case s.Request != nil:
			err = e.execute(ctx, current, s)
		default:
			select {
			case <-ctx.Done():
			case <-current.Done():
			}
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (e *Endpoint) deliver(ctx context.Context, response []byte, send func(context.Context, []byte) error) error {
	if err := send(ctx, bytes.Clone(response)); err != nil {
		return failf(codeSendFailed, "sending the response: %w", err)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.state.Response = nil
	return e.commit(e.state, false, codeResponseStore)
}

// execute takes the request in s to its response, unless current ends first.
func (e *Endpoint) execute(ctx, current context.Context, s state) error {
	request, malformed := e.decodeRequest(s.Request)
	if malformed != nil {
		return e.finish(current, e.executor.newJob(&c1219.Request{CorrId: request.CorrId}).respond(codeUndecodable, nil))
	}
	j := e.executor.newJob(request)
	j.history = s.History
	j.record = func(h history) error {
		e.mu.Lock()
		defer e.mu.Unlock()
		if err := current.Err(); err != nil {
			return err
		}
		next := e.state
		next.History = h
		return e.commit(next, false, codeRequestStore)
	}
	wanted, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(current, cancel)()

	response, err := j.run(ctx, wanted)
	switch {
	case err == nil:
		return e.finish(current, response)
	case current.Err() != nil:
		return nil
	}
	return err
}

// finish swaps the request for its response in one save.
func (e *Endpoint) finish(current context.Context, response *c1219.Response) error {
	packet, encodeErr := response.AppendWith(nil, e.executor.Profile)
	e.mu.Lock()
	defer e.mu.Unlock()
	// The program has run, so it must not run again even if the save fails.
	if current.Err() == nil {
		e.state.Request, e.state.History = nil, history{}
	}
	e.state.Response = packet
	if err := e.commit(e.state, false, codeResponseStore); err != nil {
		return err
	}
	if encodeErr != nil {
		return failf(codeSendFailed, "encoding the response with result %v: %w", response.GetResultCode(), encodeErr)
	}
	return nil
}
