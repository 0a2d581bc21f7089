package check

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// size sets the sizes of st and its fields from those of its inner structs.
func size(st *model.Struct) {
	least, exact, flat := 0, 0, true
	for _, f := range st.Fields {
		sizeField(f)
		if f.If == nil {
			least = addSizes(least, leastSize(f))
		}
		if f.If != nil || f.WireSize == model.Varies || exact == model.Varies {
			exact = model.Varies
		} else {
			exact = addSizes(exact, f.WireSize)
		}
		flat = flat && f.Flat
	}
	st.MinSize, st.Size = least, exact
	st.Flat = flat && len(st.Args) == 0 && !slices.ContainsFunc(st.Members(), func(f *model.Field) bool { return !f.Kept() && f.Role != model.Const })
}

func addSizes(a, b int) int {
	if a == endless || b == endless {
		return endless
	}
	return capped(int64(a) + int64(b))
}

// scalarSize returns the bytes of a number or group that is aligned to bytes, or else 0.
func scalarSize(f *model.Field) int {
	switch t := f.Type.(type) {
	case *model.Int:
		if !isPackedList(f) {
			return t.Bits / 8
		}
	case *model.Float:
		return t.Bits / 8
	case *model.Group:
		return t.Size
	case *model.Bytes, *model.Text, *model.Struct, *model.Union, *model.External:
	}
	return 0
}

func isPackedList(f *model.Field) bool { return f.List != nil && f.List.Packing != model.Container }

func sizeField(f *model.Field) {
	f.ItemSize, f.ItemMinSize = scalarSize(f), scalarSize(f)
	flatType := true
	switch t := f.Type.(type) {
	case *model.Struct:
		flatType = t.Flat
		// A flat struct needs no part round it.
		if n, constant := f.Size.Constant(); constant && t.Flat && n == t.Size {
			f.Size = nil
		}
	case *model.Union, *model.External:
		flatType = false
	case *model.Int:
		if t.IsVarint() {
			f.ItemSize, f.ItemMinSize = model.Varies, 1
		}
	case *model.Float, *model.Bytes, *model.Text, *model.Group:
	}
	for i, inner := range f.Structs() {
		if i == 0 {
			f.ItemSize, f.ItemMinSize = inner.Size, inner.MinSize
		}
		if f.ItemMinSize = min(f.ItemMinSize, inner.MinSize); inner.Size != f.ItemSize {
			f.ItemSize = model.Varies
		}
	}
	if f.Size != nil {
		f.ItemSize, f.ItemMinSize = exactExtent(f.Size), max(f.ItemMinSize, leastExtent(f.Size))
	}
	count, isArray := f.List.FixedCount()
	switch {
	case f.List == nil:
		f.WireSize = f.ItemSize
	case f.List.TotalSize() != nil:
		f.WireSize = exactExtent(f.List.TotalSize())
	case isArray && f.ItemSize != model.Varies:
		f.WireSize = capped(int64(count) * int64(f.ItemSize))
	default:
		f.WireSize = model.Varies
	}
	f.Flat = flatType && f.If == nil && f.WireSize != model.Varies && (f.List == nil || isArray)
}

func exactExtent(e *model.Extent) int {
	if n, constant := e.Constant(); constant {
		return n
	}
	return model.Varies
}

func leastExtent(e *model.Extent) int {
	if e.Rest || e.Terminator != nil {
		return len(e.Terminator)
	}
	return capped(max(bounds(e.Expr).Min.Int64(), 0))
}

// leastSize returns the fewest bytes that a field takes when it is present.
func leastSize(f *model.Field) int {
	if f.List == nil {
		return f.ItemMinSize
	}
	switch f.List.End {
	case model.AfterSize, model.WhenFewRemain:
		return leastExtent(f.List.Extent)
	case model.AfterLastItem:
		return f.ItemMinSize
	case model.AtTerminator:
		return len(f.List.Terminator)
	case model.AfterCount:
	}
	count := int64(leastExtent(f.List.Count()))
	switch {
	case isPackedList(f):
		return capped((count*int64(f.Type.(*model.Int).Bits) + 7) / 8)
	case count > 0 && f.ItemMinSize == endless:
		return endless
	}
	return capped(count * int64(f.ItemMinSize))
}

func describeSize(st *model.Struct) string {
	text := fmt.Sprintf("%d bytes", st.MinSize)
	if st.MinSize == 1 {
		text = "1 byte"
	}
	if st.Size == model.Varies {
		return "at least " + text
	}
	return text
}
