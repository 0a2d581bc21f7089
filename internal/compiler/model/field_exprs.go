package model

import "slices"

// Extents returns the extent of the field's list and its size, those that it has, in that order.
func (f *Field) Extents() []*Extent {
	extents := []*Extent{f.Size}
	if f.List != nil {
		extents = []*Extent{f.List.Extent, f.Size}
	}
	return slices.DeleteFunc(extents, func(e *Extent) bool { return e == nil })
}

// Order returns the byte order of a number or a container, and otherwise the zero Order.
func (f *Field) Order() Order {
	switch t := f.Type.(type) {
	case *Int:
		return t.Order
	case *Float:
		return t.Order
	case *Group:
		return t.Order
	case *Bytes, *Text, *Struct, *Union, *External:
	}
	return Order{}
}

// Shaping returns the expressions that decide the field's shape or value: its
// Equals, condition, extents, tags, arguments and the More of its list.
func (f *Field) Shaping() []Expr {
	exprs := []Expr{f.Equals}
	if f.If != nil {
		exprs = append(exprs, f.If.Expr, f.If.Required)
	}
	for _, e := range f.Extents() {
		exprs = append(exprs, e.Expr)
	}
	if u, ok := f.Type.(*Union); ok {
		exprs = append(exprs, u.Tags...)
	}
	for _, arg := range f.Args {
		exprs = append(exprs, arg.Value)
	}
	if f.List != nil {
		exprs = append(exprs, f.List.More)
	}
	return slices.DeleteFunc(exprs, func(e Expr) bool { return e == nil })
}

// Expressions returns those of Shaping, and the one that chooses the byte order.
func (f *Field) Expressions() []Expr {
	if bigIf := f.Order().BigIf; bigIf != nil {
		return append(f.Shaping(), bigIf)
	}
	return f.Shaping()
}
