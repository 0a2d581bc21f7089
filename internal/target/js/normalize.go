package js

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// normalizedField is a field of The Things Stack's normalized payload, and the readings that suit it.
type normalizedField struct {
	path     string
	quantity meterwire.Quantity
	kind     meterwire.Kind
	unit     meterwire.Unit
	// channels lists, best first, the only ones that say that a reading is of this field.
	channels []string
}

// normalizedFields follows lib/payload.json in TheThingsNetwork/lorawan-devices. The
// server refuses a whole uplink for one field that it does not know.
var normalizedFields = []normalizedField{
	{"metering.water.total", meterwire.QuantityVolume, meterwire.KindTotal, meterwire.UnitLiter, nil},
	{"water.leak", meterwire.QuantityLeak, meterwire.KindMomentary, "", nil},
	{"water.temperature.current", meterwire.QuantityTemperature, meterwire.KindMomentary, meterwire.UnitCelsius, []string{"water"}},
	{"water.temperature.min", meterwire.QuantityTemperature, meterwire.KindMomentary, meterwire.UnitCelsius, []string{"water_min"}},
	{"water.temperature.max", meterwire.QuantityTemperature, meterwire.KindMomentary, meterwire.UnitCelsius, []string{"water_max"}},
	{"air.temperature", meterwire.QuantityTemperature, meterwire.KindMomentary, meterwire.UnitCelsius, []string{"air", "ambient", "room"}},
	{"air.relativeHumidity", "relative_humidity", meterwire.KindMomentary, meterwire.UnitPercent, nil},
	{"battery", meterwire.QuantityBatteryVoltage, meterwire.KindMomentary, meterwire.UnitVolt, nil},
}

// channel returns the channel that fills the field, or false if no reading suits it.
//
// The payload has no channels, and a sum would jump whenever a packet lacks one of them. So
// a field takes one: the only one there is, or else the empty one, which a user can change.
func (f normalizedField) channel(emits []*model.Emit) (string, bool) {
	var channels []model.Term
	for _, e := range emits {
		if r := e.Reading; r.Quantity == f.quantity && r.Kind == f.kind && r.Unit == f.unit && !e.Auxiliary {
			channels = append(channels, e.Channel)
		}
	}
	has := func(name string) bool { return slices.Contains(channels, model.Term(model.TextConst(name))) }
	if i := slices.IndexFunc(f.channels, has); i >= 0 {
		return f.channels[i], true
	}
	if channels = slices.Compact(channels); len(channels) == 1 && f.channels == nil {
		only, _ := channels[0].(model.TextConst)
		return string(only), true
	}
	return "", len(channels) > 0 && f.channels == nil
}

// normalizeFunction returns normalizeUplink and its table, or nothing if no reading suits the payload.
func (s *script) normalizeFunction() string {
	var emits []*model.Emit
	for _, message := range s.withReadings {
		message.Message.Readings.Body.Walk(func(statement model.Stmt) {
			if e, ok := statement.(*model.Emit); ok {
				emits = append(emits, e)
			}
		}, nil)
	}
	var rows []string
	for _, f := range normalizedFields {
		if strings.Contains(f.path, "water.") && s.spec.Medium != model.Water {
			continue
		}
		if channel, ok := f.channel(emits); ok {
			properties := []string{
				"path: " + quote(f.path), "quantity: " + quote(string(f.quantity)), "kind: " + quote(string(f.kind)), "channel: " + quote(channel),
			}
			if f.quantity.IsAlarm() {
				properties = append(properties, "alarm: true")
			}
			rows = append(rows, object(properties...)+",")
		}
	}
	if rows == nil {
		return ""
	}
	return "\n// The readings that make The Things Stack's normalized payload. A field holds one channel.\n" +
		"var NORMALIZED = " + block("[", rows, "];\n") +
		"\nfunction normalizeUplink(input) {\n  return normalize(input, NORMALIZED);\n}\n"
}
