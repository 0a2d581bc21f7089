package readout_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/readout"
)

// The flags of tables 61 and 63.
const (
	endReadings, endPulses, scaled, extended, simple, withinBlock = 1 << 4, 1 << 5, 1 << 6, 1 << 10, 1 << 11, 1 << 12
	newestBlockFirst, circular, newestIntervalFirst               = 1, 4, 16
)

// profile returns a meter that keeps GMT, with hourly intervals of u8 for forward and perhaps reverse energy.
func (f format) profile(flags uint64, intervals, channels int, blocks ...[]byte) readout.Tables {
	m := f.sources([]byte{ready, ready}, forward, reverse)
	m[st(52)] = f.clock(now, gmt)
	m[st(61)] = slices.Concat(f.uint(9999, 4), f.uint(flags, 2), []byte{0xff}, f.uint(uint64(len(blocks)), 2), f.uint(uint64(intervals), 2), []byte{byte(channels), 60})
	m[st(62)] = append([]byte{1, 0, 0, 0, 1, 1, 0, 1, 1}[:3*channels], 1)
	m[st(63)] = f.status(circular, len(blocks), len(blocks)-1, 50, intervals)
	m[st(64)] = slices.Concat(blocks...)
	return f.list(m)
}

func (f format) status(flags byte, valid, newest, sequence, intervals int) []byte {
	return slices.Concat([]byte{flags}, f.uint(uint64(valid), 2), f.uint(uint64(newest), 2), f.uint(uint64(sequence), 4), f.uint(0, 2), f.uint(uint64(intervals), 2))
}

func block(end string, rest ...byte) []byte { return append(usual.shortTime(at(end)), rest...) }

var withProfile = readout.Options{LoadProfile: true}

// hours words intervals of forward energy, from an hour of 1 March on.
func hours(first int, values ...int) (text string) {
	for i, value := range values {
		text += fmt.Sprintf("03-01 %02d:00+60 interval energy forward %d Wh\n", first+i, value)
	}
	return text
}

// ring holds the values 1 to 5 from midnight, with the newest block in the middle.
func ring() readout.Tables {
	m := usual.profile(0, 2, 1, block("03-01 04:00", 3, 4), block("03-01 05:00", 5, 99), block("03-01 02:00", 1, 2))
	m[st(63)] = usual.status(circular, 3, 1, 50, 1)
	return m
}

func TestProfileInEveryOrder(t *testing.T) {
	old := block("01-01 00:00", 99, 99)
	up := [][]byte{block("03-01 02:00", 1, 2), block("03-01 04:00", 3, 4), block("03-01 05:00", 5, 99)}
	down := [][]byte{block("03-01 02:00", 2, 1), block("03-01 04:00", 4, 3), up[2]}
	for _, tc := range []struct {
		flags  byte
		newest int
		blocks [][]byte
	}{
		{0, 2, [][]byte{up[0], up[1], up[2], old}},
		{circular, 0, [][]byte{up[2], old, up[0], up[1]}},
		{newestBlockFirst, 0, [][]byte{up[2], up[1], up[0], old}},
		{newestBlockFirst | circular | newestIntervalFirst, 3, [][]byte{down[1], down[0], old, down[2]}},
	} {
		m := usual.profile(0, 2, 1, tc.blocks...)
		m[st(63)] = usual.status(tc.flags, 3, tc.newest, 50, 1)
		wantReadings(t, mustRead(t, m, withProfile).Readings, hours(0, 1, 2, 3, 4, 5))
	}
}

func TestProfileInEveryFormat(t *testing.T) {
	eachFormat(t, func(t *testing.T, f format) {
		for code, value := range map[byte][]byte{
			1: f.uint(100, 1), 2: f.uint(100, 2), 4: f.uint(100, 4), 8: f.int(-100, 1), 16: f.int(-100, 2), 32: f.int(-100, 4),
			64: f.numbers(f.ni1, -100), 128: f.numbers(f.ni2, -100),
		} {
			m := f.profile(endReadings|endPulses|simple|extended|scaled, 1, 2, slices.Concat(
				f.shortTime(at("03-01 01:00")), f.numbers(f.ni1, 5000), f.uint(1, 4), f.numbers(f.ni1, 9), f.uint(2, 4), []byte{1, 0, 0}, value, value))
			m[st(62)] = slices.Concat(m[st(62)][:6], []byte{code}, f.uint(1, 2), f.uint(8, 2), f.uint(3, 2), f.uint(1, 2))
			wantReadings(t, mustRead(t, m, withProfile).Readings, fmt.Sprintf(`
				03-01 00:00+60 interval energy forward %s300 Wh
				03-01 00:00+60 interval energy reverse %[1]s12.5 Wh *
				03-01 01:00 total energy forward 5000 Wh`, map[bool]string{true: "-"}[code >= 8]))
		}
	})
}

func TestBadIntervalsDoNotPassForGoodOnes(t *testing.T) {
	m := usual.profile(simple|extended, 9, 2, block("03-01 09:00", 0xfd, 0x01,
		0x00, 0x00, 1, 11,
		0x00, 0x00, 2, 12, // not recorded
		0x02, 0x40, 3, 13,
		0x04, 0x50, 4, 14,
		0x01, 0x30, 5, 15,
		0x06, 0x70, 6, 16,
		0x89, 0x00, 7, 17,
		0x20, 0x20, 8, 18,
		0x10, 0x0f, 9, 19))
	out := mustRead(t, m, withProfile)
	wantReadings(t, out.Readings, `
		03-01 00:00+60 interval energy forward 1 Wh
		03-01 00:00+60 interval energy reverse 11 Wh *
		03-01 02:00+60 interval energy forward/partial 3 Wh *
		03-01 03:00+60 interval energy reverse/test 14 Wh *
		03-01 04:00+60 interval energy forward/overflow 5 Wh *
		03-01 04:00+60 interval energy reverse/long 15 Wh *
		03-01 05:00+60 interval energy forward/reconfigured 6 Wh *
		03-01 05:00+60 interval energy reverse/stopped 16 Wh *
		03-01 06:00+60 interval energy forward/status_9/clock_set 7 Wh *
		03-01 06:00+60 interval energy reverse/clock_set 17 Wh *
		03-01 07:00+60 interval energy forward 8 Wh
		03-01 07:00+60 interval energy reverse/partial 18 Wh *
		03-01 07:00+60 interval meter_error power_failure 1
		03-01 08:00+60 interval energy forward 9 Wh
		03-01 08:00+60 interval energy reverse 19 Wh *`)
	wantWarning(t, out, "skipped 2 of")
	wantWarning(t, out, "9 of the values in ST64 are not")
}

func TestBlocksThatEndEarly(t *testing.T) {
	first, last := block("03-01 03:00", 7, 1, 2, 3), block("03-01 12:00", 7, 6, 7, 8)
	for _, end := range []string{"03-01 05:00", "03-01 06:00"} { // that of the last recorded interval, or of the last slot
		m := usual.profile(simple, 3, 1, first, block(end, 3, 4, 5, 99), last)
		wantReadings(t, mustRead(t, m, withProfile).Readings, hours(0, 1, 2, 3, 4, 5)+hours(9, 6, 7, 8))
		wantReadings(t, mustRead(t, m, readout.Options{LoadProfile: true, Since: at("03-01 04:00")}).Readings, hours(4, 5)+hours(9, 6, 7, 8))
	}
}

func TestIntervalsThatOverlapAreMarked(t *testing.T) {
	m := usual.profile(0, 2, 1, block("03-01 02:00", 1, 2), block("03-01 03:00", 3, 4))
	wantReadings(t, mustRead(t, m, withProfile).Readings, hours(0, 1)+`03-01 01:00+60 interval energy forward/overlap 2 Wh *
		03-01 01:00+60 interval energy forward/overlap 3 Wh *
		`+hours(2, 4))
}

func TestSinceReadsOnlyTheBlocksThatItNeeds(t *testing.T) {
	m := &spy{Tables: ring()}
	var progress []string
	out := mustRead(t, m, readout.Options{LoadProfile: true, Since: at("03-01 03:00"), Progress: func(table meter.Table, done, total int) {
		progress = append(progress, fmt.Sprint(table, " ", done, "/", total))
	}})
	wantReadings(t, out.Readings, hours(3, 4, 5))
	if got := strings.Join(progress, ", "); got != "ST64 1/2, ST64 2/2" || slices.Contains(m.reads, "ST64@14+7") || slices.Contains(m.reads, "ST64") {
		t.Errorf("%s after %q", got, m.reads)
	}
	kept := mustRead(t, out.Tables, withProfile)
	wantReadings(t, kept.Readings, hours(2, 3, 4, 5))
	wantWarning(t, kept, "ST64 lacks 1 of the blocks")
}

func TestProfileAcrossDaylightSavingTime(t *testing.T) {
	options := readout.Options{LoadProfile: true, Zone: chicago(t)}
	for _, tc := range []struct {
		flags  uint64
		blocks [][]byte
		want   string
	}{
		{0, [][]byte{block("03-10 01:00", 1), block("03-10 02:00", 2), block("03-10 04:00", 3)}, "03-10 06:00, 03-10 07:00, 03-10 08:00"},
		{0, [][]byte{block("11-03 00:00", 1), block("11-03 01:00", 2), block("11-03 01:00", 3), block("11-03 02:00", 4)}, "11-03 04:00, 11-03 05:00, 11-03 06:00, 11-03 07:00"},
		{extended, [][]byte{block("11-03 01:00", 0x10, 1)}, "11-03 05:00"},
		{extended, [][]byte{block("11-03 01:00", 0x00, 1)}, "11-03 06:00"},
		{0, [][]byte{block("11-03 01:00", 1)}, ""},
	} {
		m := usual.profile(tc.flags, 1, 1, tc.blocks...)
		m[st(52)] = usual.clock(at("12-01 00:00"), applied)
		var got []string
		for _, r := range mustRead(t, m, options).Readings {
			got = append(got, r.Time.Format("01-02 15:04"))
		}
		if strings.Join(got, ", ") != tc.want {
			t.Errorf("got %q, want %s", got, tc.want)
		}
		if _, err := readout.Read(t.Context(), m, withProfile); !errors.Is(err, readout.ErrNoZone) {
			t.Errorf("without a zone: %v", err)
		}
	}
}

func TestSnapshots(t *testing.T) {
	m := usual.profile(0, 2, 1, block("03-03 00:00", 10, 30))
	wantReadings(t, mustRead(t, m, readout.Options{LoadProfile: true, ProfileTotals: true}).Readings, `
		03-02 23:00 total energy forward 10 Wh
		03-03 00:00 total energy forward 30 Wh`)
	copy(m[st(0)][3:], "ELON")
	m[st(61)][12] = 84
	wantReadings(t, mustRead(t, m, withProfile).Readings, `
		03-02 00:00 total energy forward 10 Wh
		03-03 00:00 total energy forward 30 Wh`)
}

func TestSeveralSets(t *testing.T) {
	m := usual.sources([]byte{ready, ready}, forward, volts|instant)
	m[st(52)] = usual.clock(now, gmt)
	m[st(61)] = slices.Concat(unhex("00000000"), usual.uint(scaled<<3|endReadings|withinBlock, 2), unhex("ff 0000 0000 00 00  0100 0100 01 3c  0100 0200 02 1e"))
	m[st(62)] = unhex("01  010000 01  000000 000100 01 0000 0100 0100 0200")
	m[st(63)] = slices.Concat(make([]byte, 13), usual.status(0, 1, 0, 0, 1), usual.status(0, 1, 0, 0, 2))
	m[st(64)], m[st(65)], m[st(67)] = nil, block("03-01 01:00", 7, 0, 0, 0, 7), block("03-01 01:00", 0, 0, 0, 0, 0, 0, 0, 0, 3, 120, 4, 121)
	out := mustRead(t, usual.list(m), withProfile)
	wantReadings(t, out.Readings, `
		03-01 00:00+60 interval energy forward/block 7 Wh *
		03-01 00:00+60 interval energy forward 7 Wh
		03-01 00:30 momentary voltage set_4 240 V *
		03-01 01:00 momentary voltage set_4 242 V *`)
	if len(out.Raw) != 2 || out.Raw[0].Reason != "ST62 gives it a scalar or divisor of 0" {
		t.Errorf("%+v", out.Raw)
	}
}

func TestProfileTablesThatDisagree(t *testing.T) {
	for _, tc := range []struct {
		table, other uint16
		edit         func(readout.Tables)
	}{
		{64, 61, func(m readout.Tables) { m[st(64)] = append(m[st(64)], 0) }},
		{64, 61, func(m readout.Tables) { m[st(64)] = m[st(64)][1:] }},
		{64, 61, func(m readout.Tables) { m[st(61)][12] = 0 }},
		{64, 61, func(m readout.Tables) { m[st(61)][8], m[st(61)][10] = 0xff, 0xff }},
		{62, 61, func(m readout.Tables) { m[st(61)][11] = 2 }},
		{61, 0, func(m readout.Tables) { m[st(65)] = nil; usual.list(m) }},
		{63, 0, func(m readout.Tables) { m[st(63)] = nil }},
		{63, 61, func(m readout.Tables) { m[st(63)] = usual.status(0, 4, 1, 0, 1) }},
		{63, 61, func(m readout.Tables) { m[st(63)] = usual.status(0, 3, 3, 0, 1) }},
		{63, 61, func(m readout.Tables) { m[st(63)] = usual.status(0, 3, 1, 0, 3) }},
		{62, 16, func(m readout.Tables) { m[st(62)][1] = 2 }},
	} {
		m := ring()
		tc.edit(m)
		out, err := readout.Read(t.Context(), m, withProfile)
		wantMismatch(t, err, tc.table, tc.other)
		wantReadings(t, out.Readings, "")
	}
}

func TestMeterThatGivesNoParts(t *testing.T) {
	m := &spy{Tables: ring()}
	m.Tables[st(0)][1] &^= 3 << 3
	wantReadings(t, mustRead(t, m, withProfile).Readings, hours(0, 1, 2, 3, 4, 5))
	if strings.Contains(fmt.Sprint(m.reads), "@") {
		t.Errorf("read %q", m.reads)
	}
}

func TestMeterThatRecordsWhileItIsRead(t *testing.T) {
	nextInterval := readout.Tables{
		st(63): usual.status(circular, 3, 1, 50, 2), st(64): slices.Concat(block("03-01 04:00", 3, 4), block("03-01 06:00", 5, 6), block("03-01 02:00", 1, 2)),
	}
	nextBlock := readout.Tables{
		st(63): usual.status(circular, 3, 2, 51, 1), st(64): slices.Concat(block("03-01 04:00", 3, 4), block("03-01 06:00", 5, 6), block("03-01 07:00", 7, 2)),
	}
	shifted := readout.Tables{
		st(63): usual.status(0, 3, 1, 51, 1), st(64): slices.Concat(block("03-01 06:00", 5, 6), block("03-01 07:00", 7, 0), block("03-01 04:00", 3, 4)),
	}
	for _, tc := range []struct {
		before string
		change readout.Tables
		want   string
	}{
		{"ST64@7+7", nextInterval, hours(0, 1, 2, 3, 4, 5, 6)},
		{"ST64@0+7", nextInterval, hours(0, 1, 2, 3, 4, 5)},
		{"ST64@14+7", nextBlock, hours(2, 3, 4, 5)},
		{"ST64@0+7", shifted, hours(2, 3, 4, 5, 6, 7)},
	} {
		m := &spy{Tables: ring()}
		m.before = func(read string) error {
			if read == tc.before {
				maps.Copy(m.Tables, tc.change)
			}
			return nil
		}
		out := mustRead(t, m, withProfile)
		wantReadings(t, out.Readings, tc.want)
		wantReadings(t, mustRead(t, out.Tables, withProfile).Readings, tc.want)
	}
}

func TestBlocksThatWereReadOutlastTheLink(t *testing.T) {
	out, err := readout.Read(t.Context(), refusing(ring(), "ST64@14+7", &meter.LinkError{Err: io.EOF}), withProfile)
	if wantReadings(t, out.Readings, hours(2, 3, 4, 5)); !errors.Is(err, io.EOF) {
		t.Error(err)
	}
}

func TestABlockWithoutATimeHidesNoOther(t *testing.T) {
	m := ring()
	copy(m[st(64)], []byte{0, 1, 1, 2, 0})
	out := mustRead(t, m, readout.Options{LoadProfile: true, Since: time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)})
	wantReadings(t, out.Readings, hours(0, 1, 2)+hours(4, 5))
	wantWarning(t, out, "no real time in 1 of its blocks")
}

func TestTheOldTimeOfAnEmptyBlockHidesNoOther(t *testing.T) {
	old, since := block("01-01 00:00", 0, 99, 99), readout.Options{LoadProfile: true, Since: at("03-01 00:00")}
	m := usual.profile(simple, 2, 1, block("03-01 02:00", 3, 1, 2), old, block("03-01 04:00", 3, 3, 4), old)
	m[st(63)] = usual.status(circular, 4, 3, 50, 0)
	wantReadings(t, mustRead(t, m, since).Readings, hours(0, 1, 2, 3, 4))
}
