package lua_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func bigOf(n uint32) *big.Int { return big.NewInt(int64(n)) }

// shown is what a dissector put in the tree.
type shown struct {
	codec    *engine.Codec
	protocol string
	message  string
	// fields has an item for each path. Its Label is only the part after the name.
	fields map[string]item
	// marks has each expert mark as "kind: message".
	marks []string
}

// textOnly is the name of an item with no value to filter on.
const textOnly = "_ws.lua.text"

var fieldLabel = regexp.MustCompile(`^(?:[.01 ]+= )?(\w+|\(terminator\))(\[\d+\])?(?:: (.*))?$`)

func (s *shown) collect(items []item, parent string) {
	for _, it := range items {
		own, _ := strings.CutPrefix(it.Name, s.protocol+".")
		kind, isMark := strings.CutPrefix(own, "error.")
		match := fieldLabel.FindStringSubmatch(it.Label)
		switch {
		case own == "_ws.expert":
			s.collect(it.Children, parent)
		case isMark:
			s.marks = append(s.marks, kind+": "+it.Label)
		case own == "message":
			s.message = it.Show
		case match != nil && (own == textOnly || own[0] >= 'A' && own[0] <= 'Z'):
			path := engine.Join(parent, match[1])
			if match[2] != "" {
				path = parent + match[2]
			}
			it.Label = match[3]
			s.fields[path] = it
			s.collect(it.Children, path)
		}
	}
}

func compare(tr trial, protocols []item) error {
	got := shown{codec: tr.codec, protocol: tr.codec.Spec.Package, fields: map[string]item{}}
	for _, p := range protocols {
		if p.Name == got.protocol {
			got.collect(p.Children, "")
		} else if strings.Contains(fmt.Sprint(p), "Lua Error") {
			return fmt.Errorf("%v", p)
		}
	}
	message, entries, fault := tr.reference()
	if message != nil && got.message != message.Name {
		return fmt.Errorf("message %q, want %s", got.message, message.Name)
	}
	if err := compareMarks(got.marks, fault); err != nil {
		return err
	}
	start := len(tr.header())
	for _, e := range entries {
		it, ok := got.fields[e.Path]
		if e.Computed != nil {
			// Only a packet that was read to its end has computed fields.
			if fault == nil && (!ok || !sameComputed(it, e)) {
				return fmt.Errorf("%s is %+v, want %s %s", e.Path, it, e.Value, e.Unit)
			}
			continue
		}
		wire, size := tr.data[e.Offset:e.Offset+e.Size], e.Size
		if e.Field != nil && e.Field.Size != nil {
			wire = wire[:len(wire)-len(e.Field.Size.Terminator)]
			if _, isText := e.Field.Type.(*model.Text); !isText {
				size = len(wire)
			}
		}
		if !ok || it.Size != size || size > 0 && it.Pos-start != e.Offset {
			return fmt.Errorf("%s is %+v, want %d bytes at %d", e.Path, it, size, start+e.Offset)
		}
		if (fault == nil || !showsNoNumber(it, e, wire)) && !got.sameValue(it, e, wire) {
			return fmt.Errorf("%s is %+v, want %s %s", e.Path, it, e.Value, e.Unit)
		}
	}
	if len(got.marks) > 0 {
		return nil // the packet has no value to compare the shape with
	}
	codec := tr.codec
	if tr.message == nil {
		_, codec, _ = codec.Select(tr.direction, tr.port, tr.data)
	}
	record, _ := codec.Decode(message, tr.data)
	return got.compareShape(record, "")
}

func compareMarks(marks []string, err error) error {
	var fault *meterwire.Error
	if !errors.As(err, &fault) {
		if len(marks) > 0 {
			return fmt.Errorf("marks %q on a good packet", marks)
		}
		return nil
	}
	_, place, _ := strings.Cut(fault.Message, ".")
	if fault.Field != "" {
		place += "." + fault.Field
	}
	want := fmt.Sprintf("%s: %s at byte %d: ", engine.Kind(err), place, fault.Offset)
	if fault.Offset < 0 {
		want = fmt.Sprintf("%s: %s: ", engine.Kind(err), place)
	}
	found := slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(mark, want) || sameLabel(mark, want) })
	// Only after a wrong checksum does a dissector read on, and perhaps find more.
	if !found || len(marks) > 1 && engine.Kind(err) != model.ChecksumError {
		return fmt.Errorf("marks %q, want %q", marks, want+fault.Reason)
	}
	return nil
}

// compareShape checks what a trace lacks: absent fields, the lengths of lists, cases and calendar times.
func (s *shown) compareShape(record *model.Record, parent string) error {
	for _, f := range record.Struct.Kept() {
		path, value := engine.Join(parent, f.Name), record.Fields[f]
		it, present := s.fields[path]
		if present != (value != nil) {
			return fmt.Errorf("%s is %+v, want %v", path, it, value)
		}
		items, isList := value.(model.Items)
		if !isList {
			items = model.Items{value}
		} else if !strings.HasSuffix(it.Name, "."+f.Name+".count") || it.Show != strconv.Itoa(len(items)) {
			return fmt.Errorf("%s is %s = %s, want %d items", path, it.Name, it.Show, len(items))
		}
		for i, value := range items {
			at := path
			if isList {
				at = engine.Index(path, i)
			}
			if inner, ok := value.(*model.Record); ok {
				if err := s.compareRecord(f, inner, at); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *shown) compareRecord(f *model.Field, record *model.Record, path string) error {
	it := s.fields[path]
	if _, isUnion := f.Type.(*model.Union); isUnion && it.Show != record.Struct.Name {
		return fmt.Errorf("%s is case %q, want %s", path, it.Show, record.Struct.Name)
	}
	if record.Struct.Calendar != nil {
		var form any
		if err := json.Unmarshal(s.codec.AppendItemJSON(nil, f, record), &form); err != nil {
			return err
		}
		if object, ok := form.(map[string]any); ok {
			form = object[model.TimeKey]
		}
		want, isTime := form.(string)
		if isTime && !sameTime(it, want) || !isTime && !strings.HasSuffix(it.Name, "."+f.Name+".raw") {
			return fmt.Errorf("%s is %s %q, want %q", path, it.Name, it.Label, want)
		}
	}
	return s.compareShape(record, path)
}
