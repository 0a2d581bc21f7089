package viewer

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
)

var noon = time.Date(2025, 6, 1, 12, 0, 0, 0, time.UTC)

// usageBody is a WaterUsage of h2odegree that tells a number of flow events.
func usageBody(device, hour int, events byte, more string) string {
	payload := base64.StdEncoding.EncodeToString([]byte{0, 0, 0, 0, 0, 0, events, 0, 0, 0x0e, 0x22})
	return fmt.Sprintf(`{"end_device_ids":{"dev_eui":"%016x"},"received_at":%q,"uplink_message":{"f_port":212,"frm_payload":%q}%s}`+"\n",
		device, noon.Add(time.Duration(hour)*time.Hour).Format(time.RFC3339), payload, more)
}

func TestLog(t *testing.T) {
	c := start(t, "h2odegree")
	input := usageBody(1, 2, 30, "") + usageBody(2, 0, 5, "") + "oops!\n" + usageBody(1, 0, 10, "") + usageBody(1, 1, 99, `,"simulated":true`) + usageBody(2, 1, 6, "")
	events := func(log logView) []point {
		return log.Charts[slices.IndexFunc(log.Charts, func(ch *chart) bool { return ch.Quantity == "flow_events" })].Series[0].Points
	}
	at := func(hour int) float64 { return float64(noon.UnixMilli()) + float64(hour)*3600e3 }
	log := ask[logView](c, "log", nil, input)
	if log.Count != 6 || log.Problems != 1 || log.Uncounted != 1 || !slices.Equal(log.Devices, []string{"0000000000000001", "0000000000000002"}) {
		t.Errorf("%+v", log)
	}
	if diff := cmp.Diff([]point{{X: at(0), Y: 10, Packet: 3}, {X: at(2), Y: 30}}, events(log)); diff != "" {
		t.Error(diff)
	}
	log = ask[logView](c, "log", choices{"device": "0000000000000002", "show": "device", "skip": "1"}, input)
	if diff := cmp.Diff([]point{{X: at(0), Y: 5, Packet: 1}, {X: at(1), Y: 6, Packet: 5}}, events(log)); diff != "" || log.Matches != 2 || log.Lines[0].Index != 5 {
		t.Error(diff, log.Lines)
	}
	if lines := ask[logView](c, "log", choices{"show": "problems"}, input).Lines; len(lines) != 1 || lines[0].Place != "line 3" {
		t.Errorf("%+v", lines)
	}
	c.contains(c.row(c.packet(choices{"index": "5"}, input), "flow_events").Value, "6")

	bare := ask[logView](c, "log", choices{keyPort: "212"}, strings.Repeat(usageHex+"\r\n", 120))
	if points := events(bare); len(bare.Lines) != linesPerPage || bare.Charts[0].Timed || len(points) != 120 || points[119].X != 120 {
		t.Errorf("bare payloads give %d lines and %d points", len(bare.Lines), len(points))
	}
}

func TestThinningKeepsPeaksEverywhere(t *testing.T) {
	const count, apart = 100_003, 1000
	var set chartSet
	for i := range count {
		value := float64(i % 7)
		if i%apart == 0 {
			value = float64(100 * (i/apart%2*2 - 1))
		}
		set.add(meterwire.Reading{Quantity: "flow", Channel: "a", Value: value}, i)
		if i < 2 {
			set.add(meterwire.Reading{Quantity: "flow", Channel: "b"}, i)
		}
	}
	charts := set.finish()
	s := charts[0].Series[0]
	if len(charts) != 1 || len(charts[0].Series) != 2 || s.Count != count || len(s.Points) > maxPoints+2 || len(s.Points) < maxPoints/2 {
		t.Fatalf("%d charts, %d points of %d", len(charts), len(s.Points), s.Count)
	}
	peaks := 0
	for _, p := range s.Points {
		if p.Packet%apart == 0 {
			peaks++
		} else if p.Y != float64(p.Packet%7) {
			t.Errorf("%+v was never read", p)
		}
	}
	if peaks != count/apart+1 {
		t.Errorf("%d peaks are left", peaks)
	}
}
