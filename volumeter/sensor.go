package volumeter

import (
	"fmt"
	"math/big"
	"strings"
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

var ticksPerLiter = map[SensorType]*big.Rat{
	DN20: big.NewRat(1000, 1),
	DN25: big.NewRat(33689, 100),
}

func (t SensorType) canonical() SensorType {
	return SensorType(strings.ToUpper(strings.TrimSpace(string(t))))
}

// Liters returns the volume that a sensor of this type has measured in that many
// ticks. ok is false if the type is not known.
func (t SensorType) Liters(ticks uint64) (liters float64, ok bool) {
	perLiter, ok := ticksPerLiter[t.canonical()]
	if !ok {
		return 0, false
	}
	volume := new(big.Rat).SetUint64(ticks)
	liters, _ = volume.Quo(volume, perLiter).Float64()
	return liters, true
}

// UnmarshalText reads "DN20" or "DN25" in either case, or "" for a type that is not known.
func (t *SensorType) UnmarshalText(text []byte) error {
	name := SensorType(text).canonical()
	if name != "" && ticksPerLiter[name] == nil {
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
