package c1219_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
)

// encodeOrRefuse returns nil if a message cannot be sent, such as for its size.
func encodeOrRefuse(t *testing.T, m message, profile c1219.Profile) []byte {
	packet, err := m.AppendWith(nil, profile)
	if err != nil && !errors.Is(err, meterwire.ErrRange) {
		t.Fatalf("%v: %v", m, err)
	}
	return packet
}

func throughJSON(t *testing.T, m message) message {
	text, err := m.MarshalJSON()
	back := fresh(m)
	if err == nil {
		err = back.UnmarshalJSON(text)
	}
	if err != nil || !proto.Equal(back, m) {
		t.Fatalf("%v became %s and then %v, %v", m, text, back, err)
	}
	return back
}

// FuzzBody supplies the header, so that every input gets past the CRC.
func FuzzBody(f *testing.F) {
	for i, tc := range everyField {
		f.Add(uint8(i), false, fromHex(tc.body))
		f.Add(uint8(i), true, fromHex(tc.body))
	}
	f.Add(uint8(0), false, fromHex("a20107 720161 6001 0802 3801"))
	f.Add(uint8(0), false, fromHex("a20106 288180808010"))
	f.Fuzz(func(t *testing.T, kind uint8, other bool, body []byte) {
		tc := everyField[kind%3]
		m, profile, packet := fresh(tc.empty), c1219.Profile{}, framed(tc.id, body)
		if other {
			profile, packet = otherProfile, framedByOther([]uint16{0x0140, 0x0141, 0}[kind%3], hex.EncodeToString(body))
		}
		if err := m.UnmarshalWith(packet, profile); err != nil {
			var at *meterwire.Error
			if !errors.As(err, &at) || at.Offset > len(packet) || !errors.Is(err, c1219.ErrMalformedBody) && len(packet) <= c1219.MaxMessageSize {
				t.Fatalf("%x: %v", packet, err)
			}
			return
		}
		if request, ok := m.(*c1219.Request); ok {
			_ = request.Validate()
		}
		again, err := throughJSON(t, m).AppendWith(nil, profile)
		back := fresh(m)
		if err == nil {
			err = back.UnmarshalWith(again, profile)
		}
		if err != nil || !proto.Equal(back, m) || !bytes.Equal(mustEncode(t, back, profile), again) {
			t.Fatalf("%x became %x and then %v, %v", packet, again, back, err)
		}
	})
}

func FuzzJSON(f *testing.F) {
	for i, text := range everyFieldJSON {
		f.Add(uint8(i), []byte(text))
	}
	f.Add(uint8(0), []byte(`{"operations":[{"table_type":9,"unknown_fields":"6001"}],"start_time":1e3}`))
	f.Fuzz(func(t *testing.T, kind uint8, text []byte) {
		m := fresh(everyField[kind%3].empty)
		if err := m.UnmarshalJSON(text); err != nil {
			if !errors.Is(err, meterwire.ErrJSON) && !errors.Is(err, meterwire.ErrRange) {
				t.Fatal(err)
			}
			return
		}
		if packet := encodeOrRefuse(t, throughJSON(t, m), c1219.Profile{}); packet != nil {
			back := fresh(m)
			if err := back.UnmarshalBinary(packet); err != nil || !bytes.Equal(mustEncode(t, back, c1219.Profile{}), packet) {
				t.Fatalf("%s became %x and then %v, %v", text, packet, back, err)
			}
		}
	})
}

// FuzzReassembler delivers true pieces of two messages, cut anywhere, in any order.
func FuzzReassembler(f *testing.F) {
	f.Add([]byte{0, 0, 100, 1, 50, 255, 1, 0, 60, 2, 0, 0, 0, 90, 200})
	messages := [][]byte{noise(1, 200), noise(2, 256)}
	f.Fuzz(func(t *testing.T, script []byte) {
		var r c1219.Reassembler
		var done [2]bool
		for ; len(script) >= 3; script = script[3:] {
			which := script[0] & 1
			if script[0]&2 != 0 {
				r.Flush(uint32(which) + 1)
				continue
			}
			whole := messages[which]
			start := int(script[1]) % len(whole)
			end := min(start+1+int(script[2]), len(whole))
			got, err := r.Add(c1219.Fragment{Transfer: uint32(which) + 1, Offset: start, Data: whole[start:end], Last: end == len(whole)})
			if err != nil || got != nil && (done[which] || !bytes.Equal(got, whole)) {
				t.Fatalf("got %x, %v", got, err)
			}
			done[which] = done[which] || got != nil
		}
	})
}
