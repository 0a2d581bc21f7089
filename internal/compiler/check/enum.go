package check

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) declareEnums() {
	for _, src := range c.file.Enums {
		e := &model.Enum{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc}
		c.enums[e.Name] = nil
		if c.succeeds(func() { e.Values = c.namedNumbers("enum "+e.Name, src, c.enumNumber) }) && !src.Broken {
			e.HasSeveral = slices.ContainsFunc(e.Values, func(v model.EnumValue) bool { return v.Several != nil })
			spans := model.Spans(e.Values)
			e.Span = model.Interval{Min: spans[0].Min, Max: spans[len(spans)-1].Max}
			c.enums[e.Name] = e
			c.spec.Enums = append(c.spec.Enums, e)
		}
	}
}

func (c *checker) enumNumber(n *syntax.Number) *big.Int {
	if !n.Value.IsInt64() && !n.Value.IsUint64() {
		c.Errorf(n.Pos, "%s does not fit in 64 bits", n.Value)
		return nil
	}
	return n.Value
}

// namedNumbers checks the values of an enum or of a sentinel. The function number
// gives the value of each as written, or reports it and returns nil.
func (c *checker) namedNumbers(what string, src *syntax.Enum, number func(*syntax.Number) *big.Int) []model.EnumValue {
	if len(src.Values) == 0 && !src.Broken {
		c.Errorf(src.Name.Pos, "%s has no values", what)
	}
	var values []model.EnumValue
	names := map[string]bool{}
	for _, written := range src.Values {
		if names[written.Name.Text] {
			c.Errorf(written.Name.Pos, "%s already has a value named %s; one key gives a name several numbers, as in 4..7", what, printable.Quote(written.Name.Text))
		}
		names[written.Name.Text] = true
		numbers := c.numberSpans(written.Numbers, number)
		if numbers == nil {
			continue
		}
		v := model.EnumValue{Pos: written.Name.Pos, Name: written.Name.Text, Value: numbers[0].Min}
		if numbers[len(numbers)-1].Max.Cmp(v.Value) != 0 {
			v.Several = numbers
		}
		values = append(values, v)
	}
	slices.SortStableFunc(values, func(a, b model.EnumValue) int { return a.Value.Cmp(b.Value) })
	spans := model.Spans(values)
	for i := 1; i < len(spans); i++ {
		if before, span := spans[i-1], spans[i]; span.Min.Cmp(before.Max) <= 0 {
			c.Errorf(span.Of.Pos, "%s is already named %s", span.Min, printable.Quote(before.Of.Name))
		}
	}
	return values
}

func (c *checker) numberSpans(spans []syntax.NumberSpan, number func(*syntax.Number) *big.Int) model.Ranges {
	var numbers model.Ranges
	for _, span := range spans {
		low := number(&span.First)
		if low == nil {
			return nil
		}
		high := number(&span.Last)
		if high == nil {
			return nil
		}
		if low.Cmp(high) > 0 {
			c.Errorf(span.First.Pos, "write the lowest value first: %s..%s", span.Last.Text, span.First.Text)
			return nil
		}
		numbers = append(numbers, model.Interval{Min: low, Max: high})
	}
	return merged(numbers)
}

// enumValue returns the value of an enum that has a name, or nil.
func (c *checker) enumValue(e *model.Enum, name string) *model.EnumValue {
	if e == nil {
		return nil
	}
	if c.valuesByName[e] == nil {
		c.valuesByName[e] = make(map[string]*model.EnumValue, len(e.Values))
		for i, v := range e.Values {
			c.valuesByName[e][v.Name] = &e.Values[i]
		}
	}
	return c.valuesByName[e][name]
}

func enumNames(e *model.Enum) []string {
	var names []string
	if e != nil {
		for _, v := range e.Values {
			names = append(names, v.Name)
		}
	}
	return names
}

// enumRanges returns the numbers of an enum that lie within limits.
func enumRanges(e *model.Enum, limits model.Interval) model.Ranges {
	var ranges model.Ranges
	for _, v := range e.Values {
		ranges = append(ranges, clipped(v.Numbers(), limits)...)
	}
	return merged(ranges)
}

// spanEnums widens the span of each enum to the values that its users can have.
func (c *checker) spanEnums() {
	widen := func(t *model.Int) {
		if t != nil && t.Enum != nil {
			t.Enum.Span = hull(t.Enum.Span, t.Limits())
		}
	}
	for _, st := range c.spec.Structs {
		for _, f := range st.Members() {
			t, _ := f.Type.(*model.Int)
			widen(t)
		}
		for _, arg := range st.Args {
			widen(arg.Type)
		}
	}
}
