package meaning

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// fact is what a condition says about a formula: that it compares so with a constant.
type fact struct {
	formula string
	op      model.Op
	limit   *big.Rat
}

// assuming returns the scope in which cond is known to have the given truth.
func (s scope) assuming(cond *syntax.Formula, holds bool) scope {
	switch op := model.Op(cond.Name); {
	case cond.Form == syntax.PrefixForm && op == model.Not:
		return s.assuming(cond.Args[0], !holds)
	case cond.Form != syntax.InfixForm:
	case op == model.And && holds, op == model.Or && !holds:
		return s.assuming(cond.Args[0], holds).assuming(cond.Args[1], holds)
	case opposite[op] != "":
		if !holds {
			op = opposite[op]
		}
		if limit := literal(cond.Args[1]); limit != nil {
			s.facts = append(slices.Clip(s.facts), fact{cond.Args[0].String(), op, limit})
		} else if limit := literal(cond.Args[0]); limit != nil {
			s.facts = append(slices.Clip(s.facts), fact{cond.Args[1].String(), mirrored[op], limit})
		}
	}
	return s
}

func literal(f *syntax.Formula) *big.Rat {
	switch {
	case f.Form == syntax.NumberForm:
		return f.Number
	case f.Form == syntax.PrefixForm && f.Name == "-" && f.Args[0].Form == syntax.NumberForm:
		return minus(f.Args[0].Number)
	}
	return nil
}

// refined narrows the number that f gave by the scope's facts.
func (s scope) refined(f *syntax.Formula, v value) value {
	for _, known := range s.facts {
		if known.formula != f.String() {
			continue
		}
		low, high, strict := v.low, v.high, known.op == model.Ne || known.op == model.Lt || known.op == model.Gt
		if known.op != model.Ne && known.op != model.Lt && known.op != model.Le {
			low = utmost(low, known.limit)
		}
		if known.op != model.Ne && known.op != model.Gt && known.op != model.Ge {
			high = least(high, known.limit)
		}
		// Half a step is enough to leave the limit out, since narrowed rounds inwards.
		if half := over(magnitude(v.scale), rat(2)); strict && v.integral && over(known.limit, v.scale).IsInt() {
			if low.Cmp(known.limit) == 0 {
				low = plus(low, half)
			} else if high.Cmp(known.limit) == 0 {
				high = plus(high, minus(half))
			}
		}
		v = v.narrowed(low, high)
		v.nonzero = v.nonzero || strict && known.limit.Sign() == 0
	}
	return v
}
