package c1218

import (
	"context"
	"fmt"
	"time"
)

// exchange is one request of a client and the wait for its response.
//
// A response does not say which request it answers, so a stale one is told by
// its toggle, its shape and the moment at which it comes. A packet that could be
// either is kept as the fallback, which counts only after the meter has
// acknowledged the request and then had nothing else to say.
type exchange struct {
	link *link
	// accept decodes a message, or says why it cannot be the response.
	accept func(message []byte) error
	// wary is set if responses to earlier requests may still be on their way.
	wary bool
	// laxToggle is set if the caller knows that the meter's toggle means nothing.
	laxToggle bool
	// patience is the wait for the response to start.
	patience time.Duration

	// repeated is set if the meter may have received the request more than once.
	repeated      bool
	start         *Packet // the start of the response, if it came in place of the ACK
	fallback      *Packet
	garbageBefore int   // the link's count when the fallback came
	fault         error // what was wrong with the last thing that was dropped
}

// run sends the request and returns once accept has taken the response.
func (e *exchange) run(ctx context.Context, request []byte) error {
	packets := e.link.sizes.split(request)
	for i := range packets {
		early := func(arrival) bool { return false }
		if i == len(packets)-1 {
			early = e.early
		}
		var err error
		if e.repeated, err = e.link.deliver(ctx, &packets[i], early); err != nil {
			return err
		}
	}
	// What came ahead of the only ACK answers something else, and later garbage may be the true response.
	if !e.repeated || e.link.garbageCount != e.garbageBefore {
		e.fallback = nil
	}
	return e.receive(ctx)
}

// early takes a packet that came where the request's last ACK was due.
func (e *exchange) early(got arrival) bool {
	switch {
	case got.duplicate && !e.distrustsToggle(), !got.startsMessage():
		return false
	case got.sameContent || e.wary:
		e.keepAsFallback(got.Packet)
		return false
	case got.isWholeMessage() && e.accept(got.Data) != nil:
		return false
	}
	e.start = got.Packet
	return true
}

func (e *exchange) distrustsToggle() bool { return e.laxToggle || e.link.stuckToggle }

func (e *exchange) keepAsFallback(p *Packet) {
	if p.isWholeMessage() && e.accept(p.Data) == nil {
		e.fallback, e.garbageBefore = p, e.link.garbageCount
	}
}

func (e *exchange) receive(ctx context.Context) error {
	var message assembler
	timing := e.link.timing
	deadline := time.Now().Add(e.patience)
	if e.fallback != nil {
		deadline = time.Now().Add(timing.linger())
	}
	for parts, garbled := 0, 0; parts <= 2*maxPackets && !e.link.overdue(deadline); {
		kind, got, err := e.next(ctx, deadline)
		switch {
		case err != nil:
			return err
		case kind == frameNone:
			return e.timedOut(&message)
		case kind == frameGarbage:
			// It may be the true response, so the fallback cannot be trusted now.
			e.fallback, e.fault = nil, fmt.Errorf("%w: the response was damaged", ErrGarbage)
			if garbled++; garbled >= timing.tries() {
				return fmt.Errorf("%w %s", e.fault, times(garbled))
			}
			if err := e.link.askAgain(ctx); err != nil {
				return err
			}
			deadline = time.Now().Add(e.patience)
		case kind != framePacket:
			// A late ACK or NAK.
		case got.duplicate && message.remaining > 0:
		case got.duplicate && !e.distrustsToggle():
			e.fault = fmt.Errorf("%w: the meter only repeated its last packet; its toggle may be faulty", ErrGarbage)
		case got.duplicate:
			if e.fallback == nil {
				if e.keepAsFallback(got.Packet); e.fallback != nil {
					deadline = time.Now().Add(timing.linger())
				}
			}
		default:
			switch message.add(got.Packet) {
			case partIgnored:
			case partAdded:
				parts, garbled = parts+1, 0
				e.fallback, e.fault = nil, nil
				deadline = time.Now().Add(timing.patience())
			case partMissing:
				return fmt.Errorf("%w: a packet of the response is missing", ErrGarbage)
			case messageDone:
				err := e.accept(message.data)
				if err == nil {
					e.dropExtraResponses(ctx)
					return nil
				}
				e.fallback, e.fault = nil, fmt.Errorf("%w: not a response to this request: %w", ErrGarbage, err)
			}
		}
	}
	return fmt.Errorf("%w: the meter keeps sending, but no response", ErrGarbage)
}

func (e *exchange) next(ctx context.Context, deadline time.Time) (frameKind, arrival, error) {
	if start := e.start; start != nil {
		e.start = nil
		return framePacket, arrival{Packet: start}, nil
	}
	return e.link.next(ctx, deadline)
}

func (e *exchange) timedOut(message *assembler) error {
	switch {
	case e.fallback != nil:
		return e.accept(e.fallback.Data)
	case e.fault != nil:
		return e.fault
	case message.remaining > 0:
		return fmt.Errorf("%w: the response stopped part way", ErrSilence)
	}
	return fmt.Errorf("%w: the request was acknowledged, but no response came", ErrSilence)
}

// dropExtraResponses is for a meter that answers every copy of a request, so
// that no such answer is taken for the response to the next.
func (e *exchange) dropExtraResponses(ctx context.Context) {
	if !e.repeated {
		return
	}
	deadline := time.Now().Add(e.link.timing.linger())
	for !e.link.overdue(deadline) {
		// The response is in hand, so an error is left for the next request to find.
		if kind, _, _ := e.link.next(ctx, deadline); kind == frameNone {
			return
		}
	}
}
