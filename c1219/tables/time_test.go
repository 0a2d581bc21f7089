package tables_test

import (
	"encoding/hex"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

func unhex(t *testing.T, text string) []byte {
	t.Helper()
	data, err := hex.DecodeString(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The bytes are from Python's calendar.timegm and struct.pack.
func TestClockInEveryFormat(t *testing.T) {
	want := time.Date(2024, 2, 29, 13, 45, 58, 0, time.UTC)
	inChicago := time.Date(2024, 2, 29, 13, 45, 58, 999e6, time.FixedZone("CST", -6*3600))
	for stamp, format := range map[string]meter.Format{
		"240229134558": {Time: meter.TimeBCD},
		"18021d0d2d3a": {Time: meter.TimeBinary, BigEndian: true},
		"f9acb2013a":   {Time: meter.TimeMinutes},
		"01b2acf93a":   {Time: meter.TimeMinutes, BigEndian: true},
		"968ae065":     {Time: meter.TimeSeconds},
		"65e08a96":     {Time: meter.TimeSeconds, BigEndian: true},
	} {
		if got, err := tables.ClockTime(unhex(t, stamp+"04"), format); err != nil || !got.Equal(want) {
			t.Errorf("%+v: read %v, %v", format, got, err)
		}
		got, err := tables.SetClockParameters(inChicago, format)
		if want := "03" + stamp + "04"; err != nil || hex.EncodeToString(got) != want {
			t.Errorf("%+v: wrote %x, %v; want %s", format, got, err, want)
		}
	}
}

func TestTimeThatDoesNotFit(t *testing.T) {
	for format, years := range map[meter.TimeFormat][]int{
		meter.TimeBCD: {1999, 2100}, meter.TimeBinary: {1999, 2256}, meter.TimeMinutes: {1969}, meter.TimeSeconds: {1969, 2107},
	} {
		for _, year := range years {
			got, err := tables.SetClockParameters(time.Date(year, 6, 1, 0, 0, 0, 0, time.UTC), meter.Format{Time: format})
			if !errors.Is(err, meterwire.ErrRange) {
				t.Errorf("year %d in format %d: %x, %v", year, format, got, err)
			}
		}
	}
}

func TestClockThatIsNoTime(t *testing.T) {
	for _, tc := range []struct {
		table  string
		format meter.TimeFormat
		want   string
	}{
		{"18021e0d2d3a04", meter.TimeBinary, "not a real date"},
		{"00000000000000", meter.TimeBCD, "not a real date"},
		{"18021d0d2d3a", meter.TimeBinary, "qualifier"},
		{"18021d0d2d3a04", meter.TimeNone, "no clock"},
		{"18021d0d2d3a04", 5, "time format 5"},
	} {
		got, err := tables.ClockTime(unhex(t, tc.table), meter.Format{Time: tc.format})
		if err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s in format %d: %v, %v", tc.table, tc.format, got, err)
		}
	}
}

func TestMeterFormat(t *testing.T) {
	got, err := tables.MeterFormat(unhex(t, "032b00ffff"))
	if want := (meter.Format{BigEndian: true, Time: meter.TimeMinutes}); got != want || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := tables.MeterFormat([]byte{3}); !errors.Is(err, meterwire.ErrShort) {
		t.Errorf("one byte: %v", err)
	}
}
