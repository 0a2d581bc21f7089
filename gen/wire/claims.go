package wire

import (
	"cmp"
	"reflect"
	"slices"
	"sort"
	"sync"
)

// Claims is the memory that one run of a decoder has taken into use.
//
// A decoder reuses the slices and union values that it finds in its receiver. An
// edit as plain as deleting an item leaves two slots with the same memory, so a
// slot keeps its memory only if it is the first to claim it.
//
// Addresses are only compared. What a slot points to is never on a stack, and so
// does not move. The zero value is ready to use, and a nil *Claims grants everything.
type Claims struct {
	// The first count spans are in few. Once that is full, all are in many, in ascending order.
	count int
	many  *[]span
	few   [8]span
	// The first pointers that Case is given need no addresses, which are slow to get.
	caseCount int
	cases     [8]any
}

type span struct{ start, end uintptr }

// mostMoves bounds the work of one claim. Beyond it, new memory is the cheaper way.
const mostMoves = 8192

var spanPool = sync.Pool{New: func() any {
	spans := make([]span, 0, 1024)
	return &spans
}}

// Release ends the run. It may be left out after an error.
func (c *Claims) Release() {
	if c.many != nil {
		spanPool.Put(c.many)
	}
}

// take claims size bytes from start on, unless one of them is taken.
func (c *Claims) take(start, size uintptr) bool {
	if c == nil || size == 0 {
		return true
	}
	s := span{start, start + size}
	if c.count == len(c.few) {
		return c.takeAmongMany(s)
	}
	for _, other := range c.few[:c.count] {
		if max(other.start, s.start) < min(other.end, s.end) {
			return false
		}
	}
	c.few[c.count] = s
	c.count++
	return true
}

func (c *Claims) takeAmongMany(s span) bool {
	if c.many == nil {
		c.many = spanPool.Get().(*[]span)
		*c.many = append((*c.many)[:0], c.few[:]...)
		slices.SortFunc(*c.many, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	}
	spans := *c.many
	i := len(spans)
	if spans[i-1].end > s.start {
		i = sort.Search(i, func(i int) bool { return spans[i].end > s.start })
		if spans[i].start < s.end || len(spans)-i > mostMoves {
			return false
		}
	}
	if i > 0 && spans[i-1].end == s.start {
		spans[i-1].end = s.end
		return true
	}
	spans = append(spans, span{})
	copy(spans[i+1:], spans[i:])
	spans[i], *c.many = s, spans
	return true
}

// address is like [reflect.Value.Pointer], which would move the caller's packet and message to the heap.
func address(v reflect.Value) uintptr { return uintptr(v.UnsafePointer()) }

// Claim reports whether *p was free, and takes it.
func Claim[T any](c *Claims, p *T) bool {
	return c.take(address(reflect.ValueOf(p)), reflect.TypeFor[T]().Size())
}

// ClaimSlice returns s if all its capacity was free, and otherwise nil.
func ClaimSlice[T any](c *Claims, s []T) []T {
	if cap(s) > 0 && !c.take(address(reflect.ValueOf(&s[:1][0])), uintptr(cap(s))*reflect.TypeFor[T]().Size()) {
		return nil
	}
	return s
}

// Case is [Claim] for a pointer that can share memory only with an equal one. It is quicker.
func (c *Claims) Case(pointer any) bool {
	if c == nil {
		return true
	}
	for _, other := range c.cases[:c.caseCount] {
		if other == pointer {
			return false
		}
	}
	if c.caseCount == len(c.cases) {
		v := reflect.ValueOf(pointer)
		return c.take(address(v), v.Type().Elem().Size())
	}
	c.cases[c.caseCount] = pointer
	c.caseCount++
	return true
}

// ClaimExternal empties a value of an external type, unless all the memory that it could reuse
// was free. Exported fields that are pointers count as its settings, and stay as they are.
func ClaimExternal[T any](c *Claims, value *T) {
	if c == nil {
		return
	}
	v, free := reflect.ValueOf(value).Elem(), true
	var empty T
	if v.Kind() != reflect.Struct {
		free = c.takeAllOf(v)
	}
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		if field := v.Field(i); field.Kind() == reflect.Pointer && field.CanSet() {
			reflect.ValueOf(&empty).Elem().Field(i).Set(field)
		} else {
			free = free && c.takeAllOf(field)
		}
	}
	if !free {
		*value = empty
	}
}

func (c *Claims) takeAllOf(v reflect.Value) bool {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if !c.takeAllOf(v.Field(i)) {
				return false
			}
		}
	case kind == reflect.Array:
		return c.takeItemsOf(v)
	case kind == reflect.Interface:
		return c.takeAllOf(v.Elem())
	case kind == reflect.Slice:
		return c.take(address(v), uintptr(v.Cap())*v.Type().Elem().Size()) && c.takeItemsOf(v)
	case kind == reflect.Pointer && !v.IsNil():
		return c.take(address(v), v.Type().Elem().Size()) && c.takeAllOf(v.Elem())
	case kind == reflect.Map && !v.IsNil():
		return c.take(address(v), 1)
	}
	return true
}

func (c *Claims) takeItemsOf(list reflect.Value) bool {
	if list.Type().Elem().Kind() <= reflect.Complex128 {
		return true // numbers point nowhere
	}
	if list.Kind() == reflect.Slice {
		list = list.Slice(0, list.Cap())
	}
	for i := range list.Len() {
		if !c.takeAllOf(list.Index(i)) {
			return false
		}
	}
	return true
}
