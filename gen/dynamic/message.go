package dynamic

import (
	"iter"
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
)

// Message is one packet and the values of its fields. The zero value is ready for a
// [Codec] to decode into, and one Message can serve any number of packets and codecs in turn.
//
// After an error it has no values, so that those of an earlier packet cannot be taken for
// the new one's. Several goroutines may read a Message while none decodes into it. Do not copy one.
type Message struct{ engine engine.Message }

var _ meterwire.Message = (*Message)(nil)

// MessageName returns the message's name in its spec, or "" if none has been chosen.
func (m *Message) MessageName() string { return m.engine.MessageName() }

// Ports returns the LoRaWAN ports that carry the message, if its spec names any.
func (m *Message) Ports() []uint8 {
	if st := m.engine.Struct(); st != nil {
		return slices.Clone(st.Message.Ports)
	}
	return nil
}

// Get returns the field at a path such as "payload.samples[3].forward". The fields of a
// union's case stand directly under the union's name. The empty path gives the whole message.
// A computed field is worked out by this call, with no time of reception.
func (m *Message) Get(path string) Value { return Value{m.engine.Root().Get(path)} }

// UnmarshalBinary overwrites m with another packet of the same message, codec and port.
// It keeps no reference to data.
func (m *Message) UnmarshalBinary(data []byte) error { return m.engine.UnmarshalBinary(data) }

// UnmarshalJSON overwrites m with the JSON form in text. It refuses values that do not encode.
func (m *Message) UnmarshalJSON(text []byte) error { return m.engine.UnmarshalJSON(text) }

// AppendBinary appends the packet to dst. On an error it returns dst as it was.
func (m *Message) AppendBinary(dst []byte) ([]byte, error) { return m.engine.AppendBinary(dst) }

// MarshalBinary returns the packet.
func (m *Message) MarshalBinary() ([]byte, error) { return m.engine.MarshalBinary() }

// AppendJSON appends the JSON form to dst. On an error it returns dst as it was.
func (m *Message) AppendJSON(dst []byte) ([]byte, error) { return m.engine.AppendJSON(dst) }

// MarshalJSON returns the JSON form.
func (m *Message) MarshalJSON() ([]byte, error) { return m.engine.MarshalJSON() }

// AppendJSONAt is like [Message.AppendJSON], and adds the computed fields that do not follow from
// the packet alone: those that use a parameter or the time of reception. That is zero if it is not known.
func (m *Message) AppendJSONAt(dst []byte, receivedAt time.Time) ([]byte, error) {
	return m.engine.AppendJSONAt(dst, receivedAt)
}

// AppendReadings appends the readings that the spec declares for the message, under the codec's
// parameters. The time of reception is zero if it is not known. If an external type fails, the
// error comes with the readings that were good.
func (m *Message) AppendReadings(dst []meterwire.Reading, device string, receivedAt time.Time) ([]meterwire.Reading, error) {
	return m.engine.AppendReadings(dst, device, receivedAt)
}

// Span says where one innermost field stands in a packet.
type Span struct {
	// Path is as in [Message.Get] and in an error.
	Path string
	// Offset and Size give the bytes that hold the field. For a bit field they are its
	// whole container. A computed field has the size 0.
	Offset, Size int
	// Mask is nil if the field has all of those bytes. Otherwise it has a byte for each
	// of them, in which the field's bits are set.
	Mask []byte
	// Value is for people: the JSON form with quotes only around text, or hexadecimal for
	// constants, checksums and reserved bits.
	Value string
	Unit  string
}

// Spans yields the innermost fields of the packet in wire order, constants, lengths and
// checksums included. If the packet did not decode, it yields the fields that were read
// up to the fault, a field with a wrong value included.
func (m *Message) Spans() iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for s := range m.engine.Spans() {
			if !yield(Span{s.Path, s.Offset, s.Size, s.Mask(), s.Value, s.Unit}) {
				return
			}
		}
	}
}
