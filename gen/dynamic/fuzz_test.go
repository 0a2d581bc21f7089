package dynamic_test

import (
	"bytes"
	"errors"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

// FuzzSpecAndPacket changes the spec as well as the packet. The engine's own targets go deeper into packets and JSON.
func FuzzSpecAndPacket(f *testing.F) {
	f.Add(flowSpec, []byte{0x81, 0, 1, 0xe2, 0x40, 0, 12})
	f.Add(header+tagList, []byte{1, 92, 2, 1, 0, 7, 0})
	for seed := range uint64(8) {
		text := specgen.Spec(seed, specgen.Options{Package: "p", Meaning: true})
		if spec, _ := load.Spec("p.yaml", []byte(text)); spec != nil {
			sample, _ := packetgen.New(seed).Sample(spec, spec.Messages()[0])
			f.Add(text, sample.Packet)
		}
	}
	f.Fuzz(func(t *testing.T, spec string, packet []byte) {
		codec, err := dynamic.Load("p.yaml", []byte(spec))
		if err != nil {
			return
		}
		// One message serves them all, so each starts with what the last one left.
		var m dynamic.Message
		for _, name := range codec.Messages() {
			err := codec.Decode(&m, name, packet)
			for s := range m.Spans() {
				if s.Offset+s.Size > len(packet) || s.Mask != nil && len(s.Mask) != s.Size {
					t.Fatalf("%s: in %d bytes there is the span %+v", name, len(packet), s)
				}
			}
			if err != nil {
				if !errors.As(err, new(*meterwire.Error)) {
					t.Fatalf("%s: error of type %T: %v", name, err, err)
				}
				continue
			}
			visit(m.Get(""))
			_, _ = m.AppendReadings(nil, "", time.Unix(1.7e9, 0))
			text, err := m.AppendJSONAt(nil, time.Unix(1.7e9, 0))
			if err == nil {
				err = m.UnmarshalJSON(text)
			}
			if again, _ := m.MarshalBinary(); err != nil || !bytes.Equal(again, packet) {
				t.Fatalf("%s: %s encodes to %x, %v", name, text, again, err)
			}
		}
	})
}

// visit calls every method of every value.
func visit(v dynamic.Value) {
	views(v)
	for _, field := range v.Fields() {
		visit(field)
	}
	for i := range v.Len() {
		visit(v.Index(i))
	}
}
