package viewer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/vectors"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// maxEditSize is the longest packet that can be edited, or copied as a vector.
const maxEditSize = 64 << 10

// editor changes one value of a packet. It works on raw values, so nothing else changes but what
// encoding fills in. A nil editor offers no edits.
type editor struct {
	codec  *engine.Codec
	record *model.Record
	packet []byte
	spans  []engine.Span // see spanAround
}

// target names a value of the spec, or if Size is not 0, some of the bytes in one.
type target struct {
	Path string `json:"path"`
	Skip int    `json:"skip"`
	Size int    `json:"size"`
}

// editable is what the page needs to let a value be edited.
type editable struct {
	Target target `json:"target"`
	Text   string `json:"text"`
	Hint   string `json:"hint"`
	// Names are values that can be picked.
	Names []string `json:"names,omitempty"`
}

func (q *request) editor(d *protocol.Delivery) (*editor, error) {
	codec, layout, err := q.follow(d)
	if err != nil {
		return nil, err
	}
	record, err := codec.Decode(layout, d.Packet)
	if err != nil {
		return nil, err
	}
	return &editor{codec: codec, record: record, packet: d.Packet}, nil
}

// slot is a place in a record.
type slot struct {
	field *model.Field
	value model.Value
	set   func(model.Value)
}

func (e *editor) find(path string) (at slot, found bool) {
	at.value = e.record
	for _, step := range splitPath(path) {
		switch holder := at.value.(type) {
		case *model.Record:
			at.value = nil
			for f, value := range holder.Fields {
				if f.Name == strings.TrimPrefix(step, ".") {
					at = slot{f, value, func(v model.Value) { holder.Fields[f] = v }}
				}
			}
		case model.Items:
			i, err := strconv.Atoi(strings.Trim(step, "[]"))
			if err != nil || i < 0 || i >= len(holder) {
				return slot{}, false
			}
			at = slot{at.field, holder[i], func(v model.Value) { holder[i] = v }}
		default:
			return slot{}, false
		}
	}
	return at, at.value != nil
}

const timeHint = "A time such as 2025-06-01T08:00:00Z."

// heading sums up a list, a union or a calendar time. The last can be edited as a whole.
func (e *editor) heading(path string) (string, *editable) {
	if e == nil {
		return "", nil
	}
	at, _ := e.find(path)
	switch value := at.value.(type) {
	case model.Items:
		return describe.Count(len(value), "item"), nil
	case *model.Record:
		if _, isUnion := at.field.Type.(*model.Union); isUnion {
			return value.Struct.Name, nil
		}
		if value.Struct.Calendar != nil {
			moment := string(e.calendarTime(at).Text())
			return cmp.Or(moment, "no real time"), &editable{Target: target{Path: path}, Text: moment, Hint: timeHint}
		}
	}
	return "", nil
}

// calendarTime returns the time in the JSON form of a calendar, which is missing if the parts are no real time.
func (e *editor) calendarTime(at slot) jsonscan.Value {
	form, _ := new(jsonscan.Parser).Parse(e.codec.AppendItemJSON(nil, at.field, at.value))
	if form.Kind() == jsonscan.Object {
		form = form.Get(model.TimeKey)
	}
	if form.Kind() != jsonscan.String {
		return jsonscan.Value{}
	}
	return form
}

func (e *editor) editable(entry explain.Entry) *editable {
	switch {
	case e == nil || entry.Computed != nil:
		return nil
	case entry.Field != nil:
		return e.field(entry.Path)
	}
	// Hand-written code has laid this out, as it does M-Bus data. The spec's field around it can still be changed.
	span, ok := e.spanAround(entry)
	switch {
	case !ok || !span.Field.Kept():
		return nil
	case explain.IsBytes(span.Field):
		return &editable{
			Target: target{span.Path, entry.Offset - span.Offset, entry.Size},
			Text:   fmt.Sprintf("% x", e.packet[entry.Offset:entry.Offset+entry.Size]),
			Hint:   "This is edited as it is on the wire: " + explain.ByteCount(entry.Size) + " in hex.",
		}
	case span.Size == entry.Size && span.Value == entry.Value:
		return e.field(span.Path)
	}
	return nil
}

func (e *editor) spanAround(entry explain.Entry) (span engine.Span, found bool) {
	if e.spans == nil {
		e.spans, _ = e.codec.Trace(e.record.Struct, e.packet)
		e.spans = slices.DeleteFunc(e.spans, func(s engine.Span) bool { return s.Field == nil || s.Size == 0 || s.Bits != "" })
	}
	i := sort.Search(len(e.spans), func(i int) bool { return e.spans[i].Offset > entry.Offset }) - 1
	if i < 0 || entry.Size == 0 || entry.Offset+entry.Size > e.spans[i].Offset+e.spans[i].Size {
		return span, false
	}
	return e.spans[i], true
}

func (e *editor) field(path string) *editable {
	at, found := e.find(path)
	if !found || !isScalar(at.value) {
		return nil
	}
	form := string(e.codec.AppendItemJSON(nil, at.field, at.value))
	edit := &editable{Target: target{Path: path}, Text: strings.Trim(form, `"`)}
	switch t := at.field.Type.(type) {
	case *model.Int:
		edit.Names, edit.Hint = valueNames(t), intHint(t)
	case *model.Text:
		if edit.Hint = `Text. In double quotes it can have JSON's escapes.`; isJSONText(edit.Text) || strings.Contains(form, `\`) {
			edit.Text = form
		}
	case *model.Bytes, *model.External:
		edit.Hint = "Bytes in hex."
	case *model.Float:
		edit.Hint = "A number. The nearest float is taken."
	case *model.Group, *model.Struct, *model.Union: // not scalars
	}
	return edit
}

func isScalar(v model.Value) bool {
	switch v.(type) {
	case model.Number, model.Data:
		return true
	}
	return false
}

func isJSONText(text string) bool {
	return strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "{")
}

func intHint(t *model.Int) string {
	ranges := t.Range
	switch {
	case t.Bool || t.Flag:
		return "True or false."
	case t.Clock != nil:
		return timeHint
	case t.Enum != nil:
		return "A name or a number."
	case ranges == nil:
		ranges = model.Ranges{t.Limits()}
	}
	return "A number in " + describe.Values(t, ranges) + "."
}

// valueNames lists the values of a type that are words.
func valueNames(t *model.Int) (names []string) {
	if t.Bool || t.Flag {
		names = []string{"true", "false"}
	}
	named := t.Specials
	if t.Enum != nil {
		named = t.Enum.Values
	}
	for _, v := range named {
		names = append(names, v.Name)
	}
	if t.Sentinel != nil {
		names = append(names, "null")
	}
	return names
}

// apply returns the packet with a value replaced by one that the user has typed.
func (e *editor) apply(to target, text string) ([]byte, error) {
	at, found := e.find(to.Path)
	record, isRecord := at.value.(*model.Record)
	if !found || !isScalar(at.value) && (!isRecord || record.Struct.Calendar == nil) {
		return nil, fmt.Errorf("the packet has no value at %s", printable.Quote(to.Path))
	}
	value, err := e.read(at, text)
	if fault := new(meterwire.Error); errors.As(err, &fault) {
		// The user has typed no JSON, and would not know what string is meant.
		reason := strings.Replace(fault.Reason, "have a string", "have "+printable.Quote(text), 1)
		return nil, fmt.Errorf("%s: %s", engine.Join(to.Path, fault.Field), reason)
	} else if err != nil {
		return nil, err
	}
	if to.Size != 0 {
		old, isData := at.value.(model.Data)
		if !isData || to.Skip < 0 || to.Size < 0 || to.Size > len(old)-to.Skip {
			return nil, fmt.Errorf("%s has no such bytes", to.Path)
		}
		// Another length would shift the parts that follow, and is more likely a number typed for bytes.
		if have := len(value.(model.Data)); have != to.Size {
			return nil, fmt.Errorf("want %s in hex, have %d", explain.ByteCount(to.Size), have)
		}
		value = slices.Concat(old[:to.Skip], value.(model.Data), old[to.Skip+to.Size:])
	}
	at.set(value)
	return e.codec.Encode(e.record)
}

func (e *editor) read(at slot, text string) (model.Value, error) {
	form := vectors.ScalarJSON(at.field.Type, strings.TrimSpace(text))
	switch t := at.field.Type.(type) {
	case *model.Text:
		if form = text; !isJSONText(text) {
			form = vectors.ScalarJSON(t, text)
		}
	case *model.Struct:
		// The flags beside a calendar's time stay as they are.
		if others := t.Calendar.Others; others != nil {
			form = `{"` + model.TimeKey + `":` + form
			for _, f := range others {
				form += fmt.Sprintf(",%q:%s", f.Name, e.codec.AppendItemJSON(nil, f, at.value.(*model.Record).Fields[f]))
			}
			form += "}"
		}
	case *model.Int, *model.Float, *model.Bytes, *model.External, *model.Group, *model.Union:
	}
	return e.codec.ReadItemJSON(at.field, []byte(form))
}
