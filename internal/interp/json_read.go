package interp

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/model"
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

// jsonReader finds faults in the order of the text, and missing keys at the end of their object.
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
	record := &model.Record{Struct: st, Fields: map[*model.Field]model.Value{}}
	kept, seen := st.Kept(), map[string]bool{}
	for i, key := range n.keys {
		index := slices.IndexFunc(kept, func(f *model.Field) bool { return f.Name == key })
		if index < 0 && (!isCase || key != model.CaseKey) {
			return nil, unknownKey(path, key)
		}
		if seen[key] {
			return nil, place{Join(path, key), noOffset}.fail(meterwire.ErrJSON, "repeated key")
		}
		seen[key] = true
		if index >= 0 {
			value, err := r.field(kept[index], n.items[i], Join(path, key))
			if err != nil {
				return nil, err
			}
			record.Fields[kept[index]] = value
		}
	}
	for _, f := range kept {
		switch {
		case seen[f.Name] || f.If != nil:
		case f.Role == model.Reserved:
			record.Fields[f] = Zero(f)
		default:
			return nil, place{Join(path, f.Name), noOffset}.fail(meterwire.ErrJSON, "missing key")
		}
	}
	return record, nil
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
	inner := place{Join(at.path, hexKey), noOffset}
	for i, key := range n.keys {
		if key != hexKey {
			return nil, unknownKey(at.path, key)
		}
		if i > 0 {
			return nil, inner.fail(meterwire.ErrJSON, "repeated key")
		}
	}
	if len(n.keys) == 0 {
		return nil, inner.fail(meterwire.ErrJSON, "missing key")
	}
	return readHex(n.items[0], inner)
}

func unknownKey(path, key string) *fault {
	return place{Join(path, strings.Trim(excerpt(key), `"`)), noOffset}.fail(meterwire.ErrJSON, "unknown key")
}
