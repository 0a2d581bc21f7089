package lua

import (
	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// list describes a field's list for runtime/list.lua, which has a function for each way to end.
func list(f *model.Field) table {
	var t table
	switch l := f.List; l.End {
	case model.AfterCount:
		t.set("ends", `"after_count"`)
		t.set("count", expression(l.Extent.Expr))
		t.set("item_min_size", f.ItemMinSize)
		t.flag("flat_items", f.HasFlatItems())
		t.text("packing", describe.Packing(l.Packing))
	case model.AfterSize:
		t.set("ends", `"after_size"`)
		t.set("extent", extent(l.Extent))
		if f.ItemSize != model.Varies {
			t.set("item_size", f.ItemSize)
		}
		t.flag("flat_items", f.HasFlatItems())
	case model.AfterLastItem:
		t.set("ends", `"after_last_item"`)
		t.set("more", expression(l.More))
	case model.AtTerminator:
		t.set("ends", `"at_terminator"`)
		t.set("terminator", quote(string(l.Terminator)))
	case model.WhenFewRemain:
		t.set("ends", `"when_few_remain"`)
		t.set("extent", extent(l.Extent))
		t.set("least", l.Least)
	}
	return t
}
