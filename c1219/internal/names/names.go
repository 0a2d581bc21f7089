// Package names gives the snake_case names that JSON, files and errors use for the
// fields and enum values of c1219.proto.
package names

import (
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// Field turns tableNum into table_num.
func Field(field protoreflect.FieldDescriptor) string {
	var name strings.Builder
	for i, c := range []byte(field.Name()) {
		if 'A' <= c && c <= 'Z' {
			if i > 0 {
				name.WriteByte('_')
			}
			c += 'a' - 'A'
		}
		name.WriteByte(c)
	}
	return name.String()
}

// prefixes only repeat the enum's name. A longer one stands before any that starts it.
var prefixes = []string{
	"C1219_ACTION_TYPE_", "C1219_ACTION_", "C1219_PATCH_TYPE_", "C1219_RSP_VERBOSITY_TYPE_", "C1219_", "PROGRAM_SEQUENCE_",
}

// Value turns C1219_ACTION_READ into read.
func Value(value protoreflect.EnumValueDescriptor) string {
	for _, prefix := range prefixes {
		if rest, ok := strings.CutPrefix(string(value.Name()), prefix); ok {
			return strings.ToLower(rest)
		}
	}
	return strings.ToLower(string(value.Name()))
}

// Values returns the names of an enum. Each enum counts up from 0, so the index is the number.
func Values(enum protoreflect.EnumDescriptor) []string {
	all := make([]string, enum.Values().Len())
	for i := range all {
		all[i] = Value(enum.Values().ByNumber(protoreflect.EnumNumber(i)))
	}
	return all
}
