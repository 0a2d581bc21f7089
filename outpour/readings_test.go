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
	log.Header.Time = outpour.HeaderTime{Year: 24, Month: 2, Day: 28, Hour: 18, Minute: 14, Second: 59}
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

func TestReadingsAreDatedByTheTrueStartOfTheDay(t *testing.T) {
	for _, tt := range []struct {
		name, stamp string
		week, day   uint8
		want        string // empty for no time
	}{
		{"aligned to UTC", "2024-03-04 23:59:59", 3, 1, "2024-03-05 00:00:00"},
		{"new year", "2023-12-31 23:59:59", 255, 6, "2024-01-01 00:00:00"},
		{"aligned to +03:00", "2024-01-28 20:59:59", 0, 1, "2024-01-28 21:00:00"},
		{"not aligned", "2023-06-05 14:51:36", 1, 0, "2023-06-05 14:51:37"},
		{"truly in 2015", "2015-09-05 20:59:59", 2, 0, "2015-09-05 21:00:00"},
		{"first log after boot", "2015-01-01 00:00:00", 0, 0, ""},
		{"clock never set", "2015-01-01 23:59:59", 0, 1, ""},
		{"clock not set for 100 weeks", "2016-11-30 23:59:59", 100, 0, ""},
		{"aligned, clock never set", "2016-01-28 20:59:59", 52, 0, ""},
	} {
		log := &outpour.DailyLog{Header: outpour.Header{StorageWeek: tt.week, DayOrResetFlags: tt.day}}
		if err := log.Header.Time.SetTime(must(time.Parse(time.DateTime, tt.stamp))); err != nil {
			t.Fatal(err)
		}
		got := readings(t, log)
		if len(got) != 26 {
			t.Fatalf("%s: got %d readings, want 26", tt.name, len(got))
		}
		for i, r := range got {
			var want time.Time
			if tt.want != "" {
				hours := map[meterwire.Quantity]int{"volume": i, "daily_volume": 0, "red_flag": 24}[r.Quantity]
				want = must(time.Parse(time.DateTime, tt.want)).Add(time.Duration(hours) * time.Hour)
			}
			if !r.Time.Equal(want) {
				t.Errorf("%s: reading %d is at %v, want %v", tt.name, i, r.Time, want)
			}
		}
		if stamp, _ := log.Header.Time.Time(); stamp.Format(time.DateTime) != tt.stamp {
			t.Errorf("%s: the header says %v", tt.name, stamp)
		}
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
		{"pad 5 below pad 4, in the vendor's bench log", [6]uint16{231, 505, 624, 666, 768, 513}, outpour.DefaultFlowRates(), 219.912, nil},
		{"a pad at the rate of the next", [6]uint16{10, 2, 30, 30, 30, 30}, [7]uint16{300, 100, 100, 50, 20, 10, 0}, 5, nil},
		{"wet above a dry pad, past one that does not count", [6]uint16{10, 2, 5, 30, 30, 30}, [7]uint16{300, 100, 100, 50, 20, 10, 0}, 0, meterwire.ErrRange},
		{"pad 5 below pad 4, where it has a rate", [6]uint16{231, 505, 624, 666, 768, 513}, distinct, 0, meterwire.ErrRange},
		{"saturated", [6]uint16{0, 0, 0, 0, 65535, 65535}, outpour.DefaultFlowRates(), 0, meterwire.ErrRange},
		{"wet above a dry pad", [6]uint16{5, 4, 9, 9, 9, 9}, distinct, 0, meterwire.ErrRange},
	} {
		got, err := (&outpour.DailyLog{PadSubmerged: tt.seconds}).EstimateLiters(tt.rates)
		if got != tt.want || !errors.Is(err, tt.err) {
			t.Errorf("%s: got %v, %v; want %v, %v", tt.name, got, err, tt.want, tt.err)
		}
	}
}
