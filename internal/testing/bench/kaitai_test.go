//go:build kaitai

package bench

import (
	"bytes"
	"testing"

	runtime "github.com/kaitai-io/kaitai_struct_go_runtime/kaitai"

	"github.com/meterwire/meterwire/internal/testing/bench/hand"
	"github.com/meterwire/meterwire/internal/testing/bench/kaitai"
)

// Kaitai's Go output can only read, and each read needs a new value: it appends to its slices.

func readDailyLog(tb testing.TB) *kaitai.DailyLog {
	m := kaitai.NewDailyLog()
	must(tb, m.Read(runtime.NewStream(bytes.NewReader(dailyLog)), nil, m))
	return m
}

func readWaterUsage(tb testing.TB) *kaitai.WaterUsage {
	m := kaitai.NewWaterUsage()
	must(tb, m.Read(runtime.NewStream(bytes.NewReader(waterUsage)), nil, m))
	return m
}

func readKeepAlive(tb testing.TB) *kaitai.KeepAlive {
	m := kaitai.NewKeepAlive()
	must(tb, m.Read(runtime.NewStream(bytes.NewReader(keepAlive)), nil, m))
	return m
}

func kaitaiDecode(b *testing.B, message string) {
	b.Run("by=kaitai", func(b *testing.B) {
		read := map[string]func(){
			"DailyLog":   func() { readDailyLog(b) },
			"WaterUsage": func() { readWaterUsage(b) },
			"KeepAlive":  func() { readKeepAlive(b) },
		}[message]
		for b.Loop() {
			read()
		}
	})
}

func TestKaitaiAgrees(t *testing.T) {
	m := readDailyLog(t)
	agree(t, "kaitai", decoded[hand.DailyLog](t, dailyLog), &hand.DailyLog{
		Product: m.Product, Second: m.Second, Minute: m.Minute, Hour: m.Hour, Day: m.Day, Month: m.Month, Year: m.Year,
		Major: m.Major, Minor: m.Minor, DayCount: m.DayCount, Week: m.Week, Weekday: m.Weekday, Marker: m.Marker,
		Hourly: [24]uint16(m.Hourly), PadMax: [6]uint16(m.PadMax), PadMin: [6]uint16(m.PadMin), PadSubmerged: [6]uint16(m.PadSubmerged),
		Average: m.Average, Unknowns: m.Unknowns, RedFlag: m.RedFlag, Reserved: [23]byte(m.Reserved),
	})
	w := readWaterUsage(t)
	agree(t, "kaitai", decoded[hand.WaterUsage](t, waterUsage), &hand.WaterUsage{Gallons: w.Gallons, Events: w.Events, Minutes: w.Minutes, Battery: w.Battery})
	k := readKeepAlive(t)
	agree(t, "kaitai", decoded[hand.KeepAlive](t, keepAlive), &hand.KeepAlive{
		Sensors: uint8(k.Sensors), Battery: uint8(k.Battery), HasTicks: true, Ticks: [4]uint64(k.Ticks),
	})
}
