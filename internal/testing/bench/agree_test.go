package bench

import (
	"bytes"
	"encoding"
	"encoding/json"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/testing/bench/hand"
	"github.com/meterwire/meterwire/internal/testing/bench/reflected"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/volumeter"
)

// The hand-written structs are the common form in which values are compared.

func decoded[T any, P interface {
	*T
	encoding.BinaryUnmarshaler
}](tb testing.TB, packet []byte) P {
	m := P(new(T))
	must(tb, m.UnmarshalBinary(packet))
	return m
}

func agree[T any](t *testing.T, who string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s disagrees (-want +got):\n%s", who, diff)
	}
}

func encodesBack(t *testing.T, packet []byte, messages ...encoding.BinaryAppender) {
	t.Helper()
	for _, m := range messages {
		got, err := m.AppendBinary(nil)
		must(t, err)
		agree(t, "encoding", packet, got)
	}
}

func peersAgree[T, Common any](t *testing.T, packet []byte, want Common, convert func(*T) Common) {
	t.Helper()
	for _, p := range peers {
		m := new(T)
		must(t, p.decode(packet, m))
		agree(t, p.name, want, convert(m))
		got, err := p.encode(nil, m)
		must(t, err)
		agree(t, p.name, packet, got)
	}
}

func bigEndian(b []byte) uint64 { return new(big.Int).SetBytes(b).Uint64() }

func TestDailyLogAgrees(t *testing.T) {
	want, m := decoded[hand.DailyLog](t, dailyLog), decoded[outpour.DailyLog](t, dailyLog)
	h, clock := m.Header, m.Header.Time
	agree(t, "meterwire", want, &hand.DailyLog{
		Product: h.ProductID, Second: clock.Second, Minute: clock.Minute, Hour: clock.Hour, Day: clock.Day, Month: clock.Month, Year: clock.Year,
		Major: h.FirmwareMajorRaw, Minor: h.FirmwareMinorRaw, DayCount: h.DayCountRaw, Week: h.StorageWeek, Weekday: h.DayOrResetFlags, Marker: h.Marker[0],
		Hourly: m.HourlyLitersRaw, PadMax: m.PadMax, PadMin: m.PadMin, PadSubmerged: m.PadSubmerged,
		Average: m.ComparedAverage, Unknowns: m.Unknowns, RedFlag: m.RedFlagRaw, Reserved: m.Reserved,
	})
	encodesBack(t, dailyLog, want, m)
	peersAgree(t, dailyLog, want, func(m *reflected.DailyLog) *hand.DailyLog {
		return &hand.DailyLog{
			Product: m.Product, Second: m.Second, Minute: m.Minute, Hour: m.Hour, Day: m.Day, Month: m.Month, Year: m.Year,
			Major: m.Major, Minor: m.Minor, DayCount: m.DayCount, Week: m.Week, Weekday: m.Weekday, Marker: m.Marker,
			Hourly: m.Hourly, PadMax: m.PadMax, PadMin: m.PadMin, PadSubmerged: m.PadSubmerged,
			Average: m.Average, Unknowns: m.Unknowns, RedFlag: m.RedFlag, Reserved: m.Reserved,
		}
	})
}

func TestWaterUsageAgrees(t *testing.T) {
	want, m := decoded[hand.WaterUsage](t, waterUsage), decoded[h2odegree.WaterUsage](t, waterUsage)
	agree(t, "meterwire", want, &hand.WaterUsage{Gallons: m.GallonsRaw, Events: m.FlowEvents, Minutes: m.FlowMinutes, Battery: m.BatteryMV})
	encodesBack(t, waterUsage, want, m)
	peersAgree(t, waterUsage, want, func(m *reflected.WaterUsage) *hand.WaterUsage {
		return &hand.WaterUsage{Gallons: bigEndian(m.Gallons[:]), Events: m.Events, Minutes: m.Minutes, Battery: m.Battery}
	})
}

func TestKeepAliveAgrees(t *testing.T) {
	want, m := decoded[hand.KeepAlive](t, keepAlive), decoded[volumeter.KeepAlive](t, keepAlive)
	agree(t, "meterwire", want, &hand.KeepAlive{Sensors: m.Sensors, Battery: uint8(m.Battery), HasTicks: m.Ticks.Present, Ticks: m.Ticks.Value})
	encodesBack(t, keepAlive, want, m)
	peersAgree(t, keepAlive, want, func(m *reflected.KeepAlive) *hand.KeepAlive {
		got := &hand.KeepAlive{Sensors: m.Head >> 2 & 15, Battery: m.Head >> 6, HasTicks: true}
		for i := range got.Ticks {
			got.Ticks[i] = bigEndian(m.Ticks[6*i:][:6])
		}
		return got
	})
}

func TestPR7FrameAgrees(t *testing.T) {
	agree(t, "the size", 421, len(pr7Frame))
	bit := func(set bool, n int) uint8 { return map[bool]uint8{true: 1 << n}[set] }
	m := decoded[hayen.Notification](t, pr7Frame)
	got := &hand.PR7Frame{Modem: m.ModemID, Status: bit(m.Status.CoverOpened, 0) | bit(m.Status.SIMRemoved, 1) | bit(m.Status.LowPower, 2)}
	for _, s := range m.Payload.(*hayen.PR7Data).Samples {
		got.Samples = append(got.Samples, hand.PR7Sample{
			Time: s.TimeRaw, Forward: s.Forward, Reverse: s.Reverse, Compensated: s.Compensated, Flags: bit(s.Passive, 0) | bit(s.Tamper, 7),
		})
	}
	agree(t, "meterwire", decoded[hand.PR7Frame](t, pr7Frame), got)
}

// Each byte of each packet takes every value in turn, and the packet every length.
func TestHandWrittenCodeMakesTheSameChecks(t *testing.T) {
	for _, c := range []struct {
		packet          []byte
		generated, hand encoding.BinaryUnmarshaler
	}{
		{dailyLog, new(outpour.DailyLog), new(hand.DailyLog)},
		{waterUsage, new(h2odegree.WaterUsage), new(hand.WaterUsage)},
		{keepAlive, new(volumeter.KeepAlive), new(hand.KeepAlive)},
		{pr7Frame, new(hayen.Notification), new(hand.PR7Frame)},
	} {
		compare := func(packet []byte) {
			if a, b := c.generated.UnmarshalBinary(packet), c.hand.UnmarshalBinary(packet); (a == nil) != (b == nil) {
				t.Fatalf("%x: generated code says %v, hand-written code %v", packet, a, b)
			}
		}
		compare(append(bytes.Clone(c.packet), 0))
		for i := range c.packet {
			compare(c.packet[:i])
			changed := bytes.Clone(c.packet)
			for value := range 256 {
				changed[i] = byte(value)
				compare(changed)
			}
		}
	}
}

func dailyLogJSON(tb testing.TB) *reflected.DailyLogJSON {
	var m reflected.DailyLog
	must(tb, peers[0].decode(dailyLog, &m))
	return m.JSON()
}

func TestJSONAgrees(t *testing.T) {
	want, err := json.Marshal(dailyLogJSON(t))
	must(t, err)
	got, err := decoded[outpour.DailyLog](t, dailyLog).AppendJSON(nil)
	must(t, err)
	agree(t, "meterwire", string(want), string(got))
}
