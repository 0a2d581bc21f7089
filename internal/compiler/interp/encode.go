package interp

import (
	"bytes"
	"maps"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// encoder writes each struct with zeros for the fields that depend on others,
// and then goes back to set those.
type encoder struct {
	params model.Params
	out    []byte
	depth  int
}

func (e *encoder) grow(size int) []byte {
	e.out = append(e.out, make([]byte, size)...)
	return e.out[len(e.out)-size:]
}

func (e *encoder) record(record *model.Record, path string) *fault {
	st := record.Struct
	if st.Recursive {
		if e.depth == model.MaxDepth {
			return place{path, len(e.out)}.tooDeep()
		}
		e.depth++
		defer func() { e.depth-- }()
	}
	s := newScope(e.params, path)
	maps.Copy(s.values, record.Fields)
	for _, f := range st.Fields {
		s.start[f] = len(e.out)
		if err := e.field(s, f); err != nil {
			return err
		}
		s.end[f] = len(e.out)
	}
	for _, f := range st.Members() {
		switch f.Role {
		case model.Filled:
			e.set(s, f, 0, s.values[f].(model.Number).Int)
		case model.Equals:
			raw := big.NewInt(s.eval(f.Equals))
			if err := checkNumber(f, raw, s.place(f)); err != nil {
				return err
			}
			e.set(s, f, 0, raw)
		}
	}
	for _, f := range st.Checksums {
		e.set(s, f, 0, s.checksum(s.variant(f.Checksum), e.out))
	}
	return nil
}

// set writes a raw value over the zeros that hold the place of an Int field, or
// of an item of a group's member.
func (e *encoder) set(s *scope, f *model.Field, item int, raw *big.Int) {
	t := f.Type.(*model.Int)
	b, pattern := e.out[s.place(f).offset:], patternOf(t, raw)
	if f.Group == nil {
		writeUint(b[:t.Bits/8], s.order(t.Order), pattern)
		return
	}
	g := f.Group.Type.(*model.Group)
	if g.Packing != model.Container {
		writeStream(b, g.Packing, int64(f.BitOffset)+int64(item)*int64(t.Bits), t.Bits, pattern)
		return
	}
	container := readUint(b[:g.Size], s.order(g.Order))
	container.Or(container, pattern.Lsh(pattern, uint(f.BitOffset)))
	writeUint(b[:g.Size], s.order(g.Order), container)
}

func (e *encoder) field(s *scope, f *model.Field) *fault {
	if g, ok := f.Type.(*model.Group); ok {
		e.grow(g.Size)
		for _, m := range g.Members {
			if err := e.member(s, m); err != nil {
				return err
			}
		}
		return nil
	}
	value, err := s.toWrite(f)
	switch {
	case err != nil:
		return err
	case isDeferred(f):
		e.grow(f.WireSize)
		return nil
	case value == nil:
		return nil
	case f.ConstBytes != nil:
		e.out = append(e.out, f.ConstBytes...)
		return nil
	case f.List != nil:
		return e.list(s, f, value.(model.Items))
	}
	return e.item(s, f, value, s.place(f).path)
}

// isDeferred reports whether a field is written after the rest of its struct.
func isDeferred(f *model.Field) bool {
	return f.Role == model.Filled || f.Role == model.Equals || f.Role == model.Checksummed
}

// toWrite returns the value of a field, or nil if it is rightly absent or deferred.
func (s *scope) toWrite(f *model.Field) (model.Value, *fault) {
	value, at := s.values[f], s.place(f)
	switch c := f.If; {
	case isDeferred(f):
		return nil, nil
	case c != nil && c.Remain:
		if value != nil && c.After != nil && s.values[c.After] == nil {
			return nil, at.fail(meterwire.ErrRange, "cannot be present without %s", c.After.Name)
		}
		if value == nil && s.requires(c) {
			return nil, at.fail(meterwire.ErrRange, "must be present if %s", model.Describe(c.Required))
		}
		return value, nil
	case c != nil && !s.holds(c.Expr):
		if value != nil {
			return nil, at.fail(meterwire.ErrRange, "must be absent unless %s", model.Describe(c.Expr))
		}
		return nil, nil
	case f.ConstInt != nil:
		return model.Number{Int: f.ConstInt}, nil
	case f.Role == model.Const:
		return model.Data(f.ConstBytes), nil
	case value != nil:
		return value, nil
	case f.Role == model.Reserved:
		return Zero(f), nil
	case c != nil:
		return nil, at.fail(meterwire.ErrRange, "must be present if %s", model.Describe(c.Expr))
	}
	return nil, at.fail(meterwire.ErrRange, "has no value")
}

// Zero returns the value of a reserved field that was left out.
func Zero(f *model.Field) model.Value {
	if size, ok := f.Size.Constant(); ok {
		return make(model.Data, size)
	}
	return model.Number{Int: new(big.Int)}
}

func (e *encoder) member(s *scope, m *model.Field) *fault {
	value, err := s.toWrite(m)
	if value == nil {
		return err
	}
	items, isArray := value.(model.Items)
	if !isArray {
		items = model.Items{value}
	} else if err := s.settle(m.List.Count(), len(items), "item", s.place(m)); err != nil {
		return err
	}
	for i, item := range items {
		at, raw := s.place(m), item.(model.Number).Int
		if isArray {
			at.path = Index(at.path, i)
		}
		if m.Group.Type.(*model.Group).Packing != model.Container {
			at.offset += (m.BitOffset + i*m.Type.(*model.Int).Bits) / 8
		}
		if err := checkNumber(m, raw, at); err != nil {
			return err
		}
		e.set(s, m, i, raw)
	}
	return nil
}

func (e *encoder) list(s *scope, f *model.Field, items model.Items) *fault {
	at := s.place(f)
	if f.List.Count() != nil {
		if err := s.settle(f.List.Count(), len(items), "item", at); err != nil {
			return err
		}
	}
	if f.List.Packing != model.Container {
		return e.packedList(f, items, at)
	}
	for i, item := range items {
		if err := e.item(s, f, item, Index(at.path, i)); err != nil {
			return err
		}
	}
	return s.settle(f.List.TotalSize(), len(e.out)-at.offset, "byte", at)
}

func (e *encoder) packedList(f *model.Field, items model.Items, at place) *fault {
	t := f.Type.(*model.Int)
	width := int64(t.Bits)
	b := e.grow(int((int64(len(items))*width + 7) / 8))
	for i, item := range items {
		raw, start := item.(model.Number).Int, int64(i)*width
		if err := checkInt(t, raw, place{Index(at.path, i), at.offset + int(start/8)}); err != nil {
			return err
		}
		writeStream(b, f.List.Packing, start, t.Bits, patternOf(t, raw))
	}
	return nil
}

func (e *encoder) item(s *scope, f *model.Field, value model.Value, path string) *fault {
	at := place{path, len(e.out)}
	if err := e.value(s, f, value, at); err != nil {
		return err
	}
	// A union's size may depend on a tag that it fills, or a tag on the length that it fills.
	u, isUnion := f.Type.(*model.Union)
	if isUnion && u.Fills != nil {
		s.fillTags(u, value.(*model.Record).Struct)
	}
	if err := s.settle(f.Size, len(e.out)-at.offset, "byte", at); err != nil {
		return err
	}
	if isUnion {
		return s.checkCase(u, value.(*model.Record).Struct, at)
	}
	return nil
}

func (e *encoder) value(s *scope, f *model.Field, value model.Value, at place) *fault {
	switch t := f.Type.(type) {
	case *model.Int:
		raw := value.(model.Number).Int
		if err := checkInt(t, raw, at); err != nil {
			return err
		}
		writeUint(e.grow(t.Bits/8), s.order(t.Order), patternOf(t, raw))
	case *model.Float:
		writeUint(e.grow(t.Bits/8), s.order(t.Order), value.(model.Number).Int)
	case *model.Struct, *model.Union:
		return e.record(value.(*model.Record), at.path)
	default:
		data := value.(model.Data)
		if err := checkData(f, data, at); err != nil {
			return err
		}
		e.out = append(e.out, data...)
		if text, ok := t.(*model.Text); ok && text.Padded {
			size, _ := f.Size.Constant()
			e.out = append(e.out, bytes.Repeat([]byte{text.Pad}, size-len(data))...)
		}
	}
	return nil
}

// checkData refuses bytes or text that would not come back from a field of constant size.
func checkData(f *model.Field, data model.Data, at place) *fault {
	size, isConstant := f.Size.Constant()
	text, isText := f.Type.(*model.Text)
	switch {
	case !isConstant:
	case !isText || !text.Padded:
		if len(data) != size {
			return at.fail(meterwire.ErrRange, "have %s, want %d", countOf(len(data), "byte"), size)
		}
	case len(data) > size:
		return at.fail(meterwire.ErrRange, "have %s, room for %d", countOf(len(data), "byte"), size)
	case bytes.HasSuffix(data, []byte{text.Pad}):
		return at.fail(meterwire.ErrRange, "ends in its padding, 0x%02x", text.Pad)
	}
	return nil
}

// settle makes an extent agree with the n bytes or items written, or says that it cannot.
func (s *scope) settle(extent *model.Extent, n int, noun string, at place) *fault {
	if extent == nil || extent.Rest {
		return nil
	}
	fill := extent.Fills
	if fill == nil {
		switch want := s.eval(extent.Expr); {
		case want == int64(n):
			return nil
		case extent.Expr == model.IntLit(want):
			return at.fail(meterwire.ErrRange, "have %s, want %d", countOf(n, noun), want)
		default:
			return at.fail(meterwire.ErrRange, "have %s, but %s is %d", countOf(n, noun), model.Describe(extent.Expr), want)
		}
	}
	if (int64(n)-fill.Add)%fill.Mul != 0 {
		return at.fail(meterwire.ErrRange, "have %s, which %s cannot be", countOf(n, noun), model.Describe(extent.Expr))
	}
	raw := big.NewInt((int64(n) - fill.Add) / fill.Mul)
	if err := checkNumber(fill.Field, raw, at); err != nil {
		return at.fail(meterwire.ErrRange, "have %s, which %s cannot hold: %s", countOf(n, noun), fill.Field.Name, err.reason)
	}
	s.values[fill.Field] = model.Number{Int: raw}
	return nil
}

func (s *scope) fillTags(u *model.Union, st *model.Struct) {
	if c := slices.IndexFunc(u.Cases, func(c model.Case) bool { return c.Struct == st }); c >= 0 {
		for i, tag := range u.Fills {
			s.values[tag] = model.Number{Int: big.NewInt(u.Cases[c].Matches[0][i].Min)}
		}
	}
}

func (s *scope) checkCase(u *model.Union, st *model.Struct, at place) *fault {
	switch chosen := s.chosen(u); chosen {
	case st:
		return nil
	case nil:
		return at.fail(meterwire.ErrRange, "have %s, but no case is for %s", st.Name, s.showTags(u))
	default:
		return at.fail(meterwire.ErrRange, "have %s, but %s selects %s", st.Name, s.showTags(u), chosen.Name)
	}
}
