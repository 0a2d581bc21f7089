package envelope

import (
	"encoding/hex"
	"encoding/json"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219/internal/protobody"
)

// Body is the protobuf message behind the header.
//
// Only a profile knows which id means which message, so the caller sets Message
// beforehand, to decode as well as to encode. Without one, the body stays bytes.
type Body struct {
	Message proto.Message
	Raw     []byte
}

// UnmarshalBinary decodes data into b.Message, or copies it to b.Raw.
func (b *Body) UnmarshalBinary(data []byte) error {
	if b.Message == nil {
		b.Raw = append(b.Raw[:0], data...)
		return nil
	}
	return protobody.Unmarshal(data, b.Message)
}

// AppendBinary appends b.Message in the firmware's field order, or b.Raw.
func (b *Body) AppendBinary(dst []byte) ([]byte, error) {
	if b.Message == nil {
		return append(dst, b.Raw...), nil
	}
	return protobody.Append(dst, b.Message)
}

// MarshalJSON returns the body's bytes in hex.
func (b *Body) MarshalJSON() ([]byte, error) {
	data, err := b.AppendBinary(nil)
	if err != nil {
		return nil, err
	}
	return json.Marshal(hex.EncodeToString(data))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (b *Body) UnmarshalJSON(text []byte) error {
	var digits string
	if err := json.Unmarshal(text, &digits); err != nil {
		return err
	}
	data, err := hex.DecodeString(digits)
	if err != nil {
		return err
	}
	return b.UnmarshalBinary(data)
}
