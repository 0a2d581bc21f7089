package engine

import (
	"encoding/hex"
	"strconv"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// jsonWriter writes the JSON form of the values in a message.
type jsonWriter struct {
	*Message
	ctx context
}

// appendRecord appends the JSON form of a struct, or of the case of a union.
func (w *jsonWriter) appendRecord(dst []byte, l *layout, frame int, isCase bool) ([]byte, *fault) {
	start, members := len(dst), l.object.members
	if isCase {
		dst = append(dst, l.asCase...)
	} else if c := l.calendar; c != nil {
		if moment, ok := c.shownTime(w.Message, frame); ok {
			if c.others == nil {
				return appendTime(dst, moment), nil
			}
			dst, members = appendTime(append(dst, `,"`+model.TimeKey+`":`...), moment), c.others.members
		}
	}
	for _, o := range members {
		cell := w.cells[frame+o.slot]
		if !w.present(o, frame) || o.reserved && w.isBlank(o, cell) {
			continue
		}
		dst = append(dst, o.key...)
		if o.kind == intKind && o.list == nil {
			if dst = o.number.appendJSON(dst, cell); o.rawKey != "" {
				dst = o.number.appendRaw(append(dst, o.rawKey...), cell)
			}
			continue
		}
		var err *fault
		if dst, err = w.appendField(dst, o, cell); err != nil {
			return nil, err.in(o.field.Name)
		}
	}
	if l.computed != nil {
		var err *fault
		if dst, err = w.appendComputed(dst, l, frame); err != nil {
			return nil, err
		}
	}
	return closeJSON(dst, start, '{', '}'), nil
}

func (w *jsonWriter) appendComputed(dst []byte, l *layout, frame int) ([]byte, *fault) {
	err := w.shown(l, frame, &w.ctx, func(o outcome) { dst = o.appendJSON(append(dst, o.key...)) })
	return dst, err
}

// closeJSON finishes an object or array whose members, each after a comma, were appended from start on.
func closeJSON(dst []byte, start int, opening, closing byte) []byte {
	if len(dst) == start {
		return append(dst, opening, closing)
	}
	dst[start] = opening
	return append(dst, closing)
}

func (w *jsonWriter) appendField(dst []byte, o *op, cell uint64) ([]byte, *fault) {
	if o.list == nil {
		return w.appendItem(dst, o, cell)
	}
	start := len(dst)
	for i, item := range w.items(cell) {
		if dst = append(dst, ','); o.kind == intKind {
			dst = o.number.appendJSON(dst, item)
			continue
		}
		var err *fault
		if dst, err = w.appendItem(dst, o, item); err != nil {
			return nil, err.item(i)
		}
	}
	return closeJSON(dst, start, '[', ']'), nil
}

// appendItem appends one value of a field: for a list, one item.
func (w *jsonWriter) appendItem(dst []byte, o *op, cell uint64) ([]byte, *fault) {
	switch o.kind {
	case intKind:
		return o.number.appendJSON(dst, cell), nil
	case floatKind:
		return o.float.appendJSON(dst, cell), nil
	case bytesKind:
		return appendHex(dst, w.bytes(cell)), nil
	case textKind:
		text := w.bytes(cell)
		if !utf8.Valid(text) {
			return append(appendHex(append(dst, `{"`+hexKey+`":`...), text), '}'), nil
		}
		return AppendString(dst, text), nil
	case structKind:
		return w.appendRecord(dst, o.layout, int(cell), false)
	case unionKind:
		index, frame := unpair(cell)
		return w.appendRecord(dst, o.union.layouts[index], frame, true)
	case externalKind:
		return appendExternal(dst, w.externals[cell].value)
	case groupKind:
	}
	return dst, nil
}

func (n *number) appendJSON(dst []byte, raw uint64) []byte {
	switch {
	case n.bare:
		return n.appendDecimal(dst, raw)
	case n.Sentinel != nil && n.absent.hold(raw):
		return append(dst, "null"...)
	case n.Flag, n.Bool && raw <= 1:
		return strconv.AppendBool(dst, raw != 0)
	}
	if name := n.names.of(raw); name != "" {
		return append(append(append(dst, '"'), name...), '"')
	}
	if moment, ok := n.time(raw); ok {
		return appendTime(dst, moment)
	}
	if n.wide {
		return append(n.appendDecimal(append(dst, '"'), raw), '"')
	}
	return n.appendDecimal(dst, raw)
}

// appendRaw appends the value of a number's second key.
func (n *number) appendRaw(dst []byte, raw uint64) []byte {
	plain := number{signed: n.signed}
	if n.wide {
		return append(plain.appendDecimal(append(dst, '"'), raw), '"')
	}
	return plain.appendDecimal(dst, raw)
}

func appendHex(dst, b []byte) []byte {
	return append(hex.AppendEncode(append(dst, '"'), b), '"')
}

// AppendString appends UTF-8 text as a JSON string that is safe on a terminal.
func AppendString(dst, text []byte) []byte {
	dst = append(dst, '"')
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == '"' || r == '\\' {
			dst = append(dst, '\\')
		}
		dst, text = appendRune(dst, r), text[size:]
	}
	return append(dst, '"')
}

// appendRune escapes r if a terminal or an editor would act on it.
func appendRune(dst []byte, r rune) []byte {
	switch {
	case ' ' <= r && r < 0x7f:
		return append(dst, byte(r))
	case r <= 0x9f, r == 0x061c, r == 0x200e, r == 0x200f, 0x2028 <= r && r <= 0x202e, 0x2066 <= r && r <= 0x2069, r == 0xfeff:
		return hex.AppendEncode(append(dst, `\u`...), []byte{byte(r >> 8), byte(r)})
	}
	return utf8.AppendRune(dst, r)
}
