// Package protobody adds to the protobuf library what the firmware and our users
// need: a guaranteed field order, and errors that name the field and the byte.
package protobody

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire"
)

// ErrMalformed marks every error about bytes that are not the message.
var ErrMalformed = errors.New("malformed protobuf body")

// Unmarshal is proto.Unmarshal with a [*meterwire.Error], and refuses what the
// library would misread. After an error m has the fields that came before the fault.
func Unmarshal(data []byte, m proto.Message) error {
	if err := layoutOf(m.ProtoReflect().Descriptor()).check(data); err != nil {
		_ = proto.Unmarshal(data[:err.Offset], m) // It fails if the fault is inside an operation.
		return err
	}
	if proto.Unmarshal(data, m) != nil {
		return malformed(meterwire.ErrRange, 0, "not a protobuf message")
	}
	return nil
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
	type encoded struct {
		number protowire.Number
		bytes  []byte
	}
	var fields []encoded
	for rest := slices.Clone(data); len(rest) > 0; {
		number, _, size := protowire.ConsumeField(rest)
		fields = append(fields, encoded{number, rest[:size]})
		rest = rest[size:]
	}
	slices.SortStableFunc(fields, func(a, b encoded) int { return cmp.Compare(a.number, b.number) })
	for _, f := range fields {
		data = data[copy(data, f.bytes):]
	}
}
