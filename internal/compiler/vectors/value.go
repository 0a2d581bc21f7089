package vectors

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// The methods in this file walk a vector's written value along its type, and
// return it as JSON. They report where it is malformed, and where it differs
// from got, the decoded value. If got is nil there is nothing to compare with.

func (c *checker) faultf(pos diag.Pos, path, format string, args ...any) {
	if path == "" {
		path = "value"
	}
	c.errorf(pos, "%s: "+format, append([]any{path}, args...)...)
}

func (c *checker) record(st *model.Struct, written *model.Literal, got *model.Record, path string, isCase bool) string {
	if st.Calendar != nil && written.Kind == model.ScalarLiteral {
		if got == nil {
			return c.scalar(&model.Field{Type: st}, written, nil, path)
		}
		return c.scalar(&model.Field{Type: st}, written, got, path)
	}
	if written.Kind != model.MappingLiteral {
		c.faultf(written.Pos, path, "must be a mapping with the fields of %s", st.Name)
		return ""
	}
	kept := map[string]*model.Field{}
	for _, f := range st.Kept() {
		kept[f.Name] = f
	}
	var pairs []string
	if isCase {
		pairs = append(pairs, quote(model.CaseKey)+":"+quote(st.Name))
	}
	for i, key := range written.Keys {
		f := kept[key.Text]
		if f == nil {
			if computed := computedNamed(st, key.Text); computed != nil {
				pairs = append(pairs, quote(key.Text)+":"+c.computed(computed, written.Items[i], got, engine.Join(path, key.Text)))
			} else if !isCase || key.Text != model.CaseKey {
				c.unknownKey(st, key, path)
			}
			continue
		}
		delete(kept, f.Name)
		var value model.Value
		if got != nil {
			if value = got.Fields[f]; value == nil {
				c.faultf(written.Items[i].Pos, engine.Join(path, f.Name), "wanted a value, but the field is absent from the packet")
			}
		}
		pairs = append(pairs, quote(f.Name)+":"+c.field(f, written.Items[i], value, engine.Join(path, f.Name)))
	}
	for _, f := range kept {
		switch {
		case f.Role == model.Reserved:
		case got != nil && got.Fields[f] != nil:
			c.faultf(written.Pos, engine.Join(path, f.Name), "is missing; the packet has %s", c.showField(f, got.Fields[f]))
		case f.If == nil:
			c.faultf(written.Pos, engine.Join(path, f.Name), "is missing")
		}
	}
	return "{" + strings.Join(pairs, ",") + "}"
}

func (c *checker) unknownKey(st *model.Struct, key *model.Literal, path string) {
	var names []string
	for _, f := range st.Members() {
		if f.Kept() {
			names = append(names, f.Name)
		} else if f.Name == key.Text {
			c.faultf(key.Pos, engine.Join(path, f.Name), "is filled in by encoding; leave it out")
			return
		}
	}
	for _, f := range st.Computed {
		if !f.Hidden {
			names = append(names, f.Name)
		} else if f.Name == key.Text {
			c.faultf(key.Pos, engine.Join(path, f.Name), "is hidden; leave it out")
			return
		}
	}
	c.faultf(key.Pos, path, "%s has no field %s%s", st.Name, printable.Quote(key.Text), c.report.Suggest(key.Text, slices.Values(names)))
}

func (c *checker) field(f *model.Field, written *model.Literal, got model.Value, path string) string {
	if f.List == nil {
		return c.item(f, written, got, path)
	}
	if written.Kind != model.SequenceLiteral {
		c.faultf(written.Pos, path, "must be a list")
		return ""
	}
	items, _ := got.(model.Items)
	if got != nil && len(items) != len(written.Items) {
		c.faultf(written.Pos, path, "wanted a list of %d, got %d: %s", len(written.Items), len(items), c.showField(f, got))
		items = nil
	}
	texts := make([]string, len(written.Items))
	for i, item := range written.Items {
		var value model.Value
		if items != nil {
			value = items[i]
		}
		texts[i] = c.item(f, item, value, engine.Index(path, i))
	}
	return "[" + strings.Join(texts, ",") + "]"
}

func (c *checker) item(f *model.Field, written *model.Literal, got model.Value, path string) string {
	record, _ := got.(*model.Record)
	switch t := f.Type.(type) {
	case *model.Struct:
		return c.record(t, written, record, path, false)
	case *model.Union:
		return c.union(t, written, record, path)
	}
	return c.scalar(f, written, got, path)
}

func (c *checker) union(u *model.Union, written *model.Literal, got *model.Record, path string) string {
	structs := u.Structs()
	names := make([]string, len(structs))
	for i, st := range structs {
		names[i] = st.Name
	}
	key := slices.IndexFunc(written.Keys, func(key *model.Literal) bool { return key.Text == model.CaseKey })
	if key < 0 {
		c.faultf(written.Pos, path, "must be a mapping whose %q is one of %s", model.CaseKey, strings.Join(names, ", "))
		return ""
	}
	name := written.Items[key]
	index := slices.Index(names, name.Text)
	if index < 0 {
		c.faultf(name.Pos, path, "has no case %s%s", printable.Quote(name.Text), c.report.Suggest(name.Text, slices.Values(names)))
		return ""
	}
	if got != nil && got.Struct != structs[index] {
		c.faultf(name.Pos, path, "wanted case %s, got %s", name.Text, got.Struct.Name)
		got = nil
	}
	return c.record(structs[index], written, got, path, true)
}

// scalar handles a value that has no fields or items of its own.
func (c *checker) scalar(f *model.Field, written *model.Literal, got model.Value, path string) string {
	text := literalJSON(f.Type, written)
	wanted, err := c.codec.ReadItemJSON(f, []byte(text))
	var fault *meterwire.Error
	switch {
	case !errors.As(err, &fault):
		if got != nil && !equal(wanted, got) {
			c.faultf(written.Pos, path, "wanted %s, got %s", c.showItem(f, wanted), c.showItem(f, got))
		}
	case c.vector.NoBytes && !errors.Is(err, meterwire.ErrJSON):
		// This may be the very fault that the vector is about.
	case got != nil:
		c.faultf(written.Pos, path, "wanted %s, got %s (%s)", shorten(text), c.showItem(f, got), fault.Reason)
	default:
		c.faultf(written.Pos, path, "%s", fault.Reason)
	}
	return text
}

// equal compares two scalars, or two calendar times apart from their reserved fields.
func equal(wanted, got model.Value) bool {
	switch wanted := wanted.(type) {
	case model.Number:
		return wanted.Cmp(got.(model.Number).Int) == 0
	case *model.Record:
		for f, part := range wanted.Fields {
			if f.Role != model.Reserved && !equal(part, got.(*model.Record).Fields[f]) {
				return false
			}
		}
		return true
	}
	return bytes.Equal(wanted.(model.Data), got.(model.Data))
}

func (c *checker) showItem(f *model.Field, value model.Value) string {
	return string(c.codec.AppendItemJSON(nil, f, value))
}

func (c *checker) showField(f *model.Field, value model.Value) string {
	items, isList := value.(model.Items)
	if !isList {
		return shorten(c.showItem(f, value))
	}
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = c.showItem(f, item)
	}
	return shorten("[" + strings.Join(texts, ",") + "]")
}

func shorten(text string) string {
	const most = 200
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return text
}
