// Package model is a checked spec with everything resolved: names, sizes,
// offsets and ranges. Package check builds it. The engine and the targets
// only read it, and may rely on every rule that its comments state.
//
// A packet can have several faults. So that every target reports the same kind
// of error, the comments also fix the order in which a decoder looks for them.
package model

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/text/diag"
)

// MaxDepth is how many values of recursive structs may be open at once.
// Entering one more is a range error, in both directions.
const MaxDepth = 32

// Spec is one YAML file. Its slices are in the order of declaration.
type Spec struct {
	Pos        diag.Pos
	Package    string
	PackagePos diag.Pos
	Doc        string
	Prefix     string
	// Medium is what the device measures, such as Water or "gas".
	Medium string
	Enums  []*Enum
	Params []*Param
	// Settings are the parameters that may be unset.
	Settings []*Setting
	Tables   []*Table
	// Structs holds messages too. A struct written in place follows its parent.
	Structs []*Struct
	// Dispatches has one entry for each direction that has messages, uplink first.
	Dispatches []*Dispatch
	Vectors    []*Vector
}

// Water is the Medium of a spec that names none.
const Water = "water"

// Messages returns the structs that are whole packets.
func (s *Spec) Messages() []*Struct {
	var messages []*Struct
	for _, st := range s.Structs {
		if st.Message != nil {
			messages = append(messages, st)
		}
	}
	return messages
}

// Dispatch returns the dispatch for a direction, or nil.
func (s *Spec) Dispatch(direction Direction) *Dispatch {
	for _, d := range s.Dispatches {
		if d.Direction == direction {
			return d
		}
	}
	return nil
}

// PortParam returns the parameter that dispatch by port sets, or nil.
func (s *Spec) PortParam() *Param {
	for _, p := range s.Params {
		if p.Name == "port" && p.Type.Enum == nil && !p.Type.Bool && p.Type.Bits == 8 {
			return p
		}
	}
	return nil
}

// Enum gives names to numbers.
type Enum struct {
	Pos  diag.Pos
	Name string
	Doc  string
	// Span holds every value of the enum and of every field that uses it.
	Span Interval
	// Values is in ascending order. Numbers and names are unique.
	Values []EnumValue
	// HasSeveral means that a name has several numbers. It is then the enum of no parameter of the spec.
	HasSeveral bool
}

// EnumValue is a name and its number.
type EnumValue struct {
	Pos   diag.Pos
	Name  string
	Value *big.Int
	// Several holds all its numbers if it has more than one. Value is then the least.
	Several Ranges
}

// Param is a value from outside the packet, whose default is 0, or one of the Args of a struct.
//
// An argument's Type can be that of any Int that an expression can name, and is never checked at
// run time. If the struct is written in place and the argument is a name from around it, Name is
// that name as written, and may have dots.
type Param struct {
	Pos  diag.Pos
	Name string
	Doc  string
	// Type is a bool, or unsigned and at most 32 bits wide. Range holds the values of
	// its enum or its range, if any. A message that uses parameters first checks those that
	// [Struct.CheckedParams] lists, and one outside its range is a range error.
	Type *Int
}

// Struct is a sequence of fields.
type Struct struct {
	Pos  diag.Pos
	Name string
	Doc  string
	// Fields is in wire order. A [Group] is one entry.
	Fields []*Field
	// Args are the values that the struct takes from the field that holds it. A struct that
	// has any is not Flat, and is neither a message nor a calendar.
	Args []*Param
	// Steps divides Fields, in order, into the units that a decoder reads.
	Steps []Step
	// Checksums lists the checksum fields so that none covers a later one. An
	// encoder writes all fields, then fills in Equals fields, then these.
	Checksums []*Field
	Message   *Message  // nil if the struct is not a whole packet
	Calendar  *Calendar // nil if the struct is not a time
	// Computed and Readings are the meaning that the struct itself declares. A calendar has none.
	Computed []*Computed
	Readings []*Reading
	// ReadingSources are its entries with "from".
	ReadingSources []*Reading

	// The facts below take nested structs into account.

	MinSize int
	// Size is the constant size in bytes, or [Varies].
	Size int
	// Flat means that every field is flat, and none is Filled, Equals or Checksum.
	Flat bool
	// Open means that the struct reads to the end of the packet or part.
	Open bool
	// Recursive means that the struct can contain itself.
	Recursive bool
	// ReachesRecursive means that it is recursive or can contain a struct that is.
	ReachesRecursive bool
	// UsesParams means that a parameter affects its bytes in any way.
	UsesParams bool
	// ShapedByParams means that a size, count, condition, tag, equals or terminated list uses one,
	// so that whether a value can be encoded depends on the parameters.
	ShapedByParams bool
	// CheckedParams is set on a message that UsesParams. It lists, in the spec's order, the
	// parameters that have an enum, and those with a Range that the message uses.
	CheckedParams []*Param
	// HasExternal means that it can contain an external type, and Normalizes that
	// one of those may encode to other bytes than it was decoded from.
	HasExternal, Normalizes bool
}

// Varies stands for a size that is not constant.
const Varies = -1

// Members returns the named fields in wire order, with groups replaced by their members.
func (s *Struct) Members() []*Field {
	var members []*Field
	for _, f := range s.Fields {
		if g, ok := f.Type.(*Group); ok {
			members = append(members, g.Members...)
		} else {
			members = append(members, f)
		}
	}
	return members
}

// Kept returns the members that are in the Go struct and the JSON form.
func (s *Struct) Kept() []*Field {
	var kept []*Field
	for _, f := range s.Members() {
		if f.Kept() {
			kept = append(kept, f)
		}
	}
	return kept
}

// Step is a longest run of flat fields, or one field that is not flat.
//
// A decoder first checks that a run is all there. If not, the error is short and
// names the first innermost field that is cut off (for a group, its first
// member). Then it checks the values in wire order, and then the checksums.
type Step struct {
	Fields []*Field
	// Size is the size of a run, or [Varies] for a field that is not flat.
	Size int
	// Verifies lists, in wire order, the checksums for which this step reads the
	// last of the checksum itself and the fields that any of its variants covers.
	Verifies []*Field
}

// IsRun reports whether the step is a run of flat fields.
func (s Step) IsRun() bool { return s.Size != Varies }

// Message is what a struct has in addition when it is a whole packet.
//
// A decoder checks the parameters, then MaxSize, then Identifiers, then MinSize, then
// reads the fields, and last reports trailing bytes.
type Message struct {
	Direction Direction
	Ports     []uint8
	MaxSize   int // 0 if there is no limit
	// Scan asks for a frame scanner. The struct is not Open and starts with a constant.
	Scan bool
	// MinSize is 0, or more than the struct's. A smaller packet is a short error at the message
	// and byte 0, and a range error on encode. A message with Scan has none.
	MinSize int
	// Identifiers lets a packet of another product be unknown and not short. If a packet has less
	// than the MinSize of the struct or the message, a decoder looks at each that is all there.
	Identifiers []Identifier
	// Readings gives all readings of the message, those of nested structs included. It is nil if none is declared.
	Readings *Program
}

// Identifier is a field with Supported values at a fixed offset in a message. Any other
// value but its Absent ones is an unknown-message error at the probe's Name and Offset.
type Identifier struct {
	Probe Probe
	Field *Field
}

// Calendar marks a flat struct as a time. The parts are Stored members that are not
// Signed, with no meaning other than a Range and a Scale whose Div is 1 and whose Mul is
// positive; the value of a part is the scaled one. Hour, Minute and Second may be nil.
//
// The parts are a real time if Valid holds, and they name a second of the years 1 to 9999.
// If they do and no Reserved member has a bit set, the JSON form is that time, or if there are
// Others an object with the time under TimeKey and then the Others. In all other cases it is
// that of a plain struct. Input may have either form. A time that the parts cannot hold, or
// with Others for which Valid does not hold, is a range error.
type Calendar struct {
	// BaseYear is what the year counts from. With Pivot, the year is instead the one from
	// BaseYear to BaseYear+99 that ends in the part's two digits, and a part above 99 is no real time.
	BaseYear                               int
	Pivot                                  bool
	Year, Month, Day, Hour, Minute, Second *Field
	// Others lists the Stored members that are no part, such as flags. None is named TimeKey.
	Others []*Field
	// Valid is nil, or a truth value that names only Others.
	Valid Expr
}

// TimeKey is the JSON key of a calendar time that has other members beside its parts.
const TimeKey = "time"
