package meaning

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// arm is one way of a choice.
type arm struct {
	cond  model.Term
	lower func() value
}

func given(v value) func() value { return func() value { return v } }

// either returns then if cond holds, and otherwise the other.
func (b *builder) either(name string, cond model.Term, then, otherwise value) value {
	return b.choose(name, arm{cond, given(then)}, arm{always, given(otherwise)})
}

// choose returns the value of the first arm whose condition holds. It is absent if none does.
func (b *builder) choose(name string, arms ...arm) value {
	var (
		chain  model.Block
		next   = &chain
		values []value
		// ends are the blocks in which the values are ready.
		ends           []*level
		plain, partial = true, arms[len(arms)-1].cond != always
	)
	for _, a := range arms {
		when := &model.When{Cond: a.cond}
		*next, next = model.Block{when}, &when.Else
		b.inBlock(func() {
			first := b.open(nil, &when.Then)
			values, ends = append(values, a.lower()), append(ends, nil)
			ends[len(ends)-1], partial = b.top(), partial || b.top() != first
		})
		plain = plain && len(when.Then) == 0
	}
	result, terms := b.unify(values)
	if len(arms) == 2 && plain && !partial {
		switch cond := arms[0].cond; {
		case cond == always:
			return result.with(terms[0])
		case cond == never:
			return result.with(terms[1])
		case terms[0] == always:
			return truth(or(cond, terms[1]))
		case terms[1] == never:
			return truth(and(cond, terms[0]))
		}
	}
	first, last := zero(terms[0].Sort()), len(arms)-1
	if !partial && isConstant(terms[last]) {
		first, ends = terms[last], ends[:last]
	}
	chosen, ok := b.top().declare(name, first), b.top().declare("has_"+name, never)
	for i, end := range ends {
		end.add(assign(chosen, terms[i]), assign(ok, always))
	}
	if b.top().add(chain...); partial {
		b.require(ok)
	}
	result.term = chosen
	return result
}

// with returns the value that unify gave with one of its terms.
func (v value) with(t model.Term) value {
	if v.term = t; v.kind == numberKind && isConstant(t) {
		known := number(t, v.scale, v.low, v.high).like(v)
		known.enum = v.enum
		return known
	}
	return v
}

// unify returns a value, still without a term, that can be any of the given ones, and the term of each in its form.
func (b *builder) unify(values []value) (value, []model.Term) {
	b.spend(len(values))
	result := values[0]
	for _, v := range values {
		if v.kind != result.kind {
			panic(b.failf(b.at.Pos, "%s mixes %s with %s", quote(b.at), result.kind, v.kind))
		}
	}
	if result.kind == numberKind {
		values = b.inOneUnit(values...)
		result = values[0]
		result.scale = commonScale(values...)
	}
	terms, exact := make([]model.Term, len(values)), false
	for i, v := range values {
		terms[i] = v.term
		if v.kind == numberKind {
			terms[i] = v.steps(result.scale)
			exact = exact || terms[i].Sort() == model.ExactSort
			result.integral, result.nonzero = result.integral && v.integral, (i == 0 || result.nonzero) && !v.canBeZero()
		}
		if v.low != nil {
			result.low, result.high = least(result.low, v.low), utmost(result.high, v.high)
		}
		if result.fine = result.fine || v.fine; result.enum == nil {
			result.enum = v.enum
		}
		if v.options == nil || result.options == nil {
			result.options = nil
		} else if i > 0 {
			result.options = slices.Compact(slices.Sorted(slices.Values(slices.Concat(result.options, v.options))))
		}
	}
	for i := range terms {
		if exact {
			terms[i] = exactly(terms[i])
		}
	}
	return result, terms
}

// maxPick is the most constants that are listed to be picked by number.
const maxPick = 64

// pick returns the constant at index, which is within the values.
func (b *builder) pick(name string, index value, values []value) value {
	if index.isConstant() {
		return values[min(max(index.low.Num().Int64(), 0), int64(len(values)-1))]
	}
	result, terms := b.unify(values)
	if sort := terms[0].Sort(); sort == model.IntSort || sort == model.TextSort {
		result.term = call(model.FuncPick, append([]model.Term{index.steps(one)}, terms...)...)
		return result
	}
	arms := make([]arm, len(values))
	for i, v := range values {
		arms[i] = arm{compare(index, model.Eq, integer(int64(i))), given(v)}
	}
	arms[len(arms)-1].cond = always
	return b.choose(name, arms...)
}
