package golang

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// isGap reports whether a field is written only after the ones that follow it.
func isGap(f *model.Field) bool {
	return f.Role == model.Filled || f.Role == model.Equals || f.Role == model.Checksummed
}

// gapOf returns where the bytes that hold a field start.
func gapOf(f *model.Field) boundary {
	if f.Group != nil {
		return boundary{field: f.Group}
	}
	return boundary{field: f}
}

// fillOrCheckExtent makes the field that states a size or count agree with the actual one:
// it fills that field in, or else checks what the caller set.
func (e *encoder) fillOrCheckExtent(extent *model.Extent, actual, unit, at string, path fieldPath) {
	rule := model.Describe(extent.Expr)
	fill := extent.Fills
	if fill == nil {
		if _, constant := extent.Constant(); constant {
			rule = ""
		}
		want := e.expr(extent.Expr)
		e.failIf(fmt.Sprintf("int64(%s) != %s", actual, want), path, "wire.WrongExtent(%s, %s, %q, %q, %s)", at, actual, unit, rule, want)
		return
	}
	t := fill.Field.Type.(*model.Int)
	local := operand{e.name(fill.Field.CamelName()), int64Type}
	e.locals[fill.Field] = local
	refuse := func(condition string, allowed model.Ranges) {
		e.failIf(condition, path, "wire.Uncountable(%s, %s, %q, %q)", at, actual, unit,
			fmt.Sprintf("%s, with %s in %s", rule, fill.Field.Name, rangeText(allowed)))
	}
	allowed := t.Range
	if allowed == nil {
		allowed = model.Ranges{t.Limits()}
	}
	e.Linef("%s := int64(%s)%s", local.code, actual, minus(fill.Add))
	if fill.Mul != 1 {
		refuse(fmt.Sprintf("%s%%%d != 0", local.code, fill.Mul), allowed)
		e.Linef("%s /= %d", local.code, fill.Mul)
	}
	known := int64Type.limits()
	if fill.Add <= 0 {
		known.Min.SetInt64(0)
	}
	refuse(e.notAmong(local.code, allowed, known), allowed)
	if t.Supported != nil {
		refuse(e.notAmong(local.code, t.Supported, known), t.Supported)
	}
	e.fill(fill.Field, local)
}

func minus(n int64) string {
	switch {
	case n > 0:
		return " - " + strconv.FormatInt(n, 10)
	case n < 0:
		return " + " + strconv.FormatInt(-n, 10)
	}
	return ""
}

// fillFlag sets the flag that says whether an optional field is present.
func (e *encoder) fillFlag(condition *model.Condition, present string) {
	if _, negated := condition.Expr.(*model.Unary); negated {
		present = "!" + present
	}
	flag := condition.Fills
	e.locals[flag] = operand{e.name(flag.CamelName()), uint8Type}
	e.Linef("%s := wire.Bit(%s)", e.locals[flag].code, present)
	e.fill(flag, e.locals[flag])
}

func (e *encoder) fillEquals(f *model.Field) {
	local := operand{e.name(f.CamelName()), int64Type}
	e.Linef("%s := %s", local.code, e.tag(f.Equals))
	e.checkValue(f, local.code, int64Type.limits(), e.marks[gapOf(f)], pathOf(f))
	e.fill(f, local)
}

// fill writes a value, known to fit, into the gap that its field left.
func (e *encoder) fill(f *model.Field, value operand) {
	t := f.Type.(*model.Int)
	pos := position{slice: "buf[" + e.marks[gapOf(f)] + ":]"}
	if f.Group == nil {
		e.storeInt(f, pos, value)
		return
	}
	g := f.Group.Type.(*model.Group)
	if g.Packing != model.Container {
		e.storePacked(pos.slice, strconv.Itoa(f.BitOffset), g.Packing, t, wireForm(value, t))
		return
	}
	word := e.load(pos, g.Size, g.Order)
	word.code += " | " + scatter(wireForm(value, t), t, word.typ)
	e.store(pos, g.Size, g.Order, word)
}
