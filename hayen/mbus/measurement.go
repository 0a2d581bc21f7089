package mbus

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire"
)

// measurement is the reading that a quantity of records becomes.
type measurement struct {
	quantity meterwire.Quantity
	kind     meterwire.Kind
	channel  string
	// additive means that the values of several channels have a sum.
	additive bool
}

func total(quantity meterwire.Quantity) measurement {
	return measurement{quantity, meterwire.KindTotal, "", true}
}

func rate(quantity meterwire.Quantity) measurement {
	return measurement{quantity, meterwire.KindMomentary, "", true}
}

func state(quantity meterwire.Quantity, channel string) measurement {
	return measurement{quantity, meterwire.KindMomentary, channel, false}
}

var measurements = map[string]measurement{
	"volume":                 total(meterwire.QuantityVolume),
	"energy":                 total(meterwire.QuantityEnergy),
	"reactive_energy":        total("reactive_energy"),
	"apparent_energy":        total("apparent_energy"),
	"mass":                   total("mass"),
	"heat_cost_units":        total("heat_cost_units"),
	"volume_flow":            rate(meterwire.QuantityFlow),
	"mass_flow":              rate("mass_flow"),
	"power":                  rate(meterwire.QuantityPower),
	"reactive_power":         rate("reactive_power"),
	"apparent_power":         rate("apparent_power"),
	"temperature":            state(meterwire.QuantityTemperature, ""),
	"flow_temperature":       state(meterwire.QuantityTemperature, "flow"),
	"return_temperature":     state(meterwire.QuantityTemperature, "return"),
	"external_temperature":   state(meterwire.QuantityTemperature, "external"),
	"temperature_difference": state("temperature_difference", ""),
	"pressure":               state("pressure", ""),
	"relative_humidity":      state("relative_humidity", ""),
	"voltage":                state("voltage", ""),
	"current":                state("current", ""),
	"frequency":              state("frequency", ""),
}

// notMeasured lists the qualifiers of values that are not the measurement as it stands.
var notMeasured = []string{
	"additive_correction", "average", "future", "leakage", "overflow",
	"lower_limit", "upper_limit", "below_lower_limit", "above_upper_limit",
}

func (r *Record) measurement() (as measurement, ok bool) {
	as, ok = measurements[r.Quantity]
	return as, ok && r.Function == FunctionInstantaneous &&
		!slices.ContainsFunc(r.Qualifiers, func(q string) bool { return slices.Contains(notMeasured, q) })
}

// billable lists, best first, the qualifiers of a register that counts all that the
// meter is there to count.
var billable = [][]string{nil, {"standard_content"}, {"forward"}, {"base_conditions"}, {"uncorrected"}, {"absolute"}}

// rank orders the registers of one quantity. Those of one rank differ only in
// their tariffs, and so do not overlap.
func (r *Record) rank() (rank int, ok bool) {
	rank = slices.IndexFunc(billable, func(q []string) bool { return slices.Equal(q, r.Qualifiers) })
	if rank < 0 || r.Subunit != 0 {
		return 0, false
	}
	if r.Tariff != 0 {
		rank += len(billable)
	}
	return rank, true
}

// principals holds, for each additive quantity, the rank of the registers that may be added up.
type principals map[meterwire.Quantity]int

func findPrincipals(t *Telegram) principals {
	// The total of some tariffs may be among the records that are not here.
	partial := t.Unread != "" || t.MoreRecordsFollow()
	best := principals{}
	for i := range t.Records {
		r := &t.Records[i]
		if len(r.Profile) > 0 {
			r = r.ofSample(r.Profile[0])
		}
		if as, ok := r.measurement(); ok && as.additive && (!partial || r.Tariff == 0) {
			rank, ok := r.rank()
			if other, known := best[as.quantity]; ok && (!known || rank < other) {
				best[as.quantity] = rank
			}
		}
	}
	return best
}

func (p principals) isAuxiliary(r *Record, as measurement) bool {
	if !as.additive {
		// Only the manufacturer knows what its subunits and its own codes measure.
		return r.Subunit != 0 || slices.Contains(r.Qualifiers, qualifierManufacturer)
	}
	rank, ok := r.rank()
	best, known := p[as.quantity]
	return !ok || !known || rank != best
}

// inCommonUnit converts to the units that other protocols' readings have. It rounds once, at the end.
func inCommonUnit(number Decimal, quantity, unit string) (float64, meterwire.Unit) {
	times := func(value *big.Rat, a, b int64) float64 {
		nearest, _ := value.Mul(value, big.NewRat(a, b)).Float64()
		return nearest
	}
	switch {
	case unit == "m3":
		return (number + "e3").Float64(), meterwire.UnitLiter
	case unit == "m3/h":
		return (number + "e3").Float64(), meterwire.UnitLiterPerHour
	case unit == "J":
		return times(number.Rat(), 1, 3600), meterwire.UnitWattHour
	case unit == "J/h":
		return times(number.Rat(), 1, 3600), meterwire.UnitWatt
	case unit == "cal":
		// The International Table calorie, 4.1868 J.
		return times(number.Rat(), 1163, 1_000_000), meterwire.UnitWattHour
	case unit == "°F" && quantity == "temperature_difference":
		return times(number.Rat(), 5, 9), "K"
	case unit == "°F":
		return times(new(big.Rat).Sub(number.Rat(), big.NewRat(32, 1)), 5, 9), meterwire.UnitCelsius
	}
	return number.Float64(), meterwire.Unit(unit)
}
