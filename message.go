package meterwire

import (
	"encoding"
	"encoding/json"
)

// Message is a pointer to any generated message.
type Message interface {
	encoding.BinaryUnmarshaler
	encoding.BinaryAppender
	encoding.BinaryMarshaler
	json.Marshaler
	json.Unmarshaler

	// AppendJSON appends what MarshalJSON returns to dst.
	AppendJSON(dst []byte) ([]byte, error)
	// MessageName returns the message's name in its spec, such as "DailyLog".
	MessageName() string
}

// Optional is a field that a packet may leave out. The zero value is absent.
type Optional[T any] struct {
	Value   T
	Present bool
}

// Some returns an Optional that holds value.
func Some[T any](value T) Optional[T] {
	return Optional[T]{Value: value, Present: true}
}

// Get returns the value and whether it is present.
func (o Optional[T]) Get() (T, bool) { return o.Value, o.Present }
