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

var otherTypes = []string{"f16", "f32", "f64", "bool", "flag", "text", "bytes", "reserved"}

// typed defines a field that has a "type".
func (b *structBuilder) typed(f *model.Field, src *syntax.Field) bool {
	name := src.Type.Text
	coding, isWhole := codings[name]
	if t, ok := integerTypes[name]; ok {
		coding, isWhole = t.Coding, true
	}
	if isWhole {
		t, shape := b.wholeBytes(src, coding)
		return t != nil && b.number(f, src, t, shape, repeatKeys)
	}
	switch name {
	case "f16", "f32", "f64":
		b.allow(src, "a float", repeatKeys, []string{"type", "endian", "unit", "scale", "offset"})
		bits, _ := strconv.Atoi(name[1:])
		f.Type = &model.Float{Bits: bits, Order: b.order(src, bits, true), Scale: b.floatScale(src)}
	case "bool", "flag":
		return b.number(f, src, &model.Int{Bits: 8, Bool: name == "bool", Flag: name == "flag"}, []string{"type"}, repeatKeys)
	case "text", "bytes":
		b.data(f, src)
	case "reserved":
		b.allow(src, "a reserved field", []string{"type", "size", "max_size"})
		f.Role, f.Type = model.Reserved, &model.Bytes{}
		if src.Size.Is("rest") {
			f.Size = rest()
		} else if b.need(src, "a reserved field", "size") {
			f.Size = fixed(b.constant(src.Size, "the size of a reserved field, if not rest,", maxExtent))
		}
	default:
		return b.namedStruct(f, src)
	}
	return true
}

func (b *structBuilder) namedStruct(f *model.Field, src *syntax.Field) bool {
	name := src.Type
	if st := b.named[name.Text]; st != nil {
		b.allow(src, "a struct", repeatKeys, []string{"type", "size", "args"})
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
			maps.Keys(codings)(yield)
			slices.Values(otherTypes)(yield)
			maps.Keys(b.named)(yield)
		}))
	}
	return false
}

// data defines text and bytes.
func (b *structBuilder) data(f *model.Field, src *syntax.Field) {
	what, keys := "a "+src.Type.Text+" field", []string{"type", "size", "max_size"}
	text := &model.Text{}
	if f.Type = (&model.Bytes{}); src.Type.Text == "text" {
		f.Type, keys = text, append(keys, "pad")
	}
	if src.Const == nil {
		b.allow(src, what, keys, repeatKeys)
		switch {
		case !src.Has("terminator"):
			b.need(src, what, "size")
		case src.Has("size") || src.Has("pad"):
			b.Errorf(src.At("terminator"), `%s with a terminator has no "size" or "pad"`, what)
		default:
			f.Size = &model.Extent{Expr: model.IntLit(0), Terminator: b.terminator(src)}
		}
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
