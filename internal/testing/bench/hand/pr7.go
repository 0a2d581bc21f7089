package hand

import (
	"encoding/binary"
	"slices"

	"github.com/sigurn/crc16"
)

var ccittFalse = crc16.MakeTable(crc16.CRC16_CCITT_FALSE)

// PR7Frame is a Hayen notification with pulse samples.
type PR7Frame struct {
	Modem   uint32
	Status  uint8
	Samples []PR7Sample
}

// PR7Sample is the counters at one moment.
type PR7Sample struct {
	Time, Forward, Reverse, Compensated uint32
	Flags                               uint8
}

// UnmarshalBinary decodes a frame into m's own samples.
func (m *PR7Frame) UnmarshalBinary(b []byte) error {
	if len(b) < 13 {
		return errSize
	}
	size, count := int(binary.LittleEndian.Uint16(b[7:])), int(b[9])
	if len(b) != size+12 || size != 1+17*count {
		return errSize
	}
	if b[0] != 0x7e || b[1] != 1 || b[len(b)-1] != 0x7e {
		return errConstant
	}
	if crc16.Checksum(b[:len(b)-3], ccittFalse) != binary.LittleEndian.Uint16(b[len(b)-3:]) {
		return errChecksum
	}
	m.Modem, m.Status = binary.LittleEndian.Uint32(b[2:]), b[6]
	m.Samples = slices.Grow(m.Samples[:0], count)[:count]
	for i := range m.Samples {
		s, item := &m.Samples[i], (*[17]byte)(b[10+17*i:])
		s.Time = binary.LittleEndian.Uint32(item[0:])
		s.Forward = binary.LittleEndian.Uint32(item[4:])
		s.Reverse = binary.LittleEndian.Uint32(item[8:])
		s.Compensated = binary.LittleEndian.Uint32(item[12:])
		s.Flags = item[16]
	}
	return nil
}
