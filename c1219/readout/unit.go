package readout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/tables"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// measure names the readings of one code of table 12. Only a power has an energy and a demand.
type measure struct {
	quantity, energy, demand meterwire.Quantity
	symbol                   meterwire.Unit
	// forward and reverse are the quadrants of each direction.
	forward, reverse string
}

func (m measure) isPower() bool { return m.energy != "" }

var measures = map[tables.Measure]measure{
	tables.MeasureActivePower:   {meterwire.QuantityPower, meterwire.QuantityEnergy, "demand", meterwire.UnitWatt, "q1_q4", "q2_q3"},
	tables.MeasureReactivePower: {"reactive_power", "reactive_energy", "reactive_demand", "var", "q1_q2", "q3_q4"},
	tables.MeasureApparentPower: {"apparent_power", "apparent_energy", "apparent_demand", "VA", "q1_q4", "q2_q3"},
	tables.MeasureVoltage:       {quantity: "voltage", symbol: meterwire.UnitVolt},
	tables.MeasureCurrent:       {quantity: "current", symbol: "A"},
	tables.MeasurePowerFactor:   {quantity: "power_factor"},
	tables.MeasureFrequency:     {quantity: "frequency", symbol: "Hz"},
}

// form is how a value relates to time.
type form int

const (
	momentary form = iota
	averaged
	accumulated
	accumulatedSinceEvent
)

func (f form) isEnergy() bool { return f == accumulated || f == accumulatedSinceEvent }

var forms = map[tables.TimeBase]form{
	tables.TimeBaseDial: accumulated, tables.TimeBaseSinceEvent: accumulatedSinceEvent,
	tables.TimeBaseInstantaneous: momentary, tables.TimeBasePerCycle: momentary,
	tables.TimeBaseSubintervalDemand: averaged, tables.TimeBaseBlockDemand: averaged, tables.TimeBaseThermalDemand: averaged,
}

// unit is what a source measures, and what a stored 1 is worth.
type unit struct {
	measure  measure
	form     form
	factor   exact.Number
	channel  string
	harmonic bool
}

// unitOf reads an entry of table 12, or says why it cannot.
func unitOf(entry *tables.Unit) (u unit, reason string) {
	m, knownMeasure := measures[entry.Measure]
	f, knownForm := forms[entry.TimeBase]
	switch {
	case entry.Nonstandard:
		return u, "ST12 says that its unit is not a standard one; give its unit"
	case entry.Resource != 0:
		return u, fmt.Sprintf("ST12 gives it resource %d, which is not known; give its unit", entry.Resource)
	case !knownMeasure:
		return u, fmt.Sprintf("ST12 gives it unit code %d, which is not known; give its unit", uint8(entry.Measure))
	case !knownForm, f.isEnergy() && !m.isPower():
		return u, fmt.Sprintf("ST12 gives it as %v with the time base %v, for which there is no reading", entry.Measure, entry.TimeBase)
	}
	u = unit{measure: m, form: f, factor: exact.Pow10(entry.Exponent()), harmonic: entry.Harmonic}
	if m.isPower() {
		u.channel = m.direction(entry)
	}
	if entry.Phase != tables.PhaseAll {
		u.channel = join(u.channel, "phase_"+entry.Phase.String())
	}
	return u, ""
}

func (m measure) direction(entry *tables.Unit) string {
	var counted []string
	for i, counts := range []bool{entry.Quadrant1, entry.Quadrant2, entry.Quadrant3, entry.Quadrant4} {
		if counts {
			counted = append(counted, fmt.Sprint("q", i+1))
		}
	}
	switch quadrants := strings.Join(counted, "_"); {
	case quadrants == m.forward:
		return "forward"
	case quadrants == m.reverse:
		return "reverse"
	case entry.Net && len(counted)%4 == 0:
		return "net"
	case len(counted) == 4:
		return "sum"
	case entry.Net:
		return "net_" + quadrants
	default:
		return quadrants
	}
}

// parseUnit reads the unit of a [Source].
func parseUnit(symbol string) (unit, bool) {
	if symbol == "PF" {
		return unit{measure: measures[tables.MeasurePowerFactor], factor: exact.Int(1)}, true
	}
	for prefix, exponent := range map[string]int64{"": 0, "m": -3, "k": 3, "M": 6} {
		for _, m := range measures {
			switch base := prefix + string(m.symbol); {
			case m.symbol != "" && symbol == base:
				return unit{measure: m, form: momentary, factor: exact.Pow10(exponent)}, true
			case m.isPower() && symbol == base+"h":
				return unit{measure: m, form: accumulated, factor: exact.Pow10(exponent)}, true
			}
		}
	}
	return unit{}, false
}

// join makes a channel of those parts that are not empty.
func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), "/")
}
