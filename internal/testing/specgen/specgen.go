// Package specgen makes random specs that combine all the features of the
// language, for tests that compare one target with another.
//
// It writes YAML and knows nothing of the checker, which may refuse a few of its specs.
package specgen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Options shape a spec.
type Options struct {
	Package string
	// Prefix, if set, is the spec's prefix and starts each of its types' names, so
	// that it can share a package with a spec that has none.
	Prefix string
	// Externals are the types that external fields may name. With none there are no such fields.
	Externals []string
	// Meaning adds computed fields, readings and settings.
	Meaning bool
}

// Spec returns a spec with no vectors. The same seed and options give the same text.
func Spec(seed uint64, options Options) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), Options: options}
	g.typeNames = namePool{rand: g.Rand, names: slices.Clone(typeNames), stem: "Extra"}
	g.hasParams, g.hasEndian = g.chance(70), g.chance(85)

	var text strings.Builder
	fmt.Fprintf(&text, "meterwire: 1\npackage: %s\ndoc: %s\n", g.Package, g.hostile())
	if g.Prefix != "" {
		fmt.Fprintf(&text, "prefix: %s\n", g.Prefix)
	}
	if g.hasEndian {
		fmt.Fprintf(&text, "endian: %s\n", pick(g, "big", "little"))
	}
	text.WriteString(g.enums())
	if g.hasParams {
		text.WriteString(g.params())
	}
	if g.hasParams && g.Meaning {
		text.WriteString(settingsAndTables)
	}
	for range 2 + g.IntN(2) {
		g.closed = append(g.closed, g.declareStruct(1+g.IntN(3), false))
	}
	g.open = append(g.open, g.declareStruct(g.IntN(2), true))
	messages := g.messages()
	return text.String() + "structs:\n" + strings.Join(g.structs, "") + "messages:\n" + messages
}

type generator struct {
	*rand.Rand
	Options
	hasParams, hasEndian bool
	typeNames            namePool
	// structs holds declarations. The rest are names of structs of at least one
	// byte that end by themselves, and of those that read to the end.
	structs      []string
	closed, open []string
	// deck holds the makers not yet used in this round, so that few specs show them all.
	deck []func(*builder)
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) typeName() string { return g.Prefix + g.typeNames.next() }

func (g *generator) hostile() string { return strconv.Quote(pick(g, hostileTexts...)) }

// The enums of every spec, without the prefix.
const (
	smallEnum   = "Level" // fits two bits
	signedEnum  = "Trend" // fits three signed bits
	wideEnum    = "Serial"
	variantEnum = "Flavour"
	groupedEnum = "Activity" // has a name with several numbers
)

func (g *generator) enums() string {
	return fmt.Sprintf(`enums:
  %s: {doc: %s, 0: none, 1: type, 3: string}
  %s: {-4: falling, 0: err, 3: rising}
  %s: {1: first, 0xfffffffffffffffe: last}
  %s: {0: plain, 1: default, 7: func}
  %s: {0: idle, "2, 4..9": busy, 3: halted}
`, g.Prefix+smallEnum, g.hostile(), g.Prefix+signedEnum, g.Prefix+wideEnum, g.Prefix+variantEnum, g.Prefix+groupedEnum)
}

func (g *generator) params() string {
	return fmt.Sprintf(`params:
  port: {type: u8}
  flavour: {enum: %s, doc: %s}
  flip: {type: bool}
  rows: {type: u16, range: 0..3}
  stride: {type: %s}
`, g.Prefix+variantEnum, g.hostile(), pick(g, "u8", "u16", "u32"))
}

// declare adds a struct to the spec and returns its name.
func (g *generator) declare(name string, b *builder) string {
	g.structs = append(g.structs, fmt.Sprintf("  %s:\n    doc: %s\n%s", name, g.hostile(), b.block()))
	return name
}

func (g *generator) declareStruct(makers int, open bool) string {
	b := g.newBuilder(1)
	b.number()
	b.fill(makers)
	if open {
		b.tail()
	}
	return g.declare(g.typeName(), b)
}

// declareFlat adds a small struct of constant size.
func (g *generator) declareFlat() string {
	b := g.newBuilder(maxNesting)
	for range 1 + g.IntN(2) {
		b.flat()
	}
	return g.declare(g.typeName(), b)
}

func (g *generator) messages() string {
	var text strings.Builder
	for _, direction := range []string{"uplink", "downlink"} {
		byPort, tagInBits, twoTags := g.chance(50), g.chance(30), g.chance(30)
		for i := range 1 + g.IntN(3) {
			b, keys := g.newBuilder(0), []string{"direction: " + direction}
			if byPort {
				// The first two messages share their ports.
				keys = append(keys, []string{"ports: [1, 200]", "ports: [1, 200]", "ports: [255]"}[i])
			}
			if !byPort || i < 2 {
				b.messageTag(i, tagInBits, twoTags)
			}
			b.fill(1 + g.IntN(4))
			if g.chance(50) {
				b.tail()
			}
			text.WriteString(g.message(b, keys))
		}
		if byPort && g.chance(35) {
			text.WriteString(g.lookalikes(direction))
		}
	}
	frame := g.newBuilder(0)
	frame.add("%s", pick(g, "type: u8, const: 0x68", "type: bytes, const: aa55", "type: u16, endian: little, const: 0x7e01"))
	frame.fill(1 + g.IntN(3))
	frame.checksum()
	return text.String() + g.message(frame, []string{"scan: true"})
}

// messageTag starts a message with the constants that set it apart from the others.
func (b *builder) messageTag(index int, inBits, two bool) {
	if two {
		b.add("type: u8, const: %d", 0xf0+index/2)
		b.add("type: u8, supported: [0..200, 255]")
		index %= 2
	}
	if inBits {
		b.addUnnamed("bits: u8, fields: [{name: %s, at: 5-7, const: %d}, {name: %s, at: 0-3}]", b.name(), index+3, b.name())
	} else {
		b.add("type: u8, const: %#x", 0x7f+index)
	}
}

func (g *generator) message(b *builder, keys []string) string {
	if g.chance(20) {
		keys = append(keys, "max_size: 400")
	}
	name := g.typeName()
	if !b.isOpen && g.chance(20) {
		g.closed = append(g.closed, name)
	}
	return fmt.Sprintf("  %s:\n    doc: %s\n    %s\n%s", name, g.hostile(), strings.Join(keys, "\n    "), b.block())
}
