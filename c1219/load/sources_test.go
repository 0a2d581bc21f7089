package load_test

import (
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/c1219/load"
	"github.com/meterwire/meterwire/c1219/readout"
)

func TestVersion1Sources(t *testing.T) {
	src, err := os.ReadFile("testdata/v1/sources.yaml")
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]readout.Source{
		"summation_0": {Unit: "kWh", Channel: "forward"}, "source_3": {Multiplier: 1.8}, "present_value_7": {Unit: "mV", Channel: "phase_a", Multiplier: 10},
	}
	if got, err := load.Sources("f", src); err != nil || !maps.Equal(got, want) {
		t.Errorf("%v, %v", got, err)
	}
}

func TestFaultsInSourcesNameTheirPlace(t *testing.T) {
	for entries, want := range map[string]string{
		"  3: {unit: Wh}":                              `f:3:3: "3" is not the name of a value`,
		"  source_03: {unit: Wh}":                      `f:3:3: "source_03" is not the name`,
		"  source_3: {unit: kwh}":                      `f:3:3: source_3: unknown unit "kwh"`,
		"  source_3: {multiplier: 0}":                  "f:3:26: multiplier: want a number above zero",
		`  source_3: {multiplier: "1,8"}`:              "f:3:26: multiplier: want a number above zero",
		"  source_3: {multiplier: 1,8}":                `"8" has no value`,
		"  source_3: {units: Wh}":                      `f:3:14: unknown key "units"`,
		"  source_3: {unit: V}\n  source_3: {unit: A}": "f:4:3: ",
	} {
		if _, err := load.Sources("f", []byte("version: 1\nsources:\n"+entries)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", entries, err, want)
		}
	}
}
