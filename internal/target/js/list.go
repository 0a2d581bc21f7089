package js

import "github.com/meterwire/meterwire/internal/compiler/model"

// fieldType returns the type of a whole field, which may be a list. Its runtime is lists.js.
func (s *script) fieldType(f *model.Field) string {
	item, l := s.itemType(f), f.List
	if l == nil {
		return item
	}
	switch l.End {
	case model.AfterCount:
		if l.Packing != model.Container {
			return call("packedList", item, extent(l.Extent), packings[l.Packing])
		}
		if f.Flat || f.Group != nil {
			// Its run or group has been seen to fit.
			return call("list", item, extent(l.Extent))
		}
		return call("list", item, extent(l.Extent), itemSize(f, "least", f.ItemMinSize))
	case model.AfterSize:
		if f.ItemSize == model.Varies {
			return call("listOfSize", item, extent(l.Extent))
		}
		return call("listOfSize", item, extent(l.Extent), itemSize(f, "each", f.ItemSize))
	case model.AfterLastItem:
		return call("listWhile", item, quote(model.Describe(l.More)), lambda("v, item", notation.Write(l.More).Text))
	case model.AtTerminator:
		return call("listUntil", item, hexString(l.Terminator))
	case model.WhenFewRemain:
		return call("listWhileBytesRemain", item, extent(l.Extent), number(l.Least))
	}
	panic("js: unknown end of a list")
}

func itemSize(f *model.Field, unlessFlat string, size int) string {
	if f.HasFlatItems() {
		return object("flat: " + number(size))
	}
	return object(unlessFlat + ": " + number(size))
}
