// Package textin reads text as editors and shells save it, and gives plain
// UTF-8 with "\n" line ends.
//
// It drops a byte-order mark, converts UTF-16 of either order, and turns CRLF
// and a lone CR into LF. UTF-16 without a mark is recognised if its first
// character is in Latin-1, because one of the first two bytes is then zero.
package textin

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

var errUTF32 = errors.New("the text is UTF-32: save it as UTF-8")

// Error is text that is not valid in its encoding.
type Error struct {
	Line   int
	Reason string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Reason) }

// Decode converts a whole file. Text that is not valid in its encoding is an
// error that names the line. The result does not share memory with src.
func Decode(src []byte) ([]byte, error) {
	form := detect(src)
	if form.err != nil {
		return nil, form.err
	}
	text := src[len(form.mark):]
	if form.utf16 != nil {
		var err error
		if text, err = decodeUTF16(form.utf16, text); err != nil {
			return nil, err
		}
	}
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			return nil, &Error{lineAfter(text[:at]), fmt.Sprintf("byte 0x%02x is not UTF-8: save the file as UTF-8", text[at])}
		}
		at += size
	}
	return new(lineEnds).convert(bytes.Clone(text)), nil
}

func decodeUTF16(order encoding.Encoding, src []byte) ([]byte, error) {
	text, err := order.NewDecoder().Bytes(src)
	if err != nil {
		return nil, err
	}
	// The decoder replaces what is invalid, which only a round trip shows.
	again, err := order.NewEncoder().Bytes(text)
	if err != nil || bytes.Equal(again, src) {
		return text, err
	}
	same := 0
	for same < min(len(src), len(again)) && src[same] == again[same] {
		same++
	}
	good, err := order.NewDecoder().Bytes(src[:same&^1])
	if err != nil {
		return nil, err
	}
	return nil, &Error{lineAfter(good), "the text starts as UTF-16 but has half a character here"}
}

// lineAfter returns the number of the line in which text ends.
func lineAfter(text []byte) int {
	return 1 + bytes.Count(new(lineEnds).convert(bytes.Clone(text)), []byte("\n"))
}

// NewReader converts a stream. It passes on each line as soon as it has come.
//
// So that one bad line does not end the stream, bytes that are not UTF-8 pass
// unchanged, and half a UTF-16 character becomes U+FFFD.
func NewReader(r io.Reader) io.Reader { return &reader{src: r} }

type reader struct {
	src      io.Reader
	detected bool
	ends     lineEnds
}

func (r *reader) Read(p []byte) (int, error) {
	if !r.detected {
		r.detected = true
		r.src = asUTF8(r.src)
	}
	for {
		n, err := r.src.Read(p)
		kept := len(r.ends.convert(p[:n]))
		if kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}

// asUTF8 reads no more of src than it needs to know the encoding.
func asUTF8(src io.Reader) io.Reader {
	head := make([]byte, 0, len(forms[0].mark))
	for undecided(head) {
		n, err := io.ReadAtLeast(src, head[len(head):cap(head)], 1)
		head = head[:len(head)+n]
		if err != nil {
			src = failing{err}
			break
		}
	}
	form := detect(head)
	if form.err != nil {
		return failing{form.err}
	}
	src = io.MultiReader(bytes.NewReader(head[len(form.mark):]), src)
	if form.utf16 != nil {
		return form.utf16.NewDecoder().Reader(src)
	}
	return src
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// form is an encoding and the mark that announces it.
type form struct {
	mark  string
	utf16 encoding.Encoding // nil for UTF-8
	err   error
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	// The longest marks come first.
	forms = []form{
		{mark: "\xff\xfe\x00\x00", err: errUTF32},
		{mark: "\x00\x00\xfe\xff", err: errUTF32},
		{mark: "\xef\xbb\xbf"},
		{mark: "\xff\xfe", utf16: utf16LE},
		{mark: "\xfe\xff", utf16: utf16BE},
	}
)

// undecided reports whether more bytes could change what detect finds.
func undecided(head []byte) bool {
	for _, f := range forms {
		if len(head) < len(f.mark) && strings.HasPrefix(f.mark, string(head)) {
			return true
		}
	}
	return len(head) < 2
}

func detect(head []byte) form {
	for _, f := range forms {
		if bytes.HasPrefix(head, []byte(f.mark)) {
			return f
		}
	}
	switch {
	case len(head) < 2 || (head[0] == 0) == (head[1] == 0):
		return form{}
	case head[1] == 0:
		return form{utf16: utf16LE}
	default:
		return form{utf16: utf16BE}
	}
}

// lineEnds turns CR into LF at once and drops an LF that follows it, so that it
// never waits to see what comes after a CR.
type lineEnds struct{ afterCR bool }

// convert works in place.
func (l *lineEnds) convert(text []byte) []byte {
	if !l.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	out := text[:0]
	for len(text) > 0 {
		if l.afterCR && text[0] == '\n' {
			text = text[1:]
		}
		var line []byte
		line, text, l.afterCR = bytes.Cut(text, []byte("\r"))
		out = append(out, line...)
		if l.afterCR {
			out = append(out, '\n')
		}
	}
	return out
}
