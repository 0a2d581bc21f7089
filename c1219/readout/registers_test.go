package readout_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/readout"
)

const fullReadings = `
	02-29 13:45 total energy forward 20001000 Wh
	02-29 13:45 total energy reverse 20002 Wh *
	02-10 18:15 momentary demand forward/max 20005 W
	02-11 07:30 momentary demand forward/max/occurrence_2 20006 W *
	02-29 13:45 total demand forward/cumulative 20003 W *
	02-29 13:45 total demand forward/continuous_cumulative 20004 W *
	02-12 03:00 momentary voltage phase_a/min 20.007 V *
	momentary voltage phase_a/min/occurrence_2 20.008 V *
	02-29 13:45 total voltage phase_a/cumulative 0 V *
	02-29 13:45 total voltage phase_a/continuous_cumulative 0 V *
	02-10 18:15 momentary current phase_b/at_demand_0 20.009 A *
	02-11 07:30 momentary current phase_b/at_demand_0/occurrence_2 20.01 A *
	02-29 13:45 total energy forward/tier_1 101000 Wh *
	02-29 13:45 total energy reverse/tier_1 102 Wh *
	02-10 18:15 momentary demand forward/tier_1/max 105 W *
	02-11 07:30 momentary demand forward/tier_1/max/occurrence_2 106 W *
	02-29 13:45 total demand forward/tier_1/cumulative 103 W *
	02-29 13:45 total demand forward/tier_1/continuous_cumulative 104 W *
	02-12 03:00 momentary voltage phase_a/tier_1/min 0.107 V *
	momentary voltage phase_a/tier_1/min/occurrence_2 0.108 V *
	02-29 13:45 total voltage phase_a/tier_1/cumulative 0 V *
	02-29 13:45 total voltage phase_a/tier_1/continuous_cumulative 0 V *
	02-10 18:15 momentary current phase_b/tier_1/at_demand_0 0.109 A *
	02-11 07:30 momentary current phase_b/tier_1/at_demand_0/occurrence_2 0.11 A *
	02-29 13:45 momentary demand forward/present 1500 W *
	02-29 13:45 momentary voltage phase_a 23.012 V
	02-29 13:45 momentary current phase_b 0.628 A
	02-29 13:45 momentary reactive_power net -311 var`

// eachFormat tries each number format with each byte order, time format and form of sign.
func eachFormat(t *testing.T, test func(t *testing.T, f format)) {
	codes := []byte{0, 1, 2, 3, 4, 7, 8, 9, 10, 11, 13}
	for i, code := range codes {
		for n := range 2 * 4 * 3 {
			f := format{big: n%2 == 1, time: byte(n/2%4 + 1), sign: byte(n / 8), ni1: code, ni2: codes[(i+n)%len(codes)]}
			if test(t, f); t.Failed() {
				t.Fatalf("with %+v", f)
			}
		}
	}
}

func TestRegistersInEveryFormat(t *testing.T) {
	eachFormat(t, func(t *testing.T, f format) {
		out := mustRead(t, f.full(), readout.Options{})
		wantReadings(t, out.Readings, fullReadings)
		if out.Readings[0].Device != "SN-42" || len(out.Raw)+len(out.Warnings) > 0 {
			t.Errorf("device %q, raw %v, warnings %q", out.Readings[0].Device, out.Raw, out.Warnings)
		}
	})
}

func TestMeterWithoutAClock(t *testing.T) {
	out := mustRead(t, format{ni1: 8, ni2: 7}.full(), readout.Options{ReadAt: at("03-01 00:00")})
	wantReadings(t, out.Readings[:3], `
		03-01 00:00 total energy forward 20001000 Wh
		03-01 00:00 total energy reverse 20002 Wh *
		momentary demand forward/max 20005 W`)
}

func TestUnsettledFormatsAreNamed(t *testing.T) {
	for want, edit := range map[string]func(readout.Tables){
		"ST23 needs the layout of number format 5 (bcd6)":         func(m readout.Tables) { m[st(0)][2] = 0x85 },
		"ST23 needs the layout of number format 6 (bcd4)":         func(m readout.Tables) { m[st(0)][2] = 0x68 },
		"ST28 needs the layout of number format 12 (bcd8)":        func(m readout.Tables) { m[st(0)][2] = 0xcc },
		"ST23 needs the layout of number format 15 (undefined15)": func(m readout.Tables) { m[st(0)][2] = 0x8f },
		"ST23 needs the layout of integer format 3":               func(m readout.Tables) { m[st(0)][1] |= 0xc0 },
		"ST0: time format 5 is not defined":                       func(m readout.Tables) { m[st(0)][1] = 5 },
		"ST28 needs the layout of a time of day in time format 1": func(m readout.Tables) { m[st(0)][1]--; m[st(21)][0] |= 0x40 },
	} {
		m := usual.full()
		edit(m)
		if _, err := readout.Read(t.Context(), m, readout.Options{}); !errors.Is(err, meterwire.ErrUnknownMessage) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWhatIsNoNumberGivesNoReading(t *testing.T) {
	for _, tc := range []struct {
		code         byte
		stored, want string
	}{
		{3, " -1.5 ", "total energy forward -1.5 Wh"}, {3, "+12E3 ", "total energy forward 12000 Wh"}, {3, ".25\x00\x00\x00", "total energy forward 0.25 Wh"},
		{3, "      ", ""}, {3, "1 2   ", ""}, {3, "NaN   ", ""}, {3, "0x10  ", ""}, {3, "1e999 ", ""}, {3, "1,5   ", ""},
		{1, "\x00\x00\xc0\x7f", ""}, {1, "\x00\x00\x80\x7f", ""},
	} {
		m := totals([]byte{ready}, forward)
		m[st(0)][2], m[st(23)] = tc.code, []byte(tc.stored)
		out := mustRead(t, m, readout.Options{})
		if wantReadings(t, out.Readings, tc.want); tc.want == "" {
			wantWarning(t, out, "source_0 holds something that is not a number")
		}
	}
}

func TestOneCountIsLeftUnmarked(t *testing.T) {
	for want, units := range map[string][]uint64{
		"sum* net* forward forward/repeat_2* forward/phase_a*": {allQuarters, allQuarters | net, forward, forward, forward | phaseA},
		"reverse* sum* net": {reverse, allQuarters, allQuarters | net},
		"forward/phase_a forward/phase_c reverse/phase_a*": {forward | phaseA, forward | phaseC, reverse | phaseA},
		"forward/harmonic* forward/since_event* q1*":       {forward | 1<<22, forward | 5<<8, 1 << 14},
		"forward forward q1_q4*":                           {forward, vars | 3<<14, vars | forward},
	} {
		var got []string
		for _, r := range mustRead(t, totals(slices.Repeat([]byte{ready}, len(units)), units...), readout.Options{}).Readings {
			got = append(got, r.Channel+map[bool]string{true: "*"}[r.Auxiliary])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestPowersOfTen(t *testing.T) {
	for code, want := range []float64{7, 700, 7e3, 7e6, 7e9, 0.07, 0.007, 7e-6} {
		if got := mustRead(t, totals([]byte{ready}, uint64(code)<<11), readout.Options{}).Readings[0].Value; got != want {
			t.Errorf("code %d: %v, want %v", code, got, want)
		}
	}
}

func TestNothingIsGuessed(t *testing.T) {
	without := func(number uint16) readout.Tables {
		m := totals([]byte{ready}, forward)
		delete(m, st(number))
		return m
	}
	otherModel := totals([]byte{ready}, forward)
	otherModel[st(0)][0] |= 1 << 4
	for reason, m := range map[string]readout.Tables{
		"no entry in ST12":                totals([]byte{noUnit}),
		"constants of ST15 are still":     totals([]byte{pending}, forward),
		"counts pulses":                   totals([]byte{pulses}, forward),
		"unit code 99":                    totals([]byte{ready}, 99),
		"not a standard one":              totals([]byte{ready}, 1<<31),
		"resource 1":                      totals([]byte{ready}, 1<<23),
		"voltage with the time base dial": totals([]byte{ready}, volts),
		"the time base count":             totals([]byte{ready}, 7<<8),
		"kept as a total":                 totals([]byte{ready}, instant),
		"source model 1":                  otherModel,
		"no ST11":                         without(11), "no ST12": without(12), "no ST16": without(16), "no ST22": without(22),
	} {
		out := mustRead(t, m, readout.Options{})
		if len(out.Readings) > 0 || len(out.Raw) != 1 {
			t.Fatalf("%s: %+v", reason, out)
		}
		raw := out.Raw[0]
		if raw.Value != 7 || raw.Quantity != readout.QuantityRaw || raw.Unit != "" || !raw.Auxiliary || !strings.Contains(raw.Reason, reason) {
			t.Errorf("%s: %+v", reason, raw)
		}
		described := readout.Options{Sources: map[string]readout.Source{raw.Name: {Unit: "kWh", Channel: "forward", Multiplier: 0.1}}}
		wantReadings(t, mustRead(t, m, described).Readings, "total energy forward 700 Wh")

		var again readout.RawValue
		if text, err := json.Marshal(raw); err != nil || json.Unmarshal(text, &again) != nil || again != raw {
			t.Errorf("%s came back as %+v, %v", text, again, err)
		}
	}
}

func TestMultiplier(t *testing.T) {
	m := usual.sources([]byte{ready, pending, pulses, pending, pulses, pending}, forward, reverse|kilo, vars, instant, instant|reverse, volts|instant)
	m[st(21)], m[st(27)], m[st(28)] = []byte{9: 6}, []byte{0, 1, 2, 3, 4, 5}, usual.numbers(8, 3, 3, 3, 3, 3, 3)
	out := mustRead(t, usual.list(m), readout.Options{Multiplier: 0.1})
	wantReadings(t, out.Readings, `
		total energy forward 3 Wh
		total energy reverse 300 Wh *
		total reactive_energy 0.3 varh
		momentary power 0.3 W`)
	if len(out.Raw) != 2 || out.Readings[2].Value != 0.3 {
		t.Errorf("%+v", out)
	}

	out = mustRead(t, totals([]byte{ready}, forward), readout.Options{
		Multiplier: 3, Sources: map[string]readout.Source{"summation_0": {Multiplier: 40}, "source_9": {Unit: "V"}},
	})
	wantReadings(t, out.Readings, "total energy forward 280 Wh")
	wantWarning(t, out, "the multiplier was not used")
	wantWarning(t, out, "source_9 is described, but")
}

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]readout.Options{
		"multiplier -1":   {Multiplier: -1},
		"multiplier NaN":  {Sources: map[string]readout.Source{"source_0": {Multiplier: math.NaN()}}},
		`unit "KWH"`:      {Sources: map[string]readout.Source{"source_0": {Unit: "KWH"}}},
		`"0" is not the`:  {Sources: map[string]readout.Source{"0": {Unit: "Wh"}}},
		"demand_0: give ": {Sources: map[string]readout.Source{"demand_0": {}}},
	} {
		if _, err := readout.Read(t.Context(), usual.full(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTablesThatDisagreeAreBothNamed(t *testing.T) {
	longer := func(number uint16) func(readout.Tables) {
		return func(m readout.Tables) { m[st(number)] = append(m[st(number)], 0) }
	}
	set := func(number uint16, offset int, to byte) func(readout.Tables) {
		return func(m readout.Tables) { m[st(number)][offset] = to }
	}
	for _, tc := range []struct {
		table, other uint16
		edit         func(readout.Tables)
	}{
		{12, 11, longer(12)}, {16, 11, longer(16)}, {22, 21, longer(22)}, {23, 21, longer(23)}, {27, 21, longer(27)}, {28, 21, longer(28)},
		{23, 21, set(21, 7, 2)}, {23, 21, set(21, 7, 200)}, {22, 16, set(22, 0, 7)}, {27, 16, set(27, 1, 255)}, {22, 21, set(22, 6, 2)},
		{16, 12, set(16, 0, ready)},
		{3, 0, func(m readout.Tables) { m[st(3)] = make([]byte, 5); usual.list(m) }},
		{23, 20, func(m readout.Tables) { m[st(20)] = m[st(21)]; delete(m, st(21)); longer(23)(usual.list(m)) }},
	} {
		m := usual.full()
		tc.edit(m)
		out, err := readout.Read(t.Context(), m, readout.Options{})
		wantMismatch(t, err, tc.table, tc.other)
		if len(out.Readings)+len(out.Raw) == 0 {
			t.Errorf("%v: the good values were lost", err)
		}
	}
}

func wantMismatch(t *testing.T, err error, table, other uint16) {
	t.Helper()
	var mismatch *readout.MismatchError
	if want := fmt.Sprintf("ST%d does not agree with ST%d: ", table, other); !errors.As(err, &mismatch) || !strings.HasPrefix(mismatch.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestOnlyWhatIsListedAndNeededIsRead(t *testing.T) {
	all := usual.full()
	all[st(5)], all[st(10)], all[st(15)], all[st(20)], all[st(61)], all[st(64)] = nil, nil, nil, nil, nil, nil
	usual.list(all)[st(3)] = make([]byte, 4)
	m := &spy{Tables: all}
	mustRead(t, m, readout.Options{})
	if got, want := strings.Join(m.reads, " "), "ST0 ST1 ST52 ST21 ST23 ST22 ST11 ST16 ST12 ST28 ST27"; got != want {
		t.Errorf("read %s, want %s", got, want)
	}

	m = &spy{Tables: totals([]byte{ready}, forward)}
	mustRead(t, m, readout.Options{Sources: map[string]readout.Source{"source_0": {Unit: "Wh"}}})
	if got, want := strings.Join(m.reads, " "), "ST0 ST21 ST23 ST22"; got != want {
		t.Errorf("read %s, want %s", got, want)
	}
}

func refusing(tables readout.Tables, read string, err error) *spy {
	return &spy{Tables: tables, before: func(asked string) error { return map[string]error{read: err}[asked] }}
}

func TestLimitsHoldOnlyWhereTheCountsAreAbsent(t *testing.T) {
	m := usual.full()
	m[st(20)], m[st(10)] = m[st(21)], m[st(11)]
	delete(m, st(11))
	usual.list(m)
	wantReadings(t, mustRead(t, refusing(m, "ST21", meter.ErrInappropriateAction), readout.Options{}).Readings, fullReadings)
	if out, err := readout.Read(t.Context(), refusing(m, "ST21", meter.ErrInsufficientSecurity), readout.Options{}); !errors.Is(err, meter.ErrInsufficientSecurity) || len(out.Readings) > 0 {
		t.Errorf("%v, %v", out.Readings, err)
	}
}

func TestABrokenLinkEndsTheReadout(t *testing.T) {
	m := refusing(usual.full(), "ST28", &meter.LinkError{Err: io.EOF})
	out, err := readout.Read(t.Context(), m, readout.Options{})
	if fmt.Sprint(err) != "meter link: EOF" || len(out.Readings) != 24 || m.reads[len(m.reads)-1] != "ST28" {
		t.Errorf("%v after %q, with %d readings", err, m.reads, len(out.Readings))
	}
}

func TestAlarmsAndIdentity(t *testing.T) {
	m := totals([]byte{ready}, forward)
	m[st(1)], m[st(3)], m[st(5)] = make([]byte, 24), unhex("03 0831 00 ffff"), unhex("00000000000012345678")
	usual.list(m)
	m[st(0)][1] |= 1 << 5
	m[st(0)][17] = 2
	out := mustRead(t, m, readout.Options{})
	wantReadings(t, slices.DeleteFunc(out.Readings, func(r meterwire.Reading) bool { return !r.Quantity.IsAlarm() || r.Value == 0 }), `
		momentary low_battery 1
		momentary tamper 1
		momentary backflow 1
		momentary meter_error ram_failure 1
		momentary meter_error test_mode 1`)
	if wantWarning(t, out, "test mode"); out.Readings[0].Device != "00000000000012345678" {
		t.Errorf("device %q", out.Readings[0].Device)
	}
}

func chicago(t *testing.T) *time.Location {
	t.Helper()
	zone, err := time.LoadLocation("America/Chicago")
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func TestTimes(t *testing.T) {
	zone := chicago(t)
	for _, tc := range []struct {
		clock, demand            string
		qualifier                byte
		options                  readout.Options
		total, demandAt, warning string
	}{
		{"07-02 12:00", "07-01 18:00", gmt, readout.Options{Zone: zone}, "07-02 12:00", "07-01 18:00", ""},
		{"07-02 12:00", "01-01 18:00", inSummer | applied, readout.Options{Zone: zone}, "07-02 17:00", "01-02 00:00", ""},
		{"07-02 12:00", "07-01 18:00", inSummer, readout.Options{Zone: zone}, "07-02 18:00", "07-02 00:00", ""},
		{"12-02 12:00", "07-01 18:00", local, readout.Options{Zone: zone}, "12-02 18:00", "07-01 23:00", "does not say that it applies daylight saving"},
		{"11-03 01:30", "11-03 01:15", applied, readout.Options{Zone: zone}, "11-03 07:30", "", "showed 2024-11-03 01:15:00 twice"},
		{"11-03 01:30", "11-02 01:15", inSummer | applied, readout.Options{Zone: zone}, "11-03 06:30", "11-02 06:15", ""},
		{"07-02 12:00", "07-01 18:00", local, readout.Options{}, "", "", "need a time zone"},
		{"07-02 12:00", "07-01 18:00", local, readout.Options{ReadAt: at("07-02 17:01")}, "07-02 17:01", "", "need a time zone"},
		{"07-02 12:00", "07-01 18:00", gmt, readout.Options{ReadAt: at("07-02 12:04")}, "07-02 12:00", "07-01 18:00", ""},
		{"07-02 12:00", "07-01 18:00", gmt, readout.Options{ReadAt: at("07-02 13:00")}, "07-02 13:00", "07-01 18:00", "1h0m0s off"},
		{"07-02 12:00", "08-01 18:00", gmt, readout.Options{}, "07-02 12:00", "", "still to come"},
	} {
		m := usual.sources([]byte{ready, ready}, forward, blockDemand)
		m[st(21)], m[st(22)], m[st(52)] = []byte{2, 0, 0, 1, 1, 0, 1, 0, 0, 0}, []byte{0, 1, 1}, usual.clock(at(tc.clock), tc.qualifier)
		m[st(23)] = slices.Concat(usual.numbers(8, 1), usual.shortTime(at(tc.demand)), usual.numbers(8, 2))
		out := mustRead(t, usual.list(m), tc.options)
		wantReadings(t, out.Readings, tc.total+" total energy forward 1 Wh\n"+strings.TrimSpace(tc.demandAt+" momentary demand max 2 W"))
		if tc.warning != "" {
			wantWarning(t, out, tc.warning)
		} else if len(out.Warnings) > 0 {
			t.Errorf("%+v: %q", tc, out.Warnings)
		}
	}
}

func TestAnUnsetClockDatesNothing(t *testing.T) {
	for _, clock := range []string{"000101000500 10", "000000000000 10", "ffffffffffff 10"} {
		m := usual.full()
		m[st(52)] = unhex(clock)
		out := mustRead(t, m, readout.Options{})
		wantReadings(t, out.Readings[:1], "total energy forward 20001000 Wh")
		wantWarning(t, out, "clock is not set")
	}
}
