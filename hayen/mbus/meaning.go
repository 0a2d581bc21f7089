package mbus

import "math/big"

// Quantities that are not from a table of codes.
const (
	quantityUnknown           = "unknown"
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

func (s scale) rat() *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(s.exponent, -s.exponent))), nil)
	factor := big.NewInt(s.factor)
	if s.exponent < 0 {
		return new(big.Rat).SetFrac(factor, power)
	}
	return new(big.Rat).SetInt(factor.Mul(factor, power))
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

// duration is in seconds, except for months and years, which have no fixed length.
func duration(quantity string, unit timeUnit) meaning {
	switch unit {
	case months:
		return measured(quantity, "month", 0)
	case years:
		return measured(quantity, "year", 0)
	}
	return measured(quantity, "s", 0).times([...]int64{1, 60, 3600, 86400}[unit])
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
