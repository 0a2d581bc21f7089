// Package syntax reads a spec into a tree with positions. It knows the keys and
// the form of their values; package check knows what they mean.
//
// A pointer in the tree is nil if its key is missing or has a fault. A part
// that has a fault of its own is marked Broken, so that checks can pass over it.
package syntax

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Word is a scalar as it was written.
type Word struct {
	Pos  diag.Pos
	Text string
}

// Number is an integer.
type Number struct {
	Word
	Value *big.Int
}

// Fraction is an exact number.
type Fraction struct {
	Word
	Value *big.Rat
}

// Part is what every mapping with fixed keys has.
type Part struct {
	Pos diag.Pos
	// Keys holds the known keys in the order written.
	Keys   []Word
	Broken bool
}

// Has reports whether the key was written, even with a faulty value.
func (p *Part) Has(key string) bool {
	for _, k := range p.Keys {
		if k.Text == key {
			return true
		}
	}
	return false
}

// At returns the position of a key, or that of the mapping if it lacks the key.
func (p *Part) At(key string) diag.Pos {
	for _, k := range p.Keys {
		if k.Text == key {
			return k.Pos
		}
	}
	return p.Pos
}

// File is a whole spec.
type File struct {
	Part
	Package, Prefix *Word
	Medium          *Word
	Doc             string
	Endian          *Expr
	Imports         []Word
	Enums           []*Enum
	Params          []*Param
	Tables          []*Table
	// Structs holds messages too.
	Structs []*Struct
	Vectors []*Vector
	// Incomplete means that declarations may have been lost to a fault.
	Incomplete bool

	declared []declaration
}

// Param is an entry of "params".
type Param struct {
	Part
	Name       Word
	Doc        string
	Type, Enum *Word
	Range      *Values
	// Unit and Optional are for a setting.
	Unit     string
	Optional bool
}

// Struct is an entry of "structs" or "messages", or a union's case written in place.
type Struct struct {
	Part
	Name     Word
	Doc      string
	Fields   []*Field
	Calendar *Calendar
	Endian   *Expr
	Params   []*Param
	Meaning
	// ImportedFrom is the file that declares the struct, if that is not the spec itself.
	ImportedFrom *File

	IsMessage        bool
	Direction        *Word
	Ports            []Number
	MinSize, MaxSize *Number
	Scan             bool
}

// Calendar marks a struct as a time.
type Calendar struct {
	Part
	BaseYear, PivotYear *Number
	Valid               *Expr
}

// Field is an entry of "fields".
type Field struct {
	Part
	Name, GoName *Word
	Doc, Unit    string

	Type, Bits, Packed, External *Word
	Fields                       []*Field
	Meaning
	Calendar   *Calendar
	Normalizes bool
	Switch     []*Expr
	Cases      []Case
	Default    *Case
	Args       []Argument

	Endian           *Expr
	Pad, Format      *Word
	Scale, Offset    *Fraction
	Enum, Epoch      *Word
	Sentinel         *Number
	Specials         *Enum // in place of Sentinel
	Range, Supported *Values

	Const    *Word
	Equals   *Expr
	Checksum *Checksum

	BitRanges    []BitRange
	Width        *Number
	Invert, Fill bool

	Size, Count, TotalSize, While, If *Expr
	MaxSize                           *Number
	Terminator                        []byte
}

// Argument is an entry of a field's "args".
type Argument struct {
	Name  Word
	Value *Expr
}

// Case is an entry of a union's "cases", or its "default".
type Case struct {
	Key, Struct Word
	// InPlace is set if the struct is written here and not just named.
	InPlace *Struct
}

// BitRange is an entry of "at".
type BitRange struct {
	Pos       diag.Pos
	Low, High int
}

// Values is the value of "range" or "supported".
type Values struct {
	Pos       diag.Pos
	OfEnum    bool
	Intervals []Interval
}

// Interval is the numbers from Min to Max, both included.
type Interval struct {
	Word
	Min, Max *big.Rat
}

// Checksum is the value of "checksum", or of one of its cases.
type Checksum struct {
	Part
	Algorithm *Word
	CRC       *CRC    // in place of Algorithm
	Init      *Number // of an algorithm that is no CRC
	Over      []Span
	Switch    *Word
	Cases     []ChecksumCase
}

// ChecksumCase is an entry of a checksum's "cases".
type ChecksumCase struct {
	Key      Word
	Checksum *Checksum
}

// CRC is an algorithm given by its parameters.
type CRC struct {
	Part
	Poly, Init, XorOut    *Number
	ReflectIn, ReflectOut bool
}

// Span is the fields from First to Last, which may be the same.
type Span struct{ First, Last Word }

// Vector is an entry of "vectors".
type Vector struct {
	Part
	Name, Message, Direction, Error *Word
	Source, Field                   string
	Port                            *Number
	Params                          []Setting
	Bytes                           []byte
	Value                           *yamltree.Node
	ReceivedAt                      *Moment
	Readings                        []*StatedReading
}

// Setting is the value that a vector gives to a parameter.
type Setting struct{ Name, Value Word }
