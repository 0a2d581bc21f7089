package simulator_test

import (
	"errors"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/c1219/simulator"
)

func TestRegistersAgreeWithTheProfile(t *testing.T) {
	start := time.Date(2024, 2, 27, 0, 0, 0, 0, time.UTC)
	for i, later := range []time.Duration{24 * time.Hour, 42*time.Hour + 10*time.Minute, 42*time.Hour + 15*time.Minute, 71 * time.Hour} {
		now := start
		m := newMeter(t, simulator.Config{Format: meter.Format{BigEndian: i%2 == 1, Time: meter.TimeFormat(i + 1)}, Now: func() time.Time { return now }})
		read := func() (totals, sums map[string]float64, demand, peak meterwire.Reading) {
			out, err := readout.Read(t.Context(), m, readout.Options{Zone: time.UTC, LoadProfile: true, Since: start})
			if err != nil || len(out.Raw)+len(out.Warnings) > 0 {
				t.Fatalf("%v, %v, %q", err, out.Raw, out.Warnings)
			}
			totals, sums = map[string]float64{}, map[string]float64{}
			for _, r := range out.Readings {
				switch known, ok := totals[r.Channel]; {
				case r.Channel == "forward/max":
					demand = r
				case r.Kind == meterwire.KindInterval:
					if sums[r.Channel] += r.Value; r.Value >= peak.Value {
						peak = r
					}
				case r.Kind == meterwire.KindTotal && !ok:
					totals[r.Channel] = r.Value
				case r.Kind == meterwire.KindTotal && now.Sub(r.Time) < 15*time.Minute && r.Value != known:
					t.Errorf("the newest block ends with %v, and the register has %v", r, known)
				}
			}
			return totals, sums, demand, peak
		}
		before, _, _, _ := read()
		now = start.Add(later)
		after, sums, demand, peak := read()
		for _, direction := range []string{"forward", "reverse"} {
			if used := after[direction] - before[direction]; used <= 0 || used != sums[direction] {
				t.Errorf("%s: the register rose by %v, and the intervals make %v", direction, used, sums[direction])
			}
			if tiers := after[direction+"/tier_1"] + after[direction+"/tier_2"]; tiers != after[direction] {
				t.Errorf("%s: the tiers make %v, of %v", direction, tiers, after[direction])
			}
		}
		if demand.Value != 4*peak.Value || !demand.Time.Equal(peak.Time.Add(peak.Interval)) {
			t.Errorf("the demand is %v, and the highest interval %v", demand, peak)
		}
	}
}

func TestOwnTablesGetNoDefaultRegisters(t *testing.T) {
	for _, given := range []meter.Table{st(0), st(12), st(21), st(64)} {
		m := newMeter(t, simulator.Config{Tables: map[meter.Table]simulator.Table{given: {Data: []byte{2, 10, 0}}}})
		wantTable(t, m, given, "020a00")
		for _, table := range []meter.Table{st(3), st(11), st(23), st(63)} {
			if _, err := m.Read(t.Context(), table); !errors.Is(err, meter.ErrInappropriateAction) {
				t.Errorf("%v beside a given %v: %v", table, given, err)
			}
		}
	}
	m := newMeter(t, simulator.Config{Tables: map[meter.Table]simulator.Table{st(3): {Data: []byte{1, 0, 1, 0}}, mt(23): {}}})
	wantTable(t, m, st(3), "01000100")
	wantTable(t, m, st(27), "03040506")
}

func TestFormatTables(t *testing.T) {
	contents := map[meter.Table][]byte{
		st(0): {2, 10, 0}, st(12): {}, st(16): {0x1e, 0x10}, st(52): {24, 2, 29, 0, 0, 0, 0},
		st(23): make([]byte, 100), mt(7): []byte(strings.Repeat("\x00\xff", 60) + "\x00\x00"),
	}
	load := func() map[meter.Table]simulator.Table {
		file, err := simulator.FormatTables(contents)
		if err != nil {
			t.Fatal(err)
		}
		config, err := simulator.ParseConfig("f", file)
		if err != nil {
			t.Fatal(err)
		}
		return config.Tables
	}
	if got := load(); !maps.EqualFunc(got, contents, func(a simulator.Table, b []byte) bool { return a.ReadOnly && string(a.Data) == string(b) }) {
		t.Errorf("got %v", got)
	}
	contents[st(52)] = make([]byte, 7)
	if got := load(); len(got) != len(contents)-1 {
		t.Errorf("with an unset clock: %v", got)
	}
	contents[st(64)] = make([]byte, 1<<20+1)
	if _, err := simulator.FormatTables(contents); err == nil {
		t.Error("a table that cannot be loaded was saved")
	}
}
