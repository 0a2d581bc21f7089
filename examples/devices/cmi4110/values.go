package cmi4110

import "fmt"

// Values are the quantities of a report, whichever scales the meter chose.
type Values struct {
	EnergyKWh, VolumeM3 float64
	PowerKW, FlowM3PerH float64
	SupplyC, ReturnC    float64
	Serial, ErrorFlags  uint32
}

// Values gathers the records. Each quantity must come exactly once, so that a
// report cut short at the end of a record does not read as zeros.
func (m *Report) Values() (Values, error) {
	var values Values
	seen := map[string]int{}
	for _, record := range m.Records {
		seen[values.take(record.Value)]++
	}
	for _, quantity := range []string{energy, volume, power, flow, supply, returned, serial, errorFlags} {
		if seen[quantity] != 1 {
			return Values{}, fmt.Errorf("cmi4110: the report has %d records of %s, want 1", seen[quantity], quantity)
		}
	}
	return values, nil
}

const (
	energy     = "energy"
	volume     = "volume"
	power      = "power"
	flow       = "flow"
	supply     = "flow temperature"
	returned   = "return temperature"
	serial     = "serial number"
	errorFlags = "error flags"
)

// take stores a record and returns its quantity. Cases with a fractional scale
// are matched by the getter that they share.
func (v *Values) take(record RecordValue) (quantity string) {
	switch r := record.(type) {
	case *EnergyOnes:
		quantity, v.EnergyKWh = energy, float64(r.EnergyKWh)
	case *EnergyTens:
		quantity, v.EnergyKWh = energy, float64(r.EnergyKWh())
	case interface{ VolumeM3() float64 }:
		quantity, v.VolumeM3 = volume, r.VolumeM3()
	case *VolumeOnes:
		quantity, v.VolumeM3 = volume, float64(r.VolumeM3)
	case interface{ PowerKW() float64 }:
		quantity, v.PowerKW = power, r.PowerKW()
	case *PowerOnes:
		quantity, v.PowerKW = power, float64(r.PowerKW)
	case *PowerTens:
		quantity, v.PowerKW = power, float64(r.PowerKW())
	case interface{ FlowM3PerH() float64 }:
		quantity, v.FlowM3PerH = flow, r.FlowM3PerH()
	case *FlowOnes:
		quantity, v.FlowM3PerH = flow, float64(r.FlowM3PerH)
	case *FlowTens:
		quantity, v.FlowM3PerH = flow, float64(r.FlowM3PerH())
	case *SupplyTenths:
		quantity, v.SupplyC = supply, r.SupplyC()
	case *SupplyOnes:
		quantity, v.SupplyC = supply, float64(r.SupplyC)
	case *ReturnTenths:
		quantity, v.ReturnC = returned, r.ReturnC()
	case *ReturnOnes:
		quantity, v.ReturnC = returned, float64(r.ReturnC)
	case *Serial:
		quantity, v.Serial = serial, r.Number
	case *Errors16:
		quantity, v.ErrorFlags = errorFlags, uint32(r.Flags)
	case *Errors32:
		quantity, v.ErrorFlags = errorFlags, r.Flags
	}
	return quantity
}
