package golang

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// function is the body of a generated function that works on the struct m.
type function struct {
	*file
	*namer
	st *model.Struct
	// failure returns the statement that gives up with a fault.
	failure func(fault string) string
	// locals holds the values of the fields that the Go struct does not keep.
	locals map[*model.Field]operand
	// scopes lists the reusable variables declared in each open block.
	scopes []map[string]bool
}

func (f *file) newFunction(st *model.Struct, failure func(fault string) string) *function {
	return &function{
		file: f, namer: f.newNamer(), st: st, failure: failure,
		locals: map[*model.Field]operand{}, scopes: []map[string]bool{{}},
	}
}

// scoped runs body as a block of its own, such as a case of a switch.
func (fn *function) scoped(body func()) {
	fn.scopes = append(fn.scopes, map[string]bool{})
	body()
	fn.scopes = fn.scopes[:len(fn.scopes)-1]
}

func (fn *function) block(header string, body func()) {
	fn.file.block(header, func() { fn.scoped(body) })
}

func (fn *function) ifElse(condition string, then, otherwise func()) {
	fn.Linef("if %s {", condition)
	fn.scoped(then)
	fn.Linef("} else {")
	fn.scoped(otherwise)
	fn.Linef("}")
}

// set gives a reusable variable a value, and declares it if this block has not.
func (fn *function) set(name, format string, args ...any) {
	operator := ":="
	if scope := fn.scopes[len(fn.scopes)-1]; scope[name] {
		operator = "="
	} else {
		scope[name] = true
	}
	fn.Linef("%s %s %s", name, operator, fmt.Sprintf(format, args...))
}

// needFault makes sure that the variable fault is in scope.
func (fn *function) needFault() {
	for _, scope := range fn.scopes {
		if scope["fault"] {
			return
		}
	}
	fn.scopes[len(fn.scopes)-1]["fault"] = true
	fn.Linef("var fault *wire.Fault")
}

// fail gives up with a fault at path.
func (fn *function) fail(path fieldPath, faultFormat string, args ...any) {
	fn.Linef("%s", fn.failure(path.on(fmt.Sprintf(faultFormat, args...))))
}

// failIf gives up under a condition. An empty one never holds.
func (fn *function) failIf(condition string, path fieldPath, faultFormat string, args ...any) {
	if condition != "" {
		fn.block("if "+condition, func() { fn.fail(path, faultFormat, args...) })
	}
}

// try runs a call that returns a value for target and a fault.
func (fn *function) try(target, call string, path fieldPath) {
	fn.needFault()
	fn.failIf(fmt.Sprintf("%s, fault = %s; fault != nil", target, call), path, "fault")
}

// limitDepth counts one more level of a recursive struct.
func (fn *function) limitDepth(at string) {
	if fn.st.Recursive {
		fn.failIf(fmt.Sprintf("depth++; depth > %d", model.MaxDepth), fieldPath{}, "wire.TooDeep(%s, %d)", at, model.MaxDepth)
	}
}

// contextParams returns the parameters that a struct's decode and encode have after the usual ones.
func (p *goPackage) contextParams(st *model.Struct) string {
	return contextList(st, "p "+goname.Params(p.spec), "depth int")
}

// contextArgs returns the arguments for contextParams.
func contextArgs(st *model.Struct) string { return contextList(st, "p", "depth") }

func contextList(st *model.Struct, params, depth string) string {
	list := ""
	if st.UsesParams {
		list += ", " + params
	}
	if st.ReachesRecursive {
		list += ", " + depth
	}
	return list
}

// spot is a place in a slice whose length the compiler knows, so that it needs no bounds check.
type spot struct {
	slice string
	index int
	// origin is the packet offset of the slice's first byte; empty for 0.
	origin string
	// length is that of the slice, or 0 if bytes beyond a value must not be read.
	length int
}

func (s spot) plus(n int) spot { s.index += n; return s }

// offset returns the code for the spot's offset in the packet.
func (s spot) offset() string {
	switch {
	case s.origin == "":
		return strconv.Itoa(s.index)
	case s.index == 0:
		return s.origin
	}
	return s.origin + "+" + strconv.Itoa(s.index)
}

func (s spot) byteAt() string { return fmt.Sprintf("%s[%d]", s.slice, s.index) }

func (s spot) bytes(n int) string { return fmt.Sprintf("%s[%d:%d]", s.slice, s.index, s.index+n) }

// window sets b to the size bytes of slice from at on.
func (fn *function) window(slice string, size int) spot {
	fn.set("b", "%s[at : at+%d : at+%[2]d]", slice, size)
	return spot{slice: "b", origin: "at", length: size}
}

// advance moves at on.
func (fn *function) advance(size int) {
	switch {
	case size == 1:
		fn.Linef("at++")
	case size > 1:
		fn.Linef("at += %d", size)
	}
}

// maxUnrolled is the most assignments that stand in place of a loop over an array.
const maxUnrolled = 32

// eachItem calls item for the values of a flat array, unrolled if that is short.
func (fn *function) eachItem(f *model.Field, array string, s spot, path fieldPath, unroll bool, item func(string, spot, fieldPath)) {
	count, _ := f.List.FixedCount()
	if unroll && assignments(f) <= maxUnrolled {
		for i := range count {
			item(fmt.Sprintf("%s[%d]", array, i), s.plus(i*f.ItemSize), fieldPath{fmt.Sprintf("%s[%d]", path.text, i), path.indices})
		}
		return
	}
	path, index := path.item()
	fn.block(fmt.Sprintf("for %s := range %d", index, count), func() {
		step := fmt.Sprintf("%s*%d", index, f.ItemSize)
		fn.set("b", "%s[%s:][:%d:%[3]d]", s.slice, spot{origin: step, index: s.index}.offset(), f.ItemSize)
		item(array+"["+index+"]", spot{slice: "b", origin: spot{origin: step}.after(s)}, path)
	})
}

// after returns the code for the offset of s counted from base.
func (s spot) after(base spot) string {
	if base.offset() == "0" {
		return s.offset()
	}
	return base.offset() + "+" + s.offset()
}

// assignments counts the statements that a flat field takes when unrolled.
func assignments(f *model.Field) int {
	n := 1
	if st, ok := f.Type.(*model.Struct); ok {
		for _, inner := range st.Members() {
			n += assignments(inner)
		}
	}
	count, _ := f.List.FixedCount()
	return n * max(count, 1)
}
