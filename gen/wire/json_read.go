package wire

import (
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

func (j *JSON) malformed(format string, args ...any) {
	j.Fail(newFault(meterwire.ErrJSON, NoOffset, format, args...))
}

func (j *JSON) is(kind jsonscan.Kind) bool {
	return j.kind == kind || j.isNot(kind)
}

// isNot records the fault and returns false. It stands apart so that is can be inlined.
func (j *JSON) isNot(kind jsonscan.Kind) bool {
	j.malformed("want %s, have %s", kind, j.kind)
	return false
}

// IsNull reports whether the value is null.
func (j *JSON) IsNull() bool { return j.kind == jsonscan.Null }

// IsString reports whether the value is a string.
func (j *JSON) IsString() bool { return j.kind == jsonscan.String }

// Object requires an object that has only these keys, each at most once.
func (j *JSON) Object(keys ...string) {
	if !j.is(jsonscan.Object) {
		return
	}
	j.doc.seen = Resize(j.doc.seen, len(keys))
	seen, next := j.doc.seen, 0
	clear(seen)
	for member := j.value.First(); member.Exists(); member = member.Next() {
		if member.ID() == j.tag {
			continue
		}
		switch i := indexFrom(keys, next, member.Key()); {
		case i < 0:
			j.doc.wrap(member).malformed("unknown key; the keys here are: %s", strings.Join(keys, ", "))
			return
		case seen[i]:
			j.doc.wrap(member).malformed("the key is given twice")
			return
		default:
			seen[i], next = true, i+1
		}
	}
}

// indexFrom finds text in names, or returns -1. It looks from start on first.
func indexFrom(names []string, start int, text []byte) int {
	for i := start; i < len(names); i++ {
		if names[i] == string(text) {
			return i
		}
	}
	return slices.IndexFunc(names[:start], func(name string) bool { return name == string(text) })
}

// Optional returns the member of an object with this key, or nil.
func (j *JSON) Optional(key string) *JSON {
	member := j.value.First()
	if j.last != 0 {
		member = j.doc.parser.At(j.last).Next()
	}
	if string(member.Key()) != key || !member.Exists() {
		if member = j.value.Get(key); !member.Exists() {
			return nil
		}
	}
	j.last = member.ID()
	return j.doc.wrap(member)
}

// Field returns the member of an object with this key, which must be there.
func (j *JSON) Field(key string) *JSON {
	member := j.Optional(key)
	if member == nil {
		j.Fail(newFault(meterwire.ErrJSON, NoOffset, "the key is missing").In(clip(key)))
		return &j.doc.missing
	}
	return member
}

// Case returns which of names the member with this key holds. [JSON.Object] then
// passes over that member.
func (j *JSON) Case(key string, names ...string) string {
	if !j.is(jsonscan.Object) {
		return ""
	}
	member := j.Field(key)
	if j.tag = member.value.ID(); !member.is(jsonscan.String) {
		return ""
	}
	i := indexFrom(names, 0, member.value.Text())
	if i < 0 {
		member.malformed("%+q is not one of %s", member.excerpt(), strings.Join(names, ", "))
		return ""
	}
	return names[i]
}

// Items returns the items of an array.
func (j *JSON) Items() []*JSON {
	if !j.is(jsonscan.Array) {
		return nil
	}
	items := j.doc.items
	start := len(items)
	for item := j.value.First(); item.Exists(); item = item.Next() {
		items = append(items, j.doc.wrap(item))
	}
	j.doc.items = items
	return slices.Clip(items[start:])
}

// Exactly returns the items of an array that must have count of them.
func (j *JSON) Exactly(count int) []*JSON {
	items := j.Items()
	if len(items) != count {
		j.Fail(WrongExtent(NoOffset, len(items), "item", "", int64(count)))
		return nil
	}
	return items
}

// Bool reads true or false.
func (j *JSON) Bool() bool { return j.is(jsonscan.Bool) && j.value.IsTrue() }

// Hex reads a string of hex digits.
func (j *JSON) Hex() []byte { return j.appendHex([]byte{}) }

// HexInto reads a string of hex digits that must fill dst.
func (j *JSON) HexInto(dst []byte) {
	if b := j.appendHex(dst[:0:len(dst)]); len(b) != len(dst) {
		j.Fail(WrongExtent(NoOffset, len(b), "byte", "", int64(len(dst))))
	}
}

func (j *JSON) appendHex(dst []byte) []byte {
	if !j.is(jsonscan.String) {
		return nil
	}
	dst, err := hex.AppendDecode(dst, j.value.Text())
	if err != nil {
		j.malformed("%+q is not pairs of hex digits", j.excerpt())
	}
	return dst
}

// Text reads what [AppendText] writes.
func (j *JSON) Text() string {
	if j.kind == jsonscan.Object {
		j.Object("hex")
		return string(j.Field("hex").Hex())
	}
	j.is(jsonscan.String)
	return string(j.value.Text())
}

// External reads the JSON form of an external type into the pointer value.
func (j *JSON) External(value any) {
	if j.doc.first != nil {
		return
	}
	if err := json.Unmarshal(j.value.Raw(), value); err != nil {
		j.Fail(external(NoOffset, err, meterwire.ErrJSON))
	}
}
