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
		{"low power", "7a 00 04 0000", []string{"momentary low_battery 1", "momentary sensor_fault 0"}},
		{"a permanent error", "7a 00 08 0000", []string{"momentary low_battery 0", "momentary sensor_fault 1"}},
		{"a temporary error", "7a 00 10 0000", []string{"momentary low_battery 0", "momentary sensor_fault 1"}},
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

func TestReadingsReportWhatIsMissing(t *testing.T) {
	readings, err := mbus.Readings(decode(t, "7a 01 00 1005"+block+"011307"), mbus.ReadingOptions{})
	if !errors.Is(err, meterwire.ErrEncrypted) || len(readings) == 0 || readings[0].Value != 7 {
		t.Errorf("encrypted in part: %v, %v", readings, err)
	}
	if _, err := mbus.Readings(decode(t, "70 08"), mbus.ReadingOptions{}); err == nil || !strings.Contains(err.Error(), "busy") {
		t.Errorf("busy: %v", err)
	}
}
