package wire

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
)

// NoOffset is the offset of a fault that is not in a packet.
const NoOffset = -1

// Fault is an error on its way out of a codec. It gathers the field's path as it
// goes, so that code that succeeds pays nothing for it.
type Fault struct {
	kind   error
	path   string
	offset int
	reason string
	// end is where the bytes ran out, if that is the fault.
	end int
}

func newFault(kind error, at int, format string, args ...any) *Fault {
	return &Fault{kind: kind, offset: at, reason: fmt.Sprintf(format, args...), end: -1}
}

// In puts path before the fault's own. Each "[]" in it takes one of the indices.
func (f *Fault) In(path string, indices ...int) *Fault {
	for _, i := range indices {
		path = strings.Replace(path, "[]", "["+strconv.Itoa(i)+"]", 1)
	}
	if path != "" && f.path != "" && f.path[0] != '[' {
		path += "."
	}
	f.path = path + f.path
	return f
}

// Of returns the fault as the error of a message.
func (f *Fault) Of(message string) error {
	return &meterwire.Error{Message: message, Field: f.path, Offset: f.offset, Reason: f.reason, Err: f.kind}
}

// After makes the offset count from the end of dst, where an encoded message starts.
func (f *Fault) After(dst []byte) *Fault {
	if f.offset != NoOffset {
		f.offset -= len(dst)
	}
	return f
}

// Short is the fault of needing more bytes from at on than data has.
func Short(data []byte, at int, need int64) *Fault {
	f := newFault(meterwire.ErrShort, at, "need %s, have %d", counted(need, "byte"), max(len(data)-at, 0))
	f.offset, f.end = min(at, len(data)), len(data)
	return f
}

// ShortList is the fault of a count that the bytes left cannot hold.
func ShortList(data []byte, at int, count int64) *Fault {
	f := newFault(meterwire.ErrShort, at, "%s cannot fit in the %s left",
		counted(count, "item"), counted(int64(len(data)-at), "byte"))
	f.end = len(data)
	return f
}

// Trailing is the fault of bytes from at to end that no field reads.
func Trailing(at, end int) *Fault {
	return newFault(meterwire.ErrTrailing, at, "%s after the last field", counted(int64(end-at), "trailing byte"))
}

// TooLong is the fault of a packet beyond its message's limit.
func TooLong(at, size, limit int) *Fault {
	return newFault(meterwire.ErrRange, at, "the packet has %d bytes, and the limit is %d", size, limit)
}

// TooShort is the fault of encoding a packet below its message's least size.
func TooShort(at, size, least int) *Fault {
	return newFault(meterwire.ErrRange, at, "the packet has %s, and needs at least %d", counted(int64(size), "byte"), least)
}

// TooMany is the fault of encoding a field beyond its limit.
func TooMany(at, size, limit int) *Fault {
	return newFault(meterwire.ErrRange, at, "has %d bytes, and the limit is %d", size, limit)
}

// NoItems is the fault of an empty list that only an item can end.
func NoItems(at int) *Fault {
	return newFault(meterwire.ErrRange, at, "needs at least one item")
}

// WrongMore is the fault of an item that does not say rightly whether another follows.
func WrongMore(at int, last bool, condition string) *Fault {
	if last {
		return newFault(meterwire.ErrRange, at, "is the last item, so %s must not hold", condition)
	}
	return newFault(meterwire.ErrRange, at, "is not the last item, so %s must hold", condition)
}

// TooDeep is the fault of a recursive struct nested beyond limit.
func TooDeep(at, limit int) *Fault {
	return newFault(meterwire.ErrRange, at, "nested more than %d deep", limit)
}

// WrongConstant is the fault of an integer that must be want.
func WrongConstant[T Integer](at int, got, want T) *Fault {
	return newFault(meterwire.ErrConstant, at, "want %#02x, have %#02x", plain(want), plain(got))
}

// WrongBytes is the fault of bytes that must be want.
func WrongBytes(at int, got []byte, want string) *Fault {
	return newFault(meterwire.ErrConstant, at, "want %x, have %x", want, string(got))
}

// WrongPadding is the fault of set bits after the last item of a packed list.
func WrongPadding(at int) *Fault {
	return newFault(meterwire.ErrConstant, at, "the bits after the last item are not zero")
}

// WrongChecksum is the fault of a checksum that does not match its bytes.
func WrongChecksum[T Integer](at int, got, want T) *Fault {
	return newFault(meterwire.ErrChecksum, at, "the checksum is %#02x, but the bytes give %#02x", got, want)
}

// WouldMatch adds that a checksum is right under another value of a parameter.
func (f *Fault) WouldMatch(param, value string) {
	f.reason += "; it would match with " + param + "=" + value
}

// OutOfRange is the fault of a value that is not among those allowed.
func OutOfRange[T Integer](at int, value T, allowed string) *Fault {
	return newFault(meterwire.ErrRange, at, "%d is outside %s", plain(value), allowed)
}

// Unsupported is the fault of a value that marks some other kind of packet.
func Unsupported[T Integer](at int, name string, value T, supported string) *Fault {
	return newFault(meterwire.ErrUnknownMessage, at, "unknown message: %s %d is not supported (only %s)", name, plain(value), supported)
}

// IsSentinel is the fault of a value that would be read back as absent.
func IsSentinel() *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "this value is stored as the sentinel that means absent")
}

// IsSpecial is the fault of a value that would be read back as a special one.
func IsSpecial(name string) *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "this value is stored as the one that means %s", name)
}

// WrongRaw is the fault of a raw value in JSON that does not look as the key before it says.
func WrongRaw[T Integer](key string, raw T) *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "%s is %d, which stands for another value; correct it or leave it out", key, plain(raw))
}

// NotBCD is the fault of digits that are not a decimal number.
func NotBCD(at int, digits uint64) *Fault {
	return newFault(meterwire.ErrRange, at, "%#02x is not a BCD number", digits)
}

// NotReserved is the fault of reserved bits that belong to other fields.
func NotReserved[T Integer](at int, bits, mask T) *Fault {
	return newFault(meterwire.ErrRange, at, "%#02x has bits outside the reserved ones, %#02x", bits, mask)
}

// Negative is the fault of a size or count below zero.
func Negative(at int, extent int64) *Fault {
	return newFault(meterwire.ErrRange, at, "the size or count comes to %d", extent)
}

// WrongExtent is the fault of a value that does not have the size or count that rule gives.
func WrongExtent(at, extent int, unit, rule string, want int64) *Fault {
	if rule == "" {
		return newFault(meterwire.ErrRange, at, "has %s, want %d", counted(int64(extent), unit), want)
	}
	return newFault(meterwire.ErrRange, at, "has %s, but %s is %d", counted(int64(extent), unit), rule, want)
}

// Uncountable is the fault of a size or count that its length field cannot state.
func Uncountable(at, extent int, unit, rule string) *Fault {
	return newFault(meterwire.ErrRange, at, "%s cannot be stated as %s", counted(int64(extent), unit), rule)
}

// WrongPresence is the fault of an optional field that disagrees with its condition.
func WrongPresence(at int, present bool, condition string) *Fault {
	if present {
		return newFault(meterwire.ErrRange, at, "is present, but may be so only if %s", condition)
	}
	return newFault(meterwire.ErrRange, at, "is absent, but must be present if %s", condition)
}

// NoCase is the fault of a union that holds nothing.
func NoCase(at int) *Fault {
	return newFault(meterwire.ErrRange, at, "holds none of its cases")
}

// WrongCase is the fault of a union that holds a case other than the one its tags select.
func WrongCase(at int, tags string, values ...int64) *Fault {
	return newFault(meterwire.ErrRange, at, "is not the case selected by %s = %s", tags, tagList(values))
}

// UnknownCase is the fault of tags that select no case.
func UnknownCase(at int, tags string, values ...int64) *Fault {
	return newFault(meterwire.ErrUnknownMessage, at, "no case for %s = %s", tags, tagList(values))
}

// UnknownPort is the fault of a port that carries no message.
func UnknownPort(port uint8) *Fault {
	return newFault(meterwire.ErrUnknownMessage, 0, "unknown message: none is sent on port %d", port).In("port")
}

// Refuse returns why(data). The compiler counts a call through a parameter as
// cheap, so a small decoder that fails this way can still be inlined.
func Refuse(why func(data []byte) error, data []byte) error { return why(data) }

// UnknownTag is the fault of a byte that selects no message.
func UnknownTag(at int, tag byte) *Fault {
	return newFault(meterwire.ErrUnknownMessage, at, "unknown message: none has 0x%02x here", tag)
}

// UnknownWideTag is [UnknownTag] for several bytes.
func UnknownWideTag(at int, tag uint32) *Fault {
	return newFault(meterwire.ErrUnknownMessage, at, "unknown message: none has %#04x here", tag)
}

// UnknownLength is the fault of a length that selects no message.
func UnknownLength(size int) *Fault {
	return newFault(meterwire.ErrUnknownMessage, 0, "unknown message: none has %s", counted(int64(size), "byte"))
}

// Showing adds a field of the packet that may explain an unknown message.
func (f *Fault) Showing(name string, value uint32) {
	f.reason += fmt.Sprintf(" (%s is %d)", name, value)
}

// External is the fault for an error from an external type whose bytes start at at.
func External(at int, err error) *Fault { return external(at, err, meterwire.ErrRange) }

// external gives err the fallback kind if it has none of its own.
func external(at int, err, fallback error) *Fault {
	f := newFault(err, at, "%v", err)
	if inner, ok := err.(*meterwire.Error); ok { //nolint:errorlint // A wrapper's own words must not be dropped.
		f.path = inner.Field
		if inner.Reason != "" {
			f.reason = inner.Reason
		}
		if at != NoOffset && inner.Offset > 0 {
			f.offset += inner.Offset
		}
	}
	for _, kind := range []error{
		meterwire.ErrShort, meterwire.ErrTrailing, meterwire.ErrConstant, meterwire.ErrChecksum,
		meterwire.ErrRange, meterwire.ErrUnknownMessage, meterwire.ErrJSON,
	} {
		if errors.Is(err, kind) {
			return f
		}
	}
	f.kind = fmt.Errorf("%w: %w", fallback, err)
	return f
}

func counted(n int64, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return strconv.FormatInt(n, 10) + " " + unit
}

func tagList(values []int64) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = fmt.Sprintf("%#02x", v)
	}
	return strings.Join(parts, ", ")
}

// plain drops an enum's String method, which fmt would use for %x.
func plain[T Integer](value T) fmt.Formatter { return toBig(value) }
