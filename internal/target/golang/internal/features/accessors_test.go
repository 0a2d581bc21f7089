package features

import (
	"encoding/hex"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
)

func packet(t *testing.T, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestGetters(t *testing.T) {
	m := Meanings{CelsiusRaw: -215, BatteryMVRaw: 226, ThirdsRaw: 2, TotalRaw: math.MaxUint64, LevelsRaw: [2]uint8{1, 255}, AlarmRaw: 1}
	if got, ok := m.Celsius(); got != -21.5 || !ok {
		t.Errorf("Celsius = %v, %v", got, ok)
	}
	if got, ok := m.Alarm(); !got || !ok {
		t.Errorf("Alarm = %v, %v", got, ok)
	}
	if m.BatteryMV() != 3608 || m.Thirds() != 2.0/3 || m.Total() != 18446744073709551.615 || m.Levels(1) != 107.5 {
		t.Errorf("got %v, %v, %v, %v", m.BatteryMV(), m.Thirds(), m.Total(), m.Levels(1))
	}
	m.CelsiusRaw, m.AlarmRaw = math.MinInt16, 0xff
	if _, ok := m.Celsius(); ok {
		t.Error("the sentinel is a temperature")
	}
	if _, ok := m.Alarm(); ok {
		t.Error("the sentinel is an alarm")
	}
	if _, ok := new(Growing).Second(); ok {
		t.Error("an absent field has a value")
	}
}

func TestSetters(t *testing.T) {
	var m Meanings
	var g Growing
	if err := errors.Join(m.SetCelsius(-21.3), m.SetBatteryMV(3608), m.SetThirds(2.0/3), m.SetLevels(1, -19.5), g.SetSecond(1.5)); err != nil {
		t.Fatal(err)
	}
	want := Meanings{CelsiusRaw: -213, BatteryMVRaw: 226, ThirdsRaw: 2, LevelsRaw: [2]uint8{0, 1}}
	if g.SecondRaw != meterwire.Some[uint16](3) {
		t.Errorf("SetSecond gives %+v", g.SecondRaw)
	}
	for name, err := range map[string]error{
		"between steps":     m.SetCelsius(21.35),
		"beyond the range":  m.SetCelsius(85.1),
		"the sentinel":      m.SetCelsius(-3276.8),
		"not a number":      m.SetCelsius(math.NaN()),
		"beyond the type":   m.SetBatteryMV(1800 + 8*256),
		"below the type":    m.SetBatteryMV(1792),
		"between whole":     m.SetBatteryMV(1801),
		"beyond every type": m.SetTotal(1e300),
	} {
		if !errors.Is(err, meterwire.ErrRange) {
			t.Errorf("%s: got %v, want a range error", name, err)
		}
	}
	if m != want {
		t.Errorf("got %+v, want %+v", m, want)
	}
}

func TestTimes(t *testing.T) {
	moment := time.Date(2024, 3, 5, 1, 15, 30, 250_999_999, time.FixedZone("", 2*3600))
	var m Times
	if err := errors.Join(m.SetUnix(moment), m.SetMillis(moment), m.Date.SetTime(moment)); err != nil {
		t.Fatal(err)
	}
	if want := (Times{UnixRaw: 1709594130, MillisRaw: 1709594130250, Date: TimesDate{24, 3, 4, 23}}); m != want {
		t.Errorf("got %+v, want %+v", m, want)
	}
	if got, ok := m.Unix(); !ok || got.Format(time.RFC3339) != "2024-03-04T23:15:30Z" {
		t.Errorf("Unix = %v, %v", got, ok)
	}
	m.MillisRaw, m.Date.Day = math.MaxUint64, 32
	if got, ok := m.Millis(); ok {
		t.Errorf("2^64-1 ms is %v", got)
	}
	if got, ok := m.Date.Time(); ok {
		t.Errorf("32 March is %v", got)
	}
	for name, err := range map[string]error{
		"before the epoch":     m.SetUnix(time.Unix(-1, 0)),
		"the sentinel":         m.SetUnix(time.Unix(0, 0)),
		"beyond 24 bits":       m.SetMinutes(moment.AddDate(10, 0, 0)),
		"before the base year": m.Date.SetTime(moment.AddDate(-25, 0, 0)),
		"beyond two digits":    m.Date.SetTime(moment.AddDate(76, 0, 0)),
	} {
		if !errors.Is(err, meterwire.ErrRange) {
			t.Errorf("%s: got %v, want a range error", name, err)
		}
	}
}

func TestEnumText(t *testing.T) {
	if got := ModeFailed.String() + " " + Mode(7).String(); got != "failed Mode(7)" {
		t.Errorf("got %q", got)
	}
	var v Variant
	if err := v.UnmarshalText([]byte("xmodem_body")); err != nil || v != VariantXmodemBody {
		t.Errorf("got %v, %v", v, err)
	}
	if err := v.UnmarshalText([]byte("kermit")); err == nil || err.Error() != `"kermit" is not one of ccitt_false, xmodem_body` {
		t.Errorf("got %v", err)
	}
}
