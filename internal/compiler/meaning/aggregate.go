package meaning

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// aggregate lowers a function of a list. One that does not depend on an item is worked out ahead of the loops.
func (s scope) aggregate(f *syntax.Formula) value {
	inLoop := false
	for _, l := range s.levels[s.self.depth+1:] {
		inLoop = inLoop || l.loop != nil
	}
	if !inLoop || f.Mentions(s.dependsOnItem) {
		return s.fold(f)
	}
	var m maybe
	s.facts = nil
	s.outAt(s.self.depth, func() { m = s.try(f.Name, func() value { return s.fold(f) }) })
	return s.need(m)
}

func (s scope) dependsOnItem(f *syntax.Formula) bool {
	if f.Form == syntax.CallForm {
		return f.Name == "running_sum" || f.Name == "remaining_sum"
	}
	return s.bound[f.Name] != nil || f.Name == "each"
}

func (s scope) fold(f *syntax.Formula) value {
	arg := f.Args[0]
	l := s.as(listKind, arg).list
	as := func(want kind) *list {
		return l.mapped(func(index value) value { return s.expect(itemOf(arg), l.at(index), want) })
	}
	switch f.Name {
	case "count":
		return s.countOf(l)
	case "sum":
		return s.complete(s.total("sum", as(numberKind)))
	case "any", "all":
		truths, op := as(truthKind), map[string]model.Op{"any": model.Eq, "all": model.Ne}[f.Name]
		hits := s.complete(s.total("hits", l.mapped(func(index value) value {
			return s.either("hit", equality(truths.at(index).term, op, always), integer(1), integer(0))
		})))
		return truth(compare(hits, opposite[op], integer(0)))
	}
	return s.winning(f, l)
}

func (b *builder) countOf(l *list) value {
	if l.selects == nil {
		return l.count
	}
	return b.complete(b.total("count", l.ofOnes()))
}

func (l *list) ofOnes() *list { return l.mapped(func(value) value { return integer(1) }) }

// itemOf stands for an item of the list f in a diagnostic.
func itemOf(f *syntax.Formula) *syntax.Formula {
	if f.Form == syntax.SelectionForm {
		return f.Args[0]
	}
	return &syntax.Formula{Pos: f.Pos, Source: f.Source + "[i]"}
}

// winning lowers first, last, min or max of a list.
func (s scope) winning(f *syntax.Formula, l *list) value {
	home, item := s.top(), itemOf(f.Args[0])
	seen, lacking := home.declare("found", never), home.declare("lacking", never)
	var (
		best     value
		mayLack  bool
		op, rank = winner[f.Name], winner[f.Name] != ""
	)
	s.forEach(l, func(index value) {
		if f.Name == "first" {
			s.require(not(seen))
		}
		m := s.try("candidate", func() value {
			if rank {
				return s.ordered(item, l.at(index))
			}
			return s.settled(item, l.at(index))
		})
		result := home.declare(f.Name, zero(m.term.Sort()))
		best, mayLack = m.value, m.ok != always
		best.term = result
		s.inBlock(func() {
			if s.require(m.ok); rank {
				s.require(or(not(seen), s.order(m.value, op, best)))
			}
			s.top().add(assign(result, m.term))
		})
		if rank {
			s.top().add(assign(lacking, or(lacking, not(m.ok))))
		} else {
			s.top().add(assign(lacking, not(m.ok)))
		}
		s.top().add(assign(seen, always))
	})
	if l.selects != nil || l.count.low.Sign() == 0 {
		s.require(seen)
	}
	if mayLack {
		s.require(not(lacking))
	}
	return best
}

// tally is a sum of the items that are present, and the number of those that are not.
type tally struct {
	sum     value
	missing model.Term
}

func (b *builder) complete(t tally) value {
	b.require(equality(t.missing, model.Eq, model.IntConst(0)))
	return t.sum
}

func (b *builder) total(name string, l *list) (t tally) {
	home := b.top()
	b.forEach(l, func(index value) { t = b.accumulate(home, name, l, index) })
	return t
}

// accumulate adds one item to a tally whose variables it declares in home.
func (b *builder) accumulate(home *level, name string, l *list, index value) tally {
	m := b.try("term", func() value { return l.at(index) })
	step := magnitude(m.scale)
	low, high := corners(m.value, value{low: rat(0), high: l.count.high})
	item, start := m.steps(step), zero(model.IntSort)
	if item.Sort() == model.ExactSort || over(utmost(minus(low), high), step).Cmp(intLimit) >= 0 {
		item, start = exactly(item), zero(model.ExactSort)
	}
	sum := home.declare(name, start)
	next := operation(sum, model.Add, item)
	if sum.Of == model.ExactSort {
		next = call(model.FuncAdd, sum, item)
	}
	t := tally{number(sum, step, low, high).withIntegral(m.integral).like(m.value), model.IntConst(0)}
	when := &model.When{Cond: m.ok, Then: model.Block{assign(sum, next)}}
	if m.ok != always {
		missing := home.declare("missing", model.IntConst(0))
		t.missing, when.Else = missing, model.Block{assign(missing, operation(missing, model.Add, model.IntConst(1)))}
	}
	b.top().add(when)
	return t
}
