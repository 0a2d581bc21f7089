package wiretest

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/meterwire/meterwire"
)

// Fuzz feeds the message random packets. It also edits decoded values and encodes
// them, which gives new packets whose lengths and checksums are right.
func (m *Message[P]) Fuzz(f *testing.F) {
	d := &Dispatch[P]{
		Messages: []*Message[P]{m},
		Decode: func(_ uint8, data []byte, params P) (meterwire.Message, error) {
			value := m.fresh()
			return value, decode(value, data, params)
		},
	}
	seeds := d.seeds(f)
	for _, s := range seeds {
		f.Add(s.packet, s.edits)
	}
	f.Fuzz(func(t *testing.T, packet, edits []byte) { d.fuzzOnce(t, 0, packet, edits) })
}

// Fuzz does for all the messages what [Message.Fuzz] does for one.
func (d *Dispatch[P]) Fuzz(f *testing.F) {
	for _, s := range d.seeds(f) {
		f.Add(s.port, s.packet, s.edits)
	}
	f.Fuzz(func(t *testing.T, port uint8, packet, edits []byte) { d.fuzzOnce(t, port, packet, edits) })
}

type seed struct {
	port          uint8
	packet, edits []byte
}

// seeds returns each vector's packet as it is, and with edits.
func (d *Dispatch[P]) seeds(tb testing.TB) []seed {
	random := rand.NewChaCha8([32]byte{})
	seeds := []seed{{}}
	for i, v := range d.vectors() {
		edits := make([]byte, 64)
		_, _ = random.Read(edits) // cannot fail
		// The first two choices take the vector's own parameters, unchanged.
		edits[0], edits[1] = byte(i), 0
		seeds = append(seeds, seed{v.Port, unhex(tb, v.Hex), edits[:1]}, seed{v.Port, unhex(tb, v.Hex), edits})
	}
	return seeds
}

func (d *Dispatch[P]) vectors() []Vector[P] {
	var all []Vector[P]
	for _, m := range d.Messages {
		all = append(all, m.Vectors...)
	}
	return append(all, d.Refused...)
}

func (d *Dispatch[P]) fuzzOnce(tb testing.TB, port uint8, packet, edits []byte) {
	choices := &choices{left: edits}
	var params P
	if vectors := d.vectors(); len(vectors) > 0 {
		params = vectors[choices.below(len(vectors))].Params
	}
	if choices.below(8) == 1 {
		(&editor{choices: choices}).edit(reflect.ValueOf(&params).Elem())
	}
	if d.SetPort != nil {
		d.SetPort(&params, port)
	}
	value := d.checkPacket(tb, port, packet, params)
	if choices.spent() {
		return
	}
	if value == nil {
		// Start from a vector, or failing that from the zero value.
		m := d.Messages[choices.below(len(d.Messages))]
		value, packet = m.fresh(), nil
		if good := m.goodVectors(); len(good) > 0 {
			v := good[choices.below(len(good))]
			port, packet, params = v.Port, unhex(tb, v.Hex), v.Params
			m.checkDecodes(tb, value, packet, params, v.Value)
		}
	}
	packet = d.messageOf(value).evolve(tb, value, packet, params, choices)
	d.checkPacket(tb, port, packet, params)
	d.checkPacket(tb, port, damage(packet, edits), params)
}

// checkPacket holds any bytes to the codec's promises. It returns their value if they have one.
func (d *Dispatch[P]) checkPacket(tb testing.TB, port uint8, packet []byte, params P) meterwire.Message {
	value, err := d.Decode(port, packet, params)
	if err != nil {
		_ = checkError(tb, err, packet)
		return nil
	}
	m := d.messageOf(value)
	m.checkEncodes(tb, value, packet, params)
	m.checkJSON(tb, value)
	m.checkSharedMemory(tb, packet, params, value, 4)
	return value
}

// evolve edits value, whose packet is given, and returns the packet of the last
// edit that encoded. Each such packet must decode to the edited value.
func (m *Message[P]) evolve(tb testing.TB, value meterwire.Message, packet []byte, params P, choices *choices) []byte {
	const (
		mostEdits = 16
		// Some edits are valid only together, such as a flag and its field.
		patience = 3
	)
	e := &editor{choices: choices, cases: m.Cases, isExternal: m.isExternal}
	used, failures := m.fresh(), 0
	for n := 0; n < mostEdits && !choices.spent(); n++ {
		e.edit(reflect.ValueOf(value).Elem())
		before := []byte{0xa5}
		out, err := encode(before, value, params)
		if err != nil {
			if !bytes.Equal(out, []byte{0xa5}) {
				tb.Fatalf("after the error %q, dst comes back as %x", err, out)
			}
			if failures++; failures%patience == 0 && decode(value, packet, params) != nil {
				value = m.fresh()
			}
			continue
		}
		packet, failures = out[len(before):], 0
		// An external type's zero value need not be one that it decodes.
		if len(m.Externals) == 0 {
			m.checkDecodes(tb, used, packet, params, value)
		}
	}
	return packet
}

// damage returns a copy of packet with one byte changed or the end cut off, as the last two edits say.
func damage(packet, edits []byte) []byte {
	if len(packet) == 0 {
		return packet
	}
	at, change := int(edits[len(edits)-1])*len(packet)/256, edits[len(edits)-2]
	if change == 0 {
		return packet[:at]
	}
	damaged := bytes.Clone(packet)
	damaged[at] ^= change
	return damaged
}
