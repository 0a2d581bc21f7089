package readingcsv

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
)

func TestWrite(t *testing.T) {
	var out strings.Builder
	w := NewWriter(&out)
	for _, batch := range [][]meterwire.Reading{
		nil,
		{{
			Device: "0a", Time: time.Date(2024, 3, 5, 12, 0, 0, 0, time.FixedZone("", 3600)), Channel: "a,b",
			Quantity: meterwire.QuantityVolume, Value: 89.568, Unit: meterwire.UnitLiter,
			Kind: meterwire.KindInterval, Interval: time.Hour,
		}},
		{{Quantity: meterwire.QuantityPulses, Value: -1e21, Kind: meterwire.KindTotal}},
	} {
		if err := w.Write(batch...); err != nil {
			t.Fatal(err)
		}
	}
	want := `device,time,channel,quantity,value,unit,kind,interval_seconds
0a,2024-03-05T11:00:00Z,"a,b",volume,89.568,L,interval,3600
,,,pulses,-1000000000000000000000,,total,
`
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Error(diff)
	}
}

func TestTextIsInert(t *testing.T) {
	for in, want := range map[string]string{
		"=1+1":        "'=1+1",
		" +1":         "' +1",
		"-2":          "'-2",
		"@SUM(A1)":    "'@SUM(A1)",
		"a;=1":        "a;'=1",
		"\t=1":        `\u0009=1`,
		"a\r\n=1":     `a\u000d\u000a=1`,
		"\x1b[2J\x00": `\u001b[2J\u0000`,
		"\xff\u202e":  `\xff\u202e`,
		"flat-12 °C":  "flat-12 °C",
	} {
		if got := text(in); got != want {
			t.Errorf("text(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestWriteRefusesNaN(t *testing.T) {
	var out strings.Builder
	if err := NewWriter(&out).Write(meterwire.Reading{}, meterwire.Reading{Value: math.NaN()}); err == nil || out.Len() > 0 {
		t.Errorf("got error %v and output %q", err, out.String())
	}
}
