// Package wiretest is the runtime that generated tests call. It is not meant for
// hand-written code.
//
// A generated test file holds a spec's vectors as data. This package runs them as
// tests and benchmarks, and seeds the fuzz targets with them.
package wiretest

import (
	"encoding"
	"encoding/hex"
	"reflect"
	"testing"

	"github.com/meterwire/meterwire"
)

// NoParams stands for the parameters of a spec that has none.
type NoParams struct{}

// Vector is an example packet, decoded with parameters of type P.
type Vector[P any] struct {
	Name   string
	Port   uint8
	Params P
	Hex    string
	// Value and JSON are what a good packet decodes to.
	Value meterwire.Message
	JSON  string
	// Readings is nil if the vector states none.
	Readings *Readings
	// ValidPrefixes lists the lengths at which a good packet, cut off, is still valid.
	ValidPrefixes []int
	// Err is the kind of error that decoding must give, or, if there is JSON, encoding.
	Err error
	// Field is the path that the error must name, if it matters.
	Field string
}

// Message is a message and its vectors.
type Message[P any] struct {
	// Type is any value of the message's type.
	Type  meterwire.Message
	Ports []uint8
	// ReadsToEnd means that only the end of the packet ends the message.
	ReadsToEnd bool
	// Normalizes means that an external type may encode to other bytes than it came from.
	Normalizes bool
	// Cases and Externals have a pointer to each union case and external type that the message can hold.
	Cases, Externals []any
	// AllowsSharing means that the decoder is right even if slots of its receiver
	// share memory. Code from the first release never sets it.
	AllowsSharing bool
	Vectors       []Vector[P]
}

// Dispatch is the messages of one direction.
type Dispatch[P any] struct {
	Decode func(port uint8, data []byte, params P) (meterwire.Message, error)
	// SetPort, if not nil, does to the parameters what Decode does.
	SetPort  func(params *P, port uint8)
	Messages []*Message[P]
	// Refused holds the packets that belong to no message.
	Refused []Vector[P]
}

// External returns the value of an external type for its bytes in a vector.
func External[T any, PT interface {
	*T
	encoding.BinaryUnmarshaler
}](tb testing.TB, hexBytes string) T {
	tb.Helper()
	var value T
	if err := PT(&value).UnmarshalBinary(unhex(tb, hexBytes)); err != nil {
		tb.Fatalf("%T refuses the bytes %s of a vector: %v", value, hexBytes, err)
	}
	return value
}

func unhex(tb testing.TB, text string) []byte {
	tb.Helper()
	b, err := hex.DecodeString(text)
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

func (m *Message[P]) fresh() meterwire.Message {
	return reflect.New(reflect.TypeOf(m.Type).Elem()).Interface().(meterwire.Message)
}

func (m *Message[P]) goodVectors() []Vector[P] {
	var good []Vector[P]
	for _, v := range m.Vectors {
		if v.Err == nil {
			good = append(good, v)
		}
	}
	return good
}

// parameterized is a message that depends on parameters.
type parameterized[P any] interface {
	UnmarshalWith(data []byte, params P) error
	AppendWith(dst []byte, params P) ([]byte, error)
}

func decode[P any](into meterwire.Message, data []byte, params P) error {
	if m, ok := into.(parameterized[P]); ok {
		return m.UnmarshalWith(data, params)
	}
	return into.UnmarshalBinary(data)
}

func encode[P any](dst []byte, value meterwire.Message, params P) ([]byte, error) {
	if m, ok := value.(parameterized[P]); ok {
		return m.AppendWith(dst, params)
	}
	return value.AppendBinary(dst)
}
