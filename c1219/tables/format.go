package tables

import "github.com/meterwire/meterwire/c1219/meter"

// Params returns what is needed to decode and encode the meter's other tables.
func (f Format) Params() Params {
	return Params{BigEndian: f.BigEndian, TimeFormat: f.TimeFormat, BCDSerial: f.BCDSerial}
}

// MeterFormat returns the format that table 0 states. The table's first three
// bytes are enough.
func MeterFormat(table0 []byte) (meter.Format, error) {
	var start ConfigStart
	if err := start.UnmarshalBinary(table0); err != nil {
		return meter.Format{}, err
	}
	return meter.Format{BigEndian: start.Format.BigEndian, Time: meter.TimeFormat(start.Format.TimeFormat)}, nil
}

func paramsOf(format meter.Format) Params {
	return Params{BigEndian: format.BigEndian, TimeFormat: TimeFormat(format.Time)}
}
