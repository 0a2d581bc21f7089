package c1218

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
)

// Serve answers one client on rw with the tables of m. Procedures are writes to
// table 7 and reads of table 8, so m.Call is not used. An error from m is
// answered with its [meter.ResponseCode], or else with [meter.ErrRejected].
//
// Serve outlasts any number of sessions and bad packets. It returns nil at the
// end of the stream, the context's error if that ends first, and otherwise the
// error of the stream or of an invalid option.
func Serve(ctx context.Context, rw io.ReadWriter, m meter.Meter, options ServerOptions) error {
	limits, err := checkSizes(options.PacketSize, options.Packets, maxPacketSize)
	if err != nil {
		return err
	}
	s := &server{link: newLink(rw, options.Timing, options.Trace), meter: m, limits: limits, password: options.Password}
	defer s.link.port.release()
	s.reset()
	for err == nil {
		err = s.serveRequest(ctx)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// state is how far a conversation has come.
type state int

const (
	stateBase state = iota
	stateIdentified
	stateSession
)

type server struct {
	link     *link
	meter    meter.Meter
	limits   sizes
	password Password

	state    state
	admitted bool          // the session may read and write
	agreed   sizes         // for responses after the present one
	idle     time.Duration // the time-out before the next request
	// interruption is a packet that came while a response was being sent.
	interruption *Packet
}

func (s *server) reset() {
	s.state, s.admitted = stateBase, false
	s.agreed, s.idle = initialSizes, s.link.timing.Idle
}

func (s *server) serveRequest(ctx context.Context) error {
	request, err := s.receive(ctx)
	if err != nil {
		return err
	}
	s.link.sizes, s.idle = s.agreed, s.link.timing.Idle
	s.link.identity = s.link.previous.Identity
	response, err := s.respond(ctx, request)
	if err != nil {
		return err
	}
	if err = s.send(ctx, response); isLinkFault(err) {
		s.link.trace.printf("! %v", err)
		s.reset()
		return nil
	}
	return err
}

// receive waits for a request. It takes packets beyond the agreed sizes, because
// some clients never split a request.
func (s *server) receive(ctx context.Context) ([]byte, error) {
	var message assembler
	if packet := s.interruption; packet != nil {
		s.interruption = nil
		if message.add(packet) == messageDone {
			return message.data, nil
		}
	}
	deadline := time.Now().Add(s.idle)
	for {
		kind, got, err := s.link.next(ctx, deadline)
		if err == nil && kind == frameGarbage {
			err = s.link.askAgain(ctx)
		}
		switch {
		case err != nil && !isLinkFault(err):
			return nil, err
		case kind == framePacket:
			if !got.duplicate && message.add(got.Packet) == messageDone {
				return message.data, nil
			}
			deadline = time.Now().Add(s.idle)
		case kind == frameNone || s.link.overdue(deadline):
			if s.state != stateBase {
				s.link.trace.printf("! idle time-out")
			}
			s.reset()
			s.link.previous, message = nil, assembler{}
			deadline = time.Now().Add(s.idle)
		}
	}
}

// send stops early if a new request comes: the client has the response, or no longer wants it.
func (s *server) send(ctx context.Context, response []byte) error {
	packets := s.link.sizes.split(response)
	for i := range packets {
		_, err := s.link.deliver(ctx, &packets[i], func(got arrival) bool {
			if !got.duplicate {
				s.interruption = got.Packet
			}
			return !got.duplicate
		})
		if err != nil || s.interruption != nil {
			return err
		}
	}
	return nil
}
