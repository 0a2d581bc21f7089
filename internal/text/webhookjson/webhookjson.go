// Package webhookjson reads the JSON of webhook bodies. Bodies can hold tokens
// and keys, so its errors name a place and never quote what stands there.
package webhookjson

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// MaxBody is the longest body, in bytes.
const MaxBody = 1 << 20

// ErrNotObject is the fault of JSON that cannot be a body.
var ErrNotObject = errors.New("body is not a JSON object")

// paddedKeys hold IDs such as 012896007936825, which BodyTrace's examples show as
// numbers and JSON does not allow.
var paddedKeys = []string{"imei", "deviceId"}

// NewParser returns a parser for bodies. It forgives bad text, because a gateway's
// name is not worth a reading.
func NewParser() *jsonscan.Parser { return &jsonscan.Parser{MendText: true, PaddedKeys: paddedKeys} }

// Object is a JSON object, or an array, whose members are read on demand. A member
// that is missing or null reads as a zero value. So does one of the wrong type, which
// also sets [Object.Err].
//
// A member is named by a path of steps with dots between them:
//
//	key        the last member with this key
//	*          the first member in which the rest of the path is found
//	key=value  the only item whose key has this value
//	key=       an item that has this key, which must have one value in all
//
// Of several paths with | between them, the first that finds more than null or an
// empty string counts.
type Object struct {
	value jsonscan.Value
	root  jsonscan.Value // where the places in errors start
	doc   *document
}

type document struct {
	parser *jsonscan.Parser
	err    error
}

var documents = sync.Pool{New: func() any { return &document{parser: NewParser()} }}

// Parse reads a body that is one JSON value. Call [Object.Release] when done with it.
func Parse(body []byte) (Object, error) {
	if len(body) > MaxBody {
		return Object{}, fmt.Errorf("body is longer than %d bytes", MaxBody)
	}
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	doc := documents.Get().(*document)
	value, err := doc.parser.Parse(body)
	if err != nil {
		Object{doc: doc}.Release()
		return Object{}, notJSON(err, len(body))
	}
	return Object{value, value, doc}, nil
}

func notJSON(err error, size int) error {
	var syntax *jsonscan.SyntaxError
	if errors.As(err, &syntax) {
		return fmt.Errorf("body is not JSON: it goes wrong at byte %d", min(syntax.Offset+1, size))
	}
	return err
}

// Release lets the next body use this one's memory. What was read from it stays valid,
// but for [Object.Value] and [Object.Text].
func (o Object) Release() {
	o.doc.err = nil
	o.doc.parser.Release()
	documents.Put(o.doc)
}

// Kind says whether the value is an object, an array, or something else.
func (o Object) Kind() jsonscan.Kind { return o.value.Kind() }

// First returns the first item of an array, as a body of its own.
func (o Object) First() Object { return Object{o.value.First(), o.value.First(), o.doc} }

// Next returns the item after this one. Past the last, its kind is [jsonscan.Missing].
func (o Object) Next() Object { return Object{o.value.Next(), o.value.Next(), o.doc} }

// Err returns the first fault met since the last call.
func (o Object) Err() error {
	err := o.doc.err
	o.doc.err = nil
	return err
}

// Fail records that a member is not what it should be, unless a fault came before.
func (o Object) Fail(path, want string) {
	if o.doc.err == nil {
		o.doc.err = fmt.Errorf("%s: want %s", o.Name(path), want)
	}
}

// Name spells a member's place for an error.
func (o Object) Name(path string) string {
	if found := o.find(path, false); found.Exists() {
		return o.place(found)
	}
	first, _, _ := strings.Cut(path, "|")
	return strings.TrimPrefix(o.place(o.value)+"."+first, ".")
}

// place is safe to show, because only keys that a path has named lead to a value.
func (o Object) place(v jsonscan.Value) string {
	var path string
	for ; v.Exists() && v != o.root; v = v.Parent() {
		if v.Parent().Kind() == jsonscan.Object {
			path = "." + string(v.Key()) + path
		} else {
			path = "[" + strconv.Itoa(v.Index()) + "]" + path
		}
	}
	return strings.TrimPrefix(path, ".")
}

// Value returns a member as it is.
func (o Object) Value(path string) jsonscan.Value { return o.find(path, true) }

// Has reports whether the member is there and not null. It never records a fault.
func (o Object) Has(path string) bool { return present(o.find(path, false)) }

// Require records a fault for the first of the members that is missing.
func (o Object) Require(paths ...string) {
	for _, path := range paths {
		if !o.Has(path) {
			o.Fail(path, "a value, have none")
		}
	}
}

// Member returns a member of any kind.
func (o Object) Member(path string) Object { return Object{o.Value(path), o.root, o.doc} }

// Object reads a nested object.
func (o Object) Object(path string) Object {
	member := o.Member(path)
	if present(member.value) && member.Kind() != jsonscan.Object {
		o.Fail(path, "an object")
		return Object{doc: o.doc}
	}
	return member
}

func present(v jsonscan.Value) bool { return v.Kind() != jsonscan.Missing && v.Kind() != jsonscan.Null }

func blank(v jsonscan.Value) bool {
	return !present(v) || v.Kind() == jsonscan.String && len(v.Text()) == 0
}
