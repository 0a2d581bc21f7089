package outpour_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/testing/testenv"
	"github.com/meterwire/meterwire/outpour"
)

type logValues struct {
	HourlyCounts    [24]uint16  `json:"hourly_counts"`
	HourlyLiters    [24]float64 `json:"hourly_liters"`
	PadMax          [6]uint16   `json:"pad_max"`
	PadMin          [6]uint16   `json:"pad_min"`
	PadSubmerged    [6]uint16   `json:"pad_submerged"`
	ComparedAverage uint16      `json:"compared_average"`
	Unknowns        uint16      `json:"unknowns"`
	RedFlag         *bool       `json:"red_flag"`
}

// capturedLog returns the one daily log that a real unit is known to have sent.
func capturedLog(t *testing.T) (packet []byte, want logValues) {
	t.Helper()
	data, err := os.ReadFile(testenv.Corpus(t, "devices.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var entry struct {
			Protocol, Hex string
			Expect        logValues
		}
		if err := json.Unmarshal(line, &entry); err != nil {
			t.Fatal(err)
		}
		if entry.Protocol == "outpour" {
			if packet, err = hex.DecodeString(entry.Hex); err != nil {
				t.Fatal(err)
			}
			return packet, entry.Expect
		}
	}
	t.Fatal("the corpus has no Outpour packet")
	return nil, want
}

func TestCorpus(t *testing.T) {
	packet, want := capturedLog(t)
	msg, err := outpour.DecodeUplink(packet)
	if err != nil {
		t.Fatal(err)
	}
	log := msg.(*outpour.DailyLog)
	text, err := log.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	got := logValues{HourlyCounts: log.HourlyLitersRaw}
	if err := json.Unmarshal(text, &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if back, err := log.MarshalBinary(); err != nil || !bytes.Equal(back, packet) {
		t.Errorf("encodes to %x, %v", back, err)
	}

	if liters, err := log.EstimateLiters(outpour.DefaultFlowRates()); err != nil || liters != 317.721 {
		t.Errorf("estimate is %v, %v; want 317.721", liters, err)
	}
	if liters, complete := log.TotalLiters(); !complete || liters != 317.664 {
		t.Errorf("total is %v, %v; want 317.664", liters, complete)
	}
	if total, _ := log.DeviceTotal(); uint16(total) != want.ComparedAverage {
		t.Errorf("the unit's total is %d, want %d", total, want.ComparedAverage)
	}
	readings, err := outpour.Readings(log, outpour.ReadingOptions{})
	if err != nil || len(readings) != 26 {
		t.Fatalf("got %d readings, %v", len(readings), err)
	}
	if r := readings[12]; r.Value != 89.568 || !r.Time.IsZero() || r.Channel != "hour_12" {
		t.Errorf("hour 12 is %+v", r)
	}
}
