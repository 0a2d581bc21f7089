package engine

import (
	"math/big"
	"sort"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// names is the values of an enum, or the specials of a number. Looking one up does
// not take longer for a long enum.
type names struct {
	values []model.EnumValue
	byName map[string]*model.EnumValue
	// spans is in ascending order, within the numbers of one sign.
	spans []namedSpan
}

type namedSpan struct {
	interval
	name string
}

// enumKey tells apart the uses of an enum, because the same cell is another number if it is signed.
type enumKey struct {
	*model.Enum
	signed bool
}

func (c *compiler) names(t *model.Int) *names {
	key := enumKey{t.Enum, t.Signed()}
	switch {
	case t.Specials != nil:
		return newNames(t.Specials, key.signed)
	case t.Enum == nil:
		return nil
	case c.enums[key] == nil:
		c.enums[key] = newNames(t.Enum.Values, key.signed)
	}
	return c.enums[key]
}

func newNames(values []model.EnumValue, signed bool) *names {
	n := &names{values: values, byName: make(map[string]*model.EnumValue, len(values))}
	for i := range values {
		n.byName[values[i].Name] = &values[i]
	}
	all := model.Plain(64, signed).Limits()
	for _, span := range model.Spans(values) {
		if numbers, ok := overlap(span.Interval, all); ok {
			n.spans = append(n.spans, namedSpan{intervalOf(numbers), span.Of.Name})
		}
	}
	return n
}

// of returns the name of a raw value, or "".
func (n *names) of(raw uint64) string {
	if n == nil || len(n.spans) == 0 {
		return ""
	}
	// Counted from the first span, the numbers ascend whatever their sign. Most enums
	// have no gaps, and so hold a name at that index.
	origin := n.spans[0].least
	if i := raw - origin; i < uint64(len(n.spans)) && n.spans[i].holds(raw) {
		return n.spans[i].name
	}
	after := sort.Search(len(n.spans), func(i int) bool { return n.spans[i].least-origin > raw-origin })
	if span := &n.spans[after-1]; span.holds(raw) {
		return span.name
	}
	return ""
}

// list returns the names for an error: all of them, unless they are very many.
func (n *names) list() string {
	const most = 100
	var all []string
	for _, v := range n.values[:min(len(n.values), most)] {
		all = append(all, v.Name)
	}
	if len(n.values) > most {
		all = append(all, "...")
	}
	return strings.Join(all, ", ")
}

// least returns the least number that the field shows by a name, or else the name's least of all.
func (n *number) least(v *model.EnumValue) *big.Int {
	for _, numbers := range v.Several {
		held, ok := overlap(numbers, n.Limits())
		if ok && n.Sentinel != nil && n.Sentinel.Cmp(held.Min) == 0 {
			held.Min = new(big.Int).Add(held.Min, big.NewInt(1))
		}
		if held.Contains(held.Min) {
			return held.Min
		}
	}
	return v.Value
}
