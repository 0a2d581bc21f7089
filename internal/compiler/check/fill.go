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
		eachReference(func(ref *model.FieldRef) { used[ref.Path[0]] = true }, exprs...)
	}
	// free returns the field that e is, if the encoder may choose its value.
	free := func(e model.Expr) *model.Field {
		ref, ok := e.(*model.FieldRef)
		if !ok || len(ref.Path) > 1 || ref.Ahead != nil || used[ref.Field()] || model.IsBool(e) || typeOf(e).Sentinel != nil {
			return nil
		}
		return ref.Field()
	}
	for _, f := range st.Fields {
		if f.If != nil {
			use(f.Shaping()...)
			continue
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
	switch e := e.(type) {
	case *model.FieldRef:
		return e, 1, 0
	case *model.Binary:
		x, y := e.X, e.Y
		if _, constant := x.(model.IntLit); constant && e.Op != model.Sub {
			x, y = y, x
		}
		n, constant := y.(model.IntLit)
		ref, mul, add = linear(x)
		// Small terms keep the encoder's arithmetic far from overflow.
		if !constant || max(int64(n), -int64(n), mul, -mul, add, -add) > maxPacket {
			break
		}
		switch e.Op {
		case model.Add:
			return ref, mul, add + int64(n)
		case model.Sub:
			return ref, mul, add - int64(n)
		case model.Mul:
			return ref, mul * int64(n), add * int64(n)
		}
	}
	return nil, 0, 0
}

// checkNestedReferences refuses the use of a value that a nested struct does not keep.
func (c *checker) checkNestedReferences(st *model.Struct) {
	for _, f := range st.Members() {
		eachReference(func(ref *model.FieldRef) {
			if len(ref.Path) > 1 && !ref.Field().Kept() {
				c.Errorf(f.Pos, "an expression cannot use %s, which its own struct fills in and does not keep", model.Describe(ref))
			}
		}, f.Shaping()...)
	}
}
