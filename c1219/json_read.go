package c1219

import (
	"fmt"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/internal/names"
	"github.com/meterwire/meterwire/gen/wire"
)

func unmarshalJSON(m message, data []byte) error {
	fresh := m.ProtoReflect().New()
	if fault := wire.ReadJSON(data, func(j *wire.JSON) { readJSON(j, fresh) }); fault != nil {
		return fault.Of("c1219." + m.MessageName())
	}
	proto.Reset(m)
	proto.Merge(m, fresh.Interface())
	return nil
}

func readJSON(j *wire.JSON, m protoreflect.Message) {
	fields := m.Descriptor().Fields()
	keys := make([]string, fields.Len(), fields.Len()+1)
	for i := range keys {
		keys[i] = names.Field(fields.Get(i))
	}
	j.Object(append(keys, unknownFieldsKey)...)
	for i, key := range keys {
		switch field, member := fields.Get(i), j.Optional(key); {
		case member == nil:
		case field.IsList():
			for _, item := range member.Items() {
				readJSON(item, m.Mutable(field).List().AppendMutable().Message())
			}
		case field.Message() != nil:
			readJSON(member, m.Mutable(field).Message())
		default:
			m.Set(field, readJSONScalar(member, field))
		}
	}
	if member := j.Optional(unknownFieldsKey); member != nil {
		m.SetUnknown(readUnknownFields(member, fields))
	}
}

func readJSONScalar(j *wire.JSON, field protoreflect.FieldDescriptor) protoreflect.Value {
	switch kind := field.Kind(); {
	case kind == protoreflect.BoolKind:
		return protoreflect.ValueOfBool(j.Bool())
	case kind == protoreflect.BytesKind:
		return protoreflect.ValueOfBytes(j.Hex())
	case kind == protoreflect.EnumKind:
		return protoreflect.ValueOfEnum(protoreflect.EnumNumber(readJSONEnum(j, field.Enum())))
	case kind == protoreflect.Int64Kind:
		return protoreflect.ValueOfInt64(wire.ReadInt[int64](j, true))
	case isTime(field):
		return protoreflect.ValueOfUint32(wire.ReadTicks[uint32](j, wire.Clock{Tick: time.Second}, false))
	}
	return protoreflect.ValueOfUint32(wire.ReadInt[uint32](j, false))
}

func readJSONEnum(j *wire.JSON, enum protoreflect.EnumDescriptor) int32 {
	var constants wire.Names[int32]
	for constant, name := range names.Values(enum) {
		constants = append(constants, wire.Name[int32]{Value: int32(constant), Name: name})
	}
	switch number, count := wire.ReadEnum(j, constants, false), int32(len(constants)); {
	case j.IsString() || !isAssumed(enum):
		return number
	case isComplement(number, count):
		failJSON(j, "%d is negative", number)
		return 0
	case number >= 0 && number < count:
		return ^number // It is a number on the wire, which only a profile can name.
	default:
		return number
	}
}

func readUnknownFields(j *wire.JSON, known protoreflect.FieldDescriptors) []byte {
	data := j.Hex()
	for rest := data; len(rest) > 0; {
		number, _, size := protowire.ConsumeField(rest)
		if size < 0 || !number.IsValid() {
			failJSON(j, "not a list of protobuf fields")
			return nil
		}
		// Such a field would get past the profile and past Validate.
		if field := known.ByNumber(number); field != nil {
			failJSON(j, "field %d is %s: give it by that key", number, names.Field(field))
			return nil
		}
		rest = rest[size:]
	}
	return data
}

func failJSON(j *wire.JSON, format string, args ...any) {
	j.Fail(wire.External(wire.NoOffset, &meterwire.Error{Offset: wire.NoOffset, Reason: fmt.Sprintf(format, args...), Err: meterwire.ErrRange}))
}
