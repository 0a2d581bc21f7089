package compat

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// An id stands for a way to work out a value. Values with the same id are the same for every
// packet, whatever their programs call their variables and whatever else those programs do.
type id int

// ids gives out the ids for the programs of both specs.
type ids map[string]id

func (known ids) of(parts ...any) id {
	key := fmt.Sprintf("%#v", parts)
	if known[key] == 0 {
		known[key] = id(len(known) + 1)
	}
	return known[key]
}

// output is a statement by which a program gives something. Its id takes in all that decides
// what it gives, and how often.
type output struct {
	stmt model.Stmt
	id   id
}

// outputs returns those of a program in their order.
func (c *comparison) outputs(p *model.Program) []output {
	t := tracer{ids: c.ids, formerNames: c.formerNames, values: map[*model.Var]id{p.Self: c.ids.of("self")}}
	t.block(p.Body)
	return t.outputs
}

// tracer follows a program, with an id in place of the value of each variable.
type tracer struct {
	ids         ids
	formerNames map[*model.Field]string
	values      map[*model.Var]id
	// reached stands for the conditions and loops around the current statement, of which loops counts the second.
	reached id
	loops   int
	outputs []output
}

func (t *tracer) block(b model.Block) {
	for _, s := range b {
		switch s := s.(type) {
		case *model.Let:
			t.values[s.Var] = t.term(s.Value)
		case *model.Assign:
			// The variable keeps its value wherever the statement is not reached.
			t.values[s.Var] = t.ids.of("assign", t.reached, t.term(s.Value), t.values[s.Var])
		case *model.When:
			outer := t.reached
			then, otherwise := t.given(outer, s.Cond), t.ids.of("unless", outer, t.term(s.Cond))
			t.within(then, s.Then)
			t.within(otherwise, s.Else)
		case *model.Enter:
			place, reached := t.place(s.Place), t.reached
			if _, isUnion := s.Place.Field().Type.(*model.Union); isUnion {
				place = t.ids.of("case", place, s.Var.Struct.Name)
				reached = t.ids.of("if", reached, place)
			}
			t.values[s.Var] = place
			t.within(reached, s.Body)
		case *model.For:
			t.loop(s)
		case *model.StartList:
			t.output(s, "list")
		case *model.Yield:
			t.output(s, "yield", t.term(s.Value))
		case *model.Emit:
			r := s.Reading
			t.output(s, r.Quantity, r.Kind, r.Unit, t.stamp(s.Stamp), t.term(s.Value), t.term(s.Interval))
		case *model.Delegate:
			t.output(s, "delegate", t.place(s.Place), t.stamp(s.Stamp))
		}
	}
}

// given adds a condition. The parts of an "and" count as conditions inside each
// other, since which of the two a program has depends on its other statements.
func (t *tracer) given(reached id, cond model.Term) id {
	if both, ok := cond.(*model.Operation); ok && both.Op == model.And {
		return t.given(t.given(reached, both.X), both.Y)
	}
	return t.ids.of("if", reached, t.term(cond))
}

func (t *tracer) within(reached id, b model.Block) {
	outer := t.reached
	t.reached = reached
	t.block(b)
	t.reached = outer
}

// loop follows the body once. A variable that it carries from one round to the next stands
// for itself there, and so all that leaves the loop must take in how those start and change.
func (t *tracer) loop(s *model.For) {
	var carried []*model.Var
	s.Body.Walk(func(stmt model.Stmt) {
		if set, ok := stmt.(*model.Assign); ok && t.values[set.Var] != 0 && !slices.Contains(carried, set.Var) {
			carried = append(carried, set.Var)
		}
	}, nil)

	t.loops++
	reached, first := t.ids.of("for", t.reached, t.term(s.Count)), len(t.outputs)
	t.values[s.Index] = t.ids.of("index", t.loops)
	var history []id
	for i, v := range carried {
		history, t.values[v] = append(history, t.values[v]), t.ids.of("carried", t.loops, i)
	}
	t.within(reached, s.Body)
	t.loops--

	for _, v := range carried {
		history = append(history, t.values[v])
	}
	whole := t.ids.of("loop", history)
	for i, v := range carried {
		t.values[v] = t.ids.of("after", whole, i)
	}
	for i := first; i < len(t.outputs); i++ {
		t.outputs[i].id = t.ids.of("in", whole, t.outputs[i].id)
	}
}

func (t *tracer) output(s model.Stmt, parts ...any) {
	t.outputs = append(t.outputs, output{s, t.ids.of(append(parts, t.reached)...)})
}

func (t *tracer) stamp(s model.Stamp) id {
	return t.ids.of("stamp", t.term(s.Time), t.term(s.Channel), s.Auxiliary)
}

func (t *tracer) place(p model.Place) id {
	at := t.values[p.Of]
	for _, f := range p.Path {
		name, renamed := t.formerNames[f]
		if !renamed {
			name = f.Name
		}
		at = t.ids.of("field", at, name)
	}
	if p.Index != nil {
		at = t.ids.of("item", at, t.term(p.Index))
	}
	return at
}

// term returns 0 for nil.
func (t *tracer) term(term model.Term) id {
	switch term := term.(type) {
	case model.IntConst, model.BoolConst, model.TextConst, model.TimeConst:
		return t.ids.of("constant", term.Sort(), term)
	case model.ExactConst:
		return t.ids.of("fraction", term.String())
	case *model.Var:
		return t.values[term]
	case *model.Read:
		return t.ids.of("read", term.What, t.place(term.Place))
	case *model.Input:
		switch {
		case term.Param != nil:
			return t.ids.of("parameter", term.Param.Name)
		case term.Setting != nil:
			return t.ids.of("setting", term.Setting.Name, term.IsSet)
		}
		return t.ids.of("received_at")
	case *model.Operation:
		return t.ids.of("operation", term.Op, t.term(term.X), t.term(term.Y))
	case *model.Call:
		args := make([]id, len(term.Args))
		for i, arg := range term.Args {
			args[i] = t.term(arg)
		}
		return t.ids.of("call", term.Func, args)
	}
	return 0
}
