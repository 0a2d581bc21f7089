package wiretest

import (
	"bytes"
	"errors"
	"testing"

	"github.com/meterwire/meterwire"
)

// checkError holds an error for a packet to what every codec promises.
func checkError(tb testing.TB, err error, packet []byte) *meterwire.Error {
	tb.Helper()
	var e *meterwire.Error
	if !errors.As(err, &e) {
		tb.Fatalf("packet %x: the error %q is a %[2]T, not a *meterwire.Error", packet, err)
	}
	if e.Message == "" || e.Err == nil || e.Offset > len(packet) {
		tb.Fatalf("packet %x: the error %#v lacks its message or kind, or points beyond the packet", packet, e)
	}
	return e
}

// checkEncodes holds a decoded value to giving its packet back, after whatever dst holds.
func (m *Message[P]) checkEncodes(tb testing.TB, value meterwire.Message, packet []byte, params P) {
	tb.Helper()
	// Spare capacity that is not zero shows bytes that the encoder leaves unwritten.
	const before = 3
	dst := bytes.Repeat([]byte{0xa5}, before+len(packet))[:before]
	out, err := encode(dst, value, params)
	if err != nil {
		tb.Fatalf("packet %x decodes, but does not encode: %v", packet, err)
	}
	if !bytes.HasPrefix(out, []byte{0xa5, 0xa5, 0xa5}) {
		tb.Fatalf("packet %x: encoding overwrote the bytes before it: %x", packet, out)
	}
	switch out = out[before:]; {
	case bytes.Equal(out, packet):
	case m.Normalizes:
		m.checkDecodes(tb, m.fresh(), out, params, value)
	default:
		tb.Fatalf("encoding gives other bytes\nwant %x\n got %x", packet, out)
	}
}

// checkDecodes holds a packet to giving want, with no reference to the packet's memory.
func (m *Message[P]) checkDecodes(tb testing.TB, into meterwire.Message, packet []byte, params P, want meterwire.Message) {
	tb.Helper()
	scratch := bytes.Clone(packet)
	if err := decode(into, scratch, params); err != nil {
		tb.Fatalf("packet %x: %v", packet, err)
	}
	for i := range scratch {
		scratch[i] ^= 0xff
	}
	if diff := m.diff(want, into); diff != "" {
		tb.Fatalf("packet %x decodes to another value (-want +got):\n%s", packet, diff)
	}
}

// checkJSON holds a value to coming back from its JSON form, which it returns.
func (m *Message[P]) checkJSON(tb testing.TB, value meterwire.Message) string {
	tb.Helper()
	text, err := value.MarshalJSON()
	if err != nil {
		tb.Fatalf("MarshalJSON: %v", err)
	}
	back := m.fresh()
	if err := back.UnmarshalJSON(text); err != nil {
		tb.Fatalf("UnmarshalJSON(%s): %v", text, err)
	}
	if diff := m.diff(value, back); diff != "" {
		tb.Fatalf("the JSON form %s reads back as another value (-want +got):\n%s", text, diff)
	}
	return string(text)
}
