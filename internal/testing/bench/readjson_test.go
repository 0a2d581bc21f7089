package bench

import (
	"encoding/json"
	"reflect"
	"testing"
	"time"

	"github.com/meterwire/meterwire/examples/devices/em300di"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/testing/bench/reflected"
	"github.com/meterwire/meterwire/outpour"
)

// readJSON compares UnmarshalJSON with encoding/json, which reads the same text into a
// plain struct P and neither unscales nor checks it.
func readJSON[P any](b *testing.B, m interface {
	json.Marshaler
	json.Unmarshaler
}) {
	text, err := m.MarshalJSON()
	must(b, err)
	plain := new(P)
	must(b, json.Unmarshal(text, plain))
	again, err := json.Marshal(plain)
	must(b, err)
	var ours, theirs any
	must(b, json.Unmarshal(text, &ours))
	must(b, json.Unmarshal(again, &theirs))
	if !reflect.DeepEqual(ours, theirs) {
		b.Fatalf("the plain struct holds\n%s, not\n%s", again, text)
	}
	b.Run("by=meterwire", func(b *testing.B) {
		for b.Loop() {
			must(b, m.UnmarshalJSON(text))
		}
	})
	b.Run("by=stdlib", func(b *testing.B) {
		for b.Loop() {
			must(b, json.Unmarshal(text, plain))
		}
	})
}

func BenchmarkWaterUsageReadJSON(b *testing.B) {
	type plain struct {
		Gallons     float64 `json:"gallons"`
		FlowEvents  uint16  `json:"flow_events"`
		FlowMinutes uint16  `json:"flow_minutes"`
		BatteryMV   uint16  `json:"battery_mv"`
	}
	readJSON[plain](b, decoded[h2odegree.WaterUsage](b, waterUsage))
}

func BenchmarkDailyLogReadJSON(b *testing.B) {
	readJSON[reflected.DailyLogJSON](b, decoded[outpour.DailyLog](b, dailyLog))
}

func BenchmarkTagListReadJSON(b *testing.B) {
	type plain struct {
		Items []struct {
			Value struct {
				Case        string  `json:"case"`
				Percent     uint8   `json:"percent,omitempty"`
				Temperature float64 `json:"temperature_c,omitempty"`
				Humidity    float64 `json:"humidity_percent,omitempty"`
				Level       uint8   `json:"level,omitempty"`
				Pulses      uint32  `json:"pulses,omitempty"`
			} `json:"value"`
		} `json:"items"`
	}
	readJSON[plain](b, decoded[em300di.Report](b, unhex("01755c"+"03673401"+"046865"+"050001"+"05c801000000")))
}

func BenchmarkPR7ReadJSON(b *testing.B) {
	type plain struct {
		ModemID uint32 `json:"modem_id"`
		Status  struct {
			CoverOpened bool `json:"cover_opened"`
			SIMRemoved  bool `json:"sim_removed"`
			LowPower    bool `json:"low_power"`
		} `json:"status"`
		Payload struct {
			Case    string `json:"case"`
			Samples []struct {
				Time        time.Time `json:"time"`
				Forward     uint32    `json:"forward"`
				Reverse     uint32    `json:"reverse"`
				Compensated uint32    `json:"compensated"`
				Passive     bool      `json:"passive"`
				Tamper      bool      `json:"tamper"`
			} `json:"samples"`
		} `json:"payload"`
	}
	readJSON[plain](b, decoded[hayen.Notification](b, pr7Frame))
}
