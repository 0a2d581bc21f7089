package wire

import (
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
)

func (j *JSON) malformed(format string, args ...any) {
	j.Fail(newFault(meterwire.ErrJSON, NoOffset, format, args...))
}

func (j *JSON) is(kind jsonKind) bool {
	if j.kind != kind {
		j.malformed("want %s, have %s", kind, j.kind)
	}
	return j.kind == kind
}

// IsNull reports whether the value is null.
func (j *JSON) IsNull() bool { return j.kind == jsonNull }

// IsString reports whether the value is a string.
func (j *JSON) IsString() bool { return j.kind == jsonString }

// Object requires an object that has only these keys, each at most once.
func (j *JSON) Object(keys ...string) {
	if !j.is(jsonObject) {
		return
	}
	seen := make([]bool, len(keys))
	for _, member := range j.members {
		switch i := slices.Index(keys, member.key); {
		case i < 0:
			member.malformed("unknown key; the keys here are: %s", strings.Join(keys, ", "))
			return
		case seen[i]:
			member.malformed("the key is given twice")
			return
		default:
			seen[i] = true
		}
	}
}

// Optional returns the member of an object with this key, or nil.
func (j *JSON) Optional(key string) *JSON {
	for _, member := range j.members {
		if member.key == key {
			return member
		}
	}
	return nil
}

// Field returns the member of an object with this key, which must be there.
func (j *JSON) Field(key string) *JSON {
	member := j.Optional(key)
	if member == nil {
		member = &JSON{kind: jsonNull, parent: j, key: key, first: j.first}
		member.malformed("the key is missing")
	}
	return member
}

// Case removes the member with this key from an object, and returns which of names it holds.
func (j *JSON) Case(key string, names ...string) string {
	if !j.is(jsonObject) {
		return ""
	}
	member := j.Field(key)
	j.members = slices.DeleteFunc(j.members, func(m *JSON) bool { return m == member })
	if member.is(jsonString) && !slices.Contains(names, member.text) {
		member.malformed("%+q is not one of %s", clip(member.text), strings.Join(names, ", "))
	}
	return member.text
}

// Items returns the items of an array.
func (j *JSON) Items() []*JSON {
	if !j.is(jsonArray) {
		return nil
	}
	return j.members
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
func (j *JSON) Bool() bool { return j.is(jsonBool) && j.text == "true" }

// Hex reads a string of hex digits.
func (j *JSON) Hex() []byte {
	if !j.is(jsonString) {
		return nil
	}
	b, err := hex.AppendDecode([]byte{}, []byte(j.text))
	if err != nil {
		j.malformed("%+q is not pairs of hex digits", clip(j.text))
	}
	return b
}

// HexInto reads a string of hex digits that must fill dst.
func (j *JSON) HexInto(dst []byte) {
	b := j.Hex()
	if len(b) != len(dst) {
		j.Fail(WrongExtent(NoOffset, len(b), "byte", "", int64(len(dst))))
	}
	copy(dst, b)
}

// Text reads what [AppendText] writes.
func (j *JSON) Text() string {
	if j.kind == jsonObject {
		j.Object("hex")
		return string(j.Field("hex").Hex())
	}
	j.is(jsonString)
	return j.text
}

// External reads the JSON form of an external type into the pointer value.
func (j *JSON) External(value any) {
	if *j.first != nil {
		return
	}
	if err := json.Unmarshal(j.raw, value); err != nil {
		j.Fail(external(NoOffset, err, meterwire.ErrJSON))
	}
}
