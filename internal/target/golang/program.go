package golang

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// programWriter writes the statements of a [model.Program] as the body of a method of m. Its context is in p.
type programWriter struct {
	*function
	names map[*model.Var]string
	// inScope holds the names of the variables that are visible.
	inScope []string
	// paths has the path of each struct that a variable stands for, for errors.
	paths map[*model.Var]fieldPath
	read  map[*model.Var]bool
	// startList and yield write the statements of those names; the value is "" for an absent item.
	startList func()
	yield     func(value string)
}

const receivedAt = "receivedAt"

// newProgram starts a method. Fail makes the statement that ends it on a setting outside its range.
func (f *file) newProgram(program *model.Program, fail func(fault string) string) *programWriter {
	w := &programWriter{
		function: f.newFunction(program.Self.Struct, fail), names: map[*model.Var]string{program.Self: "m"},
		inScope: []string{"m", "p", "dst", "err", "failed", "fault", "ok", "start", "value", receivedAt},
		paths:   map[*model.Var]fieldPath{}, read: map[*model.Var]bool{},
	}
	program.Body.Walk(nil, func(t model.Term) {
		if v, ok := t.(*model.Var); ok {
			w.read[v] = true
		}
	})
	for _, param := range program.Params {
		w.checkParam(param)
	}
	for _, setting := range program.Settings {
		w.checkSetting(setting)
	}
	if program.ReceivedAt {
		f.Linef("%s := wire.KnownTime(p.ReceivedAt)", receivedAt)
	}
	return w
}

// declare names a variable. One that nothing reads is blank.
func (w *programWriter) declare(v *model.Var) string {
	if !w.read[v] {
		return "_"
	}
	base := unexported(model.CamelCase(v.Name))
	switch {
	case base == "value":
		base = "number"
	case !token.IsIdentifier(base) || types.Universe.Lookup(base) != nil || w.imports[base] != "":
		base += "Value"
	}
	name := base
	for n := 2; slices.Contains(w.inScope, name); n++ {
		name = base + strconv.Itoa(n)
	}
	w.names[v], w.inScope = name, append(w.inScope, name)
	return name
}

func (w *programWriter) statements(block model.Block) {
	visible := len(w.inScope)
	for _, stmt := range block {
		w.statement(stmt)
	}
	w.inScope = w.inScope[:visible]
}

func (w *programWriter) statement(stmt model.Stmt) {
	visible := len(w.inScope)
	switch s := stmt.(type) {
	case *model.Let:
		value := w.typed(s.Value)
		w.Linef("%s := %s", w.declare(s.Var), value)
		return
	case *model.Assign:
		w.assign(s)
	case *model.When:
		w.when(s)
	case *model.For:
		header := "for range " + w.typed(s.Count)
		if w.read[s.Index] {
			header = fmt.Sprintf("for %s := range %s", w.declare(s.Index), w.typed(s.Count))
		}
		w.block(header, func() { w.statements(s.Body) })
	case *model.Enter:
		w.enter(s)
		return
	case *model.StartList:
		w.startList()
	case *model.Yield:
		w.yield(w.result(s.Value))
	case *model.Emit:
		w.emit(s)
	case *model.Delegate:
		w.block(fmt.Sprintf("if dst, failed = %s.AppendReadings(dst, %s{%s}); failed != nil", w.place(s.Place), qualify("meterwire.Reading"), w.stamp(s.Stamp)), func() {
			w.Linef("err = wire.Join(err, %s.Of(%s))", w.pathTo(s.Place).on("wire.External(wire.NoOffset, failed)"), w.qualified(w.st.Name))
		})
	}
	w.inScope = w.inScope[:visible]
}

func (w *programWriter) assign(s *model.Assign) {
	name := w.names[s.Var]
	switch sum, ok := s.Value.(*model.Operation); {
	case !ok || sum.Op != model.Add || sum.X != model.Term(s.Var):
		w.Linef("%s = %s", name, w.code(s.Value).text)
	case sum.Y == model.IntConst(1):
		w.Linef("%s++", name)
	default:
		w.Linef("%s += %s", name, w.code(sum.Y).text)
	}
}

func (w *programWriter) enter(s *model.Enter) {
	place := w.place(s.Place)
	w.paths[s.Var] = w.pathTo(s.Place)
	if _, isUnion := s.Place.Field().Type.(*model.Union); isUnion {
		w.read[s.Var] = true
		name := w.declare(s.Var)
		w.block(fmt.Sprintf("if %s, _ := %s.(*%s); %[1]s != nil", name, place, s.Var.Struct.Name), func() { w.statements(s.Body) })
		w.inScope = w.inScope[:len(w.inScope)-1]
		return
	}
	// The item needs neither a variable nor a block.
	w.names[s.Var] = place
	for _, stmt := range s.Body {
		w.statement(stmt)
	}
}

func (w *programWriter) pathTo(p model.Place) fieldPath {
	path := w.paths[p.Of]
	for _, f := range p.Path {
		path = path.field(f)
	}
	if p.Index != nil {
		path = fieldPath{path.text + "[]", append(slices.Clip(path.indices), "int("+w.code(p.Index).text+")")}
	}
	return path
}

// result returns the code for the value of a computed field.
func (w *programWriter) result(t model.Term) string {
	if t == nil {
		return ""
	}
	if _, made := t.(*model.Call); t.Sort() == model.TimeSort && !made {
		return w.code(t).text + ".UTC()"
	}
	return w.typed(t)
}

func (w *programWriter) stamp(s model.Stamp) string {
	fields := []string{"Device: p.Device"}
	if s.Time != model.NoTime {
		fields = append(fields, "Time: "+w.code(s.Time).text)
	}
	if s.Channel != model.TextConst("") {
		fields = append(fields, "Channel: "+w.code(s.Channel).text)
	}
	if s.Auxiliary {
		fields = append(fields, "Auxiliary: true")
	}
	return strings.Join(fields, ", ")
}

func (w *programWriter) emit(s *model.Emit) {
	r := s.Reading
	w.Linef("dst = append(dst, %s{\n%s,", qualify("meterwire.Reading"), w.stamp(s.Stamp))
	what := fmt.Sprintf("Quantity: %q, Kind: %q,", r.Quantity, r.Kind)
	if r.Unit != "" {
		what += fmt.Sprintf(" Unit: %q,", r.Unit)
	}
	if millis, ok := s.Interval.(model.IntConst); ok && millis%1000 == 0 {
		if millis != 0 {
			what += fmt.Sprintf(" Interval: %d * %s,", millis/1000, qualify("time.Second"))
		}
	} else {
		what += fmt.Sprintf(" Interval: %s(%s) * time.Millisecond,", qualify("time.Duration"), w.code(s.Interval).text)
	}
	w.Linef("%s\nValue: %s,\n})", what, w.code(s.Value).text)
}
