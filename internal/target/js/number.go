package js

import (
	"fmt"
	"math/big"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func byteOrder(o model.ByteOrder) string {
	return [...]string{model.Big: "big", model.Little: "little", model.BigSwapped: "bigSwapped", model.LittleSwapped: "littleSwapped"}[o]
}

func order(o model.Order) string {
	if o.BigIf != nil {
		return notation.Write(o.BigIf).Operand() + " ? big : little"
	}
	return byteOrder(o.Fixed)
}

// coding returns the type that turns bits into a raw value. Each case has its function in
// the runtime's codings.js, and nothing else in this target depends on the coding.
func coding(t *model.Int) string {
	limits := t.Limits()
	least, greatest := raw(t, limits.Min), raw(t, limits.Max)
	switch t.Coding {
	case model.Unsigned:
		return binary(t, false)
	case model.TwosComplement:
		return binary(t, true)
	case model.OnesComplement:
		return call("onesComplement", binary(t, false), least, greatest)
	case model.SignMagnitude:
		return call("signMagnitude", binary(t, false), least, greatest)
	case model.BCD, model.SignedBCD:
		digits := call("bcd", number(t.Bits), order(t.Order), least, greatest)
		switch {
		case t.Wide():
			return call("wide", digits)
		case t.Fillers() != nil:
			return call("withFillers", digits, intervals(t, t.Fillers()))
		}
		return digits
	case model.Varint:
		return call("varint", binary(model.Plain(t.Bits, false), false), order(t.Order))
	case model.Zigzag:
		return call("varint", call("zigzag", binary(model.Plain(t.Bits, true), true)), order(t.Order))
	case model.Digits:
		return call("printed", number(t.Bits/8), least, greatest, digitFormat(t.Format))
	}
	panic("js: unknown coding")
}

// binary returns the plain binary type with the width and order of t.
func binary(t *model.Int, signed bool) string {
	args := []string{number(t.Bits)}
	if t.Order != (model.Order{}) {
		args = append(args, order(t.Order))
	}
	switch {
	case t.Inverted:
		return call("inverted", call("bool", args...))
	case t.Bool:
		return call("bool", args...)
	case t.Wide() && signed:
		return call("wideSint", args...)
	case t.Wide():
		return call("wideUint", args...)
	case signed:
		return call("sint", args...)
	}
	return call("uint", args...)
}

func digitFormat(f model.DigitFormat) string {
	properties := []string{"base: 10"}
	if f.Hex {
		properties[0] = "base: 16"
	}
	for _, option := range []struct {
		isSet bool
		text  string
	}{{f.Places > 0, "places: " + number(f.Places)}, {f.Plus, "plus: true"}, {f.ZeroPad, "zeroPad: true"}, {f.Upper, "upper: true"}} {
		if option.isSet {
			properties = append(properties, option.text)
		}
	}
	return object(properties...)
}

// intType wraps the coding in the number's meaning, its checks and its place in a container, in the order that they apply.
func (s *script) intType(f *model.Field, t *model.Int) string {
	text := coding(t)
	if f.Role != model.Const {
		text = checked(s.meant(text, f, t), t)
	}
	switch {
	case f.BitMask != 0:
		return call("masked", text, quote(fmt.Sprintf("%0*b", t.Bits, f.BitMask)))
	case len(t.BitRanges) > 1:
		parts := each(t.BitRanges, func(r model.BitRange) string { return array(number(r.Low), number(r.Width)) })
		return call("gathered", text, number(f.Group.Type.(*model.Group).Size*8), array(parts...))
	}
	return text
}

// meant wraps a type in the way that its raw value is shown.
func (s *script) meant(text string, f *model.Field, t *model.Int) string {
	switch {
	case t.Flag:
		return call("flag", text)
	case t.Enum != nil && f.Kept() && t.Enum.HasSeveral:
		return call("namedRanges", append([]string{text, s.enumName(t.Enum)}, leastNumbers(t, t.Enum.Values)...)...)
	case t.Enum != nil && f.Kept():
		return call("named", text, s.enumName(t.Enum))
	case t.Scale != nil && scalesInDoubles(t):
		return call("scaled", append([]string{text}, scaleArguments(t.Scale)...)...)
	case t.Scale != nil:
		places, _ := t.Scale.Places()
		return call("decimal", append(append([]string{text}, scaleArguments(t.Scale)...), number(places))...)
	case t.Clock != nil:
		function, tick := "clock", t.Clock.Tick
		if t.Wide() {
			function = "wideClock"
		}
		return call(function, text, number(t.Clock.Epoch), number(int64(max(tick/time.Second, 1))), number(int64(max(time.Second/tick, 1))))
	}
	return text
}

func checked(text string, t *model.Int) string {
	if t.Supported != nil {
		text = call("supported", text, intervals(t, t.Supported))
	}
	if t.Range != nil {
		text = call("range", text, intervals(t, t.Range))
	}
	if t.Sentinel != nil {
		text = call("nullable", text, pattern(t, t.Sentinel))
	}
	if t.Specials != nil {
		text = call("specials", append([]string{text, array(each(model.Spans(t.Specials), namedSpan)...)}, leastNumbers(t, t.Specials)...)...)
	}
	return text
}

func floatType(t *model.Float) string {
	text := call("float"+number(t.Bits), order(t.Order))
	if t.Scale != nil {
		return call("scaledFloat", append([]string{text}, scaleArguments(t.Scale)...)...)
	}
	return text
}

func scaleArguments(s *model.Scale) []string {
	return []string{number(s.Mul), number(s.Add), number(s.Div)}
}

func intervals(t *model.Int, ranges model.Ranges) string {
	return array(each(ranges, func(i model.Interval) string { return array(raw(t, i.Min), raw(t, i.Max)) })...)
}

// raw returns a value in the raw form of its type.
func raw(t *model.Int, n *big.Int) string {
	if t.Wide() {
		return quote(n.String())
	}
	return n.String()
}

// pattern is like raw, in hex where a datasheet would use that.
func pattern(t *model.Int, n *big.Int) string {
	if t.Wide() || t.Coding != model.Unsigned || t.Bits%8 != 0 {
		return raw(t, n)
	}
	return fmt.Sprintf("0x%0*x", t.Bits/4, n)
}
