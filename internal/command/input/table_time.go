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

func parseTime(cell string) (t time.Time, zoned, ok bool) {
	if _, rounded := sheet.Identifier(cell); rounded != nil {
		return time.Time{}, false, false
	}
	for _, unit := range []time.Duration{time.Second, time.Millisecond} {
		// Digits such as 202506010800 are a date. As milliseconds they fall outside these years.
		if t, ok := webhookjson.UnixTime([]byte(strings.Replace(cell, ",", ".", 1)), unit); ok {
			return t, true, t.IsZero() || 2000 <= t.Year() && t.Year() < 2200
		}
	}
	return webhookjson.ParseTime(cell)
}
