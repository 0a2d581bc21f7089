package h2odegree_test

import (
	"os"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// pipelines returns, by name, functions that take the vendor's example from its bytes to JSON lines.
func pipelines(tb testing.TB) map[string]func() []byte {
	tb.Helper()
	const port, device = 212, "70b3d57ed0000001"
	packet := []byte{0x00, 0x00, 0x8d, 0x14, 0x3f, 0x24, 0xe2, 0x44, 0xe8, 0x0e, 0x22}
	at := time.Date(2025, 6, 1, 8, 30, 0, 0, time.UTC)
	check := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	src, err := os.ReadFile("../spec/h2odegree.yaml")
	check(err)
	codec, err := dynamic.Load("h2odegree.yaml", src)
	check(err)

	var (
		decoder  h2odegree.UplinkDecoder
		message  dynamic.Message
		readings []meterwire.Reading
		buf      []byte
	)
	lines := func(got []meterwire.Reading, err error) []byte {
		check(err)
		readings, buf = got, buf[:0]
		for i := range readings {
			buf, err = readings[i].AppendJSON(buf)
			check(err)
			buf = append(buf, '\n')
		}
		return buf
	}
	return map[string]func() []byte{
		"generated": func() []byte {
			msg, err := decoder.Decode(port, packet)
			check(err)
			return lines(h2odegree.AppendUplinkReadings(readings[:0], msg, h2odegree.ReadingParams{Device: device, ReceivedAt: at}))
		},
		"run time": func() []byte {
			check(codec.DecodeUplink(&message, port, packet))
			return lines(message.AppendReadings(readings[:0], device, at))
		},
	}
}

func TestPacketToLinesAllocatesNothing(t *testing.T) {
	all := pipelines(t)
	want := string(all["generated"]())
	for name, run := range all {
		if got := string(run()); got != want || got == "" {
			t.Errorf("%s gives\n%s, want\n%s", name, got, want)
		}
		if n := testenv.FewestAllocations(func() { run() }); n != 0 {
			t.Errorf("%s allocates %v times", name, n)
		}
	}
}

func BenchmarkPacketToLines(b *testing.B) {
	for _, name := range []string{"generated", "run time"} {
		b.Run(name, func(b *testing.B) {
			run := pipelines(b)[name]
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}
