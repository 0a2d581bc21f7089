package wire

import (
	"encoding/binary"
	"math/bits"
)

// The widths and byte orders that encoding/binary lacks. Each compiles to two or
// three plain loads or stores.

// Big24 reads 3 bytes, big-endian.
func Big24(b []byte) uint32 {
	return uint32(binary.BigEndian.Uint16(b))<<8 | uint32(b[2])
}

// PutBig24 writes 3 bytes, big-endian.
func PutBig24(b []byte, v uint32) {
	binary.BigEndian.PutUint16(b, uint16(v>>8))
	b[2] = byte(v)
}

// Little24 reads 3 bytes, little-endian.
func Little24(b []byte) uint32 {
	return uint32(binary.LittleEndian.Uint16(b)) | uint32(b[2])<<16
}

// PutLittle24 writes 3 bytes, little-endian.
func PutLittle24(b []byte, v uint32) {
	binary.LittleEndian.PutUint16(b, uint16(v))
	b[2] = byte(v >> 16)
}

// Big40 reads 5 bytes, big-endian.
func Big40(b []byte) uint64 {
	return uint64(binary.BigEndian.Uint32(b))<<8 | uint64(b[4])
}

// PutBig40 writes 5 bytes, big-endian.
func PutBig40(b []byte, v uint64) {
	binary.BigEndian.PutUint32(b, uint32(v>>8))
	b[4] = byte(v)
}

// Little40 reads 5 bytes, little-endian.
func Little40(b []byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(b)) | uint64(b[4])<<32
}

// PutLittle40 writes 5 bytes, little-endian.
func PutLittle40(b []byte, v uint64) {
	binary.LittleEndian.PutUint32(b, uint32(v))
	b[4] = byte(v >> 32)
}

// Big48 reads 6 bytes, big-endian.
func Big48(b []byte) uint64 {
	return uint64(binary.BigEndian.Uint32(b))<<16 | uint64(binary.BigEndian.Uint16(b[4:]))
}

// PutBig48 writes 6 bytes, big-endian.
func PutBig48(b []byte, v uint64) {
	binary.BigEndian.PutUint32(b, uint32(v>>16))
	binary.BigEndian.PutUint16(b[4:], uint16(v))
}

// Little48 reads 6 bytes, little-endian.
func Little48(b []byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(b)) | uint64(binary.LittleEndian.Uint16(b[4:]))<<32
}

// PutLittle48 writes 6 bytes, little-endian.
func PutLittle48(b []byte, v uint64) {
	binary.LittleEndian.PutUint32(b, uint32(v))
	binary.LittleEndian.PutUint16(b[4:], uint16(v>>32))
}

// Big56 reads 7 bytes, big-endian.
func Big56(b []byte) uint64 {
	return uint64(binary.BigEndian.Uint32(b))<<24 | uint64(binary.BigEndian.Uint32(b[3:]))
}

// PutBig56 writes 7 bytes, big-endian.
func PutBig56(b []byte, v uint64) {
	binary.BigEndian.PutUint32(b, uint32(v>>24))
	binary.BigEndian.PutUint32(b[3:], uint32(v))
}

// Little56 reads 7 bytes, little-endian.
func Little56(b []byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(b)) | uint64(binary.LittleEndian.Uint32(b[3:]))<<24
}

// PutLittle56 writes 7 bytes, little-endian.
func PutLittle56(b []byte, v uint64) {
	binary.LittleEndian.PutUint32(b, uint32(v))
	binary.LittleEndian.PutUint32(b[3:], uint32(v>>24))
}

// BigSwapped32 reads the bytes CDAB.
func BigSwapped32(b []byte) uint32 {
	return bits.RotateLeft32(binary.BigEndian.Uint32(b), 16)
}

// PutBigSwapped32 writes the bytes CDAB.
func PutBigSwapped32(b []byte, v uint32) {
	binary.BigEndian.PutUint32(b, bits.RotateLeft32(v, 16))
}

// LittleSwapped32 reads the bytes BADC.
func LittleSwapped32(b []byte) uint32 {
	return bits.RotateLeft32(binary.LittleEndian.Uint32(b), 16)
}

// PutLittleSwapped32 writes the bytes BADC.
func PutLittleSwapped32(b []byte, v uint32) {
	binary.LittleEndian.PutUint32(b, bits.RotateLeft32(v, 16))
}

// Uint reads all of b in a byte order that is known only at run time.
func Uint(b []byte, bigEndian bool) uint64 {
	var v uint64
	for i := range b {
		v = v<<8 | uint64(b[If(bigEndian, i, len(b)-1-i)])
	}
	return v
}

// PutUint writes all of b in a byte order that is known only at run time.
func PutUint(b []byte, v uint64, bigEndian bool) {
	for i := range b {
		b[If(bigEndian, len(b)-1-i, i)] = byte(v >> (8 * i))
	}
}
