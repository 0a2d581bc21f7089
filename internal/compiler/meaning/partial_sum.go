package meaning

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// partialSum lowers running_sum or remaining_sum.
func (s scope) partialSum(f *syntax.Formula) value {
	at := s.each
	if at == nil {
		panic(s.failf(f.Pos, `%s stands only in an entry that has "each"`, f.Name))
	}
	terms := at.list.mapped(func(index value) value { return at.outside.atItem(at.list, index).as(numberKind, f.Args[0]) })
	return s.sumFromItem(terms, f.Name == "running_sum")
}

// selectedBefore is "index" in a selection, and selectedCount is "count".
func (s scope) selectedBefore() value {
	return subtract(s.sumFromItem(s.each.list.ofOnes(), true), integer(1)).narrowed(rat(0), s.each.list.count.high)
}

func (s scope) selectedCount() (count value) {
	if open := s.loopOfItem(); open != nil {
		s.outAt(open.depth-1, func() { count = s.countOf(s.each.list) })
		return count
	}
	return s.countOf(s.each.list)
}

// loopOfItem returns the open loop that goes through the items of "each" in order, or nil.
func (s scope) loopOfItem() *loop {
	open := s.loopOf(s.each.index.steps(one))
	if open == nil || max(s.each.list.depth, s.self.depth) >= open.depth {
		return nil
	}
	return open
}

// sumFromItem adds the term of the present item to those before it if running, and else to those after it.
func (s scope) sumFromItem(terms *list, running bool) value {
	open := s.loopOfItem()
	if open == nil {
		// This one sum takes a loop of its own.
		op := map[bool]model.Op{true: model.Le, false: model.Ge}[running]
		return s.complete(s.total("sum", terms.filtered(func(index value) { s.require(compare(index, op, s.each.index)) })))
	}
	var all, before, soFar tally
	if !running {
		s.outAt(open.depth-1, func() { all = s.total("sum", terms) })
	}
	home := s.levels[open.depth-1]
	s.outAt(open.depth, func() {
		// The loop may be that of a longer list, and the bounds of the index may rest on conditions inside it.
		start := s.top()
		index := number(open.index, one, rat(0), utmost(plus(open.count.high, rat(-1)), rat(0)))
		if !s.sameCount(open, terms) {
			s.require(compare(index, model.Lt, terms.count))
			index = index.narrowed(rat(0), plus(terms.count.high, rat(-1)))
		}
		mark := len(*start.block)
		s.inBlock(func() {
			terms.pass(index)
			soFar = s.accumulate(home, "running_sum", terms, index)
		})
		before = snapshot(start, mark, soFar)
	})
	if running {
		return s.complete(soFar)
	}
	s.require(equality(all.missing, model.Eq, before.missing))
	return subtract(all.sum, before.sum).narrowed(all.sum.low, all.sum.high).like(all.sum)
}

// snapshot returns the tally as it is ahead of the statement at mark.
func snapshot(l *level, mark int, t tally) tally {
	later := append(model.Block{}, (*l.block)[mark:]...)
	*l.block = (*l.block)[:mark]
	t.sum.term = l.declare("before", t.sum.term)
	if !isConstant(t.missing) {
		t.missing = l.declare("missing_before", t.missing)
	}
	l.add(later...)
	return t
}
