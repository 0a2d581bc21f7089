package wire

import (
	"encoding"
	"slices"

	"github.com/meterwire/meterwire"
)

// Resize returns n items for the caller to overwrite, in the memory of s if that
// is large enough. The result is never nil, so that a reused value equals a fresh one.
func Resize[T any](s []T, n int) []T {
	if s == nil || cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

// Extend returns s with n more items for the caller to overwrite.
func Extend[T any](s []T, n int) []T {
	if cap(s)-len(s) < n {
		s = slices.Grow(s, n)
	}
	return s[:len(s)+n]
}

// Apart returns s, or nil if it was cut from the same buffer as the packet.
func Apart(s, packet []byte) []byte {
	if cap(s) > 0 && cap(packet) > 0 && &s[:cap(s)][cap(s)-1] == &packet[:cap(packet)][cap(packet)-1] {
		return nil
	}
	return s
}

// Copy returns a copy of src, in the memory of dst if that is large enough and apart from it.
func Copy(dst, src []byte) []byte {
	dst = Resize(Apart(dst, src), len(src))
	copy(dst, src)
	return dst
}

// Reuse returns the union's value if it is a *T, and otherwise a new one.
func Reuse[T any](union any) *T {
	if v, ok := union.(*T); ok && v != nil {
		return v
	}
	return new(T)
}

// Lazy returns *p, which it allocates on first use.
func Lazy[T any](p **T) *T {
	if *p == nil {
		*p = new(T)
	}
	return *p
}

// Absent empties an optional field.
func Absent[T any](o *meterwire.Optional[T]) { *o = meterwire.Optional[T]{} }

// If returns then or otherwise.
func If[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}

// AppendBinary appends a value of an external type.
func AppendBinary(buf []byte, value encoding.BinaryAppender) ([]byte, *Fault) {
	extended, err := value.AppendBinary(buf)
	if err != nil {
		return nil, External(len(buf), err)
	}
	return extended, nil
}
