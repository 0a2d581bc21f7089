package golang

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// This is the only file that knows how lists end. Flat arrays are a part of their run.

func (d *decoder) list(f *model.Field, target string) {
	l, path := f.List, pathOf(f)
	_, index := path.item()
	endless := fmt.Sprintf("for %s := 0; ; %[1]s++", index)
	switch l.End {
	case model.AfterCount:
		d.count(f, target)
		switch {
		case isPackedList(f):
			d.packedList(f, target)
		case flatItem(f):
			d.flatItems(f, target)
		default:
			d.block(fmt.Sprintf("for %s := range %s", index, target), func() { d.item(f, target, "data") })
		}
	case model.AfterSize, model.WhenFewRemain:
		end := d.part(f, l.Extent, "data", path)
		data, more := upTo("data", end), "at < "+end
		if l.End == model.AfterSize && f.ItemSize > 1 {
			d.shortListIf(fmt.Sprintf("(%s-at)%%%d != 0", end, f.ItemSize), f, data, fmt.Sprintf("int64((%s-at)/%d+1)", end, f.ItemSize))
		}
		if flatItem(f) && (l.End == model.AfterSize || l.Least == f.ItemSize) {
			d.resize(f, target, divided(end+"-at", f.ItemSize))
			d.flatItems(f, target)
			return
		}
		if l.Least > 1 {
			more = fmt.Sprintf("%s-at >= %d", end, l.Least)
		}
		d.resize(f, target, "0")
		d.block(fmt.Sprintf("for %s := 0; %s; %[1]s++", index, more), func() { d.nextItem(f, target, data) })
	case model.AfterLastItem:
		d.resize(f, target, "0")
		d.block(endless, func() {
			d.nextItem(f, target, "data")
			d.lastItem = target + "[" + index + "]"
			d.Linef("if %s {\nbreak\n}", d.negated(l.More).Text)
		})
	case model.AtTerminator:
		size := len(l.Terminator)
		d.resize(f, target, "0")
		d.block(endless, func() {
			d.failIf(fmt.Sprintf("len(data)-at < %d", size), path, "wire.Unterminated(data, at, %s)", bytesLiteral(l.Terminator))
			d.Linef("if string(data[at:at+%d]) == %s {\nbreak\n}", size, bytesLiteral(l.Terminator))
			d.nextItem(f, target, "data")
		})
		d.advance(size)
	}
}

func (e *encoder) list(f *model.Field, list string) {
	l, path := f.List, pathOf(f)
	itemPath, index := path.item()
	loop := fmt.Sprintf("for %s := range %s", index, list)
	switch l.End {
	case model.AfterCount:
		if isSlice(f) {
			e.fillOrCheckExtent(l.Extent, "len("+list+")", "item", "len(buf)", path)
		}
		e.items(f, list)
	case model.AfterSize, model.WhenFewRemain:
		e.measured(f, l.Extent, path, func() { e.items(f, list) })
	case model.AfterLastItem:
		e.failIf("len("+list+") == 0", path, "wire.NoItems(len(buf))")
		e.block(loop, func() {
			e.Linef("start := len(buf)")
			e.item(f, list)
			e.lastItem = list + "[" + index + "]"
			e.failIf(fmt.Sprintf("last := %s == len(%s)-1; last == %s", index, list, e.term(l.More)), itemPath,
				"wire.WrongMore(start, last, %q)", model.Describe(l.More))
		})
	case model.AtTerminator:
		guard := e.name(f.CamelName() + "Guard")
		e.Linef("%s := wire.TerminatorGuard{Terminator: %s}", guard, bytesLiteral(l.Terminator))
		if flatItem(f) && !holdsData(f) {
			loop = "for range " + list
		}
		e.block(loop, func() {
			e.Linef("%s.Item(buf)", guard)
			e.item(f, list)
		})
		e.try("buf", guard+".End(buf)", path)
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
	room := divided("len(data)-at", max(f.ItemMinSize, 1))
	if count, fixed := f.List.FixedCount(); fixed {
		if f.ItemMinSize > 0 {
			d.shortListIf(fmt.Sprintf("%s < %d", room, count), f, "data", strconv.Itoa(count))
		}
		return
	}
	count := d.name(f.CamelName() + "Count")
	d.Linef("%s := %s", count, d.tag(f.List.Extent.Expr))
	if _, small := d.smallExtent(f.List.Extent.Expr); !small {
		d.failIf(count+" < 0", pathOf(f), "wire.Negative(at, %s)", count)
	}
	switch {
	case isPackedList(f):
		d.shortListIf(fmt.Sprintf("%s > int64(%s)*8/%d", count, room, f.Type.(*model.Int).Bits), f, "data", count)
	case f.ItemMinSize > 0:
		d.shortListIf(fmt.Sprintf("%s > int64(%s)", count, room), f, "data", count)
	}
	d.resize(f, target, "int("+count+")")
}

func (d *decoder) shortListIf(condition string, f *model.Field, data, count string) {
	if flatItem(f) {
		d.failIf(condition, fieldPath{}, "%s.ShortItem(%s, at)", d.layoutOfField(f), data)
	} else {
		d.failIf(condition, pathOf(f), "wire.ShortList(%s, at, %s)", data, count)
	}
}

// nextItem adds an item to a list whose length is not known in advance.
func (d *decoder) nextItem(f *model.Field, list, data string) {
	d.Linef("%s = wire.Extend(%[1]s, 1)", list)
	d.item(f, list, data)
}

// item reads the item that a loop has come to, whose bytes may not be there.
func (d *decoder) item(f *model.Field, list, data string) {
	path, index := pathOf(f).item()
	item := list + "[" + index + "]"
	if !flatItem(f) {
		d.value(f, item, data, path)
		return
	}
	d.failIf(fmt.Sprintf("len(%s)-at < %d", data, f.ItemSize), fieldPath{}, "%s.ShortItem(%s, at-%s*%d)", d.layoutOfField(f), data, index, f.ItemSize)
	d.flatValue(f, item, d.window("data", f.ItemSize), path)
	d.advance(f.ItemSize)
}

// item appends the item that a loop has come to.
func (e *encoder) item(f *model.Field, list string) {
	path, index := pathOf(f).item()
	item := list + "[" + index + "]"
	if !flatItem(f) {
		e.value(f, item, path)
		return
	}
	e.set("at", "len(buf)")
	e.Linef("buf = wire.Extend(buf, %d)", f.ItemSize)
	e.flatValue(f, item, e.window("buf", f.ItemSize), path)
}

// items appends all the items, and nothing between or after them.
func (e *encoder) items(f *model.Field, list string) {
	path, index := pathOf(f).item()
	loop := fmt.Sprintf("for %s := range %s", index, list)
	switch {
	case isPackedList(f):
		t := f.Type.(*model.Int)
		e.set("at", "len(buf)")
		e.Linef("buf = append(buf, make([]byte, wire.PackedSize(len(%s), %d))...)", list, t.Bits)
		e.block(loop, func() {
			bitOffset, at := packedItem(position{origin: "at"}, 0, index, t)
			e.storePacked("buf[at:]", bitOffset, f.List.Packing, t, wireForm(e.number(f, list+"["+index+"]", at, path), t))
		})
	case !flatItem(f):
		e.block(loop, func() { e.item(f, list) })
	case f.ItemSize > 0:
		e.set("at", "len(buf)")
		e.Linef("buf = wire.Extend(buf, len(%s)*%d)", list, f.ItemSize)
		e.eachOfSlice(f, list, func(item string, path fieldPath) {
			e.flatValue(f, item, e.window("buf", f.ItemSize), path)
			e.advance(f.ItemSize)
		})
	}
}

// flatItems reads the items of a slice whose bytes are known to be there.
func (d *decoder) flatItems(f *model.Field, target string) {
	if f.ItemSize == 0 {
		return
	}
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
		bitOffset, at := packedItem(position{origin: "at"}, 0, index, t)
		d.number(f, target+"["+index+"]", d.rawValue(f, loadPacked("data[at:]", bitOffset, packing, t), at, path), at, path)
	})
	size := fmt.Sprintf("wire.PackedSize(len(%s), %d)", target, t.Bits)
	d.failIf(fmt.Sprintf("wire.%s(data[at:], int64(len(%s))*%d, wire.SpareBits(len(%[2]s), %[3]d)) != 0", packingNames[packing], target, t.Bits),
		pathOf(f), "wire.WrongPadding(at + %s - 1)", size)
	d.Linef("at += %s", size)
}
