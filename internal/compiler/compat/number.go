package compat

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

func (c *comparison) integer(s site, p *pairing, wasField, nowField *model.Field) {
	was, now := wasField.Type.(*model.Int), nowField.Type.(*model.Int)
	kept := wasField.Kept() && nowField.Kept()
	sameType := was.Bits == now.Bits && describe.Int(was) == describe.Int(now)
	if !sameType {
		breaks := Meaning | Decoding.when(was.Bits != now.Bits && wasField.Group == nil || !isPlain(now) || was.IsBCD() || now.Bool) |
			Go.when(kept && (goType(was) != goType(now) || was.Flag != now.Flag)) |
			JSON.when(kept && (was.Wide() != now.Wide() || was.Bool != now.Bool || was.Flag != now.Flag))
		s.changed(breaks, "type", describe.Int(was), describe.Int(now))
	}
	c.arrangement(s, p, wasField, nowField)
	if was.Inverted != now.Inverted {
		s.report(Meaning, "invert was %t, is now %t", was.Inverted, now.Inverted)
	}

	getter := Go.when(kept && getterType(was) != getterType(now))
	s.compare(Meaning|getter, "value", describe.Scale(was.Scale), describe.Scale(now.Scale))
	s.compare(Meaning|(Go|JSON).when(kept && (was.Clock == nil || now.Clock == nil)), "time", clock(was), clock(now))
	sameForm := (was.Sentinel == nil) == (now.Sentinel == nil) && (was.Specials == nil) == (now.Specials == nil)
	if a, b := was.Absent(), now.Absent(); a.String() != b.String() || !slices.EqualFunc(was.Specials, now.Specials, sameValue) {
		s.changed(Meaning|Go.when(kept && !sameForm)|JSON.when(kept && (!sameForm || was.Specials != nil)), "sentinel", describe.Sentinel(was), describe.Sentinel(now))
	}
	if kept && was.Enum != nil && now.Enum != nil && was.ShowsRaw() && !now.ShowsRaw() {
		s.report(JSON, "no name has several numbers now, so the key %s is gone", wasField.Name+model.RawSuffix)
	}
	switch {
	case was.Enum != nil && now.Enum != nil:
		c.enumUse(s, was.Enum, now.Enum)
	case kept:
		s.compare(Go|JSON, "enum", enumName(was), enumName(now))
	}

	if sameType && wasField.Role != model.Const {
		narrowed(s, "range", was, was.Range, now, now.Range)
		narrowed(s, "supported", was, was.Supported, now, now.Supported)
	}
}

// isPlain reports whether every pattern of bits is a value.
func isPlain(t *model.Int) bool {
	return t.Coding == model.Unsigned || t.Coding == model.TwosComplement
}

func sameValue(a, b model.EnumValue) bool {
	return a.Name == b.Name && a.Numbers().String() == b.Numbers().String()
}

// goType returns the Go type that holds an integer of the wire.
func goType(t *model.Int) string {
	switch {
	case t.Enum != nil:
		return t.Enum.Name
	case t.Bool:
		return "bool"
	}
	return goInt(goname.IntSize(t.Limits()))
}

func goInt(bits int, signed bool) string {
	size := 8
	for size < bits {
		size *= 2
	}
	if signed {
		return fmt.Sprintf("int%d", size)
	}
	return fmt.Sprintf("uint%d", size)
}

// getterType returns the Go type of a scaled value, or "" if there is no scale.
func getterType(t *model.Int) string {
	switch {
	case t.Scale == nil:
		return ""
	case t.Scale.Div == 1:
		return "int64"
	}
	return "float64"
}

func clock(t *model.Int) string {
	if t.Clock == nil {
		return ""
	}
	return describe.Clock(t.Clock)
}

func enumName(t *model.Int) string {
	if t.Enum == nil {
		return ""
	}
	return t.Enum.Name
}

// arrangement compares the order of an integer's bytes or bits, as far as its place does not settle that.
func (c *comparison) arrangement(s site, p *pairing, was, now *model.Field) {
	a, b := holder(was), holder(now)
	switch {
	case was.Group == nil && now.Group == nil:
		if a.Size > 1 && b.Size > 1 || was.Type.(*model.Int).IsVarint() {
			c.order(s, p, a.Order, b.Order)
		}
	case a.Order.BigIf != nil || b.Order.BigIf != nil:
		c.order(s, p, a.Order, b.Order)
		s.compare(Meaning, "container", describe.Count(a.Size, "byte"), describe.Count(b.Size, "byte"))
	case was.List != nil:
		s.compare(Meaning, "packing", describe.Packing(a.Packing), describe.Packing(b.Packing))
	}
}

func (c *comparison) order(s site, p *pairing, was, now model.Order) {
	if !c.sameExpr(p, was.BigIf, now.BigIf) || was.BigIf == nil && was.Fixed != now.Fixed {
		s.changed(Meaning, "byte order", describe.Order(was), describe.Order(now))
	}
}

// narrowed reports a limit of the new type that shuts out a value which the old type allowed.
func narrowed(s site, key string, was *model.Int, wasLimit model.Ranges, now *model.Int, nowLimit model.Ranges) {
	if nowLimit == nil {
		return
	}
	for _, a := range orAll(was, was.Range) {
		for _, b := range orAll(was, was.Supported) {
			both := model.Interval{Min: slices.MaxFunc([]*big.Int{a.Min, b.Min}, (*big.Int).Cmp), Max: slices.MinFunc([]*big.Int{a.Max, b.Max}, (*big.Int).Cmp)}
			// There are gaps between the intervals of a limit, so one of them must hold it all.
			if both.Min.Cmp(both.Max) <= 0 && !slices.ContainsFunc(nowLimit, func(i model.Interval) bool { return i.Contains(both.Min) && i.Contains(both.Max) }) {
				s.changed(Decoding, key, describe.Values(was, wasLimit), describe.Values(now, nowLimit))
				return
			}
		}
	}
}

func orAll(t *model.Int, r model.Ranges) model.Ranges {
	if r == nil {
		return model.Ranges{t.Limits()}
	}
	return r
}

// enumUse compares the enums of a field or parameter.
func (c *comparison) enumUse(s site, was, now *model.Enum) {
	if was.Name != now.Name {
		c.renamed[was.Name] = true
		s.changed(Go, "enum", was.Name, now.Name)
	}
	c.enum(was, now)
}

func (c *comparison) enum(was, now *model.Enum) {
	key := [2]*model.Enum{was, now}
	if c.enums[key] {
		return
	}
	c.enums[key] = true
	c.at(was.Name, was.Pos, now.Pos).compare(Go, "Go type", goInt(goname.IntSize(was.Span)), goInt(goname.IntSize(now.Span)))

	wasNames, nowNames := valuesByName(was), valuesByName(now)
	for _, a := range was.Values {
		subject := was.Name + "." + a.Name
		if b, ok := nowNames[a.Name]; ok {
			c.at(subject, a.Pos, b.Pos).compare(Meaning, "number", a.Numbers().String(), b.Numbers().String())
			continue
		}
		name := describe.EnumName(now, a.Value)
		if _, taken := wasNames[name]; name == "" || taken {
			c.at(subject, a.Pos, now.Pos).report(Go|JSON, "removed")
		} else {
			c.at(subject, a.Pos, nowNames[name].Pos).report(Go|JSON, "renamed to %s", name)
		}
	}
}

func valuesByName(e *model.Enum) map[string]model.EnumValue {
	byName := make(map[string]model.EnumValue, len(e.Values))
	for _, v := range e.Values {
		byName[v.Name] = v
	}
	return byName
}
