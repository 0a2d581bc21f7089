package interp

import (
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Entry is one innermost field of a packet.
type Entry struct {
	// Path is as in an error, such as "payload.samples[3].forward".
	Path  string
	Field *model.Field
	// Offset and Size give the bytes that hold the field: for a bit field its whole
	// container, and for a packed one the bytes that it touches.
	Offset, Size int
	// Bits is empty for whole bytes. Otherwise it is such as "7", "2-5" or "0,4-6",
	// where 0 is the least significant bit of those bytes read as one integer.
	Bits string
	// Value is the JSON form, with quotes only around text, and so is safe on a
	// terminal. Constants, checksums and reserved bits are in hexadecimal.
	Value string
	Unit  string
}

// note completes an entry that has its place, and adds it to the trace.
func (d *decoder) note(entry Entry, f *model.Field, path string, value func() string) {
	if d.tracing {
		entry.Path, entry.Field, entry.Value, entry.Unit = path, f, value(), f.Unit
		d.trace = append(d.trace, entry)
	}
}

func show(f *model.Field, value model.Value) string {
	text := string(AppendItemJSON(nil, f, value))
	if _, isText := f.Type.(*model.Text); isText {
		return text
	}
	return strings.Trim(text, `"`)
}

func containerBits(member *model.Field) string {
	if member.BitMask == 0 {
		return bitRange(member.BitOffset, member.BitOffset+member.Type.(*model.Int).Bits-1)
	}
	var ranges []string
	for bit := 0; bit < 64; bit++ {
		first := bit
		for member.BitMask>>bit&1 == 1 {
			bit++
		}
		if bit > first {
			ranges = append(ranges, bitRange(first, bit-1))
		}
	}
	return strings.Join(ranges, ",")
}

func bitRange(first, last int) string {
	if first == last {
		return strconv.Itoa(first)
	}
	return strconv.Itoa(first) + "-" + strconv.Itoa(last)
}
