package specgen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxNesting is the level at which structs stop having new ones inside.
const maxNesting = 2

// builder collects the fields of one struct.
type builder struct {
	*generator
	nesting          int
	names            namePool
	fields, readings []string
	// keys are those of the struct that come before its fields, with their separator.
	keys string
	// named lists the entries of fields that have a name, for checksums to cover.
	named []string
	// numbers and flags are what expressions can use. No number is negative or beyond 32 bits.
	numbers, flags []string
	isOpen         bool
}

func (g *generator) newBuilder(nesting int) *builder {
	return &builder{generator: g, nesting: nesting, names: namePool{rand: g.Rand, names: slices.Clone(fieldNames), stem: "extra_"}}
}

func (b *builder) name() string { return b.names.next() }

// add adds a field with a new name, and returns that.
func (b *builder) add(format string, args ...any) string {
	return b.addNamed(b.name(), format, args...)
}

func (b *builder) addNamed(name, format string, args ...any) string {
	keys := fmt.Sprintf(format, args...)
	if b.chance(15) {
		keys += ", doc: " + b.hostile()
	}
	if b.chance(3) {
		keys += ", go_name: Renamed" + strconv.Itoa(len(b.fields))
	}
	b.addUnnamed("name: %s, %s", name, keys)
	b.named = append(b.named, name)
	return name
}

func (b *builder) addUnnamed(format string, args ...any) {
	b.fields = append(b.fields, "{"+fmt.Sprintf(format, args...)+"}")
}

// block returns the fields as the last key of a struct or message.
func (b *builder) block() string {
	if len(b.fields) == 0 {
		return "    fields: []\n"
	}
	return "    " + b.keys + "fields:\n      - " + strings.Join(b.fields, "\n      - ") + b.readingsKey("\n    ") + "\n"
}

func (b *builder) readingsKey(separator string) string {
	if b.readings == nil {
		return ""
	}
	return separator + "readings: " + sequence(b.readings)
}

// inline returns the fields as a key of a field.
func (b *builder) inline() string {
	return b.keys + "fields: " + sequence(b.fields) + b.readingsKey(", ")
}

func sequence(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

// fill runs some makers, each of which adds a few fields that end by themselves.
func (b *builder) fill(makers int) {
	for range makers {
		if b.nesting >= maxNesting {
			pick(b.generator, b.flat, b.prefixed, b.optional, b.checksum)()
			continue
		}
		if len(b.deck) == 0 {
			b.deck = []func(*builder){
				(*builder).number, (*builder).number, (*builder).flat, (*builder).flat, (*builder).constant,
				(*builder).container, (*builder).container, (*builder).packed, (*builder).packedList,
				(*builder).nested, (*builder).array, (*builder).prefixed, (*builder).prefixed, (*builder).computed,
				(*builder).computed, (*builder).optional, (*builder).optional, (*builder).equals,
				(*builder).filledUnion, (*builder).taggedUnion, (*builder).aheadUnion, (*builder).tagList,
				(*builder).recursive, (*builder).checksum, (*builder).checksum, (*builder).external,
				(*builder).manyToOne, (*builder).scattered, (*builder).continued, (*builder).terminated, (*builder).emptyItems,
				(*builder).withArguments, (*builder).casesInPlace, (*builder).announced,
			}
			if b.Meaning {
				b.deck = append(b.deck, (*builder).meaningful, (*builder).meaningful, (*builder).meaningful)
			}
			b.Shuffle(len(b.deck), func(i, j int) { b.deck[i], b.deck[j] = b.deck[j], b.deck[i] })
		}
		maker := b.deck[0]
		b.deck = b.deck[1:]
		maker(b)
	}
}

// control adds fields for expressions to use.
func (b *builder) control() {
	switch b.IntN(10) {
	case 8:
		b.optionalNumber()
	case 9:
		flags, bit := b.add("type: u8"), b.add("type: u8, range: 1..3")
		b.flags = append(b.flags, fmt.Sprintf("bit(%s, %s)", flags, pick(b.generator, "0", bit)), "("+flags+" in [0, 2..100])")
		b.numbers = append(b.numbers, pick(b.generator, "("+flags+" >> 5)", "(1 << "+bit+")"))
	case 5:
		b.numbers = append(b.numbers, b.add("type: %s, range: 0..6", pick(b.generator, "varint", `digits, format: "%2u"`, "sign_magnitude, size: 1")))
	case 6:
		b.flags = append(b.flags, b.add("type: flag"))
	case 7:
		b.flags = append(b.flags, fmt.Sprintf("(%s %s busy)", b.add("type: u8, enum: %s", b.Prefix+groupedEnum), pick(b.generator, "==", "!=")))
	case 0:
		b.numbers = append(b.numbers, b.add("type: u8, range: 0..%d", 3+b.IntN(6)))
	case 1:
		b.numbers = append(b.numbers, b.add("%s", b.unsigned(1+b.IntN(3))))
	case 2:
		b.flags = append(b.flags, b.add("type: bool"))
	case 3:
		level := b.add("type: u8, enum: %s", b.Prefix+smallEnum)
		b.flags = append(b.flags, fmt.Sprintf("(%s %s)", level, pick(b.generator, "== none", "!= none", "== 3")))
	default:
		number, flag := b.name(), b.name()
		keys := fmt.Sprintf("bits: u8, fields: [{name: %s, at: 1-3}, {name: %s, at: 7, invert: %t}]", number, flag, b.chance(50))
		outer := ""
		if b.chance(50) {
			outer = b.add("%s", keys) + "."
		} else {
			b.addUnnamed("%s", keys)
		}
		b.numbers, b.flags = append(b.numbers, outer+number), append(b.flags, outer+flag)
	}
}

// optionalNumber adds a number for expressions that the packet may leave out.
func (b *builder) optionalNumber() {
	announced := b.add("type: bool%s", pick(b.generator, "", ", fill: true"))
	var name string
	if b.chance(50) {
		name = b.add("type: u8, range: 0..5, if: %s", announced)
	} else {
		name = b.add("bits: u8, fields: [{name: level, at: 0-1}], if: not %s", announced) + ".level"
	}
	b.numbers = append(b.numbers, fmt.Sprintf("(%s otherwise %d)", name, b.IntN(3)))
}

// operand returns a field or parameter that is not negative.
func (b *builder) operand() string {
	if b.hasParams && b.chance(20) {
		return pick(b.generator, "(stride % 5)", "(port & 3)", "ones(stride)")
	}
	for len(b.numbers) == 0 {
		b.control()
	}
	return pick(b.generator, b.numbers...)
}

// amount returns an integer expression that is mostly small, and rarely negative.
func (b *builder) amount() string {
	x := b.operand()
	switch b.IntN(10) {
	case 0:
		return x + " + " + b.operand()
	case 1:
		return x + " * 2 - 1"
	case 2:
		return "(" + x + " + 1) / 2"
	case 3:
		return x + " % 3"
	case 4:
		return x + " & 5"
	case 5:
		return "ones(" + x + ")"
	case 6:
		return x + " if " + b.condition() + " else 2"
	case 7:
		return "-(" + x + " % 4) + 3"
	case 8:
		return "7 / (" + x + " + 1) * " + b.operand()
	}
	return x
}

func (b *builder) condition() string {
	switch b.IntN(8) {
	case 0:
		return "not " + b.truth()
	case 1, 2:
		return b.truth() + pick(b.generator, " and ", " or ", " == ", " != ") + b.truth()
	}
	return b.truth()
}

func (b *builder) truth() string {
	switch {
	case b.hasParams && b.chance(15):
		return pick(b.generator, "flip", "(flavour == plain)", "(port > 100)")
	case b.chance(50):
		return fmt.Sprintf("(%s %s %d)", b.operand(), pick(b.generator, "==", "!=", "<", "<=", ">", ">="), 1+b.IntN(3))
	}
	for len(b.flags) == 0 {
		b.control()
	}
	return pick(b.generator, b.flags...)
}
