package packetgen

import (
	"bytes"
	"maps"
	"math/big"
	"math/bits"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// MutatePacket returns a copy of a packet with a few changes. It may still be valid.
func (m *Maker) MutatePacket(packet []byte) []byte {
	b := slices.Clone(packet)
	for range pick(m, 1, 1, 1, 2, 4) {
		if len(b) == 0 {
			return m.bytes(1 + m.rand.IntN(4))
		}
		switch i := m.rand.IntN(len(b)); m.rand.IntN(10) {
		case 0, 1, 2:
			b[i] ^= 1 << m.rand.IntN(8)
		case 3, 4:
			b[i] = pick[byte](m, 0, 1, 2, 0x7f, 0x80, 0xf0, 0xff)
		case 5:
			b[i] += pick[byte](m, 1, 0xff)
		case 6:
			b = slices.Delete(b, i, i+1)
		case 7:
			b = slices.Insert(b, i, byte(m.rand.Uint32()))
		case 8:
			b = append(b, m.bytes(1+m.rand.IntN(3))...)
		default:
			// This is how a recursive struct gets near its limit.
			b = slices.Insert(b, i, bytes.Repeat(b[i:i+1], model.MaxDepth-4+m.rand.IntN(8))...)
		}
	}
	return b
}

// MutateValue returns a copy of a value with one change, which encoding may have
// to refuse. The copy still fits the generated Go types.
func (m *Maker) MutateValue(record *model.Record) *model.Record {
	changed := &model.Record{Struct: record.Struct, Fields: maps.Clone(record.Fields)}
	kept := record.Struct.Kept()
	if len(kept) == 0 {
		return changed
	}
	f := pick(m, kept...)
	items, isList := record.Fields[f].(model.Items)
	_, isArray := f.List.FixedCount()
	switch {
	case record.Fields[f] == nil:
		if value := m.anyValue(f); value != nil {
			changed.Fields[f] = value
		}
	case f.If != nil && m.chance(40):
		delete(changed.Fields, f)
	case !isList:
		changed.Fields[f] = m.mutateItem(f, record.Fields[f])
	case len(items) == 0:
	case !isArray && m.chance(50):
		changed.Fields[f] = append(slices.Clone(items[1:]), slices.Repeat(items[:1], pick(m, 0, 2, 300))...)
	default:
		items = slices.Clone(items)
		i := m.rand.IntN(len(items))
		items[i] = m.mutateItem(f, items[i])
		changed.Fields[f] = items
	}
	return changed
}

// anyValue returns a value for a field without regard to the fields around it, or nil.
func (m *Maker) anyValue(f *model.Field) model.Value {
	m.budget = 10
	if _, isArray := f.List.FixedCount(); f.List != nil && !isArray {
		return model.Items{}
	}
	if _, isUnion := f.Type.(*model.Union); isUnion {
		return nil
	}
	if _, isConstant := f.Size.Constant(); f.Size != nil && !isConstant {
		return nil
	}
	return attempt{Maker: m}.field(f)
}

func (m *Maker) mutateItem(f *model.Field, value model.Value) model.Value {
	switch t := f.Type.(type) {
	case *model.Int:
		return model.Number{Int: m.mutateInt(t, value.(model.Number).Int)}
	case *model.Float:
		return value
	case *model.Struct:
		return m.MutateValue(value.(*model.Record))
	case *model.Union:
		m.budget = 10
		if other, _ := m.record(pick(m, t.Structs()...), nil); other != nil && m.chance(50) {
			return other
		}
		return m.MutateValue(value.(*model.Record))
	case *model.Bytes, *model.Text, *model.Group, *model.External:
	}
	data := value.(model.Data)
	_, isBytes := f.Type.(*model.Bytes)
	if _, isConstant := f.Size.Constant(); isBytes && isConstant {
		return model.Data(m.bytes(len(data)))
	}
	return append(slices.Clone(data[:m.rand.IntN(len(data)+1)]), pick(m, nil, []byte{0}, []byte{' '}, []byte("long enough"), m.bytes(300))...)
}

// mutateInt returns a raw value at or just beyond an edge of what a type allows.
func (m *Maker) mutateInt(t *model.Int, old *big.Int) *big.Int {
	intervals := slices.Concat(model.Ranges{t.Limits(), {Min: old, Max: old}}, t.Range, t.Supported, t.Absent())
	allowed := pick(m, intervals...)
	raw := new(big.Int).Add(pick(m, allowed.Min, allowed.Max), big.NewInt(m.rand.Int64N(3)-1))
	if t.Bool {
		return big.NewInt(m.rand.Int64N(2))
	}
	// The Go type is the smallest that holds the limits.
	width := t.Limits().Max.BitLen()
	if t.Signed() {
		width++
	}
	holder := model.Plain(max(8, 1<<bits.Len(uint(max(width, 1)-1))), t.Signed())
	if !holder.Limits().Contains(raw) {
		return old
	}
	return raw
}

// MutateParams returns a codec with one parameter changed, perhaps to a value that its enum lacks.
func (m *Maker) MutateParams(codec *engine.Codec) *engine.Codec {
	if len(codec.Spec.Params) == 0 {
		return codec
	}
	p := pick(m, codec.Spec.Params...)
	return codec.WithParam(p, uint32(m.mutateInt(p.Type, big.NewInt(int64(codec.Params[p]))).Uint64()))
}
