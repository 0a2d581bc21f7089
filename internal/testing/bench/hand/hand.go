// Package hand is the yardstick: codecs written the way a careful programmer would
// for speed, with loops unrolled and one bounds check. They make the same checks
// as the generated ones, but their errors say neither field nor offset.
package hand

import (
	"errors"
	"slices"
)

var (
	errSize     = errors.New("wrong size")
	errConstant = errors.New("wrong constant")
	errRange    = errors.New("value out of range")
	errChecksum = errors.New("wrong checksum")
)

// grow returns dst with n more bytes, and those bytes.
func grow(dst []byte, n int) (whole, added []byte) {
	whole = slices.Grow(dst, n)[:len(dst)+n]
	return whole, whole[len(dst):]
}
