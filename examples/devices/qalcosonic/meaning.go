package qalcosonic

import "fmt"

// CurrentLiters is [DailyLog.NowLiters] with an error that says why there is no value.
func (m *DailyLog) CurrentLiters() (uint64, error) {
	liters, ok := m.NowLiters()
	if !ok {
		return 0, fmt.Errorf("qalcosonic: the meaning of multiplier %d is not known", m.Multiplier)
	}
	return uint64(liters), nil
}

// PipeEmpty is [Status.IsDry].
func (s Status) PipeEmpty() bool { return s.IsDry() }

// Backflow is [Status.HasBackflow].
func (s Status) Backflow() bool { return s.HasBackflow() }

// Burst is [Status.HasBurst].
func (s Status) Burst() bool { return s.HasBurst() }

// Leakage is [Status.HasLeak].
func (s Status) Leakage() bool { return s.HasLeak() }

// LowTemperature is [Status.IsCold].
func (s Status) LowTemperature() bool { return s.IsCold() }
