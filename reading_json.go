package meterwire

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// The first and last Unix second of the years 0 to 9999.
const firstSecond, lastSecond = -62167219200, 253402300799

// MarshalJSON writes the time in UTC, and escapes whatever could act on a terminal.
func (r Reading) MarshalJSON() ([]byte, error) {
	const usualSize = 160
	return r.AppendJSON(make([]byte, 0, usualSize))
}

// AppendJSON appends what MarshalJSON returns to dst. It allocates only to escape text.
// It refuses a value that is not finite or a year beyond 0 to 9999, and then returns dst as it was.
func (r Reading) AppendJSON(dst []byte) ([]byte, error) {
	if math.IsNaN(r.Value) || math.IsInf(r.Value, 0) {
		return dst, fmt.Errorf("reading of %q: %v is not a value: %w", r.Quantity, r.Value, ErrRange)
	}
	buf := append(dst, '{')
	if r.Device != "" {
		buf = append(appendString(append(buf, `"device":`...), r.Device), ',')
	}
	if !r.Time.IsZero() {
		if seconds := r.Time.Unix(); seconds < firstSecond || seconds > lastSecond {
			return dst, fmt.Errorf("reading of %q: the year %d is outside 0..9999: %w", r.Quantity, r.Time.UTC().Year(), ErrRange)
		}
		buf = append(appendTime(append(buf, `"time":"`...), r.Time), `",`...)
	}
	if r.Channel != "" {
		buf = append(appendString(append(buf, `"channel":`...), r.Channel), ',')
	}
	buf = appendString(append(buf, `"quantity":`...), string(r.Quantity))
	buf = appendNumber(append(buf, `,"value":`...), r.Value)
	if r.Unit == UnitCelsius {
		buf = append(buf, `,"unit":"`+UnitCelsius+`"`...)
	} else if r.Unit != "" {
		buf = appendString(append(buf, `,"unit":`...), string(r.Unit))
	}
	buf = appendString(append(buf, `,"kind":`...), string(r.Kind))
	if r.Interval != 0 {
		seconds := r.Interval.Seconds()
		if r.Interval%time.Millisecond == 0 {
			seconds = float64(r.Interval.Milliseconds()) / 1000 // rounds once, where Seconds rounds twice
		}
		buf = appendNumber(append(buf, `,"interval_seconds":`...), seconds)
	}
	if r.Auxiliary {
		buf = append(buf, `,"auxiliary":true`...)
	}
	return append(buf, '}'), nil
}

// appendTime writes what time.RFC3339Nano gives in UTC, in a fraction of the time.
func appendTime(dst []byte, t time.Time) []byte {
	year, month, day := t.UTC().Date()
	second := uint32((t.Unix() - firstSecond) % (24 * 60 * 60))
	start := len(dst)
	dst = append(dst, "0000-00-00T00:00:00"...)
	text := (*[19]byte)(dst[start:])
	put := func(at int, n uint32) { text[at], text[at+1] = '0'+byte(n/10), '0'+byte(n%10) }
	put(0, uint32(year)/100)
	put(2, uint32(year)%100)
	put(5, uint32(month))
	put(8, uint32(day))
	put(11, second/3600)
	put(14, second/60%60)
	put(17, second%60)
	if nanos := uint32(t.Nanosecond()); nanos != 0 {
		for dst = append(dst, '.'); nanos != 0; nanos = nanos % 1e8 * 10 {
			dst = append(dst, '0'+byte(nanos/1e8))
		}
	}
	return append(dst, 'Z')
}

// plain marks the bytes that stand for themselves in a string of encoding/json.
var plain = func() (set [256]bool) {
	for c := ' '; c <= '~'; c++ {
		set[c] = c != '"' && c != '\\' && c != '<' && c != '>' && c != '&'
	}
	return set
}()

func appendString(dst []byte, text string) []byte {
	for i := range len(text) {
		if !plain[text[i]] {
			quoted, _ := json.Marshal(text) // no string fails
			return append(dst, printable.Text(string(quoted))...)
		}
	}
	return append(append(append(dst, '"'), text...), '"')
}

// appendNumber writes a finite number as encoding/json does.
func appendNumber(dst []byte, v float64) []byte {
	// Most values are short decimals, and no two of up to 15 digits have the same float64.
	if v > 0 && v < 1e12 || math.Float64bits(v) == 0 {
		if n := int64(v*1000 + 0.5); float64(n)/1000 == v {
			dst = strconv.AppendInt(dst, n/1000, 10)
			if n %= 1000; n != 0 {
				dst = append(dst, '.')
			}
			for ; n != 0; n = n % 100 * 10 {
				dst = append(dst, '0'+byte(n/100))
			}
			return dst
		}
	}
	if size := math.Abs(v); size == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
	dst = strconv.AppendFloat(dst, v, 'e', -1, 64)
	if last := len(dst) - 1; string(dst[last-3:last]) == "e-0" {
		return append(dst[:last-1], dst[last])
	}
	return dst
}

type readingJSON struct {
	Device          string    `json:"device,omitempty"`
	Time            time.Time `json:"time,omitzero"`
	Channel         string    `json:"channel,omitempty"`
	Quantity        Quantity  `json:"quantity"`
	Value           *float64  `json:"value"`
	Unit            Unit      `json:"unit,omitempty"`
	Kind            Kind      `json:"kind"`
	IntervalSeconds float64   `json:"interval_seconds,omitempty"`
	Auxiliary       bool      `json:"auxiliary,omitempty"`
}

// UnmarshalJSON reads what MarshalJSON writes. It requires quantity, value and
// kind, so that a missing value is never taken for zero.
func (r *Reading) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	var in readingJSON
	if err := json.Unmarshal(data, &in); err != nil {
		return fmt.Errorf("reading: %w", err)
	}
	if in.Quantity == "" || in.Value == nil || in.Kind == "" {
		return fmt.Errorf("reading: %w: quantity, value and kind are required", ErrJSON)
	}
	nanoseconds := math.Round(in.IntervalSeconds * float64(time.Second))
	if nanoseconds < 0 || nanoseconds >= math.MaxInt64 {
		return fmt.Errorf("reading: interval_seconds: %w", ErrRange)
	}
	*r = Reading{
		Device: in.Device, Time: in.Time, Channel: in.Channel, Quantity: in.Quantity,
		Value: *in.Value, Unit: in.Unit, Kind: in.Kind, Interval: time.Duration(nanoseconds),
		Auxiliary: in.Auxiliary,
	}
	return nil
}
