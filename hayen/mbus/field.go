package mbus

import (
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/big"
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

// field is the data of a record, least significant byte first.
type field struct {
	coding   coding
	bytes    []byte
	variable bool
}

func (f field) value(m meaning) Value {
	const widestInteger = 8
	var (
		raw   *big.Rat
		fault Invalid
	)
	switch f.coding {
	case codingText:
		return Text(readText(f.bytes))
	case codingInteger:
		if len(f.bytes) > widestInteger {
			return Bytes(f.bytes)
		}
		raw, fault = f.integer(m.form)
	case codingReal:
		raw, fault = f.real()
	default:
		raw, fault = f.bcd(m.form)
	}
	if fault != "" {
		return fault
	}
	return newDecimal(raw.Mul(raw, m.scale.rat()))
}

func (f field) integer(form form) (*big.Rat, Invalid) {
	var wide [8]byte
	copy(wide[:], f.bytes)
	bits := binary.LittleEndian.Uint64(wide[:])
	if form == formUnsigned {
		return new(big.Rat).SetUint64(bits), ""
	}
	spare := 64 - 8*len(f.bytes)
	top := int64(bits << spare)
	if top == math.MinInt64 && form == formMeasured {
		return nil, "the lowest integer marks a missing value"
	}
	return new(big.Rat).SetInt64(top >> spare), ""
}

// real takes a float for the shortest decimal that reads back as it.
func (f field) real() (*big.Rat, Invalid) {
	value := float64(math.Float32frombits(binary.LittleEndian.Uint32(f.bytes)))
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil, "not a finite number"
	}
	return Decimal(strconv.FormatFloat(value, 'f', -1, 32)).Rat(), ""
}

func (f field) bcd(form form) (*big.Rat, Invalid) {
	shown := hex.EncodeToString(reversed(f.bytes))
	digits, negative := shown, f.coding == codingNegativeBCD
	if f.coding == codingBCD && form != formUnsigned {
		digits, negative = strings.CutPrefix(shown, "f")
	}
	number, ok := new(big.Int).SetString(digits, 10)
	if !ok {
		return nil, Invalid("the BCD digits " + shown + " are not a number")
	}
	if negative {
		number.Neg(number)
	}
	return new(big.Rat).SetInt(number), ""
}

// readText reads ISO 8859-1 that is sent last character first.
func readText(data []byte) string {
	var text strings.Builder
	for _, c := range slices.Backward(data) {
		text.WriteRune(rune(c))
	}
	return text.String()
}

func reversed(data []byte) []byte {
	data = slices.Clone(data)
	slices.Reverse(data)
	return data
}
