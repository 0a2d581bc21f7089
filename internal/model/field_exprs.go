package model

import "slices"

// Expressions returns those that the field itself has: its condition, extents,
// tags, Equals and byte order.
func (f *Field) Expressions() []Expr {
	exprs, extents := []Expr{f.Equals}, []*Extent{f.Size}
	if f.If != nil {
		exprs = append(exprs, f.If.Expr, f.If.Required)
	}
	if f.List != nil {
		extents = append(extents, f.List.Count, f.List.TotalSize)
	}
	for _, e := range extents {
		if e != nil {
			exprs = append(exprs, e.Expr)
		}
	}
	switch t := f.Type.(type) {
	case *Int:
		exprs = append(exprs, t.Order.BigIf)
	case *Float:
		exprs = append(exprs, t.Order.BigIf)
	case *Group:
		exprs = append(exprs, t.Order.BigIf)
	case *Union:
		exprs = append(exprs, t.Tags...)
	}
	return slices.DeleteFunc(exprs, func(e Expr) bool { return e == nil })
}
