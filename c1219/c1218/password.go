package c1218

import (
	"bytes"
	"crypto/subtle"
	"errors"
)

const passwordSize = 20

// Padding is the byte that fills a short password up to 20. Meters differ in
// which they expect.
type Padding byte

// The usual paddings.
const (
	PadZeros  Padding = 0
	PadSpaces Padding = ' '
)

// Password is a meter's password, which no printing, logging or marshaling
// shows. The zero value is no password.
type Password struct {
	// A function, because fmt prints what unexported fields hold or point to.
	padded func() [passwordSize]byte
}

// NewPassword makes a password from at most 20 bytes, text or binary.
func NewPassword(secret []byte, padding Padding) (Password, error) {
	if len(secret) > passwordSize {
		return Password{}, errors.New("a password has at most 20 bytes")
	}
	padded := [passwordSize]byte(bytes.Repeat([]byte{byte(padding)}, passwordSize))
	copy(padded[:], secret)
	return Password{func() [passwordSize]byte { return padded }}, nil
}

// String says only whether there is a password.
func (p Password) String() string {
	if !p.isSet() {
		return "(none)"
	}
	return "(hidden)"
}

func (p Password) isSet() bool { return p.padded != nil }

// admits reports whether given is the password. Without one, any is.
func (p Password) admits(given [passwordSize]byte) bool {
	if !p.isSet() {
		return true
	}
	want := p.padded()
	return subtle.ConstantTimeCompare(want[:], given[:]) == 1
}
