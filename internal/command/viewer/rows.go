package viewer

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const (
	// maxRows is more than a part has bits, so only computed lists and empty fields can reach it.
	maxRows      = 10_000
	maxShownText = 200
)

// row is a field, or a heading for the deeper rows that follow it.
type row struct {
	Path    string `json:"path"`
	Name    string `json:"name"`
	Depth   int    `json:"depth"`
	Heading bool   `json:"heading,omitempty"`
	Offset  int    `json:"offset"`
	Size    int    `json:"size"`
	Bits    string `json:"bits,omitempty"`
	Mask    string `json:"mask,omitempty"` // in hex; empty for whole bytes
	Value   string `json:"value"`
	Unit    string `json:"unit,omitempty"`
	// Role is empty for a value that the sender chooses.
	Role string `json:"role,omitempty"`
	// Type is the field's type, or the formula of a computed one.
	Type   string    `json:"type,omitempty"`
	Doc    string    `json:"doc,omitempty"`
	Failed bool      `json:"failed,omitempty"`
	Edit   *editable `json:"edit,omitempty"`
}

var roleNames = map[model.Role]string{
	model.Stored: "", model.Reserved: "reserved", model.Const: "constant",
	model.Filled: "filled in", model.Equals: "filled in", model.Checksummed: "checksum",
}

// layOut fills in one part of a packet. It returns the paths of all the computed fields, if the packet can be edited.
func (q *request) layOut(view *packetView, it *item, e *explain.Explanation) (computed map[string]bool) {
	at, failure := q.number("byte"), e.Failure()
	if failure != nil {
		if view.FailsAt = failure.Offset; at < 0 {
			at = failure.Offset
		}
	}
	start := max(min(at, len(e.Packet)-1), 0) / bytesPerPart * bytesPerPart
	end := min(start+bytesPerPart, len(e.Packet))
	view.Size, view.Start, view.PerPart, view.Part = len(e.Packet), start, bytesPerPart, hex.EncodeToString(e.Packet[start:end])

	var fields *editor
	if it.fault == nil && bytes.Equal(e.Packet, it.Packet) {
		fields, _ = q.editor(&it.Delivery) // without one the rows are only shown
	}
	computed = map[string]bool{}
	var above []string // the steps of the last path
	for entry := range e.Entries {
		if entry.Computed != nil && len(it.Packet) <= maxEditSize {
			computed[entry.Path[:strings.LastIndex(entry.Path, entry.Computed.Name)]+entry.Computed.Name] = true
		}
		// What has no bytes goes with the byte before it.
		first, last := entry.Offset, max(entry.Offset+entry.Size-1, 0)
		if min(first, last) >= max(end, 1) || last < start {
			continue
		}
		if view.MoreRows = len(view.Rows) >= maxRows; view.MoreRows {
			continue
		}
		steps := splitPath(entry.Path)
		for depth := sharedSteps(above, steps); depth < len(steps)-1; depth++ {
			heading := newRow(steps[:depth+1], entry.Offset)
			heading.Heading = true
			heading.Value, heading.Edit = fields.heading(strings.Join(steps[:depth+1], ""))
			view.Rows = append(view.Rows, heading)
		}
		r := fieldRow(entry, steps)
		r.Edit, r.Failed = fields.editable(entry), failure != nil && failure.Field == entry.Path
		view.Rows, above = append(view.Rows, r), steps
	}
	return computed
}

// splitPath divides "a[3].b" into "a", "[3]" and ".b".
func splitPath(path string) (steps []string) {
	start := 0
	for i := 1; i < len(path); i++ {
		if path[i] == '.' || path[i] == '[' {
			steps, start = append(steps, path[start:i]), i
		}
	}
	return append(steps, path[start:])
}

// sharedSteps counts the headings that two paths have in common.
func sharedSteps(a, b []string) (n int) {
	for n < len(a)-1 && n < len(b)-1 && a[n] == b[n] {
		n++
	}
	return n
}

func newRow(steps []string, offset int) row {
	name := strings.TrimPrefix(steps[len(steps)-1], ".")
	return row{Path: printable.Text(strings.Join(steps, "")), Name: printable.Text(name), Depth: len(steps) - 1, Offset: offset}
}

func fieldRow(entry explain.Entry, steps []string) row {
	r := newRow(steps, entry.Offset)
	mask := engine.Span{Size: entry.Size, Bits: entry.Bits, Order: entry.Order}.Mask()
	r.Size, r.Bits, r.Mask = entry.Size, entry.Bits, hex.EncodeToString(mask)
	if r.Value = printable.Text(printable.Clip(entry.Value, maxShownText)); entry.Value != "null" {
		r.Unit = printable.Text(entry.Unit)
	}
	if f := entry.Field; f != nil {
		r.Role, r.Type, r.Doc = roleNames[f.Role], typeText(f), printableLines(f.Doc)
		if explain.IsBytes(f) {
			r.Value = explain.BytesValue(entry.Value, entry.Size)
		}
	} else if c := entry.Computed; c != nil {
		r.Role, r.Type, r.Doc = "computed", printable.Text(c.Formula), printableLines(c.Doc)
	}
	return r
}

// typeText says how a field's bytes become its value.
func typeText(f *model.Field) string {
	var facts []string
	switch t := f.Type.(type) {
	case *model.Int:
		facts = intFacts(t)
	case *model.Float:
		facts = []string{fmt.Sprint("f", t.Bits), describe.Order(t.Order) + " endian"}
		if t.Scale != nil {
			facts = append(facts, describe.Scale(t.Scale))
		}
	case *model.Text:
		facts = []string{"text"}
	case *model.Bytes, *model.External:
		facts = []string{"bytes"}
	case *model.Group, *model.Struct, *model.Union: // an entry is an innermost field
	}
	return printable.Text(strings.Join(facts, ", "))
}

func intFacts(t *model.Int) []string {
	facts := []string{describe.Int(t)}
	if t.Bits > 8 && t.Bits%8 == 0 && t.BitRanges == nil && t.Coding != model.Digits {
		facts = append(facts, describe.Order(t.Order)+" endian")
	}
	switch {
	case t.Scale != nil:
		facts = append(facts, describe.Scale(t.Scale))
	case t.Clock != nil:
		facts = append(facts, describe.Clock(t.Clock))
	case t.Enum != nil:
		facts = append(facts, "enum "+t.Enum.Name)
	}
	if t.Range != nil && t.Enum == nil && !t.Bool {
		facts = append(facts, "range "+describe.Values(t, t.Range))
	}
	return facts
}
