package model

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/text/diag"
)

// Vector is an example packet. It is one of three kinds:
//   - good: Bytes and Written, no Error;
//   - refused on decode: Bytes and Error;
//   - refused on encode: Written and Error, with NoBytes set.
type Vector struct {
	Pos    diag.Pos
	Name   string
	Source string
	// Message is nil for a packet that dispatch in Direction must refuse.
	Message   *Struct
	Direction Direction
	Port      uint8 // if the direction is dispatched by port
	// Params holds the raw values that are not 0, the port parameter included.
	Params  Params
	Bytes   []byte
	NoBytes bool
	Written *Literal
	Error   ErrorKind
	// ErrorField is the path that the error must name, or empty for any.
	ErrorField string
	VectorMeaning

	// The rest is set by the check of the vectors against the engine.

	// Value is what a good vector's Written says, with the reserved fields that it
	// leaves out taken from Bytes.
	Value *Record
	// JSON is the JSON form of Value, or for a vector refused on encode, Written as JSON.
	JSON string
	// ValidPrefixes lists the lengths below len(Bytes) at which a good vector's
	// bytes are a valid packet too.
	ValidPrefixes []int
}

// Params gives parameters their raw values. One that is missing is 0.
type Params map[*Param]uint32

// ErrorKind is a kind of error, spelled as in a vector.
type ErrorKind string

// The kinds of error.
const (
	NoError       ErrorKind = ""
	ShortError    ErrorKind = "short"
	TrailingError ErrorKind = "trailing"
	ConstantError ErrorKind = "constant"
	ChecksumError ErrorKind = "checksum"
	RangeError    ErrorKind = "range"
	UnknownError  ErrorKind = "unknown"
)

// Literal is a vector's value as YAML has it. Scalars are still text, because
// only the field says whether 0104 is a number or two bytes.
type Literal struct {
	Pos    diag.Pos
	Kind   LiteralKind
	Text   string // of a scalar
	Quoted bool   // the scalar was not plain, so that "null" is text
	Items  []*Literal
	Keys   []*Literal // of a mapping: unique scalars, one for each of Items
}

// LiteralKind is the shape of a [Literal].
type LiteralKind int

// The shapes of a literal.
const (
	ScalarLiteral LiteralKind = iota
	SequenceLiteral
	MappingLiteral
)

// Value is a decoded field: Number, Data, Items or *Record.
type Value interface{ isValue() }

func (Number) isValue()  {}
func (Data) isValue()    {}
func (Items) isValue()   {}
func (*Record) isValue() {}

// Number is the raw value of an Int, or the bits of a Float.
type Number struct{ *big.Int }

// Data is Bytes, an External, or Text without its padding.
type Data []byte

// Items is a list.
type Items []Value

// Record is a struct, or the chosen case of a union.
type Record struct {
	Struct *Struct
	// Fields has a value for each kept member that is present.
	Fields map[*Field]Value
}
