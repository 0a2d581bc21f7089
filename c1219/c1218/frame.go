package c1218

import (
	"context"
	"errors"
	"time"

	"github.com/meterwire/meterwire"
)

// The answers to a packet.
const (
	ack = 0x06
	nak = 0x15
)

// maxNoise is how many stray bytes may stand before a packet or an ACK. More are
// probably a packet that lost its start, and its data must not be read as either.
const maxNoise = 2

type frameKind int

const (
	frameNone frameKind = iota // nothing came in time
	frameACK
	frameNAK
	framePacket
	frameGarbage
)

// framer cuts the bytes of a port into packets, ACKs, NAKs and garbage.
type framer struct {
	port   *port
	timing Timing
	noise  int // stray bytes since the last good packet or pause
}

// next returns the next frame that starts before the deadline. After garbage the
// line is quiet, so that a resend is read from its start.
func (f *framer) next(ctx context.Context, deadline time.Time) (frameKind, *Packet, error) {
	if len(f.port.buffered) == 0 {
		if ok, err := f.port.fill(ctx, time.Until(deadline)); !ok {
			f.noise = 0
			return frameNone, nil, err
		}
	}
	limit := time.Now().Add(f.timing.burstTime())
	for f.noise <= maxNoise {
		if len(f.port.buffered) > 0 {
			switch f.port.buffered[0] {
			case ack:
				f.consume(1)
				return frameACK, nil, nil
			case nak:
				f.consume(1)
				return frameNAK, nil, nil
			}
		}
		packet, size, err := leadingPacket(f.port.buffered)
		switch {
		case err == nil:
			f.consume(size)
			f.noise = 0
			return framePacket, packet, nil
		case errors.Is(err, meterwire.ErrConstant):
			f.consume(1)
			f.noise++
		case errors.Is(err, meterwire.ErrShort):
			if more, err := f.more(ctx, limit); !more {
				return f.garbage(err)
			}
		default:
			return f.skipUntilQuiet(ctx, limit)
		}
	}
	return f.skipUntilQuiet(ctx, limit)
}

// leadingPacket decodes the packet that data starts with, and returns its size.
func leadingPacket(data []byte) (*Packet, int, error) {
	data = data[:min(len(data), maxPacketSize)]
	var packet Packet
	err := packet.UnmarshalBinary(data)
	var fault *meterwire.Error
	if errors.Is(err, meterwire.ErrTrailing) && errors.As(err, &fault) {
		data = data[:fault.Offset]
		err = packet.UnmarshalBinary(data)
	}
	return &packet, len(data), err
}

func (f *framer) consume(n int) { f.port.buffered = f.port.buffered[n:] }

func (f *framer) more(ctx context.Context, limit time.Time) (bool, error) {
	if time.Now().After(limit) {
		return false, nil
	}
	return f.port.fill(ctx, f.timing.Gap)
}

func (f *framer) skipUntilQuiet(ctx context.Context, limit time.Time) (frameKind, *Packet, error) {
	for {
		f.port.buffered = nil
		if more, err := f.more(ctx, limit); !more {
			return f.garbage(err)
		}
	}
}

func (f *framer) garbage(err error) (frameKind, *Packet, error) {
	if err != nil {
		return frameNone, nil, err
	}
	f.port.buffered, f.noise = nil, 0
	return frameGarbage, nil, nil
}
