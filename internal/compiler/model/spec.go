// Package model is a checked spec with everything resolved: names, sizes,
// offsets and ranges. Package check builds it. The interpreter and the emitters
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
	Enums      []*Enum
	Params     []*Param
	// Structs holds messages too. A struct written in place follows its parent.
	Structs []*Struct
	// Dispatches has one entry for each direction that has messages, uplink first.
	Dispatches []*Dispatch
	Vectors    []*Vector
}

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
}

// EnumValue is one named number.
type EnumValue struct {
	Pos   diag.Pos
	Name  string
	Value *big.Int
}

// Param is a value from outside the packet. Its default is 0.
type Param struct {
	Pos  diag.Pos
	Name string
	Doc  string
	// Type is a bool, or unsigned and at most 32 bits wide. With an enum, Range
	// holds its values; a message that uses parameters first checks all of them,
	// and one outside its range is a range error.
	Type *Int
}

// Struct is a sequence of fields.
type Struct struct {
	Pos  diag.Pos
	Name string
	Doc  string
	// Fields is in wire order. A [Group] is one entry.
	Fields []*Field
	// Steps divides Fields, in order, into the units that a decoder reads.
	Steps []Step
	// Checksums lists the checksum fields so that none covers a later one. An
	// encoder writes all fields, then fills in Equals fields, then these.
	Checksums []*Field
	Message   *Message  // nil if the struct is not a whole packet
	Calendar  *Calendar // nil if the struct is not a time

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
	// ShapedByParams means that a size, count, condition, tag or equals uses one,
	// so that whether a value can be encoded depends on the parameters.
	ShapedByParams bool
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
// A decoder checks the parameters, then MaxSize, then Gates, then reads the
// fields, and last reports trailing bytes.
type Message struct {
	Direction Direction
	Ports     []uint8
	MaxSize   int // 0 if there is no limit
	// Scan asks for a frame scanner. The struct is not Open and starts with a constant.
	Scan bool
	// Gates lets a packet of another product be unknown and not short. If a packet
	// has less than the struct's MinSize, a decoder looks at each gate that is all there.
	Gates []Gate
}

// Gate is a field with Supported values at a fixed offset in a message. Any other
// value but its Sentinel is an unknown-message error at the probe's Name and Offset.
type Gate struct {
	Probe Probe
	Field *Field
}

// Calendar marks a flat struct as a time. The parts are unsigned Stored members
// with no meaning other than a range. Hour, Minute and Second may be nil. All
// other kept members are Reserved.
type Calendar struct {
	BaseYear                               int
	Year, Month, Day, Hour, Minute, Second *Field
}
