package mbus

import (
	"bytes"
	"math/big"
	"slices"
	"strings"
	"time"
)

// Sample is one value of a compact profile.
type Sample struct {
	// Time has no date if the telegram does not say when the value was measured.
	Time Time
	// Value is a [Decimal] or [Invalid]. Where the profile holds increments, it is
	// the total that they lead to.
	Value Value
	Unit  string
}

// profileKind says which way a compact profile runs from its base value.
type profileKind uint8

const (
	noProfile profileKind = iota
	profileForwards
	profileWithRegisters // forwards too
	profileInverse
)

// profileQualifiers are those that a profile has and its samples do not.
var profileQualifiers = map[profileKind]string{profileWithRegisters: "with_registers", profileInverse: "inverse"}

// profileHeader is the length, spacing control and spacing value bytes of a profile's data.
const profileHeader = 3

// pendingProfile is a profile whose base value and time may be yet to come.
type pendingProfile struct {
	index int
	// samples is the meaning of each value.
	samples meaning
}

// baseKey ties a profile to its base value.
type baseKey struct {
	place
	function                   Function
	quantity, unit, qualifiers string
}

func expandProfiles(records []Record, profiles []pendingProfile) {
	dates, bases := findDates(records), map[baseKey]Value{}
	for i := range records {
		r := &records[i]
		key := baseKey{r.place(), r.Function, r.Quantity, r.Unit, strings.Join(r.Qualifiers, " ")}
		if _, twice := bases[key]; twice || slices.Contains(r.Qualifiers, qualifierManufacturer) {
			bases[key] = nil
		} else {
			bases[key] = r.Value
		}
	}
	for _, p := range profiles {
		r, m := &records[p.index], p.samples
		base, _ := bases[baseKey{r.place(), r.Function, m.quantity, m.unit, strings.Join(m.qualifiers, " ")}].(Decimal)
		r.Profile = readProfile(r.Data, m, base.Rat(), dates.at(r.place()).time)
	}
}

// The ways in which a profile gives its values.
const (
	absoluteValues = iota
	increments
	decrements
	signedDifferences
)

// readProfile returns nil if data is no profile. The total is nil and the time has
// no date if the base lacks them.
func readProfile(data []byte, m meaning, total *big.Rat, base Time) []Sample {
	if len(data) <= profileHeader || m.form != formMeasured {
		return nil
	}
	mode, element, elements := data[1]>>6, fixedFormats[data[1]&difCodingMask], data[profileHeader:]
	if element.size == 0 || len(elements)%element.size != 0 {
		return nil
	}
	step, direction := readSpacing(data), 1
	if m.profile == profileInverse {
		direction = -1
	}
	if mode == increments || mode == decrements {
		m.form = formUnsigned
	}
	var samples []Sample
	for b := range slices.Chunk(elements, element.size) {
		value := field{coding: element.coding, bytes: b}.value(m)
		if m.form == formUnsigned && bytes.Count(b, []byte{0xff}) == len(b) {
			value = Invalid("the highest integer marks a missing value")
		}
		if mode != absoluteValues {
			value, total = accumulate(total, value, (mode == decrements) != (direction < 0))
		}
		samples = append(samples, Sample{step.from(base, direction*(len(samples)+1)), value, m.unit})
	}
	return samples
}

// accumulate returns the next total, which is nil from the first unknown one on.
func accumulate(total *big.Rat, difference Value, subtract bool) (Value, *big.Rat) {
	number, ok := difference.(Decimal)
	switch {
	case !ok:
		return difference, nil
	case total == nil:
		return Invalid("the value that this increment counts from is not known"), nil
	case subtract:
		total.Sub(total, number.Rat())
	default:
		total.Add(total, number.Rat())
	}
	return newDecimal(total), total
}

// spacing is the time between stored values. The zero value means that it is not known.
type spacing struct {
	fixed      time.Duration
	halfMonths int
}

// readSpacing takes the data of a profile.
func readSpacing(data []byte) spacing {
	const longestCount, halfMonthly, inMonths = 250, 253, 254
	switch unit, count := timeUnit(data[1]>>4&3), data[2]; {
	case count <= longestCount:
		return spacing{fixed: time.Duration(count) * time.Duration(secondsIn[unit]) * time.Second}
	case count == halfMonthly && unit == days:
		return spacing{halfMonths: 1}
	case count == inMonths:
		return spacing{halfMonths: 2 * [...]int{0, 6, 3, 1}[unit]}
	}
	return spacing{}
}

// withinDay reports whether the steps are not whole days, and so do not follow the clock when it changes.
func (s spacing) withinDay() bool { return s.fixed%(24*time.Hour) != 0 }

// from returns the time that is some steps from base, with no date if that is not known.
func (s spacing) from(base Time, steps int) Time {
	switch {
	case !base.HasDate || s == spacing{}:
		return Time{}
	case s.fixed != 0:
		later := time.Unix(base.In(time.UTC).Unix()+int64(steps)*int64(s.fixed/time.Second), 0).UTC()
		base.HasClock = base.HasClock || s.withinDay()
		base.Year, base.Month, base.Day = later.Date()
		base.Hour, base.Minute, base.Second = later.Clock()
		return base
	}
	// The end of a month leads to the ends of the others.
	const endOfMonth = 31
	day, halves := base.Day, steps*s.halfMonths
	if day == daysIn(base.Year, base.Month) {
		day = endOfMonth
	}
	if halves%2 != 0 {
		other, ok := map[int]int{1: 16, 16: 1, 15: endOfMonth, endOfMonth: 15}[day]
		if !ok {
			return Time{}
		}
		if halves++; other > day {
			halves -= 2
		}
		day = other
	}
	base.Year, base.Month, _ = time.Date(base.Year, base.Month+time.Month(halves/2), 1, 0, 0, 0, 0, time.UTC).Date()
	base.Day = min(day, daysIn(base.Year, base.Month))
	return base
}

func daysIn(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
}
