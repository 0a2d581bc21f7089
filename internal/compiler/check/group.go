package check

import (
	"math"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// bitFields defines a field with "bits" or "packed".
func (b *structBuilder) bitFields(f *model.Field, src *syntax.Field) bool {
	what, keys := `"bits"`, []string{"bits", "fields", "endian"}
	if src.Packed != nil {
		what, keys = `"packed"`, []string{"packed", "fields"}
	}
	if len(src.Fields) == 0 {
		b.Errorf(src.At("fields"), `%s needs at least one entry in "fields"`, what)
		return false
	}
	if src.Name != nil {
		b.allow(src, what, keys, repeatKeys, []string{"readings"})
		f.Type = b.inPlace(f, &syntax.Struct{Meaning: src.Meaning, Fields: []*syntax.Field{{
			Part: syntax.Part{Pos: src.Pos}, Bits: src.Bits, Packed: src.Packed, Endian: src.Endian, Fields: src.Fields,
		}}})
		return true
	}
	b.allow(src, what+" without a name", keys)
	b.info.meaning.Computed = append(slices.Clip(b.info.meaning.Computed), src.Computed...)
	if src.GoName != nil {
		b.Errorf(src.GoName.Pos, `"go_name" does not apply to %s without a name`, what)
	}
	if src.Packed != nil {
		return b.stream(f, src)
	}
	return b.container(f, src)
}

func (b *structBuilder) container(f *model.Field, src *syntax.Field) bool {
	word, ok := integerTypes[src.Bits.Text]
	if !ok || word.Signed() {
		b.Errorf(src.Bits.Pos, "expected a container from u8 to u64, found %s", printable.Quote(src.Bits.Text))
		return false
	}
	g := &model.Group{Size: word.Bits / 8, Order: b.order(src, word.Bits, true)}
	f.Type = g
	owners, free := make([]*model.Field, word.Bits), uint64(math.MaxUint64)>>(64-word.Bits)
	sound := b.members(f, src, func(m *model.Field, src *syntax.Field) bool {
		if !b.need(src, "a bit field", "at") {
			return false
		}
		var ranges []model.BitRange
		width := 0
		for _, at := range src.BitRanges {
			if at.High >= word.Bits {
				b.Errorf(at.Pos, "bit %d is beyond the container, which has bits 0-%d", at.High, word.Bits-1)
				return false
			}
			for bit := at.Low; bit <= at.High; bit++ {
				if other := owners[bit]; other != nil {
					b.Errorf(at.Pos, "bit %d already belongs to %s", bit, printable.Quote(other.Name))
					return false
				}
				owners[bit], free = m, free&^(1<<bit)
			}
			ranges = append(ranges, model.BitRange{Low: at.Low, Width: at.High - at.Low + 1})
			width += at.High - at.Low + 1
		}
		if !b.bitField(m, src, width, "at", nil) {
			return false
		}
		m.Type.(*model.Int).BitRanges = ranges
		return true
	})
	if free != 0 {
		b.spareBits(f, word.Bits).BitMask = free
	}
	return sound
}

// members makes the members of a group, and reports whether all are sound.
func (b *structBuilder) members(f *model.Field, src *syntax.Field, define func(*model.Field, *syntax.Field) bool) bool {
	g := f.Type.(*model.Group)
	for _, written := range src.Fields {
		if m := b.build(written, define); m != nil {
			m.Group = f
			g.Members = append(g.Members, m)
		}
	}
	return len(g.Members) == len(src.Fields)
}

// spareBits adds the member that keeps the bits that no field covers.
func (b *structBuilder) spareBits(f *model.Field, width int) *model.Field {
	g, m := f.Type.(*model.Group), &model.Field{Pos: f.Pos, Type: &model.Int{Bits: width}, Group: f}
	b.reserve(m, "reserved_bits")
	g.Members = append(g.Members, m)
	return m
}

// bitField gives a member its type and meaning. The key place says where it is.
func (b *structBuilder) bitField(m *model.Field, src *syntax.Field, width int, place string, repeats []string) bool {
	kind := "uint"
	if src.Type != nil {
		kind = src.Type.Text
	} else if width == 1 && !slices.ContainsFunc(meaningKeys, src.Has) && !src.Has("const") && !src.Has("equals") {
		kind = "bool"
	}
	coding, isNumber := bitCodings[kind]
	if !isNumber && kind != "bool" && kind != "flag" {
		b.Errorf(src.Type.Pos, "the type of a bit field is uint, int, ones_complement, sign_magnitude, bcd, bool or flag, not %s", printable.Quote(kind))
		return false
	}
	t, shape := &model.Int{Bits: width, Coding: coding, Bool: kind == "bool", Flag: kind == "flag"}, []string{"type", place}
	if width == 1 && (t.Flag || t.MinusZero() != nil) {
		b.Errorf(src.Type.Pos, "a %s field needs at least two bits", kind)
		return false
	}
	if t.Bool && width == 1 {
		t.Inverted, shape = src.Invert, append(shape, "invert")
	}
	return b.number(m, src, t, shape, repeats)
}

func (b *structBuilder) stream(f *model.Field, src *syntax.Field) bool {
	packing, ok := map[string]model.Packing{"msb_first": model.MSBFirst, "lsb_first": model.LSBFirst}[src.Packed.Text]
	if !ok {
		b.Errorf(src.Packed.Pos, "expected msb_first or lsb_first, found %s", printable.Quote(src.Packed.Text))
		return false
	}
	if only := src.Fields[0]; len(src.Fields) == 1 && only.Count != nil && only.Count.HasNames() {
		return b.packedList(f, only, packing)
	}
	g, bits := &model.Group{Packing: packing}, 0
	f.Type = g
	sound := b.members(f, src, func(m *model.Field, src *syntax.Field) bool {
		if !b.packedField(m, src) {
			return false
		}
		count := 1
		if src.Count != nil {
			count = b.constant(src.Count, "the count of one of several packed fields", maxExtent)
			m.List = &model.List{Extent: fixed(count)}
		}
		m.BitOffset = bits
		bits = min(bits+count*m.Type.(*model.Int).Bits, 8*maxExtent+1)
		return true
	})
	if g.Size = (bits + 7) / 8; g.Size > maxExtent {
		b.Errorf(src.Pos, "the packed fields take more than the limit of %d bytes", maxExtent)
	}
	if spare := 8*g.Size - bits; spare > 0 {
		b.spareBits(f, spare).BitOffset = bits
	}
	return sound
}

// packedList makes f the one field of a stream, whose count varies.
func (b *structBuilder) packedList(f *model.Field, src *syntax.Field, packing model.Packing) bool {
	m := b.build(src, b.packedField)
	if m == nil {
		return false
	}
	*f = *m
	f.List = &model.List{Packing: packing}
	b.written[f], b.info.members[f.Name] = src, f
	return true
}

func (b *structBuilder) packedField(m *model.Field, src *syntax.Field) bool {
	if !b.need(src, "a packed field", "width") {
		return false
	}
	if !between(1, 64).Contains(src.Width.Value) {
		b.Errorf(src.Width.Pos, "a width is 1 to 64 bits")
		return false
	}
	width := int(src.Width.Value.Int64())
	if src.Type != nil && src.Type.Text == "reserved" {
		b.allow(src, "a reserved field", []string{"type", "width"})
		m.Role, m.Type = model.Reserved, &model.Int{Bits: width}
		return true
	}
	return b.bitField(m, src, width, "width", []string{"count"})
}
