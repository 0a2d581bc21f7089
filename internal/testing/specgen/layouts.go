package specgen

import (
	"fmt"
	"strings"
)

// item returns the keys of a value of at least one byte that ends by itself.
func (b *builder) item() string {
	switch {
	case len(b.closed) > 0 && b.chance(25):
		return "type: " + pick(b.generator, b.closed...)
	case b.nesting < maxNesting && b.chance(20):
		inner := b.inner()
		inner.flat()
		inner.fill(b.IntN(2))
		return inner.inline()
	case b.chance(10):
		return b.varint()
	}
	return b.scalar()
}

// filler returns the keys of a field that fills a given number of bytes, up to the colon before that number.
func (b *builder) filler() string {
	switch n := b.IntN(6); {
	case n == 0:
		return "type: text, size"
	case n == 1 && len(b.open) > 0:
		return "type: " + pick(b.generator, b.open...) + ", size"
	case n == 2 && len(b.closed) > 0:
		return "type: " + pick(b.generator, b.closed...) + ", size"
	case n >= 4:
		return b.item() + ", total_size"
	}
	return "type: bytes, size"
}

func (b *builder) nested() {
	inner := b.inner()
	inner.flat()
	inner.fill(1)
	b.add("%s", inner.inline())
}

func (b *builder) array() { b.add("%s, count: %d", b.item(), 1+b.IntN(3)) }

// length adds a field for a length or count that encoding can fill in.
func (b *builder) length() string {
	switch b.IntN(8) {
	case 0:
		name := b.name()
		b.addUnnamed("bits: u16, endian: little, fields: [{name: %s, at: %s}, {name: %s, at: 0}]", name, pick(b.generator, "3-12", "[1-2, 8-15]"), b.name())
		return name
	case 1:
		return b.add("type: %s", pick(b.generator, "bcd, size: 2, endian: big", "i16, endian: big", "u8, range: 1..200", "u64, endian: little, range: 0..1000",
			`digits, format: "%03u"`, "ones_complement, size: 1", "varint"))
	case 2, 3:
		return b.add("%s", b.unsigned(2+b.IntN(3)))
	}
	return b.add("type: u8")
}

// prefixed adds a length or count, and what it measures.
func (b *builder) prefixed() {
	length := b.length()
	if b.chance(15) {
		b.add("type: u16, endian: big, equals: %s", length)
	}
	if b.chance(20) {
		b.flat()
	}
	switch b.IntN(6) {
	case 0, 1:
		b.add("%s, count: %s%s", b.item(), length, pick(b.generator, "", "", " + 1", " - 1"))
	case 2:
		b.add("type: bytes, size: %s * 2%s", length, pick(b.generator, "", " + 1", " - 2"))
	default:
		b.add("%s: %s%s", b.filler(), length, pick(b.generator, "", "", " - 3"))
	}
	if b.chance(20) {
		b.add("type: u8, if: %s > 2", length)
	}
}

// computed adds a field whose extent the caller must keep in step with others.
func (b *builder) computed() {
	switch amount := b.amount(); b.IntN(5) {
	case 0, 1:
		b.add("%s, count: %q", b.item(), amount)
	case 2:
		b.add("type: %s: %q", pick(b.generator, "u8, total_size", "i16, endian: big, total_size"), amount)
	default:
		b.add("type: %s, size: %q", pick(b.generator, "bytes", "text"), amount)
	}
}

func (b *builder) optional() {
	switch condition := b.condition(); b.IntN(8) {
	case 0:
		b.add("%s, if: %q", b.constantKeys(), condition)
	case 1:
		b.add("%s, count: 2, if: %q", b.item(), condition)
	case 2:
		b.add("%s, count: %q, if: %q", b.item(), b.amount(), condition)
	case 3:
		filler := b.filler()
		b.add("%s: %s, if: %q", filler, b.add("type: u8"), condition)
	default:
		b.add("%s, if: %q", b.item(), condition)
	}
}

func (b *builder) equals() {
	if amount := b.amount(); b.chance(25) {
		b.addUnnamed("bits: u8, fields: [{name: %s, at: 2-7, equals: %q}]", b.name(), amount)
	} else {
		b.add("type: %s, equals: %q", pick(b.generator, "u8", "i24, endian: little", "u64, endian: big"), amount)
	}
}

func (b *builder) external() {
	if len(b.Externals) == 0 {
		b.prefixed()
		return
	}
	switch keys := "external: " + pick(b.generator, b.Externals...); b.IntN(4) {
	case 0:
		b.add("%s, size: 3%s", keys, pick(b.generator, "", ", count: 2"))
	case 1:
		b.add("%s, size: 2, if: %q", keys, b.condition())
	default:
		b.add("%s, size: %s", keys, b.length())
	}
}

// tail ends a struct with fields that read to the end.
func (b *builder) tail() {
	b.isOpen = true
	trailer := pick(b.generator, func() {}, func() {}, b.flat, func() {
		b.add("type: u8, checksum: {algorithm: xor, over: %s}", b.named[len(b.named)-1])
	})
	if b.chance(25) {
		amount := b.operand() + " % 3"
		condition := b.condition()
		trailer = func() {
			b.add("type: bytes, size: %q", amount)
			b.add("type: u16, endian: big, if: %q", condition)
		}
	}
	switch n := b.IntN(12); {
	case n >= 8:
		b.leftovers()
	case n < 3:
		// The condition's fields must come before the first that may be left off.
		required := "bytes_remain or " + b.condition()
		for range 1 + b.IntN(3) {
			b.add("%s, if: %q", b.item(), pick(b.generator, "bytes_remain", "bytes_remain", required))
		}
	case n == 3 && len(b.open) > 0:
		b.add("type: %s", pick(b.generator, b.open...))
	case n == 4:
		b.add("switch: %s, cases: %s", b.add("type: u8"), cases([]string{"1", "2"}, b.caseStructs(2, true)))
	default:
		b.add("%s: rest", b.filler())
	}
	trailer()
}

// caseStructs returns different structs. With mayBeOpen, the first reads to the end.
func (b *builder) caseStructs(n int, mayBeOpen bool) []string {
	structs := make([]string, n)
	for i := range structs {
		switch {
		case i == 0 && mayBeOpen && len(b.open) > 0:
			structs[i] = pick(b.generator, b.open...)
		case i == 1 && len(b.closed) > 0:
			structs[i] = pick(b.generator, b.closed...)
		case i == 2 && b.chance(50):
			structs[i] = b.declare(b.typeName(), b.newBuilder(maxNesting))
		default:
			structs[i] = b.declareFlat()
		}
	}
	return structs
}

func cases(keys, structs []string) string {
	pairs := make([]string, len(keys))
	for i, key := range keys {
		pairs[i] = fmt.Sprintf("%q: %s", key, structs[i])
	}
	return "{" + strings.Join(pairs, ", ") + "}"
}

// filledUnion adds a union whose tags encoding fills in.
func (b *builder) filledUnion() {
	tags, keys := "", []string{"0", "0x80", "255"}
	switch b.IntN(4) {
	case 0:
		tags, keys = b.add("type: u8, enum: %s", b.Prefix+smallEnum), []string{"none", "type", "string"}
	case 1:
		tags = sequence([]string{b.add("type: u8"), b.add("type: i16, endian: big")})
		keys = []string{"1 -1", "1 300", "2 -1"}
	case 2:
		tags = b.name()
		b.addUnnamed("bits: u16, endian: big, fields: [{name: %s, at: 4-11}]", tags)
	default:
		tags = b.add("%s", b.unsigned(1+b.IntN(4)))
	}
	if b.chance(40) {
		b.add("switch: %s, size: %s, cases: %s", tags, b.length(), cases(keys, b.caseStructs(3, true)))
	} else {
		b.add("switch: %s, cases: %s", tags, cases(keys, b.caseStructs(3, false)))
	}
}

// taggedUnion adds a union whose tags the caller sets.
func (b *builder) taggedUnion() {
	structs := b.caseStructs(3, false)
	var keys string
	switch b.IntN(4) {
	case 0:
		keys = fmt.Sprintf("switch: %q, cases: %s", b.condition(), cases([]string{"true", "false"}, structs))
	case 1:
		keys = fmt.Sprintf("switch: [%q, %q], cases: %s", b.truth(), b.add("type: u8"), cases([]string{"true _", "false 0..3", "false 200"}, structs))
	case 2:
		keys = fmt.Sprintf("switch: %q, cases: %s, default: %s", b.amount(), cases([]string{"1", "2"}, structs), structs[2])
	default:
		structs = append(structs, structs[0])
		keys = fmt.Sprintf("switch: %s, cases: %s", b.add("type: i8"), cases([]string{"-128..-1", "0", "1..9", "127"}, structs))
	}
	switch b.IntN(6) {
	case 0:
		keys += fmt.Sprintf(", if: %q", b.condition())
	case 1:
		if !strings.Contains(keys, structs[2]) {
			keys += fmt.Sprintf(", count: %q", pick(b.generator, "2", b.amount()))
		}
	}
	b.add("%s", keys)
}

// aheadUnion adds a union whose tag comes after it.
func (b *builder) aheadUnion() {
	structs := make([]string, 2)
	for i, keys := range []string{"type: i32, endian: little", "type: u16, endian: big, count: 2"} {
		inner := b.newBuilder(maxNesting)
		inner.add("%s", keys)
		structs[i] = b.declare(b.typeName(), inner)
	}
	tag, holder := b.name(), b.name()
	bits := fmt.Sprintf("bits: u16, endian: little, fields: [{name: %s, at: 6-9}, {name: %s, at: 15}]", tag, b.name())
	path, addTag := tag, func() {
		b.addNamed(tag, "type: %s", pick(b.generator, "u8", "u24, endian: little", "u32, endian: big"))
	}
	switch b.IntN(3) {
	case 0:
		addTag = func() { b.addUnnamed("%s", bits) }
	case 1:
		path, addTag = holder+"."+tag, func() { b.addNamed(holder, "%s", bits) }
	}
	b.add("switch: %s, cases: %s", path, cases([]string{"1", pick(b.generator, "9", "2..9")}, structs))
	if b.chance(50) {
		b.flat()
	}
	addTag()
}

// tagList adds a list of tag, length and value that keeps the items it does not know.
func (b *builder) tagList() {
	unknown := b.newBuilder(maxNesting)
	unknown.add("type: bytes, size: rest")
	item := b.newBuilder(maxNesting)
	tag, length := item.add("type: u8"), item.add("type: u8")
	item.add("switch: %s, size: %s, cases: %s, default: %s", tag, length,
		cases([]string{"1", "2"}, b.caseStructs(2, true)), b.declare(b.typeName(), unknown))
	b.add("type: %s, total_size: %s", b.declare(b.typeName(), item), b.add("%s", b.unsigned(2)))
}

// recursive adds a struct that can contain itself.
func (b *builder) recursive() {
	name, node := b.typeName(), b.newBuilder(maxNesting)
	switch link := node.add("type: u8"); b.IntN(3) {
	case 0:
		node.add("type: %s, count: %s", name, link)
	case 1:
		node.add("type: %s, total_size: %s", name, link)
	default:
		node.add("switch: %s, cases: %s", link, cases([]string{"0", "1"}, []string{b.declareFlat(), name}))
	}
	if b.chance(50) {
		node.number()
	}
	b.add("type: %s", b.declare(name, node))
}
