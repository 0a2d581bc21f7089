package model

import (
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Computed is a field that takes no bytes. A [Program] works out its value.
//
// In the JSON form, computed fields follow the struct's other keys in the order of
// declaration. One that is absent is null, and so is an absent item. An IntSort is
// a number, a FloatSort the shortest number that reads back as the same float64,
// written as JavaScript writes it, and the other sorts are as for a field.
//
// JSON input may leave a computed field out. If it has one, the value must be the
// one that the other fields give (a number is first rounded to a float64, a time may
// have any offset), or that is a range error at the key, found once the rest of the
// object has been read. A value of the wrong JSON type disagrees like any other.
type Computed struct {
	Pos    diag.Pos
	Name   string
	GoName string // only if the spec overrides it
	Doc    string
	Unit   string
	// Formula is the declaration on one line, such as "sum(hours) if complete", to show to people.
	Formula string
	// Hidden keeps the field out of the JSON form, explain and dissectors.
	Hidden bool

	// Sort is that of the value, or of each item: IntSort, FloatSort, BoolSort, TextSort or TimeSort.
	Sort Sort
	List bool
	// Optional means that the value or the whole list can be absent, and
	// OptionalItems that an item can.
	Optional, OptionalItems bool
	// Program is nil for a Hidden field that needs values from around its struct.
	//
	// If it [Program.NeedsContext], the key is written only by a caller that has a
	// [Context], which MarshalJSON has not. On input the key is accepted and not compared.
	Program *Program
}

// Shown returns the computed fields that are not hidden.
func (s *Struct) Shown() []*Computed {
	return slices.DeleteFunc(slices.Clone(s.Computed), func(c *Computed) bool { return c.Hidden })
}

// Reading describes one entry of "readings" for people, and for warnings about
// vectors. What it does is in the [Emit] statements of [Message.Readings].
type Reading struct {
	Pos      diag.Pos
	Doc      string
	Struct   *Struct // that declares it
	Quantity meterwire.Quantity
	Kind     meterwire.Kind
	// Unit is the unit after conversion.
	Unit             meterwire.Unit
	Alarm, Auxiliary bool
	// These are as the spec wrote them, and empty if it did not.
	Each, If, Value, StatedUnit, Channel, Time, Interval string
	// From is set only among Struct.ReadingSources, which have no quantity or value.
	From string
}

// Table is a lookup table as the spec wrote it, to show to people. Programs have its values written in.
type Table struct {
	Pos     diag.Pos
	Name    string
	Entries []TableEntry
}

// TableEntry is one key and its value.
type TableEntry struct{ Key, Value string }

// Setting is a parameter that may be unset, which is its default. Only meaning can
// use it, so it is not among Spec.Params, but the two share their names' space.
type Setting struct {
	Pos  diag.Pos
	Name string
	Doc  string
	Unit string
	// Type is as for a [Param], or nil for a decimal. A decimal is given as a float64
	// and stands for the shortest decimal that reads back as that float64.
	Type *Int
	// Min and Max bound a decimal, both included.
	Min, Max float64
}

// Context is what meaning may use beyond the packet.
//
// Before a message's readings are worked out, the parameters and then the settings
// that its program uses are checked. One outside its range (or NaN) is a range error
// whose field is its name, and there are no readings. For a computed field, such a
// value makes the field absent.
type Context struct {
	// ReceivedAt is zero if it is not known. Outside the years 1 to 9999 it counts as not known.
	ReceivedAt time.Time
	Params     Params
	// Settings has those that are set. An enum is its number, and true is 1.
	Settings map[*Setting]float64
}

// VectorMeaning is what a good vector says about meaning, beyond the computed fields in its value.
//
// A computed field that the value leaves out is not compared. One that it states is,
// under the vector's context. Vector.JSON is the form without a context.
type VectorMeaning struct {
	ReceivedAt time.Time
	Settings   map[*Setting]float64
	// StatesReadings means that the packet gives just these Readings, in this order.
	// They have no Device. Those of an external type may be left out.
	StatesReadings bool
	Readings       []VectorReading
}

// VectorReading is a reading that a vector expects.
type VectorReading struct {
	Pos diag.Pos
	meterwire.Reading
}

// Context returns the context in which the vector's meaning is worked out.
func (v *Vector) Context() Context {
	return Context{ReceivedAt: v.ReceivedAt, Params: v.Params, Settings: v.Settings}
}
