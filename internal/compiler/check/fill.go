package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// findFills finds the lengths, counts and tags that an encoder can work out.
func (c *checker) findFills(st *model.Struct) {
	if c.structs[st].faulty {
		return
	}
	used := map[*model.Field]bool{}
	use := func(exprs ...model.Expr) {
		eachName(func(ref *model.FieldRef) { used[ref.Path[0]] = true }, exprs...)
	}
	// free returns the field that e is, if the encoder may choose its value.
	free := func(e model.Expr) *model.Field {
		ref, ok := e.(*model.FieldRef)
		if !ok || len(ref.Path) > 1 || ref.Ahead != nil || used[ref.Field()] || model.IsBool(e) || !canBeFilled(model.TypeOf(e)) {
			return nil
		}
		return ref.Field()
	}
	for _, f := range st.Fields {
		if f.If != nil {
			c.fillPresence(f, used)
			use(f.Shaping()...)
			continue
		}
		// These are needed while the field is written, before its size is known.
		for _, arg := range f.Args {
			use(arg.Value)
		}
		if f.List != nil {
			use(f.List.More)
		}
		u, isUnion := f.Type.(*model.Union)
		if isUnion && f.List != nil && f.List.TotalSize() != nil {
			// Each item is checked against the tags before the size of them all is known.
			use(u.Tags...)
		}
		for _, extent := range f.Extents() {
			if ref, mul, add := linear(extent.Expr); mul > 0 && free(ref) != nil {
				extent.Fills = &model.Fill{Field: free(ref), Mul: mul, Add: add}
				extent.Fills.Field.Role = model.Filled
			}
			use(extent.Expr)
		}
		if isUnion {
			if f.List == nil {
				fillTags(u, free)
			}
			use(u.Tags...)
		}
	}
	for _, f := range st.Members() {
		if src := c.written[f]; src != nil && src.Fill && f.Role != model.Filled {
			c.Errorf(src.At("fill"), `to be filled, %s must have no sentinel, and its first use must be "if: %[1]s" or "if: not %[1]s" on a later field of the same struct that is not a constant`, f.Name)
		}
	}
}

// canBeFilled reports whether an encoder can leave a gap for a number, and any value that it puts there is one.
func canBeFilled(t *model.Int) bool { return t.Absent() == nil && !t.IsVarint() }

// fillPresence has the encoder set the flag that announces f, if the spec asks for that.
func (c *checker) fillPresence(f *model.Field, used map[*model.Field]bool) {
	condition := f.If.Expr
	if not, ok := condition.(*model.Unary); ok {
		condition = not.X
	}
	ref, ok := condition.(*model.FieldRef)
	if ok && len(ref.Path) == 1 && c.written[ref.Field()].Fill && !used[ref.Field()] && f.Role == model.Stored {
		ref.Field().Role, f.If.Fills = model.Filled, ref.Field()
	}
}

func fillTags(u *model.Union, free func(model.Expr) *model.Field) {
	if u.Default != nil {
		return
	}
	for _, c := range u.Cases {
		if len(c.Matches) > 1 || slices.ContainsFunc(c.Matches[0], func(r model.TagRange) bool { return r.Any || r.Min != r.Max }) {
			return
		}
	}
	var fields []*model.Field
	for _, tag := range u.Tags {
		f := free(tag)
		if f == nil || slices.Contains(fields, f) {
			return
		}
		fields = append(fields, f)
	}
	for _, f := range fields {
		f.Role = model.Filled
	}
	u.Fills = fields
}

// linear returns e as ref*mul + add. If e has another form, mul is 0.
func linear(e model.Expr) (ref model.Expr, mul, add int64) {
	if _, isRef := e.(*model.FieldRef); isRef {
		return e, 1, 0
	}
	b, isBinary := e.(*model.Binary)
	if !isBinary {
		return nil, 0, 0
	}
	x, y := b.X, b.Y
	if _, constant := x.(model.IntLit); constant && b.Op != model.Sub {
		x, y = y, x
	}
	n, constant := y.(model.IntLit)
	ref, mul, add = linear(x)
	switch {
	case !constant || max(int64(n), -int64(n), mul, -mul, add, -add) > maxPacket:
		// Small terms keep the encoder's arithmetic far from overflow.
	case b.Op == model.Add:
		return ref, mul, add + int64(n)
	case b.Op == model.Sub:
		return ref, mul, add - int64(n)
	case b.Op == model.Mul:
		return ref, mul * int64(n), add * int64(n)
	}
	return nil, 0, 0
}

// checkNestedReferences refuses the use of a value that a nested struct does not keep.
func (c *checker) checkNestedReferences(st *model.Struct) {
	for _, f := range st.Members() {
		check := func(ref model.Expr, path []*model.Field) {
			if len(path) > 1 && !path[len(path)-1].Kept() {
				c.Errorf(f.Pos, "an expression cannot use %s, which its own struct fills in and does not keep", model.Describe(ref))
			}
		}
		eachName(func(ref *model.FieldRef) { check(ref, ref.Path) }, f.Shaping()...)
		eachName(func(ref *model.ItemRef) { check(ref, ref.Path) }, f.Shaping()...)
	}
}
