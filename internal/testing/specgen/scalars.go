package specgen

import (
	"fmt"
	"strconv"
	"strings"
)

// The methods of generator in this file return the keys of a field, and those of builder add one.

// endian returns a key for the byte order of a value, or nothing where the spec's will do.
func (g *generator) endian(size int, maySwap bool) string {
	switch {
	case size == 1, g.hasEndian && g.chance(50):
		return ""
	case size == 4 && maySwap && g.chance(50):
		return ", endian: " + pick(g, "big_swapped", "little_swapped")
	case g.hasParams && g.chance(25):
		return ", endian: " + pick(g, "big if flip else little", "big if not flip and stride < 3 else little")
	}
	return ", endian: " + pick(g, "big", "little")
}

func (g *generator) unsigned(size int) string {
	return fmt.Sprintf("type: u%d%s", size*8, g.endian(size, true))
}

func (g *generator) integer() string {
	size, signed := pick(g, 1, 1, 2, 2, 3, 4, 4, 5, 6, 7, 8, 8), g.chance(40)
	letter := "u"
	if signed {
		letter = "i"
	}
	return fmt.Sprintf("type: %s%d%s%s", letter, size*8, g.endian(size, true), g.meaning(size*8, signed))
}

func (g *generator) bcd() string {
	size, kind := 1+g.IntN(8), pick(g, "bcd", "signed_bcd")
	meaning := pick(g, "", "", ", scale: 0.001", ", sentinel: 99", ", range: 1..59", ", scale: 10, offset: -5")
	if filler := strings.Repeat("f", 2*size-1); kind == "bcd" && size <= 6 && g.chance(60) {
		meaning = pick(g, "", ", scale: 0.01", ", range: 1..59") +
			pick(g, ", sentinel: 0xf"+filler, ", sentinel: {0xe"+filler+": fault, 0: none}")
	}
	return fmt.Sprintf("type: %s, size: %d%s%s", kind, size, g.endian(size, false), meaning)
}

// meaning returns keys that say what a binary integer means.
func (g *generator) meaning(bits int, signed bool) string {
	if bits < 4 {
		return ""
	}
	var keys string
	switch g.IntN(10) {
	case 0, 1, 2:
		keys = ", " + pick(g, "scale: 0.1", "scale: 0.032", "scale: 1/256", "scale: 1/3", "scale: 100/7, offset: 0.5", "scale: 10",
			"offset: -20", "scale: 0.5, offset: -40", "scale: -0.25", "scale: 1/65535", "scale: 0.000000001", "scale: -3, offset: 7")
		keys += ", unit: " + strconv.Quote(pick(g, units...))
	case 3:
		enum := smallEnum
		if signed {
			enum = signedEnum
		} else if bits == 64 {
			enum = wideEnum
		}
		keys = ", enum: " + g.Prefix + enum + pick(g, "", "", ", range: enum")
	case 4:
		keys = ", epoch: " + pick(g, "unix", "2013-01-01T00:00:00Z", "0001-01-01T00:00:00Z", "9999-12-01T00:00:00Z") +
			pick(g, "", "", ", scale: 60", ", scale: 86400", ", scale: 0.001", ", scale: 1/256", ", scale: 0.000000001")
	case 5:
		if signed {
			keys = ", range: " + pick(g, "-5..5", "[-8..-2, 0, 7]")
		} else {
			keys = pick(g, ", range: 1..12", ", range: [0..9, 14]", ", scale: 0.5, range: 1..6.5", ", supported: [1, 3..9]", ", supported: 2..9, range: 0..7")
		}
	}
	if g.chance(10) && !strings.Contains(keys, "enum") {
		return keys + ", sentinel: " + pick(g, "{0: external, 7: error}", "{2: nan}")
	}
	if g.chance(20) {
		if signed {
			return keys + fmt.Sprintf(", sentinel: %s", pick(g, "-1", fmt.Sprintf("%#x", uint64(1)<<(bits-1))))
		}
		return keys + fmt.Sprintf(", sentinel: %#x", pick(g, 0, ^uint64(0)>>(64-bits), ^uint64(0)>>(64-bits)))
	}
	return keys
}

func (g *generator) calendar() string {
	part := func(name string) string {
		return fmt.Sprintf("{name: %s, type: %s}", name, pick(g, "u8", "bcd, size: 1", "u8, range: 0..99"))
	}
	base, fields := pick(g, 2000, 1970), []string{part("year"), part("month"), part("day")}
	switch g.IntN(4) {
	case 0:
		base, fields[0] = 0, "{name: year, type: u16, endian: little}"
	case 1:
		fields = []string{"{bits: u24, endian: big, fields: [{name: year, at: 9-15}, {name: month, at: 5-8}, {name: day, at: 0-4}]}"}
	}
	for _, name := range []string{"hour", "minute", "second"}[:g.IntN(4)] {
		fields = append(fields, part(name))
	}
	if g.chance(20) {
		fields = append(fields, "{type: reserved, size: 1}")
	}
	g.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
	return fmt.Sprintf("calendar: {base_year: %d}, fields: %s", base, sequence(fields))
}

// scalar returns a value of constant size that can be repeated or optional.
func (g *generator) scalar() string {
	switch g.IntN(14) {
	case 0, 1:
		return g.float()
	case 8:
		return g.symmetric()
	case 9:
		return g.digits()
	case 10:
		return g.flaggedCalendar()
	case 2:
		return "type: bool" + pick(g, "", ", sentinel: 0xff")
	case 3, 4:
		return g.bcd()
	case 5:
		return fmt.Sprintf("type: text, size: %d%s", 1+g.IntN(8), pick(g, "", ", pad: space", ", pad: none", ", pad: 0xff"))
	case 6:
		return fmt.Sprintf("type: bytes, size: %d", 1+g.IntN(5))
	case 7:
		return g.calendar()
	}
	return g.integer()
}

func (g *generator) constantKeys() string {
	return pick(g, "type: u8, const: 0x16", "type: i16, endian: little, const: -2", "type: u64, endian: big, const: 0xfedcba9876543210",
		"type: bytes, const: 00ff10", `type: text, const: "a\"%s"`, "type: u32, endian: big_swapped, const: 0x01020304",
		"type: signed_bcd, size: 2, endian: little, const: -12", "type: sign_magnitude, size: 2, endian: big, const: -3", "type: ones_complement, size: 1, const: 0xf0")
}

func (b *builder) number()   { b.add("%s", b.integer()) }
func (b *builder) constant() { b.add("%s", b.constantKeys()) }

// flat adds a field of constant size.
func (b *builder) flat() {
	switch b.IntN(10) {
	case 0:
		b.addUnnamed("type: reserved, size: %d", 1+b.IntN(3))
	case 1:
		b.constant()
	case 2:
		b.container()
	case 3:
		b.add("%s, count: %d", b.scalar(), 1+b.IntN(3))
	default:
		b.add("%s", b.scalar())
	}
}

// bitField returns the keys for what a bit field holds, each after a comma.
func (g *generator) bitField(width int, mayBeConstant bool) string {
	switch {
	case mayBeConstant && g.chance(10):
		return fmt.Sprintf(", const: %d", g.Uint64()>>(64-width))
	case width == 1:
		return pick(g, "", ", invert: true", ", type: uint", ", type: int")
	case g.chance(10):
		kind := pick(g, "ones_complement", "sign_magnitude")
		return ", type: " + kind + g.symmetricMeaning(kind, width)
	case g.chance(10):
		return ", type: bcd" + pick(g, "", ", scale: 0.1", ", sentinel: 3")
	case g.chance(30):
		return ", type: int" + g.meaning(width, true)
	}
	return g.meaning(width, false)
}

func (b *builder) container() {
	size := pick(b.generator, 1, 1, 2, 2, 3, 4, 4, 5, 6, 7, 8)
	var members []string
	for bit := b.IntN(2); bit < size*8 && len(members) < 5; bit += pick(b.generator, 0, 0, 0, 2) {
		width := min(pick(b.generator, 1, 1, 1+b.IntN(8), 1+b.IntN(size*8)), size*8-bit)
		at := strconv.Itoa(bit)
		if width > 1 {
			at += "-" + strconv.Itoa(bit+width-1)
		}
		members = append(members, fmt.Sprintf("{name: %s, at: %s%s}", b.name(), at, b.bitField(width, true)))
		bit += width
	}
	b.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	b.addGroup(fmt.Sprintf("bits: u%d%s, fields: %s", size*8, b.endian(size, true), sequence(members)))
}

func (b *builder) packed() {
	var members []string
	for range 1 + b.IntN(4) {
		width := pick(b.generator, 1, 1+b.IntN(16), 1+b.IntN(16), 1+b.IntN(64))
		switch b.IntN(6) {
		case 0:
			members = append(members, fmt.Sprintf("{type: reserved, width: %d}", width))
		case 1, 2:
			members = append(members, fmt.Sprintf("{name: %s, width: %d, count: %d%s}", b.name(), width, 1+b.IntN(5), b.bitField(width, false)))
		default:
			members = append(members, fmt.Sprintf("{name: %s, width: %d%s}", b.name(), width, b.bitField(width, true)))
		}
	}
	b.addGroup(fmt.Sprintf("packed: %s, fields: %s", b.packing(), sequence(members)))
}

func (g *generator) packing() string { return pick(g, "msb_first", "lsb_first") }

func (b *builder) addGroup(keys string) {
	switch {
	case b.chance(60):
		b.addUnnamed("%s", keys)
	case b.chance(25):
		b.add("%s, count: 2", keys)
	default:
		b.add("%s", keys)
	}
}

func (b *builder) packedList() {
	var count string
	if b.chance(50) {
		count = b.add("type: u8")
	} else {
		count = b.amount()
	}
	width := pick(b.generator, 1, 3, 7, 8, 12, 14, 1+b.IntN(64))
	b.addUnnamed("packed: %s, fields: [{name: %s, width: %d, count: %q%s}]", b.packing(), b.name(), width, count, b.bitField(width, false))
}

var algorithms = map[int][]string{
	1: {"xor", "xor, init: 0x55", "sum", "negated_sum", "negated_sum, init: 1", "CRC-8/SMBUS", "CRC-8/MAXIM-DOW", "{poly: 0x31, init: 0xfe, reflect_out: true}"},
	2: {"sum", "sum, init: 0xfff0", "negated_sum", "CRC-16/ARC", "CRC-16/X-25", "CRC-16/XMODEM", "CRC-16/RIELLO", "CRC-16/DNP", "{poly: 0x1021, init: 0x1234, reflect_in: true, xor_out: 0xff}"},
	4: {"sum", "negated_sum, init: 0xfffffff0", "CRC-32/ISO-HDLC", "CRC-32/ISCSI", "{poly: 0x814141ab, init: 1}"},
}

// checksum adds one over earlier fields, and sometimes over a later one too.
func (b *builder) checksum() {
	if len(b.named) == 0 {
		b.number()
	}
	size, later := pick(b.generator, 1, 2, 2, 4), ""
	if b.chance(25) {
		later = b.name()
	}
	variant := func() string {
		first := b.IntN(len(b.named))
		last := first + b.IntN(len(b.named)-first)
		over := b.named[first]
		if last > first {
			over += ".." + b.named[last]
		}
		if later != "" {
			over = pick(b.generator, later, sequence([]string{over, later}), sequence([]string{later, over}))
		}
		return fmt.Sprintf("{algorithm: %s, over: %s}", pick(b.generator, algorithms[size]...), over)
	}
	checksum := variant()
	if b.hasParams && b.chance(30) {
		cases := []string{"plain: " + checksum, "default: " + variant(), "func: " + variant()}
		checksum = "{switch: flavour, cases: {" + strings.Join(cases, ", ") + "}}"
	}
	b.add("%s, checksum: %s", b.unsigned(size), checksum)
	if later != "" {
		b.addNamed(later, "%s", b.item())
	}
}
