package c1219

import (
	"strconv"
	"time"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire/c1219/internal/names"
	"github.com/meterwire/meterwire/gen/wire"
)

// unknownFieldsKey holds, in hex, the protobuf fields that c1219.proto does not have.
const unknownFieldsKey = "unknown_fields"

// appendJSON writes the library's JSON form, which protojson's is not: that has
// base64 for bytes, numbers for times, and no stable output.
func appendJSON(dst []byte, m protoreflect.Message) []byte {
	dst = append(dst, '{')
	start := len(dst)
	key := func(name string) {
		if len(dst) > start {
			dst = append(dst, ',')
		}
		dst = append(strconv.AppendQuote(dst, name), ':')
	}
	fields := m.Descriptor().Fields()
	for i := range fields.Len() {
		switch field := fields.Get(i); {
		case field.IsList():
			key(names.Field(field))
			dst = appendJSONList(dst, m.Get(field).List())
		case m.Has(field):
			key(names.Field(field))
			dst = appendJSONValue(dst, field, m.Get(field))
		}
	}
	if unknown := m.GetUnknown(); len(unknown) > 0 {
		key(unknownFieldsKey)
		dst = wire.AppendHex(dst, unknown)
	}
	return append(dst, '}')
}

func appendJSONList(dst []byte, list protoreflect.List) []byte {
	dst = append(dst, '[')
	for i := range list.Len() {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendJSON(dst, list.Get(i).Message())
	}
	return append(dst, ']')
}

func appendJSONValue(dst []byte, field protoreflect.FieldDescriptor, v protoreflect.Value) []byte {
	switch field.Kind() {
	case protoreflect.MessageKind:
		return appendJSON(dst, v.Message())
	case protoreflect.BoolKind:
		return strconv.AppendBool(dst, v.Bool())
	case protoreflect.BytesKind:
		return wire.AppendHex(dst, v.Bytes())
	case protoreflect.Int64Kind:
		return append(strconv.AppendInt(append(dst, '"'), v.Int(), 10), '"')
	case protoreflect.EnumKind:
		if value := field.Enum().Values().ByNumber(v.Enum()); value != nil {
			return strconv.AppendQuote(dst, names.Value(value))
		}
		number := int32(v.Enum())
		if isAssumed(field.Enum()) && isComplement(number, int32(field.Enum().Values().Len())) {
			number = ^number
		}
		return strconv.AppendInt(dst, int64(number), 10)
	case protoreflect.Uint32Kind, protoreflect.Fixed32Kind:
		if isTime(field) {
			return wire.AppendTime(dst, time.Unix(int64(v.Uint()), 0).UTC())
		}
		return strconv.AppendUint(dst, v.Uint(), 10)
	case protoreflect.Int32Kind, protoreflect.Sint32Kind, protoreflect.Sfixed32Kind, protoreflect.Uint64Kind,
		protoreflect.Sint64Kind, protoreflect.Fixed64Kind, protoreflect.Sfixed64Kind, protoreflect.FloatKind,
		protoreflect.DoubleKind, protoreflect.StringKind, protoreflect.GroupKind:
	}
	panic("c1219.proto has a field of kind " + field.Kind().String() + ", which has no JSON form")
}

func isTime(field protoreflect.FieldDescriptor) bool {
	name := field.Name()
	return name == "startTime" || name == "expiryTime" || name == "endTime"
}

// isAssumed reports whether enum is one of [assumedEnum].
func isAssumed(enum protoreflect.EnumDescriptor) bool {
	return enum != Action(0).Descriptor() && enum != Verbosity(0).Descriptor()
}
