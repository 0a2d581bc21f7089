// Package packetgen makes random values, packets and JSON for any spec, good
// and bad, for tests that compare one target with another.
package packetgen

import (
	"math/big"
	"math/rand/v2"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Maker is a source of random input. The same seed and calls give the same results.
type Maker struct {
	rand *rand.Rand
	// codec, budget and depth belong to the value being made. The budget counts
	// structs; once it is spent, the value is closed as soon as it can be.
	codec         *engine.Codec
	budget, depth int
}

// New returns a Maker.
func New(seed uint64) *Maker { return &Maker{rand: rand.New(rand.NewPCG(seed, 1))} }

func (m *Maker) chance(percent int) bool { return m.rand.IntN(100) < percent }

func pick[T any](m *Maker, choices ...T) T { return choices[m.rand.IntN(len(choices))] }

// Sample is a valid message.
type Sample struct {
	// Codec has the parameters, the port included.
	Codec *engine.Codec
	// Port is one of the message's ports, if it has any.
	Port   uint8
	Value  *model.Record
	Packet []byte
}

// Sample returns a random value of a message under random parameters. It
// returns false if it finds none, as when the fields constrain each other tightly.
func (m *Maker) Sample(spec *model.Spec, message *model.Struct) (Sample, bool) {
	if m.codec == nil || m.codec.Spec != spec {
		m.codec = engine.New(spec)
	}
	for range 10 {
		params := model.Params{}
		for _, p := range spec.Params {
			params[p] = uint32(m.integer(p.Type, m.chance(70)).Uint64())
		}
		s := Sample{Codec: m.codec.With(params)}
		if ports := message.Message.Ports; len(ports) > 0 {
			s.Port = pick(m, ports...)
			s.Codec = s.Codec.WithPort(s.Port)
		}
		m.codec, m.budget = s.Codec, pick(m, 10, 40, 40, 150)
		if s.Value, s.Packet = m.record(message, nil); s.Value != nil {
			return s, true
		}
	}
	return Sample{}, false
}

// integer returns a raw value that a type allows: a small one if asked, and
// otherwise often one at an edge.
func (m *Maker) integer(t *model.Int, small bool) *big.Int {
	for range 50 {
		var raw *big.Int
		switch {
		case t.Sentinel != nil && m.chance(15):
			return t.Sentinel
		case t.Specials != nil && m.chance(25):
			return m.within(pick(m, t.Absent()...))
		case t.Bool:
			raw = big.NewInt(m.rand.Int64N(2))
		case t.Enum != nil && m.chance(70):
			raw = m.within(pick(m, pick(m, t.Enum.Values...).Numbers()...))
		case small && m.chance(90):
			raw = big.NewInt(m.rand.Int64N(6))
		case t.Clock != nil && m.chance(50):
			raw = m.within(t.Clock.Real())
			raw.Add(raw, big.NewInt(m.rand.Int64N(3)-1))
		case t.Range != nil || t.Supported != nil:
			raw = m.within(pick(m, append(append(model.Ranges{}, t.Range...), t.Supported...)...))
		default:
			raw = m.within(t.Limits())
		}
		if allows(t, raw) {
			return raw
		}
	}
	return new(big.Int)
}

func allows(t *model.Int, raw *big.Int) bool {
	return t.Limits().Contains(raw) && t.Range.Allows(raw) && t.Supported.Allows(raw)
}

func (m *Maker) within(i model.Interval) *big.Int {
	n := new(big.Int).SetUint64(m.rand.Uint64())
	switch m.rand.IntN(8) {
	case 0:
		return n.Set(i.Min)
	case 1:
		return n.Set(i.Max)
	case 2, 3:
		n.Rsh(n, uint(m.rand.IntN(64)))
		if m.chance(50) {
			n.Neg(n)
		}
		if i.Contains(n) {
			return n
		}
	}
	span := new(big.Int).Sub(i.Max, i.Min)
	return n.Add(i.Min, n.Mod(n, span.Add(span, big.NewInt(1))))
}
