package mbus

import (
	"encoding/binary"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/wire"
	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

const (
	wiredStart   = 0x68
	wiredHeader  = 6 // up to the CI field
	wiredTrailer = 2

	radioHeader = 10 // up to the CI field
	crcSize     = 2
	// blockOfA is the data between two CRCs of format A, and firstBlockOfB the most
	// before the first of format B.
	blockOfA      = 16
	firstBlockOfB = 126
	// maxReceiverBytes is room for signal strength and link quality.
	maxReceiverBytes = 2
)

// linkCRC is CRC-16/EN-13757.
var linkCRC = wire.CRC{Width: 16, Poly: 0x3d65, XorOut: 0xffff}

func endsInCRC(block []byte) bool {
	end := len(block) - crcSize
	return end > 0 && uint16(linkCRC.Sum(block[:end])) == binary.BigEndian.Uint16(block[end:])
}

func startsWired(data []byte) bool {
	return len(data) >= 4 && data[0] == wiredStart && data[1] == data[2] && data[3] == wiredStart
}

func wiredSize(data []byte) int { return 4 + int(data[1]) + wiredTrailer }

// isFromMeter reports whether a meter sends radio frames with this C field.
func isFromMeter(control byte) bool {
	const response, flowBits = 0x08, 0x30
	return control == 0x44 || control >= 0x46 && control <= 0x48 || control&^flowBits == response
}

func startsFormatA(data []byte) bool {
	return len(data) >= radioHeader+crcSize && endsInCRC(data[:radioHeader+crcSize])
}

// mayBeRadio is for data that can be nothing else.
func mayBeRadio(data []byte) bool {
	return len(data) >= radioHeader && (isFromMeter(data[1]) || len(data) == 1+int(data[0]) && data[0] != wiredStart) || startsRadio(data)
}

// startsRadio reports whether data has all the marks of a radio frame, but perhaps
// its length: a frame that is cut short must not pass for something else.
func startsRadio(data []byte) bool {
	if len(data) <= radioHeader {
		return false
	}
	fits := len(data) == 1+int(data[0])
	if !isFromMeter(data[1]) {
		// Repeaters, gateways and some meters send other C fields, so the rest must show more.
		return (fits || startsFormatA(data)) && hasUsualRadioHeader(data)
	}
	named, ci := isLetters(showManufacturer(data[2:])), data[radioHeader]
	return startsFormatA(data) || fits && hasCRCOfB(data) || (named || fits) && (isStandardCI(ci) || isManufacturerCI(ci))
}

// hasUsualRadioHeader takes data that is longer than a radio header.
func hasUsualRadioHeader(data []byte) bool {
	var frame wmbus.Link
	if frame.UnmarshalBinary(data) != nil {
		return false
	}
	sender := identify(frame.Sender)
	return isLetters(sender.Manufacturer) && isDigits(sender.ID) && (isStandardCI(frame.Payload[0]) || startsFormatA(data))
}

func (p *pass) readBare(data []byte) error {
	p.data = slices.Clone(data)
	return p.readPayload(0)
}

// readUnframed refuses data that starts like nothing known.
func (p *pass) readUnframed(data []byte) error {
	if len(data) > 0 && isManufacturerCI(data[0]) {
		return fail("start_or_ci", 0, meterwire.ErrUnknownMessage,
			"this is no radio frame; if it is a manufacturer's own data with CI %#02x, the framing must be given", data[0])
	}
	return p.readBare(data)
}

func (p *pass) readWired(data []byte) error {
	var frame wmbus.WiredLink
	err := within("content.", 0, frame.UnmarshalBinary(data))
	if err != nil && !p.explain {
		return err
	}
	p.data = slices.Clone(data)
	p.show(0, "", wiredParts...)
	if !startsWired(data) || len(data) <= wiredHeader || wiredSize(data) < wiredHeader+wiredTrailer {
		return err
	}
	end := min(wiredSize(data)-wiredTrailer, len(data))
	p.showTrailer(end, data, wiredTrailerParts...)
	p.data = p.data[:end]
	p.t.Control, p.t.Address = meterwire.Some(frame.Control), meterwire.Some(frame.Address)
	// What is inside a bad frame helps to explain it.
	if inner := p.readPayload(wiredHeader); err == nil {
		return inner
	}
	return err
}

func (p *pass) readRadio(data []byte) error {
	link, err := p.removeCRCs(data)
	if err != nil {
		p.data = data
		p.show(0, "link.", radioParts...)
		return err
	}
	var frame wmbus.Link
	if err := frame.UnmarshalBinary(p.data); err != nil {
		p.show(0, "link.", radioParts...)
		return within("link.", 0, err)
	}
	link.Sender = p.identifySender(&frame)
	p.t.Control, p.t.Link = meterwire.Some(frame.Control), meterwire.Some(link)
	p.t.setIdentity(link.Sender)
	p.sender, p.meter = meterwire.Some(frame.Sender), meterwire.Some(frame.Sender)
	if n := len(link.ReceiverBytes); n > 0 {
		p.showTrailer(len(data)-n, data, part{"link.receiver_bytes", n, showBytes})
	}
	return p.readPayload(radioHeader)
}

// removeCRCs finds the format from the frame's length, and sets p.data.
func (p *pass) removeCRCs(data []byte) (Link, error) {
	if len(data) == 0 {
		return Link{}, fail("link.length", 0, meterwire.ErrShort, "need 1 byte, have 0")
	}
	size := 1 + int(data[0])
	sizeOfA := size + crcSize*(1+(size-radioHeader+blockOfA-1)/blockOfA)
	fits := func(size int) bool {
		return size >= radioHeader && len(data) >= size && len(data) <= size+maxReceiverBytes
	}
	link := func(crc LinkCRC, size int) Link {
		return Link{CRC: crc, ReceiverBytes: append([]byte(nil), data[size:]...)}
	}
	switch {
	case fits(sizeOfA):
		return link(LinkCRCFormatA, sizeOfA), p.joinFormatA(data[:sizeOfA])
	case fits(size) && hasCRCOfB(data[:size]):
		return link(LinkCRCFormatB, size), p.joinFormatB(data[:size])
	case startsFormatA(data):
		return Link{}, wrongLength(data, sizeOfA)
	case fits(size) && p.framing == FramingWirelessCRC:
		return Link{}, fail("link.crc", size-crcSize, meterwire.ErrChecksum, "the frame has no CRCs, or is of format B and has a wrong one")
	case fits(size):
		p.data = slices.Clone(data[:size])
		return link(LinkCRCNone, size), nil
	case p.framing != FramingWirelessCRC && size == len(data)+crcSize*(1+min((len(data)-1)/firstBlockOfB, 1)):
		// The receiver removed the CRCs of format B, and left the length that counts them.
		p.data, p.lengthIsShort = slices.Clone(data), true
		return Link{CRC: LinkCRCNone}, nil
	}
	return Link{}, wrongLength(data, size)
}

func wrongLength(data []byte, size int) error {
	kind := meterwire.ErrTrailing
	if len(data) < size {
		kind = meterwire.ErrShort
	}
	return fail("link.length", 0, kind, "a radio frame with the length %d takes %d bytes, and this has %d", data[0], size, len(data))
}

// hasCRCOfB is true if either CRC is right, so that the other can be found wrong.
func hasCRCOfB(frame []byte) bool {
	first := min(len(frame), firstBlockOfB+crcSize)
	return endsInCRC(frame[:first]) || endsInCRC(frame[first:])
}

func (p *pass) joinFormatA(data []byte) error {
	var frame wmbus.FormatA
	if err := frame.UnmarshalBinary(data); err != nil {
		return within("link.", 0, err)
	}
	p.data = append(make([]byte, 0, len(data)), frame.Length)
	p.addBlock(frame.Data[:])
	for _, block := range frame.Blocks {
		p.addBlock(block.Data)
	}
	p.addBlock(frame.Last.Value.Data)
	return nil
}

func (p *pass) joinFormatB(data []byte) error {
	var frame wmbus.FormatB
	if err := frame.UnmarshalBinary(data); err != nil {
		return within("link.", 0, err)
	}
	p.data = append(make([]byte, 0, len(data)), frame.Length)
	p.addBlock(frame.Data)
	p.addBlock(frame.Last.Value.Data)
	return nil
}

func (p *pass) addBlock(data []byte) {
	if len(data) > 0 {
		p.data = append(p.data, data...)
		p.crcs = append(p.crcs, len(p.data))
	}
}

// verify reports whether a check holds for the data, or for the data less its last
// byte: some receivers count signal strength in the frame's length. That byte is then
// taken off, if the data up to needed stays.
func (p *pass) verify(needed int, holds func(less int) bool) bool {
	if holds(0) {
		return true
	}
	last := len(p.data) - 1
	if link, ok := p.t.Link.Get(); !ok || link.CRC != LinkCRCNone || last < needed || !holds(1) {
		return false
	}
	p.t.Link.Value.ReceiverBytes = slices.Concat(p.data[last:], p.t.Link.Value.ReceiverBytes)
	if p.explain {
		p.trailer = slices.Insert(p.trailer, 0, span{"link.receiver_bytes", last, 1, showBytes(p.data[last:]), ""})
	}
	p.data = p.data[:last]
	return true
}

// addressBytes gives an address as the link sends it.
func addressBytes(a wmbus.Address) []byte {
	return slices.Concat(binary.LittleEndian.AppendUint16(nil, a.Manufacturer), a.ID[:], []byte{a.Version, a.Medium})
}

func identify(a wmbus.Address) Identity {
	return Identity{formatDigits(a.ID[:]), formatManufacturer(a.Manufacturer), meterwire.Some(a.Version), meterwire.Some(Medium(a.Medium))}
}

// identifySender knows that Diehl's brands order the address otherwise in frames
// of their own formats. Read as usual, it would name another meter.
func (p *pass) identifySender(frame *wmbus.Link) Identity {
	const lastPriosCI = 0xa7
	a, payload := frame.Sender, frame.Payload
	sender := identify(a)
	if len(payload) > 0 && slices.Contains([]string{"DME", "EWT", "HYD", "SAP", "SPL"}, sender.Manufacturer) {
		prios := payload[0] >= firstManufacturerCI && payload[0] <= lastPriosCI
		switch {
		case prios && sender.Manufacturer == "SAP":
			// The last two bytes are more of a serial number.
			p.show(0, "link.", slices.Concat(radioParts[:4], []part{{"serial_number", 2, showBytes}})...)
			return Identity{ID: sender.ID, Manufacturer: sender.Manufacturer}
		case prios || hasManufacturerMode(payload):
			p.show(0, "link.", slices.Concat(radioParts[:3], radioParts[4:], radioParts[3:4])...)
			return identify(wmbus.Address{
				Manufacturer: a.Manufacturer, Version: a.ID[0], Medium: a.ID[1], ID: [4]byte{a.ID[2], a.ID[3], a.Version, a.Medium},
			})
		}
	}
	p.show(0, "link.", radioParts...)
	return sender
}
