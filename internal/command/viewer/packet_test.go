package viewer

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/meterwire/meterwire/internal/command/commandtest"
)

func TestRows(t *testing.T) {
	c := start(t, kindsSpec)
	view := c.packet(choices{keyPort: "7", "param.factor": "2.5"}, kindsHex)
	for _, want := range []row{
		{Path: "serial", Name: "serial", Size: 8, Value: "18446744073709551615"},
		{Path: "energy_kwh", Name: "energy_kwh", Offset: 8, Size: 8, Value: "9007199254740.993"},
		{Path: "clock", Name: "clock", Heading: true, Offset: 17, Value: "2024-02-29T05:00:00Z"},
		{Path: "clock.summer", Name: "summer", Depth: 1, Offset: 20, Size: 1, Bits: "7", Mask: "80", Value: "true"},
		{Path: "across", Name: "across", Offset: 21, Size: 2, Bits: "6-9", Mask: "c003", Value: "15"},
		{Path: "label_size", Name: "label_size", Offset: 23, Size: 1, Value: "3", Role: "filled in"},
		{Path: "worth", Name: "worth", Offset: 27, Value: "10", Role: "computed"},
	} {
		got := c.row(view, want.Path)
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(row{}, "Type", "Edit")); diff != "" || (got.Edit == nil) != (want.Role != "") {
			t.Errorf("%s: %+v\n%s", want.Path, got.Edit, diff)
		}
	}
}

func TestBadPackets(t *testing.T) {
	c := start(t, waterSpec)
	short := c.packet(nil, waterHex[:16])
	if last := short.Rows[len(short.Rows)-1]; short.FailsAt != 6 || last.Path != "logged_at" || last.Edit != nil {
		t.Errorf("%+v", short)
	}
	c.contains(short.Problem, "index_m3 at byte 6: need 4 bytes, have 2")
	if wrong := c.packet(nil, waterHex[:52]+"00"); wrong.FailsAt != 25 || !c.row(wrong, "crc").Failed || wrong.ReadingCount != 0 {
		t.Errorf("%+v", wrong)
	}
	c.contains(c.packet(nil, "a5b").Problem, "odd number of digits")
	c.contains(c.about("outpour").packet(nil, "080007aa55cc33").Problem, "use --downlink")
	c.contains(c.about("h2odegree").packet(nil, usageHex).Problem, "--port is needed")
	_, refused := try[packetView](c.about("h2odegree"), "packet", choices{keyInput: "raw"}, "\x00")
	c.contains(refused, "--port is needed")
}

func TestBodiesAndRawFiles(t *testing.T) {
	c := start(t, "h2odegree")
	got := c.packet(nil, read(t, "../testdata/examples/webhooks.jsonl"))
	if got.Hex != usageHex || got.Device != "00a1b2c3d4e5f607" || got.Origin[keyPort] != "212" || got.Origin[keyReceivedAt] != "2025-06-01T08:00:00Z" {
		t.Errorf("%+v", got)
	}
	raw := choices{keyPort: "212", keyInput: "raw"}
	if got := c.packet(raw, "\x00\x00\x8d\x14\x3f\x24\xe2\x44\xe8\x0e\x22"); got.Hex != usageHex || got.Problem != "" {
		t.Errorf("%+v", got)
	}
	c.contains(c.packet(raw, "\x00\x00\x8d").Problem, "need 5 bytes, have 3")
}

// A modem's K factors come in its device info, and apply to its later packets.
func TestReadingsAreThoseOfDecode(t *testing.T) {
	c := start(t, "hayen")
	var log []string
	for _, e := range c.describe().Examples {
		if !e.Bad && e.Group == "Notification" && e.Choices["flag.crc"] == "" {
			log = append(log, e.Hex)
		}
	}
	input := strings.Join(log, "\n")
	printed, _, _ := commandtest.Run(t, strings.NewReader(input), "decode", "hayen", "--readings", "--liters-per-pulse", "2.5")
	var want, got []string
	for line := range strings.Lines(printed) {
		var r struct {
			Time, Quantity string
			Value          json.Number
		}
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		want = append(want, r.Time+" "+r.Quantity+" "+string(r.Value))
	}
	for i := range log {
		for _, r := range c.packet(choices{"flag.liters-per-pulse": "2.5", "index": fmt.Sprint(i)}, input).Readings {
			got = append(got, r.Time+" "+r.Quantity+" "+r.Value)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" || !strings.Contains(printed, `"volume"`) {
		t.Error(diff, printed)
	}
}

func TestLongPacketComesInParts(t *testing.T) {
	c := start(t, write(t, t.TempDir(), "long.yaml", "meterwire: 1\npackage: long\nendian: big\nmessages:\n"+
		"  Long: {fields: [{name: items, type: u24, count: 30000}, {name: end, type: u8, const: 1}]}\n"))
	packet := strings.Repeat("000007", 30000)
	second := c.packet(choices{"byte": "1500"}, packet+"01")
	if rows := second.Rows; second.Start != 1024 || len(second.Part) != 2048 || rows[1].Path != "items[341]" || rows[len(rows)-1].Path != "items[682]" {
		t.Errorf("from byte %d: %d rows, the first %+v", second.Start, len(rows), rows[1])
	}
	if bad := c.packet(nil, packet+"02"); bad.Start != 89088 || !c.row(bad, "end").Failed {
		t.Errorf("a bad packet starts at byte %d", bad.Start)
	}
	_, refused := try[vectorText](c, "vector", nil, `{"hex":"`+packet+`01"}`)
	c.contains(refused, "longer than 64 KiB")
}

func TestTextStaysText(t *testing.T) {
	c := start(t, kindsSpec)
	body := `{"end_device_ids":{"device_id":"<b>\u202e"},"uplink_message":{"f_port":7,"frm_payload":"//////////8AIAAAAAAAAQQYAh2FwAMFPGk+Gwo="}}`
	for _, route := range []string{"packet", "log"} {
		_, header, text := c.send(http.MethodPost, "api/"+route+"?protocol="+kindsSpec, strings.NewReader(body))
		if header.Get("Content-Type") != "application/json" || strings.ContainsAny(text, "<>\x1b\u202e") {
			t.Errorf("%s answers %s", route, text)
		}
	}
	view := c.packet(nil, body)
	if label := c.row(view, "label"); view.Device != `<b>\u202e` || label.Value != `"<i>\u001b\u000a"` || label.Edit.Text != label.Value {
		t.Errorf("device %q, label %+v", view.Device, label)
	}
}
