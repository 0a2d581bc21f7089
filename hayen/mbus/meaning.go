package mbus

import (
	"math/big"
	"strings"
)

// Quantities that are not from a table of codes.
const (
	quantityUnknown           = "unknown"
	quantityProfile           = "profile"
	quantityPlainText         = "plain_text"
	quantityManufacturer      = "manufacturer_specific"
	quantityManufacturerData  = "manufacturer_data"
	quantityMoreRecordsFollow = "more_records_follow"
)

// meaning is what a VIF and its extensions say about a record's data.
type meaning struct {
	quantity, of, unit string
	qualifiers         []string
	form               form
	scale              scale
	// fault is an error that the meter reports in place of the value.
	fault Invalid
	// faultIfZero is one that stands only if the data is all zeros.
	faultIfZero Invalid
	// profile is set if the data is a series of such values.
	profile profileKind
}

// form is the kind of value that data holds, whatever its coding.
type form uint8

const (
	formMeasured form = iota // signed, and the lowest integer means "no value"
	formRaw                  // signed, and nothing else is known
	formUnsigned             // an identifier, a count or flags
	formDate
	formTime
	formOpaque
)

// scale is factor × 10^exponent, which keeps every product an exact decimal.
type scale struct {
	factor   int64
	exponent int
}

var unscaled = scale{factor: 1}

// apply returns raw times the scale.
func (s scale) apply(raw Decimal) Decimal {
	if s.factor != 1 {
		number := raw.Rat()
		raw = newDecimal(number.Mul(number, big.NewRat(s.factor, 1)))
	}
	if s.exponent == 0 || raw == "0" {
		return raw
	}
	unsigned, negative := strings.CutPrefix(string(raw), "-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	digits, point := whole+fraction, len(whole)+s.exponent
	if point < 1 {
		digits, point = strings.Repeat("0", 1-point)+digits, 1
	}
	digits += strings.Repeat("0", max(point-len(digits), 0))
	text := strings.TrimLeft(digits[:point-1], "0") + digits[point-1:point]
	if fraction = strings.TrimRight(digits[point:], "0"); fraction != "" {
		text += "." + fraction
	}
	if negative {
		text = "-" + text
	}
	return Decimal(text)
}

func measured(quantity, unit string, exponent int) meaning {
	return meaning{quantity: quantity, unit: unit, scale: scale{1, exponent}}
}

func unitless(quantity string, form form) meaning {
	return meaning{quantity: quantity, form: form, scale: unscaled}
}

func (m meaning) times(factor int64) meaning {
	m.scale.factor *= factor
	return m
}

// timeUnit counts as the standard's codes do.
type timeUnit uint8

const (
	seconds timeUnit = iota
	minutes
	hours
	days
	months
	years
)

var secondsIn = [...]int64{seconds: 1, minutes: 60, hours: 3600, days: 86400}

// duration is in seconds, except for months and years, which have no fixed length.
func duration(quantity string, unit timeUnit) meaning {
	switch unit {
	case months:
		return measured(quantity, "month", 0)
	case years:
		return measured(quantity, "year", 0)
	case seconds, minutes, hours, days:
	}
	return measured(quantity, "s", 0).times(secondsIn[unit])
}

// table gives the meaning of each code.
type table map[byte]meaning

func (t table) at(code byte) meaning {
	if m, known := t[code&codeMask]; known {
		return m
	}
	return unitless(quantityUnknown, formRaw)
}

// decades gives the first code the meaning m, and each later one ten times the scale.
func (t table) decades(first, last byte, m meaning) {
	for code := first; code <= last; code++ {
		t[code] = m
		m.scale.exponent++
	}
}

// durations gives the first code this unit, and each later one the next.
func (t table) durations(first, last byte, quantity string, unit timeUnit) {
	for code := first; code <= last; code++ {
		t[code] = duration(quantity, unit+timeUnit(code-first))
	}
}

// unsigned gives the quantities to the codes from first on.
func (t table) unsigned(first byte, quantities ...string) {
	for i, quantity := range quantities {
		t[first+byte(i)] = unitless(quantity, formUnsigned)
	}
}
