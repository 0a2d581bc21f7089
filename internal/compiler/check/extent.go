package check

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

func fixed(n int) *model.Extent { return &model.Extent{Expr: model.IntLit(n)} }

// rest returns an extent that reaches to the end. Its trailer is worked out with the layout.
func rest() *model.Extent { return &model.Extent{Expr: model.IntLit(0), Rest: true} }

// resolveExpressions gives each field its condition, extents, tags and equals.
func (c *checker) resolveExpressions(st *model.Struct) {
	var lastRemain *model.Field
	for _, f := range st.Members() {
		src := c.written[f]
		if src == nil {
			continue
		}
		s := scope{checker: c, st: st, field: f}
		sound := s.presence(src.If) && s.list(src) && s.size(src) && s.maxSize(src) && s.equals(src.Equals) && s.arguments(src)
		if u, ok := f.Type.(*model.Union); ok {
			sound = s.tags(u, src) && sound
		}
		if !sound {
			c.structs[st].faulty = true
		}
		if f.If != nil && f.If.Remain {
			f.If.After, lastRemain = lastRemain, f
		}
	}
}

func (s scope) presence(e *syntax.Expr) bool {
	if e == nil {
		return true
	}
	f := s.field
	required, remain := s.cutRemain(e)
	if !remain {
		f.If = &model.Condition{Expr: s.condition(e)}
		return f.If.Expr != nil
	}
	if f.Role == model.Const {
		s.Errorf(e.Pos, "a constant is not kept, so encoding could not tell whether bytes remained; give the field a range of one value instead")
		return false
	}
	f.If = &model.Condition{Expr: model.IntLit(0), Remain: true}
	if required != nil {
		f.If.Required = s.condition(required)
		return f.If.Required != nil
	}
	return true
}

// cutRemain takes a leading bytes_remain off a chain of "or".
func (s scope) cutRemain(e *syntax.Expr) (others *syntax.Expr, found bool) {
	if e.Op != "or" {
		return nil, s.isWord(e, "bytes_remain")
	}
	if others, found = s.cutRemain(e.Args[0]); others == nil {
		return e.Args[1], found
	}
	return &syntax.Expr{Pos: others.Pos, Op: e.Op, Args: []*syntax.Expr{others, e.Args[1]}}, found
}

func (s scope) size(src *syntax.Field) bool {
	f := s.field
	if _, isNumber := f.Type.(*model.Int); isNumber || src.Size == nil || f.Size != nil {
		return true
	}
	if f.Size = s.extent(src.Size, "size"); f.Size == nil {
		return false
	}
	if _, constant := f.Size.Constant(); f.List != nil && !constant {
		s.Errorf(src.Size.Pos, `in a list, "size" is that of one item and must be constant; "total_size" is that of the whole list`)
	}
	if t, ok := f.Type.(*model.Text); ok {
		s.pad(f, t, src.Pad)
	}
	return true
}

// maxSize bounds bytes or text that reach to the end.
func (s scope) maxSize(src *syntax.Field) bool {
	f := s.field
	if _, isVarint := f.Type.(*model.Int); isVarint || src.MaxSize == nil {
		return true
	}
	if !f.Size.Rest {
		s.Errorf(src.At("max_size"), `"max_size" goes with "size: rest"; to bound another size, give its length field a range`)
		return false
	}
	f.Size.Max = s.numberWithin(src.MaxSize, "max_size", 1, maxPacket)
	return true
}

func (s scope) extent(e *syntax.Expr, what string) *model.Extent {
	if s.isWord(e, "rest") {
		return rest()
	}
	x := s.integer(e)
	switch n, constant := x.(model.IntLit); {
	case x == nil:
	case constant && (n < 1 || n > maxExtent):
		s.Errorf(e.Pos, "a constant %s is from 1 to %d, not %d", what, maxExtent, n)
	case bounds(x).Max.Sign() < 0:
		s.Errorf(e.Pos, "the %s is always negative", what)
	default:
		return &model.Extent{Expr: x}
	}
	return nil
}

func (s scope) equals(e *syntax.Expr) bool {
	if e == nil {
		return true
	}
	f := s.field
	f.Equals = s.integer(e)
	if n, constant := f.Equals.(model.IntLit); constant {
		f.Role, f.Equals = model.Const, nil
		f.ConstInt = s.rawValue(&syntax.Number{Word: syntax.Word{Pos: e.Pos, Text: model.Describe(n)}, Value: big.NewInt(int64(n))}, f.Type.(*model.Int))
		return f.ConstInt != nil
	}
	return f.Equals != nil
}
