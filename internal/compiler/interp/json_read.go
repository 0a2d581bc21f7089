package interp

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// ReadItemJSON reads the JSON form of one value of a field: for a list, of one
// item. An error has no message, and a path that starts inside the value.
func ReadItemJSON(f *model.Field, text []byte) (model.Value, error) {
	root, err := parseJSON(text)
	if err != nil {
		return nil, err.named("")
	}
	value, err := new(jsonReader).item(f, root, "")
	if err != nil {
		return nil, err.named("")
	}
	return value, nil
}

// jsonReader checks an object's keys, and then its fields in wire order, as generated code does.
type jsonReader struct{ depth int }

func (r *jsonReader) record(st *model.Struct, n *node, path string, isCase bool) (*model.Record, *fault) {
	at := place{path, noOffset}
	switch {
	case st.Calendar != nil && n.kind == stringNode:
		return readCalendar(st, n.text, at)
	case st.Calendar != nil && n.kind != objectNode:
		return nil, n.wrongType("a time or an object", at)
	case n.kind != objectNode:
		return nil, n.wrongType("an object", at)
	case st.Recursive:
		if r.depth == model.MaxDepth {
			return nil, at.tooDeep()
		}
		r.depth++
		defer func() { r.depth-- }()
	}
	var keys []string
	if isCase {
		keys = append(keys, model.CaseKey)
	}
	for _, f := range st.Kept() {
		keys = append(keys, f.Name)
	}
	members, err := membersOf(n, keys, path)
	if err != nil {
		return nil, err
	}
	record := &model.Record{Struct: st, Fields: map[*model.Field]model.Value{}}
	for _, f := range st.Kept() {
		switch member := members[f.Name]; {
		case member != nil:
			if record.Fields[f], err = r.field(f, member, Join(path, f.Name)); err != nil {
				return nil, err
			}
		case f.Role == model.Reserved:
			record.Fields[f] = Zero(f)
		case f.If == nil:
			return nil, missingKey(path, f.Name)
		}
	}
	return record, nil
}

// membersOf returns the members of an object that may have only these keys, each once.
func membersOf(object *node, keys []string, path string) (map[string]*node, *fault) {
	members := map[string]*node{}
	for i, key := range object.keys {
		switch {
		case !slices.Contains(keys, key):
			at := place{Join(path, strings.Trim(excerpt(key), `"`)), noOffset}
			return nil, at.fail(meterwire.ErrJSON, "unknown key; the keys here are: %s", strings.Join(keys, ", "))
		case members[key] != nil:
			return nil, place{Join(path, key), noOffset}.fail(meterwire.ErrJSON, "repeated key")
		}
		members[key] = object.items[i]
	}
	return members, nil
}

func missingKey(path, key string) *fault {
	return place{Join(path, key), noOffset}.fail(meterwire.ErrJSON, "missing key")
}

func (r *jsonReader) field(f *model.Field, n *node, path string) (model.Value, *fault) {
	if f.List == nil {
		return r.item(f, n, path)
	}
	at := place{path, noOffset}
	if n.kind != arrayNode {
		return nil, n.wrongType("an array", at)
	}
	if count, isArray := f.List.FixedCount(); isArray && len(n.items) != count {
		return nil, at.fail(meterwire.ErrRange, "have %s, want %d", countOf(len(n.items), "item"), count)
	}
	items := model.Items{}
	for i, element := range n.items {
		item, err := r.item(f, element, Index(path, i))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

func (r *jsonReader) item(f *model.Field, n *node, path string) (model.Value, *fault) {
	at := place{path, noOffset}
	switch t := f.Type.(type) {
	case *model.Int:
		raw, err := readInt(t, n, at)
		if err != nil {
			return nil, err
		}
		return model.Number{Int: raw}, checkNumber(f, raw, at)
	case *model.Float:
		return readFloat(t, n, at)
	case *model.Struct:
		return r.record(t, n, path, false)
	case *model.Union:
		st, err := readCase(t, n, at)
		if err != nil {
			return nil, err
		}
		return r.record(st, n, path, true)
	case *model.External:
		// As in generated code, only encoding shows its size.
		return readHex(n, at)
	}
	read := readHex
	if _, isText := f.Type.(*model.Text); isText {
		read = readText
	}
	data, err := read(n, at)
	if err != nil {
		return nil, err
	}
	return data, checkData(f, data, at)
}

func readCase(u *model.Union, n *node, at place) (*model.Struct, *fault) {
	if n.kind != objectNode {
		return nil, n.wrongType("an object", at)
	}
	at.path = Join(at.path, model.CaseKey)
	index := slices.Index(n.keys, model.CaseKey)
	if index < 0 {
		return nil, at.fail(meterwire.ErrJSON, "missing key")
	}
	name := n.items[index]
	if name.kind != stringNode {
		return nil, name.wrongType("a string", at)
	}
	var names []string
	for _, st := range u.Structs() {
		if st.Name == name.text {
			return st, nil
		}
		names = append(names, st.Name)
	}
	return nil, at.fail(meterwire.ErrJSON, "%s is not one of %s", excerpt(name.text), strings.Join(names, ", "))
}

func readHex(n *node, at place) (model.Data, *fault) {
	if n.kind != stringNode {
		return nil, n.wrongType("a string of hex digits", at)
	}
	data, err := hex.DecodeString(n.text)
	if err != nil {
		return nil, at.fail(meterwire.ErrJSON, "%s is not pairs of hex digits", excerpt(n.text))
	}
	return data, nil
}

func readText(n *node, at place) (model.Data, *fault) {
	switch {
	case n.kind == stringNode:
		return model.Data(n.text), nil
	case n.kind != objectNode:
		return nil, n.wrongType(`a string or {"hex":...}`, at)
	}
	const hexKey = "hex"
	members, err := membersOf(n, []string{hexKey}, at.path)
	switch {
	case err != nil:
		return nil, err
	case members[hexKey] == nil:
		return nil, missingKey(at.path, hexKey)
	}
	return readHex(members[hexKey], place{Join(at.path, hexKey), noOffset})
}
