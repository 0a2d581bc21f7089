// Package explain lays out a packet as a table of bytes and fields.
package explain

import (
	"errors"
	"fmt"
	"iter"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Explanation is a packet and all that was found in it.
type Explanation struct {
	Title  string
	Packet []byte
	// Entries can be walked several times, so that none need be kept.
	Entries iter.Seq[Entry]
	Fault   error
}

// Entry is one field of a packet, or one part of a field.
type Entry struct {
	Path         string
	Offset, Size int // in bytes
	Bits         string
	// Order is that of the bytes in which Bits counts.
	Order       model.ByteOrder
	Value, Unit string
	// Field is nil for what no spec describes.
	Field *model.Field
	// Computed is set for a value that takes no bytes, and is worked out from others.
	Computed *model.Computed
}

// Failure returns where the packet is wrong, or nil if that is not known.
func (e *Explanation) Failure() *meterwire.Error {
	if at := new(meterwire.Error); errors.As(e.Fault, &at) && at.Offset >= 0 {
		return at
	}
	return nil
}

// ByteCount returns text such as "1 byte" or "2 bytes".
func ByteCount(n int) string {
	if n == 1 {
		return "1 byte"
	}
	return fmt.Sprint(n, " bytes")
}
