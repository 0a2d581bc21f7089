package meterwire_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
)

func TestReadingJSON(t *testing.T) {
	for want, reading := range map[string]meterwire.Reading{
		`{"device":"0a","time":"2024-03-05T11:00:00Z","channel":"1","quantity":"volume","value":89.568,"unit":"L","kind":"interval","interval_seconds":3600}`: {
			Device: "0a", Time: time.Date(2024, 3, 5, 12, 0, 0, 0, time.FixedZone("", 3600)), Channel: "1",
			Quantity: meterwire.QuantityVolume, Value: 89.568, Unit: meterwire.UnitLiter,
			Kind: meterwire.KindInterval, Interval: time.Hour,
		},
		`{"quantity":"temperature","value":-0.5,"unit":"°C","kind":"interval","interval_seconds":1.118,"auxiliary":true}`: {
			Quantity: meterwire.QuantityTemperature, Value: -0.5, Unit: meterwire.UnitCelsius,
			Kind: meterwire.KindInterval, Interval: 1118 * time.Millisecond, Auxiliary: true,
		},
		`{"quantity":"leak","value":0,"kind":"momentary"}`: {
			Quantity: meterwire.QuantityLeak, Kind: meterwire.KindMomentary,
		},
		`{"device":"\u001b\u007f\u009b\u202e","quantity":"pulses","value":281474976710655,"kind":"total"}`: {
			Device: "\x1b\x7f\u009b\u202e", Quantity: meterwire.QuantityPulses, Value: 1<<48 - 1, Kind: meterwire.KindTotal,
		},
	} {
		got, err := json.Marshal(reading)
		if err != nil || string(got) != want {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
		var back meterwire.Reading
		if err := json.Unmarshal([]byte(want), &back); err != nil {
			t.Error(err)
		}
		if diff := cmp.Diff(reading, back); diff != "" {
			t.Error(diff)
		}
	}
}

func TestReadingJSONRefuses(t *testing.T) {
	for _, text := range []string{
		`{"quantity":"volume","kind":"total"}`,
		`{"quantity":"volume","value":null,"kind":"total"}`,
		`{"value":1,"kind":"total"}`,
		`{"quantity":"volume","value":1}`,
		`{"quantity":"volume","value":1,"kind":"interval","interval_seconds":-1}`,
		`{"quantity":"volume","value":1,"kind":"interval","interval_seconds":1e30}`,
	} {
		if err := json.Unmarshal([]byte(text), new(meterwire.Reading)); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
	if _, err := json.Marshal(meterwire.Reading{Value: math.NaN()}); err == nil {
		t.Error("NaN was written")
	}
}

func TestReadingJSONIsThatOfEncodingJSON(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		r := meterwire.Reading{
			Quantity: meterwire.Quantity([]byte{byte(random.IntN(0x7f))}),
			Value:    float64(int64(random.Uint64())>>random.IntN(64)) / math.Pow10(random.IntN(8)*random.IntN(5)-3),
		}
		r.Time = time.Unix(random.Int64N(315e9)-62167219200, random.Int64N(1e9)/1e3*1e3*random.Int64N(2)+random.Int64N(2)).In(time.FixedZone("", 3600))
		at, _ := json.Marshal(r.Time.UTC())
		quantity, _ := json.Marshal(r.Quantity)
		value, _ := json.Marshal(r.Value)
		want := `{"time":` + string(at) + `,"quantity":` + string(quantity) + `,"value":` + string(value) + `,"kind":""}`
		if got, err := r.AppendJSON(nil); err != nil || string(got) != want {
			t.Fatalf("got %s, %v\nwant %s", got, err, want)
		}
	}
}
