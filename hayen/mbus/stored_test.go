package mbus_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/hayen/mbus"
)

// The dates 2023-12-31, 2024-01-01, 2024-01-31 and 2024-03-05 are ff2c, 0131, 1f31 and 0533.
var profileVectors = []struct{ name, hex, want string }{
	{
		"hourly BCD increments", "84046d 00000131 8b0415 003012 8d04951f 05 6901 030211",
		"2024-01-01T01:00:00 12300.3, 2024-01-01T02:00:00 12300.5, 2024-01-01T03:00:00 12301.6",
	},
	{"months' ends, with the base last", "8d04931e 08 32fe 0100 0080 0300 82046c ff2c", "2024-01-31 0.001, 2024-02-29 invalid, 2024-03-31 0.003"},
	{"backwards", "82046c 0131 8d049313 06 3afe 0200 ffff", "2023-12-01 0.002, 2023-11-01 invalid"},
	{"increments backwards", "82046c 0131 810413 64 8d049313 06 7101 0a80ff01", "2023-12-31 0.09, 2023-12-30 -0.038, 2023-12-29 invalid, 2023-12-28 invalid"},
	{"decrements", "82046c 0131 810413 64 8d04931f 03 91fe 0a", "2024-07-01 0.09"},
	{"differences", "82046c 0131 810413 64 8d04931f 04 e1fe 0afb", "2024-04-01 0.11, 2024-07-01 0.105"},
	{"half months", "82046c 1f31 8d04931f 05 31fd 010203", "2024-02-15 0.001, 2024-02-29 0.002, 2024-03-15 0.003"},
	{"half months backwards", "82046c 0131 8d049313 05 31fd 010203", "2023-12-16 0.001, 2023-12-01 0.002, 2023-11-16 0.003"},
	{"the base of its own direction", "810413 64 8104933c 01 8d04939f3c 03 7101 01", "undated 0.002"},
	{"a base in another scale", "810416 01 8d04931f 03 7101 01", "undated 1.001"},
	{"no base value", "82046c 0131 8d04931f 03 7101 01", "2024-01-02 invalid"},
	{"an array", "82046c 0131 8d04931f 03 0100 01", "undated 0.001"},
	{"half an item", "8d04931f 05 3201 010203", ""},
}

func TestProfiles(t *testing.T) {
	for _, v := range profileVectors {
		var got []string
		for _, r := range decode(t, "78"+v.hex).Records {
			for _, s := range r.Profile {
				when := "undated"
				if s.Time.HasDate {
					when = s.Time.String()
				}
				value, _, _ := strings.Cut(s.Value.String(), ":")
				got = append(got, when+" "+value)
			}
		}
		if got := strings.Join(got, ", "); got != v.want {
			t.Errorf("%s:\n got %s\nwant %s", v.name, got, v.want)
		}
	}
}

func TestStoredReadings(t *testing.T) {
	zone, err := mbus.ParseZone("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	const clock = "046d 0f0a0533"
	for _, tt := range []struct {
		name, hex string
		want      []string
	}{
		{"oldest first", "011309 81011305 82016c1f31 411303 426cff2c", []string{"2023-12-30T23:00 3", "2024-01-30T23:00 5", "now 9"}},
		{"a time in summer", "446d 008c0137 411301", []string{"2024-07-01T10:00 1"}},
		{"the hour that comes twice", "446d 1e821b3a 411301 84016d 1e021b3a 81011302", []string{"2024-10-27T00:30 1", "2024-10-27T01:30 2"}},
		{"a date and a time of day", "426c0131 436d00000c 411301", []string{"2024-01-01T11:00 1"}},
		{"tariffs share the date", "426c0131 411303 c1101302", []string{"2023-12-31T23:00 3", "2023-12-31T23:00 tariff_1 2 auxiliary"}},
		{"no date", "411301", nil},
		{"an unset date", "426cffff 411301 82016c0101 81011301", nil},
		{"the date of a maximum", "526c0131 411301", nil},
		{"the next due date", clock + "426c1f3c 411300 8201ec7e0131 81011300", nil},
		{"two dates", "426c0131 426c1f31 411301", nil},
		{"a value that is sent twice", "426c0131 411301 82016c0131 81011301", []string{"2023-12-31T23:00 1"}},
		{"two values for one date", "426c0131 411301 82016c0131 81011302", []string{"2023-12-31T23:00 1", "2023-12-31T23:00 storage_2 2 auxiliary"}},
		{"a profile", "82046c0131 81041305 8d049313 04 71fe 0102", []string{"2023-10-31T23:00 2", "2023-11-30T23:00 4", "2023-12-31T23:00 5"}},
		{"hours through the change to summer time", "84046d 00011f33 8d04931f 04 2101 0102", []string{"2024-03-31T01:00 1", "2024-03-31T02:00 2"}},
		{"a block with its last date", "8104fd2801 8104fd2202 c2046c1f31 81041301 c1041302", []string{"2023-12-30T23:00 1", "2024-01-30T23:00 2"}},
		{"a block that can only run backwards", clock + "8104fd2801 82046c1d32 81041302 c1041301", []string{"2024-01-30T23:00 1", "2024-02-28T23:00 2"}},
		{"a block that may run either way", clock + "8104fd2801 82046cff2c 81041302 c1041301", []string{"2023-12-30T23:00 2"}},
	} {
		readings, err := mbus.Readings(decode(t, "78"+tt.hex), mbus.ReadingOptions{Zone: zone})
		var got []string
		for _, r := range readings {
			when := "now"
			if !r.Time.IsZero() {
				when = r.Time.UTC().Format("2006-01-02T15:04")
			}
			line := fmt.Sprintln(when, r.Channel, r.Value, map[bool]string{true: "auxiliary"}[r.Auxiliary])
			got = append(got, strings.Join(strings.Fields(line), " "))
		}
		if diff := cmp.Diff(tt.want, got); diff != "" || err != nil {
			t.Errorf("%s: %v %s", tt.name, err, diff)
		}
	}
}

func TestParseZone(t *testing.T) {
	july := time.Date(2024, 7, 1, 0, 0, 0, 0, time.UTC)
	for text, want := range map[string]int{"UTC": 0, "+01:00": 3600, "UTC-03:30": -12600, "Europe/Berlin": 7200} {
		zone, err := mbus.ParseZone(text)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := july.In(zone).Zone(); got != want {
			t.Errorf("%s: got %d", text, got)
		}
	}
	for _, text := range []string{"", "Berlin", "+1"} {
		if _, err := mbus.ParseZone(text); err == nil {
			t.Errorf("%q is taken for a zone", text)
		}
	}
}
