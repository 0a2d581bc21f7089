package hayen_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/hayen/mbus"
)

const tenOClock = 1709632800 // 2024-03-05T10:00:00Z

var received = time.Unix(tenOClock, 0).Add(2 * time.Hour)

func checkReadings(t *testing.T, n *hayen.Notification, opts hayen.ReadingOptions, want ...string) error {
	t.Helper()
	readings, err := hayen.Readings(n, opts)
	var got []string
	for _, r := range readings {
		at := "-"
		if !r.Time.IsZero() {
			at = r.Time.UTC().Format("15:04")
		}
		got = append(got, strings.Join(strings.Fields(fmt.Sprintln(r.Device, at, r.Channel, r.Kind, r.Quantity, r.Value, r.Unit)), " "))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	return err
}

func withClearAlarms(readings ...string) []string {
	return append(readings, "7 - cover momentary tamper 0", "7 - sim momentary tamper 0", "7 - momentary low_battery 0")
}

func TestDeviceInfoReadings(t *testing.T) {
	info := &hayen.DeviceInfo{TimeRaw: tenOClock, BatteryMV: 3610, SignalCSQRaw: 17, Status: hayen.Status{LowPower: true}}
	n := &hayen.Notification{ModemID: 7, Status: hayen.Status{SIMRemoved: true}, Payload: info}
	err := checkReadings(t, n, hayen.ReadingOptions{Device: "pit", ReceivedAt: received},
		"pit 10:00 momentary battery_voltage 3.61 V", "pit 10:00 momentary signal_strength -79 dBm",
		"pit 12:00 cover momentary tamper 0", "pit 12:00 sim momentary tamper 1", "pit 12:00 momentary low_battery 1")

	n = &hayen.Notification{ModemID: 7, Payload: &hayen.DeviceInfo{BatteryMV: 3000, SignalCSQRaw: 99}}
	if err := errors.Join(err, checkReadings(t, n, hayen.ReadingOptions{}, withClearAlarms("7 - momentary battery_voltage 3 V")...)); err != nil {
		t.Error(err)
	}
}

func TestPulseReadings(t *testing.T) {
	n := &hayen.Notification{ModemID: 7, Payload: &hayen.PR7Data{Samples: []hayen.PR7Sample{
		{TimeRaw: tenOClock, Forward: math.MaxUint32, Reverse: 3, Compensated: 11, Tamper: true},
	}}}
	k := hayen.KFactors{K1: 10, K2: 100}
	if err := checkReadings(t, n, hayen.ReadingOptions{KFactors: k, LitersPerPulse: 0.07}, withClearAlarms(
		"7 10:00 forward total volume 3.0064771065e+09 L", "7 10:00 reverse total volume 2.1 L",
		"7 10:00 compensated total volume 77 L", "7 10:00 pulse_unit momentary tamper 1")...); err != nil {
		t.Error(err)
	}
	for opts, wantError := range map[hayen.ReadingOptions]bool{
		{}:                                false,
		{KFactors: k}:                     false,
		{LitersPerPulse: 1}:               true,
		{KFactors: k, LitersPerPulse: -1}: true,
		{KFactors: k, LitersPerPulse: math.Inf(1)}: true,
	} {
		if err := checkReadings(t, n, opts, withClearAlarms(
			"7 10:00 forward total pulses 4.294967295e+09", "7 10:00 reverse total pulses 3",
			"7 10:00 compensated total pulses 11", "7 10:00 pulse_unit momentary tamper 1")...); (err != nil) != wantError {
			t.Errorf("%+v: %v", opts, err)
		}
	}
}

func TestABadMBusSampleLosesNoOther(t *testing.T) {
	n := &hayen.Notification{ModemID: 7, Payload: &hayen.MBusData{Samples: []hayen.MBusSample{
		{TimeRaw: tenOClock, MeterID: 1, Data: unhex(t, "68151568 0805 7221436587e53601072a000000 041387d61200 a216")},
		{TimeRaw: tenOClock, MeterID: 2, Data: unhex(t, "78 0413 87")},
		{TimeRaw: tenOClock + 3600, MeterID: 3, Data: unhex(t, "78 0113 05")},
	}}}
	err := checkReadings(t, n, hayen.ReadingOptions{}, withClearAlarms(
		"7 10:00 1/87654321 total volume 1.234567e+06 L",
		"7 10:00 1/87654321 momentary low_battery 0", "7 10:00 1/87654321 momentary sensor_fault 0", "7 10:00 1/87654321 momentary meter_error 0",
		"7 11:00 3 total volume 5 L")...)
	const want = "hayen.Notification.payload.samples[1] (meter 2): mbus.Telegram.records[0].data at byte 3: need 4 bytes, have 1"
	if !errors.Is(err, meterwire.ErrShort) || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

// The frame was constructed in Python. It holds 1234.567 m3 in mode 5, under the key 00 01 ... 0f.
func TestMBusSamplesTakeKeysAndAZone(t *testing.T) {
	n := &hayen.Notification{ModemID: 7, Payload: &hayen.MBusData{Samples: []hayen.MBusSample{
		{TimeRaw: tenOClock, MeterID: 1, Data: unhex(t, "681f1f6808057221436587e53601072a00100563fc9c6f36afb6c1abbf1da50dd834f02c16")},
		{TimeRaw: tenOClock, MeterID: 2, Data: unhex(t, "78 426c0131 411303")}, // 3 L on 1 January 2024
	}}}
	keys := func(mbus.Identity) []byte { return unhex(t, "000102030405060708090a0b0c0d0e0f") }
	opts := hayen.ReadingOptions{MBus: &mbus.Decoder{Keys: keys}, Zone: time.FixedZone("", 3600)}
	if err := checkReadings(t, n, opts, withClearAlarms(
		"7 10:00 1/87654321 total volume 1.234567e+06 L",
		"7 10:00 1/87654321 momentary low_battery 0", "7 10:00 1/87654321 momentary sensor_fault 0", "7 10:00 1/87654321 momentary meter_error 0",
		"7 23:00 2 total volume 3 L")...); err != nil {
		t.Error(err)
	}
	if _, err := hayen.Readings(n, hayen.ReadingOptions{}); !errors.Is(err, meterwire.ErrEncrypted) {
		t.Errorf("without the key: %v", err)
	}
}
