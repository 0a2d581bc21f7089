package interp

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// The bits of the NaNs that the JSON form calls plain "NaN".
const (
	quietNaN32 = 0x7fc00000
	quietNaN64 = 0x7ff8000000000000
)

// AppendItemJSON appends the JSON form of one value of a field: for a list, of one item.
func AppendItemJSON(dst []byte, f *model.Field, value model.Value) []byte {
	switch t := f.Type.(type) {
	case *model.Int:
		return appendInt(dst, t, value.(model.Number).Int)
	case *model.Float:
		return appendFloat(dst, t, value.(model.Number).Uint64())
	case *model.Struct:
		return appendRecord(dst, value.(*model.Record), false)
	case *model.Union:
		return appendRecord(dst, value.(*model.Record), true)
	case *model.Text:
		data := value.(model.Data)
		if utf8.Valid(data) {
			return AppendString(dst, string(data))
		}
		return fmt.Appendf(dst, `{"hex":"%x"}`, []byte(data))
	}
	return AppendString(dst, hex.EncodeToString(value.(model.Data)))
}

func appendRecord(dst []byte, record *model.Record, isCase bool) []byte {
	if moment, ok := calendarTime(record); ok {
		return AppendString(dst, moment.Format(time.RFC3339Nano))
	}
	dst = append(dst, '{')
	empty := len(dst)
	key := func(name string) {
		if len(dst) > empty {
			dst = append(dst, ',')
		}
		dst = append(AppendString(dst, name), ':')
	}
	if isCase {
		key(model.CaseKey)
		dst = AppendString(dst, record.Struct.Name)
	}
	for _, f := range record.Struct.Kept() {
		value := record.Fields[f]
		if value == nil || f.Role == model.Reserved && isZero(value) {
			continue
		}
		key(f.Name)
		if f.List == nil {
			dst = AppendItemJSON(dst, f, value)
			continue
		}
		dst = append(dst, '[')
		for i, item := range value.(model.Items) {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = AppendItemJSON(dst, f, item)
		}
		dst = append(dst, ']')
	}
	return append(dst, '}')
}

// isZero reports whether a reserved value has no bit set.
func isZero(value model.Value) bool {
	if n, ok := value.(model.Number); ok {
		return n.Sign() == 0
	}
	data, _ := value.(model.Data)
	return !slices.ContainsFunc(data, func(b byte) bool { return b != 0 })
}

func appendInt(dst []byte, t *model.Int, raw *big.Int) []byte {
	switch {
	case isSentinel(t, raw):
		return append(dst, "null"...)
	case t.Bool && raw.BitLen() <= 1:
		return strconv.AppendBool(dst, raw.Sign() != 0)
	case t.Clock != nil && t.Clock.Real().Contains(raw):
		return AppendString(dst, clockTime(t.Clock, raw).Format(time.RFC3339Nano))
	case t.Enum != nil:
		for _, v := range t.Enum.Values {
			if v.Value.Cmp(raw) == 0 {
				return AppendString(dst, v.Name)
			}
		}
	}
	if t.Wide() {
		return AppendString(dst, decimal(t, raw))
	}
	return append(dst, decimal(t, raw)...)
}

func appendFloat(dst []byte, t *model.Float, bits uint64) []byte {
	value, quietNaN := math.Float64frombits(bits), uint64(quietNaN64)
	if t.Bits == 32 {
		value, quietNaN = float64(math.Float32frombits(uint32(bits))), quietNaN32
	}
	switch {
	case bits == quietNaN:
		return append(dst, `"NaN"`...)
	case math.IsNaN(value):
		return fmt.Appendf(dst, `"NaN(%#x)"`, bits)
	case math.IsInf(value, 1):
		return append(dst, `"Infinity"`...)
	case math.IsInf(value, -1):
		return append(dst, `"-Infinity"`...)
	}
	// Marshal refuses only the floats above.
	text, _ := json.Marshal(value)
	if t.Bits == 32 {
		text, _ = json.Marshal(float32(value))
	}
	return append(dst, text...)
}

// AppendString appends UTF-8 text as a JSON string that is safe on a terminal.
func AppendString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r <= 0x1f, 0x7f <= r && r <= 0x9f, r == 0x061c, r == 0x200e, r == 0x200f,
			0x2028 <= r && r <= 0x202e, 0x2066 <= r && r <= 0x2069, r == 0xfeff:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
