package c1218

import (
	"bytes"
	"slices"
)

const (
	packetOverhead = 8
	maxPacketSize  = 8191
	// minPacketSize still carries every request other than a write in one packet.
	minPacketSize = 32
	maxPackets    = 255
)

// sizes are the limits of a message that both sides have agreed on.
type sizes struct {
	packetSize int // including the overhead
	packets    int
}

// initialSizes hold until others are negotiated.
var initialSizes = sizes{packetSize: 64, packets: 1}

func (s sizes) maxMessage() int { return (s.packetSize - packetOverhead) * s.packets }

// limitedTo returns s, less where other is less.
func (s sizes) limitedTo(other sizes) sizes {
	return sizes{min(s.packetSize, other.packetSize), min(s.packets, other.packets)}
}

func (s sizes) usable() bool { return s.packetSize >= minPacketSize && s.packets > 0 }

// split cuts a message of at most maxMessage bytes into packets, toggles not yet set.
func (s sizes) split(message []byte) []Packet {
	parts := slices.Collect(slices.Chunk(message, s.packetSize-packetOverhead))
	packets := make([]Packet, len(parts))
	for i, part := range parts {
		packets[i] = Packet{
			MultiPacket: len(parts) > 1,
			First:       len(parts) > 1 && i == 0,
			Sequence:    uint8(len(parts) - 1 - i),
			Data:        part,
		}
	}
	return packets
}

func (p *Packet) startsMessage() bool { return p.First || !p.MultiPacket }

func (p *Packet) isWholeMessage() bool { return p.startsMessage() && p.Sequence == 0 }

// sameContent reports whether two packets are equal, identity and toggle aside.
func (p *Packet) sameContent(other *Packet) bool {
	return p.Sequence == other.Sequence && p.First == other.First && p.MultiPacket == other.MultiPacket && bytes.Equal(p.Data, other.Data)
}

// assembler joins packets into a message.
type assembler struct {
	data      []byte
	remaining uint8 // packets still to come; 0 if no message is under way
}

type assembly int

const (
	partIgnored assembly = iota // it belongs to no message under way
	partAdded
	partMissing // the message under way is lost
	messageDone
)

// add takes the next packet. After messageDone the message is in a.data.
func (a *assembler) add(p *Packet) assembly {
	switch {
	case p.startsMessage():
		a.data = nil
	case a.remaining == 0 || p.Sequence == a.remaining:
		return partIgnored
	case p.Sequence != a.remaining-1:
		*a = assembler{}
		return partMissing
	}
	a.data, a.remaining = append(a.data, p.Data...), p.Sequence
	if a.remaining > 0 {
		return partAdded
	}
	return messageDone
}
