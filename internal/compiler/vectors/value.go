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
	if st.Calendar != nil && st.Calendar.Others == nil && written.Kind == model.ScalarLiteral {
		return c.scalar(&model.Field{Type: st}, written, valueOf(got), path)
	}
	if written.Kind != model.MappingLiteral {
		c.faultf(written.Pos, path, "must be a mapping with the fields of %s", st.Name)
		return ""
	}
	given := make(map[string]*model.Literal, len(written.Keys))
	for i, key := range written.Keys {
		given[key.Text] = written.Items[i]
	}
	var pairs []string
	// take returns nil for a key that is not given.
	take := func(key string) *model.Literal {
		defer delete(given, key)
		return given[key]
	}
	add := func(key, text string) { pairs = append(pairs, quote(key)+":"+text) }
	if isCase {
		take(model.CaseKey)
		add(model.CaseKey, quote(st.Name))
	}
	fields, moment := st.Kept(), (*model.Literal)(nil)
	if st.Calendar != nil && st.Calendar.Others != nil {
		if moment = take(model.TimeKey); moment != nil {
			fields = st.Calendar.Others
			add(model.TimeKey, literalJSON(st, moment))
		}
	}
	for _, f := range fields {
		var value model.Value
		if got != nil {
			value = got.Fields[f]
		}
		l, at := take(f.Name), engine.Join(path, f.Name)
		if l != nil && got != nil && value == nil {
			c.faultf(l.Pos, at, "wanted a value, but the field is absent from the packet")
		}
		switch t, isInt := f.Type.(*model.Int); {
		case l != nil && isInt && t.ShowsRaw():
			raw := take(f.Name + model.RawSuffix)
			add(f.Name, c.withRaw(f, l, raw, value, at))
			if raw != nil {
				add(f.Name+model.RawSuffix, literalJSON(model.Plain(64, false), raw))
			}
		case l != nil:
			add(f.Name, c.field(f, l, value, at))
		case f.Role == model.Reserved:
		case value != nil:
			c.faultf(written.Pos, at, "is missing; the packet has %s", c.showField(f, value))
		case f.If == nil:
			c.faultf(written.Pos, at, "is missing")
		}
	}
	for _, f := range st.Shown() {
		if l := take(f.Name); l != nil {
			add(f.Name, c.computed(f, l, got, engine.Join(path, f.Name)))
		}
	}
	for _, key := range written.Keys {
		if given[key.Text] != nil {
			c.unknownKey(st, key, path)
		}
	}
	text := "{" + strings.Join(pairs, ",") + "}"
	if moment != nil && !c.failed {
		c.compare(&model.Field{Type: st}, text, moment.Pos, valueOf(got), path)
	}
	return text
}

// valueOf keeps a missing record from becoming a value that is not nil.
func valueOf(record *model.Record) model.Value {
	if record == nil {
		return nil
	}
	return record
}

// withRaw handles a number that has a second key for its raw value. That key may be nil.
func (c *checker) withRaw(f *model.Field, written, raw *model.Literal, got model.Value, path string) string {
	text := literalJSON(f.Type, written)
	wanted, err := c.codec.ReadItemJSON(f, []byte(text))
	// The least number of a name may be out of range where the raw one is not.
	if got == nil || err != nil && raw == nil {
		return c.scalar(f, written, got, path)
	}
	have := got.(model.Number).String()
	switch key := f.Name + model.RawSuffix; {
	case err == nil && c.showItem(f, wanted) != c.showItem(f, got), err != nil && text != c.showItem(f, got):
		c.faultf(written.Pos, path, "wanted %s, got %s", shorten(text), c.showItem(f, got))
	case raw == nil && !equal(wanted, got):
		c.faultf(written.Pos, path, "by itself %s means %s, and the packet has %s; add %s: %s", text, wanted.(model.Number), have, key, have)
	case raw != nil && numberJSON(raw.Text) != have:
		c.faultf(raw.Pos, path+model.RawSuffix, "wanted %s, got %s", printable.Quote(raw.Text), have)
	}
	return text
}

func (c *checker) unknownKey(st *model.Struct, key *model.Literal, path string) {
	var names []string
	for _, f := range st.Members() {
		if f.Kept() && f.Name == key.Text {
			c.faultf(key.Pos, engine.Join(path, f.Name), "cannot stand beside %s, which gives all the parts", model.TimeKey)
			return
		} else if f.Kept() {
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
	case *model.Int, *model.Float, *model.Bytes, *model.Text, *model.Group, *model.External:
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
	c.compare(f, text, written.Pos, got, path)
	return text
}

// compare holds the JSON of a scalar or a calendar time against got.
func (c *checker) compare(f *model.Field, text string, pos diag.Pos, got model.Value, path string) {
	wanted, err := c.codec.ReadItemJSON(f, []byte(text))
	var fault *meterwire.Error
	switch {
	case !errors.As(err, &fault):
		if got != nil && !equal(wanted, got) {
			c.faultf(pos, path, "wanted %s, got %s", c.showItem(f, wanted), c.showItem(f, got))
		}
	case c.vector.NoBytes && !errors.Is(err, meterwire.ErrJSON):
		// This may be the very fault that the vector is about.
	case got != nil:
		c.faultf(pos, path, "wanted %s, got %s (%s)", shorten(text), c.showItem(f, got), fault.Reason)
	default:
		c.faultf(pos, path, "%s", fault.Reason)
	}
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

func shorten(text string) string { return printable.Clip(text, 200) }
