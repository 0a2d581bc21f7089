package engine

import (
	"math"
	"strconv"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// computed is a compiled [model.Computed] that is not hidden.
type computed struct {
	*model.Computed
	// key is the JSON key, with a comma before it and a colon after.
	key          string
	routine      *routine
	needsContext bool
}

// result is one value of a computed field. It uses the member for the field's sort; n is also a truth value.
type result struct {
	present bool
	n       int64
	float   float64
	text    string
	time    time.Time
}

// meaning compiles a struct's computed fields and readings. All ops must be linked.
func (c *compiler) meaning(l *layout) {
	for _, f := range l.Shown() {
		l.computed = append(l.computed, &computed{f, `,"` + f.Name + `":`, c.routine(f.Program, f.List), f.Program.NeedsContext()})
		l.object.addKey(f.Name)
	}
	if l.Message != nil {
		l.readings = c.routine(l.Message.Readings, false)
	}
}

func (c *compiler) result(t model.Term) term[result] {
	if t == nil {
		return fixed(result{})
	}
	switch t.Sort() {
	case model.IntSort, model.BoolSort:
		return apply(c.intTerm(t), func(n int64) result { return result{present: true, n: n} })
	case model.FloatSort:
		return apply(c.floatTerm(t), func(f float64) result { return result{present: true, float: f} })
	case model.TextSort:
		return apply(c.textTerm(t), func(text string) result { return result{present: true, text: text} })
	case model.TimeSort:
		return apply(c.timeTerm(t), func(moment time.Time) result { return result{present: true, time: moment} })
	case model.ExactSort, model.StructSort:
	}
	panic(wrongSort(t))
}

// outcome is the value of a computed field: one result, or the items of a list.
type outcome struct {
	*computed
	present bool
	results []result
}

// compute returns an outcome that is valid until the machine's next use. It fails only at the limit of steps.
func (x *machine) compute(c *computed, frame int) (outcome, *fault) {
	x.present, x.results = false, x.results[:0]
	// A parameter that is out of range leaves the field absent.
	_ = x.run(c.routine, frame)
	if err := x.tooMuchWork(); err != nil {
		return outcome{computed: c}, err.in(c.Name)
	}
	return outcome{c, x.present, x.results}, nil
}

var float64Form = newFloat(&model.Float{Bits: 64})

func (o outcome) appendJSON(dst []byte) []byte {
	switch {
	case !o.present:
		return append(dst, "null"...)
	case !o.List:
		return o.results[0].appendJSON(dst, o.Sort)
	}
	start := len(dst)
	for i := range o.results {
		dst = o.results[i].appendJSON(append(dst, ','), o.Sort)
	}
	return closeJSON(dst, start, '[', ']')
}

func (r *result) appendJSON(dst []byte, sort model.Sort) []byte {
	if r.present {
		switch sort {
		case model.IntSort:
			return strconv.AppendInt(dst, r.n, 10)
		case model.BoolSort:
			return strconv.AppendBool(dst, r.n != 0)
		case model.FloatSort:
			return float64Form.appendJSON(dst, math.Float64bits(r.float))
		case model.TextSort:
			return AppendString(dst, []byte(r.text))
		case model.TimeSort:
			return appendTime(dst, r.time)
		case model.ExactSort, model.StructSort:
		}
	}
	return append(dst, "null"...)
}

// is reports whether a JSON value says the same as the outcome.
func (o outcome) is(v jsonscan.Value) bool {
	switch {
	case !o.present:
		return v.Kind() == jsonscan.Null
	case !o.List:
		return o.results[0].is(v, o.Sort)
	case v.Kind() != jsonscan.Array || v.Len() != len(o.results):
		return false
	}
	for i, item := range v.Members() {
		if !o.results[i].is(item, o.Sort) {
			return false
		}
	}
	return true
}

func (r *result) is(v jsonscan.Value, sort model.Sort) bool {
	if !r.present {
		return v.Kind() == jsonscan.Null
	}
	switch kind := v.Kind(); sort {
	case model.IntSort, model.FloatSort:
		given, err := strconv.ParseFloat(string(v.Text()), 64)
		return kind == jsonscan.Number && err == nil && given == r.number(sort)
	case model.BoolSort:
		return kind == jsonscan.Bool && v.IsTrue() == (r.n != 0)
	case model.TextSort:
		return kind == jsonscan.String && string(v.Text()) == r.text
	case model.TimeSort:
		given, err := parseTime(v.Text())
		return err == nil && given.Equal(r.time)
	case model.ExactSort, model.StructSort:
	}
	return false
}

func (r *result) number(sort model.Sort) float64 {
	if sort == model.IntSort {
		return float64(r.n)
	}
	return r.float
}

// context says whether computed fields that need more than their packet are shown, and when that was received.
type context struct {
	given      bool
	receivedAt time.Time
	// steps are those that the call has taken so far.
	steps int64
}

// shown calls visit with the value of each computed field of a struct that the context allows.
func (m *Message) shown(l *layout, frame int, ctx *context, visit func(outcome)) *fault {
	x := m.newMachine(*ctx)
	defer x.release()
	for _, c := range l.computed {
		if ctx.given || !c.needsContext {
			o, err := x.compute(c, frame)
			if ctx.steps = x.steps; err != nil {
				return err
			}
			visit(o)
		}
	}
	return nil
}

// compareComputed refuses a computed field that disagrees with the others. Their keys are in r.found from next on.
func (r *jsonReader) compareComputed(l *layout, frame, next int) *fault {
	x := r.m.newMachine(context{steps: r.steps})
	defer x.release()
	for i, c := range l.computed {
		if given := r.found[next+i]; given.Exists() && !c.needsContext {
			o, err := x.compute(c, frame)
			if r.steps = x.steps; err != nil {
				return err
			}
			if !o.is(given) {
				return outOfRange(noOffset, "disagrees with the other fields, which give %s", clip(string(o.appendJSON(nil)))).in(c.Name)
			}
		}
	}
	return nil
}

// CompareComputed works out a computed field of a record, with the codec's parameters
// and settings. It returns its JSON form, and whether the JSON in text says the same.
func (c *Codec) CompareComputed(record *model.Record, f *model.Computed, receivedAt time.Time, text []byte) (form string, same bool) {
	m := c.newMessage(record.Struct)
	if _, err := m.setRecord(record); err != nil {
		return "null", false
	}
	x := m.newMachine(context{receivedAt: receivedAt})
	defer x.release()
	o, fault := x.compute(m.layout.computedNamed(f.Name), 0)
	if fault != nil {
		return fault.of(m.layout.errorName).Error(), false
	}
	given, err := new(jsonscan.Parser).Parse(text)
	return string(o.appendJSON(nil)), err == nil && o.is(given)
}

// computedNamed returns nil for a name that is no shown computed field.
func (l *layout) computedNamed(name string) *computed {
	// Their keys are the object's last.
	if i, ok := l.object.index[name]; ok && i >= len(l.object.keys)-len(l.computed) {
		return l.computed[i-len(l.object.keys)+len(l.computed)]
	}
	return nil
}
