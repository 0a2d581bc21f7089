package wiretest

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/meterwire/meterwire"
)

// places lists the parts of a value that a decoder could overwrite, in the order of their fields.
func (m *Message[P]) places(v reflect.Value, found []reflect.Value) []reflect.Value {
	found = append(found, v)
	switch kind := v.Kind(); {
	case m.isExternal(v.Type()):
	case kind == reflect.Struct:
		for i := range v.NumField() {
			found = m.places(v.Field(i), found)
		}
	case kind == reflect.Interface && !v.IsNil():
		found = m.places(v.Elem().Elem(), found)
	case (kind == reflect.Slice || kind == reflect.Array) && v.Type().Elem().Kind() > reflect.Complex128:
		for i := range v.Len() {
			found = m.places(v.Index(i), found)
		}
	}
	return found
}

// sharers returns the values for a slot that would make it share memory with another place.
func (m *Message[P]) sharers(slot, place reflect.Value) []reflect.Value {
	to, from := slot.Type(), place.Type()
	switch {
	case m.isExternal(to) && to == from:
		return []reflect.Value{place}
	case m.isExternal(to) || m.isExternal(from):
	case to.Kind() == reflect.Interface && from.Kind() == reflect.Struct && place.Addr().Type().Implements(to):
		return []reflect.Value{place.Addr()}
	case to.Kind() == reflect.Slice && (from.Kind() == reflect.Slice || from.Kind() == reflect.Array) && to.Elem() == from.Elem():
		n := place.Len()
		return []reflect.Value{place.Slice(0, n), place.Slice3(n/2, n, n)}
	}
	return nil
}

// checkSharedMemory holds a packet to giving want in a receiver that has held
// the same packet, and in which an edit has left one slot pointing at another
// place, or at the packet. Of many such edits it tries a spread.
func (m *Message[P]) checkSharedMemory(tb testing.TB, packet []byte, params P, want meterwire.Message, mostEdits int) {
	tb.Helper()
	if !m.AllowsSharing {
		return
	}
	// used returns a receiver and its places, the last of which is the packet's bytes.
	used := func() (meterwire.Message, []reflect.Value, []byte) {
		value, data := m.fresh(), slices.Clip(bytes.Clone(packet))
		if err := decode(value, data, params); err != nil {
			tb.Fatalf("packet %x: %v", packet, err)
		}
		return value, append(m.places(reflect.ValueOf(value).Elem(), nil), reflect.ValueOf(data)), data
	}
	type edit struct{ slot, place, way int }
	var edits []edit
	const mostPlaces = 200
	_, places, _ := used()
	for step, i := 1+len(places)/mostPlaces, 0; i < len(places)-1; i += step {
		for j := len(places) - 1; j >= 0; j -= step {
			for way := range m.sharers(places[i], places[j]) {
				edits = append(edits, edit{i, j, way})
			}
		}
	}
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(edits), func(i, j int) { edits[i], edits[j] = edits[j], edits[i] })
	for _, e := range edits[:min(len(edits), mostEdits)] {
		value, places, data := used()
		places[e.slot].Set(m.sharers(places[e.slot], places[e.place])[e.way])
		err := decode(value, data, params)
		clear(data)
		if err != nil {
			tb.Fatalf("packet %x, into a receiver whose %s shares memory: %v", packet, places[e.slot].Type(), err)
		}
		if diff := m.diff(want, value); diff != "" {
			tb.Fatalf("packet %x decodes to another value in a receiver whose %s shares memory (-want +got):\n%s", packet, places[e.slot].Type(), diff)
		}
	}
}
