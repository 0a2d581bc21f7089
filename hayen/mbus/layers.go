package mbus

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
	layout "github.com/meterwire/meterwire/hayen/mbus/internal/mbus"
	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

// The CI fields, each of which says what comes next.
const (
	ciError          = 0x70
	ciLongHeader     = 0x72
	ciFixedData      = 0x73 // by radio: a compact frame with a long header
	ciHighByteFirst  = 0x76
	ciNoHeader       = 0x78
	ciCompact        = 0x79
	ciShortHeader    = 0x7a
	ciCompactShort   = 0x7b
	ciNetwork        = 0x81
	ciShortAlone     = 0x8a // a header with no application data
	ciLongAlone      = 0x8b
	ciAuthentication = 0x90

	firstExtendedLinkCI, lastExtendedLinkCI = 0x8c, 0x8f
	firstManufacturerCI, lastManufacturerCI = 0xa0, 0xb7
)

func isExtendedLinkCI(ci byte) bool { return ci >= firstExtendedLinkCI && ci <= lastExtendedLinkCI }
func isManufacturerCI(ci byte) bool { return ci >= firstManufacturerCI && ci <= lastManufacturerCI }

func isStandardCI(ci byte) bool {
	return isExtendedLinkCI(ci) || slices.Contains([]byte{
		ciError, ciLongHeader, ciFixedData, ciHighByteFirst, ciNoHeader, ciCompact, ciShortHeader, ciCompactShort,
		ciNetwork, ciShortAlone, ciLongAlone, ciAuthentication,
	}, ci)
}

// readPayload reads what a link carries, which starts with a CI field at at.
func (p *pass) readPayload(at int) error {
	start := at
	if n := len(p.plaintext); n > 0 && p.verify(at, func(less int) bool { return at+n == len(p.data)-less }) {
		copy(p.data[at:], p.plaintext)
		p.decrypted = true
	}
	// Each layer comes at most once, and in this order.
	for _, layer := range [...]func(*pass, int) (int, error){(*pass).readExtendedLink, (*pass).readNetwork, (*pass).readAuthentication} {
		var err error
		if at == len(p.data) {
			break
		}
		if at, err = layer(p, at); err != nil || p.t.Unread != "" {
			return err
		}
	}
	err := p.readApplication(at)
	if p.decrypted {
		p.t.Decrypted = p.from(start)
	}
	return err
}

func (p *pass) readExtendedLink(at int) (next int, err error) {
	if !isExtendedLinkCI(p.data[at]) {
		return at, nil
	}
	const prefix = "extended_link."
	p.show(at, prefix, extendedLinkParts(p.data[at])...)
	var layer wmbus.ExtendedLink
	if err := layer.UnmarshalBinary(p.data[at:]); err != nil {
		return at, within(prefix, at, err)
	}
	p.t.CI, p.t.AccessNumber = layer.Ci, meterwire.Some(layer.AccessNumber)
	if at = p.startOf(layer.Payload); !layer.Session.Present {
		return at, nil
	}
	if err := p.openSession(at, &layer); err != nil || p.t.Unread != "" {
		return at, err
	}
	p.show(at, prefix, part{"crc", crcSize, showBytes})
	return at + crcSize, nil
}

func (p *pass) readNetwork(at int) (next int, err error) {
	if p.data[at] != ciNetwork {
		return at, nil
	}
	p.show(at, "network.", networkParts...)
	var layer wmbus.Network
	if err := layer.UnmarshalBinary(p.data[at:]); err != nil {
		return at, within("network.", at, err)
	}
	p.t.CI = ciNetwork
	return p.startOf(layer.Payload), nil
}

func (p *pass) readAuthentication(at int) (next int, err error) {
	if p.data[at] != ciAuthentication {
		return at, nil
	}
	const prefix = "authentication."
	var layer wmbus.Authentication
	if err := layer.UnmarshalBinary(p.data[at:]); err != nil {
		p.show(at, prefix, authenticationParts(&wmbus.AuthenticationHeader{})...)
		return at, within(prefix, at, err)
	}
	p.show(at, prefix, authenticationParts(&layer.Header)...)
	if layer.Header.MoreFragments || layer.Header.Fragment > 1 {
		return at, fail(prefix+"control", at+2, meterwire.ErrUnknownMessage, "this is one fragment of a longer message, and fragments are not joined")
	}
	p.t.CI, p.authentication = ciAuthentication, meterwire.Some(layer.Header)
	return p.startOf(layer.Payload), nil
}

// readApplication reads the last CI field, its header and the data.
func (p *pass) readApplication(at int) error {
	if at == len(p.data) {
		switch {
		case at == 0:
			return fail("start_or_ci", at, meterwire.ErrShort, "need 1 byte, have 0")
		case p.t.Link.Present && isExtendedLinkCI(p.t.CI):
			return nil // A meter that only says that it is listening.
		}
		return fail("ci", at, meterwire.ErrShort, "need 1 byte, have 0")
	}
	ci := p.data[at]
	p.t.CI = ci
	p.showCI(at)
	switch {
	case isManufacturerCI(ci):
		p.leaveData(at+1, fmt.Sprintf("the data is in the manufacturer's own format (CI %#02x)", ci))
		return nil
	case ci == wiredStart || at > 0 && !isStandardCI(ci):
		return fail("ci", at, meterwire.ErrUnknownMessage, "CI %#02x is not one of a meter's answers that can be read", ci)
	}

	header := p.headerOf(ci)
	p.show(at+1, "", headerParts[header]...)
	var message layout.Telegram
	p.data[at] = header
	err := message.UnmarshalBinary(p.data[at:])
	p.data[at] = ci
	if err != nil {
		return within("", at, err)
	}

	var state layout.State
	var rest []byte
	switch c := message.Content.(type) {
	case *layout.LongFrame: // refused above
	case *layout.ApplicationError:
		p.readApplicationError(at+1, c)
		return nil
	case *layout.FixedData:
		return p.readFixed(c)
	case *layout.HeaderlessData:
		return p.readSecured(at, at+1, modeNone)
	case *layout.ShortHeaderData:
		state, rest = c.State, c.Records
	case *layout.LongHeaderData:
		p.setMeter(wmbus.Address{Manufacturer: c.Manufacturer, ID: c.ID, Version: c.Version, Medium: uint8(c.Medium)})
		state, rest = c.State, c.Records
	case *layout.HighByteFirstData:
		p.highByteFirst = true
		p.setMeter(wmbus.Address{Manufacturer: c.Manufacturer, ID: [4]byte(reversed(c.ID[:])), Version: c.Version, Medium: uint8(c.Medium)})
		state, rest = layout.State{AccessNumber: c.AccessNumber, Status: c.Status, Configuration: c.Configuration}, c.Records
	}
	p.t.AccessNumber, p.t.Status = meterwire.Some(state.AccessNumber), meterwire.Some(Status(state.Status))
	p.t.Configuration = meterwire.Some(state.Configuration)
	return p.readSecured(at, p.startOf(rest), configuration(state.Configuration))
}

// headerOf returns the CI field of plain records that has the same header as ci.
func (p *pass) headerOf(ci byte) byte {
	p.compact = ci == ciCompact || ci == ciCompactShort || ci == ciFixedData && p.t.Link.Present
	switch {
	case ci == ciCompact:
		return ciNoHeader
	case ci == ciCompactShort, ci == ciShortAlone:
		return ciShortHeader
	case p.compact, ci == ciLongAlone:
		return ciLongHeader
	}
	return ci
}

func (p *pass) setMeter(address wmbus.Address) {
	p.meter = meterwire.Some(address)
	p.t.setIdentity(identify(address))
}

func (p *pass) readApplicationError(at int, e *layout.ApplicationError) {
	p.t.ApplicationError = layout.ErrorCodeUnspecified.String()
	if len(e.Codes) > 0 {
		p.t.ApplicationError = e.Codes[0].String()
		p.show(at, "", part{"application_error", 1, showText(p.t.ApplicationError)}, part{"details", len(e.Codes) - 1, showBytes})
	}
}

// leaveData gives the rest of the telegram as bytes.
func (p *pass) leaveData(at int, why string) {
	p.t.Data, p.t.Unread = p.from(at), why
	p.show(at, "", part{"data", len(p.t.Data), showBytes})
}

// maxRecordsExplained is the size of data up to which explain keeps its records.
const maxRecordsExplained = 4096

// readData reads the records from at on, or the compact frame. It weighs the
// evidence of the first doubtful bytes, or of all if that is 0.
func (p *pass) readData(at, doubtful int) error {
	if p.compact {
		return p.readCompact(at)
	}
	p.region = region{data: p.from(at), at: at, highByteFirst: p.highByteFirst}
	parser := p.region.parser()
	parser.doubtful = doubtful
	// Stray bytes alone are no telegram, and in a short one they are what is left of a record.
	parser.strayNeedsRecord, parser.refuseStray = len(p.t.Encrypted) == 0, p.lengthIsShort
	records, err := parser.all(!p.explain || len(p.data) <= maxRecordsExplained)
	p.t.Records, p.evidence = records, parser.evidence
	if len(parser.stray) > 0 {
		p.t.Trailing = slices.Concat(parser.stray, p.t.Trailing)
	}
	return err
}

// forgetData undoes readData.
func (p *pass) forgetData() {
	p.t.Records, p.t.Trailing, p.t.Data, p.t.Unread, p.region = nil, nil, nil, "", region{}
}
