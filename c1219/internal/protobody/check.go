package protobody

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/internal/names"
)

// layout is a message's fields by number, in a form quick enough for every decode.
type layout struct {
	fields []field
	// varintTag holds the bytes that are the whole tag of a known varint field.
	varintTag [256]bool
}

type field struct {
	descriptor protoreflect.FieldDescriptor // nil if the message has no such field
	kind       protoreflect.Kind
	wireType   protowire.Type
	inner      *layout
}

var layouts sync.Map // of message descriptors

func layoutOf(message protoreflect.MessageDescriptor) *layout {
	if l, ok := layouts.Load(message); ok {
		return l.(*layout)
	}
	l := new(layout)
	for i := range message.Fields().Len() {
		descriptor := message.Fields().Get(i)
		f := field{descriptor: descriptor, kind: descriptor.Kind()}
		switch f.kind {
		case protoreflect.BoolKind, protoreflect.EnumKind, protoreflect.Int32Kind, protoreflect.Sint32Kind,
			protoreflect.Uint32Kind, protoreflect.Int64Kind, protoreflect.Sint64Kind, protoreflect.Uint64Kind:
			f.wireType = protowire.VarintType
		case protoreflect.Fixed32Kind, protoreflect.Sfixed32Kind, protoreflect.FloatKind:
			f.wireType = protowire.Fixed32Type
		case protoreflect.Fixed64Kind, protoreflect.Sfixed64Kind, protoreflect.DoubleKind:
			f.wireType = protowire.Fixed64Type
		case protoreflect.BytesKind, protoreflect.StringKind:
			f.wireType = protowire.BytesType
		case protoreflect.GroupKind:
			f.wireType = protowire.StartGroupType
		case protoreflect.MessageKind:
			f.wireType, f.inner = protowire.BytesType, layoutOf(descriptor.Message())
		}
		number := int(descriptor.Number())
		l.fields = append(l.fields, make([]field, max(0, number+1-len(l.fields)))...)
		l.fields[number] = f
		if tag := protowire.AppendTag(nil, descriptor.Number(), f.wireType); len(tag) == 1 {
			l.varintTag[tag[0]] = f.wireType == protowire.VarintType
		}
	}
	layouts.Store(message, l)
	return l
}

// field returns nil for an unknown field.
func (l *layout) field(number protowire.Number) *field {
	if int(number) >= len(l.fields) || l.fields[number].descriptor == nil {
		return nil
	}
	return &l.fields[number]
}

// check finds the first field that is cut short, is invalid, has the wrong wire type
// or is too large. The library takes a mistyped start time for an absent one, and
// table number 2^32+1 for 1.
func (l *layout) check(data []byte) *meterwire.Error {
	for at := 0; at < len(data); {
		if size := l.smallNumber(data[at:]); size > 0 {
			at += size
			continue
		}
		number, wireType, tagSize := protowire.ConsumeTag(data[at:])
		if tagSize < 0 || !number.IsValid() {
			return parseError(at, tagSize)
		}
		f := l.field(number)
		size, err := f.check(number, wireType, data, at, at+tagSize)
		if err != nil {
			if f != nil {
				err.Field = f.path(data[:at], err.Field)
			}
			return err
		}
		at += tagSize + size
	}
	return nil
}

// smallNumber returns the size of the field that starts data if it is a known varint
// of up to three bytes, as most are, and otherwise 0. No field is too narrow for that.
func (l *layout) smallNumber(data []byte) int {
	switch {
	case !l.varintTag[data[0]]:
	case len(data) > 1 && data[1] < 0x80:
		return 2
	case len(data) > 2 && data[2] < 0x80:
		return 3
	case len(data) > 3 && data[3] < 0x80:
		return 4
	}
	return 0
}

// check returns the size of the value whose tag lies from at to start in data. f may be nil.
func (f *field) check(number protowire.Number, wireType protowire.Type, data []byte, at, start int) (size int, err *meterwire.Error) {
	var value uint64
	var contents []byte
	switch wireType {
	case protowire.VarintType:
		value, size = protowire.ConsumeVarint(data[start:])
	case protowire.BytesType:
		contents, size = protowire.ConsumeBytes(data[start:])
	case protowire.Fixed32Type, protowire.Fixed64Type, protowire.StartGroupType, protowire.EndGroupType:
		size = protowire.ConsumeFieldValue(number, wireType, data[start:])
	default:
		return 0, malformed(meterwire.ErrRange, at, "not a protobuf field")
	}
	switch {
	case size < 0:
		err = parseError(at, size)
	case f == nil:
	case wireType != f.wireType:
		err = malformed(meterwire.ErrRange, at, fmt.Sprintf("protobuf wire type is %d, want %d", wireType, f.wireType))
	case f.kind == protoreflect.Uint32Kind && value > math.MaxUint32,
		f.kind == protoreflect.EnumKind && int64(value) != int64(int32(value)):
		err = malformed(meterwire.ErrRange, at, fmt.Sprintf("%d is too large for the field", value))
	case f.inner != nil:
		if err = f.inner.check(contents); err != nil {
			err.Offset += start + size - len(contents)
		}
	}
	return size, err
}

// path names the field, which follows the well-formed fields in before, and then inner.
func (f *field) path(before []byte, inner string) string {
	path := names.Field(f.descriptor)
	if f.descriptor.IsList() {
		index := 0
		for len(before) > 0 {
			number, _, size := protowire.ConsumeField(before)
			if before = before[size:]; number == f.descriptor.Number() {
				index++
			}
		}
		path = fmt.Sprintf("%s[%d]", path, index)
	}
	if inner != "" {
		path += "." + inner
	}
	return path
}

func parseError(at, code int) *meterwire.Error {
	if errors.Is(protowire.ParseError(code), io.ErrUnexpectedEOF) {
		return malformed(meterwire.ErrShort, at, "protobuf field is cut short")
	}
	return malformed(meterwire.ErrRange, at, "not a protobuf field")
}

func malformed(kind error, at int, reason string) *meterwire.Error {
	return &meterwire.Error{Offset: at, Reason: reason, Err: fmt.Errorf("%w: %w", ErrMalformed, kind)}
}
