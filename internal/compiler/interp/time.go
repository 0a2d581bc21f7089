package interp

import (
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

const nanosPerSecond = int64(time.Second)

// clockTime returns the time of a raw value that is within [model.Clock.Real].
func clockTime(c *model.Clock, raw *big.Int) time.Time {
	seconds, nanos := new(big.Int).Mul(raw, big.NewInt(int64(c.Tick))), new(big.Int)
	seconds.DivMod(seconds, big.NewInt(nanosPerSecond), nanos)
	return time.Unix(c.Epoch+seconds.Int64(), nanos.Int64()).UTC()
}

// clockTicks returns the raw value of a time, or false if it is between two ticks.
func clockTicks(c *model.Clock, moment time.Time) (*big.Int, bool) {
	nanos := new(big.Int).Mul(big.NewInt(moment.Unix()-c.Epoch), big.NewInt(nanosPerSecond))
	nanos.Add(nanos, big.NewInt(int64(moment.Nanosecond())))
	ticks, rest := new(big.Int).DivMod(nanos, big.NewInt(int64(c.Tick)), new(big.Int))
	return ticks, rest.Sign() == 0
}

func calendarFields(c *model.Calendar) [6]*model.Field {
	return [6]*model.Field{c.Year, c.Month, c.Day, c.Hour, c.Minute, c.Second}
}

func calendarParts(moment time.Time) [6]int {
	return [6]int{moment.Year(), int(moment.Month()), moment.Day(), moment.Hour(), moment.Minute(), moment.Second()}
}

// calendarTime returns the time that says all that a record holds, if there is one.
func calendarTime(record *model.Record) (time.Time, bool) {
	c := record.Struct.Calendar
	if c == nil {
		return time.Time{}, false
	}
	for f, value := range record.Fields {
		if f.Role == model.Reserved && !isZero(value) {
			return time.Time{}, false
		}
	}
	var parts [6]int
	for i, f := range calendarFields(c) {
		if n, ok := record.Fields[f].(model.Number); ok {
			if n.BitLen() > 24 {
				return time.Time{}, false
			}
			parts[i] = int(n.Int64())
		}
	}
	parts[0] += c.BaseYear
	moment := time.Date(parts[0], time.Month(parts[1]), parts[2], parts[3], parts[4], parts[5], 0, time.UTC)
	return moment, calendarParts(moment) == parts && parts[0] >= 1 && parts[0] <= 9999
}

func readCalendar(st *model.Struct, text string, at place) (*model.Record, *fault) {
	moment, err := parseTime(text, at)
	if err != nil {
		return nil, err
	}
	if moment.Nanosecond() != 0 {
		return nil, at.fail(meterwire.ErrRange, "%s is finer than the field", excerpt(text))
	}
	record := &model.Record{Struct: st, Fields: map[*model.Field]model.Value{}}
	for _, f := range st.Kept() {
		record.Fields[f] = Zero(f)
	}
	parts := calendarParts(moment)
	parts[0] -= st.Calendar.BaseYear
	for i, f := range calendarFields(st.Calendar) {
		raw := big.NewInt(int64(parts[i]))
		if f == nil {
			if parts[i] != 0 {
				return nil, at.fail(meterwire.ErrRange, "%s is finer than the field", excerpt(text))
			}
			continue
		}
		if err := checkNumber(f, raw, at); err != nil {
			return nil, at.fail(err.kind, "%s does not fit: %s %s", excerpt(text), f.Name, err.reason)
		}
		record.Fields[f] = model.Number{Int: raw}
	}
	return record, nil
}

// rfc3339 is stricter than time.Parse, and finds the digits that it would drop.
var rfc3339 = regexp.MustCompile(`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9}(\d*))?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$`)

func parseTime(text string, at place) (time.Time, *fault) {
	match := rfc3339.FindStringSubmatch(text)
	moment, err := time.Parse(time.RFC3339, text)
	moment = moment.UTC()
	switch {
	case match == nil || err != nil:
		return moment, at.fail(meterwire.ErrJSON, "%s is not a time such as 2024-01-31T12:00:00Z", excerpt(text))
	case strings.Trim(match[1], "0") != "":
		return moment, at.fail(meterwire.ErrRange, "%s is finer than the field", excerpt(text))
	case moment.Year() < 1 || moment.Year() > 9999:
		return moment, at.fail(meterwire.ErrRange, "%s is outside the years 1 to 9999", excerpt(text))
	}
	return moment, nil
}
