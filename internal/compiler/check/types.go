package check

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// integerTypes holds u8 to u64 and i8 to i64.
var integerTypes = func() map[string]model.Int {
	types := map[string]model.Int{}
	for bits := 8; bits <= 64; bits += 8 {
		types["u"+strconv.Itoa(bits)] = model.Int{Bits: bits}
		types["i"+strconv.Itoa(bits)] = model.Int{Bits: bits, Coding: model.TwosComplement}
	}
	return types
}()

var otherTypes = []string{"f32", "f64", "bool", "bcd", "signed_bcd", "text", "bytes", "reserved"}

// typed defines a field that has a "type".
func (b *structBuilder) typed(f *model.Field, src *syntax.Field) bool {
	name := src.Type.Text
	if t, ok := integerTypes[name]; ok {
		t.Order = b.order(src, t.Bits, true)
		return b.number(f, src, &t, []string{"type", "endian"}, repeatKeys)
	}
	switch name {
	case "f32", "f64":
		b.allow(src, "a float", repeatKeys, []string{"type", "endian", "unit"})
		bits, _ := strconv.Atoi(name[1:])
		f.Type = &model.Float{Bits: bits, Order: b.order(src, bits, true)}
	case "bool":
		return b.number(f, src, &model.Int{Bits: 8, Bool: true}, []string{"type"}, repeatKeys)
	case "bcd", "signed_bcd":
		if !b.need(src, "a BCD field", "size") {
			return false
		}
		t := &model.Int{Bits: 8 * b.constant(src.Size, "the size of a BCD field", 8), Coding: map[string]model.Coding{"bcd": model.BCD, "signed_bcd": model.SignedBCD}[name]}
		t.Order = b.order(src, t.Bits, false)
		return b.number(f, src, t, []string{"type", "endian", "size"}, repeatKeys)
	case "text", "bytes":
		b.data(f, src)
	case "reserved":
		b.allow(src, "a reserved field", []string{"type", "size"})
		f.Role, f.Type = model.Reserved, &model.Bytes{}
		if b.need(src, "a reserved field", "size") {
			f.Size = fixed(b.constant(src.Size, "the size of a reserved field", maxExtent))
		}
	default:
		return b.namedStruct(f, src)
	}
	return true
}

func (b *structBuilder) namedStruct(f *model.Field, src *syntax.Field) bool {
	name := src.Type
	if st := b.named[name.Text]; st != nil {
		b.allow(src, "a struct", repeatKeys, []string{"type", "size"})
		f.Type = st
		return true
	}
	_, isEnum := b.enums[name.Text]
	switch advice := typeAdvice(name.Text); {
	case isEnum:
		b.Errorf(name.Pos, `%s is an enum; give the field an integer type and "enum: %[1]s"`, name.Text)
	case advice != "":
		b.Errorf(name.Pos, "unknown type %s%s", printable.Quote(name.Text), advice)
	case !b.file.Incomplete:
		b.Errorf(name.Pos, "unknown type %s%s", printable.Quote(name.Text), b.Suggest(name.Text, func(yield func(string) bool) {
			maps.Keys(integerTypes)(yield)
			slices.Values(otherTypes)(yield)
			maps.Keys(b.named)(yield)
		}))
	}
	return false
}

// data defines text and bytes.
func (b *structBuilder) data(f *model.Field, src *syntax.Field) {
	what, keys := "a "+src.Type.Text+" field", []string{"type", "size"}
	text := &model.Text{}
	if f.Type = (&model.Bytes{}); src.Type.Text == "text" {
		f.Type, keys = text, append(keys, "pad")
	}
	if src.Const == nil {
		b.allow(src, what, keys, repeatKeys)
		b.need(src, what, "size")
		return
	}
	b.allow(src, "a constant", []string{"type", "const", "if"})
	f.Role, f.ConstBytes = model.Const, []byte(src.Const.Text)
	if f.Type != text {
		var err error
		if f.ConstBytes, err = syntax.ParseHex(src.Const.Text); err != nil {
			b.Errorf(src.Const.Pos, "%v", err)
			return
		}
	}
	if len(f.ConstBytes) == 0 || len(f.ConstBytes) > maxExtent {
		b.Errorf(src.Const.Pos, "a constant has 1 to %d bytes", maxExtent)
	}
	f.Size = fixed(len(f.ConstBytes))
}

// pad settles the padding of text, once its size is known.
func (c *checker) pad(f *model.Field, t *model.Text, pad *syntax.Word) {
	_, t.Padded = f.Size.Constant()
	if pad == nil {
		return
	}
	switch n, isNumber := syntax.ParseInt(pad.Text); {
	case !t.Padded:
		c.Errorf(pad.Pos, "only text of constant size is padded")
	case pad.Text == "none":
		t.Padded = false
	case pad.Text == "space":
		t.Pad = ' '
	case isNumber && n.IsUint64() && n.Uint64() <= math.MaxUint8:
		t.Pad = byte(n.Uint64())
	case pad.Text != "nul":
		c.Errorf(pad.Pos, "expected nul, space, none or a byte value, found %s", printable.Quote(pad.Text))
	}
}

var externalForm = regexp.MustCompile(`^(?:([a-z0-9][\w.~-]*(?:/[\w~-][\w.~-]*)*)\.)?([A-Z]\w*)$`)

func (b *structBuilder) external(f *model.Field, src *syntax.Field) {
	b.allow(src, "an external type", repeatKeys, []string{"external", "normalizes", "size"})
	b.need(src, "an external type", "size")
	m := externalForm.FindStringSubmatch(src.External.Text)
	if m == nil {
		b.Errorf(src.External.Pos, "expected an exported Go type, such as Records or example.com/meter/body.Request, found %s", printable.Quote(src.External.Text))
		return
	}
	f.Type = &model.External{ImportPath: m[1], Name: m[2], Normalizes: src.Normalizes}
}
