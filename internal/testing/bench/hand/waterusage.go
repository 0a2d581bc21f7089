package hand

import "encoding/binary"

// WaterUsage is H2O Degree's message on port 212.
type WaterUsage struct {
	Gallons                  uint64
	Events, Minutes, Battery uint16
}

// UnmarshalBinary decodes a packet.
func (m *WaterUsage) UnmarshalBinary(b []byte) error {
	if len(b) != 11 {
		return errSize
	}
	m.Gallons = binary.BigEndian.Uint64(b) >> 24
	m.Events = binary.BigEndian.Uint16(b[5:])
	m.Minutes = binary.BigEndian.Uint16(b[7:])
	m.Battery = binary.BigEndian.Uint16(b[9:])
	return nil
}

// AppendBinary appends the packet.
func (m *WaterUsage) AppendBinary(dst []byte) ([]byte, error) {
	if m.Gallons>>40 != 0 {
		return dst, errRange
	}
	dst, added := grow(dst, 11)
	b := (*[11]byte)(added)
	b[0] = byte(m.Gallons >> 32)
	binary.BigEndian.PutUint32(b[1:], uint32(m.Gallons))
	binary.BigEndian.PutUint16(b[5:], m.Events)
	binary.BigEndian.PutUint16(b[7:], m.Minutes)
	binary.BigEndian.PutUint16(b[9:], m.Battery)
	return dst, nil
}
