package volumeter

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// SensorType is the size of a flow sensor, which sets how many ticks make a
// litre. The zero value means that it is not known. Case does not matter: "dn20"
// is [DN20].
type SensorType string

// The types of sensor.
const (
	DN20 SensorType = "DN20" // 1000 ticks a litre
	DN25 SensorType = "DN25" // 336.89 ticks a litre
)

// sensor returns the type as the spec's setting.
func (t SensorType) sensor() (setting meterwire.Optional[SensorSize]) {
	if t != "" {
		setting.Present = setting.Value.UnmarshalText([]byte(strings.ToLower(string(t.canonical())))) == nil
	}
	return setting
}

func (t SensorType) canonical() SensorType {
	return SensorType(strings.ToUpper(strings.TrimSpace(string(t))))
}

// Liters returns the volume that a sensor of this type has measured in that many
// ticks. ok is false if the type is not known.
func (t SensorType) Liters(ticks uint64) (liters float64, ok bool) {
	perLiter, _ := new(KeepAlive).AppendTicksPerLiter(nil, ReadingParams{Sensor1: t.sensor()})
	if !perLiter[0].Present {
		return 0, false
	}
	return exact.Uint(ticks).Div(exact.Float(perLiter[0].Value, 64)).Float(), true
}

// UnmarshalText reads "DN20" or "DN25" in either case, or "" for a type that is not known.
func (t *SensorType) UnmarshalText(text []byte) error {
	name := SensorType(text).canonical()
	if name != "" && !name.sensor().Present {
		return fmt.Errorf("sensor type %q is neither DN20 nor DN25", text)
	}
	*t = name
	return nil
}

// ActiveSensors returns the numbers, from 1 to 4, of the sensors that report in
// this frame. The count of sensor n is Ticks.Value[n-1].
func (m *KeepAlive) ActiveSensors() []int {
	var active []int
	for i := range m.Ticks.Value {
		if m.Sensors&(1<<i) != 0 {
			active = append(active, i+1)
		}
	}
	return active
}
