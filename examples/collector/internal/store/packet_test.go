package store

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
)

var now = time.Date(2025, 6, 1, 8, 0, 0, 0, time.UTC)

func TestABadReadingLosesNoOtherAndLeavesAReason(t *testing.T) {
	good := meterwire.Reading{Device: "a", Time: now, Quantity: meterwire.QuantityVolume, Kind: meterwire.KindTotal, Value: 1}
	for reason, spoil := range map[string]func(*meterwire.Reading){
		"":               func(*meterwire.Reading) {},
		"two values":     func(r *meterwire.Reading) { r.Value = 2 },
		"not a value":    func(r *meterwire.Reading) { r.Channel, r.Value = "b", math.NaN() },
		"the year 10025": func(r *meterwire.Reading) { r.Time = now.AddDate(8000, 0, 0) },
		"is not text":    func(r *meterwire.Reading) { r.Channel = "\xff" },
		"another device": func(r *meterwire.Reading) { r.Device = "b" },
	} {
		second := good
		spoil(&second)
		p, err := NewPacket(meterwire.Uplink{Device: "a"}, now, func(meterwire.Uplink) ([]meterwire.Reading, error) {
			return []meterwire.Reading{good, second}, nil
		})
		if err != nil || len(p.Readings) != 1 || p.Readings[0] != good || !strings.Contains(p.Reason, reason) || reason == "" && p.Reason != "" {
			t.Errorf("%q: readings %v, reason %q, error %v", reason, p.Readings, p.Reason, err)
		}
	}
}

func TestAPacketHoldsOnlyWhatADatabaseTakes(t *testing.T) {
	p, err := NewPacket(meterwire.Uplink{Device: "a", ReceivedAt: now.AddDate(9000, 0, 0)}, now, func(meterwire.Uplink) ([]meterwire.Reading, error) {
		return nil, errors.New("\x00" + strings.Repeat("é", maxReason))
	})
	if err != nil || !p.ReceivedAt.Equal(now) || p.TimeFromServer {
		t.Errorf("time %v, from the server %t, error %v", p.ReceivedAt, p.TimeFromServer, err)
	}
	if want := `\x00` + strings.Repeat("é", maxReason/2-1) + "\ufffd"; p.Reason != want {
		t.Errorf("reason %q, want %q", p.Reason, want)
	}
}
