package mbus

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/subtle"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus/internal/cmac"
)

// plainStart is how data that was encrypted begins.
var plainStart = []byte{difFiller, difFiller}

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
