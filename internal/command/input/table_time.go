package input

import (
	"fmt"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/sheet"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

func (t *table) readTime(row sheet.Row, uplink *meterwire.Uplink) error {
	cell := t.time.of(row)
	if date := t.date.of(row); date != "" && strings.IndexByte(cell, ':') <= len("15") && strings.Contains(cell, ":") {
		cell = date + " " + cell
	}
	if cell == "" {
		return nil
	}
	at, zoned, ok := parseTime(cell)
	if !ok {
		return fmt.Errorf("time %s: write it as 2025-06-01T08:00:00Z, or as seconds or milliseconds since 1970", printable.Quote(cell))
	}
	if uplink.ReceivedAt = at; zoned || t.sawNoZone || strings.HasSuffix(t.time.name, "utc") {
		return nil
	}
	t.sawNoZone = true
	return cli.Warningf("times without a zone, such as %s, are taken as UTC", printable.Quote(cell))
}

// parseTime takes no date such as 01/06/2025, in which day and month cannot be told apart.
func parseTime(cell string) (t time.Time, zoned, ok bool) {
	if t, err := time.Parse(time.RFC3339, cell); err == nil {
		return t.UTC(), true, inRange(t)
	}
	if _, rounded := sheet.Identifier(cell); rounded != nil {
		return time.Time{}, false, false
	}
	for _, unit := range []time.Duration{time.Second, time.Millisecond} {
		// Digits such as 202506010800 are a date. As milliseconds they fall outside these years.
		if t, ok := webhookjson.UnixTime([]byte(strings.Replace(cell, ",", ".", 1)), unit); ok {
			return t, true, t.IsZero() || 2000 <= t.Year() && t.Year() < 2200
		}
	}
	for _, date := range []string{"2006-01-02 ", "2006-01-02T", "2006/01/02 ", "2.1.2006 "} {
		for _, clock := range []string{"15:04:05", "15:04"} {
			for _, zone := range []string{"", "Z07:00", " Z07:00", "Z0700", " Z0700", "Z07", " UTC", " GMT", " -0700 MST"} {
				if t, err := time.Parse(date+clock+zone, cell); err == nil {
					return t.UTC(), zone != "", inRange(t)
				}
			}
		}
	}
	return time.Time{}, false, false
}

func inRange(t time.Time) bool { return t.UTC().Year() >= 1 && t.UTC().Year() <= 9999 }
