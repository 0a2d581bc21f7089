package engine

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// compiler builds a program. A struct is compiled once however often it is used,
// so the work follows the size of the spec.
type compiler struct {
	*program
	types        Externals
	paramIndex   map[*model.Param]int
	settingIndex map[*model.Setting]int
	enums        map[enumKey]*names
	digests      map[model.Algorithm]*digest
	linked       map[*layout]bool
}

func compile(spec *model.Spec, types Externals) *program {
	c := compiler{
		program: &program{layouts: map[*model.Struct]*layout{}, ops: map[*model.Field]*op{}, messages: map[string]*model.Struct{}},
		types:   types, paramIndex: map[*model.Param]int{}, enums: map[enumKey]*names{},
		digests: map[model.Algorithm]*digest{}, linked: map[*layout]bool{}, settingIndex: map[*model.Setting]int{},
	}
	c.port = slices.Index(spec.Params, spec.PortParam())
	for i, p := range spec.Params {
		f := &model.Field{Name: p.Name, Type: p.Type}
		c.paramIndex[p], c.params = i, append(c.params, op{kind: intKind, field: f, number: c.number(f, p.Type)})
	}
	for i, s := range spec.Settings {
		c.settingIndex[s] = i
	}
	// Every field has its slot before an expression looks for one.
	for _, st := range spec.Structs {
		c.layouts[st] = c.declare(spec, st)
	}
	for _, st := range spec.Structs {
		c.link(c.layouts[st])
	}
	for _, st := range spec.Structs {
		c.meaning(c.layouts[st])
	}
	c.uplink, c.downlink = c.dispatcher(spec.Dispatch(model.Uplink)), c.dispatcher(spec.Dispatch(model.Downlink))
	return c.program
}

// declare gives the fields of a struct their ops and slots.
func (c *compiler) declare(spec *model.Spec, st *model.Struct) *layout {
	l := &layout{
		Struct: st, errorName: spec.Package + "." + st.Name, ops: make([]op, len(st.Fields)), slots: len(st.Args),
		object: newObject(), byName: map[string]*op{},
		asCase: `,"` + model.CaseKey + `":"` + st.Name + `"`,
	}
	l.whole = op{kind: structKind, field: &model.Field{Type: st}, layout: l}
	var declare func(o *op, f *model.Field, group *op)
	declare = func(o *op, f *model.Field, group *op) {
		*o = op{field: f, key: `,"` + f.Name + `":`, reserved: f.Role == model.Reserved, group: group, slot: noSlot, presence: noSlot, mark: noSlot}
		c.ops[f] = o
		if g, isGroup := f.Type.(*model.Group); isGroup {
			o.members = make([]op, len(g.Members))
			for i, member := range g.Members {
				declare(&o.members[i], member, o)
			}
			return
		}
		if o.slot = l.newSlot(); f.If != nil {
			o.presence = l.newSlot()
		}
		if t, isInt := f.Type.(*model.Int); isInt && t.ShowsRaw() {
			o.rawKey = `,"` + f.Name + model.RawSuffix + `":`
		}
		if f.Kept() {
			l.byName[f.Name] = o
			l.object.add(o)
		}
	}
	for i, f := range st.Fields {
		declare(&l.ops[i], f, nil)
	}
	if st.Message != nil {
		c.messages[st.Name] = st
	}
	return l
}

func (l *layout) newSlot() int {
	l.slots++
	return l.slots - 1
}

// marked makes the op that holds a field's bytes keep their extent, and returns that op.
func (l *layout) marked(o *op) *op {
	if o.group != nil {
		o = o.group
	}
	if o.mark == noSlot {
		o.mark = l.newSlot()
	}
	return o
}

// link completes the ops of a struct.
func (c *compiler) link(l *layout) {
	if c.linked[l] {
		return
	}
	c.linked[l] = true
	infallible := l.Flat
	for i := range l.ops {
		c.field(l, &l.ops[i])
		infallible = infallible && l.ops[i].infallible()
	}
	l.infallible = infallible
	for _, step := range l.Steps {
		if step.IsRun() {
			c.ops[step.Fields[0]].run = step.Size
		}
		last := c.ops[step.Fields[len(step.Fields)-1]]
		for _, f := range step.Verifies {
			last.verifies = append(last.verifies, c.ops[f])
		}
	}
	// The marks so far are for checksums. Only an encoder needs those of the gaps.
	for i := range l.ops {
		o := &l.ops[i]
		o.plain = o.kind == intKind && !o.number.checked && o.word.bigIf == nil &&
			o.condition == nil && o.list == nil && o.mark == noSlot && o.checksum == nil && o.verifies == nil
	}
	gaps := slices.DeleteFunc(l.Members(), func(f *model.Field) bool { return f.Role != model.Filled && f.Role != model.Equals })
	for _, f := range append(gaps, l.Checksums...) {
		l.gaps = append(l.gaps, c.ops[f])
		l.marked(c.ops[f])
	}
	if l.Calendar != nil {
		l.calendar = c.calendar(l)
	}
	if l.Message != nil {
		for _, id := range l.Message.Identifiers {
			l.identifiers = append(l.identifiers, identifier{id.Probe, c.ops[id.Field]})
		}
	}
	for _, p := range l.CheckedParams {
		l.checkedParams = append(l.checkedParams, c.paramIndex[p])
	}
}

func (c *compiler) field(l *layout, o *op) {
	f := o.field
	o.size, o.equals = c.extent(l, f.Size), c.expr(l, f.Equals)
	if f.If != nil {
		o.condition = &condition{f.If, c.expr(l, f.If.Expr), c.expr(l, f.If.Required), c.ops[f.If.After], c.ops[f.If.Fills]}
	}
	if f.List != nil {
		o.packing = f.List.Packing
		o.list = &list{f.List, c.extent(l, f.List.Extent), c.expr(l, f.List.More), f.HasFlatItems()}
	}
	if f.Checksum != nil {
		o.checksum = c.checksum(l, f.Checksum)
	}
	for _, st := range f.Structs() {
		var args []expr
		for _, value := range f.ArgsOf(st) {
			args = append(args, c.expr(l, value))
		}
		o.args = append(o.args, args)
	}
	switch t := f.Type.(type) {
	case *model.Int:
		o.kind, o.word, o.number = intKind, c.word(t.Bits/8, t.Order), c.number(f, t)
	case *model.Float:
		o.kind, o.word, o.float = floatKind, c.word(t.Bits/8, t.Order), newFloat(t)
	case *model.Bytes:
		o.kind = bytesKind
	case *model.Text:
		o.kind = textKind
	case *model.Group:
		o.kind, o.word, o.packing = groupKind, c.word(t.Size, t.Order), t.Packing
		for i := range o.members {
			c.field(l, &o.members[i])
			o.members[i].packing = t.Packing
		}
	case *model.Struct:
		if o.kind, o.layout = structKind, c.layouts[t]; t.Flat {
			c.link(o.layout)
		}
	case *model.Union:
		o.kind, o.union = unionKind, c.union(l, t)
	case *model.External:
		if o.kind, o.newExternal = externalKind, c.types.find(t); o.newExternal == nil {
			o.kind = bytesKind
		}
	}
}

func (c *compiler) extent(l *layout, e *model.Extent) *extent {
	if e == nil {
		return nil
	}
	compiled := &extent{Extent: e, expr: c.expr(l, e.Expr), after: c.ops[e.After]}
	if e.Fills != nil {
		compiled.fills = c.ops[e.Fills.Field]
	}
	return compiled
}

func (c *compiler) word(size int, order model.Order) word {
	return word{size: size, order: order.Fixed, bigIf: c.expr(nil, order.BigIf)}
}
