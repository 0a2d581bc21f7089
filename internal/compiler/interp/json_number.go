package interp

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// jsonNumber has groups for the sign, the whole part, the fraction and the exponent.
var jsonNumber = regexp.MustCompile(`^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$`)

// maxDigits is more digits than any field's value has, before or after the point.
// It bounds the work for a number such as 1e999999999.
const maxDigits = 100

// readInt returns a raw value, which may still be beyond the type's limits.
func readInt(t *model.Int, n *node, at place) (*big.Int, *fault) {
	if n.kind == nullNode && t.Sentinel != nil {
		return t.Sentinel, nil
	}
	raw, err := readMeaning(t, n, at)
	if err == nil && isSentinel(t, raw) {
		return nil, at.fail(meterwire.ErrRange, "%s would be stored as the sentinel, which means null", shorten(n.text))
	}
	return raw, err
}

func readMeaning(t *model.Int, n *node, at place) (*big.Int, *fault) {
	isString := n.kind == stringNode
	switch {
	case t.Bool && n.kind == boolNode:
		return big.NewInt(truth(n.text == "true")), nil
	case t.Bool:
		return nil, n.wrongType("a boolean", at)
	case n.kind == numberNode, isString && t.Wide() && jsonNumber.MatchString(n.text):
		return readNumber(t, n.text, at)
	case t.Enum != nil && isString:
		for _, v := range t.Enum.Values {
			if v.Name == n.text {
				return v.Value, nil
			}
		}
		return nil, at.fail(meterwire.ErrRange, "%s is not a value of %s", excerpt(n.text), t.Enum.Name)
	case t.Enum != nil:
		return nil, n.wrongType("a name or a number", at)
	case t.Clock != nil && isString:
		return readClock(t, n.text, at)
	case t.Clock != nil:
		return nil, n.wrongType("a time or a number", at)
	case isString && t.Wide():
		return nil, at.fail(meterwire.ErrJSON, "%s is not a number", excerpt(n.text))
	}
	return nil, n.wrongType("a number", at)
}

func readClock(t *model.Int, text string, at place) (*big.Int, *fault) {
	moment, err := parseTime(text, at)
	if err != nil {
		return nil, err
	}
	raw, whole := clockTicks(t.Clock, moment)
	switch {
	case !whole:
		return nil, at.fail(meterwire.ErrRange, "%s is between two ticks of %s", excerpt(text), t.Clock.Tick)
	case !t.Limits().Contains(raw):
		return nil, at.fail(meterwire.ErrRange, "%s is outside the times that the field can hold", excerpt(text))
	}
	return raw, nil
}

func readNumber(t *model.Int, text string, at place) (*big.Int, *fault) {
	value, ok := parseDecimal(text)
	if !ok {
		return nil, at.fail(meterwire.ErrRange, "%s has more digits than the field can hold", shorten(text))
	}
	if t.Scale == nil {
		if !value.IsInt() {
			return nil, at.fail(meterwire.ErrRange, "%s is not a whole number", shorten(text))
		}
		return value.Num(), nil
	}
	steps := new(big.Rat).Mul(value, big.NewRat(t.Scale.Div, 1))
	steps.Sub(steps, big.NewRat(t.Scale.Add, 1)).Quo(steps, big.NewRat(t.Scale.Mul, 1))
	nearest, _ := new(big.Int).SetString(steps.FloatString(0), 10)
	// A value with no exact decimal is known by the digits that the JSON form gives it.
	if shown, _ := new(big.Rat).SetString(decimal(t, nearest)); !steps.IsInt() && shown.Cmp(value) != 0 {
		return nil, at.fail(meterwire.ErrRange, "%s is between two steps; the nearest is %s", shorten(text), decimal(t, nearest))
	}
	return nearest, nil
}

// parseDecimal returns the value of a JSON number, or false if it is beyond maxDigits.
func parseDecimal(text string) (*big.Rat, bool) {
	match := jsonNumber.FindStringSubmatch(text)
	sign, fraction := match[1], match[3]
	all := strings.TrimLeft(match[2]+fraction, "0")
	digits := strings.TrimRight(all, "0")
	if digits == "" {
		return new(big.Rat), true
	}
	// ParseInt gives 0 for no exponent, and its nearest limit for a huge one.
	exponent, _ := strconv.ParseInt(match[4], 10, 48)
	exponent += int64(len(all) - len(digits) - len(fraction))
	if exponent < -maxDigits || exponent+int64(len(digits)) > maxDigits {
		return nil, false
	}
	return new(big.Rat).SetString(sign + digits + "e" + strconv.FormatInt(exponent, 10))
}

var nanWithBits = regexp.MustCompile(`^NaN\(0x([0-9a-fA-F]+)\)$`)

func readFloat(t *model.Float, n *node, at place) (model.Value, *fault) {
	bitsOf := func(value float64) uint64 {
		if t.Bits == 32 {
			return uint64(math.Float32bits(float32(value)))
		}
		return math.Float64bits(value)
	}
	var bits uint64
	switch {
	case n.kind == numberNode:
		value, err := strconv.ParseFloat(n.text, t.Bits)
		if err != nil {
			return nil, at.fail(meterwire.ErrRange, "%s is beyond a float of %d bits", shorten(n.text), t.Bits)
		}
		bits = bitsOf(value)
	case n.kind != stringNode:
		return nil, n.wrongType("a number", at)
	case n.text == "Infinity":
		bits = bitsOf(math.Inf(1))
	case n.text == "-Infinity":
		bits = bitsOf(math.Inf(-1))
	case n.text == "NaN" && t.Bits == 32:
		bits = quietNaN32
	case n.text == "NaN":
		bits = quietNaN64
	default:
		var err error
		if match := nanWithBits.FindStringSubmatch(n.text); match != nil {
			bits, err = strconv.ParseUint(match[1], 16, t.Bits)
		}
		if magnitude := bits &^ (1 << (t.Bits - 1)); err != nil || magnitude <= bitsOf(math.Inf(1)) {
			return nil, at.fail(meterwire.ErrJSON, "%s is not a number, an infinity or a NaN", excerpt(n.text))
		}
	}
	return model.Number{Int: new(big.Int).SetUint64(bits)}, nil
}
