package model

import "slices"

// Type is what one value of a field is: *Int, *Float, *Bytes, *Text, *Group,
// *Struct, *Union or *External.
//
//sumtype:decl
type Type interface{ isType() }

func (*Int) isType()      {}
func (*Float) isType()    {}
func (*Bytes) isType()    {}
func (*Text) isType()     {}
func (*Group) isType()    {}
func (*Struct) isType()   {}
func (*Union) isType()    {}
func (*External) isType() {}

// ByteOrder is the order of a number's bytes on the wire.
type ByteOrder int

// The byte orders, with the wire bytes of 0xAABBCCDD. Only 32-bit values are swapped.
const (
	Big           ByteOrder = iota // AA BB CC DD
	Little                         // DD CC BB AA
	BigSwapped                     // CC DD AA BB
	LittleSwapped                  // BB AA DD CC
)

// Order is a byte order that parameters may choose. A single byte has the zero Order.
type Order struct {
	Fixed ByteOrder
	// BigIf, if set, is a truth value of parameters alone that replaces Fixed:
	// Big if it holds, else Little.
	BigIf Expr
}

// Float is an IEEE 754 number. Every bit pattern is allowed and kept. One of 16 bits
// shows as the float of 32 bits that it equals does, but a NaN with its own 16 bits.
type Float struct {
	Bits  int // 16, 32 or 64
	Order Order
	// Scale, if set, has a Div with no factors but 2 and 5. It applies, exactly, to the
	// decimal that the float would show without it, and the JSON form has all the digits of
	// the result, with no exponent. Input is taken back exactly, and then to the nearest float.
	// Infinities and NaNs show as without a Scale. Minus zero shows as -0, or if Add is not 0
	// as the string "NegativeZero", which stands for the same value as zero does.
	Scale *Scale
}

// Bytes is uninterpreted data.
type Bytes struct{}

// Text is bytes shown as text.
type Text struct {
	// Padded is set only with a constant size. Decoding drops every Pad at the
	// end. Encoding text that is too long, or ends in Pad, is a range error.
	Padded bool
	Pad    byte
}

// Packing is the way that bit fields are laid into bytes.
type Packing int

const (
	// Container means that the bytes are one integer, whose bits the members name.
	// In a [List] it means that the items are whole bytes.
	Container Packing = iota
	// MSBFirst is a stream that starts at the top bit of a byte, and of each value.
	MSBFirst
	// LSBFirst is a stream that starts at bit 0 of a byte, and of each value.
	LSBFirst
)

// Group is a few bytes divided into bit fields, which count as fields of the
// struct around it. It has no name, If or List.
type Group struct {
	Size    int // bytes; at most 8 for a Container
	Packing Packing
	Order   Order // of a Container
	// Members are Ints, in no coding that needs whole bytes (SignedBCD, a varint or
	// Digits), and cover every bit once. In a packed
	// stream a Stored member may have a constant count.
	Members []*Field
}

// Union is one of several structs.
type Union struct {
	// Name is that of its struct and its field, joined.
	Name string
	// Tags are integers or truth values (0 and 1).
	Tags []Expr
	// Cases has one entry for each struct. No two match the same values.
	Cases []Case
	// Default is in no case. If it is nil, tags that match no case are an
	// unknown-message error at the union.
	Default *Struct
	// Fills, if set, has the Filled field for each tag; each case then has one
	// Match of single values, which those fields allow. Otherwise, encoding a
	// struct other than the one that the tags select is a range error.
	Fills []*Field
}

// Structs returns the struct of each case, then the default.
func (u *Union) Structs() []*Struct {
	structs := make([]*Struct, 0, len(u.Cases)+1)
	for _, c := range u.Cases {
		structs = append(structs, c.Struct)
	}
	if u.Default != nil {
		structs = append(structs, u.Default)
	}
	return structs
}

// CaseKey is the JSON key that names a union's case. No case has a kept field
// of this name, or is a calendar.
const CaseKey = "case"

// Case is a struct of a union, chosen if any of its matches holds.
type Case struct {
	Struct  *Struct
	Matches []Match
}

// Match has the wanted values for each of a union's tags.
type Match []TagRange

// TagRange matches Min to Max, both included, or with Any set every value.
type TagRange struct {
	Any      bool
	Min, Max int64
}

// External is a Go type that decodes its own bytes. Other targets treat it as [Bytes].
type External struct {
	ImportPath string // empty for the generated package itself
	Name       string
	Normalizes bool
}

// WireIndex returns where the byte n of a value, counted from its least significant, stands among size bytes.
func (o ByteOrder) WireIndex(n, size int) int {
	switch o {
	case Big:
		return size - 1 - n
	case BigSwapped:
		return n ^ 1
	case LittleSwapped:
		return n ^ 2
	case Little:
	}
	return n
}

// ContainerBit returns the bit of its container that holds bit n of a member. With no BitRanges it is n.
func (t *Int) ContainerBit(n int) int {
	for _, r := range slices.Backward(t.BitRanges) {
		if n < r.Width {
			return r.Low + n
		}
		n -= r.Width
	}
	return n
}
