package readout

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/tables"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// role is what a table keeps a value as.
type role int

const (
	asTotal role = iota
	asDemand
	asPresent
	asInterval
)

// series is a reading that lacks only its time and value.
type series struct {
	meaning
	meterwire.Reading
}

// seriesOf names the readings of a source in a role.
func (r *reader) seriesOf(m meaning, as role) series {
	switch {
	case m.reason != "":
	case as == asTotal && !m.form.isEnergy():
		m.reason = fmt.Sprintf("it is kept as a total, but its unit is that of a %s", m.measure.quantity)
	case as == asDemand && m.form.isEnergy():
		m.reason = "it is kept as a demand, but its unit is that of an energy; give its unit"
	}
	s := series{m, meterwire.Reading{Device: r.Device, Channel: m.channel, Quantity: m.measure.quantity, Unit: m.measure.symbol, Kind: meterwire.KindMomentary}}
	switch {
	case m.reason != "":
		s.Channel, s.Quantity, s.Unit, s.Auxiliary = m.name, QuantityRaw, "", true
	case m.form.isEnergy():
		s.Quantity, s.Unit = m.measure.energy, m.measure.symbol+"h"
	case m.measure.isPower() && (as == asDemand || m.form == averaged):
		s.Quantity = m.measure.demand
	}
	switch isEnergy := m.reason == "" && m.form.isEnergy(); {
	case as == asInterval && (m.reason != "" || m.form != momentary):
		s.Kind = meterwire.KindInterval
	case as == asTotal || isEnergy:
		s.Kind = meterwire.KindTotal
	}
	if m.reason == "" && m.harmonic {
		s = s.marked("harmonic")
	}
	if m.reason == "" && m.form == accumulatedSinceEvent && as != asInterval {
		s = s.marked("since_event")
	}
	return s
}

// marked sets the readings apart by a word in their channel, and makes them auxiliary.
func (s series) marked(word string) series {
	if word != "" {
		s.Channel, s.Auxiliary = join(s.Channel, word), true
	}
	return s
}

// tally is what may be added up across channels.
type tally struct {
	quantity meterwire.Quantity
	kind     meterwire.Kind
}

// settle tells apart series that look the same, and leaves just one count of each
// energy, power and demand without the auxiliary mark.
func (r *reader) settle(all []*series) {
	type look struct {
		tally
		channel string
	}
	seen, candidates := map[look]int{}, map[tally][]string{}
	for _, s := range all {
		key := look{tally{s.Quantity, s.Kind}, s.Channel}
		if seen[key]++; seen[key] > 1 {
			*s = s.marked("repeat_" + strconv.Itoa(seen[key]))
		}
		if !s.Auxiliary {
			candidates[key.tally] = append(candidates[key.tally], s.channel)
		}
	}
	for _, s := range all {
		if key := (tally{s.Quantity, s.Kind}); !s.Auxiliary && s.measure.isPower() {
			if r.counted[key] == nil {
				r.counted[key] = oneCount(candidates[key])
			}
			s.Auxiliary = !slices.Contains(r.counted[key], s.channel)
		}
	}
}

// oneCount picks channels that do not overlap: one direction, or else its phases.
func oneCount(channels []string) []string {
	directions := []string{"forward", "", "net", "sum"}
	for _, direction := range directions {
		if slices.Contains(channels, direction) {
			return []string{direction}
		}
	}
	for _, direction := range directions {
		phases := []string{join(direction, "phase_a"), join(direction, "phase_b"), join(direction, "phase_c")}
		if slices.ContainsFunc(phases, func(phase string) bool { return slices.Contains(channels, phase) }) {
			return phases
		}
	}
	return nil
}

// emit adds a reading or a raw value.
func (r *reader) emit(s series, number *tables.Number, at time.Time) {
	value, ok := number.Value()
	s.Time, s.Value = at, value
	switch {
	case !ok:
		r.warnf("%s holds something that is not a number, and gives no reading there", s.name)
	case s.reason != "":
		r.out.Raw = append(r.out.Raw, RawValue{s.Reading, s.name, s.reason})
	default:
		s.Value = exact.Float(value, 64).Mul(s.factor).Float()
		r.out.Readings = append(r.out.Readings, s.Reading)
	}
}
