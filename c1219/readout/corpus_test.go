package readout_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/c1219/tables"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

type dump struct {
	Table, Hex string
	Want       struct {
		NIFormat1          int64     `json:"ni_format1"`
		NIFormat2          int64     `json:"ni_format2"`
		Model              int64     `json:"model_select"`
		Forward            float64   `json:"forward_active_wh"`
		Reverse            float64   `json:"reverse_active_wh"`
		PresentValues      []float64 `json:"present_values"`
		FirstPresentValues []float64 `json:"first_present_values"`
	}
}

func published(t *testing.T, table string) (dumps []dump) {
	t.Helper()
	text, err := os.ReadFile(testenv.Corpus(t, "c1219-tables.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		var d dump
		if err := json.Unmarshal([]byte(line), &d); err != nil {
			t.Fatal(err)
		}
		if d.Table == table {
			dumps = append(dumps, d)
		}
	}
	if len(dumps) < 2 {
		t.Fatalf("%d dumps of %s", len(dumps), table)
	}
	return dumps
}

func TestPublishedTable0(t *testing.T) {
	for _, d := range published(t, "ST0") {
		var config tables.GeneralConfig
		err := config.UnmarshalBinary(unhex(d.Hex))
		if f := config.Format; err != nil || f.NIFormat1() != d.Want.NIFormat1 || f.NIFormat2() != d.Want.NIFormat2 || f.SourceModel() != d.Want.Model {
			t.Errorf("%+v, %v; want %+v", f, err, d.Want)
		}
	}
}

// The counts in these tests were not published with the dumps, and are inferred from their length.
func TestPublishedRegisters(t *testing.T) {
	for i, d := range published(t, "ST23") {
		m := readout.Tables{st(0): unhex(published(t, "ST0")[0].Hex), st(20): {3: 11, 7: 4, 9: 0}, st(23): unhex(d.Hex)}
		if out := mustRead(t, m, readout.Options{}); len(out.Readings) > 0 || len(out.Raw) != 55 {
			t.Errorf("without sources: %d readings and %d raw values", len(out.Readings), len(out.Raw))
		}
		out := mustRead(t, m, readout.Options{Sources: map[string]readout.Source{
			"summation_0": {Unit: "Wh", Channel: "forward"}, "summation_1": {Unit: "Wh", Channel: "reverse"},
		}})
		wantReadings(t, out.Readings[:4], fmt.Sprintf(`
			total energy forward %.0f Wh
			total energy reverse %.0f Wh *
			total energy forward/tier_1 %.0[1]f Wh *
			total energy reverse/tier_1 %.0[2]f Wh *`, d.Want.Forward, d.Want.Reverse))
		if i == 0 && (out.Readings[0].Value != 63_961_870 || out.Readings[1].Value != 66) {
			t.Errorf("the first dump gave %v", out.Readings[:2])
		}
	}
}

func TestPublishedPresentValues(t *testing.T) {
	for i, d := range published(t, "ST28") {
		m := usual.sources(append(slices.Repeat([]byte{ready}, 10), noUnit),
			instant|forward, instant|reverse, vars|instant|3<<14, vars|instant|12<<14,
			amps|instant|milli|phaseA, amps|instant|milli|phaseB, amps|instant|milli|phaseC,
			volts|instant|milli|phaseA, volts|instant|milli|phaseB, volts|instant|milli|phaseC)
		m[st(0)], m[st(10)], m[st(28)] = unhex(published(t, "ST0")[0].Hex), m[st(11)], unhex(d.Hex)
		m[st(21)] = []byte{9: byte(len(m[st(28)]) / 4)}
		for place := range m[st(21)][9] {
			m[st(27)] = append(m[st(27)], min(place, 10))
		}
		out := mustRead(t, m, readout.Options{})
		w := append(d.Want.PresentValues, d.Want.FirstPresentValues...)
		wantReadings(t, out.Readings, fmt.Sprintf(`
			momentary power forward %v W
			momentary power reverse %v W *
			momentary reactive_power forward %v var
			momentary reactive_power reverse %v var *
			momentary current phase_a %v A
			momentary current phase_b %v A
			momentary current phase_c %v A
			momentary voltage phase_a %v V
			momentary voltage phase_b %v V
			momentary voltage phase_c %v V`, w[0], w[1], w[2], w[3], w[4]/1e3, w[5]/1e3, w[6]/1e3, w[7]/1e3, w[8]/1e3, w[9]/1e3))
		if i == 0 && (out.Readings[0].Value != 239 || out.Readings[9].Value != 236.226) {
			t.Errorf("the first dump gave %v", out.Readings)
		}
	}
}
