package js

import (
	"fmt"
	"math/big"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

var byteOrders = map[model.ByteOrder]string{
	model.Big: "big", model.Little: "little", model.BigSwapped: "bigSwapped", model.LittleSwapped: "littleSwapped",
}

func order(o model.Order) string {
	if o.BigIf != nil {
		return operand(o.BigIf) + " ? big : little"
	}
	return byteOrders[o.Fixed]
}

// intType wraps the wire's integer in its meaning, and that in its checks, in the order that they apply.
func (s *script) intType(f *model.Field, t *model.Int) string {
	text := wireType(f, t)
	if f.Role == model.Const {
		return text
	}
	switch {
	case t.Enum != nil && f.Kept():
		text = call("named", text, s.enumName(t.Enum))
	case t.Scale != nil:
		text = scaled(text, t)
	case t.Clock != nil:
		text = clock(text, t)
	}
	if t.Supported != nil {
		text = call("supported", text, intervals(t, t.Supported))
	}
	if t.Range != nil {
		text = call("range", text, intervals(t, t.Range))
	}
	if t.Sentinel != nil {
		text = call("nullable", text, pattern(t, t.Sentinel))
	}
	if f.BitMask != 0 {
		text = call("masked", text, quote(fmt.Sprintf("%0*b", t.Bits, f.BitMask)))
	}
	return text
}

func wireType(f *model.Field, t *model.Int) string {
	args := []string{number(t.Bits)}
	if isPacked := f.Group != nil || f.List != nil && f.List.Packing != model.Container; !isPacked && t.Bits > 8 {
		args = append(args, order(t.Order))
	}
	switch {
	case t.Inverted:
		return call("inverted", call("bool", args...))
	case t.Bool:
		return call("bool", args...)
	case t.IsBCD() && t.Wide():
		return call("wide", call(bySign(t, "signedBCD", "bcd"), args...))
	case t.IsBCD():
		return call(bySign(t, "signedBCD", "bcd"), args...)
	case t.Wide():
		return call(bySign(t, "wideSint", "wideUint"), args...)
	}
	return call(bySign(t, "sint", "uint"), args...)
}

func bySign(t *model.Int, signed, unsigned string) string {
	if t.Signed() {
		return signed
	}
	return unsigned
}

func scaled(wire string, t *model.Int) string {
	args := []string{wire, number(t.Scale.Mul), number(t.Scale.Add), number(t.Scale.Div)}
	if scalesInDoubles(t) {
		return call("scaled", args...)
	}
	places, _ := t.Scale.Places()
	return call("decimal", append(args, number(places))...)
}

func clock(wire string, t *model.Int) string {
	function, tick := "clock", t.Clock.Tick
	if t.Wide() {
		function = "wideClock"
	}
	return call(function, wire, number(t.Clock.Epoch), number(int64(max(tick/time.Second, 1))), number(int64(max(time.Second/tick, 1))))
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
	if t.Wide() || t.IsBCD() || t.Signed() || t.Bits%8 != 0 {
		return raw(t, n)
	}
	return fmt.Sprintf("0x%0*x", t.Bits/4, n)
}
