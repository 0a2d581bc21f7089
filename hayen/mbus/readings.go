package mbus

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/collect"
)

// ReadingOptions holds what a telegram does not say.
type ReadingOptions struct {
	// Device names the device of the readings. By default it is the meter's ID.
	Device string
	// Channel goes before the channel of each reading.
	Channel string
	// ReceivedAt becomes the time of the readings. The meter's own clock is not
	// used, because its time zone is not known.
	ReceivedAt time.Time
}

// Readings returns the current measurements of a telegram, and the alarms in its
// status. Stored values, extremes, limits and invalid values give no reading.
//
// An error comes with the readings that were good. It is [meterwire.ErrEncrypted]
// if some data is encrypted.
func Readings(t *Telegram, opts ReadingOptions) ([]meterwire.Reading, error) {
	if t.ApplicationError != "" {
		return nil, fmt.Errorf("mbus: the meter sent no data, but the error %s", t.ApplicationError)
	}
	out := collect.Readings{Device: opts.Device, Time: opts.ReceivedAt}
	if out.Device == "" {
		out.Device = t.ID
	}
	type series struct {
		channel  string
		quantity meterwire.Quantity
	}
	seen := map[series]int{}
	for _, r := range t.Records {
		as, ok := measurements[r.Quantity]
		if !ok || !r.isCurrent() {
			continue
		}
		channel := joinChannel(opts.Channel, as.channel, r.channel())
		// An invalid record counts too, or the next would take its channel.
		key := series{channel, as.quantity}
		if seen[key]++; seen[key] > 1 {
			channel = joinChannel(channel, fmt.Sprintf("repeat_%d", seen[key]))
		}
		number, ok := r.Value.(Decimal)
		if !ok {
			continue
		}
		add := out.Momentary
		if as.kind == meterwire.KindTotal {
			add = out.Total
		}
		value, unit := inCommonUnit(number.Rat(), r.Quantity, r.Unit)
		add(channel, as.quantity, value, unit)
	}
	if status, ok := t.Status.Get(); ok {
		out.Alarm(opts.Channel, meterwire.QuantityLowBattery, status&StatusPowerLow != 0)
		out.Alarm(opts.Channel, meterwire.QuantitySensorFault, status&(StatusPermanentError|StatusTemporaryError) != 0)
	}
	if len(t.Encrypted) > 0 {
		return out.List, fmt.Errorf("mbus: %w (mode %d)", meterwire.ErrEncrypted, encryptionMode(t.Configuration.Value))
	}
	return out.List, nil
}

// measurements lists the quantities of records that become readings.
var measurements = map[string]struct {
	quantity meterwire.Quantity
	kind     meterwire.Kind
	channel  string
}{
	"volume":                 {meterwire.QuantityVolume, meterwire.KindTotal, ""},
	"energy":                 {meterwire.QuantityEnergy, meterwire.KindTotal, ""},
	"reactive_energy":        {"reactive_energy", meterwire.KindTotal, ""},
	"apparent_energy":        {"apparent_energy", meterwire.KindTotal, ""},
	"mass":                   {"mass", meterwire.KindTotal, ""},
	"heat_cost_units":        {"heat_cost_units", meterwire.KindTotal, ""},
	"volume_flow":            {meterwire.QuantityFlow, meterwire.KindMomentary, ""},
	"mass_flow":              {"mass_flow", meterwire.KindMomentary, ""},
	"power":                  {meterwire.QuantityPower, meterwire.KindMomentary, ""},
	"reactive_power":         {"reactive_power", meterwire.KindMomentary, ""},
	"apparent_power":         {"apparent_power", meterwire.KindMomentary, ""},
	"temperature":            {meterwire.QuantityTemperature, meterwire.KindMomentary, ""},
	"flow_temperature":       {meterwire.QuantityTemperature, meterwire.KindMomentary, "flow"},
	"return_temperature":     {meterwire.QuantityTemperature, meterwire.KindMomentary, "return"},
	"external_temperature":   {meterwire.QuantityTemperature, meterwire.KindMomentary, "external"},
	"temperature_difference": {"temperature_difference", meterwire.KindMomentary, ""},
	"pressure":               {"pressure", meterwire.KindMomentary, ""},
	"relative_humidity":      {"relative_humidity", meterwire.KindMomentary, ""},
	"voltage":                {"voltage", meterwire.KindMomentary, ""},
	"current":                {"current", meterwire.KindMomentary, ""},
	"frequency":              {"frequency", meterwire.KindMomentary, ""},
}

// notCurrent lists the qualifiers of values that are not the measurement as it stands.
var notCurrent = []string{
	"additive_correction", "average", "future", "leakage", "overflow",
	"lower_limit", "upper_limit", "below_lower_limit", "above_upper_limit",
}

func (r *Record) isCurrent() bool {
	return r.Function == FunctionInstantaneous && r.Storage == 0 &&
		!slices.ContainsFunc(r.Qualifiers, func(q string) bool { return slices.Contains(notCurrent, q) })
}

// channel tells a record from others of its quantity.
func (r *Record) channel() string {
	var parts []string
	if r.Subunit != 0 {
		parts = append(parts, fmt.Sprintf("subunit_%d", r.Subunit))
	}
	if r.Tariff != 0 {
		parts = append(parts, fmt.Sprintf("tariff_%d", r.Tariff))
	}
	for _, qualifier := range r.Qualifiers {
		if qualifier == qualifierManufacturer {
			qualifier = fmt.Sprintf("vif_%x", r.VIF)
		}
		parts = append(parts, qualifier)
	}
	return joinChannel(parts...)
}

func joinChannel(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "/")
}

// inCommonUnit converts to the units that other protocols' readings have. It rounds once, at the end.
func inCommonUnit(value *big.Rat, quantity, unit string) (float64, meterwire.Unit) {
	factor, common := big.NewRat(1, 1), meterwire.Unit(unit)
	switch {
	case unit == "m3":
		factor, common = big.NewRat(1000, 1), meterwire.UnitLiter
	case unit == "m3/h":
		factor, common = big.NewRat(1000, 1), meterwire.UnitLiterPerHour
	case unit == "J":
		factor, common = big.NewRat(1, 3600), meterwire.UnitWattHour
	case unit == "J/h":
		factor, common = big.NewRat(1, 3600), meterwire.UnitWatt
	case unit == "cal":
		// The International Table calorie, 4.1868 J.
		factor, common = big.NewRat(1163, 1_000_000), meterwire.UnitWattHour
	case unit == "°F" && quantity == "temperature_difference":
		factor, common = big.NewRat(5, 9), "K"
	case unit == "°F":
		value.Sub(value, big.NewRat(32, 1))
		factor, common = big.NewRat(5, 9), meterwire.UnitCelsius
	}
	nearest, _ := value.Mul(value, factor).Float64()
	return nearest, common
}
