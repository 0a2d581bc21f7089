package check

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) calendar(st *model.Struct, src *syntax.Calendar) *model.Calendar {
	if !between(0, 9999).Contains(src.BaseYear.Value) {
		c.Errorf(src.BaseYear.Pos, "the base year is from 0 to 9999")
	}
	cal := &model.Calendar{BaseYear: int(src.BaseYear.Value.Int64())}
	parts := map[string]**model.Field{
		"year": &cal.Year, "month": &cal.Month, "day": &cal.Day, "hour": &cal.Hour, "minute": &cal.Minute, "second": &cal.Second,
	}
	for _, f := range st.Members() {
		switch part := parts[f.Name]; {
		case f.Role == model.Reserved:
		case part == nil:
			c.Errorf(f.Pos, "a calendar time has only year, month, day, hour, minute, second and reserved fields, not %s", printable.Quote(f.Name))
		default:
			if *part = f; !c.isPlainUnsigned(f) {
				c.Errorf(f.Pos, "%s must be one unsigned number, with no meaning other than a range", f.Name)
			}
		}
	}
	required := []string{"year", "month", "day"}
	if cal.Minute != nil || cal.Second != nil {
		required = append(required, "hour", "minute")
	}
	for _, name := range required {
		if *parts[name] == nil {
			c.Errorf(src.Pos, "the calendar time needs a field named %s", name)
		}
	}
	return cal
}

func (c *checker) isPlainUnsigned(f *model.Field) bool {
	t, isInt := f.Type.(*model.Int)
	src := c.written[f]
	return isInt && f.Role == model.Stored && !t.Signed() && !t.Bool && t.Scale == nil && t.Clock == nil && t.Sentinel == nil && t.Enum == nil && t.Supported == nil &&
		src.If == nil && src.Count == nil && src.TotalSize == nil
}
