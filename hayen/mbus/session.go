package mbus

import (
	"crypto/cipher"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

// The top bits of an extended link's session number.
const (
	sessionEncryptionShift = 29
	sessionPlain           = 0
	sessionAESCTR          = 1
)

// openSession checks the payload of an extended link, which starts at at, and
// decrypts it if it has to. A receiver may have done that already.
func (p *pass) openSession(at int, layer *wmbus.ExtendedLink) error {
	encryption := layer.Session.Value >> sessionEncryptionShift
	if encryption == sessionPlain || len(layer.Payload) <= crcSize {
		return within("extended_link.", at, p.checkPayload(at, layer.Payload))
	}
	var key cipher.Block
	if encryption == sessionAESCTR {
		var err error
		if key, err = p.key(at); err != nil {
			return err
		}
	}
	// The key goes first, because ciphertext too has a right CRC now and then.
	switch {
	case key != nil && p.decryptSession(key, at, layer), p.isPlainPayload(at, layer.Payload):
	case key != nil:
		return p.wrongKey(at, "the data does not decrypt")
	case encryption == sessionAESCTR:
		p.askForKey(at, len(p.data), "extended link")
	default:
		p.leaveEncrypted(at, len(p.data), fmt.Sprintf("the data is encrypted (extended link, method %d) in a way that is not supported", encryption))
	}
	return nil
}

// decryptSession leaves the data as it is unless the key makes a plain payload of it.
func (p *pass) decryptSession(key cipher.Block, at int, layer *wmbus.ExtendedLink) bool {
	// A repeater sets these bits of the control field after the meter has encrypted.
	const repeaterBits = 0x12
	plain := make([]byte, len(layer.Payload))
	for _, control := range slices.Compact([]byte{layer.Control &^ repeaterBits, layer.Control}) {
		counter := binary.LittleEndian.AppendUint32(append(addressBytes(p.sender.Value), control), layer.Session.Value)
		cipher.NewCTR(key, append(counter, 0, 0, 0)).XORKeyStream(plain, layer.Payload)
		if p.isPlainPayload(at, plain) {
			copy(p.data[at:], plain)
			p.decrypted = true
			return true
		}
	}
	return false
}

// isPlainPayload asks for a CI field too, since noise passes the CRC once in 65,536 times.
func (p *pass) isPlainPayload(at int, payload []byte) bool {
	ci := payload[crcSize]
	return (isStandardCI(ci) || isManufacturerCI(ci)) && p.checkPayload(at, payload) == nil
}

// checkPayload returns the fault of the payload's CRC, if it has one.
func (p *pass) checkPayload(at int, payload []byte) error {
	check := func(less int) error { return new(wmbus.CheckedPayload).UnmarshalBinary(payload[:len(payload)-less]) }
	if p.verify(at+crcSize, func(less int) bool { return check(less) == nil }) {
		return nil
	}
	return check(0)
}
