package engine

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"iter"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Span is one innermost field of a packet.
type Span struct {
	// Path is as in an error, such as "payload.samples[3].forward".
	Path string
	// Field is nil for a list's terminator, and for a part of an external value.
	Field *model.Field
	// Computed is set in place of Field for a computed field, whose Size is 0.
	Computed *model.Computed
	// Offset and Size give the bytes that hold the field: for a bit field its whole
	// container, and for a packed one the bytes that it touches.
	Offset, Size int
	// Bits is empty for whole bytes. Otherwise it is such as "7", "2-5" or "0,4-6",
	// where 0 is the least significant bit of those bytes read as one integer.
	// The ranges of a number in several come with the most significant first.
	Bits string
	// Order is that of the bytes in which Bits counts.
	Order model.ByteOrder
	// Value is the JSON form, with quotes only around text, and so is safe on a
	// terminal. Constants, checksums and reserved bits are in hexadecimal.
	Value string
	Unit  string
}

// Mask returns nil for whole bytes, and otherwise a byte for each of the span's, with the field's bits set.
func (s Span) Mask() []byte {
	if s.Bits == "" {
		return nil
	}
	mask := make([]byte, s.Size)
	for part := range strings.SplitSeq(s.Bits, ",") {
		low, high, _ := strings.Cut(part, "-")
		first, _ := strconv.Atoi(low)
		last, _ := strconv.Atoi(high)
		for bit := first; bit <= max(first, last); bit++ {
			mask[wireIndex(bit/8, s.Size, s.Order)] |= 1 << (bit % 8)
		}
	}
	return mask
}

// Spans returns the innermost fields of the last packet in wire order, one at a time.
// If the packet was refused they are those that were read, a field with a wrong value included.
// Computed fields follow the others of their struct.
func (m *Message) Spans() iter.Seq[Span] { return m.spans(context{}) }

// SpansAt is to Spans what [Message.AppendJSONAt] is to AppendJSON.
func (m *Message) SpansAt(receivedAt time.Time) iter.Seq[Span] {
	return m.spans(context{given: true, receivedAt: receivedAt})
}

func (m *Message) spans(ctx context) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		if m.state == empty {
			return
		}
		// Decoding again keeps the bookkeeping out of every other decode.
		again := &Message{codec: m.codec, layout: m.layout, params: m.params}
		d := decoder{m: again, trace: &tracer{m: again, ctx: ctx, yield: yield}}
		d.message(m.packet())
	}
}

// tracer follows a decoder, and knows the path of the field that it is in. The methods
// that keep the path do nothing on a nil tracer.
type tracer struct {
	m     *Message
	ctx   context
	yield func(Span) bool
	done  bool
	path  []byte
	text  []byte
}

// enterField and enterItem make the path longer, and return what to give to leave.
func (t *tracer) enterField(o *op) int {
	if t == nil {
		return 0
	}
	return t.enter(o.field.Name, 0)
}

func (t *tracer) enterItem(i int) int {
	if t == nil {
		return 0
	}
	return t.enter("", i)
}

func (t *tracer) enter(name string, index int) int {
	outer := len(t.path)
	switch {
	case name == "":
		t.path = append(strconv.AppendInt(append(t.path, '['), int64(index), 10), ']')
	case outer > 0:
		t.path = append(append(t.path, '.'), name...)
	default:
		t.path = append(t.path, name...)
	}
	return outer
}

func (t *tracer) leave(outer int) {
	if t != nil {
		t.path = t.path[:outer]
	}
}

// note reports a field. For an integer it takes the bits on the wire, and otherwise the cell.
func (t *tracer) note(o *op, cell uint64, at, size int, bits string) {
	if t.done {
		return
	}
	span := Span{Path: string(t.path), Field: o.field, Offset: at, Size: size, Bits: bits, Value: t.show(o, cell), Unit: o.field.Unit}
	switch {
	case o.packing == model.LSBFirst:
		span.Order = model.Little
	case o.group != nil:
		span.Order = o.group.word.orderIn(t.m)
	}
	t.done = !t.yield(span)
}

// noteBytes reports bytes that have no other value, under a name inside the current path.
func (t *tracer) noteBytes(f *model.Field, name string, at, size int) {
	t.done = t.done || !t.yield(Span{Path: Join(string(t.path), name), Field: f, Offset: at, Size: size, Value: hex.EncodeToString(t.m.data[at : at+size])})
}

// noteComputed reports the computed fields of a struct that ends at at, and each item of a list.
func (t *tracer) noteComputed(l *layout, frame, at int) {
	// Past the limit of steps there are no more computed fields to show.
	_ = t.m.shown(l, frame, &t.ctx, func(o outcome) {
		path := Join(string(t.path), o.Name)
		note := func(path string, value []byte) {
			if o.Sort != model.TextSort {
				value = bytes.Trim(value, `"`)
			}
			t.done = t.done || !t.yield(Span{Path: path, Computed: o.Computed, Offset: at, Value: string(value), Unit: o.Unit})
		}
		if !o.List || len(o.results) == 0 {
			note(path, o.appendJSON(nil))
			return
		}
		for i := range o.results {
			note(Index(path, i), o.results[i].appendJSON(nil, o.Sort))
		}
	})
}

func (t *tracer) show(o *op, cell uint64) string {
	if n, role := o.number, o.field.Role; o.kind == intKind {
		raw, valid := n.raw(cell)
		if !valid || role == model.Checksummed || role == model.Reserved || role == model.Const && n.Enum == nil {
			return fmt.Sprintf("0x%0*x", (n.Bits+3)/4, cell)
		}
		cell = raw
	}
	t.text, _ = (&jsonWriter{Message: t.m}).appendItem(t.text[:0], o, cell)
	if o.kind == textKind {
		return string(t.text)
	}
	return string(bytes.Trim(t.text, `"`))
}

// external reports the parts of an external value, or else its bytes.
func (t *tracer) external(o *op, value External, at int, data []byte) {
	path := string(t.path)
	spanner, ok := value.(Spanner)
	switch {
	case t.done:
	case !ok || len(data) == 0:
		t.noteBytes(o.field, "", at, len(data))
	default:
		spanner.Spans(data, func(inner string, offset, size int, value, unit string) bool {
			offset = min(max(offset, 0), len(data))
			span := Span{Path: Join(path, inner), Offset: at + offset, Size: min(max(size, 0), len(data)-offset), Value: printable.Text(value), Unit: unit}
			t.done = t.done || !t.yield(span)
			return !t.done
		})
	}
}

func containerBits(member *model.Field) string {
	var ranges []string
	for _, r := range member.Type.(*model.Int).BitRanges {
		ranges = append(ranges, bitRange(r.Low, r.Low+r.Width-1))
	}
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
