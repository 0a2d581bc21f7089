package tables

import "github.com/meterwire/meterwire/c1219/meter"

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

// Has reports whether table 0 lists a table.
func (m *GeneralConfig) Has(table meter.Table) bool {
	set := m.StandardTables
	if table.Manufacturer {
		set = m.ManufacturerTables
	}
	index := int(table.Number / 8)
	return index < len(set) && set[index]>>(table.Number%8)&1 != 0
}
