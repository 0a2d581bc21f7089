package features

import (
	"errors"
	"slices"
)

// Reversed is an external type: text that is sent backwards, and is never empty.
type Reversed string

// ErrNotText is the error of a Reversed that is empty or not ASCII.
var ErrNotText = errors.New("not text")

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (r *Reversed) UnmarshalBinary(data []byte) error {
	if len(data) == 0 || slices.ContainsFunc(data, func(b byte) bool { return b > 0x7f }) {
		return ErrNotText
	}
	text := slices.Clone(data)
	slices.Reverse(text)
	*r = Reversed(text)
	return nil
}

// AppendBinary implements encoding.BinaryAppender.
func (r *Reversed) AppendBinary(dst []byte) ([]byte, error) {
	if *r == "" {
		return dst, ErrNotText
	}
	out := append(dst, *r...)
	slices.Reverse(out[len(dst):])
	return out, nil
}
