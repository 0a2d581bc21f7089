package specgen

import (
	"fmt"
	"strconv"
)

// symmetric returns a number in one's complement or in sign and magnitude.
func (g *generator) symmetric() string {
	size, kind := pick(g, 1, 2, 2, 3, 4, 7, 8), pick(g, "ones_complement", "sign_magnitude")
	return fmt.Sprintf("type: %s, size: %d%s%s", kind, size, g.endian(size, true), g.symmetricMeaning(kind, 8*size))
}

func (g *generator) symmetricMeaning(kind string, bits int) string {
	minusZero := uint64(1) << (bits - 1)
	if kind == "ones_complement" {
		minusZero = ^uint64(0) >> (64 - bits)
	}
	return pick(g, "", "", ", scale: 0.1", ", range: -1..1") +
		pick(g, "", "", fmt.Sprintf(", sentinel: %#x", minusZero), fmt.Sprintf(", sentinel: {%#x: zero, -1: fault}", minusZero))
}

func (g *generator) varint() string {
	keys, bits := pick(g, "", "", ", endian: big"), 35
	if g.chance(60) {
		size := pick(g, 1, 2, 4, 7, 8, 9, 10, 10)
		keys, bits = keys+", max_size: "+strconv.Itoa(size), min(7*size, 64)
	}
	if g.chance(40) {
		return "type: zigzag" + keys + pick(g, "", ", scale: 0.5", ", sentinel: -1", ", enum: "+g.Prefix+signedEnum)
	}
	return "type: varint" + keys + g.meaning(bits, false)
}

func (g *generator) digits() string {
	format := pick(g, "%1u", "%05u", "%3u", "%015u", "%4d", "%+05d", "%+3d", "%06d", "%08.3f", "%6.2f", "%+15.9f", "%3.1f", "%04X", "%2x", "%013x")
	return fmt.Sprintf("type: digits, format: %q%s", format, pick(g, "", "", ", scale: 10", ", sentinel: 9", ", sentinel: {0: none}", ", offset: -0.5"))
}

func (g *generator) float() string {
	size := pick(g, 2, 2, 4, 4, 8)
	return fmt.Sprintf("type: f%d%s%s", 8*size, g.endian(size, true), pick(g, "", "", ", scale: 0.001", ", scale: -1/8, offset: 273.15", ", offset: -20"))
}

// grouped returns the keys, each after a comma, of a number of at least four bits whose
// raw values can look the same. It cannot be an item of a list.
func (g *generator) grouped() string {
	return pick(g, ", enum: "+g.Prefix+groupedEnum, ", enum: "+g.Prefix+groupedEnum+", range: enum", ", scale: 0.5, sentinel: {0: none, 13..15: fault}")
}

// manyToOne adds a number whose raw values can look the same.
func (b *builder) manyToOne() {
	keys := pick(b.generator, "type: flag", "type: u8"+b.grouped(), b.unsigned(pick(b.generator, 2, 8))+b.grouped(), "type: varint"+b.grouped())
	if b.chance(25) {
		keys += fmt.Sprintf(", if: %q", b.condition())
	}
	b.add("%s", keys)
}

// scattered adds a container with a number in several places.
func (b *builder) scattered() {
	type places struct {
		size, width int
		at, other   string
	}
	layout := pick(b.generator,
		places{1, 5, "[0-1, 7, 4-5]", "2-3"},
		places{4, 12, "[28-31, 0-7]", "[9, 20]"},
		places{8, 60, "[0-27, 32-63]", "28-30"})
	keys := b.bitField(layout.width, true)
	if b.chance(25) {
		keys = b.grouped()
	}
	b.addGroup(fmt.Sprintf("bits: u%d%s, fields: [{name: %s, at: %s%s}, {name: %s, at: %s, type: flag}]",
		8*layout.size, b.endian(layout.size, true), b.name(), layout.at, keys, b.name(), layout.other))
}

// flaggedCalendar returns a time with flags beside its parts.
func (g *generator) flaggedCalendar() string {
	parts := pick(g,
		"{bits: u32, endian: little, fields: [{name: minute, at: 0-5}, {name: invalid, at: 7}, {name: hour, at: 8-12}, {name: summer, at: 15}, "+
			"{name: day, at: 16-20}, {name: month, at: 24-27}, {name: year, at: [28-31, 21-23]}]}",
		"{bits: u40, endian: big, fields: [{name: second, at: 0-4, scale: 2}, {name: minute, at: 5-10}, {name: hour, at: 11-15}, {name: day, at: 16-21, type: bcd}, "+
			"{name: month, at: 22-25, offset: 1}, {name: year, at: 26-32}, {name: invalid, at: 33}, {name: weekday, at: 34-39}]}",
		`{name: year, type: digits, format: "%02u"}, {name: month, type: u8}, {name: dash, type: u8, const: 0x2d}, {name: day, type: u8}, {name: invalid, type: flag}`)
	return fmt.Sprintf("calendar: {%s%s}, fields: [%s]", pick(g, "base_year: 1980", "pivot_year: 1990", "pivot_year: 2000"), pick(g, "", ", valid: not invalid"), parts)
}
