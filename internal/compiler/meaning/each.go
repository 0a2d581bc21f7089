package meaning

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// position is the item that an entry with "each" is at.
type position struct {
	list  *list
	index value
	// outside is the scope of the entry, without the item.
	outside scope
}

// repeats lowers the key "each".
func (s scope) repeats(f *syntax.Formula) *list {
	v := s.lower(f)
	if v.kind == listKind {
		return v.list
	}
	if v.kind != numberKind || !v.isWhole() {
		panic(s.failf(f.Pos, `"each" takes a list or a whole number, and %s is neither`, quote(f)))
	}
	if v.high.Cmp(rat(maxRepeats)) > 0 && !followsList(f) {
		panic(s.failf(f.Pos, "%s could be more than the limit of %d repeats (it spans %s); give it a range", quote(f), maxRepeats, v.span()))
	}
	if v = v.plain(); v.low.Sign() < 0 || !followsList(f) {
		// Anything else gives no items.
		v = s.keep("count", v)
		m := s.try("count", func() value { return s.bounded(v, model.Le, constant(utmost(v.high, new(big.Rat)))) })
		v = s.either("count", m.ok, m.value, integer(0))
	}
	return &list{count: v, depth: s.depth(), within: s.self.within}
}

// followsList reports whether f is the count of a list, give or take a small number.
func followsList(f *syntax.Formula) bool {
	if f.Form == syntax.InfixForm && (f.Name == "+" || f.Name == "-") {
		n := literal(f.Args[1])
		return n != nil && magnitude(n).Cmp(rat(maxRepeats)) <= 0 && f.Args[0].Form == syntax.CallForm && followsList(f.Args[0])
	}
	return f.Form == syntax.CallForm && f.Name == "count"
}

// atItem returns the scope of an entry with "each" at one index.
func (s scope) atItem(l *list, index value) scope {
	inner := s.binding("index", given(index)).binding("count", given(l.count))
	if l.at != nil {
		inner = inner.binding("item", func() value { return l.at(index) })
	}
	// What is known about an outer item says nothing about this one.
	inner.each, inner.facts = &position{l, index, s}, nil
	if l.selects != nil {
		inner.bound["index"], inner.bound["count"] = inner.selectedBefore, inner.selectedCount
	}
	return inner
}
