package interp

import (
	"math/big"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// stream is packed bits and their offset in the packet.
type stream struct {
	bytes   []byte
	offset  int
	packing model.Packing
}

func (d *decoder) group(s *scope, g *model.Group) *fault {
	start := d.pos
	b, err := d.take(g.Size, Join(s.path, g.Members[0].Name))
	if err != nil {
		return err
	}
	for _, m := range g.Members {
		at, in := s.place(m), stream{b, start, g.Packing}
		count, isArray := m.List.FixedCount()
		switch {
		case g.Packing == model.Container:
			pattern := bitsOf(readUint(b, s.order(g.Order)), m.BitOffset, m.Type.(*model.Int).Bits)
			if m.BitMask != 0 {
				pattern.And(pattern, new(big.Int).SetUint64(m.BitMask))
			}
			s.values[m], err = d.number(s, m, pattern, at, Entry{Offset: start, Size: g.Size, Bits: containerBits(m)})
		case isArray:
			s.values[m], err = d.packedItems(s, m, in, int64(count), at.path)
		default:
			s.values[m], err = d.packed(s, m, in, int64(m.BitOffset), at.path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// packedList reads a varying number of items that are not aligned to bytes.
func (d *decoder) packedList(s *scope, f *model.Field, count int64, path string) (model.Value, *fault) {
	at, used := place{path, d.pos}, count*int64(f.Type.(*model.Int).Bits)
	size := (used + 7) / 8
	if size > int64(d.left()) {
		return nil, at.short(size, d.left())
	}
	d.pos += int(size)
	in := stream{d.data[at.offset:d.pos], at.offset, f.List.Packing}
	items, err := d.packedItems(s, f, in, count, path)
	if err != nil {
		return nil, err
	}
	if readStream(in.bytes, in.packing, used, int(size*8-used)).Sign() != 0 {
		return nil, place{path, d.pos - 1}.fail(meterwire.ErrConstant, "the bits after the last item are not zero")
	}
	return items, nil
}

func (d *decoder) packedItems(s *scope, f *model.Field, in stream, count int64, path string) (model.Value, *fault) {
	items := model.Items{}
	for i := range count {
		start := int64(f.BitOffset) + i*int64(f.Type.(*model.Int).Bits)
		item, err := d.packed(s, f, in, start, Index(path, int(i)))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

// packed reads the number that starts at a bit of a stream.
func (d *decoder) packed(s *scope, f *model.Field, in stream, start int64, path string) (model.Value, *fault) {
	width, first := f.Type.(*model.Int).Bits, int(start%8)
	entry := Entry{Offset: in.offset + int(start/8), Size: (first + width + 7) / 8}
	if in.packing == model.MSBFirst {
		first = entry.Size*8 - first - width
	}
	entry.Bits = bitRange(first, first+width-1)
	return d.number(s, f, readStream(in.bytes, in.packing, start, width), place{path, entry.Offset}, entry)
}
