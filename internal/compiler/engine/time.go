package engine

import (
	"bytes"
	"math/big"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// time returns the time of a raw value, if the number is a clock and that is within the years 1 to 9999.
func (n *number) time(raw uint64) (time.Time, bool) {
	if !n.times.hold(raw) {
		return time.Time{}, false
	}
	c := n.Clock
	if c.Tick >= time.Second {
		return time.Unix(c.Epoch+int64(raw)*int64(c.Tick/time.Second), 0).UTC(), true
	}
	negative, ticks := n.split(raw)
	perSecond := uint64(time.Second / c.Tick)
	seconds, nanos := int64(ticks/perSecond), int64(ticks%perSecond)*int64(c.Tick)
	if negative {
		seconds, nanos = -seconds, -nanos
	}
	return time.Unix(c.Epoch+seconds, nanos).UTC(), true
}

// parseClock returns the raw value of a time.
func (n *number) parseClock(text []byte) (uint64, *fault) {
	moment, err := parseTime(text)
	if err != nil {
		return 0, err
	}
	c := n.Clock
	// A Duration spans 292 years, which is enough for nearly every time.
	raw := uint64(moment.Sub(time.Unix(c.Epoch, 0)) / c.Tick)
	if again, ok := n.time(raw); ok && again.Equal(moment) {
		return raw, nil
	}
	nanos := big.NewInt(moment.Unix() - c.Epoch)
	nanos.Mul(nanos, big.NewInt(int64(time.Second))).Add(nanos, big.NewInt(int64(moment.Nanosecond())))
	ticks, rest := nanos.DivMod(nanos, big.NewInt(int64(c.Tick)), new(big.Int))
	switch {
	case !n.Limits().Contains(ticks):
		return 0, outOfRange(noOffset, "the field cannot hold %s", moment.Format(time.RFC3339))
	case rest.Sign() != 0:
		return 0, tooFine()
	}
	return cellOf(ticks), nil
}

func tooFine() *fault { return outOfRange(noOffset, "the time is finer than the field can hold") }

func appendTime(dst []byte, moment time.Time) []byte {
	return append(moment.AppendFormat(append(dst, '"'), time.RFC3339Nano), '"')
}

// parseTime is stricter than time.Parse, and refuses the digits that it would drop.
func parseTime(text []byte) (time.Time, *fault) {
	const secondsEnd = len("2006-01-02T15:04:05")
	moment, err := time.Parse(time.RFC3339, string(text))
	var fraction, zone []byte
	if err == nil && text[len("2006-01-02T15")] == ':' {
		end := bytes.LastIndexAny(text, "Z+-")
		fraction, zone = text[secondsEnd:end], text[end:]
	}
	moment = moment.UTC()
	switch {
	case zone == nil, len(fraction) > 0 && fraction[0] != '.', len(zone) > 1 && (string(zone[1:3]) > "23" || zone[4] > '5'):
		return moment, malformed("%s is not a time such as 2024-03-05T10:15:30Z", excerpt(text))
	case len(bytes.TrimRight(fraction, "0")) > len(".123456789"):
		return moment, tooFine()
	case moment.Year() < 1 || moment.Year() > 9999:
		return moment, outOfRange(noOffset, "the year %d is outside 1..9999", moment.Year())
	}
	return moment, nil
}

// calendar is a compiled [model.Calendar].
type calendar struct {
	*model.Calendar
	// parts goes from the year to the second. Those that the wire lacks are nil.
	parts    [6]*op
	reserved []*op
	valid    expr
	// others is the object that holds the time and the members beside it, or nil.
	others *object
}

func (c *compiler) calendar(l *layout) *calendar {
	t := l.Calendar
	compiled := &calendar{Calendar: t, valid: c.expr(l, t.Valid)}
	for i, f := range []*model.Field{t.Year, t.Month, t.Day, t.Hour, t.Minute, t.Second} {
		compiled.parts[i] = c.ops[f]
	}
	for _, o := range l.object.members {
		if o.field.Role == model.Reserved {
			compiled.reserved = append(compiled.reserved, o)
		}
	}
	if len(t.Others) > 0 {
		compiled.others = newObject(model.TimeKey)
		for _, f := range t.Others {
			compiled.others.add(c.ops[f])
		}
	}
	return compiled
}

func partsOf(moment time.Time) [6]int {
	year, month, day := moment.Date()
	hour, minute, second := moment.Clock()
	return [6]int{year, int(month), day, hour, minute, second}
}

// time returns the time that the parts name, if they are a real one.
func (c *calendar) time(m *Message, frame int) (time.Time, bool) {
	const farthest = 1 << 24 // beyond every real part, and well within an int
	if c.valid != nil && c.valid(m, frame) == 0 {
		return time.Time{}, false
	}
	var parts [6]int
	for i, o := range c.parts {
		if o == nil {
			continue
		}
		raw := m.cells[frame+o.slot]
		value, ok := times(false, raw, 1)
		if s := o.number.scale; s != nil {
			value, ok = s.numerator(false, raw)
		}
		if !ok || abs(value) > farthest {
			return time.Time{}, false
		}
		parts[i] = int(value)
	}
	if c.Pivot {
		if parts[0] < 0 || parts[0] > 99 {
			return time.Time{}, false
		}
		parts[0] = (parts[0] - c.BaseYear%100 + 100) % 100
	}
	parts[0] += c.BaseYear
	moment := time.Date(parts[0], time.Month(parts[1]), parts[2], parts[3], parts[4], parts[5], 0, time.UTC)
	return moment, partsOf(moment) == parts && parts[0] >= 1 && parts[0] <= 9999
}

// shownTime is like time, but refuses a value whose reserved members say more than a time can.
func (c *calendar) shownTime(m *Message, frame int) (time.Time, bool) {
	for _, o := range c.reserved {
		if !m.isBlank(o, m.cells[frame+o.slot]) {
			return time.Time{}, false
		}
	}
	return c.time(m, frame)
}

// set gives the parts a time, and clears the reserved members.
func (c *calendar) set(m *Message, frame int, text []byte) *fault {
	moment, err := parseTime(text)
	if err != nil {
		return err
	}
	for _, o := range c.reserved {
		m.cells[frame+o.slot] = m.blank(o)
	}
	parts := partsOf(moment)
	if parts[0] -= c.BaseYear; c.Pivot {
		if parts[0] < 0 || parts[0] > 99 {
			return outOfRange(noOffset, "the year %d is outside %d..%d", moment.Year(), c.BaseYear, c.BaseYear+99)
		}
		parts[0] = moment.Year() % 100
	}
	exact := moment.Nanosecond() == 0
	for i, o := range c.parts {
		value := int64(parts[i])
		if o == nil {
			exact = exact && value == 0
			continue
		}
		if s := o.number.scale; s != nil {
			exact = exact && (value-s.Add)%s.Mul == 0
			value = (value - s.Add) / s.Mul
		}
		if m.cells[frame+o.slot], err = o.number.checkInt(value, noOffset); err != nil {
			return fail(err.kind, noOffset, "%s does not fit: %s %s", excerpt(text), o.field.Name, err.reason)
		}
	}
	if !exact {
		return tooFine()
	}
	return nil
}
