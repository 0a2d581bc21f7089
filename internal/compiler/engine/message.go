package engine

import (
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

const (
	// maxCells bounds the memory and the work of one message, whatever the spec.
	maxCells = 1 << 24
	// maxData is the longest packet or JSON text.
	maxData = 1 << 26
)

// Message is a packet and the values of its fields. It is a meterwire.Message once
// Reset or Dispatch has said which message it is. Its memory is used again for each packet.
//
// Methods that only read it may run at the same time.
type Message struct {
	// Prepare, if set, is given the value of each external field before that is decoded.
	Prepare func(External)

	codec  *Codec
	layout *layout
	params []int64
	state  state

	// data is a copy of the packet and then slack. While JSON is read, it holds bytes and text.
	data []byte
	// cells holds frames and lists. The message's own frame is first.
	cells     []uint64
	externals []external

	// pending holds the items of the lists that are still being read.
	pending []uint64
	encoded []byte
	json    jsonReader
}

// state says what a Message holds.
type state uint8

const (
	empty state = iota
	// refused is a packet that did not decode. It has spans and no values.
	refused
	decoded
)

var _ meterwire.Message = (*Message)(nil)

// Reset makes m an empty message of a codec. The struct must be one of the codec's spec.
func (m *Message) Reset(c *Codec, message *model.Struct) {
	l := m.layout
	if l == nil || l.Struct != message || m.codec.program != c.program {
		l = c.layouts[message]
	}
	m.bind(c, l)
}

func (m *Message) bind(c *Codec, l *layout) {
	m.codec, m.layout, m.params, m.state = c, l, append(m.params[:0], c.values...), empty
}

// Clear makes m no message at all, and keeps its memory.
func (m *Message) Clear() { m.layout, m.state = nil, empty }

// Dispatch decodes a packet as the message that its direction, port and constants
// select. The port is ignored unless the direction has ports.
func (m *Message) Dispatch(c *Codec, direction model.Direction, port uint8, packet []byte) error {
	l, byPort, err := c.selectLayout(direction, port, packet)
	if err != nil {
		m.Clear()
		return err
	}
	if m.bind(c, l); byPort && c.port >= 0 {
		m.params[c.port] = int64(port)
	}
	return m.UnmarshalBinary(packet)
}

// Struct returns the message's struct, or nil if none has been chosen.
func (m *Message) Struct() *model.Struct {
	if m.layout == nil {
		return nil
	}
	return m.layout.Struct
}

// MessageName returns the message's name in its spec, or "" if none has been chosen.
func (m *Message) MessageName() string {
	if m.layout == nil {
		return ""
	}
	return m.layout.Name
}

// UnmarshalBinary overwrites m with a packet, and keeps no reference to it.
func (m *Message) UnmarshalBinary(packet []byte) error {
	if m.layout == nil {
		return m.emptyError()
	}
	d := decoder{m: m}
	return d.message(packet).of(m.layout.errorName)
}

// Accepts reports whether a packet would decode, and leaves m empty. It skips the
// lists that any bytes are valid for.
func (m *Message) Accepts(packet []byte) bool {
	d := decoder{m: m, skim: true}
	err := d.message(packet)
	m.state = empty
	return err == nil
}

// UnmarshalJSON overwrites m with the packet that a JSON form encodes to.
func (m *Message) UnmarshalJSON(text []byte) error {
	if m.layout == nil {
		return m.emptyError()
	}
	err := m.readJSON(text)
	if err == nil {
		err = m.encode()
	}
	if err != nil {
		return err.of(m.layout.errorName)
	}
	return m.UnmarshalBinary(m.encoded)
}

// AppendBinary appends the packet to dst.
func (m *Message) AppendBinary(dst []byte) ([]byte, error) {
	if m.state != decoded {
		return dst, m.emptyError()
	}
	return append(dst, m.packet()...), nil
}

// AppendJSON appends the JSON form to dst. On an error it returns dst as it was.
func (m *Message) AppendJSON(dst []byte) ([]byte, error) { return m.appendJSON(dst, context{}) }

// AppendJSONAt is like AppendJSON, and adds the computed fields that need parameters, settings or
// the time of reception. That is zero if it is not known.
func (m *Message) AppendJSONAt(dst []byte, receivedAt time.Time) ([]byte, error) {
	return m.appendJSON(dst, context{given: true, receivedAt: receivedAt})
}

func (m *Message) appendJSON(dst []byte, ctx context) ([]byte, error) {
	if m.state != decoded {
		return dst, m.emptyError()
	}
	w := jsonWriter{m, ctx}
	text, err := w.appendRecord(dst, m.layout, 0, false)
	if err != nil {
		return dst, err.of(m.layout.errorName)
	}
	return text, nil
}

// MarshalBinary returns the packet.
func (m *Message) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// MarshalJSON returns the JSON form.
func (m *Message) MarshalJSON() ([]byte, error) { return m.AppendJSON(nil) }

func (m *Message) emptyError() error {
	err := &meterwire.Error{Offset: noOffset, Reason: "the message holds no decoded packet", Err: meterwire.ErrUnknownMessage}
	if m.layout != nil {
		err.Message = m.layout.errorName
	}
	return err
}

func (m *Message) packet() []byte { return m.data[:len(m.data)-slack] }

// forget drops the values and keeps their memory.
func (m *Message) forget() {
	m.state, m.data, m.cells, m.pending, m.externals = empty, m.data[:0], m.cells[:0], m.pending[:0], m.externals[:0]
}

func (m *Message) checkParams(indices []int) *fault {
	for _, i := range indices {
		p := &m.codec.params[i]
		if err := p.number.check(uint64(m.params[i]), noOffset); err != nil {
			return err.in(p.field.Name)
		}
	}
	return nil
}

// allocate returns the first of n more cells, which hold anything. It fails beyond maxCells.
func (m *Message) allocate(n int) (first int, ok bool) {
	first = len(m.cells)
	if n > maxCells-first-len(m.pending) {
		return 0, false
	}
	if first+n > cap(m.cells) {
		m.cells = slices.Grow(m.cells, max(n, first))
	}
	m.cells = m.cells[:first+n]
	return first, true
}

// pass gives a struct's frame the values of its Args, from the frame around it.
func (m *Message) pass(args []expr, outer, frame int) {
	for i, arg := range args {
		m.cells[frame+i] = uint64(arg(m, outer))
	}
}

// closeList moves the pending items from base on into cells, and returns the cell of their list.
func (m *Message) closeList(base int) (uint64, bool) {
	items := m.pending[base:]
	m.pending = m.pending[:base]
	first, ok := m.allocate(len(items))
	if ok {
		copy(m.cells[first:], items)
	}
	return pair(first, len(items)), ok
}

// pair puts two numbers into one cell. As an extent, they are a start and a length.
func pair(a, b int) uint64 { return uint64(a)<<32 | uint64(b) }

func unpair(cell uint64) (a, b int) { return int(cell >> 32), int(uint32(cell)) }

func (m *Message) items(cell uint64) []uint64 {
	first, count := unpair(cell)
	return m.cells[first : first+count]
}

func (m *Message) bytes(cell uint64) []byte {
	start, size := unpair(cell)
	return m.data[start : start+size : start+size]
}

// keep adds bytes to data, and returns their cell.
func (m *Message) keep(b []byte) uint64 {
	m.data = append(m.data, b...)
	return pair(len(m.data)-len(b), len(b))
}

func (m *Message) present(o *op, frame int) bool {
	return o.presence == noSlot || m.cells[frame+o.presence] != 0
}

// blank returns the cell of a reserved field that was left out: zeros, or an empty tail.
func (m *Message) blank(o *op) uint64 {
	if o.kind != bytesKind || o.size.Rest {
		return 0
	}
	m.data = append(m.data, make([]byte, o.field.ItemSize)...)
	return pair(len(m.data)-o.field.ItemSize, o.field.ItemSize)
}

// isBlank reports whether a reserved field has the value that blank gives it.
func (m *Message) isBlank(o *op, cell uint64) bool {
	switch {
	case o.kind != bytesKind:
		return cell == 0
	case o.size.Rest:
		return len(m.bytes(cell)) == 0
	}
	for _, b := range m.bytes(cell) {
		if b != 0 {
			return false
		}
	}
	return true
}
