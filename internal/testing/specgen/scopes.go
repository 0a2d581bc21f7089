package specgen

import (
	"fmt"
	"slices"
	"strings"
)

// inner returns a builder for a struct that is written in place, which may use what is around it.
func (b *builder) inner() *builder {
	inner := b.newBuilder(b.nesting + 1)
	if b.chance(50) {
		inner.names.names = slices.Clone(b.names.names)
		inner.names.extra = b.names.extra
		// Only a struct's own fields can stand before "otherwise".
		inner.numbers = slices.DeleteFunc(slices.Clone(b.numbers), func(number string) bool { return strings.Contains(number, " otherwise ") })
		inner.flags = slices.Clone(b.flags)
	}
	if b.chance(20) {
		inner.keys = "endian: " + pick(b.generator, "big", "little") + ", "
	}
	return inner
}

// withArguments adds a named struct that takes values from outside it, alone or as a case.
func (b *builder) withArguments() {
	inner := b.newBuilder(maxNesting)
	number, flag, level := inner.name(), inner.name(), inner.name()
	inner.keys = fmt.Sprintf("params: {%s: {type: u8, range: 0..4}, %s: {type: bool}, %s: {enum: %s}}\n    endian: little\n    ", number, flag, level, b.Prefix+smallEnum)
	inner.numbers, inner.flags = []string{number}, []string{flag, "(" + level + " == none)"}
	inner.flat()
	inner.computed()
	inner.optional()
	args := fmt.Sprintf("args: {%s: %q, %s: %q, %s: %s}", number, b.operand()+" % 5", flag, b.condition(), level, pick(b.generator, "none", "3"))
	if name := b.declare(b.typeName(), inner); b.chance(30) {
		b.add("switch: %s, %s, cases: %s", b.add("type: u8"), args, cases([]string{"1", "2"}, []string{name, b.declareFlat()}))
	} else {
		b.add("type: %s, %s%s", name, args, pick(b.generator, "", "", ", count: 2"))
	}
}

// casesInPlace adds a union whose cases are written in it, and see the fields before it.
func (b *builder) casesInPlace() {
	b.control()
	tag, keys := b.add("type: u8"), []string{"1", "2"}
	if b.chance(40) {
		tag, keys = b.add("type: u8, enum: %s", b.Prefix+groupedEnum), []string{"idle", "busy"}
	}
	structs := make([]string, 2)
	for i := range structs {
		inner := b.inner()
		inner.optional()
		structs[i] = fmt.Sprintf("{name: %s, %s}", b.typeName(), inner.inline())
	}
	b.add("switch: %s, cases: %s", tag, cases(keys, structs))
}

// announced adds a field, and before it the flag that encoding fills in.
func (b *builder) announced() {
	flag := b.name()
	switch b.IntN(3) {
	case 0:
		b.addNamed(flag, "type: bool, fill: true")
	case 1:
		b.addUnnamed("packed: msb_first, fields: [{name: %s, width: 3}, {name: %s, width: 1, fill: true}]", b.name(), flag)
	default:
		b.addUnnamed("bits: u16, endian: big, fields: [{name: %s, at: 9, fill: true, invert: %t}, {name: %s, at: 0-3}]", flag, b.chance(30), b.name())
	}
	if b.add("%s, if: %s%s", b.item(), pick(b.generator, "", "not "), flag); b.chance(25) {
		b.add("type: u8, if: %s", flag)
	}
}

// lookalikes returns messages that only their supported values and lengths tell apart.
func (g *generator) lookalikes(direction string) (text string) {
	tag := pick(g, "{name: kind, type: u8, %s}", "{bits: u16, endian: little, fields: [{name: kind, at: 4-11, %s}]}", "{name: kind, type: u32, endian: big_swapped, %s}")
	for i, values := range []string{"supported: [2..5, 200]", "supported: 6..9, sentinel: 255", "const: 1", "const: 1"} {
		b, keys := g.newBuilder(0), []string{"direction: " + direction, "ports: [77]"}
		b.fields = append(b.fields, fmt.Sprintf(tag, values))
		if i < 2 {
			b.fill(1)
		} else if i == 3 {
			b.isOpen, keys = true, append(keys, "min_size: 6")
			b.add("type: u8, total_size: rest")
		}
		text += g.message(b, keys)
	}
	return text
}
