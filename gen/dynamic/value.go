package dynamic

import (
	"iter"
	"math"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/engine"
)

// Value is a field of a [Message], or an item of a list. It is valid until the message is
// overwritten. The zero Value does not exist, and neither does one from a path that leads nowhere.
//
// A method that returns ok reports false if the value does not exist, is of another type, or
// is a sentinel or special value. So "no reading" never turns into a number.
type Value struct{ engine engine.Value }

// Exists reports whether the message has the field. An optional field may be left out.
func (v Value) Exists() bool { return v.engine.Exists() }

// Get returns the value at a path inside this one. See [Message.Get].
func (v Value) Get(path string) Value { return Value{v.engine.Get(path)} }

// Fields yields the name and value of each field of a struct, or of a union's case, in wire order.
func (v Value) Fields() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		v.engine.Members(func(name string, member engine.Value) bool { return yield(name, Value{member}) })
	}
}

// Len returns the number of items of a list, and 0 for any other value.
func (v Value) Len() int {
	n, _ := v.engine.Len()
	return n
}

// Index returns an item of a list, counted from 0.
func (v Value) Index(i int) Value { return Value{v.engine.Index(i)} }

// Case returns the name of the struct that a union holds.
func (v Value) Case() (name string, ok bool) { return v.engine.Case() }

// Float returns the float64 that is nearest to a number, after its scale and offset.
func (v Value) Float() (value float64, ok bool) { return v.engine.Float() }

// Int returns an integer after its scale and offset, or the number of an enum's value. It
// never rounds: it reports false unless the value is whole and fits.
func (v Value) Int() (value int64, ok bool) {
	switch negative, magnitude, ok := v.engine.Whole(); {
	case ok && negative && magnitude <= -math.MinInt64:
		return -int64(magnitude), true
	case ok && !negative && magnitude <= math.MaxInt64:
		return int64(magnitude), true
	}
	return 0, false
}

// Uint is like [Value.Int] for a uint64.
func (v Value) Uint() (value uint64, ok bool) {
	if negative, magnitude, ok := v.engine.Whole(); ok && !negative {
		return magnitude, true
	}
	return 0, false
}

// Bool returns a truth value.
func (v Value) Bool() (value, ok bool) { return v.engine.Bool() }

// Time returns a time in UTC. It reports false for a clock that shows no real time.
func (v Value) Time() (value time.Time, ok bool) { return v.engine.Time() }

// Text returns text without its padding, the name of an enum's value, or the name of a
// special value. Text is as the device sent it, and may not be UTF-8.
func (v Value) Text() (value string, ok bool) { return v.engine.Text() }

// Bytes returns bytes or text. They are in the message's memory, and must not be changed.
func (v Value) Bytes() (value []byte, ok bool) { return v.engine.Bytes() }

// External returns the value of a field whose type [WithExternal] gave, or nil.
func (v Value) External() External { return v.engine.External() }

// Unit returns the unit that the spec gives the field, or "".
func (v Value) Unit() string { return v.engine.Unit() }

// AppendJSON appends the value's JSON form, in which scaled numbers are exact. It appends
// null for a value that does not exist. On an error it returns dst as it was.
func (v Value) AppendJSON(dst []byte) ([]byte, error) { return v.engine.AppendJSON(dst) }

// MarshalJSON returns what [Value.AppendJSON] appends.
func (v Value) MarshalJSON() ([]byte, error) { return v.AppendJSON(nil) }

// String returns the JSON form.
func (v Value) String() string {
	text, err := v.AppendJSON(nil)
	if err != nil {
		return err.Error()
	}
	return string(text)
}
