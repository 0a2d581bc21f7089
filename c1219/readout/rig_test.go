package readout_test

import (
	"context"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/readout"
)

var st = meter.StandardTable

// format lays out values as table 0 describes them, without the help of package tables.
type format struct {
	big                  bool
	time, sign, ni1, ni2 byte
}

var usual = format{time: 2, ni1: 8, ni2: 8}

func (f format) uint(value uint64, size int) []byte {
	data := binary.LittleEndian.AppendUint64(nil, value)[:size]
	if f.big {
		slices.Reverse(data)
	}
	return data
}

func (f format) int(value int64, size int) []byte {
	switch {
	case value < 0 && f.sign == 1:
		return f.uint(^uint64(-value), size)
	case value < 0 && f.sign == 2:
		return f.uint(uint64(-value)|1<<(8*size-1), size)
	}
	return f.uint(uint64(value), size)
}

func (f format) numbers(code byte, values ...int64) (data []byte) {
	for _, value := range values {
		switch code {
		case 0:
			data = append(data, f.uint(math.Float64bits(float64(value)), 8)...)
		case 1:
			data = append(data, f.uint(uint64(math.Float32bits(float32(value))), 4)...)
		case 2, 3, 13:
			data = fmt.Appendf(data, "%*d", map[byte]int{2: 12, 3: 6, 13: 21}[code], value)
		case 4:
			data = append(data, f.int(value*10000, 4)...)
		default:
			data = append(data, f.int(value, map[byte]int{7: 3, 8: 4, 9: 5, 10: 6, 11: 8}[code])...)
		}
	}
	return data
}

func (f format) shortTime(t time.Time) []byte {
	switch f.time {
	case 1:
		return unhex(t.Format("0601021504"))
	case 2:
		return []byte{byte(t.Year() - 2000), byte(t.Month()), byte(t.Day()), byte(t.Hour()), byte(t.Minute())}
	case 3:
		return f.uint(uint64(t.Unix()/60), 4)
	case 4:
		return f.uint(uint64(t.Unix()), 4)
	}
	return nil
}

// The qualifiers of table 52.
const (
	local, gmt        = 0x00, 0x10
	applied, inSummer = 0x40, 0x08
)

// clock returns table 52 on a whole minute.
func (f format) clock(t time.Time, qualifier byte) []byte {
	if f.time == 4 {
		return append(f.shortTime(t), qualifier)
	}
	return append(f.shortTime(t), 0, qualifier)
}

// list adds a table 0 that lists the other tables.
func (f format) list(tables readout.Tables) readout.Tables {
	set := make([]byte, 9)
	set[0] = 1
	for table := range tables {
		set[table.Number/8] |= 1 << (table.Number % 8)
	}
	start := []byte{2, f.time | 1<<3 | f.sign<<6, f.ni1 | f.ni2<<4}
	if f.big {
		start[0]++
	}
	tables[st(0)] = slices.Concat(start, []byte("ACME"), unhex("02 00 ff ff 01 00 09 00 00 00 00 00"), set, make([]byte, 9))
	return tables
}

// The parts of an entry of table 12.
const (
	vars, volts, amps             = 1, 8, 12
	instant, blockDemand          = 1 << 8, 4 << 8
	kilo, milli                   = 2 << 11, 6 << 11
	forward, reverse, allQuarters = 9 << 14, 6 << 14, 15 << 14
	net                           = 1 << 18
	phaseA, phaseB, phaseC        = 5 << 19, 6 << 19, 7 << 19
)

// The entries of table 16.
const (
	noUnit, pulses, ready, pending = 0x10, 0x01, 0x11, 0x39
)

// sources returns tables 11, 12 and 16.
func (f format) sources(links []byte, units ...uint64) readout.Tables {
	tables := readout.Tables{st(11): {0, byte(len(units)), 0, 0, 0, 0, 2, byte(len(links))}, st(12): {}, st(16): links}
	for _, unit := range units {
		tables[st(12)] = append(tables[st(12)], f.uint(unit, 4)...)
	}
	return tables
}

// totals returns a meter with a summation of 7 for each source.
func totals(links []byte, units ...uint64) readout.Tables {
	tables := usual.sources(links, units...)
	tables[st(21)] = []byte{0, 0, 0, byte(len(links)), 0, 0, 0, 0, 0, 0}
	for i := range links {
		tables[st(22)], tables[st(23)] = append(tables[st(22)], byte(i)), append(tables[st(23)], 7, 0, 0, 0)
	}
	return usual.list(tables)
}

// full returns a meter with every kind of register. Source 0 has no unit, so each other's entry is one less than its number.
func (f format) full() readout.Tables {
	tables := f.sources([]byte{noUnit, ready, ready, ready, ready, ready, ready},
		forward|kilo, reverse, forward|blockDemand, volts|instant|milli|phaseA, amps|instant|milli|phaseB, vars|instant|allQuarters|net)
	tables[st(1)] = fmt.Appendf(nil, "ACMEE100    \x01\x00\x01\x00%-16s", "SN-42")
	tables[st(21)] = []byte{0x36, 0, 0, 2, 2, 1, 2, 1, 1, 3}
	tables[st(22)] = []byte{1, 2, 3, 4, 0x01, 5, 0}
	block := func(n int64) []byte {
		return slices.Concat(f.numbers(f.ni1, n+1, n+2),
			f.shortTime(at("02-10 18:15")), f.shortTime(at("02-11 07:30")), f.numbers(f.ni1, n+3, n+4), f.numbers(f.ni2, n+5, n+6),
			f.shortTime(at("02-12 03:00")), make([]byte, len(f.shortTime(now))), f.numbers(f.ni1, 0, 0), f.numbers(f.ni2, n+7, n+8),
			f.numbers(f.ni2, n+9, n+10))
	}
	tables[st(23)] = slices.Concat([]byte{9}, block(20000), block(100))
	tables[st(27)] = []byte{3, 4, 5, 6}
	tables[st(28)] = slices.Concat(f.numbers(f.ni2, 1500), f.numbers(f.ni1, 23012, 628, -311))
	if f.time != 0 {
		tables[st(52)] = f.clock(now, gmt)
	}
	return f.list(tables)
}

var now = at("02-29 13:45")

// at returns a time of 2024 in UTC.
func at(text string) time.Time {
	t, err := time.Parse("2006-01-02 15:04", "2024-"+text)
	if err != nil {
		panic(err)
	}
	return t
}

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

// show has a line for each reading, with + for the length of an interval and * for the auxiliary mark.
func show(readings []meterwire.Reading) (text string) {
	for _, r := range readings {
		var when, mark string
		if !r.Time.IsZero() {
			when = r.Time.UTC().Format("01-02 15:04")
		}
		if r.Interval != 0 {
			when += fmt.Sprint("+", r.Interval.Minutes())
		}
		if r.Auxiliary {
			mark = "*"
		}
		line := fmt.Sprintf("%s %s %s %s %.10g %s %s", when, r.Kind, r.Quantity, r.Channel, r.Value, r.Unit, mark)
		text += strings.Join(strings.Fields(line), " ") + "\n"
	}
	return text
}

func wantReadings(t *testing.T, readings []meterwire.Reading, want string) {
	t.Helper()
	if diff := cmp.Diff(strings.TrimSpace(strings.ReplaceAll(want, "\t", "")), strings.TrimSpace(show(readings))); diff != "" {
		t.Errorf("readings (-want +got):\n%s", diff)
	}
}

func wantWarning(t *testing.T, out *readout.Readout, want string) {
	t.Helper()
	if !slices.ContainsFunc(out.Warnings, func(warning string) bool { return strings.Contains(warning, want) }) {
		t.Errorf("no warning has %q: %q", want, out.Warnings)
	}
}

func mustRead(t *testing.T, from readout.TableReader, options readout.Options) *readout.Readout {
	t.Helper()
	out, err := readout.Read(t.Context(), from, options)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// spy lists the reads of a meter, and lets a test step in before each.
type spy struct {
	readout.Tables
	reads  []string
	before func(read string) error
}

func (s *spy) note(read string) error {
	if s.reads = append(s.reads, read); s.before != nil {
		return s.before(read)
	}
	return nil
}

func (s *spy) Read(ctx context.Context, table meter.Table) ([]byte, error) {
	if err := s.note(table.String()); err != nil {
		return nil, err
	}
	return s.Tables.Read(ctx, table)
}

func (s *spy) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	if err := s.note(fmt.Sprintf("%v@%d+%d", table, offset, length)); err != nil {
		return nil, err
	}
	return s.Tables.ReadPartial(ctx, table, offset, length)
}
