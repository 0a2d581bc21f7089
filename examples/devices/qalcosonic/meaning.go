package qalcosonic

import "fmt"

// CurrentLiters returns the logged volume plus all increments. It fails rather
// than guess what a multiplier does to them.
func (m *DailyLog) CurrentLiters() (uint64, error) {
	if m.Multiplier != 0 {
		return 0, fmt.Errorf("qalcosonic: the meaning of multiplier %d is not known", m.Multiplier)
	}
	total := uint64(m.LoggedLiters)
	for _, liters := range m.HourlyLiters {
		total += uint64(liters)
	}
	return total, nil
}

// The patterns of Status.Alarm. Backflow and burst each include the bit of leakage.
const (
	leakage        = 0b001
	backflow       = 0b011
	burst          = 0b101
	lowTemperature = 0b100
)

func (s Status) has(pattern uint8) bool { return s.Alarm&pattern == pattern }

// PipeEmpty reports whether the pipe is dry: a temporary error and nothing else.
func (s Status) PipeEmpty() bool { return s == Status{TemporaryError: true} }

// Backflow reports whether water has run backwards.
func (s Status) Backflow() bool { return s.has(backflow) }

// Burst reports whether the flow is that of a burst pipe.
func (s Status) Burst() bool { return s.has(burst) }

// Leakage reports whether there is a leak.
func (s Status) Leakage() bool { return s.has(leakage) && !s.Backflow() && !s.Burst() }

// LowTemperature reports whether the water is too cold.
func (s Status) LowTemperature() bool { return s.has(lowTemperature) && !s.Burst() }
