package meterwire_test

import (
	"bytes"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/testing/testenv"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/volumeter"
)

func wantAllocations(t *testing.T, what string, want float64, work func() error) {
	t.Helper()
	got := testenv.FewestAllocations(func() {
		if err := work(); err != nil {
			t.Fatal(err)
		}
	})
	if got != want {
		t.Errorf("%s allocates %v times, want %v", what, got, want)
	}
}

func mustEncode(t *testing.T, m meterwire.Message) []byte {
	t.Helper()
	packet, err := m.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return packet
}

func TestReusedValuesAndBuffersAllocateNothing(t *testing.T) {
	for _, m := range []meterwire.Message{
		&outpour.DailyLog{Header: outpour.Header{Time: outpour.HeaderTime{Year: 24, Month: 2, Day: 29}}, HourlyLitersRaw: [24]uint16{2799, 0xffff}},
		&h2odegree.WaterUsage{GallonsRaw: 1<<40 - 1},
		&volumeter.KeepAlive{Sensors: 1, Ticks: meterwire.Some([4]uint64{1<<48 - 1})},
		&hayen.Notification{Payload: &hayen.PR7Data{Samples: make([]hayen.PR7Sample, 24)}},
	} {
		packet, buf := mustEncode(t, m), make([]byte, 0, 8<<10)
		wantAllocations(t, "decoding "+m.MessageName(), 0, func() error { return m.UnmarshalBinary(packet) })
		for form, appendTo := range map[string]func([]byte) ([]byte, error){"bytes": m.AppendBinary, "JSON": m.AppendJSON} {
			wantAllocations(t, "appending the "+form+" of "+m.MessageName(), 0, func() error {
				_, err := appendTo(buf)
				return err
			})
		}
	}
}

func TestDispatchAllocatesOnlyTheMessage(t *testing.T) {
	log, usage := mustEncode(t, &outpour.DailyLog{}), bytes.Repeat([]byte{1}, 11)
	var pump outpour.UplinkDecoder
	var meter h2odegree.UplinkDecoder
	wantAllocations(t, "dispatch by tag", 1, func() error { _, err := outpour.DecodeUplink(log); return err })
	wantAllocations(t, "dispatch by port", 1, func() error { _, err := h2odegree.DecodeUplink(212, usage); return err })
	wantAllocations(t, "a decoder by tag", 0, func() error { _, err := pump.Decode(log); return err })
	wantAllocations(t, "a decoder by port", 0, func() error { _, err := meter.Decode(212, usage); return err })
}
