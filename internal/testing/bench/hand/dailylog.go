package hand

import "encoding/binary"

// DailyLog is Outpour's daily log.
type DailyLog struct {
	Product                                uint8
	Second, Minute, Hour, Day, Month, Year uint8
	Major, Minor                           uint8
	DayCount                               uint16
	Week, Weekday, Marker                  uint8
	Hourly                                 [24]uint16
	PadMax, PadMin, PadSubmerged           [6]uint16
	Average, Unknowns                      uint16
	RedFlag                                uint8
	Reserved                               [23]byte
}

// UnmarshalBinary decodes a packet.
func (m *DailyLog) UnmarshalBinary(data []byte) error {
	if len(data) != 128 {
		return errSize
	}
	b := (*[128]byte)(data)
	if b[0] != 1 || b[1] != 1 {
		return errConstant
	}
	if (b[2] != 0 && b[2] != 0xff) || (b[104] > 1 && b[104] != 0xff) {
		return errRange
	}
	m.Product = b[2]
	m.Second, m.Minute, m.Hour, m.Day, m.Month, m.Year = b[3], b[4], b[5], b[6], b[7], b[8]
	m.Major, m.Minor = b[9], b[10]
	m.DayCount = binary.BigEndian.Uint16(b[11:])
	m.Week, m.Weekday, m.Marker = b[13], b[14], b[15]
	m.Hourly[0] = binary.BigEndian.Uint16(b[16:])
	m.Hourly[1] = binary.BigEndian.Uint16(b[18:])
	m.Hourly[2] = binary.BigEndian.Uint16(b[20:])
	m.Hourly[3] = binary.BigEndian.Uint16(b[22:])
	m.Hourly[4] = binary.BigEndian.Uint16(b[24:])
	m.Hourly[5] = binary.BigEndian.Uint16(b[26:])
	m.Hourly[6] = binary.BigEndian.Uint16(b[28:])
	m.Hourly[7] = binary.BigEndian.Uint16(b[30:])
	m.Hourly[8] = binary.BigEndian.Uint16(b[32:])
	m.Hourly[9] = binary.BigEndian.Uint16(b[34:])
	m.Hourly[10] = binary.BigEndian.Uint16(b[36:])
	m.Hourly[11] = binary.BigEndian.Uint16(b[38:])
	m.Hourly[12] = binary.BigEndian.Uint16(b[40:])
	m.Hourly[13] = binary.BigEndian.Uint16(b[42:])
	m.Hourly[14] = binary.BigEndian.Uint16(b[44:])
	m.Hourly[15] = binary.BigEndian.Uint16(b[46:])
	m.Hourly[16] = binary.BigEndian.Uint16(b[48:])
	m.Hourly[17] = binary.BigEndian.Uint16(b[50:])
	m.Hourly[18] = binary.BigEndian.Uint16(b[52:])
	m.Hourly[19] = binary.BigEndian.Uint16(b[54:])
	m.Hourly[20] = binary.BigEndian.Uint16(b[56:])
	m.Hourly[21] = binary.BigEndian.Uint16(b[58:])
	m.Hourly[22] = binary.BigEndian.Uint16(b[60:])
	m.Hourly[23] = binary.BigEndian.Uint16(b[62:])
	m.PadMax[0] = binary.BigEndian.Uint16(b[64:])
	m.PadMax[1] = binary.BigEndian.Uint16(b[66:])
	m.PadMax[2] = binary.BigEndian.Uint16(b[68:])
	m.PadMax[3] = binary.BigEndian.Uint16(b[70:])
	m.PadMax[4] = binary.BigEndian.Uint16(b[72:])
	m.PadMax[5] = binary.BigEndian.Uint16(b[74:])
	m.PadMin[0] = binary.BigEndian.Uint16(b[76:])
	m.PadMin[1] = binary.BigEndian.Uint16(b[78:])
	m.PadMin[2] = binary.BigEndian.Uint16(b[80:])
	m.PadMin[3] = binary.BigEndian.Uint16(b[82:])
	m.PadMin[4] = binary.BigEndian.Uint16(b[84:])
	m.PadMin[5] = binary.BigEndian.Uint16(b[86:])
	m.PadSubmerged[0] = binary.BigEndian.Uint16(b[88:])
	m.PadSubmerged[1] = binary.BigEndian.Uint16(b[90:])
	m.PadSubmerged[2] = binary.BigEndian.Uint16(b[92:])
	m.PadSubmerged[3] = binary.BigEndian.Uint16(b[94:])
	m.PadSubmerged[4] = binary.BigEndian.Uint16(b[96:])
	m.PadSubmerged[5] = binary.BigEndian.Uint16(b[98:])
	m.Average = binary.BigEndian.Uint16(b[100:])
	m.Unknowns = binary.BigEndian.Uint16(b[102:])
	m.RedFlag = b[104]
	m.Reserved = [23]byte(b[105:])
	return nil
}

// AppendBinary appends the packet.
func (m *DailyLog) AppendBinary(dst []byte) ([]byte, error) {
	if (m.Product != 0 && m.Product != 0xff) || (m.RedFlag > 1 && m.RedFlag != 0xff) {
		return dst, errRange
	}
	dst, added := grow(dst, 128)
	b := (*[128]byte)(added)
	b[0], b[1], b[2] = 1, 1, m.Product
	b[3], b[4], b[5], b[6], b[7], b[8] = m.Second, m.Minute, m.Hour, m.Day, m.Month, m.Year
	b[9], b[10] = m.Major, m.Minor
	binary.BigEndian.PutUint16(b[11:], m.DayCount)
	b[13], b[14], b[15] = m.Week, m.Weekday, m.Marker
	binary.BigEndian.PutUint16(b[16:], m.Hourly[0])
	binary.BigEndian.PutUint16(b[18:], m.Hourly[1])
	binary.BigEndian.PutUint16(b[20:], m.Hourly[2])
	binary.BigEndian.PutUint16(b[22:], m.Hourly[3])
	binary.BigEndian.PutUint16(b[24:], m.Hourly[4])
	binary.BigEndian.PutUint16(b[26:], m.Hourly[5])
	binary.BigEndian.PutUint16(b[28:], m.Hourly[6])
	binary.BigEndian.PutUint16(b[30:], m.Hourly[7])
	binary.BigEndian.PutUint16(b[32:], m.Hourly[8])
	binary.BigEndian.PutUint16(b[34:], m.Hourly[9])
	binary.BigEndian.PutUint16(b[36:], m.Hourly[10])
	binary.BigEndian.PutUint16(b[38:], m.Hourly[11])
	binary.BigEndian.PutUint16(b[40:], m.Hourly[12])
	binary.BigEndian.PutUint16(b[42:], m.Hourly[13])
	binary.BigEndian.PutUint16(b[44:], m.Hourly[14])
	binary.BigEndian.PutUint16(b[46:], m.Hourly[15])
	binary.BigEndian.PutUint16(b[48:], m.Hourly[16])
	binary.BigEndian.PutUint16(b[50:], m.Hourly[17])
	binary.BigEndian.PutUint16(b[52:], m.Hourly[18])
	binary.BigEndian.PutUint16(b[54:], m.Hourly[19])
	binary.BigEndian.PutUint16(b[56:], m.Hourly[20])
	binary.BigEndian.PutUint16(b[58:], m.Hourly[21])
	binary.BigEndian.PutUint16(b[60:], m.Hourly[22])
	binary.BigEndian.PutUint16(b[62:], m.Hourly[23])
	binary.BigEndian.PutUint16(b[64:], m.PadMax[0])
	binary.BigEndian.PutUint16(b[66:], m.PadMax[1])
	binary.BigEndian.PutUint16(b[68:], m.PadMax[2])
	binary.BigEndian.PutUint16(b[70:], m.PadMax[3])
	binary.BigEndian.PutUint16(b[72:], m.PadMax[4])
	binary.BigEndian.PutUint16(b[74:], m.PadMax[5])
	binary.BigEndian.PutUint16(b[76:], m.PadMin[0])
	binary.BigEndian.PutUint16(b[78:], m.PadMin[1])
	binary.BigEndian.PutUint16(b[80:], m.PadMin[2])
	binary.BigEndian.PutUint16(b[82:], m.PadMin[3])
	binary.BigEndian.PutUint16(b[84:], m.PadMin[4])
	binary.BigEndian.PutUint16(b[86:], m.PadMin[5])
	binary.BigEndian.PutUint16(b[88:], m.PadSubmerged[0])
	binary.BigEndian.PutUint16(b[90:], m.PadSubmerged[1])
	binary.BigEndian.PutUint16(b[92:], m.PadSubmerged[2])
	binary.BigEndian.PutUint16(b[94:], m.PadSubmerged[3])
	binary.BigEndian.PutUint16(b[96:], m.PadSubmerged[4])
	binary.BigEndian.PutUint16(b[98:], m.PadSubmerged[5])
	binary.BigEndian.PutUint16(b[100:], m.Average)
	binary.BigEndian.PutUint16(b[102:], m.Unknowns)
	b[104] = m.RedFlag
	*(*[23]byte)(b[105:]) = m.Reserved
	return dst, nil
}
