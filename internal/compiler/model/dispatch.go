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

// Selector is a tree that finds a message by the constant bits in a packet.
// A message can be at only one of its leaves.
type Selector struct {
	// Message is set at a leaf, and then nothing else is.
	Message *Struct

	// The byte at Offset, and-ed with Mask, picks the branch. A packet without
	// that byte is a short error, and a value with no branch an unknown-message
	// error. Both name Field, the path of a constant that holds the byte.
	Field    string
	Offset   int
	Mask     byte
	Branches []Branch // in ascending order
}

// Branch is where one value leads.
type Branch struct {
	Value byte
	Next  *Selector
}
