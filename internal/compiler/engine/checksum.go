package engine

import (
	"math/bits"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// checksum is a compiled [model.Checksum].
type checksum struct {
	param    *model.Param
	selector expr
	variants []variant
}

type variant struct {
	when   model.EnumValue
	digest *digest
	// spans holds the marks of the first and last field of each.
	spans [][2]int
}

func (c *compiler) checksum(l *layout, sum *model.Checksum) *checksum {
	compiled := &checksum{param: sum.Param}
	if sum.Param != nil {
		compiled.selector = c.paramRef(sum.Param)
	}
	for _, v := range sum.Variants {
		if c.digests[v.Algorithm] == nil {
			c.digests[v.Algorithm] = newDigest(v.Algorithm)
		}
		added := variant{when: v.When, digest: c.digests[v.Algorithm]}
		for _, span := range v.Spans {
			added.spans = append(added.spans, [2]int{l.marked(c.ops[span.First]).mark, l.marked(c.ops[span.Last]).mark})
		}
		compiled.variants = append(compiled.variants, added)
	}
	return compiled
}

// compute returns the checksum of a struct's bytes, in the way that the parameters choose.
func (c *checksum) compute(m *Message, frame int, packet []byte) uint64 {
	chosen := &c.variants[0]
	for i := 1; i < len(c.variants); i++ {
		if c.variants[i].when.Value.Int64() == c.selector(m, frame) {
			chosen = &c.variants[i]
		}
	}
	return chosen.compute(m, frame, packet)
}

func (v *variant) compute(m *Message, frame int, packet []byte) uint64 {
	state := v.digest.start
	for _, span := range v.spans {
		start, _ := unpair(m.cells[frame+span[0]])
		last, size := unpair(m.cells[frame+span[1]])
		state = v.digest.update(state, packet[start:last+size])
	}
	return v.digest.finish(state)
}

func (m *Message) verify(o *op, frame int) *fault {
	have, want := m.cells[frame+o.slot], o.checksum.compute(m, frame, m.data)
	if have == want {
		return nil
	}
	at, _ := unpair(m.cells[frame+o.mark])
	err := fail(meterwire.ErrChecksum, at, "the checksum is %#02x, but the bytes give %#02x", have, want)
	plain := err.reason
	for _, other := range o.checksum.variants {
		if other.compute(m, frame, m.data) == have {
			err.reason += "; it would match with " + o.checksum.param.Name + "=" + other.when.Name
		}
	}
	if err.reason == plain && have == reorder(want, o.word.size, model.Little) {
		err.reason += "; it would match in the other byte order"
	}
	return err.in(o.field.Name)
}

// digest computes one algorithm. The register of a CRC is mirrored if its input is,
// and otherwise stands in the top bits.
type digest struct {
	model.Algorithm
	start uint32
	table *[256]uint32
}

func newDigest(a model.Algorithm) *digest {
	d := &digest{Algorithm: a, start: a.Init}
	if a.Kind != model.CRC {
		return d
	}
	d.start, d.table = a.Init<<(32-a.Width), new([256]uint32)
	for i := range uint32(256) {
		register := i << 24
		for range 8 {
			register = register<<1 ^ a.Poly<<(32-a.Width)*(register>>31)
		}
		if a.ReflectIn {
			d.table[bits.Reverse8(uint8(i))] = bits.Reverse32(register)
		} else {
			d.table[i] = register
		}
	}
	if a.ReflectIn {
		d.start = bits.Reverse32(d.start)
	}
	return d
}

func (d *digest) update(state uint32, data []byte) uint32 {
	switch d.Kind {
	case model.CRC:
		if d.ReflectIn {
			for _, b := range data {
				state = d.table[byte(state)^b] ^ state>>8
			}
			break
		}
		for _, b := range data {
			state = d.table[byte(state>>24)^b] ^ state<<8
		}
	case model.XOR:
		for _, b := range data {
			state ^= uint32(b)
		}
	case model.Sum, model.NegatedSum:
		for _, b := range data {
			state += uint32(b)
		}
	}
	return state
}

func (d *digest) finish(state uint32) uint64 {
	switch d.Kind {
	case model.CRC:
		if d.ReflectIn != d.ReflectOut {
			state = bits.Reverse32(state)
		}
		if !d.ReflectOut {
			state >>= 32 - d.Width
		}
		state ^= d.XorOut
	case model.NegatedSum:
		state = -state
	case model.XOR, model.Sum:
	}
	return uint64(state) & lowBits(d.Width)
}
