package qalcosonic_test

import (
	"math"
	"testing"

	"github.com/meterwire/meterwire/examples/devices/qalcosonic"
)

func TestAlarmsThatShareBits(t *testing.T) {
	type alarms struct{ pipeEmpty, leakage, backflow, burst, lowTemperature bool }
	for status, want := range map[byte]alarms{
		0x00: {},
		0x10: {pipeEmpty: true},
		0x11: {},
		0x14: {},
		0x20: {leakage: true},
		0x30: {leakage: true},
		0x40: {},
		0x60: {backflow: true},
		0x80: {lowTemperature: true},
		0xa0: {burst: true},
		0xc0: {lowTemperature: true},
		0xe0: {backflow: true, burst: true},
	} {
		var day qalcosonic.DailyLog
		if err := day.UnmarshalBinary([]byte{0: 1, 5: status, 50: 0}); err != nil {
			t.Fatal(err)
		}
		s := day.Status
		if got := (alarms{s.PipeEmpty(), s.Leakage(), s.Backflow(), s.Burst(), s.LowTemperature()}); got != want {
			t.Errorf("status %#02x: got %+v, want %+v", status, got, want)
		}
	}
}

func TestCurrentLiters(t *testing.T) {
	day := qalcosonic.DailyLog{LoggedLiters: math.MaxUint32, HourlyLiters: [23]uint16{0: 1, 22: 5}}
	if got, err := day.CurrentLiters(); got != 1<<32+5 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	day.Multiplier = 1
	if got, err := day.CurrentLiters(); err == nil {
		t.Errorf("with a multiplier: got %d", got)
	}
}
