package engine

import "github.com/meterwire/meterwire/internal/compiler/model"

// program is a spec in the form that the engine runs.
type program struct {
	layouts  map[*model.Struct]*layout
	ops      map[*model.Field]*op
	messages map[string]*model.Struct
	// params has an op for each of Spec.Params, and port the index of the port parameter or -1.
	params []op
	port   int

	uplink, downlink *dispatcher
}

// layout is a compiled struct. A value of it is a frame: a run of cells in which
// each field has a slot of its own. The values of its Args come first.
type layout struct {
	*model.Struct
	// errorName is as in "hayen.Notification".
	errorName string
	slots     int
	// ops has one entry for each of Struct.Fields.
	ops []op
	// object has the members of the JSON form, and byName finds them.
	object *object
	byName map[string]*op
	// whole is the op of a field that would hold the struct.
	whole op
	// gaps lists the fields that an encoder writes last, in the order that it does.
	gaps []*op
	// asCase starts the JSON form of a union that holds this struct.
	asCase   string
	calendar *calendar
	computed []*computed
	// readings is nil unless the struct is a message that has any.
	readings *routine
	// checkedParams holds the indices of Struct.CheckedParams.
	checkedParams []int
	identifiers   []identifier
	// infallible means that any bytes of the struct's constant size are a value of it.
	infallible bool
}

// kind says what one value of a field is, and what its cell holds.
type kind uint8

const (
	intKind      kind = iota // the raw value, in two's complement
	floatKind                // its bits
	bytesKind                // an extent of Message.data
	textKind                 // the same, without the padding
	groupKind                // nothing: its members have the cells
	structKind               // where its frame starts
	unionKind                // a pair: which of the union's structs, and its frame
	externalKind             // an index into Message.externals
)

// noSlot stands for a cell that a field does not need.
const noSlot = -1

// op decodes and encodes one field. The cell of a list is an extent of
// Message.cells, with a cell for each item.
type op struct {
	kind kind
	// plain marks a single integer that is always there, and allows any bits.
	plain    bool
	reserved bool
	slot     int
	// presence is the slot that says whether an optional field is there.
	presence int
	// mark is the slot for the extent of the field's bytes, if a checksum or a gap needs it.
	mark int
	// run is the size of the run of flat fields that starts here, or 0.
	run int

	// word is the bytes of a number or a container.
	word   word
	number *number
	float  *float

	field *model.Field
	// key is the JSON key, with a comma before it and a colon after. rawKey is any second one.
	key, rawKey string

	condition *condition
	list      *list
	size      *extent
	equals    expr
	checksum  *checksum
	layout    *layout
	// args has the values for the Args of the struct, or of each of the union's.
	args        [][]expr
	union       *union
	newExternal func() External

	// members belong to a group, and group to a member.
	members []op
	group   *op
	packing model.Packing
	// verifies lists the checksums that can be checked once this field is read.
	verifies []*op
}

// condition is a compiled [model.Condition].
type condition struct {
	*model.Condition
	expr, required expr
	after, fills   *op
}

// extent is a compiled [model.Extent].
type extent struct {
	*model.Extent
	expr         expr
	fills, after *op
}

// list is a compiled [model.List].
type list struct {
	*model.List
	extent *extent
	more   expr
	// flatItems is [model.Field.HasFlatItems].
	flatItems bool
}

// infallible reports whether any bytes of one value's constant size are such a value.
func (o *op) infallible() bool {
	switch o.kind {
	case intKind:
		return !o.number.checked
	case floatKind:
		return true
	case bytesKind, textKind:
		return o.field.Role != model.Const && o.field.ItemSize != model.Varies && o.size.Terminator == nil
	case groupKind:
		for i := range o.members {
			if !o.members[i].infallible() {
				return false
			}
		}
		return true
	case structKind:
		return o.layout.infallible && o.size == nil
	case unionKind, externalKind:
	}
	return false
}
