package mbus

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/subtle"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus/internal/cmac"
	layout "github.com/meterwire/meterwire/hayen/mbus/internal/mbus"
	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

const keySize = 16

// ParseKey reads an AES key of 32 hex digits, which spaces, colons or dashes may
// set apart. Its error does not quote the text.
func ParseKey(text string) ([]byte, error) {
	groups := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" \t\u00a0:-", r) })
	for i, group := range groups {
		groups[i] = strings.TrimPrefix(group, "0x")
	}
	key, err := hex.DecodeString(strings.Join(groups, ""))
	if err != nil || len(key) != keySize {
		return nil, errors.New("a key must be 32 hex digits")
	}
	return key, nil
}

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

// plainStart is how data that was encrypted begins.
var plainStart = []byte{difFiller, difFiller}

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

// askForKey is leaveEncrypted for data that a key would open.
func (p *pass) askForKey(at, end int, how string) {
	why := fmt.Sprintf("the data is encrypted (%s), and without the meter's address it cannot be decrypted", how)
	if p.meter.Present {
		p.t.KeyNeeded = p.t.ID
		why = fmt.Sprintf("the data is encrypted (%s): the key of meter %s (%s) is needed", how, p.t.ID, p.t.Manufacturer)
	}
	p.leaveEncrypted(at, end, why)
}

// key returns nil if the meter has none. The encrypted data starts at at.
func (p *pass) key(at int) (cipher.Block, error) {
	if p.keys == nil || !p.meter.Present {
		return nil, nil
	}
	key := p.keys(p.t.identity())
	if link, ok := p.t.Link.Get(); len(key) == 0 && ok && link.Sender.ID != p.t.ID {
		key = p.keys(link.Sender)
	}
	switch len(key) {
	case 0:
		return nil, nil
	case keySize:
		return aes.NewCipher(key)
	}
	return nil, fail("encrypted", at, ErrWrongKey, "the key of meter %s has %d bytes, not %d", p.t.ID, len(key), keySize)
}

func (p *pass) wrongKey(at int, what string) error {
	p.forgetData()
	p.show(at, "", part{"encrypted", len(p.data) - at, showBytes})
	return fail("encrypted", at, ErrWrongKey, "%s: the key of meter %s is wrong, or the telegram was changed", what, p.t.ID)
}

// readAES reads data of mode 5 or 7, which a receiver may have decrypted already.
func (p *pass) readAES(header, at int, c configuration) error {
	const derivationBits, derivationByCMAC = 0x30, 0x10
	derivesKeys := c.mode() == modeDerivedKey
	canDerive := derivesKeys && p.data[at]&derivationBits == derivationByCMAC
	if derivesKeys {
		p.show(at, "", part{"configuration_extension", 1, showBytes})
		at++
	}
	key, err := p.key(at)
	if err != nil {
		return err
	}
	left := len(p.data) - at
	size, stated := c.encryptedSize()
	startsPlain := bytes.HasPrefix(p.data[at:], plainStart)
	if !stated {
		if size == 0 && !startsPlain && p.readIfPlain(at) {
			return nil
		}
		if size = left; key != nil {
			size -= left % aes.BlockSize
		}
	}

	switch {
	case key == nil && startsPlain:
		if ok, err := p.readDecrypted(at, size); ok || err != nil {
			return err
		}
		fallthrough
	case key == nil:
		end := at + min(size, left)
		if size > 0 {
			p.askForKey(at, end, fmt.Sprint("mode ", c.mode()))
		}
		if p.compact && size > 0 {
			return nil
		}
		return p.readData(end, 0)
	case size > left && !derivesKeys && startsPlain:
		return p.readWithKey(at, size)
	case size > left || size == 0 && !derivesKeys:
		return fail("encrypted", at, meterwire.ErrShort, "need %d bytes, have %d", max(size, aes.BlockSize), left)
	case !derivesKeys:
		p.decryptCBC(key, slices.Concat(addressBytes(p.meter.Value), bytes.Repeat([]byte{p.t.AccessNumber.Value}, 8)), at, size)
		return p.readWithKey(at, size)
	case !canDerive:
		return fail("configuration_extension", at-1, meterwire.ErrUnknownMessage, "its way to derive keys is not supported")
	}
	return p.readAuthenticated(key, header, at, size)
}

// decryptCBC leaves the data as it is unless it then starts as plain data does.
func (p *pass) decryptCBC(key cipher.Block, iv []byte, at, size int) {
	plain := make([]byte, size)
	cipher.NewCBCDecrypter(key, iv).CryptBlocks(plain, p.data[at:at+size])
	if bytes.HasPrefix(plain, plainStart) {
		copy(p.data[at:], plain)
		p.decrypted = true
	}
}

// readDecrypted reads size bytes that start as plain data does, and the rest.
// One in 65,536 blocks of noise starts so too, so they must also look like records.
func (p *pass) readDecrypted(at, size int) (ok bool, err error) {
	if err := p.readData(at, size); err != nil {
		return false, err
	}
	if !p.compact && p.plaintext == nil && p.evidence.points-len(plainStart)*fillerPoints < leanProof(p.evidence.size) {
		p.forgetData()
		return false, nil
	}
	return true, nil
}

// readWithKey is readDecrypted for data that has nothing else to show that the key is right.
func (p *pass) readWithKey(at, size int) error {
	if !bytes.HasPrefix(p.data[at:], plainStart) {
		return p.wrongKey(at, "the data does not decrypt")
	}
	if ok, err := p.readDecrypted(at, size); ok || err != nil {
		return err
	}
	return p.wrongKey(at, "the data does not decrypt to records")
}

// readAuthenticated checks the MAC of mode 7, and only then decrypts.
func (p *pass) readAuthenticated(master cipher.Block, header, at, size int) error {
	const forEncryption, forMAC = 0, 1
	h := &p.authentication.Value
	macSize := 4 * (int(h.MessageControl.Value&0x0f) - 3)
	if !h.Counter.Present || macSize < 4 || macSize > cmac.Size || len(h.MAC.Value) != macSize {
		return fail("encrypted", at, ErrWrongKey, "mode 7 needs a counter and an AES-CMAC of 4 bytes or more, and the telegram of meter %s lacks them", p.t.ID)
	}
	counter := binary.LittleEndian.AppendUint32(nil, h.Counter.Value)
	derive := func(purpose byte) cipher.Block {
		key := cmac.Sum(master, slices.Concat([]byte{purpose}, counter, p.meter.Value.ID[:], bytes.Repeat([]byte{7}, 7)))
		block, _ := aes.NewCipher(key[:]) // It fails only for another size.
		return block
	}
	key, macKey, iv := derive(forEncryption), derive(forMAC), make([]byte, aes.BlockSize)

	covered := slices.Concat([]byte{h.MessageControl.Value}, bytesOf(h.KeyInformation), counter, bytesOf(h.MessageLength))
	message := slices.Concat(covered, p.data[header:])
	signed := func(less int) bool {
		mac := cmac.Sum(macKey, message[:len(message)-less])
		return subtle.ConstantTimeCompare(mac[:macSize], h.MAC.Value) == 1
	}
	wasPlain := false
	authentic := p.verify(at+size, signed)
	if !authentic && bytes.HasPrefix(p.data[at:], plainStart) {
		// The MAC is of the data as it was before the receiver decrypted it.
		blocks := message[len(covered)+at-header:][:size]
		cipher.NewCBCEncrypter(key, iv).CryptBlocks(blocks, blocks)
		authentic, wasPlain = p.verify(at+size, signed), true
	}
	if !authentic {
		return p.wrongKey(at, "the MAC does not match")
	}
	if size > 0 && !wasPlain {
		if p.decryptCBC(key, iv, at, size); !bytes.HasPrefix(p.data[at:], plainStart) {
			return p.wrongKey(at, "the data does not decrypt")
		}
	}
	p.t.Authenticated, p.decrypted = true, true
	return p.readData(at, 0)
}

func bytesOf(field meterwire.Optional[[2]byte]) []byte {
	if !field.Present {
		return nil
	}
	return field.Value[:]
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
