package yamlfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// ParseUnixTime reads an RFC 3339 time or decimal Unix seconds that fit 32 bits.
func ParseUnixTime(text string) (uint32, error) {
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil {
		if len(text) == len("20270131") {
			// As an expiry that would be long past, and as a start it would mean now.
			return 0, fmt.Errorf("%s as Unix seconds is in 1970: write a date as in 2027-01-31T02:00:00Z", text)
		}
		return uint32(seconds), nil
	}
	// The date command puts a space for the T, or no colon in the offset.
	joined := strings.Replace(text, " ", "T", 1)
	t, err := time.Parse(time.RFC3339, joined)
	if err != nil {
		t, err = time.Parse("2006-01-02T15:04:05Z0700", joined)
	}
	switch {
	case err != nil:
		return 0, fmt.Errorf("%s is not a time with a zone, such as 2027-01-31T02:00:00Z, nor Unix seconds up to %d", printable.Quote(text), uint32(math.MaxUint32))
	case t.Unix() < 0 || t.Unix() > math.MaxUint32 || t.Nanosecond() != 0:
		return 0, fmt.Errorf("%s is not a whole second from 1970 to 2106", printable.Quote(text))
	}
	return uint32(t.Unix()), nil
}

// ParseDuration reads a duration with its unit, and returns it as a number of ticks.
func ParseDuration(text string, tick time.Duration) (uint32, error) {
	d, err := time.ParseDuration(text)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%s is not a duration with a unit, such as 500ms, 30s or 2m", printable.Quote(text))
	case d < 0 || d%tick != 0 || d/tick > math.MaxUint32:
		return 0, fmt.Errorf("%s is not a multiple of %v from 0 to %v", printable.Quote(text), tick, math.MaxUint32*tick)
	}
	return uint32(d / tick), nil
}
