package mbus

import (
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
	"strconv"
	"strings"
)

// coding is how the bytes of a record's data stand for a value.
type coding uint8

const (
	codingInteger coding = iota
	codingReal
	codingBCD // a top digit of F means minus
	codingPositiveBCD
	codingNegativeBCD
	codingText
)

func (c coding) isBCD() bool {
	return c == codingBCD || c == codingPositiveBCD || c == codingNegativeBCD
}

type format struct {
	coding coding
	size   int
}

// fixedFormats is indexed by the low four bits of a DIF. Codes 0 and 8 have no data.
var fixedFormats = [16]format{
	0x1: {codingInteger, 1},
	0x2: {codingInteger, 2},
	0x3: {codingInteger, 3},
	0x4: {codingInteger, 4},
	0x5: {codingReal, 4},
	0x6: {codingInteger, 6},
	0x7: {codingInteger, 8},
	0x9: {codingBCD, 1},
	0xa: {codingBCD, 2},
	0xb: {codingBCD, 3},
	0xc: {codingBCD, 4},
	0xe: {codingBCD, 6},
}

// variableFormat reads the byte that starts variable-length data.
func variableFormat(lvar byte) (f format, known bool) {
	switch n := int(lvar); {
	case n < 0xc0:
		return format{codingText, n}, true
	case n < 0xd0:
		return format{codingPositiveBCD, n - 0xc0}, true
	case n < 0xe0:
		return format{codingNegativeBCD, n - 0xd0}, true
	case n < 0xf0:
		return format{codingInteger, n - 0xe0}, true
	case n < 0xf5:
		return format{codingInteger, 4 * (n - 0xec)}, true
	case n == 0xf5:
		return format{codingInteger, 48}, true
	case n == 0xf6:
		return format{codingInteger, 64}, true
	}
	return format{}, false
}

// field is the data of a record.
type field struct {
	coding coding
	// bytes has the least significant byte first, and sent is in wire order.
	bytes, sent []byte
	variable    bool
}

func (f field) value(m meaning) Value {
	const widestInteger = 8
	var (
		raw   Decimal
		fault Invalid
	)
	switch f.coding {
	case codingText:
		return Text(readText(f.bytes))
	case codingInteger:
		if len(f.bytes) > widestInteger {
			return Bytes(f.sent)
		}
		raw, fault = f.integer(m.form)
	case codingReal:
		raw, fault = f.real()
	case codingBCD, codingPositiveBCD, codingNegativeBCD:
		raw, fault = f.bcd(m.form)
	}
	if fault != "" {
		return fault
	}
	return m.scale.apply(raw)
}

// littleEndian takes up to 8 bytes.
func littleEndian(b []byte) uint64 {
	var wide [8]byte
	copy(wide[:], b)
	return binary.LittleEndian.Uint64(wide[:])
}

func (f field) integer(form form) (Decimal, Invalid) {
	bits := littleEndian(f.bytes)
	if form == formUnsigned {
		return Decimal(strconv.FormatUint(bits, 10)), ""
	}
	spare := 64 - 8*len(f.bytes)
	top := int64(bits << spare)
	if top == math.MinInt64 && form == formMeasured {
		return "", "the lowest integer marks a missing value"
	}
	return Decimal(strconv.FormatInt(top>>spare, 10)), ""
}

// real takes a float for the shortest decimal that reads back as it.
func (f field) real() (Decimal, Invalid) {
	value := float64(math.Float32frombits(binary.LittleEndian.Uint32(f.bytes)))
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return "", "not a finite number"
	case value == 0: // also minus zero
		return "0", ""
	}
	return Decimal(strconv.FormatFloat(value, 'f', -1, 32)), ""
}

func (f field) bcd(form form) (Decimal, Invalid) {
	shown := hex.EncodeToString(reversed(f.bytes))
	digits, negative := shown, f.coding == codingNegativeBCD
	if f.coding == codingBCD && form != formUnsigned {
		digits, negative = strings.CutPrefix(shown, "f")
	}
	if !isDigits(digits) {
		return "", Invalid("the BCD digits " + shown + " are not a number")
	}
	switch digits = strings.TrimLeft(digits, "0"); {
	case digits == "":
		return "0", ""
	case negative:
		return Decimal("-" + digits), ""
	}
	return Decimal(digits), ""
}

// readText reads ISO 8859-1 that is sent last character first.
func readText(data []byte) string {
	var text strings.Builder
	for _, c := range slices.Backward(data) {
		text.WriteRune(rune(c))
	}
	return text.String()
}
