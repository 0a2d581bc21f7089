// Package wire is the runtime that generated codecs call. It is not meant for
// hand-written code.
//
// Code that an earlier meterwire-gen wrote keeps compiling against it.
package wire

// SupportsVersion1 is named by every generated file, so that a runtime older
// than the generator fails to compile with a name that says why.
const SupportsVersion1 = true

// Integer is any type that holds a raw value.
type Integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}
