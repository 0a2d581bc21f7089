package golang

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// goTerm is the code of a [model.Term], and how tightly it binds, as in the Go specification.
type goTerm struct {
	text  string
	binds int
}

const (
	bindsOr = iota + 1
	bindsAnd
	bindsComparison
	bindsSum
	bindsProduct
	bindsOperand
)

var precedence = map[model.Op]int{
	model.Or: bindsOr, model.And: bindsAnd, model.Add: bindsSum, model.Sub: bindsSum,
	model.Mul: bindsProduct, model.Div: bindsProduct, model.Mod: bindsProduct, model.BitAnd: bindsProduct,
	model.Eq: bindsComparison, model.Ne: bindsComparison, model.Lt: bindsComparison,
	model.Le: bindsComparison, model.Gt: bindsComparison, model.Ge: bindsComparison,
}

func atom(format string, args ...any) goTerm {
	return goTerm{fmt.Sprintf(format, args...), bindsOperand}
}

// above returns the text, in parentheses unless it binds more tightly than that.
func (t goTerm) above(binds int) string {
	if t.binds > binds {
		return t.text
	}
	return "(" + t.text + ")"
}

// typed returns code that has the Go type of its sort even if it is a constant.
func (w *programWriter) typed(t model.Term) string {
	if n, ok := t.(model.IntConst); ok {
		return fmt.Sprintf("int64(%d)", n)
	}
	return w.code(t).text
}

func (w *programWriter) code(t model.Term) goTerm {
	switch t := t.(type) {
	case model.IntConst, model.BoolConst:
		return atom("%v", t)
	case model.TextConst:
		return atom("%q", string(t))
	case model.TimeConst:
		if t == model.NoTime {
			return atom("%s{}", timeType)
		}
		return atom("%s(%d, 0).UTC()", qualify("time.Unix"), t)
	case model.ExactConst:
		if t.Num().IsInt64() && t.Denom().IsUint64() {
			return atom("wire.ExactRatio(%s, %s)", t.Num(), t.Denom())
		}
		return atom("wire.ExactText(%q)", t.RatString())
	case *model.Var:
		return atom("%s", w.names[t])
	case *model.Read:
		return w.fact(t)
	case *model.Input:
		return input(t)
	case *model.Operation:
		return w.operation(t)
	case *model.Call:
		return w.call(t)
	}
	panic(fmt.Sprintf("no code for a %T", t))
}

// field returns the code for the field at a place, with its Optional if it has one.
func (w *programWriter) field(p model.Place) string {
	owner := w.names[p.Of]
	for _, f := range p.Path[:len(p.Path)-1] {
		owner = valueOf(owner, f)
	}
	return owner + "." + goname.Field(p.Field())
}

func (w *programWriter) place(p model.Place) string {
	code := w.field(p)
	if p.Field().If != nil {
		code += ".Value"
	}
	if p.Index != nil {
		code += "[" + w.code(p.Index).text + "]"
	}
	return code
}

func (w *programWriter) fact(r *model.Read) goTerm {
	f, value := r.Place.Field(), w.place(r.Place)
	float, isFloat := f.Type.(*model.Float)
	if isFloat && float.Bits == 16 && r.What != model.ReadCount {
		value = "wire.Float16(" + value + ")"
	}
	_, isText := f.Type.(*model.Text)
	switch r.What {
	case model.ReadPresent:
		return atom("%s.Present", w.field(r.Place))
	case model.ReadCount:
		return atom("int64(len(%s))", value)
	case model.ReadInt:
		if t := f.Type.(*model.Int); !isGoBool(t) {
			return atom("%s", operand{value, rawType(t)}.as(int64Type).code)
		}
		return atom("int64(wire.Bit(%s))", value)
	case model.ReadWide:
		return atom("wire.ExactInt(%s)", value)
	case model.ReadValid:
		switch {
		case isFloat:
			return atom("wire.IsNumber(float64(%s))", value)
		case isText:
			return atom("wire.IsText(%s)", value)
		}
		return atom("wire.IsTime(%s.Time())", value)
	case model.ReadFloat:
		return atom("wire.ExactFloat(float64(%s), %d)", value, max(float.Bits, 32))
	case model.ReadText:
		if !isText {
			return atom("wire.Hex(%s[:])", value)
		}
	case model.ReadCalendar:
		return atom("wire.TimeOf(%s.Time())", value)
	case model.ReadBool:
	}
	return atom("%s", value)
}

func input(in *model.Input) goTerm {
	var value string
	switch {
	case in.IsSet:
		return atom("p.%s.Present", goname.Setting(in.Setting))
	case in.Param != nil:
		value = "p." + goname.Param(in.Param)
	case in.Setting != nil:
		value = "p." + goname.Setting(in.Setting) + ".Value"
	default:
		return atom(receivedAt)
	}
	return atom(map[model.Sort]string{model.BoolSort: "%s", model.IntSort: "int64(%s)", model.ExactSort: "wire.ExactFloat(%s, 64)"}[in.Sort()], value)
}

func (w *programWriter) operation(o *model.Operation) goTerm {
	x, y, binds := w.code(o.X), w.code(o.Y), precedence[o.Op]
	_, byConstant := o.Y.(model.IntConst)
	switch {
	case o.Op == model.And, o.Op == model.Or:
		return w.logic(o)
	case o.Op == model.Div && !byConstant:
		return atom("wire.Quotient(%s, %s)", x.text, y.text)
	case o.Op == model.Mod && !byConstant:
		return atom("wire.Remainder(%s, %s)", x.text, y.text)
	case o.X.Sort() == model.TimeSort:
		not := map[model.Op]string{model.Ne: "!"}[o.Op]
		if o.X == model.NoTime {
			x, o = y, &model.Operation{Y: o.X}
		}
		if o.Y == model.NoTime {
			return atom("%s%s.IsZero()", not, x.text)
		}
		return atom("%s%s.Equal(%s)", not, x.text, y.text)
	case binds == bindsComparison:
		return goTerm{x.above(binds) + " " + string(o.Op) + " " + y.above(binds), binds}
	}
	return goTerm{x.above(binds-1) + " " + string(o.Op) + " " + y.above(binds), binds}
}

// logic writes a chain of "and" or of "or".
func (w *programWriter) logic(o *model.Operation) goTerm {
	var (
		operands []string
		flatten  func(t model.Term)
		seen     = map[string]bool{}
	)
	// Go's vet refuses a chain that repeats an operand, or in which two contradict each other.
	suspect := map[model.Op]model.Op{model.And: model.Eq, model.Or: model.Ne}[o.Op]
	flatten = func(t model.Term) {
		inner, _ := t.(*model.Operation)
		if inner != nil && inner.Op == o.Op {
			flatten(inner.X)
			flatten(inner.Y)
			return
		}
		text := w.code(t).above(bindsAnd)
		subjects := []string{text}
		if inner != nil && inner.Op == suspect {
			subjects = []string{w.code(inner.X).text + " ==", w.code(inner.Y).text + " =="}
		}
		if seen[subjects[0]] || seen[subjects[len(subjects)-1]] && inner != nil && !isLiteral(inner.Y) {
			text = "wire.Bit(" + w.code(t).text + ") == 1"
		}
		seen[subjects[0]], seen[subjects[len(subjects)-1]] = true, true
		operands = append(operands, text)
	}
	flatten(o)
	return goTerm{strings.Join(operands, map[model.Op]string{model.And: " && ", model.Or: " || "}[o.Op]), precedence[o.Op]}
}

func isLiteral(t model.Term) bool {
	_, isInt := t.(model.IntConst)
	_, isText := t.(model.TextConst)
	return isInt || isText
}

var funcForms = map[model.Func]string{
	model.FuncOnes: "wire.Ones(%s)", model.FuncExact: "wire.ExactInt(%s)", model.FuncPow10: "wire.Pow10(%s)",
	model.FuncAdd: "%s.Add(%s)", model.FuncSub: "%s.Sub(%s)", model.FuncMul: "%s.Mul(%s)", model.FuncDiv: "%s.Div(%s)",
	model.FuncFloor: "%s.Floor()", model.FuncCompare: "%s.Cmp(%s)", model.FuncInt: "%s.Int()", model.FuncNearest: "%s.Float()",
	model.FuncTime: importMark + "time.Unix(%s, %s).UTC()", model.FuncSeconds: "%s.Unix()", model.FuncNanos: "int64(%s.Nanosecond())",
	model.FuncDigits: "wire.Numeral(%s, %s, %s)", model.FuncDecimal: "wire.ExactDecimal(%s)",
}

func (w *programWriter) call(c *model.Call) goTerm {
	texts, args := make([]string, len(c.Args)), make([]any, len(c.Args))
	for i, arg := range c.Args {
		texts[i] = w.code(arg).text
		args[i] = texts[i]
	}
	switch f := c.Func; {
	case f == model.FuncNot:
		return atom("!%s", w.code(c.Args[0]).above(bindsProduct))
	case f == model.FuncJoin:
		return goTerm{strings.Join(texts, " + "), bindsSum}
	case f == model.FuncPick:
		return atom("wire.Pick[%s](%s)", goTypes[c.Sort()], strings.Join(texts, ", "))
	case f == model.FuncRatio && c.Args[1] == model.IntConst(1):
		return atom("%s", w.asFloat(c.Args[0]))
	case f == model.FuncRatio:
		if !isLiteral(c.Args[1]) {
			texts[1] = w.asFloat(c.Args[1])
		}
		return goTerm{w.asFloat(c.Args[0]) + " / " + texts[1], bindsProduct}
	}
	return atom(funcForms[c.Func], args...)
}

func (w *programWriter) asFloat(t model.Term) string {
	text := w.code(t).text
	if _, isRead := t.(*model.Read); isRead && strings.HasPrefix(text, "int64(") {
		return "float64" + strings.TrimPrefix(text, "int64")
	}
	return "float64(" + text + ")"
}
