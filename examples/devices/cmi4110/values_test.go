package cmi4110

import (
	"encoding/hex"
	"strings"
	"testing"
)

func decodeReport(t *testing.T, records string) *Report {
	t.Helper()
	packet, err := hex.DecodeString("00" + strings.ReplaceAll(records, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	var report Report
	if err := report.UnmarshalBinary(packet); err != nil {
		t.Fatal(err)
	}
	return &report
}

const usualRecords = "0c0678563412 0c1432547698 0b2d071500 0b3b682400 0a5a8507 0a5e9203 0c7863728190 02fd171280"

func TestEveryRecordReachesItsValue(t *testing.T) {
	for record, want := range map[string]Values{
		"0c0625000000": {EnergyKWh: 25}, "0c0725000000": {EnergyKWh: 250},
		"0c1425000000": {VolumeM3: 0.25}, "0c1525000000": {VolumeM3: 2.5}, "0c1625000000": {VolumeM3: 25},
		"0b2a250000": {PowerKW: 0.0025}, "0b2b250000": {PowerKW: 0.025}, "0b2c250000": {PowerKW: 0.25},
		"0b2d250000": {PowerKW: 2.5}, "0b2e250000": {PowerKW: 25}, "0b2f2500f0": {PowerKW: -250},
		"0b3b250000": {FlowM3PerH: 0.025}, "0b3c250000": {FlowM3PerH: 0.25}, "0b3d250000": {FlowM3PerH: 2.5},
		"0b3e250000": {FlowM3PerH: 25}, "0b3f250000": {FlowM3PerH: 250},
		"0a5a2500": {SupplyC: 2.5}, "0a5b2500": {SupplyC: 25}, "0a5e2500": {ReturnC: 2.5}, "0a5f2500": {ReturnC: 25},
		"0c7825000000": {Serial: 25}, "02fd172500": {ErrorFlags: 0x25}, "04fd1700000025": {ErrorFlags: 0x25000000},
	} {
		var got Values
		if got.take(decodeReport(t, usualRecords+record).Records[8].Value); got != want {
			t.Errorf("%s: got %+v, want %+v", record, got, want)
		}
	}
}

func TestQuantityThatIsMissingOrRepeated(t *testing.T) {
	for records, want := range map[string]string{
		strings.Replace(usualRecords, "0b2d071500", "0b3e010000", 1): "0 records of power",
		usualRecords + "0c0701000000":                                "2 records of energy",
	} {
		if got, err := decodeReport(t, records).Values(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %+v, %v; want %s", got, err, want)
		}
	}
}
