package specgen

// continued adds a list whose items say whether another follows.
func (b *builder) continued() {
	more := b.name()
	switch b.IntN(3) {
	case 0:
		b.add("type: %s, while: %q", pick(b.generator, "u8", "varint, max_size: 2"), pick(b.generator, "item & 1 == 1", "item > 99 + "+b.operand()+" % 7"))
	case 1:
		b.add("while: item.%s, bits: u8, fields: [{name: %s, at: 0-5}, {name: %[1]s, at: %[3]s}]", more, b.name(), pick(b.generator, "7", "6-7, type: flag"))
	default:
		item := b.inner()
		item.flat()
		more = item.add("type: bool")
		item.fill(b.IntN(2))
		b.add("while: not item.%s, %s", more, item.inline())
	}
}

func (g *generator) terminator() string { return pick(g, `"00"`, "ff", "0d0a", "aa aa", "00 00 01") }

// terminated adds a list, text or bytes that a terminator ends.
func (b *builder) terminated() {
	if b.chance(70) {
		b.add("type: %s, terminator: %s%s", pick(b.generator, "text", "bytes"), b.terminator(), pick(b.generator, "", "", ", count: 2", ", count: "+b.add("type: u8")))
	}
	item := b.inner()
	item.flat()
	item.fill(b.IntN(2))
	b.add("%s, terminator: %s", pick(b.generator, b.integer(), b.varint(), item.inline()), b.terminator())
}

// leftovers ends a struct with a tail, which may take what the field before it leaves.
func (b *builder) leftovers() {
	switch b.IntN(5) {
	case 0:
		b.add("%s, if: bytes_remain", b.item())
	case 1:
		item := b.inner()
		item.add("type: u8")
		item.add("type: bytes, size: %s", item.add("type: u8"))
		b.add("%s, while: bytes_remain >= 2", item.inline())
	case 2, 3:
		size := 2 + b.IntN(3)
		if b.add("%s, while: bytes_remain >= %d", b.unsigned(size), size-b.IntN(size-1)); b.chance(25) {
			return
		}
	}
	b.add("type: %s, size: rest%s", pick(b.generator, "reserved", "reserved", "bytes"), pick(b.generator, "", "", ", max_size: 1", ", max_size: 3"))
}

// emptyItems adds a list whose items take no bytes under some parameters.
func (b *builder) emptyItems() {
	if !b.hasParams || b.nesting > 0 {
		b.continued()
		return
	}
	item := b.newBuilder(maxNesting)
	item.add("%s, %s", b.scalar(), pick(b.generator, "if: flip", "count: rows", "count: stride % 3"))
	b.add("%s, count: %s", item.inline(), pick(b.generator, "rows", "rows + 1", "2"))
}
