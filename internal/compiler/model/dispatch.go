package model

// Direction says which way a message travels.
type Direction string

// The directions.
const (
	FreeStanding Direction = ""
	Uplink       Direction = "uplink"
	Downlink     Direction = "downlink"
)

// Title returns "Uplink" or "Downlink", which errors show in place of a message's name.
func (d Direction) Title() string {
	if d == Downlink {
		return "Downlink"
	}
	return "Uplink"
}

// Dispatch chooses among the messages of one direction.
type Dispatch struct {
	Direction Direction
	Messages  []*Struct
	// ByPort means that every route has ports; another port is an unknown-message
	// error at field "port" and byte 0. Otherwise there is one route, with none.
	ByPort bool
	Routes []Route
	// Hints are the fields with Supported values at a fixed offset in a message,
	// each once. An error for an unknown tag shows those that the packet holds.
	Hints []Probe
}

// Route is the ports that carry the same messages.
type Route struct {
	Ports    []uint8
	Selector *Selector
}

// Selector is a tree that finds a message by the constants, the supported values and the
// length of a packet. A message can be at only one of its leaves.
type Selector struct {
	// Message is set at a leaf, and then nothing else is.
	Message *Struct

	// The Size bytes at Offset, at most 4, as an integer in Order and and-ed with Mask, pick
	// the branch. A packet without those bytes is a short error, and a value with no branch an
	// unknown-message error. Both name Field, the path of a field that holds some of the bits.
	//
	// If Size is 0 the length of the packet picks the branch. A length below that of every
	// branch is a short error, and any other with no branch an unknown-message error. Both
	// are at byte 0, and name no field.
	Field        string
	Offset, Size int
	Order        ByteOrder
	Mask         uint32
	Branches     []Branch // in ascending order of their least values
}

// NoLimit is the end of a branch that takes every length from some length up.
const NoLimit = 1<<31 - 1

// Branch is where some values lead. No two branches share one.
type Branch struct {
	Values Ranges
	Next   *Selector
}
