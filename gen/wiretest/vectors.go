package wiretest

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// Test runs each vector as a subtest.
func (m *Message[P]) Test(t *testing.T) {
	if len(m.Vectors) == 0 {
		t.Skip("the spec has no vector for this message")
	}
	for _, v := range m.Vectors {
		t.Run(v.Name, func(t *testing.T) { m.testVector(t, v) })
	}
}

func (m *Message[P]) testVector(tb testing.TB, v Vector[P]) {
	packet := unhex(tb, v.Hex)
	switch {
	case v.Err == nil:
		m.testGood(tb, v, packet)
		m.testReadings(tb, v)
		m.testOtherLengths(tb, v, packet)
		m.testAllocations(tb, v, packet)
	case v.JSON != "":
		m.testUnencodable(tb, v)
	default:
		v.checkRefused(tb, decode(m.fresh(), packet, v.Params))
	}
}

func (m *Message[P]) testGood(tb testing.TB, v Vector[P], packet []byte) {
	m.checkDecodes(tb, m.fresh(), packet, v.Params, v.Value)
	m.checkEncodes(tb, v.Value, packet, v.Params)

	// Nothing of an earlier packet may show through.
	const mostEarlier = 16
	earlier := m.goodVectors()
	for _, other := range earlier[:min(len(earlier), mostEarlier)] {
		used := m.fresh()
		if decode(used, unhex(tb, other.Hex), other.Params) == nil {
			m.checkDecodes(tb, used, packet, v.Params, v.Value)
		}
	}

	m.checkSharedMemory(tb, packet, v.Params, v.Value, 64)

	// A vector has an external type's bytes in place of its own JSON form.
	if text := m.checkJSON(tb, v.Value); text != v.JSON && len(m.Externals) == 0 {
		tb.Fatalf("another JSON form\nwant %s\n got %s", v.JSON, text)
	}
}

// testOtherLengths cuts the packet off at every length, and makes it one byte longer.
func (m *Message[P]) testOtherLengths(tb testing.TB, v Vector[P], packet []byte) {
	for size := range packet {
		// The bytes beyond the length stay in reach of a decoder that slices too far.
		prefix, got := packet[:size], m.fresh()
		valid := slices.Contains(v.ValidPrefixes, size)
		switch err := decode(got, prefix, v.Params); {
		case err == nil && valid:
			m.checkEncodes(tb, got, prefix, v.Params)
		case err == nil:
			tb.Fatalf("the first %d bytes decode, but are not a whole packet", size)
		case valid && len(m.Externals) == 0:
			tb.Fatalf("the first %d bytes are a whole packet, but: %v", size, err)
		case !errors.Is(checkError(tb, err, prefix), meterwire.ErrShort) && !m.ReadsToEnd:
			tb.Fatalf("the first %d bytes: want %q, got: %v", size, meterwire.ErrShort, err)
		}
	}
	if !m.ReadsToEnd && decode(m.fresh(), append(slices.Clip(packet), 0), v.Params) == nil {
		tb.Fatal("the packet decodes with one byte more")
	}
}

func (m *Message[P]) testAllocations(tb testing.TB, v Vector[P], packet []byte) {
	if len(m.Externals) > 0 {
		return
	}
	value, dst := m.fresh(), make([]byte, 0, len(packet))
	allocations := testenv.FewestAllocations(func() {
		// Both have been seen to succeed.
		_ = decode(value, packet, v.Params)
		_, _ = encode(dst, value, v.Params)
	})
	if allocations > 0 {
		tb.Fatalf("decoding into a used value and encoding into a large enough buffer allocates %v times", allocations)
	}
}

func (m *Message[P]) testUnencodable(tb testing.TB, v Vector[P]) {
	if len(m.Externals) > 0 {
		tb.Skip("the vector gives an external type as bytes, not in its JSON form; it was checked when generating")
	}
	value := m.fresh()
	err := value.UnmarshalJSON([]byte(v.JSON))
	if err == nil {
		_, err = encode(nil, value, v.Params)
	}
	v.checkRefused(tb, err)
}

func (v Vector[P]) checkRefused(tb testing.TB, err error) {
	tb.Helper()
	var e *meterwire.Error
	switch {
	case !errors.Is(err, v.Err) || !errors.As(err, &e):
		tb.Fatalf("want %q, got: %v", v.Err, err)
	case v.Field != "" && e.Field != v.Field:
		tb.Fatalf("want an error in %s, got: %v", v.Field, err)
	}
}

// Test runs every good vector through dispatch, and the packets that it must refuse.
func (d *Dispatch[P]) Test(t *testing.T) {
	ran := false
	for _, m := range d.Messages {
		for _, v := range m.goodVectors() {
			ran = true
			t.Run(m.Type.MessageName()+"/"+v.Name, func(t *testing.T) { d.testGood(t, m, v) })
		}
	}
	for _, v := range d.Refused {
		ran = true
		t.Run(v.Name, func(t *testing.T) {
			_, err := d.Decode(v.Port, unhex(t, v.Hex), v.Params)
			v.checkRefused(t, err)
		})
	}
	if !ran {
		t.Skip("the spec has no vector for this direction")
	}
}

func (d *Dispatch[P]) testGood(tb testing.TB, m *Message[P], v Vector[P]) {
	ports := m.Ports
	if ports == nil || d.SetPort != nil {
		ports = []uint8{v.Port}
	}
	for _, port := range ports {
		got, err := d.Decode(port, unhex(tb, v.Hex), v.Params)
		if err != nil {
			tb.Fatalf("port %d: %v", port, err)
		}
		if diff := m.diff(v.Value, got); diff != "" {
			tb.Fatalf("port %d: the packet decodes to another value (-want +got):\n%s", port, diff)
		}
	}
}

// messageOf returns the entry for a message that Decode has returned.
func (d *Dispatch[P]) messageOf(value meterwire.Message) *Message[P] {
	return d.Messages[slices.IndexFunc(d.Messages, func(m *Message[P]) bool { return reflect.TypeOf(m.Type) == reflect.TypeOf(value) })]
}
