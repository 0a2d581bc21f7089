package mbus_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
)

func TestReadings(t *testing.T) {
	for _, tt := range []struct {
		name, hex string
		want      []string
	}{
		{"liters are exact", "78 0411 393000 00", []string{"total volume 123.45 L"}},
		{"flow", "78 01 3a 03", []string{"momentary flow 0.3 L/h"}},
		{"gallons", "78 01 fb23 01", []string{"total volume 3.785411784 L"}},
		{"joules", "78 01 0e 24  01 36 24", []string{"total energy 10000 Wh", "momentary power 10000 W"}},
		{"calories", "78 01 fb0d 01", []string{"total energy 1163 Wh"}},
		{"Fahrenheit", "78 02 fb5b d400  01 fb63 09", []string{"flow momentary temperature 100 °C", "momentary temperature_difference 5 K"}},
		{
			"channels", "78 01 13 01  01 933c 02  81 50 13 03  01 fdc9fc01 04  01 abff02 05",
			[]string{
				"total volume 1 L", "backward total volume 2 L", "subunit_1/tariff_1 total volume 3 L",
				"l1 momentary voltage 4 V", "vif_abff02 momentary power 5 W",
			},
		},
		{"an invalid record keeps its place", "78 09 13 ff  09 13 02", []string{"repeat_2 total volume 2 L"}},
		{"stored, extreme and faulty values", "78 41 13 01  11 3b 01  21 3b 01  31 13 01  01 9318 01", nil},
		{"limits, rates and the like", "78 01 bb48 01  01 9328 01  01 937e 01  01 bb50 01  01 9379 01  01 933d 01  01 78 01", nil},
		{"low power", "7a 00 04 0000", []string{"momentary low_battery 1", "momentary sensor_fault 0", "momentary meter_error 0"}},
		{"a permanent error", "7a 00 08 0000", []string{"momentary low_battery 0", "momentary sensor_fault 1", "momentary meter_error 1"}},
		{"a temporary error", "7a 00 10 0000", []string{"momentary low_battery 0", "momentary sensor_fault 1", "momentary meter_error 1"}},
	} {
		readings, err := mbus.Readings(decode(t, tt.hex), mbus.ReadingOptions{})
		var got []string
		for _, r := range readings {
			got = append(got, strings.TrimSpace(fmt.Sprintln(r.Channel, r.Kind, r.Quantity, r.Value, r.Unit)))
		}
		if diff := cmp.Diff(tt.want, got); diff != "" || err != nil {
			t.Errorf("%s: %v %s", tt.name, err, diff)
		}
	}
}

func TestMeterError(t *testing.T) {
	const absent = -1
	for text, want := range map[string]float64{
		"7a 32 02 0000 02fd17 2400":                1,
		"7a 00 01 0000":                            0, // busy
		"7a 00 02 0000":                            1,
		"7a 00 03 0000":                            1,
		"7a 00 e0 0000 02fd17 0000":                0,
		"7a 00 00 0000 42fd17 0100":                0, // stored
		"78 01fd17 00 8240fd17 0080":               1,
		"78 31fd971d 01":                           1,
		"78 0afd17 0a00":                           1,
		"78 0dfd17 e9 000000000000000001":          1,
		"78 01fd17 00":                             0,
		"78 011301":                                absent,
		"7a 00 00 0000 01fd9715 00":                absent,
		"7a 00 00 1005" + block:                    absent,
		"7a 00 03 1005" + block:                    1,
		"73 21436587 2a 03 e97e 01000000 01000000": 0,
	} {
		readings, _ := mbus.Readings(decode(t, text), mbus.ReadingOptions{})
		got := float64(absent)
		for _, r := range readings {
			if r.Quantity == meterwire.QuantityMeterError {
				got = r.Value
			}
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestWhichReadingsMayBeAddedUp(t *testing.T) {
	for text, want := range map[string][]float64{
		"0113 09  811013 04  812013 05":                {9},
		"811013 04  812013 05  8110933c 01":            {4, 5},
		"811013 04  812013 05  1f":                     nil, // The total may follow.
		"0913 ff  811013 04":                           nil,
		"01933b 07  01933c 02  0113 05":                {5},
		"01933b 07  01933c 02  8110933b 03":            {7},
		"01933a 07  01933e 06":                         {6},
		"0113 01  0113 02  814013 03":                  {1},
		"04eeff07 c1bc0200":                            nil,
		"012b 06  01abfc01 01  01abff02 02":            {6},
		"015b 50  015f 28  01fdc9fc01 01  01dbff01 02": {80, 40, 1},
	} {
		readings, _ := mbus.Readings(decode(t, "78"+text), mbus.ReadingOptions{})
		var got []float64
		for _, r := range readings {
			if !r.Auxiliary {
				got = append(got, r.Value)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" || len(readings) == 0 {
			t.Errorf("%s: %s", text, diff)
		}
	}
}

func TestReadingOptions(t *testing.T) {
	at := time.Date(2024, 3, 5, 10, 0, 0, 0, time.UTC)
	for opts, want := range map[mbus.ReadingOptions]meterwire.Reading{
		{}: {Device: "87654321"},
		{Device: "a", Channel: "b", ReceivedAt: at}: {Device: "a", Channel: "b", Time: at},
	} {
		want.Quantity, want.Value, want.Unit, want.Kind = meterwire.QuantityVolume, 1234567, meterwire.UnitLiter, meterwire.KindTotal
		readings, err := mbus.Readings(decode(t, waterFrame), opts)
		if err != nil || len(readings) == 0 || readings[0] != want {
			t.Errorf("got %v, %v; want %v first", readings, err, want)
		}
	}
}

func TestMetersBehindABridgeStayApart(t *testing.T) {
	var frame mbus.Frame
	if err := frame.UnmarshalBinary(unhex(t, plainFrame)); err != nil {
		t.Fatal(err)
	}
	for device, want := range map[string]string{"": "", "bridge": "87654321"} {
		direct, _ := mbus.Readings(frame.Telegram(), mbus.ReadingOptions{Device: device})
		asField, _ := frame.AppendReadings(nil, meterwire.Reading{Device: device})
		if direct[0].Channel != want || !cmp.Equal(direct, asField) {
			t.Errorf("device %q: got %v and %v", device, direct, asField)
		}
	}
}

func TestReadingsReportWhatIsMissing(t *testing.T) {
	readings, err := mbus.Readings(decode(t, "7a 01 00 1005"+block+"011307"), mbus.ReadingOptions{})
	if !errors.Is(err, meterwire.ErrEncrypted) || len(readings) == 0 || readings[0].Value != 7 {
		t.Errorf("encrypted in part: %v, %v", readings, err)
	}
	if _, err := mbus.Readings(decode(t, "70 08"), mbus.ReadingOptions{}); err == nil || !strings.Contains(err.Error(), "busy") {
		t.Errorf("busy: %v", err)
	}
}
