// Package cmac computes AES-CMAC (RFC 4493), which the standard library does not export.
package cmac

import (
	"crypto/cipher"
	"crypto/subtle"
)

// Size is that of a MAC, and of the cipher's blocks.
const Size = 16

// Sum returns the MAC of message.
func Sum(key cipher.Block, message []byte) [Size]byte {
	var mac, subkey, last [Size]byte
	for ; len(message) > Size; message = message[Size:] {
		subtle.XORBytes(mac[:], mac[:], message[:Size])
		key.Encrypt(mac[:], mac[:])
	}
	key.Encrypt(subkey[:], subkey[:])
	double(&subkey)
	if n := copy(last[:], message); n < Size {
		last[n] = 0x80
		double(&subkey)
	}
	subtle.XORBytes(last[:], last[:], subkey[:])
	subtle.XORBytes(mac[:], mac[:], last[:])
	key.Encrypt(mac[:], mac[:])
	return mac
}

// double multiplies by x in GF(2^128), in constant time.
func double(b *[Size]byte) {
	const reduction = 0x87
	carry := b[0] >> 7
	for i := range Size - 1 {
		b[i] = b[i]<<1 | b[i+1]>>7
	}
	b[Size-1] = b[Size-1]<<1 ^ reduction&-carry
}
