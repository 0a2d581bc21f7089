package engine

import (
	"errors"
	"sync"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// routine is a compiled [model.Program]: the meaning of a computed field, or a message's readings.
type routine struct {
	body      statement
	variables int
	steps     int
	// params and settings are the indices of those that it reads.
	params, settings []int
}

// statement reports whether the routine goes on.
type statement func(*machine) bool

// machine runs routines over a decoded message.
type machine struct {
	*Message
	receivedAt time.Time
	variables  []variable
	// steps counts the work of the whole call; see maxSteps.
	steps int64

	// present and results are the value of a computed field, or its items.
	present bool
	results []result

	device   string
	readings []meterwire.Reading
	errs     []error
	// emitted, if set, learns which entry each reading comes from.
	emitted func(*model.Reading)
}

// variable uses the field for its sort. An integer is also a truth value, or the frame of a struct.
type variable struct {
	n     int64
	text  string
	time  time.Time
	exact exact.Number
}

// machines keeps a Message safe to read from several goroutines, without allocating.
var machines = sync.Pool{New: func() any { return new(machine) }}

func (m *Message) newMachine(ctx context) *machine {
	x, receivedAt := machines.Get().(*machine), ctx.receivedAt
	if seconds := receivedAt.Unix(); seconds < model.FirstSecond || seconds > model.LastSecond {
		receivedAt = time.Time{}
	}
	x.Message, x.receivedAt, x.steps = m, receivedAt.UTC(), ctx.steps
	return x
}

func (x *machine) release() {
	x.Message, x.readings, x.errs, x.emitted = nil, nil, nil, nil
	machines.Put(x)
}

// run runs a routine on the struct at frame, unless a parameter or setting that it reads is out of range.
func (x *machine) run(r *routine, frame int) *fault {
	if err := x.checkParams(r.params); err != nil {
		return err
	}
	for _, i := range r.settings {
		if err := x.codec.settings[i].fault; err != nil {
			return err
		}
	}
	if len(x.variables) < r.variables {
		x.variables = make([]variable, r.variables)
	}
	x.variables[0].n = int64(frame)
	if x.spend(r.steps) {
		r.body(x)
	}
	return x.tooMuchWork()
}

// routine returns nil for nil.
func (c *compiler) routine(p *model.Program, isList bool) *routine {
	if p == nil {
		return nil
	}
	r := &routine{body: c.block(p.Body, isList), variables: len(p.Vars), steps: stepsOf(p.Body)}
	for _, param := range p.Params {
		r.params = append(r.params, c.paramIndex[param])
	}
	for _, setting := range p.Settings {
		r.settings = append(r.settings, c.settingIndex[setting])
	}
	return r
}

func (c *compiler) block(block model.Block, isList bool) statement {
	steps := make([]statement, len(block))
	for i, s := range block {
		steps[i] = c.statement(s, isList)
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return func(x *machine) bool {
		for _, step := range steps {
			if !step(x) {
				return false
			}
		}
		return true
	}
}

func (c *compiler) statement(s model.Stmt, isList bool) statement {
	switch s := s.(type) {
	case *model.Let:
		return c.assign(s.Var, s.Value)
	case *model.Assign:
		return c.assign(s.Var, s.Value)
	case *model.When:
		holds, then, otherwise := c.intTerm(s.Cond), c.block(s.Then, isList), c.block(s.Else, isList)
		return func(x *machine) bool {
			if holds(x) != 0 {
				return then(x)
			}
			return otherwise(x)
		}
	case *model.For:
		index, count, body, steps := s.Index.Index, c.intTerm(s.Count), c.block(s.Body, isList), stepsOf(s.Body)
		return func(x *machine) bool {
			for i := range count(x) {
				if x.variables[index].n = i; !x.spend(steps) || !body(x) {
					return false
				}
			}
			return true
		}
	case *model.Enter:
		return c.enter(s, c.block(s.Body, isList))
	case *model.StartList:
		return func(x *machine) bool {
			x.present = true
			return true
		}
	case *model.Yield:
		value := c.result(s.Value)
		return func(x *machine) bool {
			x.present, x.results = true, append(x.results, value(x))
			return isList && x.spend(resultSteps)
		}
	case *model.Emit:
		return c.emit(s)
	case *model.Delegate:
		return c.delegate(s)
	}
	panic("engine: no such statement")
}

func (c *compiler) assign(v *model.Var, t model.Term) statement {
	switch i := v.Index; v.Of {
	case model.IntSort, model.BoolSort, model.StructSort:
		value := c.intTerm(t)
		return func(x *machine) bool { x.variables[i].n = value(x); return true }
	case model.TextSort:
		value := c.textTerm(t)
		return func(x *machine) bool { x.variables[i].text = value(x); return true }
	case model.TimeSort:
		value := c.timeTerm(t)
		return func(x *machine) bool { x.variables[i].time = value(x); return true }
	case model.ExactSort:
		value := c.exactTerm(t)
		return func(x *machine) bool { x.variables[i].exact = value(x); return true }
	case model.FloatSort:
	}
	panic("engine: no variable holds a float")
}

func (c *compiler) enter(s *model.Enter, body statement) statement {
	i, p, wanted := s.Var.Index, c.place(s.Place), 0
	if u := p.op.union; u != nil {
		wanted = u.names[s.Var.Struct.Name]
	}
	return func(x *machine) bool {
		cell, ok := p.cell(x)
		index, frame := unpair(cell)
		if !ok || index != wanted {
			return true
		}
		x.variables[i].n = int64(frame)
		return body(x)
	}
}

// stamp gives a reading its device, time, channel and mark.
func (c *compiler) stamp(s model.Stamp) func(*machine, *meterwire.Reading) {
	moment, channel := c.timeTerm(s.Time), c.textTerm(s.Channel)
	return func(x *machine, r *meterwire.Reading) {
		r.Device, r.Time, r.Channel, r.Auxiliary = x.device, moment(x), channel(x), s.Auxiliary
	}
}

func (c *compiler) emit(s *model.Emit) statement {
	stamp, value, interval := c.stamp(s.Stamp), c.floatTerm(s.Value), c.intTerm(s.Interval)
	template := meterwire.Reading{Quantity: s.Reading.Quantity, Kind: s.Reading.Kind, Unit: s.Reading.Unit}
	return func(x *machine) bool {
		x.readings = append(x.readings, template)
		r := &x.readings[len(x.readings)-1]
		stamp(x, r)
		r.Value, r.Interval = value(x), time.Duration(interval(x))*time.Millisecond
		if x.emitted != nil {
			x.emitted(s.Reading)
		}
		return x.spend(resultSteps)
	}
}

// readingSource is an external type that has readings of its own.
type readingSource interface {
	AppendReadings(dst []meterwire.Reading, base meterwire.Reading) ([]meterwire.Reading, error)
}

func (c *compiler) delegate(s *model.Delegate) statement {
	p, stamp := c.place(s.Place), c.stamp(s.Stamp)
	return func(x *machine) bool {
		cell, ok := p.cell(x)
		if !ok || p.op.kind != externalKind {
			return true
		}
		source, ok := x.externals[cell].value.(readingSource)
		if !ok {
			x.errs = append(x.errs, outOfRange(noOffset, "its type has no method AppendReadings").in(p.op.field.Name).of(x.layout.errorName))
			return true
		}
		var base meterwire.Reading
		var err error
		stamp(x, &base)
		before := len(x.readings)
		if x.readings, err = source.AppendReadings(x.readings, base); err != nil {
			x.errs = append(x.errs, err)
		}
		return x.spend((len(x.readings) - before + 1) * (resultSteps + len(base.Channel)))
	}
}

// AppendReadings appends the readings that the spec declares for the message. The time of
// reception is zero if it is not known. An error from an external type comes with the readings that were good.
func (m *Message) AppendReadings(dst []meterwire.Reading, device string, receivedAt time.Time) ([]meterwire.Reading, error) {
	return m.appendReadings(dst, device, receivedAt, nil)
}

// Readings is like AppendReadings for no device, and tells emitted which entry of the spec each reading comes from.
func (m *Message) Readings(receivedAt time.Time, emitted func(*model.Reading)) ([]meterwire.Reading, error) {
	return m.appendReadings(nil, "", receivedAt, emitted)
}

func (m *Message) appendReadings(dst []meterwire.Reading, device string, receivedAt time.Time, emitted func(*model.Reading)) ([]meterwire.Reading, error) {
	switch {
	case m.state != decoded:
		return dst, m.emptyError()
	case m.layout.readings == nil:
		return dst, nil
	}
	x := m.newMachine(context{receivedAt: receivedAt})
	defer x.release()
	x.device, x.readings, x.emitted = device, dst, emitted
	if err := x.run(m.layout.readings, 0); err != nil {
		return dst, err.of(m.layout.errorName)
	}
	return x.readings, errors.Join(x.errs...)
}
