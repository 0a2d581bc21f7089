package golang

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Go has no float of 16 bits, so a struct keeps those as their bits.
const halfBits = 16

func floatType(t *model.Float) string {
	if t.Bits == halfBits {
		return "uint16"
	}
	return "float" + strconv.Itoa(t.Bits)
}

// floatOf returns the code for the value that a struct keeps for these bits.
func floatOf(t *model.Float, bits string) string {
	if t.Bits == halfBits {
		return bits
	}
	return qualify(fmt.Sprintf("math.Float%dfrombits(%s)", t.Bits, bits))
}

func bitsOf(t *model.Float, value string) operand {
	if t.Bits != halfBits {
		value = qualify(fmt.Sprintf("math.Float%dbits(%s)", t.Bits, value))
	}
	return operand{value, sized(t.Bits, false)}
}

func floatScale(t *model.Float) string {
	return scaleLiteral(cmp.Or(t.Scale, &model.Scale{Mul: 1, Div: 1}))
}

// floatValue returns the code for what a float's getter gives, and its type.
func floatValue(raw string, t *model.Float) (code, typ string) {
	if t.Scale == nil {
		return "wire.Float16(" + raw + ")", "float32"
	}
	return fmt.Sprintf("wire.ScaledFloat(%s, %s)", raw, floatScale(t)), "float64"
}

func appendFloat(raw string, t *model.Float) string {
	if t.Scale == nil {
		return fmt.Sprintf("wire.AppendFloat%d(dst, %s)", t.Bits, raw)
	}
	return fmt.Sprintf("wire.AppendScaledFloat(dst, %s, %s)", raw, floatScale(t))
}

func readFloat(t *model.Float) string {
	if t.Scale == nil && t.Bits != halfBits {
		return fmt.Sprintf("in.Float%d()", t.Bits)
	}
	return fmt.Sprintf("wire.ReadScaledFloat[%s](in, %s)", floatType(t), floatScale(t))
}

func floatLiteral(t *model.Float, bits uint64) string {
	value := math.Float64frombits(bits)
	if t.Bits == 32 {
		value = float64(math.Float32frombits(uint32(bits)))
	}
	if t.Bits == halfBits || math.IsNaN(value) || math.IsInf(value, 0) || (value == 0 && bits != 0) {
		return floatOf(t, hexOf(bits))
	}
	return strconv.FormatFloat(value, 'g', -1, t.Bits)
}
