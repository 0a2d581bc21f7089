package mbus

import (
	"crypto/aes"
	"crypto/cipher"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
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
