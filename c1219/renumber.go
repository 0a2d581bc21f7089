package c1219

import (
	"fmt"

	"github.com/meterwire/meterwire"
)

// renumbering is one pass over the enums of a message that a profile numbers.
// It is written out by hand because it runs on every decode.
type renumbering struct {
	dialect dialect
	toWire  bool
	dryRun  bool

	changed bool // some value differs, or would
	err     *meterwire.Error
}

func (x *Request) renumber(r *renumbering) {
	for i, op := range x.Operations {
		if op == nil {
			continue
		}
		if !r.step("operations", i, op.ActionType, op.PatchType, op.TableType) {
			return
		}
	}
}

func (x *Response) renumber(r *renumbering) {
	for i, result := range x.Results {
		if result == nil {
			continue
		}
		if !r.step("results", i, result.ActionType, result.PatchType, result.TableType) {
			return
		}
	}
	r.value(&r.dialect.resultCode, (*int32)(x.ResultCode))
}

// step renumbers an operation or its result, and reports whether it could.
func (r *renumbering) step(list string, index int, action *ActionType, patch *PatchType, table *TableType) bool {
	r.value(&r.dialect.actionType, (*int32)(action))
	r.value(&r.dialect.patchType, (*int32)(patch))
	r.value(&r.dialect.tableType, (*int32)(table))
	if r.err != nil {
		r.err.Field = fmt.Sprintf("%s[%d].%s", list, index, r.err.Field)
	}
	return r.err == nil
}

func (r *renumbering) value(n *numbering, v *int32) {
	if v != nil && (!n.same || *v < 0) {
		r.translate(n, v)
	}
}

func (r *renumbering) translate(n *numbering, v *int32) {
	var number int32
	switch {
	case r.err != nil:
		return
	case r.toWire:
		number, r.err = n.toWire(*v)
	default:
		number, r.err = n.fromWire(*v)
	}
	if r.err == nil && number != *v {
		r.changed = true
		if !r.dryRun {
			*v = number
		}
	}
}
