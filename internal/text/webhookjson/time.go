package webhookjson

import (
	"time"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// Time reads a time with its zone, as [ParseTime] does. An empty string is no time.
func (o Object) Time(path string) time.Time {
	text := o.Text(path)
	if len(text) == 0 {
		return time.Time{}
	}
	t, zoned, ok := ParseTime(string(text))
	if !ok || !zoned {
		o.Fail(path, "an RFC 3339 time")
		return time.Time{}
	}
	return t
}

// ParseTime reads RFC 3339, and the forms near it that databases and spreadsheets write.
// The result is in UTC, as a time without a zone is taken to be. It takes no date such as
// 01/06/2025, in which day and month cannot be told apart.
func ParseTime(text string) (t time.Time, zoned, ok bool) {
	parses := func(layout string) bool {
		parsed, err := time.Parse(layout, text)
		t = parsed.UTC()
		return err == nil && t.Year() >= 1 && t.Year() <= 9999
	}
	if parses(time.RFC3339) {
		return t, true, true
	}
	for _, date := range []string{"2006-01-02 ", "2006-01-02T", "2006/01/02 ", "2.1.2006 "} {
		for _, clock := range []string{"15:04:05", "15:04"} {
			for _, zone := range []string{"", "Z07:00", " Z07:00", "Z0700", " Z0700", "Z07", " UTC", " GMT", " -0700 MST"} {
				if parses(date + clock + zone) {
					return t, zone != "", true
				}
			}
		}
	}
	return time.Time{}, false, false
}

// UnixMilli reads milliseconds since 1970, as [UnixTime] does.
func (o Object) UnixMilli(path string) time.Time {
	return o.unix(path, time.Millisecond, "milliseconds since 1970")
}

// Unix reads seconds since 1970, as [UnixTime] does.
func (o Object) Unix(path string) time.Time { return o.unix(path, time.Second, "seconds since 1970") }

func (o Object) unix(path string, unit time.Duration, want string) time.Time {
	v := o.Value(path)
	t, ok := UnixTime(v.Text(), unit)
	if !ok && present(v) {
		o.Fail(path, want)
	}
	return t
}

// UnixTime reads a number of units since 1970, to the nanosecond. The unit is a second
// or a part of one. Zero is no time. Only the years 1973 to 5138 are taken, which
// refuses a number that makes sense only in a unit 1,000 times as large or small.
func UnixTime(text []byte, unit time.Duration) (time.Time, bool) {
	if !jsonscan.IsNumber(text) {
		return time.Time{}, false
	}
	d, ok := jsonscan.ParseDecimal(text)
	if !ok || d.Negative || d.Units == 0 {
		return time.Time{}, ok && d.Units == 0
	}
	whole, fraction := d.Units, uint64(0) // the fraction in nanoseconds
	for range d.Places {
		whole, fraction = whole/10, (whole%10*uint64(unit)+fraction)/10
	}
	perSecond := uint64(time.Second / unit)
	seconds := whole / perSecond
	if seconds < 1e8 || seconds >= 1e11 {
		return time.Time{}, false
	}
	return time.Unix(int64(seconds), int64(whole%perSecond*uint64(unit)+fraction)).UTC(), true
}
