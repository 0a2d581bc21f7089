package jsonscan

import "iter"

// Kind is the type of a JSON value.
type Kind uint8

// The kinds. Missing is that of the zero [Value].
const (
	Missing Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

// String names the kind for a message such as "want a number, have null".
func (k Kind) String() string {
	return [...]string{"nothing", "null", "a boolean", "a number", "a string", "an array", "an object"}[k]
}

// Value is a value in a parsed text. The zero Value stands for one that is not there.
// Its methods all return zero, so lookups can be chained.
type Value struct {
	p  *Parser
	id int32
}

// Exists reports whether the value is there, even as null.
func (v Value) Exists() bool { return v.p != nil }

// Kind returns the value's type.
func (v Value) Kind() Kind {
	if v.p == nil {
		return Missing
	}
	return v.p.nodes[v.id].kind
}

// ID numbers the values of a text from 0, in the order in which they start.
func (v Value) ID() int { return int(v.id) }

// Offset returns where the value starts in the text.
func (v Value) Offset() int {
	if v.p == nil {
		return 0
	}
	return int(v.p.nodes[v.id].raw.start)
}

// Raw returns the value as it was written.
func (v Value) Raw() []byte {
	if v.p == nil {
		return nil
	}
	return v.p.bytes(v.p.nodes[v.id].raw)
}

// Text returns the content of a string, without quotes and escapes, or the spelling of
// a number, a boolean or null. It is empty for an array or an object.
func (v Value) Text() []byte {
	if v.p == nil {
		return nil
	}
	return v.p.bytes(v.p.nodes[v.id].text)
}

// IsTrue reports whether the value is the boolean true.
func (v Value) IsTrue() bool { return v.Kind() == Bool && v.Text()[0] == 't' }

// Key returns the key of an object's member, without quotes and escapes.
func (v Value) Key() []byte {
	if v.p == nil {
		return nil
	}
	return v.p.bytes(v.p.nodes[v.id].key)
}

// First returns the first member of an array or object.
func (v Value) First() Value {
	if v.p == nil || int(v.id)+1 == len(v.p.nodes) || v.p.nodes[v.id+1].parent != v.id {
		return Value{}
	}
	return Value{v.p, v.id + 1}
}

// Next returns the member after this one in its array or object.
func (v Value) Next() Value {
	if v.p == nil || v.p.nodes[v.id].next == 0 {
		return Value{}
	}
	return Value{v.p, v.p.nodes[v.id].next}
}

// Parent returns the array or object that holds the value.
func (v Value) Parent() Value {
	if v.id == 0 {
		return Value{}
	}
	return Value{v.p, v.p.nodes[v.id].parent}
}

// Members yields the members of an array or object in order, repeated keys included.
func (v Value) Members() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		for i, m := 0, v.First(); m.Exists() && yield(i, m); i++ {
			m = m.Next()
		}
	}
}

// Len counts the members of an array or object.
func (v Value) Len() (n int) {
	for range v.Members() {
		n++
	}
	return n
}

// Index counts the members before this one in its array or object.
func (v Value) Index() (n int) {
	for m := v.Parent().First(); m.Exists() && m != v; m = m.Next() {
		n++
	}
	return n
}

// Get returns an object's first member with this key. It searches from the start, so
// a reader of many keys does better with [Value.First] and [Value.Next].
func (v Value) Get(key string) Value {
	if v.Kind() != Object {
		return Value{}
	}
	m := v.First()
	for m.Exists() && string(m.Key()) != key {
		m = m.Next()
	}
	return m
}
