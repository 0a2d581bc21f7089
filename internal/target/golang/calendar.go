package golang

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// calendarPart is a part of a calendar time, and the method of time.Time that gives it.
type calendarPart struct {
	field  *model.Field // nil if the calendar lacks the part
	method string
}

func calendarParts(c *model.Calendar) []calendarPart {
	return []calendarPart{{c.Year, "Year"}, {c.Month, "Month"}, {c.Day, "Day"}, {c.Hour, "Hour"}, {c.Minute, "Minute"}, {c.Second, "Second"}}
}

// dateArgs returns the arguments of wire.Date.
func dateArgs(c *model.Calendar) []string {
	args := []string{strconv.Itoa(c.BaseYear)}
	for _, part := range calendarParts(c) {
		if part.field == nil {
			args = append(args, "0")
			continue
		}
		t := part.field.Type.(*model.Int)
		value := operand{valueOf("m", part.field), rawType(t)}.as(uint64Type).code
		if s := t.Scale; s != nil {
			add := s.Add
			// An offset can make a year negative that the base makes good.
			if part.field == c.Year && !c.Pivot {
				args[0], add = "0", add+int64(c.BaseYear)
			}
			value = fmt.Sprintf("wire.ScaledPart(%s, %d, %d)", value, s.Mul, add)
		}
		if part.field == c.Year && c.Pivot {
			value = fmt.Sprintf("wire.YearsAfter(%d, %s)", c.BaseYear, value)
		}
		args = append(args, value)
	}
	return args
}

func (f *file) calendarGetter(st *model.Struct) {
	f.Linef("// Time returns the parts as a time in UTC, and whether they are a real one.")
	f.block(fmt.Sprintf("func (m *%s) Time() (value %s, ok bool)", st.Name, timeType), func() {
		if valid := st.Calendar.Valid; valid != nil {
			f.Linef("if %s {\nreturn %s{}, false\n}", f.newFunction(st, nil).negated(valid).Text, timeType)
		}
		f.Linef("return wire.Date(%s)", strings.Join(dateArgs(st.Calendar), ", "))
	})
	f.blank()
}

func (f *file) calendarSetter(st *model.Struct) {
	f.Linef("// SetTime sets the parts from t in UTC. It drops what is finer than they are, and refuses a time out of their reach.")
	if st.Calendar.Others != nil {
		f.Linef("// It leaves the other fields as they are.")
	}
	f.Linef("func (m *%s) SetTime(t %s) error {", st.Name, timeType)
	f.Linef("if fault := m.setTime(t); fault != nil {\n%s\n}\nreturn nil\n}\n", f.returnError(st)("fault"))

	fn := f.newFunction(st, func(fault string) string { return "return " + fault })
	f.block(fmt.Sprintf("func (m *%s) setTime(t %s) *wire.Fault", st.Name, timeType), func() {
		fn.failIf("fault := wire.CheckYear(t); fault != nil", fieldPath{}, "fault")
		f.Linef("t = t.UTC()")
		parts := slices.DeleteFunc(calendarParts(st.Calendar), func(part calendarPart) bool { return part.field == nil })
		var assignments []string
		for i, part := range parts {
			raw := fn.rawPart(part, i == len(parts)-1)
			assignments = append(assignments, valueOf("m", part.field)+" = "+raw.as(rawType(part.field.Type.(*model.Int))).code)
		}
		f.Linef("%s\nreturn nil", strings.Join(assignments, "\n"))
	})
	f.blank()
}

// rawPart works out and checks the raw value of one part of t. Only the finest part may round it down.
func (fn *function) rawPart(part calendarPart, finest bool) operand {
	c, path := fn.st.Calendar, pathOf(part.field)
	local := operand{fn.name(part.method), int64Type}
	known, value := model.Interval{Min: big.NewInt(0), Max: big.NewInt(59)}, "int64(t."+part.method+"())"
	switch {
	case part.field != c.Year:
	case c.Pivot:
		years := model.Ranges{{Min: big.NewInt(int64(c.BaseYear)), Max: big.NewInt(int64(c.BaseYear) + 99)}}
		fn.failIf(outside("t.Year()", years, int64Type.limits()), path, "wire.OutOfRange(wire.NoOffset, %s, %q)", value, years.String())
		known.Max, value = big.NewInt(99), value+" % 100"
	default:
		known, value = int64Type.limits(), value+minus(int64(c.BaseYear))
	}
	scale := cmp.Or(part.field.Type.(*model.Int).Scale, &model.Scale{Mul: 1})
	fn.Linef("%s := %s%s", local.code, value, minus(scale.Add))
	if scale.Mul != 1 {
		between := local.code + " < 0"
		if !finest {
			between += fmt.Sprintf(" || %s%%%d != 0", local.code, scale.Mul)
		}
		fn.failIf(between, path, "wire.NoSuchStep()")
		fn.Linef("%s /= %d", local.code, scale.Mul)
	}
	if scale.Add != 0 {
		known = int64Type.limits()
	}
	fn.checkValue(part.field, local.code, known, "wire.NoOffset", path)
	return local
}
