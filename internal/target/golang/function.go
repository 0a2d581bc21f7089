package golang

import (
	"fmt"
	"strconv"
	"strings"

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
	// args names the values that the struct takes from outside.
	args map[*model.Param]string
	// lastItem is the code for the item of a list that was just read or written.
	lastItem string
	// scopes lists the reusable variables declared in each open block.
	scopes []map[string]bool
}

func (f *file) newFunction(st *model.Struct, failure func(fault string) string) *function {
	return &function{
		file: f, namer: f.newNamer(), st: st, failure: failure,
		locals: map[*model.Field]operand{}, args: map[*model.Param]string{}, scopes: []map[string]bool{{}},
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

// contextParams declares the parameters that a struct's decode and encode have after the usual ones.
func (fn *function) contextParams() string {
	list := contextList(fn.st, "p "+goname.Params(fn.spec), "depth int")
	for _, arg := range fn.st.Args {
		fn.args[arg] = fn.name(model.CamelCase(strings.ReplaceAll(arg.Name, ".", "_")))
		typ := int64Type.name
		if arg.Type.Bool {
			typ = "bool"
		}
		list += ", " + fn.args[arg] + " " + typ
	}
	return list
}

// contextArgs returns the arguments that a field gives to the contextParams of one of its structs.
func (fn *function) contextArgs(f *model.Field, st *model.Struct) string {
	list := contextList(st, "p", "depth")
	for _, value := range f.ArgsOf(st) {
		list += ", " + fn.expr(value)
	}
	return list
}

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

// position is a place in a slice whose length the compiler knows, so that it needs no bounds check.
type position struct {
	slice string
	index int
	// origin is the packet offset of the slice's first byte; empty for 0.
	origin string
	// length is that of the slice, or 0 if bytes beyond a value must not be read.
	length int
}

func (pos position) plus(n int) position { pos.index += n; return pos }

// offset returns the code for the position's offset in the packet.
func (pos position) offset() string {
	switch {
	case pos.origin == "":
		return strconv.Itoa(pos.index)
	case pos.index == 0:
		return pos.origin
	}
	return pos.origin + "+" + strconv.Itoa(pos.index)
}

func (pos position) byteAt() string { return fmt.Sprintf("%s[%d]", pos.slice, pos.index) }

func (pos position) bytes(n int) string {
	return fmt.Sprintf("%s[%d:%d]", pos.slice, pos.index, pos.index+n)
}

// window sets b to the size bytes of slice from at on.
func (fn *function) window(slice string, size int) position {
	fn.set("b", "%s[at : at+%d : at+%[2]d]", slice, size)
	return position{slice: "b", origin: "at", length: size}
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

// eachItem calls item for the values of a flat array, unrolled if that is short.
func (fn *function) eachItem(f *model.Field, array string, pos position, path fieldPath, item func(string, position, fieldPath)) {
	count, _ := f.List.FixedCount()
	if fn.unrolls(f) {
		for i := range count {
			item(fmt.Sprintf("%s[%d]", array, i), pos.plus(i*f.ItemSize), fieldPath{fmt.Sprintf("%s[%d]", path.text, i), path.indices})
		}
		return
	}
	path, index := path.item()
	fn.block(fmt.Sprintf("for %s := range %d", index, count), func() {
		step := fmt.Sprintf("%s*%d", index, f.ItemSize)
		fn.set("b", "%s[%s:][:%d:%[3]d]", pos.slice, position{origin: step, index: pos.index}.offset(), f.ItemSize)
		item(array+"["+index+"]", position{slice: "b", origin: position{origin: step}.after(pos)}, path)
	})
}

// after returns the code for the offset of pos counted from base.
func (pos position) after(base position) string {
	if base.offset() == "0" {
		return pos.offset()
	}
	return base.offset() + "+" + pos.offset()
}
