package golang

import (
	"fmt"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// list reads a list that is not a flat array.
func (d *decoder) list(f *model.Field, target string) {
	path := pathOf(f)
	itemPath, index := path.item()
	item := target + "[" + index + "]"
	if f.List.TotalSize() != nil {
		end := d.part(f, f.List.TotalSize(), "data", path)
		data := upTo("data", end)
		if f.ItemSize > 1 {
			d.shortListIf(fmt.Sprintf("(%s-at)%%%d != 0", end, f.ItemSize), f, data, fmt.Sprintf("int64((%s-at)/%d+1)", end, f.ItemSize))
		}
		if flatItem(f) {
			d.resize(f, target, divided(end+"-at", f.ItemSize))
			d.flatItems(f, target)
			return
		}
		d.resize(f, target, "0")
		d.block(fmt.Sprintf("for %s := 0; at < %s; %[1]s++", index, end), func() {
			d.Linef("%s = wire.Extend(%[1]s, 1)", target)
			d.value(f, item, data, itemPath)
		})
		return
	}
	d.count(f, target)
	switch {
	case isPackedList(f):
		d.packedList(f, target)
	case flatItem(f):
		d.flatItems(f, target)
	default:
		d.block(fmt.Sprintf("for %s := range %s", index, target), func() { d.value(f, item, "data", itemPath) })
	}
}

func (d *decoder) resize(f *model.Field, target, count string) {
	memory := d.reusable(f, d.listKey(f), target)
	if d.listKey(f) == byteSlice {
		memory = "wire.Apart(" + memory + ", data)"
	}
	d.Linef("%s = wire.Resize(%s, %s)", target, memory, count)
}

func divided(code string, divisor int) string {
	if divisor == 1 {
		return code
	}
	return fmt.Sprintf("(%s)/%d", code, divisor)
}

// count checks a list's count against the bytes that are left, and only then makes room for it.
func (d *decoder) count(f *model.Field, target string) {
	if count, fixed := f.List.FixedCount(); fixed {
		d.shortListIf(fmt.Sprintf("%s < %d", divided("len(data)-at", f.ItemMinSize), count), f, "data", fmt.Sprint(count))
		return
	}
	count := d.name(f.CamelName() + "Count")
	d.Linef("%s := %s", count, d.tag(f.List.Count().Expr))
	if _, small := d.smallExtent(f.List.Count().Expr); !small {
		d.failIf(count+" < 0", pathOf(f), "wire.Negative(at, %s)", count)
	}
	room := "int64(" + divided("len(data)-at", max(f.ItemMinSize, 1)) + ")"
	if isPackedList(f) {
		room += fmt.Sprintf("*8/%d", f.Type.(*model.Int).Bits)
	}
	d.shortListIf(count+" > "+room, f, "data", count)
	d.resize(f, target, "int("+count+")")
}

func (d *decoder) shortListIf(condition string, f *model.Field, data, count string) {
	if flatItem(f) {
		d.failIf(condition, fieldPath{}, "%s.ShortItem(%s, at)", d.layoutOfField(f), data)
	} else {
		d.failIf(condition, pathOf(f), "wire.ShortList(%s, at, %s)", data, count)
	}
}

// flatItems reads the items of a slice whose bytes are known to be there.
func (d *decoder) flatItems(f *model.Field, target string) {
	d.eachOfSlice(f, target, func(item string, path fieldPath) {
		d.flatValue(f, item, d.window("data", f.ItemSize), path)
		d.advance(f.ItemSize)
	})
}

// eachOfSlice writes a loop over a slice of flat items.
func (fn *function) eachOfSlice(f *model.Field, slice string, body func(item string, path fieldPath)) {
	path, index := pathOf(f).item()
	fn.block(fmt.Sprintf("for %s := range %s", index, slice), func() {
		item := slice + "[" + index + "]"
		if _, isStruct := f.Type.(*model.Struct); isStruct && holdsData(f) {
			fn.Linef("item := &%s", item)
			item = "item"
		} else if isStruct {
			fn.Linef("_ = %s", index)
		}
		body(item, path)
	})
}

func (d *decoder) packedList(f *model.Field, target string) {
	t, packing := f.Type.(*model.Int), f.List.Packing
	path, index := pathOf(f).item()
	d.block(fmt.Sprintf("for %s := range %s", index, target), func() {
		bitOffset, at := packedItem(spot{origin: "at"}, 0, index, t)
		d.number(f, target+"["+index+"]", loadPacked("data[at:]", bitOffset, packing, t), at, path)
	})
	size := fmt.Sprintf("wire.PackedSize(len(%s), %d)", target, t.Bits)
	d.failIf(fmt.Sprintf("wire.%s(data[at:], int64(len(%s))*%d, wire.SpareBits(len(%[2]s), %[3]d)) != 0", packingNames[packing], target, t.Bits),
		pathOf(f), "wire.WrongPadding(at + %s - 1)", size)
	d.Linef("at += %s", size)
}
