package hand

import "encoding/binary"

// KeepAlive is the Volumeter's message.
type KeepAlive struct {
	Sensors, Battery uint8
	HasTicks         bool
	Ticks            [4]uint64
}

// UnmarshalBinary decodes a packet.
func (m *KeepAlive) UnmarshalBinary(b []byte) error {
	if len(b) == 0 {
		return errSize
	}
	if b[0]&3 != 1 {
		return errConstant
	}
	m.Sensors, m.Battery = b[0]>>2&15, b[0]>>6
	if m.HasTicks = len(b) > 1 || m.Sensors != 0; !m.HasTicks {
		m.Ticks = [4]uint64{}
		return nil
	}
	if len(b) != 25 {
		return errSize
	}
	m.Ticks[0] = uint48(b[1:7])
	m.Ticks[1] = uint48(b[7:13])
	m.Ticks[2] = uint48(b[13:19])
	m.Ticks[3] = uint48(b[19:25])
	return nil
}

// AppendBinary appends the packet.
func (m *KeepAlive) AppendBinary(dst []byte) ([]byte, error) {
	if m.Sensors > 15 || m.Battery > 3 || (!m.HasTicks && m.Sensors != 0) {
		return dst, errRange
	}
	head := 1 | m.Sensors<<2 | m.Battery<<6
	if !m.HasTicks {
		return append(dst, head), nil
	}
	if (m.Ticks[0]|m.Ticks[1]|m.Ticks[2]|m.Ticks[3])>>48 != 0 {
		return dst, errRange
	}
	dst, added := grow(dst, 25)
	b := (*[25]byte)(added)
	b[0] = head
	putUint48(b[1:7], m.Ticks[0])
	putUint48(b[7:13], m.Ticks[1])
	putUint48(b[13:19], m.Ticks[2])
	putUint48(b[19:25], m.Ticks[3])
	return dst, nil
}

func uint48(b []byte) uint64 {
	return uint64(binary.BigEndian.Uint16(b))<<32 | uint64(binary.BigEndian.Uint32(b[2:]))
}

func putUint48(b []byte, v uint64) {
	binary.BigEndian.PutUint16(b, uint16(v>>32))
	binary.BigEndian.PutUint32(b[2:], uint32(v))
}
