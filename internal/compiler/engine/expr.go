package engine

import (
	"math/bits"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// expr is a compiled expression over the struct whose frame is given. Truth values are 0 and 1.
type expr func(m *Message, frame int) int64

// expr compiles an expression of a struct. It returns nil for nil.
func (c *compiler) expr(l *layout, e model.Expr) expr {
	if e == nil {
		return nil
	}
	return compileExpr(e, frameScope{c, l})
}

// scope gives an expression the values that it names.
type scope interface {
	fieldRef(path []*model.Field) expr
	paramRef(*model.Param) expr
	argRef(*model.Param) expr
}

// frameScope finds values in the frame of a struct.
type frameScope struct {
	*compiler
	layout *layout
}

func (s frameScope) argRef(p *model.Param) expr { return cellAt(slices.Index(s.layout.Args, p)) }

func (s frameScope) fieldRef(path []*model.Field) expr {
	slots := make([]int, len(path))
	for i, f := range path {
		slots[i] = s.ops[f].slot
	}
	return cellAt(slots...)
}

// cellAt follows slots through nested frames.
func cellAt(slots ...int) expr {
	if slot := slots[0]; len(slots) == 1 {
		return func(m *Message, frame int) int64 { return int64(m.cells[frame+slot]) }
	}
	return func(m *Message, frame int) int64 {
		cell := uint64(frame)
		for _, slot := range slots {
			cell = m.cells[int(cell)+slot]
		}
		return int64(cell)
	}
}

func (c *compiler) paramRef(p *model.Param) expr {
	index := c.paramIndex[p]
	return func(m *Message, _ int) int64 { return m.params[index] }
}

func constant(n int64) expr { return func(*Message, int) int64 { return n } }

func compileExpr(e model.Expr, names scope) expr {
	switch e := e.(type) {
	case model.IntLit:
		return constant(int64(e))
	case model.BoolLit:
		return constant(truth(bool(e)))
	case *model.FieldRef:
		return names.fieldRef(e.Path)
	case *model.ItemRef:
		// While a list asks whether more follow, its own slot holds the item.
		return names.fieldRef(e.Path)
	case *model.ArgRef:
		return names.argRef(e.Param)
	case *model.ParamRef:
		return names.paramRef(e.Param)
	case *model.Unary:
		apply, x := operators[e.Op], compileExpr(e.X, names)
		return func(m *Message, frame int) int64 { return apply(x(m, frame), 0) }
	case *model.Binary:
		apply, x, y := operators[e.Op], compileExpr(e.X, names), compileExpr(e.Y, names)
		return func(m *Message, frame int) int64 { return apply(x(m, frame), y(m, frame)) }
	case *model.Choice:
		test, then, otherwise := compileExpr(e.If, names), compileExpr(e.Then, names), compileExpr(e.Else, names)
		return func(m *Message, frame int) int64 {
			if test(m, frame) != 0 {
				return then(m, frame)
			}
			return otherwise(m, frame)
		}
	}
	panic("engine: no such expression")
}

// operators has one function for each operator. Those of one operand ignore y. Only a
// value that is about to be refused can hold a divisor below 1.
var operators = map[model.Op]func(x, y int64) int64{
	model.Neg:    func(x, _ int64) int64 { return -x },
	model.Not:    func(x, _ int64) int64 { return truth(x == 0) },
	model.Ones:   func(x, _ int64) int64 { return int64(bits.OnesCount64(uint64(x))) },
	model.Add:    func(x, y int64) int64 { return x + y },
	model.Sub:    func(x, y int64) int64 { return x - y },
	model.Mul:    func(x, y int64) int64 { return x * y },
	model.Div:    func(x, y int64) int64 { return x / max(y, 1) },
	model.Mod:    func(x, y int64) int64 { return x % max(y, 1) },
	model.BitAnd: func(x, y int64) int64 { return x & y },
	model.And:    func(x, y int64) int64 { return x & y },
	model.Or:     func(x, y int64) int64 { return x | y },
	model.Eq:     func(x, y int64) int64 { return truth(x == y) },
	model.Ne:     func(x, y int64) int64 { return truth(x != y) },
	model.Lt:     func(x, y int64) int64 { return truth(x < y) },
	model.Le:     func(x, y int64) int64 { return truth(x <= y) },
	model.Gt:     func(x, y int64) int64 { return truth(x > y) },
	model.Ge:     func(x, y int64) int64 { return truth(x >= y) },
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
