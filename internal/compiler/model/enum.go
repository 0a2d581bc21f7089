package model

import (
	"math/big"
	"slices"
)

// NamedSpan is some of the numbers of a name.
type NamedSpan struct {
	Interval
	Of *EnumValue
}

// Spans returns all the numbers of the values, in ascending order.
func Spans(values []EnumValue) []NamedSpan {
	spans := make([]NamedSpan, 0, len(values))
	for i := range values {
		for _, numbers := range values[i].Numbers() {
			spans = append(spans, NamedSpan{numbers, &values[i]})
		}
	}
	slices.SortStableFunc(spans, func(a, b NamedSpan) int { return a.Min.Cmp(b.Min) })
	return spans
}

// Numbers returns all the numbers that have the name.
func (v EnumValue) Numbers() Ranges {
	if v.Several != nil {
		return v.Several
	}
	return Ranges{{v.Value, v.Value}}
}

// NameOf returns the name that one of the values gives to n, or "".
func NameOf(values []EnumValue, n *big.Int) string {
	for _, v := range values {
		if v.Value.Cmp(n) > 0 {
			break
		}
		if v.Numbers().Allows(n) {
			return v.Name
		}
	}
	return ""
}
