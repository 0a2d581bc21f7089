package bench

import (
	"bytes"
	"os"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/examples/devices/em300di"
	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/outpour"
)

// tagList is five items of a Milesight EM300-DI.
var tagList = unhex("017525" + "0367effe" + "046881" + "050001" + "05c821436587")

// runTimeCase is an uplink, with the generated decoder and the spec that describe it.
type runTimeCase struct {
	spec      string
	port      uint8
	packet    []byte
	generated func(port uint8, packet []byte) (meterwire.Message, error)
}

func runTimeCases() map[string]runTimeCase {
	meter, pump, counter := new(h2odegree.UplinkDecoder), new(outpour.UplinkDecoder), new(em300di.UplinkDecoder)
	tags := func(port uint8, packet []byte) (meterwire.Message, error) { return counter.Decode(port, packet) }
	const tagSpec = "examples/devices/em300di/em300di.yaml"
	return map[string]runTimeCase{
		"WaterUsage": {"spec/h2odegree.yaml", 212, waterUsage, func(port uint8, packet []byte) (meterwire.Message, error) { return meter.Decode(port, packet) }},
		"DailyLog":   {"spec/outpour.yaml", 0, dailyLog, func(_ uint8, packet []byte) (meterwire.Message, error) { return pump.Decode(packet) }},
		"TagList":    {tagSpec, 85, tagList, tags},
		// Ten times the items must take ten times as long.
		"LongTagList": {tagSpec, 85, bytes.Repeat(tagList, 10), tags},
	}
}

func (c runTimeCase) load(tb testing.TB) *dynamic.Codec {
	codec, err := dynamic.LoadFS(os.DirFS("../../.."), c.spec)
	if err != nil {
		tb.Fatal(err)
	}
	return codec
}

func TestRunTimeCodecAgrees(t *testing.T) {
	for name, c := range runTimeCases() {
		var m dynamic.Message
		generated, err := c.generated(c.port, c.packet)
		if runTimeErr := c.load(t).DecodeUplink(&m, c.port, c.packet); err != nil || runTimeErr != nil {
			t.Fatalf("%s: %v, %v", name, err, runTimeErr)
		}
		want, _ := generated.MarshalJSON()
		if got, _ := m.MarshalJSON(); !bytes.Equal(got, want) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// Both contestants dispatch, decode into memory that they use again, and append the JSON form.
func BenchmarkRunTime(b *testing.B) {
	for _, name := range []string{"WaterUsage", "DailyLog", "TagList", "LongTagList"} {
		c, buf := runTimeCases()[name], make([]byte, 0, 8<<10)
		b.Run(name+"/by=meterwire", func(b *testing.B) {
			for b.Loop() {
				m, err := c.generated(c.port, c.packet)
				must(b, err)
				_, err = m.AppendJSON(buf)
				must(b, err)
			}
		})
		b.Run(name+"/by=dynamic", func(b *testing.B) {
			for codec, m := c.load(b), new(dynamic.Message); b.Loop(); {
				must(b, codec.DecodeUplink(m, c.port, c.packet))
				_, err := m.AppendJSON(buf)
				must(b, err)
			}
		})
	}
}
