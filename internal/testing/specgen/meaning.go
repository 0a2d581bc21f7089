package specgen

import (
	"fmt"
	"slices"
	"strconv"
)

// The settings and tables of a spec that has meaning and parameters.
const settingsAndTables = `  factor: {type: decimal, range: 0.001..1000}
  depth_cm: {type: u16, optional: true}
tables:
  Worth: {0: 1000, 1: 336.89, 2..5: -0.5}
  Symbol: {0: Wh, 1: kWh, 2..9: MJ}
`

var loopWords = []string{"item", "count", "index"}

// meaningful adds fields of many kinds, and computed fields and readings that use them.
func (b *builder) meaningful() {
	// A struct with "each" can have no field of these names.
	free := len(b.names.names)
	b.names.names = slices.DeleteFunc(b.names.names, func(name string) bool { return slices.Contains(loopWords, name) })
	f := formulas{generator: b.generator, mayLoop: free-len(b.names.names) == len(loopWords)}

	f.octet, f.small = b.add("type: u8"), b.add("type: u8, range: 0..7")
	f.truths = []string{b.add("type: %s", pick(b.generator, "bool", "flag", "bool, sentinel: 9"))}
	for range 2 + b.IntN(2) {
		keys := b.measured()
		if b.chance(20) {
			keys += fmt.Sprintf(", if: %q", b.condition())
		}
		f.numbers = append(f.numbers, b.add("%s", keys))
	}
	f.times = []string{b.add("%s", pick(b.generator, b.calendar(), b.flaggedCalendar(), b.unsigned(4)+", epoch: unix, sentinel: 0",
		b.unsigned(6)+", epoch: 2013-01-01T00:00:00Z, scale: 0.001", b.unsigned(4)+", epoch: 9999-12-01T00:00:00Z"))}
	f.list = b.add("%s, count: %s", b.measured(), pick(b.generator, "3", f.small))
	f.texts = []string{f.octet}
	if b.chance(40) {
		label, level := b.add("type: text, size: 3"), b.add("type: u8, enum: %s", b.Prefix+groupedEnum)
		f.texts, f.truths = append(f.texts, label, level), append(f.truths, "("+label+" == 'abc')", "("+level+" == busy)")
		f.numbers = append(f.numbers, "number("+label+")", "number(' -{"+f.octet+"}.50e-{"+f.small+"}')")
	}
	if b.chance(40) {
		b.taggedNumbers(&f)
	}
	if b.hasParams {
		f.numbers, f.truths = append(f.numbers, "factor", "depth_cm", "Worth["+f.small+"]"), append(f.truths, "flip")
	}
	for range 2 + b.IntN(4) {
		b.computedField(&f)
	}
	for range 1 + b.IntN(3) {
		b.readings = append(b.readings, "{"+f.reading()+"}")
	}
}

// measured returns the keys of a number with no unit.
func (g *generator) measured() string {
	switch g.IntN(8) {
	case 0:
		return g.float()
	case 1:
		return pick(g, g.bcd(), g.symmetric(), g.digits())
	}
	size := pick(g, 1, 2, 2, 4, 6, 8)
	return fmt.Sprintf("type: %s%d%s%s%s", pick(g, "u", "u", "i"), 8*size, g.endian(size, true),
		pick(g, "", "", ", scale: 0.1", ", scale: 1/256", ", scale: 1/3, offset: -40", ", scale: 1000"),
		pick(g, "", "", "", ", sentinel: 0", ", sentinel: {1: none, 127: fault}"))
}

// taggedNumbers adds a tag list whose items have readings of their own.
func (b *builder) taggedNumbers(f *formulas) {
	first, second := b.typeName(), b.typeName()
	list := b.add("count: %s, fields: [{name: tag, type: u8}, {name: body, switch: tag, cases: {"+
		"1: {name: %s, fields: [{name: level, %s}], readings: [{quantity: level, kind: momentary, value: level}]}, "+
		"2: {name: %s, fields: [{name: wet, type: bool}], readings: [{quantity: leak, value: wet}]}}}]",
		f.small, first, b.measured(), second)
	f.numbers = append(f.numbers, fmt.Sprintf("%s(%s.body.%s.level)", pick(b.generator, "first", "last", "sum"), list, first))
	if f.mayLoop && b.chance(50) {
		b.readings = append(b.readings, fmt.Sprintf(`{each: %s, from: item, channel: "{index}", time: %q}`, list, f.moment(1)))
	}
}

func (b *builder) computedField(f *formulas) {
	name := b.name()
	keys, inner := f.each()
	// Later formulas can use a single value.
	usable := func(names *[]string) {
		if !inner.inLoop {
			*names = append(*names, name)
		}
	}
	switch b.IntN(8) {
	case 0:
		keys += "text: " + inner.text()
	case 1:
		keys += "value: " + strconv.Quote(inner.truth(3))
		usable(&f.truths)
	case 2:
		keys += "value: " + strconv.Quote(inner.moment(2))
		usable(&f.times)
	case 3:
		keys += "value: " + strconv.Quote(inner.moment(1)+" - "+inner.moment(1))
	default:
		keys += "value: " + strconv.Quote(inner.number(2))
		usable(&f.numbers)
	}
	b.addUnnamed("name: %s, %s%s", name, keys, pick(b.generator, "", "", "", "", ", hidden: true"))
}

// each may start an entry that is for each item of the list. It returns the formulas for that entry.
func (f formulas) each() (string, formulas) {
	if f.inLoop = f.mayLoop && f.chance(30); f.inLoop {
		return "each: " + f.list + ", ", f
	}
	return "", f
}

func (f formulas) reading() string {
	keys, f := f.each()
	what := pick(f.generator, "volume, kind: total, unit: m3", "temperature, unit: °F", "energy, kind: total, unit: kJ", "battery_voltage, unit: mV",
		"strokes, kind: total", fmt.Sprintf("volume, kind: interval, unit: US gal, interval: %q", "minutes("+f.whole(0)+")"))
	value := f.number(2)
	switch {
	case f.chance(20):
		what, value = pick(f.generator, "leak", "tamper"), f.truth(2)
	case f.hasParams && f.chance(15):
		what = `energy, kind: total, unit: "{Symbol[` + f.small + `]}"`
	}
	return fmt.Sprintf("%squantity: %s, value: %q", keys, what, value) +
		pick(f.generator, "", ", time: "+strconv.Quote(f.moment(1))) +
		pick(f.generator, "", "", ", if: "+strconv.Quote(f.truth(1))) +
		pick(f.generator, "", ", channel: main", ", channel: "+f.text(), ", auxiliary: true")
}
