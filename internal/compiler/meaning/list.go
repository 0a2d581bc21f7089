package meaning

import (
	"maps"
	"math/big"
	"slices"
	"unicode"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// list is a recipe for items. No list is ever stored: each use lowers the item that it needs.
type list struct {
	count value
	// at lowers the item at an index within the list. It is nil for "each" with a number.
	at func(index value) value
	// selects, if set, requires that the item at an index is one of those meant. The count
	// and the indexes are still those of the whole list, which a formula never sees.
	selects func(index value)
	// depth and within are as for a record.
	depth  int
	within []*loop
}

func (l *list) pass(index value) {
	if l.selects != nil {
		l.selects(index)
	}
}

// mapped returns the list of what lower makes of each index.
func (l *list) mapped(lower func(index value) value) *list {
	result := *l
	result.at = lower
	return &result
}

// filtered returns the list of the items that pass another test too.
func (l *list) filtered(selects func(index value)) *list {
	result := *l
	result.selects = func(index value) {
		l.pass(index)
		selects(index)
	}
	return &result
}

// loop is an open For.
type loop struct {
	index *model.Var
	count value
	depth int
}

// loopOf returns the open loop whose index a term is, or nil.
func (b *builder) loopOf(index model.Term) *loop {
	for _, l := range b.levels {
		if l.loop != nil && index == model.Term(l.loop.index) {
			return l.loop
		}
	}
	return nil
}

// forEach lowers body for each selected item.
func (b *builder) forEach(l *list, body func(index value)) {
	b.checkRepeats(l)
	b.inBlock(func() {
		stmt := &model.For{Index: &model.Var{Name: "i", Of: model.IntSort}, Count: l.count.steps(one)}
		depth := b.depth() + 1
		b.open(stmt, &stmt.Body).loop = &loop{stmt.Index, l.count, depth}
		index := number(stmt.Index, one, rat(0), utmost(plus(l.count.high, rat(-1)), rat(0)))
		l.pass(index)
		body(index)
	})
}

// checkRepeats refuses loops whose work could grow faster than the packet.
func (b *builder) checkRepeats(l *list) {
	product, longest := l.count.high, utmost(l.count.high, one)
	for _, open := range b.levels {
		if open.loop != nil && !slices.Contains(l.within, open.loop) {
			product, longest = times(product, open.loop.count.high), utmost(longest, open.loop.count.high)
		}
	}
	if over(product, longest).Cmp(rat(maxRepeats)) > 0 {
		panic(b.failf(b.at.Pos, "%s goes through a long list for each item of another, which could take too long; "+
			"use running_sum, or a computed field that does not depend on the item", quote(b.at)))
	}
}

// projection returns the member that f names of each item. A case of a union selects the items that are of it.
func (b *builder) projection(l *list, f *syntax.Formula) value {
	at := func(index value) value { return b.step(l.at(index), f) }
	result := l.mapped(at)
	if unicode.IsUpper(rune(f.Name[0])) {
		result = result.filtered(func(index value) { at(index) })
	}
	return value{kind: listKind, list: result}
}

func (s scope) selection(f *syntax.Formula) value {
	if s.knows(f.Name) {
		panic(s.failf(f.Pos, "%s already names something here; give the item another name", printable.Quote(f.Name)))
	}
	l := s.as(listKind, f.Args[1]).list
	inner := func(index value) scope { return s.binding(f.Name, func() value { return l.at(index) }) }
	result := l.mapped(func(index value) value {
		if len(f.Args) == 3 {
			return inner(index).assuming(f.Args[2], true).lower(f.Args[0])
		}
		return inner(index).lower(f.Args[0])
	})
	if len(f.Args) == 3 {
		result = result.filtered(func(index value) { inner(index).where(f.Args[2]) })
	}
	result.depth = s.depth()
	return value{kind: listKind, list: result}
}

func (s scope) listOf(f *syntax.Formula) value {
	if len(f.Args) == 1 && f.Args[0].Form == syntax.SelectionForm {
		return s.lower(f.Args[0])
	}
	at := func(index value) value {
		arms, constants := make([]arm, len(f.Args)), []value{}
		for i, item := range f.Args {
			arms[i] = arm{compare(index, model.Eq, integer(int64(i))), func() value { return s.scalar(item) }}
			if !item.Mentions(func(*syntax.Formula) bool { return true }) {
				if v := s.scalar(item); v.kind == numberKind && v.isConstant() || v.kind != numberKind && isConstant(v.term) {
					constants = append(constants, v)
				}
			}
		}
		if len(constants) == len(arms) {
			return s.pick(s.hint, index, constants)
		}
		arms[len(arms)-1].cond = always
		return s.choose(s.hint, arms...)
	}
	return value{kind: listKind, list: &list{count: integer(int64(len(f.Args))), at: at, depth: s.depth()}}
}

func (s scope) index(f *syntax.Formula) value {
	if of := f.Args[0]; of.Form == syntax.NameForm && unicode.IsUpper(rune(of.Name[0])) {
		if t := s.tables[of.Name]; t != nil {
			return s.fromTable(t, f.Args[1])
		}
		panic(s.failf(of.Pos, "unknown table %s%s", quote(of), s.Suggest(of.Name, maps.Keys(s.tables))))
	}
	l, index := s.as(listKind, f.Args[0]).list, s.keep("index", s.wholeNumber(f.Args[1]))
	if index.high.Sign() < 0 || index.low.Cmp(l.count.high) >= 0 {
		panic(s.failf(f.Args[1].Pos, "%s is never within %s, whose items count from 0", quote(f.Args[1]), quote(f.Args[0])))
	}
	if l.selects != nil {
		index = s.placeOfSelected(l, index)
	} else if open := s.loopOf(index.term); open == nil || index.scale.Cmp(one) != 0 || !s.sameCount(open, l) {
		index = s.bounded(index, model.Lt, l.count)
	}
	l.pass(index)
	return l.at(index)
}

// placeOfSelected returns the index in the whole list of the selected item n, and requires that there is one.
func (b *builder) placeOfSelected(l *list, n value) value {
	seen, place := b.top().declare("seen", model.IntConst(0)), b.top().declare("place", model.IntConst(-1))
	b.forEach(l, func(index value) {
		b.inBlock(func() {
			b.require(compare(number(seen, one, rat(0), l.count.high), model.Eq, n))
			b.top().add(assign(place, index.steps(one)))
		})
		b.top().add(assign(seen, operation(seen, model.Add, model.IntConst(1))))
	})
	b.require(operation(place, model.Ge, model.IntConst(0)))
	return number(place, one, rat(0), utmost(plus(l.count.high, rat(-1)), rat(0)))
}

// bounded requires that a whole number is not negative, and that it compares so with limit.
// It tests even what a range promises, since a value that was built by hand may break that.
func (b *builder) bounded(n value, op model.Op, limit value) value {
	most := limit.high
	if op == model.Lt {
		most = plus(most, rat(-1))
	}
	if n.steps(one).Sort() == model.ExactSort {
		n = b.within("index", n, new(big.Rat), most)
	}
	if n.isConstant() {
		b.require(and(compare(n, model.Ge, integer(0)), compare(n, op, limit)))
	} else {
		b.require(and(operation(n.steps(one), model.Ge, model.IntConst(0)), operation(n.steps(one), op, limit.steps(one))))
	}
	return b.within("index", n.narrowed(new(big.Rat), most), new(big.Rat), most)
}

func (b *builder) sameCount(open *loop, l *list) bool {
	return b.key(open.count.steps(one)) == b.key(l.count.steps(one))
}
