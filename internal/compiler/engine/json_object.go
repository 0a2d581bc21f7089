package engine

import (
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// object is the keys of a JSON object, and the fields that they belong to.
type object struct {
	// members is in wire order. Each has its key in keys, and then any second one.
	// The keys of computed fields come last.
	members []*op
	keys    []string
	index   map[string]int
}

// newObject starts an object with keys that belong to no field.
func newObject(keys ...string) *object {
	o := &object{index: map[string]int{}}
	for _, key := range keys {
		o.addKey(key)
	}
	return o
}

func (o *object) addKey(key string) {
	o.index[key], o.keys = len(o.keys), append(o.keys, key)
}

func (o *object) add(member *op) {
	o.members = append(o.members, member)
	if o.addKey(member.field.Name); member.rawKey != "" {
		o.addKey(member.field.Name + model.RawSuffix)
	}
}

// hexKey holds the bytes of text that is not UTF-8.
const hexKey = "hex"

var hexObject = newObject(hexKey)

// sortMembers adds the value of each of an object's keys to r.found, the zero Value
// for one that is missing, and returns where they start. It passes over the member skip.
func (r *jsonReader) sortMembers(o *object, v, skip jsonscan.Value) (int, *fault) {
	if v.Kind() != jsonscan.Object {
		return 0, wrongType(v, jsonscan.Object)
	}
	base, next := len(r.found), 0
	r.found = append(r.found, make([]jsonscan.Value, len(o.keys))...)
	for member := v.First(); member.Exists(); member = member.Next() {
		if member == skip {
			continue
		}
		// Keys mostly come in order.
		key, i, known := member.Key(), next, true
		if i == len(o.keys) || o.keys[i] != string(key) {
			i, known = o.index[string(key)]
		}
		switch {
		case known && r.found[base+i].Exists(), skip.Exists() && string(key) == model.CaseKey:
			return 0, malformed("the key is given twice").in(string(key))
		case !known:
			quoted := excerpt(key)
			return 0, malformed("unknown key; the keys here are: %s", strings.Join(o.keys, ", ")).in(quoted[1 : len(quoted)-1])
		}
		r.found[base+i], next = member, i+1
	}
	return base, nil
}

func malformed(format string, args ...any) *fault {
	return fail(meterwire.ErrJSON, noOffset, format, args...)
}

func missingKey(key string) *fault { return malformed("the key is missing").in(key) }

func wrongType(v jsonscan.Value, want jsonscan.Kind) *fault {
	return malformed("want %s, have %s", want, v.Kind())
}

// excerpt quotes a user's text for an error: short, and safe on a terminal.
func excerpt(text []byte) string { return strconv.QuoteToASCII(clip(string(text))) }

func clip(text string) string { return printable.Clip(text, 64) }
