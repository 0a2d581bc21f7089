package model

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/text/diag"
)

// Field is one entry of a struct, or one member of a [Group].
//
// A decoder evaluates If, then List, then Size, then reads the Type.
type Field struct {
	Pos    diag.Pos
	Name   string // empty for a Group
	GoName string // the spec's go_name, or empty
	Doc    string
	Unit   string
	Role   Role
	Type   Type

	If   *Condition // nil if always present; only on Stored and Const fields
	List *List      // nil for a single value; only on Stored fields
	// Size bounds one value. It is always set for Bytes, Text and External, and
	// for a Struct or Union that is open (with Rest, if the spec gave no size).
	// It is nil for other types, and for a flat struct unless it varies. In a list it is constant,
	// or has a Terminator.
	// A Struct or Union that leaves some of it unread is a trailing error.
	Size *Extent

	// Args has a value for each of the Args of the field's struct, or of all its union's structs.
	Args []Argument

	ConstInt   *big.Int  // Role Const, on an Int
	ConstBytes []byte    // Role Const, on Bytes or Text; as long as Size
	Equals     Expr      // Role Equals; a mismatch is a constant error
	Checksum   *Checksum // Role Checksum

	// Flat means that the field has no If, that its count and Size are constant,
	// and that it is an Int (no varint), Float, Bytes, Text, Group or flat struct.
	Flat bool
	// ItemSize is the constant size of one value, and WireSize that of the whole
	// field when present. Either may be [Varies]. Both are 0 for a group's member.
	ItemSize, WireSize int
	// ItemMinSize is the least size of one value. In a list of bytes-aligned
	// items, and with If.Remain, it is at least 1; but see [AfterCount].
	ItemMinSize int

	// Group is the field that holds this member, or nil.
	Group *Field
	// BitOffset is how many bits come before a member of a packed stream. A member of a
	// container is placed by its [Int.BitRanges].
	BitOffset int
	// BitMask is set only on the Reserved member that keeps a container's
	// uncovered bits. That member is last, as wide as the container, and holds
	// those bits in their places. Encoding any other bit is a range error.
	BitMask uint64
}

// Argument is the value that a field gives to one of the Args of a struct. It names
// nothing that is read after the field starts, and always fits the parameter's type.
type Argument struct {
	Param *Param
	Value Expr
}

// ArgsOf returns the values that the field gives to the Args of one of its structs, in their order.
func (f *Field) ArgsOf(st *Struct) []Expr {
	values := make([]Expr, len(st.Args))
	for _, arg := range f.Args {
		if i := slices.Index(st.Args, arg.Param); i >= 0 {
			values[i] = arg.Value
		}
	}
	return values
}

// Kept reports whether the field is in the Go struct and the JSON form.
func (f *Field) Kept() bool {
	_, isGroup := f.Type.(*Group)
	return !isGroup && (f.Role == Stored || f.Role == Reserved)
}

// ConstBits returns the bits that a constant Int has on the wire.
func (f *Field) ConstBits() uint64 { return f.Type.(*Int).Pattern(f.ConstInt) }

// Role says where a field's value comes from when encoding.
type Role int

const (
	// Stored is a value that the caller gives. A Group has this role too.
	Stored Role = iota
	// Reserved is like Stored but may be left out of the JSON form. It is Bytes
	// of constant size, an unsigned Int in a group, or a tail: Bytes whose Size is Rest,
	// which has no key in the JSON form if it is empty, and has one even if it is all zeros.
	Reserved
	// Const has the value ConstInt or ConstBytes.
	Const
	// Filled is an Int whose value follows from a later field of the same struct:
	// see [Extent.Fills] and [Union.Fills], where neither field has an If, and
	// [Condition.Fills]. No expression before that field uses it, other than in an Equals.
	Filled
	// Equals is an Int that holds the value of an expression.
	Equals
	// Checksummed is an unsigned Int of 8, 16 or 32 bits, not in a group, that holds a checksum.
	Checksummed
)

// Condition says when a field is present.
type Condition struct {
	// Expr is a truth value. If Remain is set it is instead the size of the
	// fields that follow, and the field is present if more bytes than that are left.
	Expr   Expr
	Remain bool
	// Required may be set with Remain. If this truth value holds, the field is
	// present however few bytes are left, and encoding without it is a range error.
	Required Expr
	// After is the Remain field just before this one, if any. Encoding this field
	// without that one is a range error.
	After *Field
	// Fills, if set, is the Filled Bool of which Expr is the value or its Not. An encoder
	// gives it the value that makes Expr say whether this field is present.
	Fills *Field
}

// Extent is a size or a count.
//
// On decode a negative one is a range error, and a size beyond the bytes that
// are left is a short error at the field, before anything in it is read.
// On encode, unless Rest or Fills is set, a value of another extent is a range error.
type Extent struct {
	// Expr is an integer. If Rest is set it is instead the size of the fields that
	// follow, and the extent is all the bytes left but those (short if too few).
	Expr  Expr
	Rest  bool
	Fills *Fill

	// The rest is set only in the Size of Bytes or Text.

	// Max, if above 0, is the most bytes of a Rest extent. More are a trailing error at the
	// first byte too many, which names the field; on encode they are a range error.
	Max int
	// After is the Remain field just before a Rest extent, if any. Encoding any bytes
	// without that field is a range error.
	After *Field
	// Terminator has 1 to 8 bytes, and then Expr is 0 and nothing else is set. The value
	// is the bytes before the first place where the Terminator stands, which is passed over;
	// if there is none the error is short. Encoding a value that would end early is a range error.
	Terminator []byte
}

// Constant returns the extent if it is always the same.
func (e *Extent) Constant() (int, bool) {
	if e == nil || e.Rest || e.Terminator != nil {
		return 0, false
	}
	n, ok := e.Expr.(IntLit)
	return int(n), ok
}

// Fill says that extent = Field*Mul + Add, with Mul > 0. An encoder solves this
// for Field. No whole solution that the field allows is a range error.
type Fill struct {
	Field    *Field
	Mul, Add int64
}

// Checksum describes a checksum field.
type Checksum struct {
	// Param is an enum parameter with a variant for each value, in the enum's
	// order. If it is nil there is one variant.
	Param    *Param
	Variants []ChecksumVariant
}

// ChecksumVariant is one way to compute a checksum.
type ChecksumVariant struct {
	When      EnumValue // if there is a Param
	Algorithm Algorithm
	// Spans are read one after the other, as if joined. None holds the checksum itself.
	Spans []Span
}

// Span is the bytes from the start of First to the end of Last. Both are in
// Struct.Fields: a span that names a group's member takes in the whole group.
type Span struct{ First, Last *Field }

// Algorithm is a checksum function. It is comparable.
type Algorithm struct {
	Name  string // as the spec wrote it; empty for a CRC given by its parameters
	Kind  AlgorithmKind
	Width int // 8, 16 or 32
	// The parameters of a CRC, as in the usual catalogues: Poly and Init are not reflected.
	// The other kinds have only an Init, with which their XOR or sum starts.
	Poly, Init, XorOut    uint32
	ReflectIn, ReflectOut bool
}

// AlgorithmKind is a family of checksums.
type AlgorithmKind int

// The families of checksums.
const (
	CRC AlgorithmKind = iota
	XOR
	Sum
	NegatedSum
)
