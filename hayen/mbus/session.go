package mbus

import (
	"crypto/cipher"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

// openSession checks the payload of an extended link, which starts at at, and
// decrypts it if it has to.
func (p *pass) openSession(at int, layer *wmbus.ExtendedLink) error {
	const (
		encryptionNone, encryptionCTR = 0, 1
		// A repeater sets these bits of the control field after the meter has encrypted.
		repeaterBits = 0x12
	)
	var fault error
	checked := func(payload []byte) bool {
		return p.verify(at+crcSize, func(less int) bool {
			err := new(wmbus.CheckedPayload).UnmarshalBinary(payload[:len(payload)-less])
			if fault == nil {
				fault = err
			}
			return err == nil
		})
	}
	encryption := layer.Session.Value >> 29
	switch {
	case checked(layer.Payload):
		return nil
	case encryption == encryptionNone || errors.Is(fault, meterwire.ErrShort):
		return within("extended_link.", at, fault)
	case encryption != encryptionCTR:
		p.leaveEncrypted(at, len(p.data), fmt.Sprintf("the data is encrypted (extended link, method %d) in a way that is not supported", encryption))
		return nil
	}
	key, err := p.key(at)
	if err != nil {
		return err
	}
	if key == nil {
		p.askForKey(at, len(p.data), "extended link")
		return nil
	}
	plain := make([]byte, len(layer.Payload))
	for _, control := range slices.Compact([]byte{layer.Control &^ repeaterBits, layer.Control}) {
		counter := binary.LittleEndian.AppendUint32(append(addressBytes(p.sender.Value), control), layer.Session.Value)
		cipher.NewCTR(key, append(counter, 0, 0, 0)).XORKeyStream(plain, layer.Payload)
		// A wrong key passes the CRC once in 65,536 times, but seldom with a CI field after it.
		if len(plain) > crcSize && (isStandardCI(plain[crcSize]) || isManufacturerCI(plain[crcSize])) && checked(plain) {
			copy(p.data[at:], plain)
			p.decrypted = true
			return nil
		}
	}
	return p.wrongKey(at, "the data does not decrypt")
}
