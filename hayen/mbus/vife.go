package mbus

import "fmt"

const (
	vifeNoError = 0x00
	vifeTableFC = 0xfc

	vifeNoData, vifeDataError = 0x15, 0x18

	qualifierManufacturer = "manufacturer_specific"
	qualifierSummerTime   = "summer_time"
)

// extend applies the VIFEs that can follow any VIF. One that is not known may
// change the unit or the scale, so it makes the whole meaning unknown.
func (m meaning) extend(vifes []byte) meaning {
	for i := 0; i < len(vifes); i++ {
		var known bool
		switch vife := vifes[i]; {
		case vife&codeMask == vifManufacturer:
			m.qualify(qualifierManufacturer)
			// ABB ends its own codes with a standard one, and sends zeros for a value that it lacks.
			if last := vifes[len(vifes)-1]; len(vifes)-i > 2 && (last == vifeNoData || last == vifeDataError) {
				m.faultIfZero = Invalid("the meter reports " + recordErrors[last])
			}
			return m
		case vife == vifeTableFC:
			i++
			known = m.applyFC(vifes[i] & codeMask)
		default:
			known = m.apply(vife & codeMask)
		}
		if !known {
			m.become(unitless(quantityUnknown, formRaw))
			if m.profile != noProfile {
				m.form, m.profile = formOpaque, noProfile
			}
			return m
		}
	}
	return m
}

func (m *meaning) qualify(qualifiers ...string) { m.qualifiers = append(m.qualifiers, qualifiers...) }

// become makes m another quantity, which is about the one that it was.
func (m *meaning) become(other meaning, qualifiers ...string) {
	if m.of == "" {
		m.of = m.quantity
	}
	m.quantity, m.unit, m.form, m.scale = other.quantity, other.unit, other.form, other.scale
	m.qualify(qualifiers...)
}

func (m *meaning) apply(code byte) (known bool) {
	if fault, ok := recordErrors[code]; ok {
		m.fault = Invalid("the meter reports " + fault)
		return true
	}
	if qualifier, ok := plainQualifiers[code]; ok {
		m.qualify(qualifier)
		return true
	}
	if ratio, ok := ratios[code]; ok {
		m.quantity += "_" + ratio.name
		if m.unit == "" {
			m.unit = "1"
		}
		m.unit += ratio.unit
		if code >= 0x28 && code <= 0x2b {
			m.qualify(fmt.Sprintf("channel_%d", code&1))
		}
		return true
	}
	switch {
	case code == vifeNoError:
	case code == 0x13:
		m.profile = profileInverse
	case code == 0x14:
		m.become(unitless("relative_deviation", formRaw))
	case code == 0x1e:
		m.profile = profileWithRegisters
	case code == 0x1f:
		m.profile = profileForwards
	case code == 0x39:
		m.become(unitless("time_point", formTime), "start")
	case code == 0x3f:
		m.become(unitless("obis_code", formOpaque))
	case code >= 0x40 && code <= 0x6f:
		return m.applyEvent(code)
	case code >= 0x70 && code <= 0x77:
		m.scale.exponent += int(code&7) - 6
	case code >= 0x78 && code <= 0x7b:
		m.scale.exponent += int(code&3) - 3
		m.qualify("additive_correction")
	case code == 0x7d:
		m.scale.exponent += 3
	default:
		return false
	}
	return true
}

// applyEvent applies the codes that say how often, when or for how long something happened.
func (m *meaning) applyEvent(code byte) (known bool) {
	var (
		limit      = [...]string{"below_lower_limit", "above_upper_limit"}[code>>3&1]
		occurrence = [...]string{"first", "last"}[code>>2&1]
		boundary   = [...]string{"begin", "end"}[code&1]
		lasting    = duration("duration", timeUnit(code&3))
		moment     = unitless("time_point", formTime)
	)
	switch {
	case code&0b111_0111 == 0b100_0001:
		m.become(unitless("count", formUnsigned), limit)
	case code&0b111_0010 == 0b100_0010:
		m.become(moment, limit, occurrence, boundary)
	case code&0b111_0000 == 0b101_0000:
		m.become(lasting, limit, occurrence)
	case code&0b111_1000 == 0b110_0000:
		m.become(lasting, occurrence)
	case code&0b111_1010 == 0b110_1010:
		m.become(moment, occurrence, boundary)
	default:
		return false
	}
	return true
}

// applyFC applies the code after a VIFE of FC.
func (m *meaning) applyFC(code byte) (known bool) {
	if code == 0x11 || code == 0x12 {
		// The data is of type C or D: an unsigned number, or bits.
		m.form = formUnsigned
		return true
	}
	qualifier, known := qualifiersFC[code]
	if known {
		m.qualify(qualifier)
	}
	return known
}

var recordErrors = map[byte]string{
	0x01: "too many DIFEs",
	0x02: "an unimplemented storage number",
	0x03: "an unimplemented subunit",
	0x04: "an unimplemented tariff",
	0x05: "an unimplemented function",
	0x06: "an unimplemented data class",
	0x07: "an unimplemented data size",
	0x0b: "too many VIFEs",
	0x0c: "an illegal VIF group",
	0x0d: "an illegal VIF exponent",
	0x0e: "a VIF that does not suit the DIF",
	0x0f: "an unimplemented action",
	0x15: "that no data is available",
	0x16: "an overflow",
	0x17: "an underflow",
	0x18: "a data error",
	0x1c: "a premature end of the record",
}

// plainQualifiers leave the unit and the scale as they are.
var plainQualifiers = map[byte]string{
	0x12: "average",
	0x1d: "standard_content",
	0x3a: "uncorrected",
	0x3b: "forward",
	0x3c: "backward",
	0x3e: "base_conditions",
	0x40: "lower_limit",
	0x48: "upper_limit",
	0x68: "below_lower_limit",
	0x69: "leakage",
	0x6c: "above_upper_limit",
	0x6d: "overflow",
	0x7e: "future",
}

var qualifiersFC = map[byte]string{
	0x01: "l1",
	0x02: "l2",
	0x03: "l3",
	0x04: "neutral",
	0x05: "l1_l2",
	0x06: "l2_l3",
	0x07: "l3_l1",
	0x08: "quadrant_1",
	0x09: "quadrant_2",
	0x0a: "quadrant_3",
	0x0b: "quadrant_4",
	0x0c: "import_less_export",
	0x10: "absolute",
}

// ratios divide or multiply the quantity by another.
var ratios = map[byte]struct{ name, unit string }{
	0x20: {"per_second", "/s"},
	0x21: {"per_minute", "/min"},
	0x22: {"per_hour", "/h"},
	0x23: {"per_day", "/d"},
	0x24: {"per_week", "/week"},
	0x25: {"per_month", "/month"},
	0x26: {"per_year", "/year"},
	0x27: {"per_revolution", "/revolution"},
	0x28: {"per_input_pulse", "/pulse"},
	0x29: {"per_input_pulse", "/pulse"},
	0x2a: {"per_output_pulse", "/pulse"},
	0x2b: {"per_output_pulse", "/pulse"},
	0x2c: {"per_volume", "/L"},
	0x2d: {"per_volume", "/m3"},
	0x2e: {"per_mass", "/kg"},
	0x2f: {"per_kelvin", "/K"},
	0x30: {"per_energy", "/kWh"},
	0x31: {"per_energy", "/GJ"},
	0x32: {"per_power", "/kW"},
	0x33: {"per_kelvin_liter", "/(K*L)"},
	0x34: {"per_volt", "/V"},
	0x35: {"per_ampere", "/A"},
	0x36: {"times_second", "*s"},
	0x37: {"times_second_per_volt", "*s/V"},
	0x38: {"times_second_per_ampere", "*s/A"},
}
