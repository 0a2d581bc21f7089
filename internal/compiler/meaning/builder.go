package meaning

import (
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// builder makes one program.
type builder struct {
	*checker
	program *model.Program
	// levels are the blocks that are open, outermost first.
	levels []*level
	// using lists the computed fields that are being lowered, to find circles.
	using []*syntax.Computed
	// at is the formula being lowered, for errors that arise far below it.
	at    *syntax.Formula
	steps int
}

// level is an open block. Its statement joins the block around it only when it is
// closed, so that until then more can be put before it.
type level struct {
	block *model.Block
	stmt  model.Stmt
	// guard is the key of the condition, if [builder.require] opened the level.
	guard string
	loop  *loop
	// known holds what has been worked out for the rest of the block.
	known map[string]maybe
}

// newProgram starts a program, and returns the scope of its struct.
func (c *checker) newProgram(st *model.Struct) scope {
	b := &builder{checker: c, program: &model.Program{Self: &model.Var{Name: "self", Of: model.StructSort, Struct: st}}}
	b.open(nil, &b.program.Body)
	return b.scopeOf(&record{st: st, place: model.Place{Of: b.program.Self}})
}

// attempt runs work, and returns why it was abandoned, if it was.
func (b *builder) attempt(work func()) (failure *abandon) {
	levels, using := slices.Clone(b.levels), b.using
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abandon:
			b.levels, b.using, failure = levels, using, &cause
		default:
			panic(cause)
		}
	}()
	b.inBlock(work)
	return nil
}

// spend counts work against the limits.
func (b *builder) spend(steps int) {
	b.steps, b.specSteps = b.steps+steps, b.specSteps+steps
	if b.steps > maxProgramSteps || b.specSteps > maxSpecSteps {
		if st := b.program.Self.Struct; !b.exhausted {
			b.exhausted = true
			b.errorf(st.Pos, "the meaning of %s is too large, once its computed fields and nested structs are written out", st.Name)
		}
		panic(abandon{})
	}
}

func (b *builder) depth() int  { return len(b.levels) - 1 }
func (b *builder) top() *level { return b.levels[b.depth()] }

func (l *level) add(stmts ...model.Stmt) { *l.block = append(*l.block, stmts...) }

func (b *builder) open(stmt model.Stmt, block *model.Block) *level {
	b.levels = append(b.levels, &level{block: block, stmt: stmt, known: map[string]maybe{}})
	return b.top()
}

func (b *builder) closeTo(depth int) {
	for b.depth() > depth {
		stmt := b.top().stmt
		if b.levels = b.levels[:b.depth()]; stmt != nil {
			b.top().add(stmt)
		}
	}
}

// inBlock runs work, and closes what it leaves open.
func (b *builder) inBlock(work func()) {
	depth := b.depth()
	work()
	b.closeTo(depth)
}

// outAt runs work in an outer block, ahead of all that is open inside that.
func (b *builder) outAt(depth int, work func()) {
	levels := b.levels
	b.levels = slices.Clone(levels[:depth+1])
	b.inBlock(work)
	b.levels = levels
}

// require makes all that follows, to the end of the enclosing try or inBlock, depend on cond.
func (b *builder) require(cond model.Term) {
	if both, ok := cond.(*model.Operation); ok && both.Op == model.And {
		b.require(both.X)
		b.require(both.Y)
		return
	}
	key := b.key(cond)
	if cond != always && !slices.ContainsFunc(b.levels, func(l *level) bool { return l.guard == key }) {
		when := &model.When{Cond: cond}
		b.open(when, &when.Then).guard = key
	}
}

// recall returns what an open block knows under a key.
func (b *builder) recall(key string) (maybe, bool) {
	for _, l := range b.levels {
		if m, ok := l.known[key]; ok {
			return m, true
		}
	}
	return maybe{}, false
}

// maybe is a value that may be used only where ok holds.
type maybe struct {
	value
	ok model.Term
}

func (b *builder) need(m maybe) value {
	b.require(m.ok)
	return m.value
}

// smallTerm is the size up to which a term is repeated and not kept in a variable.
const smallTerm = 7

// try lowers a value that has a term, and catches its absence.
func (b *builder) try(name string, lower func() value) maybe {
	depth, home := b.depth(), b.top()
	m := maybe{lower(), always}
	if b.depth() == depth {
		m.value = b.keep(name, m.value)
		return m
	}
	justGuards := isCheap(m.term)
	for _, l := range b.levels[depth+1:] {
		if justGuards = justGuards && l.guard != "" && len(*l.block) == 0; justGuards {
			m.ok = and(m.ok, l.stmt.(*model.When).Cond)
		}
	}
	if justGuards && size(m.ok) <= 2*smallTerm {
		b.levels = b.levels[:depth+1]
		return m
	}
	result, ok := home.declare(name, zero(m.term.Sort())), home.declare("has_"+name, never)
	b.top().add(assign(result, m.term), assign(ok, always))
	b.closeTo(depth)
	m.term, m.ok = result, ok
	return m
}

// keep puts a value that is about to be used more than once into a variable, unless it is cheap.
func (b *builder) keep(name string, v value) value {
	if !isCheap(v.term) {
		v.term = b.top().declare(name, v.term)
	}
	return v
}

func isCheap(t model.Term) bool {
	cheap := size(t) <= smallTerm
	model.WalkTerm(t, func(t model.Term) {
		switch t.(type) {
		case *model.Call, *model.Read:
			cheap = cheap && (t.Sort() == model.IntSort || t.Sort() == model.BoolSort)
		case model.IntConst, model.BoolConst, model.TextConst, model.TimeConst, model.ExactConst, *model.Var, *model.Input, *model.Operation:
		}
	})
	return cheap
}

func (l *level) declare(name string, first model.Term) *model.Var {
	v := &model.Var{Name: name, Of: first.Sort()}
	l.add(&model.Let{Var: v, Value: first})
	return v
}

func assign(v *model.Var, t model.Term) model.Stmt { return &model.Assign{Var: v, Value: t} }

func size(t model.Term) (n int) {
	model.WalkTerm(t, func(model.Term) { n++ })
	return n
}

// key is the same for two terms just if they are written the same.
func (b *builder) key(t model.Term) string {
	var key strings.Builder
	model.WalkTerm(t, func(t model.Term) {
		b.spend(1)
		switch t := t.(type) {
		case *model.Var:
			fmt.Fprintf(&key, "%p ", t)
		case *model.Read:
			fmt.Fprint(&key, "read", t.What, t.Place.Path, t.Place.Index != nil, " ")
		case *model.Input:
			fmt.Fprint(&key, *t)
		case *model.Operation:
			fmt.Fprint(&key, t.Op, " ")
		case *model.Call:
			fmt.Fprint(&key, "call", t.Func, len(t.Args), " ")
		case model.IntConst, model.BoolConst, model.TextConst, model.TimeConst, model.ExactConst:
			fmt.Fprintf(&key, "%T%q ", t, fmt.Sprint(t))
		}
	})
	return key.String()
}
