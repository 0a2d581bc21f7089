package h2odegree_test

import (
	"encoding/hex"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
)

func decode(t *testing.T, port uint8, hexPayload string) h2odegree.Uplink {
	t.Helper()
	payload, err := hex.DecodeString(hexPayload)
	if err != nil {
		t.Fatal(err)
	}
	msg, err := h2odegree.DecodeUplink(port, payload)
	if err != nil {
		t.Fatal(err)
	}
	return msg
}

// Go works out constant expressions exactly, so these values are rounded once.
func TestReadings(t *testing.T) {
	at := time.Date(2025, 6, 1, 8, 30, 0, 0, time.UTC)
	for _, tt := range []struct {
		port    uint8
		payload string
		want    []meterwire.Reading
	}{
		{212, "00008d143f24e244e80e22", []meterwire.Reading{
			{Quantity: "volume", Value: 36116.24609375 * 3.785411784, Unit: "L", Kind: "total"},
			{Quantity: "flow_events", Value: 9442, Kind: "total"},
			{Quantity: "flow_time", Value: 17640 * 60, Unit: "s", Kind: "total"},
			{Quantity: "battery_voltage", Value: 3.618, Unit: "V", Kind: "momentary"},
		}},
		{210, "ffffffffff0001ffff0e22", []meterwire.Reading{
			{Quantity: "volume", Value: (1<<40 - 1) / 256.0 * 3.785411784, Unit: "L", Kind: "total"},
			{Quantity: "flow_events", Value: 1, Kind: "total"},
			{Quantity: "flow_time", Value: 65535 * 60, Unit: "s", Kind: "total"},
		}},
		{52, "10280e0000a10000000000", []meterwire.Reading{
			{Quantity: "temperature", Value: -10, Unit: "°C", Kind: "momentary"},
			{Quantity: "battery_voltage", Value: 3.61, Unit: "V", Kind: "momentary"},
			{Channel: "continuous_flow", Quantity: "leak", Value: 1, Kind: "momentary"},
			{Channel: "intermittent_flow", Quantity: "leak", Value: 0, Kind: "momentary"},
			{Channel: "low_flow", Quantity: "leak", Value: 1, Kind: "momentary"},
			{Channel: "no_flow", Quantity: "no_flow", Value: 0, Kind: "momentary"},
			{Channel: "main_board_missing", Quantity: "sensor_fault", Value: 0, Kind: "momentary"},
		}},
		{171, "ffffffff00000007a30000", []meterwire.Reading{
			{Channel: "1", Quantity: "pulses", Value: 1<<32 - 1, Kind: "total"},
			{Channel: "2", Quantity: "volume", Value: 0.7, Unit: "L", Kind: "total"},
			{Quantity: "battery_voltage", Value: 3.63, Unit: "V", Kind: "momentary"},
		}},
		{53, "0c01000000104a00020003", nil},
	} {
		got, err := h2odegree.Readings(decode(t, tt.port, tt.payload), h2odegree.ReadingOptions{
			Device: "d", ReceivedAt: at, LitersPerPulse: [2]float64{0, 0.1},
		})
		if err != nil {
			t.Error(err)
		}
		for i := range tt.want {
			tt.want[i].Device, tt.want[i].Time = "d", at
		}
		if diff := cmp.Diff(tt.want, got); diff != "" {
			t.Errorf("port %d: %s", tt.port, diff)
		}
	}
}

func TestBadFactorKeepsThePulses(t *testing.T) {
	for _, factor := range []float64{-1, math.NaN(), math.Inf(1)} {
		got, err := h2odegree.Readings(&h2odegree.PulseCounts{Channel1: 3, Channel2: 4},
			h2odegree.ReadingOptions{LitersPerPulse: [2]float64{factor, 10}})
		if !errors.Is(err, meterwire.ErrRange) || len(got) != 3 || got[0].Quantity != "pulses" || got[0].Value != 3 || got[1].Value != 40 {
			t.Errorf("factor %v: got %v, %v", factor, got, err)
		}
	}
}

func TestHealthBattery(t *testing.T) {
	for raw, want := range map[uint16]int64{0: 2000, 161: 3610, 999: 11990, 1000: 1000, 3618: 3618, 65535: 65535} {
		if got := (&h2odegree.WaterHealth{BatteryRaw: raw}).BatteryMV(); got != want {
			t.Errorf("raw %d: got %d mV, want %d", raw, got, want)
		}
	}
}

func TestAlarms(t *testing.T) {
	for bitmaps, want := range map[string][]h2odegree.Alarm{
		"fec6": nil,
		"0100": {h2odegree.AlarmMainBoardMissing},
		"0001": {h2odegree.AlarmNoFlow},
		"0008": {h2odegree.AlarmContinuousFlow},
		"0010": {h2odegree.AlarmIntermittentFlow},
		"0020": {h2odegree.AlarmLowFlow},
	} {
		got := decode(t, 52, bitmaps+"000000000000000000").(*h2odegree.WaterHealth).Alarms()
		if !cmp.Equal(want, got) {
			t.Errorf("%s: got %v, want %v", bitmaps, got, want)
		}
	}
}

func TestPorts(t *testing.T) {
	type row struct {
		message    string
		generation h2odegree.Generation
		trigger    h2odegree.Trigger
	}
	want := map[uint8]row{
		210: {"EarlyWaterUsage", h2odegree.WaterBefore06, "scheduled"},
		211: {"EarlyWaterUsage", h2odegree.WaterBefore06, "event"},
		212: {"WaterUsage", h2odegree.WaterFrom06, "scheduled"},
		213: {"WaterUsage", h2odegree.WaterFrom06, "event"},
		52:  {"WaterHealth", h2odegree.WaterAnyFirmware, "health"},
		51:  {"EarlyPulseHealth", h2odegree.PulseBefore8, "health"},
		53:  {"PulseHealth", h2odegree.PulseFrom8, "health"},
	}
	for base, generation := range map[uint8]h2odegree.Generation{140: h2odegree.PulseBefore10, 150: h2odegree.Pulse10To11, 170: h2odegree.PulseFrom12} {
		want[base] = row{"PulseCounts", generation, "scheduled"}
		for _, step := range []uint8{1, 2, 5} {
			want[base+step] = row{"PulseCounts", generation, "event"}
		}
	}
	for n := range 256 {
		port := uint8(n)
		info, known := h2odegree.DescribePort(port)
		got := row{"", info.Generation, info.Trigger}
		if msg, err := h2odegree.DecodeUplink(port, make([]byte, 11)); err == nil {
			got.message = msg.MessageName()
		}
		if got != want[port] || known != (got.message != "") {
			t.Errorf("port %d: got %v, %v; want %v", port, got, known, want[port])
		}
	}
}
