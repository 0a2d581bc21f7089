package webhookjson

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// find follows the paths that [Object] describes. If strict, it records a fault for a
// value on the way that is of the wrong type, or not the only one.
func (o Object) find(paths string, strict bool) (found jsonscan.Value) {
	for paths != "" && blank(found) {
		var path string
		path, paths, _ = strings.Cut(paths, "|")
		if v := o.follow(o.value, path, strict); !present(found) && v.Exists() || !blank(v) {
			found = v
		}
	}
	return found
}

func (o Object) follow(v jsonscan.Value, path string, strict bool) jsonscan.Value {
	if path == "" {
		return v
	}
	step, rest, _ := strings.Cut(path, ".")
	key, value, selects := strings.Cut(step, "=")
	var next jsonscan.Value
	switch {
	case step == "*":
		for _, member := range v.Members() {
			if found := o.follow(member, rest, strict); !blank(found) {
				return found
			}
		}
	case selects:
		for _, item := range v.Members() {
			if have := item.Get(key); !have.Exists() || value != "" && string(have.Text()) != value {
				continue
			}
			if next.Exists() && (value != "" || !bytes.Equal(next.Get(key).Raw(), item.Get(key).Raw())) {
				o.failAt(item, strict, "only one item with "+strings.TrimSuffix(step, "="))
				break
			}
			next = item
		}
	case v.Kind() == jsonscan.Object:
		for _, member := range v.Members() {
			if string(member.Key()) == key {
				next = member
			}
		}
	case present(v):
		o.failAt(v, strict, "an object")
	}
	if !next.Exists() {
		return next
	}
	return o.follow(next, rest, strict)
}

func (o Object) failAt(v jsonscan.Value, strict bool, want string) {
	if strict && o.doc.err == nil {
		o.doc.err = fmt.Errorf("%s: want %s", o.place(v), want)
	}
}
