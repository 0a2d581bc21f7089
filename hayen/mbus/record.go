package mbus

// Record is one data record.
type Record struct {
	// Quantity says in snake_case what the value is, such as "volume" or
	// "flow_temperature". For a code that is not known it is "unknown", and a
	// number is then not scaled.
	Quantity string
	// Of is the quantity that a "duration", "time_point", "count", "profile" or
	// "unknown" is about, if there is one.
	Of string
	// Qualifiers narrow the quantity, such as "backward", "future" or "upper_limit".
	Qualifiers []string
	// Unit is a base unit such as "m3" or "Wh", or the meter's own text if the
	// quantity is "plain_text". It is empty if there is none.
	Unit string
	// Value is never nil.
	Value Value

	Function Function
	// Storage is 0 for a current value. Other numbers are values kept from earlier.
	Storage uint64
	Tariff  uint32
	Subunit uint16

	// DIF, VIF and Data are the record's bytes: the first two with their extensions,
	// and Data with its length byte if it has one. A counter of fixed data has only Data.
	DIF, VIF, Data []byte
}

// Function says which of a quantity's values a record holds.
type Function string

// The functions. A record of manufacturer data has none.
const (
	FunctionInstantaneous Function = "instantaneous"
	FunctionMaximum       Function = "maximum"
	FunctionMinimum       Function = "minimum"
	FunctionDuringError   Function = "during_error"
)

// readDIF takes the function, storage number, tariff and subunit from r.DIF.
func (r *Record) readDIF() {
	functions := [...]Function{FunctionInstantaneous, FunctionMaximum, FunctionMinimum, FunctionDuringError}
	r.Function = functions[r.DIF[0]>>4&3]
	r.Storage = uint64(r.DIF[0] >> 6 & 1)
	for i, dife := range r.DIF[1:] {
		r.Storage |= uint64(dife&0x0f) << (1 + 4*i)
		r.Tariff |= uint32(dife>>4&3) << (2 * i)
		r.Subunit |= uint16(dife>>6&1) << i
	}
}

// interpret gives r the meaning m, and the value that data has under it.
func (r *Record) interpret(m meaning, data field) {
	r.Quantity, r.Of, r.Qualifiers, r.Unit = m.quantity, m.of, m.qualifiers, m.unit
	switch {
	case m.fault != "":
		r.Value = m.fault
	case len(data.bytes) == 0 && data.coding != codingText:
		r.Value = Invalid("no data")
	case m.form == formOpaque:
		r.Value = Bytes(data.bytes)
	case m.form == formTime || m.form == formDate:
		var summer bool
		if r.Value, summer = data.time(m.form); summer {
			r.Qualifiers = append(r.Qualifiers, "summer_time")
		}
	default:
		r.Value = data.value(m)
	}
	switch r.Value.(type) {
	case Text, Bytes:
		// These were not scaled, so a base unit would be a false claim.
		if m.quantity != quantityPlainText {
			r.Unit = ""
		}
	}
}
