package meaning_test

import (
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/gen/dynamic"
)

// resultOf returns a function from a packet with the given fields to the JSON of a computed field with the given keys.
func resultOf(t *testing.T, fields, keys string) func(packet []byte) string {
	t.Helper()
	src := fmt.Sprintf("meterwire: 1\npackage: p\nendian: big\nmessages: {M: {fields: [%s, {name: result, %s}]}}", fields, keys)
	codec, err := dynamic.Load("s.yaml", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return func(packet []byte) string {
		var (
			msg    dynamic.Message
			fields struct{ Result json.RawMessage }
			text   []byte
		)
		err := codec.Decode(&msg, "M", packet)
		if err == nil {
			text, err = msg.MarshalJSON()
		}
		if err == nil {
			err = json.Unmarshal(text, &fields)
		}
		if err != nil {
			t.Fatal(err)
		}
		return string(fields.Result)
	}
}

func TestFunctions(t *testing.T) {
	const (
		octets = "{name: n, type: u8, total_size: rest}"
		u16    = "{name: n, type: u16}"
		u64    = "{name: n, type: u64}"
	)
	for _, test := range []struct {
		fields, keys string
		// results has packets in hex, each with its result after it.
		results string
	}{
		{octets, "value: big_endian(n)", "01 1 0102 258 0000010000000000 1099511627776 010203040506070809 null"},
		{octets, "value: little_endian(n)", "0102 513 7b7d230000000000 2325883"},
		{octets, `value: "signed(little_endian(n), 8 * count(n))"`, "ff -1 feff -2 ff7f 32767 fdffffffffffffff -3"},
		{octets, `value: "bcd(little_endian((x - 0x33) % 256 for x in n))"`, "89674533 123456 3d null"},
		{u64, "value: bcd(n)", "0000123456789012 123456789012 f000000000000000 null 000000000000000a null"},
		{u64, `value: "signed(n, 64)"`, "fffffffffffffffe -2"},
		{u64, "value: (n >> 40) & 0xff", "ffff12ffffffffff 18"},
		{u16, "each: set_bits(n), value: item", "0000 [] 8005 [0,2,15]"},
		{u64, "each: set_bits(n), value: item * 10 + count - index", "8000000000000002 [12,631]"},
		{u16, `value: "set_bits(n)[1]"`, "8005 2 0004 null"},
		{u16, `value: "n in [1, 3..5]"`, "0001 true 0002 false 0003 true 0005 true 0006 false"},
		{u16, `text: "{n:X}"`, `0000 "0" 0a0b "A0B" ffff "FFFF"`},
		{u64, `text: "{n:018X}"`, `fedcba9876543210 "00FEDCBA9876543210"`},
		{u16, `text: "{64 + (n >> 10):c}{64 + ((n >> 5) & 31):c}{64 + (n & 31):c}"`, `1ee6 "GWF" ffff null`},
		// The factors are those of NIST Special Publication 811.
		{"{name: n, type: u8, unit: CCF}", "value: n, unit: m3", "01 2.8316846592"},
		{"{name: n, type: u8, unit: Gcal}", "value: n, unit: GJ", "01 4.1868"},
		{"{name: n, type: u8, unit: MMBTU}", `value: "n", unit: GJ`, "01 1.05505585262"},
		{"{name: n, type: u8, unit: MJ/h}", "value: n, unit: kW", "24 10"},
		{"{name: n, type: u8, unit: psi}, {name: kpa, value: n, unit: kPa}", `value: "round(kpa, 6)"`, "01 6.894757"},
	} {
		t.Run(test.keys, func(t *testing.T) {
			result, words := resultOf(t, test.fields, test.keys), strings.Fields(test.results)
			for i := 0; i < len(words); i += 2 {
				if packet, _ := hex.DecodeString(words[i]); result(packet) != words[i+1] {
					t.Errorf("%s gives %s, want %s", words[i], result(packet), words[i+1])
				}
			}
		})
	}
}

func TestDatesAgreeWithPackageTime(t *testing.T) {
	stamp := func(at time.Time) string {
		if at.Year() < 1 || at.Year() > 9999 {
			return "null"
		}
		return `"` + at.Format(time.RFC3339Nano) + `"`
	}
	for formula, want := range map[string]func(at time.Time, n int) string{
		"year(t) * 10000 + month(t) * 100 + day(t)": func(at time.Time, _ int) string { return strings.TrimLeft(at.Format("20060102"), "0") },
		"floor(t, months(3))": func(at time.Time, _ int) string {
			return stamp(time.Date(at.Year(), at.Month()-(at.Month()-1)%3, 1, 0, 0, 0, 0, time.UTC))
		},
		"t - months(n)": func(at time.Time, n int) string {
			earlier := at.AddDate(0, -n, 0)
			if earlier.Day() != at.Day() {
				earlier = earlier.AddDate(0, 0, -earlier.Day())
			}
			return stamp(earlier)
		},
		"date(year(t), n, day(t))": func(at time.Time, n int) string {
			if date := time.Date(at.Year(), time.Month(n), at.Day(), 0, 0, 0, 0, time.UTC); int(date.Month()) == n {
				return stamp(date)
			}
			return "null"
		},
	} {
		t.Run(formula, func(t *testing.T) {
			result := resultOf(t, "{name: t, type: i56, epoch: unix, scale: 0.001}, {name: n, type: i8}", fmt.Sprintf("value: %q", formula))
			m := maker{Rand: rand.New(rand.NewPCG(1, 0))}
			for range 5000 {
				year, day := oneOf(m, 1, 1900, 1969, 1970, 2000, 2023, 2024, 2100, 2400, 9999, 1+m.IntN(9999)), oneOf(m, 1, 28, 29, 30, 31, 1+m.IntN(31))
				at := time.Date(year, time.Month(1+m.IntN(12)), day, oneOf(m, 0, 23), 59, 59, 999e6, time.UTC)
				n := m.IntN(30) - 14
				packet := append(binary.BigEndian.AppendUint64(nil, uint64(at.UnixMilli()))[1:], byte(n))
				if got := result(packet); got != want(at, n) {
					t.Fatalf("%v and %d give %s, want %s", at, n, got, want(at, n))
				}
			}
		})
	}
}
