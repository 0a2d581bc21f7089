package c1218

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"time"
)

// link is the part of the protocol that client and server share: packets,
// their acknowledgement, the toggle and retries.
type link struct {
	framer
	trace    tracer
	sizes    sizes
	toggle   bool      // of the next new packet
	previous *Packet   // the last one received
	heardAt  time.Time // when that came
	// stuckToggle is set when the peer sends a new packet without flipping its toggle.
	stuckToggle bool
}

// arrival is a packet that has been received and acknowledged.
type arrival struct {
	*Packet
	sameContent bool // it equals the packet before, the toggle aside
	duplicate   bool // it equals the packet before
}

func newLink(rw io.ReadWriter, timing Timing, trace io.Writer) *link {
	return &link{
		framer: framer{port: newPort(rw), timing: timing.withDefaults()},
		trace:  tracer{trace},
		sizes:  initialSizes,
	}
}

// next returns the next frame, and acknowledges it if it is a packet.
func (l *link) next(ctx context.Context, deadline time.Time) (frameKind, arrival, error) {
	if err := ctx.Err(); err != nil {
		return frameNone, arrival{}, err
	}
	kind, packet, err := l.framer.next(ctx, deadline)
	if kind != framePacket {
		l.trace.frame(received, kind)
		return kind, arrival{}, err
	}
	got := arrival{Packet: packet}
	if before := l.previous; before != nil {
		sameToggle := packet.Toggle == before.Toggle
		got.sameContent = packet.Sequence == before.Sequence && packet.First == before.First &&
			packet.MultiPacket == before.MultiPacket && bytes.Equal(packet.Data, before.Data)
		got.duplicate = got.sameContent && sameToggle
		l.stuckToggle = l.stuckToggle || sameToggle && !got.sameContent
	}
	l.previous, l.heardAt = packet, time.Now()
	l.trace.packet(received, packet, got.duplicate)
	l.trace.frame(sent, frameACK)
	return kind, got, l.write(ctx, []byte{ack})
}

func (l *link) write(ctx context.Context, data []byte) error {
	return l.port.write(ctx, data, l.timing.ackTime(len(data)))
}

// askAgain answers garbage that came where a packet was due.
func (l *link) askAgain(ctx context.Context) error {
	l.trace.frame(sent, frameNAK)
	return l.write(ctx, []byte{nak})
}

// deliver sends a packet until it is acknowledged. A packet that comes where the
// ACK is due goes to early, which reports whether it stands in for the ACK.
// The result says whether the peer may have received the packet more than once.
func (l *link) deliver(ctx context.Context, packet *Packet, early func(arrival) bool) (repeated bool, err error) {
	packet.Toggle, l.toggle = l.toggle, !l.toggle
	data, err := packet.MarshalBinary()
	if err != nil {
		return false, err
	}
	fault := ErrSilence
	for try := range l.timing.tries() {
		l.trace.packet(sent, packet, try > 0)
		l.noise = 0
		if err := l.write(ctx, data); err != nil {
			return repeated, err
		}
		kind, err := l.awaitACK(ctx, len(data), early)
		switch {
		case err != nil || kind == frameACK:
			return repeated, err
		case kind == frameNAK:
			fault = ErrNAK
		case kind == frameGarbage:
			fault, repeated = ErrGarbage, true
		default:
			// Any sign of life says more than the silence after it.
			repeated = true
		}
	}
	return repeated, fmt.Errorf("%w: %w for a packet sent %s", fault, errNoACK, times(l.timing.tries()))
}

func (l *link) awaitACK(ctx context.Context, packetSize int, early func(arrival) bool) (frameKind, error) {
	deadline := time.Now().Add(l.timing.ackTime(packetSize))
	for {
		kind, got, err := l.next(ctx, deadline)
		switch {
		case err != nil || kind != framePacket:
			return kind, err
		case early(got):
			return frameACK, nil
		case l.overdue(deadline):
			return frameGarbage, nil
		}
	}
}

// overdue stops a wait that a talkative peer would otherwise keep going. The
// margin lets frames that came in time be read on a busy machine.
func (l *link) overdue(deadline time.Time) bool {
	return time.Since(deadline) > l.timing.Answer
}

func times(n int) string {
	if n == 1 {
		return "once"
	}
	return fmt.Sprintf("%d times", n)
}
