package volumeter_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/volumeter"
)

func TestLiters(t *testing.T) {
	// The vendor's four examples and the largest count, as exact fractions rounded once.
	for _, tt := range []struct {
		sensor volumeter.SensorType
		ticks  uint64
		want   float64
	}{
		{volumeter.DN20, 1443, 1.443},
		{volumeter.DN20, 8782051, 8782.051},
		{"dn20", 1443, 1.443},
		{" Dn25", 33689, 100},
		{volumeter.DN25, 1443, 144300.0 / 33689},
		{volumeter.DN25, 8782051, 878205100.0 / 33689},
		{volumeter.DN25, 1<<48 - 1, (1<<48 - 1) / 336.89},
	} {
		if got, ok := tt.sensor.Liters(tt.ticks); !ok || got != tt.want {
			t.Errorf("%s.Liters(%d) = %v, %v; want %v", tt.sensor, tt.ticks, got, ok, tt.want)
		}
	}
}

func TestSensorTypeText(t *testing.T) {
	for text, want := range map[string]volumeter.SensorType{"dn20": volumeter.DN20, " DN25": volumeter.DN25, "": ""} {
		got := volumeter.SensorType("before")
		if err := got.UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	if err := new(volumeter.SensorType).UnmarshalText([]byte("DN32")); err == nil {
		t.Error("DN32 was accepted")
	}
}

func TestReadings(t *testing.T) {
	at := time.Date(2025, 6, 1, 8, 30, 0, 0, time.UTC)
	frame := &volumeter.KeepAlive{Sensors: 0b1101, Battery: volumeter.BatteryMedium, Ticks: meterwire.Some([4]uint64{1500, 99, 7, 8})}
	got, err := volumeter.Readings(frame, volumeter.ReadingOptions{
		Device: "d", ReceivedAt: at, SensorTypes: [4]volumeter.SensorType{volumeter.DN20, volumeter.DN20, "", "DN32"},
	})
	if err == nil || !strings.Contains(err.Error(), "sensor 4") {
		t.Errorf("got error %v, want one about sensor 4", err)
	}
	want := []meterwire.Reading{
		{Device: "d", Time: at, Channel: "1", Quantity: "volume", Value: 1.5, Unit: "L", Kind: "total"},
		{Device: "d", Time: at, Channel: "3", Quantity: "pulses", Value: 7, Kind: "total"},
		{Device: "d", Time: at, Channel: "4", Quantity: "pulses", Value: 8, Kind: "total"},
		{Device: "d", Time: at, Quantity: "low_battery", Value: 0, Kind: "momentary"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestReadingsOfHeaderAlone(t *testing.T) {
	for header, lowBattery := range map[byte]float64{0x01: 1, 0x41: 1, 0x81: 0, 0xc1: 0} {
		msg, err := volumeter.DecodeUplink([]byte{header})
		if err != nil {
			t.Fatal(err)
		}
		got, err := volumeter.Readings(msg, volumeter.ReadingOptions{})
		want := []meterwire.Reading{{Quantity: "low_battery", Value: lowBattery, Kind: "momentary"}}
		if err != nil || !cmp.Equal(want, got) {
			t.Errorf("header %#x: got %v, %v", header, got, err)
		}
	}
}

func TestMissingCountsAreNotZero(t *testing.T) {
	got, err := volumeter.Readings(&volumeter.KeepAlive{Sensors: 1}, volumeter.ReadingOptions{})
	if !errors.Is(err, meterwire.ErrRange) || len(got) != 1 || got[0].Quantity != meterwire.QuantityLowBattery {
		t.Errorf("got %v, %v", got, err)
	}
}
