package mbus

import (
	"bytes"
	"slices"
)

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
	// Digits is an identifier that is sent as BCD, such as a fabrication number,
	// with its leading zeros and any digits A to F. Value is only its number.
	Digits string
	// Profile is the values of a compact profile. Value is only its bytes.
	Profile []Sample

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
	if m.profile != noProfile {
		m = m.ofProfile()
	}
	r.Quantity, r.Of, r.Qualifiers, r.Unit = m.quantity, m.of, m.qualifiers, m.unit
	switch {
	case m.fault != "":
		r.Value = m.fault
	case len(data.bytes) == 0 && data.coding != codingText:
		r.Value = Invalid("no data")
	case m.faultIfZero != "" && bytes.Count(data.bytes, []byte{0}) == len(data.bytes):
		r.Value = m.faultIfZero
	case m.form == formOpaque:
		r.Value = Bytes(data.sent)
	case m.form == formTime || m.form == formDate:
		var summer bool
		if r.Value, summer = data.time(m.form); summer {
			r.Qualifiers = append(r.Qualifiers, qualifierSummerTime)
		}
	default:
		r.Value, r.Digits = data.value(m), data.digits(m)
	}
	switch r.Value.(type) {
	case Text, Bytes:
		// These were not scaled, so a base unit would be a false claim.
		if m.quantity != quantityPlainText {
			r.Unit = ""
		}
	case Decimal, Time, Invalid:
	}
}

// ofProfile returns the meaning of a whole profile, given that of its samples.
func (m meaning) ofProfile() meaning {
	whole := unitless(quantityProfile, formOpaque)
	whole.of, whole.fault, whole.qualifiers = m.quantity, m.fault, m.qualifiers
	if qualifier, ok := profileQualifiers[m.profile]; ok {
		whole.qualifiers = slices.Concat([]string{qualifier}, m.qualifiers)
	}
	return whole
}

// digits returns an identifier as it is printed on the meter, or nothing.
func (f field) digits(m meaning) string {
	const wholeAddress, idSize = 8, 4 // an ID, then manufacturer, version and medium
	switch {
	case m.form != formUnsigned || m.unit != "" || m.of != "" || m.scale != unscaled:
	case f.coding == codingBCD || f.coding == codingPositiveBCD:
		return formatDigits(f.bytes)
	case m.quantity == "enhanced_identification" && f.coding == codingInteger && len(f.bytes) == wholeAddress:
		return formatDigits(f.bytes[:idSize])
	}
	return ""
}
