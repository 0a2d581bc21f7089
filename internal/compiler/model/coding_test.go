package model_test

import (
	"math/big"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func TestCodings(t *testing.T) {
	for _, c := range []struct {
		coding  model.Coding
		bits    int
		limits  string
		raw     int64
		pattern uint64
	}{
		{model.Unsigned, 12, "0..4095", 4095, 0xfff},
		{model.TwosComplement, 12, "-2048..2047", -2, 0xffe},
		{model.OnesComplement, 12, "-2047..2047", -2, 0xffd},
		{model.OnesComplement, 12, "-2047..2047", -2048, 0xfff},
		{model.SignMagnitude, 12, "-2047..2047", -2, 0x802},
		{model.SignMagnitude, 12, "-2047..2047", -2048, 0x800},
		{model.BCD, 7, "0..79", 59, 0x59},
		{model.SignedBCD, 16, "-999..9999", -42, 0xf042},
		{model.Varint, 14, "0..16383", 300, 300},
		{model.Zigzag, 64, "-9223372036854775808..9223372036854775807", -1 << 63, 1<<64 - 1},
	} {
		number := &model.Int{Bits: c.bits, Coding: c.coding}
		if limits, pattern := number.Limits().String(), number.Pattern(big.NewInt(c.raw)); limits != c.limits || pattern != c.pattern {
			t.Errorf("%+v: got %s and %#x", c, limits, pattern)
		}
	}
}

func TestDigits(t *testing.T) {
	for _, c := range []struct {
		format model.DigitFormat
		limits string
		raw    int64
		text   string
	}{
		{model.DigitFormat{ZeroPad: true}, "0..99999", 42, "00042"},
		{model.DigitFormat{Signed: true}, "-9999..99999", -42, "  -42"},
		{model.DigitFormat{Signed: true, Plus: true, ZeroPad: true}, "-9999..9999", 0, "+0000"},
		{model.DigitFormat{Signed: true, Places: 2}, "-9999..99999", -5, " -0.05"},
		{model.DigitFormat{Signed: true, Places: 2}, "0..999", 5, "0.05"},
		{model.DigitFormat{Signed: true, ZeroPad: true, Places: 3}, "-999999..9999999", -12345, "-012.345"},
		{model.DigitFormat{Hex: true, Upper: true}, "0..65535", 255, "  FF"},
	} {
		number := &model.Int{Bits: 8 * len(c.text), Coding: model.Digits, Format: c.format}
		if limits, text := number.Limits().String(), number.FormatDigits(c.raw); limits != c.limits || text != c.text {
			t.Errorf("%+v: got %s and %q", c, limits, text)
		}
	}
}
