package meaning

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// A decoded struct keeps neither its arguments nor the fields that encoding fills in.
// This file works them out again from what is kept.

// unkept returns the raw value of an integer field that is not kept.
func (b *builder) unkept(r *record, f *model.Field) value {
	if _, isInt := f.Type.(*model.Int); isInt && f.If == nil {
		switch f.Role {
		case model.Const:
			return constant(whole(f.ConstInt))
		case model.Equals:
			return b.expr(r, f.Equals)
		case model.Filled:
			return b.filled(r, f)
		case model.Stored, model.Reserved, model.Checksummed:
		}
	}
	panic(b.failf(b.at.Pos, "a formula cannot use %s, which a decoded message does not keep", f.Name))
}

func (b *builder) filled(r *record, f *model.Field) value {
	for _, user := range r.st.Members() {
		place := r.placeOf(user)
		if u, ok := user.Type.(*model.Union); ok && slices.Contains(u.Fills, f) {
			return b.tag(r, place, u, slices.Index(u.Fills, f))
		}
		if user.If != nil && user.If.Fills == f && user.Kept() {
			if _, direct := user.If.Expr.(*model.FieldRef); direct {
				return truth(read(model.ReadPresent, place))
			}
			return truth(not(read(model.ReadPresent, place)))
		}
		for e, itemSize := range map[*model.Extent]int{user.List.Count(): 1, user.List.TotalSize(): user.ItemSize} {
			if e != nil && e.Fills != nil && e.Fills.Field == f && itemSize != model.Varies {
				extent := scaled(itemCount(place), rat(int64(itemSize)))
				return floor(scaled(subtract(extent, integer(e.Fills.Add)), big.NewRat(1, e.Fills.Mul)))
			}
		}
	}
	panic(b.failf(b.at.Pos, "a formula cannot use %s, a size that a decoded message does not keep", f.Name))
}

// tag returns the value of a union's tag for the case that it holds.
func (b *builder) tag(r *record, place model.Place, u *model.Union, which int) value {
	var values []value
	for _, c := range u.Cases {
		values = append(values, integer(c.Matches[0][which].Min))
	}
	result, terms := b.unify(values)
	tag := b.top().declare(u.Fills[which].Name, terms[0])
	for i, c := range u.Cases[1:] {
		b.inBlock(func() {
			b.enter(r, place, c.Struct, b.depth())
			b.top().add(assign(tag, terms[i+1]))
		})
	}
	result.term = tag
	return result
}

// argument returns what the holder of r gives for one of its arguments.
func (b *builder) argument(r *record, arg *model.Param) value {
	e := r.origin.Field().ArgsOf(r.st)[slices.Index(r.st.Args, arg)]
	v := b.expr(r.holder, e)
	if v.kind == numberKind {
		if t := model.TypeOf(e); t != nil {
			v = b.present(v, t)
		}
		v.enum = arg.Type.Enum
	}
	return v
}

// expr lowers an expression of the layout of r.
func (b *builder) expr(r *record, e model.Expr) value {
	b.spend(1)
	switch e := e.(type) {
	case model.IntLit:
		return integer(int64(e))
	case model.BoolLit:
		return truth(model.BoolConst(e))
	case *model.ParamRef:
		return parameter(&model.Input{Param: e.Param}, e.Param.Type)
	case *model.ArgRef:
		if r.holder == nil {
			panic(abandon{outside: b.at})
		}
		return b.expr(r.holder, r.origin.Field().ArgsOf(r.st)[slices.Index(r.st.Args, e.Param)])
	case *model.FieldRef:
		for _, f := range e.Path[:len(e.Path)-1] {
			r = b.field(r, f).record
		}
		switch f, t := e.Field(), model.TypeOf(e); {
		case t.Bool:
			return b.field(r, f)
		case f.Kept():
			return raw(r.placeOf(f), t)
		default:
			return b.unkept(r, f)
		}
	case *model.Unary:
		return unary(e.Op, b.expr(r, e.X))
	case *model.Binary:
		return binary(b.expr(r, e.X), e.Op, b.expr(r, e.Y))
	case *model.Choice:
		return b.choose("value",
			arm{b.expr(r, e.If).term, func() value { return b.expr(r, e.Then) }},
			arm{always, func() value { return b.expr(r, e.Else) }})
	case *model.ItemRef: // stands only in the condition of a list
	}
	panic(abandon{})
}

func unary(op model.Op, x value) value {
	if op == model.Not {
		return truth(not(x.term))
	}
	if op == model.Ones {
		return ones(x.narrowed(rat(0), rat(1<<32-1)))
	}
	return negate(x)
}

// binary applies an operator of the layout, whose operands the layout's checks have judged.
func binary(x value, op model.Op, y value) value {
	switch {
	case op == model.And:
		return truth(and(x.term, y.term))
	case op == model.Or:
		return truth(or(x.term, y.term))
	case x.kind == truthKind:
		return truth(equality(x.term, op, y.term))
	}
	apply := map[model.Op]func(x, y value) value{
		model.Add: add, model.Sub: subtract, model.Mul: multiply, model.BitAnd: bitAnd,
		model.Mod: func(x, y value) value { return remainder(x, y.narrowed(one, y.high)) },
		model.Div: func(x, y value) value { return floor(divide(x, y.narrowed(one, y.high), one)) },
	}[op]
	if apply == nil {
		return truth(compare(x, op, y))
	}
	return apply(x, y)
}
