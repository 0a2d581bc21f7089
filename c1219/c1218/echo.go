package c1218

import (
	"slices"
	"time"
)

// echoPatience is how many packets in a row may fail to come back before a line
// counts as one that has stopped echoing.
const echoPatience = 4

// echoFilter tells our own frames from the peer's, on a line that returns what is
// sent, as many optical probes do.
//
// A packet is known by its bytes. All ACKs and NAKs look alike, so they are
// counted: once a packet has come back, one is dropped for each that is sent.
type echoFilter struct {
	packet *Packet // the last one sent
	copies int     // how many of that have not come back
	// trust is above zero while the line is known to echo.
	trust int
	// due is the frames that have not come back, oldest first. Only the last packet is among them.
	due []dueFrame
}

type dueFrame struct {
	kind  frameKind
	until time.Time // after which its echo counts as lost
}

func (e *echoFilter) lineEchoes() bool { return e.trust > 0 }

func (e *echoFilter) lastPacketCameBack() bool { return e.trust == echoPatience }

func (e *echoFilter) sentPacket(packet *Packet, until time.Time) {
	if packet != e.packet {
		e.packet, e.copies = packet, 0
	}
	e.due = slices.DeleteFunc(e.due, func(f dueFrame) bool { return f.kind == framePacket })
	e.copies, e.trust = e.copies+1, max(e.trust-1, 0)
	e.sent(framePacket, until)
}

func (e *echoFilter) sent(kind frameKind, until time.Time) {
	e.expire()
	e.due = append(e.due, dueFrame{kind, until})
}

func (e *echoFilter) expire() {
	now := time.Now()
	for len(e.due) > 0 && now.After(e.due[0].until) {
		e.due = e.due[1:]
	}
}

// drops takes each frame that is received. It reports whether that is our own, or
// an ACK or NAK ahead of our packet's echo, which cannot be the answer to it.
func (e *echoFilter) drops(kind frameKind, packet *Packet) bool {
	e.expire()
	first := e.firstDue(kind)
	switch kind {
	case frameNone:
	case frameGarbage:
		e.due = nil // the framer has dropped all that came until the line was quiet
	case frameACK, frameNAK:
		if e.lineEchoes() && first >= 0 {
			e.due = slices.Delete(e.due, first, first+1)
			return true
		}
		return e.lineEchoes() && e.firstDue(framePacket) >= 0
	case framePacket:
		if e.isOwn(packet) {
			// Echoes come in order, so those of earlier frames are lost.
			e.due, e.copies, e.trust = e.due[first+1:], e.copies-1, echoPatience
			return true
		}
		if packet.First && !e.lineEchoes() {
			e.copies = 0
		}
	}
	return false
}

func (e *echoFilter) firstDue(kind frameKind) int {
	return slices.IndexFunc(e.due, func(f dueFrame) bool { return f.kind == kind })
}

// isOwn needs no count for the start of a message, since no request starts like a
// response. A later packet holds table data, and the peer may send the same.
func (e *echoFilter) isOwn(p *Packet) bool {
	return e.packet != nil && p.Toggle == e.packet.Toggle && p.sameContent(e.packet) && (p.startsMessage() || e.copies > 0)
}
