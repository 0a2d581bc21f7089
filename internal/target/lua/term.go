package lua

import (
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func bare(text string) model.Code { return model.Code{Text: text, Bare: true} }

func (w programWriter) term(t model.Term) model.Code {
	// w is a copy, so the level is back when this returns.
	w.level += 2
	switch t := t.(type) {
	case model.IntConst:
		return notation.Write(model.IntLit(t))
	case model.BoolConst:
		return notation.Write(model.BoolLit(t))
	case model.TextConst:
		return bare(quote(string(t)))
	case model.TimeConst:
		return bare(fmt.Sprintf("computed.time(%d, 0)", t))
	case model.ExactConst:
		return bare(table{integer(t.Num()), integer(t.Denom())}.String())
	case *model.Var:
		return bare(w.variable(t))
	case *model.Input:
		return input(t)
	case *model.Read:
		return w.nested(t, func() model.Code { return fill(readForm(t.What), bare(w.place(t.Place))) })
	case *model.Operation:
		return w.nested(t, func() model.Code { return fill(forms[t.Op], w.term(t.X), w.term(t.Y)) })
	case *model.Call:
		return w.nested(t, func() model.Code { return w.call(t) })
	}
	panic(fmt.Sprintf("lua: no term is a %T", t))
}

// nested writes a term that has others inside it: here, or if that is too deep in a function of its own.
func (w programWriter) nested(t model.Term, here func() model.Code) model.Code {
	if w.level <= 2*maxLevels {
		return here()
	}
	return bare(w.part(func(w programWriter) { w.Linef("return %s", w.term(t).Text) }))
}

func fill(form model.Form, operands ...model.Code) model.Code {
	texts := make([]any, len(operands))
	for i, code := range operands {
		if texts[i] = code.Text; !form.Encloses {
			texts[i] = code.Operand()
		}
	}
	return model.Code{Text: fmt.Sprintf(form.Format, texts...), Bare: form.Bare}
}

func input(t *model.Input) model.Code {
	switch {
	case t.Param != nil:
		return variable("x.inputs"+index(t.Param.Name), t.Sort() == model.BoolSort)
	case t.Setting == nil:
		return bare("x.received_at")
	case t.IsSet:
		return model.Code{Text: "x.inputs" + index(t.Setting.Name) + " ~= nil"}
	}
	return variable("x.inputs"+index(t.Setting.Name), t.Sort() == model.BoolSort)
}

func readForm(what model.Fact) (form model.Form) {
	switch what {
	case model.ReadPresent:
		form.Format = "%s ~= nil"
	case model.ReadBool:
		form.Format = "%s.raw == 1"
	case model.ReadCount:
		form = call("%s.count")
	case model.ReadInt:
		form = call("%s.raw")
	case model.ReadWide:
		form = call("{%s.raw, 1}")
	case model.ReadValid:
		form = call("computed.is_valid(%s)")
	case model.ReadFloat:
		form = call("computed.float(%s)")
	case model.ReadText:
		form = call("computed.text(%s)")
	case model.ReadCalendar:
		form = call("computed.time(time.of_calendar(%s))")
	}
	return form
}

func (w programWriter) call(c *model.Call) model.Code {
	// Lua holds up to 50 items of a table in registers.
	w.level += min(len(c.Args), 50)
	args := make([]model.Code, len(c.Args))
	for i, arg := range c.Args {
		args[i] = w.term(arg)
	}
	return fill(callForm(c), args...)
}

func callForm(c *model.Call) (form model.Form) {
	operands := func(n int) string { return strings.Join(slices.Repeat([]string{"%s"}, n), ", ") }
	switch c.Func {
	case model.FuncNot:
		form = forms[model.Not]
	case model.FuncOnes:
		form = forms[model.Ones]
	case model.FuncPick:
		form = call("computed.pick(%s, {" + operands(len(c.Args)-1) + "})")
	case model.FuncRatio:
		form.Format = "%s / %s"
	case model.FuncExact:
		form = call("{%s, 1}")
	case model.FuncAdd:
		form = call("fraction.add(%s, %s)")
	case model.FuncSub:
		form = call("fraction.subtract(%s, %s)")
	case model.FuncMul:
		form = call("fraction.multiply(%s, %s)")
	case model.FuncDiv:
		form = call("fraction.divide(%s, %s)")
	case model.FuncFloor:
		form = call("{fraction.floor(%s), 1}")
	case model.FuncPow10:
		form = call("fraction.decimal(1, %s)")
	case model.FuncDecimal:
		form = call("fraction.of_text(%s)")
	case model.FuncCompare:
		form = call("fraction.compare(%s, %s)")
	case model.FuncInt:
		form = call("fraction.floor(%s)")
	case model.FuncNearest:
		form = call("fraction.nearest(%s)")
	case model.FuncTime:
		form = call("computed.time(%s, %s)")
	case model.FuncSeconds:
		form = call("computed.seconds(%s)")
	case model.FuncNanos:
		form = call("computed.nanos(%s)")
	case model.FuncJoin:
		form = call("table.concat({" + operands(len(c.Args)) + "})")
	case model.FuncDigits:
		form = call("computed.digits(%s, %s, %s)")
	}
	return form
}
