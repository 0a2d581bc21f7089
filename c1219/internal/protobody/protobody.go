// Package protobody adds to the protobuf library what the firmware and our users
// need: a guaranteed field order, and errors that name the field and the byte.
package protobody

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/internal/names"
)

// ErrMalformed marks every error about bytes that are not the message.
var ErrMalformed = errors.New("malformed protobuf body")

// Unmarshal is proto.Unmarshal with a [*meterwire.Error].
func Unmarshal(data []byte, m proto.Message) error {
	if proto.Unmarshal(data, m) == nil {
		return nil
	}
	if err := Check(data, m.ProtoReflect().Descriptor()); err != nil {
		return err
	}
	return malformed(meterwire.ErrRange, "", 0, "not a protobuf message")
}

// Check finds the first field that is cut short, is invalid or has the wrong wire
// type. The library files the last kind under unknown fields, so that a mistyped
// offset or start time would pass for an absent one.
func Check(data []byte, message protoreflect.MessageDescriptor) *meterwire.Error {
	items := map[protowire.Number]int{}
	for at := 0; at < len(data); {
		number, wireType, size := protowire.ConsumeTag(data[at:])
		if size < 0 || !number.IsValid() {
			return parseError("", at, size)
		}
		field := message.Fields().ByNumber(number)
		index := items[number]
		items[number]++
		valueSize := protowire.ConsumeFieldValue(number, wireType, data[at+size:])
		if valueSize < 0 {
			return parseError(path(field, index), at, valueSize)
		}
		end := at + size + valueSize
		if field != nil && wireType != wireTypeOf(field) {
			return malformed(meterwire.ErrRange, path(field, index), at, fmt.Sprintf("protobuf wire type is %d, want %d", wireType, wireTypeOf(field)))
		}
		if field != nil && field.Message() != nil {
			inner, _ := protowire.ConsumeBytes(data[at+size:])
			if err := Check(inner, field.Message()); err != nil {
				if err.Field != "" {
					err.Field = "." + err.Field
				}
				err.Field = path(field, index) + err.Field
				err.Offset += end - len(inner)
				return err
			}
		}
		at = end
	}
	return nil
}

func wireTypeOf(field protoreflect.FieldDescriptor) protowire.Type {
	switch field.Kind() {
	case protoreflect.Fixed32Kind:
		return protowire.Fixed32Type
	case protoreflect.BytesKind, protoreflect.MessageKind:
		return protowire.BytesType
	default:
		return protowire.VarintType
	}
}

func path(field protoreflect.FieldDescriptor, index int) string {
	switch {
	case field == nil:
		return ""
	case field.IsList():
		return fmt.Sprintf("%s[%d]", names.Field(field), index)
	}
	return names.Field(field)
}

func parseError(field string, at, code int) *meterwire.Error {
	if errors.Is(protowire.ParseError(code), io.ErrUnexpectedEOF) {
		return malformed(meterwire.ErrShort, field, at, "protobuf field is cut short")
	}
	return malformed(meterwire.ErrRange, field, at, "not a protobuf field")
}

func malformed(kind error, field string, at int, reason string) *meterwire.Error {
	return &meterwire.Error{Field: field, Offset: at, Reason: reason, Err: fmt.Errorf("%w: %w", ErrMalformed, kind)}
}

// Append encodes m with the fields of every message in ascending order. The
// library does not promise that, and puts unknown fields last.
func Append(dst []byte, m proto.Message) ([]byte, error) {
	out, err := proto.MarshalOptions{}.MarshalAppend(dst, m)
	if err == nil {
		err = sortFields(out[len(dst):], m.ProtoReflect().Descriptor())
	}
	if err != nil {
		return dst, fmt.Errorf("%w: %w", meterwire.ErrRange, err)
	}
	return out, nil
}

func sortFields(data []byte, message protoreflect.MessageDescriptor) error {
	sorted, last := true, protowire.Number(0)
	for rest := data; len(rest) > 0; {
		number, wireType, size := protowire.ConsumeField(rest)
		if size < 0 {
			return protowire.ParseError(size)
		}
		if wireType == protowire.BytesType {
			if field := message.Fields().ByNumber(number); field != nil && field.Message() != nil {
				_, _, tagSize := protowire.ConsumeTag(rest)
				inner, _ := protowire.ConsumeBytes(rest[tagSize:])
				if err := sortFields(inner, field.Message()); err != nil {
					return err
				}
			}
		}
		sorted, last, rest = sorted && number >= last, number, rest[size:]
	}
	if !sorted {
		reorder(data)
	}
	return nil
}

// reorder sorts the well-formed fields in data, keeping the order within a list.
func reorder(data []byte) {
	type field struct {
		number protowire.Number
		bytes  []byte
	}
	var fields []field
	for rest := slices.Clone(data); len(rest) > 0; {
		number, _, size := protowire.ConsumeField(rest)
		fields = append(fields, field{number, rest[:size]})
		rest = rest[size:]
	}
	slices.SortStableFunc(fields, func(a, b field) int { return cmp.Compare(a.number, b.number) })
	for _, f := range fields {
		data = data[copy(data, f.bytes):]
	}
}
