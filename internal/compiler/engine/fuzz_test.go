package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

// fuzzSamples returns a valid value of each message of some random specs.
func fuzzSamples(f *testing.F) []packetgen.Sample {
	var samples []packetgen.Sample
	for seed := range uint64(20) {
		spec, _ := check.Source("fuzz.yaml", []byte(specgen.Spec(seed, specgen.Options{Package: "p", Meaning: true, Externals: []string{"Body"}})))
		if spec == nil {
			continue
		}
		for _, message := range spec.Messages() {
			if sample, ok := packetgen.New(seed).Sample(spec, message); ok {
				samples = append(samples, sample)
			}
		}
	}
	if len(samples) < 50 {
		f.Fatalf("only %d messages to fuzz", len(samples))
	}
	return samples
}

func FuzzDecode(f *testing.F) {
	samples := fuzzSamples(f)
	for i, s := range samples {
		f.Add(uint(i), s.Packet)
	}
	// used holds whatever earlier inputs left in it.
	var used engine.Message
	f.Fuzz(func(t *testing.T, i uint, packet []byte) {
		s := samples[i%uint(len(samples))]
		c, m := s.Codec, s.Value.Struct
		record, err := c.Decode(m, packet)
		entries, traceErr := c.Trace(m, packet)
		if fmt.Sprint(err) != fmt.Sprint(traceErr) {
			t.Fatalf("Decode: %v, but Trace: %v", err, traceErr)
		}
		if used.Reset(c, m); used.Accepts(packet) != (err == nil) {
			t.Fatalf("Accepts disagrees with Decode: %v", err)
		}
		end := 0
		for _, e := range entries {
			if e.Offset > end || e.Offset+e.Size > len(packet) {
				t.Fatalf("after byte %d of %d the trace has %+v", end, len(packet), e)
			}
			end = max(end, e.Offset+e.Size)
		}
		if err != nil {
			if engine.Kind(err) == "" {
				t.Fatalf("error of no kind: %v", err)
			}
			return
		}
		if end != len(packet) {
			t.Errorf("the trace ends at byte %d of %d", end, len(packet))
		}
		text := c.AppendJSON(nil, record)
		if again, err := encode(c, m, string(text)); err != nil || !bytes.Equal(again, packet) {
			t.Errorf("%s encodes to %x, %v", text, again, err)
		}
		err = used.UnmarshalJSON(text)
		again, _ := used.MarshalBinary()
		if form, _ := used.MarshalJSON(); !bytes.Equal(again, packet) || !bytes.Equal(form, text) {
			t.Errorf("in a used message %s becomes %x, %s, %v", text, again, form, err)
		}
	})
}

func FuzzReadJSON(f *testing.F) {
	samples := fuzzSamples(f)
	for i, s := range samples {
		f.Add(uint(i), s.Codec.AppendJSON(nil, s.Value))
	}
	f.Fuzz(func(t *testing.T, i uint, text []byte) {
		s := samples[i%uint(len(samples))]
		c, m := s.Codec, s.Value.Struct
		var packet []byte
		record, err := c.ReadJSON(m, text)
		if err == nil {
			packet, err = c.Encode(record)
		}
		if err != nil {
			if !errors.As(err, new(*meterwire.Error)) {
				t.Fatalf("error of type %T: %v", err, err)
			}
			return
		}
		decoded, err := c.Decode(m, packet)
		if err != nil {
			t.Fatalf("%x does not decode: %v", packet, err)
		}
		if got, want := c.AppendJSON(nil, decoded), c.AppendJSON(nil, record); !bytes.Equal(got, want) {
			t.Errorf("%s comes back as %s", want, got)
		}
	})
}
