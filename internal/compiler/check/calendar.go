package check

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

var calendarParts = []string{"year", "month", "day", "hour", "minute", "second"}

func (c *checker) calendar(st *model.Struct, src *syntax.Calendar) *model.Calendar {
	cal := &model.Calendar{Pivot: src.PivotYear != nil}
	switch {
	case (src.BaseYear == nil) == (src.PivotYear == nil):
		c.Errorf(src.Pos, `a calendar needs "base_year" or "pivot_year", and not both`)
	case cal.Pivot:
		cal.BaseYear = c.numberWithin(src.PivotYear, "the pivot year", 1, 9900)
	default:
		cal.BaseYear = c.numberWithin(src.BaseYear, "the base year", 0, 9999)
	}
	parts := map[string]**model.Field{
		"year": &cal.Year, "month": &cal.Month, "day": &cal.Day, "hour": &cal.Hour, "minute": &cal.Minute, "second": &cal.Second,
	}
	for _, f := range st.Members() {
		switch part := parts[f.Name]; {
		case f.Role == model.Reserved && (f.Size == nil || !f.Size.Rest):
		case part != nil:
			if *part = f; !c.isTimePart(f) {
				c.Errorf(f.Pos, "%s must be one unsigned number, with no meaning other than a range, a whole scale and a whole offset", f.Name)
			}
		case f.Name == model.TimeKey || !c.isSingleNumber(f) || f.Role != model.Stored && f.Role != model.Const:
			c.Errorf(f.Pos, "beside its parts a calendar time has only flags and numbers of constant size, none named time, and not %s", printable.Quote(f.Name))
		case f.Role == model.Stored:
			cal.Others = append(cal.Others, f)
		}
	}
	c.checkCalendarParts(cal, src, slices.DeleteFunc(slices.Clone(calendarParts), func(name string) bool { return *parts[name] != nil }))
	return cal
}

func (c *checker) checkCalendarParts(cal *model.Calendar, src *syntax.Calendar, missing []string) {
	required := 3
	if cal.Minute != nil || cal.Second != nil {
		required = 5
	}
	for _, part := range missing {
		// A misnamed part would pass for another field, and leave the time silently wrong.
		i := slices.IndexFunc(cal.Others, func(f *model.Field) bool {
			return strings.HasPrefix(part, f.Name) || c.Suggest(f.Name, slices.Values([]string{part})) != ""
		})
		if i >= 0 {
			c.Errorf(cal.Others[i].Pos, "%s is not a part of a calendar time; did you mean %q?", printable.Quote(cal.Others[i].Name), part)
		} else if slices.Index(calendarParts, part) < required {
			c.Errorf(src.Pos, "the calendar time needs a field named %s; if the packet has none, work the time out with date(year, month, day) in a computed field", part)
		}
	}
}

func (c *checker) isSingleNumber(f *model.Field) bool {
	t, isInt := f.Type.(*model.Int)
	src := c.written[f]
	return isInt && !t.IsVarint() && src.If == nil && len(listKeys(src)) == 0
}

func (c *checker) isTimePart(f *model.Field) bool {
	if !c.isSingleNumber(f) || f.Role != model.Stored {
		return false
	}
	t := f.Type.(*model.Int)
	return !t.Signed() && !t.Bool && !t.Flag && t.Enum == nil && t.Clock == nil && t.Supported == nil && t.Absent() == nil &&
		(t.Scale == nil || t.Scale.Div == 1 && t.Scale.Mul > 0 && t.Bits <= 16 && max(t.Scale.Mul, t.Scale.Add, -t.Scale.Add) <= 9999)
}

// resolveValidity gives a calendar time the condition under which it is real.
func (c *checker) resolveValidity(st *model.Struct) {
	info := c.structs[st]
	if st.Calendar == nil || info.faulty || info.calendar.Valid == nil {
		return
	}
	end := &model.Field{}
	info.place[end] = len(info.place)
	valid := scope{checker: c, st: st, field: end}.condition(info.calendar.Valid)
	foreign := uses[*model.ParamRef](valid) || uses[*model.ArgRef](valid)
	eachName(func(ref *model.FieldRef) { foreign = foreign || !slices.Contains(st.Calendar.Others, ref.Field()) }, valid)
	if foreign {
		c.Errorf(info.calendar.Valid.Pos, `"valid" can name only the fields that stand beside the parts of the time`)
	}
	st.Calendar.Valid, info.faulty = valid, valid == nil
}
