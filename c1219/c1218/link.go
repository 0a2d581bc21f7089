package c1218

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"
)

// link is the part of the protocol that client and server share: packets,
// their acknowledgement, the toggle and retries.
type link struct {
	framer
	echo     echoFilter
	trace    tracer
	identity uint8 // of the packets that are sent
	sizes    sizes
	toggle   bool      // of the next new packet
	previous *Packet   // the last one received
	heardAt  time.Time // when that came
	// stuckToggle is set when the peer sends a new packet without flipping its toggle.
	stuckToggle bool
	// garbageCount is how often garbage has come.
	garbageCount int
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

// nextFromPeer returns the next frame that is not the echo of one of ours.
func (l *link) nextFromPeer(ctx context.Context, deadline time.Time) (frameKind, *Packet, error) {
	for {
		kind, packet, err := l.framer.next(ctx, deadline)
		if err != nil || !l.echo.drops(kind, packet) {
			return kind, packet, err
		}
		l.trace.printf("  %s echo", received)
		if l.overdue(deadline) {
			return frameNone, nil, nil
		}
	}
}

// next returns the peer's next frame, and acknowledges it if it is a packet.
func (l *link) next(ctx context.Context, deadline time.Time) (frameKind, arrival, error) {
	if err := ctx.Err(); err != nil {
		return frameNone, arrival{}, err
	}
	kind, packet, err := l.nextFromPeer(ctx, deadline)
	if kind == frameGarbage {
		l.garbageCount++
	}
	if kind != framePacket {
		l.trace.frame(received, kind)
		return kind, arrival{}, err
	}
	got := arrival{Packet: packet}
	if before := l.previous; before != nil {
		sameToggle := packet.Toggle == before.Toggle
		got.sameContent = packet.sameContent(before)
		got.duplicate = got.sameContent && sameToggle
		l.stuckToggle = l.stuckToggle || sameToggle && !got.sameContent
	}
	l.previous, l.heardAt = packet, time.Now()
	l.trace.packet(received, packet, got.duplicate)
	return kind, got, l.answer(ctx, frameACK, ack)
}

func (l *link) write(ctx context.Context, data []byte) error {
	return l.port.write(ctx, data, l.timing.ackTime(len(data)))
}

// askAgain answers garbage that came where a packet was due.
func (l *link) askAgain(ctx context.Context) error { return l.answer(ctx, frameNAK, nak) }

func (l *link) answer(ctx context.Context, kind frameKind, code byte) error {
	l.trace.frame(sent, kind)
	err := l.write(ctx, []byte{code})
	l.echo.sent(kind, time.Now().Add(l.timing.Answer))
	return err
}

// deliver sends a packet until it is acknowledged. A packet that comes where the
// ACK is due goes to early, which reports whether it stands in for the ACK.
// The result says whether the peer may have received the packet more than once.
func (l *link) deliver(ctx context.Context, packet *Packet, early func(arrival) bool) (repeated bool, err error) {
	packet.Identity, packet.Toggle, l.toggle = l.identity, l.toggle, !l.toggle
	data, err := packet.MarshalBinary()
	if err != nil {
		return false, err
	}
	fault := ErrSilence
	for try := range l.timing.tries() {
		l.trace.packet(sent, packet, try > 0)
		l.noise = 0
		err := l.write(ctx, data)
		l.echo.sentPacket(packet, time.Now().Add(l.timing.ackTime(len(data))))
		if err != nil {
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
	err = fmt.Errorf("%w: %w for a packet sent %s", fault, errNoACK, times(l.timing.tries()))
	if errors.Is(fault, ErrSilence) && l.echo.lastPacketCameBack() {
		err = fmt.Errorf("%w; only its echo came back", err)
	}
	return repeated, err
}

func (l *link) awaitACK(ctx context.Context, packetSize int, early func(arrival) bool) (frameKind, error) {
	deadline := time.Now().Add(l.timing.ackTime(packetSize))
	for garbled := false; ; {
		kind, got, err := l.next(ctx, deadline)
		switch {
		case kind == frameGarbage && !garbled && l.echo.lineEchoes():
			// It may be only the echo. A needless resend would get a second ACK, which
			// could pass for that of the next packet.
			garbled = true
		case kind == frameNone && garbled:
			return frameGarbage, err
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
