package mbus

import (
	"crypto/aes"
	"fmt"

	layout "github.com/meterwire/meterwire/hayen/mbus/internal/mbus"
)

// configuration is the last field of a header, which old meters call the signature.
type configuration uint16

const (
	modeNone = 0
	// modeFixedKey is AES-CBC with the meter's key, and modeDerivedKey with a key for each message.
	modeFixedKey          = 5
	modeDerivedKey        = 7
	firstManufacturerMode = 16
)

func (c configuration) mode() int {
	if c == 0xffff { // an old meter that has no signature
		return modeNone
	}
	return int(c >> 8 & 0x1f)
}

// encryptedSize returns how many bytes the header says are encrypted, if it says so.
func (c configuration) encryptedSize() (size int, stated bool) {
	const allBlocks = 15
	blocks := int(c >> 4 & 0x0f)
	return blocks * aes.BlockSize, blocks != allBlocks && (blocks > 0 || c.mode() == modeDerivedKey)
}

// hasManufacturerMode reports whether payload is a short header with a mode of the manufacturer's.
func hasManufacturerMode(payload []byte) bool {
	var message layout.Telegram
	if payload[0] != ciShortHeader || message.UnmarshalBinary(payload) != nil {
		return false
	}
	short, ok := message.Content.(*layout.ShortHeaderData)
	return ok && configuration(short.State.Configuration).mode() >= firstManufacturerMode
}

// readSecured reads the data at at, after a header whose CI field is at header.
func (p *pass) readSecured(header, at int, c configuration) error {
	if p.authentication.Value.HasMAC && (c.mode() != modeDerivedKey || at == len(p.data)) {
		// One changed bit must not switch the check off.
		if key, err := p.key(at); key != nil || err != nil {
			return fail("configuration", header, ErrWrongKey, "the telegram of meter %s has a MAC, which can be checked only in mode 7", p.t.ID)
		}
	}
	switch mode := c.mode(); {
	case mode == modeNone || at == len(p.data):
		return p.readData(at, 0)
	case mode == modeFixedKey || mode == modeDerivedKey:
		return p.readAES(header, at, c)
	case mode < firstManufacturerMode:
		p.leaveEncrypted(at, len(p.data), fmt.Sprintf("the data is encrypted (mode %d) in a way that is not supported", mode))
	case !p.readIfPlain(at):
		p.leaveEncrypted(at, len(p.data), fmt.Sprintf("the data is scrambled (mode %d) in the manufacturer's own way", mode))
	}
	return nil
}

// readIfPlain reads data whose header leaves open whether it is plain.
func (p *pass) readIfPlain(at int) bool {
	proof := firmProof(len(p.data) - at)
	if p.meter.Present && !p.sender.Present {
		// Old wired meters have a long header, and put what they like in its signature.
		proof = leanProof(len(p.data) - at)
	}
	if p.readData(at, 0) == nil && p.t.Unread == "" && (p.compact || p.evidence.points >= proof) {
		return true
	}
	p.forgetData()
	return false
}

func (p *pass) leaveEncrypted(at, end int, why string) {
	p.t.Encrypted, p.t.Unread = p.data[at:end:end], why
	p.show(at, "", part{"encrypted", end - at, showBytes})
}
