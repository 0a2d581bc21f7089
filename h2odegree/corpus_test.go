package h2odegree_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func TestCorpus(t *testing.T) {
	data, err := os.ReadFile(testenv.Corpus(t, "devices.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	packets := 0
	for line := range bytes.Lines(data) {
		var entry struct {
			Protocol, Hex string
			Port          uint8
			Expect        json.RawMessage
		}
		unmarshal(t, line, &entry)
		if entry.Protocol != "h2odegree" {
			continue
		}
		packets++
		msg := decode(t, entry.Port, entry.Hex)
		text, err := msg.MarshalJSON()
		if err != nil {
			t.Fatal(err)
		}
		var got, want map[string]float64
		unmarshal(t, text, &got)
		unmarshal(t, entry.Expect, &want)
		for key, value := range want {
			// The vendor rounds gallons to two places.
			if have, ok := got[key]; !ok || math.Round(have*100)/100 != value {
				t.Errorf("%s: %s is %v, want %v", entry.Hex, key, have, value)
			}
		}
		if back, err := msg.MarshalBinary(); err != nil || hex.EncodeToString(back) != entry.Hex {
			t.Errorf("%s encodes to %x, %v", entry.Hex, back, err)
		}
	}
	if packets < 8 {
		t.Errorf("found %d packets, want at least 8", packets)
	}
}

func unmarshal(t *testing.T, data []byte, into any) {
	t.Helper()
	if err := json.Unmarshal(data, into); err != nil {
		t.Fatal(err)
	}
}
