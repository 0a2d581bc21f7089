package meaning

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// quantity is one of the usual quantities.
type quantity struct {
	unit string
	// isState means that it does not add up over time, so that its kind is momentary unless the spec says otherwise.
	isState bool
}

var quantities = map[string]quantity{
	"volume": {unit: "L"}, "energy": {unit: "Wh"}, "reactive_energy": {unit: "varh"}, "apparent_energy": {unit: "VAh"},
	"mass": {unit: "kg"}, "flow_time": {unit: "s"}, "pulses": {}, "flow_events": {}, "heat_cost_units": {},

	"flow": {"L/h", true}, "mass_flow": {"kg/h", true}, "power": {"W", true}, "reactive_power": {"var", true}, "apparent_power": {"VA", true},
	"temperature": {"°C", true}, "temperature_difference": {"K", true}, "pressure": {"bar", true}, "relative_humidity": {"%", true},
	"voltage": {"V", true}, "current": {"A", true}, "frequency": {"Hz", true},
	"battery_voltage": {"V", true}, "battery_level": {"%", true}, "signal_strength": {"dBm", true},
}

// otherNames has advice on names that people give to the usual quantities, and that no spelling check would find.
var otherNames = map[string]string{
	"battery":  `; did you mean "battery_voltage" or "battery_level"?`,
	"humidity": `; did you mean "relative_humidity"?`,
	"rssi":     `; did you mean "signal_strength"?`,
	"water":    `; did you mean "volume"?`,
}

// classify settles a reading's kind, and whether it is an alarm.
func (s scope) classify(r *model.Reading, src *syntax.Reading, v value) {
	name := src.Quantity.Text
	q, usual := quantities[name]
	switch r.Alarm = v.kind == truthKind; {
	case r.Quantity.IsAlarm():
		s.expect(src.Value, v, truthKind)
	case usual || !r.Alarm:
		s.expect(src.Value, v, numberKind)
	}
	if advice := cmp.Or(otherNames[name], s.Suggest(name, maps.Keys(quantities))); !usual && !r.Quantity.IsAlarm() && advice != "" {
		s.warnf(src.Quantity.Pos, "%q is not one of the usual quantities%s", name, advice)
	}
	switch {
	case src.Kind != nil:
		r.Kind = meterwire.Kind(src.Kind.Text)
		if !slices.Contains([]meterwire.Kind{meterwire.KindTotal, meterwire.KindInterval, meterwire.KindMomentary}, r.Kind) {
			panic(s.failf(src.Kind.Pos, "a reading's kind is total, interval or momentary, not %s", printable.Quote(src.Kind.Text)))
		}
	case r.Alarm || q.isState:
		r.Kind = meterwire.KindMomentary
	default:
		panic(s.failf(src.Pos, `a reading of %s needs "kind": total, interval or momentary`, name))
	}
	switch {
	case r.Alarm && r.Kind == meterwire.KindTotal:
		panic(s.failf(src.Kind.Pos, "an alarm is no total"))
	case src.Interval != nil && r.Kind != meterwire.KindInterval:
		panic(s.failf(src.At("interval"), `"interval" applies only to a reading of the kind interval`))
	}
}

// inReadingUnit converts the value of a reading to the unit of its quantity.
func (s scope) inReadingUnit(src *syntax.Reading, v value) value {
	name := src.Quantity.Text
	q, usual := quantities[name]
	u, known := unitOf(v.unit)
	v.difference = v.difference || name == "temperature_difference"
	switch {
	case !usual && v.difference:
		return s.convert(v, "K")
	case !usual && (!known || hasOffset(v.unit)):
		// Nothing says whether such a temperature is a difference, so no conversion is safe.
		v.unit = spelled(v.unit)
		return v
	case !usual:
		return s.convert(v, u.base)
	case q.unit == "" && known:
		panic(s.failf(src.Value.Pos, "%s is a count, but %s is in %s", name, quote(src.Value), v.unit))
	case q.unit == "":
		return v.plain()
	case v.unit == "":
		panic(s.failf(src.Value.Pos, `%s has no unit; add "unit", such as %s, to the reading or the field`, quote(src.Value), q.unit))
	case !convertible(v.unit, q.unit):
		advice := s.Suggest(v.unit, maps.Keys(units))
		switch name := strings.ToLower(v.unit); {
		case known:
			advice = ""
		case strings.HasPrefix(name, "gal"), name == "gpm", name == "gph":
			advice = `; say which gallon it is, as in "US gal", "imp gal" or "US gal/min"`
		}
		panic(s.failf(src.At("unit"), "%s does not suit %s, which needs a unit that converts to %s%s", printable.Quote(v.unit), name, q.unit, advice))
	case name == "temperature" && v.difference:
		panic(s.failf(src.Value.Pos, "%s is a difference of temperatures; its quantity is temperature_difference", quote(src.Value)))
	}
	return s.convert(v, q.unit)
}
