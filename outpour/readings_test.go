package outpour_test

import (
	"bytes"
	"errors"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
)

// erasedLog returns a daily log of which nothing was written.
func erasedLog(t *testing.T) *outpour.DailyLog {
	t.Helper()
	var log outpour.DailyLog
	if err := log.UnmarshalBinary(append([]byte{1, 1}, bytes.Repeat([]byte{0xff}, 126)...)); err != nil {
		t.Fatal(err)
	}
	return &log
}

func readings(t *testing.T, msg outpour.Uplink) []meterwire.Reading {
	t.Helper()
	got, err := outpour.Readings(msg, outpour.ReadingOptions{Device: "d", ReceivedAt: sunday})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestReadingsOfAWholeDay(t *testing.T) {
	log := &outpour.DailyLog{RedFlagRaw: 1}
	log.Header.Time = outpour.HeaderTime{Year: 24, Month: 2, Day: 28, Hour: 18, Minute: 15}
	log.HourlyLitersRaw[0], log.HourlyLitersRaw[23] = 3, 0xfffe
	start := time.Date(2024, 2, 28, 18, 15, 0, 0, time.UTC)

	got := readings(t, log)
	if len(got) != 26 {
		t.Fatalf("got %d readings, want 26", len(got))
	}
	want := []meterwire.Reading{
		{Device: "d", Time: start, Quantity: "volume", Value: 0.096, Unit: "L", Kind: "interval", Interval: time.Hour},
		{Device: "d", Time: time.Date(2024, 2, 29, 17, 15, 0, 0, time.UTC), Quantity: "volume", Value: 2097.088, Unit: "L", Kind: "interval", Interval: time.Hour},
		{Device: "d", Time: start, Quantity: "daily_volume", Value: 2097.184, Unit: "L", Kind: "interval", Interval: 24 * time.Hour},
		{Device: "d", Time: time.Date(2024, 2, 29, 18, 15, 0, 0, time.UTC), Quantity: "red_flag", Value: 1, Kind: "momentary"},
	}
	if diff := cmp.Diff(want, append(got[:1], got[23:]...)); diff != "" {
		t.Error(diff)
	}
}

func TestReadingsInventNothing(t *testing.T) {
	log := erasedLog(t)
	if got := readings(t, log); len(got) != 0 {
		t.Errorf("an erased log gives %v", got)
	}
	log.HourlyLitersRaw[7] = 1000
	want := []meterwire.Reading{{Device: "d", Channel: "hour_07", Quantity: "volume", Value: 32, Unit: "L", Kind: "interval", Interval: time.Hour}}
	if diff := cmp.Diff(want, readings(t, log)); diff != "" {
		t.Error(diff)
	}
	if liters, complete := log.TotalLiters(); liters != 32 || complete {
		t.Errorf("total is %v, %v", liters, complete)
	}
	if _, ok := log.Header.Activated(); ok {
		t.Error("an erased header tells whether the unit is activated")
	}
}

func TestReadingsOfOtherMessages(t *testing.T) {
	if got := readings(t, &outpour.CheckIn{}); got != nil {
		t.Errorf("a check-in gives %v", got)
	}
	want := []meterwire.Reading{{Device: "d", Time: sunday, Channel: "bootloader", Quantity: "sensor_fault", Value: 1, Kind: "momentary"}}
	if diff := cmp.Diff(want, readings(t, &outpour.SOS{})); diff != "" {
		t.Error(diff)
	}
}

func TestDeviceTotalCutsEachHour(t *testing.T) {
	log := &outpour.DailyLog{HourlyLitersRaw: [24]uint16{31, 63, 64}}
	if total, complete := log.DeviceTotal(); total != 3 || !complete || total.Liters() != 3.072 {
		t.Errorf("got %d (%v L), %v", total, total.Liters(), complete)
	}
}

func TestActivation(t *testing.T) {
	if outpour.DeviceLiters(199).Activates() || !outpour.DeviceLiters(200).Activates() {
		t.Error("the threshold is not 200")
	}
	for days, want := range map[uint16]bool{0: false, 1: true} {
		if got, ok := (&outpour.Header{DayCountRaw: days}).Activated(); got != want || !ok {
			t.Errorf("day %d: got %v, %v", days, got, ok)
		}
	}
}

func TestEstimateLiters(t *testing.T) {
	distinct := [7]uint16{60000, 500, 400, 300, 200, 100, 1}
	for _, tt := range []struct {
		name    string
		seconds [6]uint16
		rates   [7]uint16
		want    float64
		err     error
	}{
		{"each level", [6]uint16{1, 3, 6, 10, 15, 21}, distinct, (60000 + 2*500 + 3*400 + 4*300 + 5*200 + 6*100 + 86379) / 1000.0, nil},
		{"beyond 32 bits", [6]uint16{65534, 65534, 65534, 65534, 65534, 65534}, distinct, (65534*60000 + 20866) / 1000.0, nil},
		{"saturated where nothing flows", [6]uint16{0, 0, 0, 0, 1000, 65535}, outpour.DefaultFlowRates(), 79, nil},
		{"saturated", [6]uint16{0, 0, 0, 0, 65535, 65535}, outpour.DefaultFlowRates(), 0, meterwire.ErrRange},
		{"wet above a dry pad", [6]uint16{5, 4, 9, 9, 9, 9}, distinct, 0, meterwire.ErrRange},
	} {
		got, err := (&outpour.DailyLog{PadSubmerged: tt.seconds}).EstimateLiters(tt.rates)
		if got != tt.want || !errors.Is(err, tt.err) {
			t.Errorf("%s: got %v, %v; want %v, %v", tt.name, got, err, tt.want, tt.err)
		}
	}
}
