package simulator_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/testing/testenv"
	"github.com/meterwire/meterwire/outpour/simulator"
)

// TestFirmwareTraces compares with what firmware 2.1 itself made of each script.
func TestFirmwareTraces(t *testing.T) {
	data, err := os.ReadFile(testenv.Corpus(t, "outpour-traces.jsonl"))
	if err != nil || len(data) == 0 {
		t.Fatalf("no traces: %v", err)
	}
	for line := range bytes.Lines(data) {
		var trace struct {
			Name            string
			Script, Uplinks []string
		}
		if err := json.Unmarshal(line, &trace); err != nil {
			t.Fatal(err)
		}
		t.Run(trace.Name, func(t *testing.T) {
			var got []string
			for _, uplink := range run(t, simulator.Options{}, trace.Script...) {
				got = append(got, hex.EncodeToString(must(uplink.Message.MarshalBinary())))
			}
			if diff := cmp.Diff(withoutPads(trace.Uplinks), withoutPads(got)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

// withoutPads cuts bytes 64 to 99, 102 and 103 out of each daily log.
func withoutPads(uplinks []string) []string {
	uplinks = slices.Clone(uplinks)
	for i, text := range uplinks {
		if strings.HasPrefix(text, "0101") {
			uplinks[i] = text[:2*64] + " " + text[2*100:2*102] + " " + text[2*104:]
		}
	}
	return uplinks
}
