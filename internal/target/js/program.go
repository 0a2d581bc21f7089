package js

import (
	"math"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// programWriter writes a [model.Program] as a function of a struct's raw values. A time
// is [seconds, nanoseconds] there, and an exact number a fraction of the runtime's exact.js.
type programWriter struct {
	*script
	*model.Program
	// isList means that the function returns the array in its variable results.
	isList bool
}

// computed returns the entry of a computed field.
func (s *script) computed(c *model.Computed) string {
	w := programWriter{s, c.Program, c.List}
	entry := "computed"
	switch {
	case c.Program.NeedsContext():
		entry = "computedInContext"
	case c.Sort == model.TimeSort:
		entry = "computedTime"
	}
	return call(entry, quote(c.Name), w.function("", "var results;"))
}

// readingsFunction declares the function that returns a message's readings.
func (s *script) readingsFunction(message *model.Struct) string {
	w := programWriter{s, message.Message.Readings, true}
	return "\n" + w.function("readings"+message.Name, "var results = [];") + "\n"
}

func (w programWriter) function(name, declareResults string) string {
	var body []string
	// A parameter that is out of range ends the program here.
	for _, p := range w.Params {
		body = append(body, "var "+inputName(p.Name)+" = "+inRange(p.Name, p.Type, w.paramValue(p))+";")
	}
	for _, setting := range w.Settings {
		body = append(body, "var "+inputName(setting.Name)+" = "+w.settingValue(setting)+";")
	}
	if w.ReceivedAt {
		body = append(body, "var received = receivedAt(input);")
	}
	if w.isList {
		body = append(append(append(body, declareResults), w.block(w.Body)...), "return results;")
	} else {
		body = append(body, w.block(w.Body)...)
	}
	parameters := "v"
	if w.NeedsContext() {
		parameters = "v, input, port"
	}
	return block("function "+name+"("+parameters+") {", body, "}")
}

// The names of variables have an underscore, which no keyword and no name of the runtime has.

func inputName(name string) string { return "given_" + name + "_" }

func (w programWriter) variable(v *model.Var) string {
	if v == w.Self {
		return "v"
	}
	return strings.Map(func(r rune) rune {
		if isWordCharacter(r) {
			return r
		}
		return '_'
	}, v.Name) + "_" + strconv.Itoa(v.Index)
}

func (w programWriter) block(b model.Block) []string { return each(b, w.statement) }

func (w programWriter) statement(s model.Stmt) string {
	switch s := s.(type) {
	case *model.Let:
		return "var " + w.variable(s.Var) + " = " + w.text(s.Value) + ";"
	case *model.Assign:
		return w.variable(s.Var) + " = " + w.text(s.Value) + ";"
	case *model.When:
		return w.when(s)
	case *model.For:
		i := w.variable(s.Index)
		return block("for (var "+i+" = 0; "+i+" < "+w.term(s.Count).Operand()+"; "+i+"++) {", w.block(s.Body), "}")
	case *model.Enter:
		return w.enter(s)
	case *model.StartList:
		return "results = [];"
	case *model.Yield:
		return w.yield(s.Value)
	case *model.Emit:
		return w.emit(s)
	case *model.Delegate:
		return call("skipExternalReadings", quote(s.Place.Field().Name)) + ";"
	}
	panic("js: unknown statement")
}

func (w programWriter) when(s *model.When) string {
	var text strings.Builder
	for {
		text.WriteString(block("if ("+w.text(s.Cond)+") {", w.block(s.Then), "}"))
		if len(s.Else) == 0 {
			return text.String()
		}
		text.WriteString(" else ")
		next, isWhen := s.Else[0].(*model.When)
		if !isWhen || len(s.Else) > 1 {
			return text.String() + block("{", w.block(s.Else), "}")
		}
		s = next
	}
}

func (w programWriter) enter(s *model.Enter) string {
	place, declare := w.place(s.Place), "var "+w.variable(s.Var)+" = "
	if _, isUnion := s.Place.Field().Type.(*model.Union); !isUnion {
		return strings.Join(append([]string{declare + place + ";"}, w.block(s.Body)...), "\n")
	}
	body := append([]string{declare + place + ".v;"}, w.block(s.Body)...)
	return block("if ("+place+".chosen.name === "+quote(s.Var.Struct.Name)+") {", body, "}")
}

func (w programWriter) yield(value model.Term) string {
	text := "null"
	if value != nil {
		if text = w.text(value); value.Sort() == model.TimeSort {
			text = call("formatMoment", text)
		}
	}
	if w.isList {
		return call("results.push", text) + ";"
	}
	return "return " + text + ";"
}

func (w programWriter) emit(s *model.Emit) string {
	r := s.Reading
	args := []string{
		quote(string(r.Quantity)), quote(string(r.Kind)), quote(string(r.Unit)), w.text(s.Value), w.text(s.Time),
		w.text(s.Channel), w.text(s.Interval), strconv.FormatBool(s.Auxiliary),
	}
	for _, usual := range []string{"false", "0", `""`} {
		if args[len(args)-1] != usual {
			break
		}
		args = args[:len(args)-1]
	}
	return call("results.push", call("reading", args...)) + ";"
}

func (w programWriter) place(p model.Place) string {
	text := path(w.variable(p.Of), p.Path)
	if p.Index != nil {
		text += "[" + w.text(p.Index) + "]"
	}
	return text
}

func (w programWriter) text(t model.Term) string { return w.term(t).Text }

func (w programWriter) term(t model.Term) model.Code {
	switch t := t.(type) {
	case model.IntConst:
		return notation.Write(model.IntLit(t))
	case model.BoolConst:
		return notation.Write(model.BoolLit(t))
	case model.TextConst:
		return bare(quote(string(t)))
	case model.TimeConst:
		return bare(array(number(int64(t)), "0"))
	case model.ExactConst:
		if t.IsInt() {
			return bare(call("exact", whole(t.Num())))
		}
		return bare(call("exact", whole(t.Num()), whole(t.Denom())))
	case *model.Var:
		return bare(w.variable(t))
	case *model.Read:
		return w.read(t)
	case *model.Input:
		return input(t)
	case *model.Operation:
		if t.X.Sort() == model.TimeSort {
			return apply(t.Op, bare(call("String", w.text(t.X))), bare(call("String", w.text(t.Y))))
		}
		return apply(t.Op, w.term(t.X), w.term(t.Y))
	case *model.Call:
		return w.call(t)
	}
	panic("js: unknown term")
}

func input(t *model.Input) model.Code {
	switch {
	case t.Param != nil:
		return fromRaw(inputName(t.Param.Name), t.Param.Type)
	case t.Setting == nil:
		return bare("received")
	case t.IsSet:
		return model.Code{Text: inputName(t.Setting.Name) + " !== null"}
	case t.Setting.Type == nil:
		return bare(inputName(t.Setting.Name))
	}
	return fromRaw(inputName(t.Setting.Name), t.Setting.Type)
}

func (w programWriter) read(r *model.Read) model.Code {
	f, raw := r.Place.Field(), w.place(r.Place)
	switch r.What {
	case model.ReadPresent:
		return model.Code{Text: raw + " !== undefined"}
	case model.ReadCount:
		return bare(raw + ".length")
	case model.ReadInt:
		if f.Type.(*model.Int).Wide() {
			return bare(call("Number", raw))
		}
		return bare(raw)
	case model.ReadWide:
		return bare(call("exact", raw))
	case model.ReadBool:
		return bare(call("Boolean", raw))
	case model.ReadValid:
		_, valid := interpret(f, raw)
		return model.Code{Text: valid}
	case model.ReadFloat, model.ReadText, model.ReadCalendar:
		value, _ := interpret(f, raw)
		return bare(value)
	}
	panic("js: unknown fact")
}

// interpret returns code for the value of a float, text, bytes or a calendar, and for whether it has one.
func interpret(f *model.Field, raw string) (value, valid string) {
	switch t := f.Type.(type) {
	case *model.Float:
		shown := call("float"+number(t.Bits)) + call(".format", raw)
		if t.Bits == 64 {
			return call("exactDecimal", shown), call("Math.abs", shown) + " <= " + float(math.MaxFloat32)
		}
		return call("exactDecimal", shown), "typeof " + shown + ` === "number"`
	case *model.Text:
		shown := "text(0)" + call(".format", raw)
		if t.Padded {
			shown = call("paddedText", "0", hexString([]byte{t.Pad})) + call(".format", raw)
		}
		return shown, "typeof " + shown + ` === "string"`
	case *model.Struct:
		seconds := structType(t) + call(".seconds", raw)
		return array(seconds, "0"), seconds + " !== null"
	case *model.Bytes, *model.External, *model.Int, *model.Group, *model.Union:
	}
	return raw, "true"
}

func (w programWriter) call(c *model.Call) model.Code {
	plain := func(function string, more ...string) model.Code {
		return bare(call(function, append(each(c.Args, w.text), more...)...))
	}
	infix := func(operator string) model.Code {
		return model.Code{Text: strings.Join(each(c.Args, func(t model.Term) string { return w.term(t).Operand() }), operator)}
	}
	switch c.Func {
	case model.FuncNot:
		return apply(model.Not, w.term(c.Args[0]))
	case model.FuncOnes:
		return apply(model.Ones, w.term(c.Args[0]))
	case model.FuncPick:
		return bare(array(each(c.Args[1:], w.text)...) + array(w.text(c.Args[0])))
	case model.FuncRatio:
		if c.Args[1] == model.IntConst(1) {
			return w.term(c.Args[0])
		}
		return infix(" / ")
	case model.FuncExact:
		return plain("exact")
	case model.FuncAdd:
		return plain("exactAdd")
	case model.FuncSub:
		return plain("exactAdd", "-1")
	case model.FuncMul:
		return plain("exactMul")
	case model.FuncDiv:
		return plain("exactDiv")
	case model.FuncFloor:
		return plain("exactFloor")
	case model.FuncPow10:
		return plain("exactPow10")
	case model.FuncDecimal:
		return plain("exactOfText")
	case model.FuncCompare:
		return plain("exactCompare")
	case model.FuncInt:
		return bare(call("Number", plain("exactFloor").Text+".top"))
	case model.FuncNearest:
		return plain("finished")
	case model.FuncTime:
		return bare(array(each(c.Args, w.text)...))
	case model.FuncSeconds:
		return bare(w.text(c.Args[0]) + "[0]")
	case model.FuncNanos:
		return bare(w.text(c.Args[0]) + "[1]")
	case model.FuncJoin:
		return infix(" + ")
	case model.FuncDigits:
		return plain("formatDigits")
	}
	panic("js: unknown function")
}
