package packetgen

import (
	"math"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Context returns a random time of reception, and values for some of a spec's settings.
// A few are out of range. It has no parameters.
func (m *Maker) Context(spec *model.Spec) model.Context {
	context := model.Context{Settings: map[*model.Setting]float64{}}
	if m.chance(85) {
		seconds := pick(m, 1.7e9+m.rand.Int64N(1e8), 1.7e9+m.rand.Int64N(1e8), -1, model.FirstSecond+1, model.LastSecond, model.LastSecond+1)
		context.ReceivedAt = time.Unix(seconds, pick(m, 0, 0, 5e8, m.rand.Int64N(1e9))).In(time.FixedZone("", pick(m, 0, -3600)))
	}
	for _, s := range spec.Settings {
		switch {
		case m.chance(25):
		case s.Type != nil:
			context.Settings[s] = float64(m.integer(s.Type, m.chance(70)).Uint64())
		case m.chance(5):
			context.Settings[s] = pick(m, math.NaN(), math.Nextafter(s.Max, math.Inf(1)))
		default:
			context.Settings[s] = min(max(pick(m, 0.1, 1, 3.785411784, 100*m.rand.Float64(), s.Min, s.Max), s.Min), s.Max)
		}
	}
	return context
}
