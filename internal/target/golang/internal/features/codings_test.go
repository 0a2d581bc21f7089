package features

import (
	"errors"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
)

func TestSpecialValuesAreNamedAndAreNoNumber(t *testing.T) {
	for raw, want := range map[uint8]string{0: "external", 2: "", 250: "error", 255: "error"} {
		m := Named{BatteryRaw: raw}
		if percent, ok := m.Battery(); m.BatterySpecial() != want || ok != (want == "") || ok && percent != 1 {
			t.Errorf("raw %d is %v, %t and %q", raw, percent, ok, m.BatterySpecial())
		}
	}
	m := Named{BatteryRaw: 2}
	if err := m.SetBattery(0); !errors.Is(err, meterwire.ErrRange) || m.BatteryRaw != 2 {
		t.Errorf("setting the value of a special one gives %v and %d", err, m.BatteryRaw)
	}
}

func TestANameCanHaveSeveralNumbers(t *testing.T) {
	for raw, want := range map[Pace]Pace{-4: -4, -1: PaceStopped, 2: 2, 3: PaceDaily, 7: PaceOften, 8: 8} {
		if got := raw.Canonical(); got != want || raw.String() != want.String() {
			t.Errorf("%d is %v, and its constant %d", raw, raw, got)
		}
	}
	m := Named{LeakRaw: 0x40}
	if _, present := m.Tamper(); !m.Leak() || present {
		t.Errorf("leak %t, tamper present %t", m.Leak(), present)
	}
}

func TestFloatsWithAGetter(t *testing.T) {
	var m SmallFloats
	if err := errors.Join(m.SetHalves(1, 0.1), m.SetEnergyKWh(3.5901), m.SetTemperatureC(26.85)); err != nil {
		t.Fatal(err)
	}
	if m.HalvesRaw[1] != 0x2e66 || m.EnergyKWhRaw != 3590.1 || m.TemperatureCRaw != 0x5cb0 {
		t.Errorf("the raw values are %+v", m)
	}
	if m.Halves(1) != 1638.0/16384 || m.EnergyKWh() != 3.5901 || m.TemperatureC() != 26.85 {
		t.Errorf("the values are %v, %v and %v", m.Halves(1), m.EnergyKWh(), m.TemperatureC())
	}
	if err := m.SetHalves(0, 1e5); !errors.Is(err, meterwire.ErrRange) {
		t.Errorf("a half that is too large gives %v", err)
	}
}

func TestCalendarsWithFlagsAndSteps(t *testing.T) {
	m := Stamped{MeterTime: StampedMeterTime{Invalid: true}}
	moment := time.Date(1999, 12, 31, 23, 59, 59, 0, time.UTC)
	if err := errors.Join(m.MeterTime.SetTime(moment), m.FileTime.SetTime(moment)); err != nil {
		t.Fatal(err)
	}
	if got, ok := m.FileTime.Time(); !ok || !got.Equal(moment.Add(-time.Second)) || m.FileTime.MonthRaw != 11 {
		t.Errorf("%+v is %v, %t", m.FileTime, got, ok)
	}
	if _, ok := m.MeterTime.Time(); ok || m.MeterTime.Year != 99 {
		t.Errorf("%+v is a time: %t", m.MeterTime, ok)
	}
}
