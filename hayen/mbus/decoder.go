package mbus

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/meterwire/meterwire"
)

// Framing says what is around the application data of a telegram.
type Framing uint8

// The framings.
const (
	// FramingAuto tells the others apart by their structure.
	FramingAuto Framing = iota
	// FramingWired is a long frame, 68 L L 68 ... 16.
	FramingWired
	// FramingWireless is a radio frame, with or without its CRCs.
	FramingWireless
	// FramingWirelessCRC is a radio frame that must have its CRCs. Otherwise a short
	// frame of format B with a wrong CRC passes for one without.
	FramingWirelessCRC
	// FramingApplication is bare data that starts at a CI field.
	FramingApplication
)

var (
	// ErrAmbiguous means that a telegram is sound both as a radio frame and as bare
	// application data. It is a kind of [meterwire.ErrUnknownMessage].
	ErrAmbiguous = fmt.Errorf("%w: the framing is ambiguous", meterwire.ErrUnknownMessage)
	// ErrWrongKey means that the key is not the meter's, or that the telegram was
	// changed on its way. It is a kind of [meterwire.ErrChecksum].
	ErrWrongKey = fmt.Errorf("%w: wrong key or MAC", meterwire.ErrChecksum)
)

// Decoder reads a stream of telegrams. It remembers the formats of full frames, in
// bounded memory, to read the compact frames that come later.
//
// The zero value is ready for use. It is safe for concurrent use if Keys is.
type Decoder struct {
	// Keys returns the 16 bytes of a device's AES key, or nil if there is none. It
	// is asked for the meter, and then for the radio module if that is another device.
	Keys    func(device Identity) []byte
	Framing Framing

	formats formatStore
	// parent has the formats in its place, if it is not nil.
	parent *Decoder
}

// WithKeys returns a decoder that has other keys, and shares d's memory of formats.
func (d *Decoder) WithKeys(keys func(device Identity) []byte) *Decoder {
	return &Decoder{Keys: keys, Framing: d.Framing, parent: cmp.Or(d.parent, d)}
}

// Decode reads one telegram, with no keys and no memory of earlier ones.
// See [Decoder.Decode].
func Decode(data []byte) (*Telegram, error) { return decode(data, options{}).result() }

// Decode reads a wired frame, a radio frame, or application data that starts at the
// CI field. It keeps no reference to data. An error is a [*meterwire.Error].
//
// A record with an unknown code or an invalid value is not an error. Neither is
// data that cannot be read yet, as for want of a key: Telegram.Unread then says why.
// A record whose end cannot be found is an error, and so is a wrong key.
//
// A nil Decoder reads as [Decode] does.
func (d *Decoder) Decode(data []byte) (*Telegram, error) { return decode(data, d.options()).result() }

// options takes a nil decoder for none.
func (d *Decoder) options() options {
	if d == nil {
		return options{}
	}
	return options{keys: d.Keys, framing: d.Framing, formats: &cmp.Or(d.parent, d).formats}
}

func decode(data []byte, opts options) *pass {
	p := chooseFraming(data, opts)
	if p.err == nil && p.formats != nil && p.hasFullFormat() {
		p.formats.learn(p.t.Records)
	}
	return p
}

func chooseFraming(data []byte, opts options) *pass {
	switch opts.framing {
	case FramingWired:
		return run(data, opts, (*pass).readWired)
	case FramingWireless, FramingWirelessCRC:
		return run(data, opts, (*pass).readRadio)
	case FramingApplication:
		return run(data, opts, (*pass).readBare)
	case FramingAuto:
	}
	switch {
	case startsWired(data) && (len(data) == wiredSize(data) || !startsRadio(data)):
		return run(data, opts, (*pass).readWired)
	case len(data) > 0 && isStandardCI(data[0]):
		return radioOrBare(data, opts)
	case mayBeRadio(data):
		return run(data, opts, (*pass).readRadio)
	case len(data) > 0 && data[0] == wiredStart:
		return run(data, opts, (*pass).readWired)
	}
	return run(data, opts, (*pass).readUnframed)
}

// radioOrBare reads a telegram whose first byte is a CI field or a radio frame's length.
func radioOrBare(data []byte, opts options) *pass {
	if !startsRadio(data) {
		return run(data, opts, (*pass).readBare)
	}
	radio := run(data, opts, (*pass).readRadio)
	if link, ok := radio.t.Link.Get(); ok && link.CRC != LinkCRCNone || errors.Is(radio.err, ErrWrongKey) {
		return radio
	}
	switch bare := run(data, opts, (*pass).readBare); {
	case !bare.isSound():
		return radio
	case radio.err != nil && data[0] == ciNoHeader && hasUsualRadioHeader(data):
		return radio // No header speaks for the records, and a damaged frame is more likely.
	case radio.err != nil || !isLetters(radio.t.Link.Value.Sender.Manufacturer):
		return bare
	}
	radio.err = fail("", 0, ErrAmbiguous, "it is sound both as a radio frame of meter %s and as application data with CI %#02x, so the framing must be given",
		radio.t.ID, data[0])
	return radio
}

// isSound reports whether bare data reads as a meter would send it.
func (p *pass) isSound() bool {
	t := &p.t
	if p.err != nil || t.ApplicationError != "" || t.Unread != "" || !isDigits(t.ID) || !isLetters(t.Manufacturer) {
		return false
	}
	return t.isFixedData() || len(t.Trailing) == 0 && !p.evidence.odd && p.evidence.points >= leanProof(len(p.data))
}
