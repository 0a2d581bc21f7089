package golang

import (
	"fmt"
	"math/big"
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

func (f *file) calendarGetter(st *model.Struct) {
	args := []string{fmt.Sprint(st.Calendar.BaseYear)}
	for _, part := range calendarParts(st.Calendar) {
		if part.field == nil {
			args = append(args, "0")
		} else {
			args = append(args, operand{valueOf("m", part.field), rawType(part.field.Type.(*model.Int))}.as(uint64Type).code)
		}
	}
	f.Linef("// Time returns the parts as a time in UTC, and whether they are a real one.")
	f.Linef("func (m *%s) Time() (value %s, ok bool) {\nreturn wire.Date(%s)\n}\n", st.Name, timeType, strings.Join(args, ", "))
}

func (f *file) calendarSetter(st *model.Struct) {
	f.Linef("// SetTime sets the parts from t in UTC. It drops what is finer than they are, and refuses a time out of their reach.")
	f.Linef("func (m *%s) SetTime(t %s) error {", st.Name, timeType)
	f.Linef("if fault := m.setTime(t); fault != nil {\n%s\n}\nreturn nil\n}\n", f.returnError(st)("fault"))

	fn := f.newFunction(st, func(fault string) string { return "return " + fault })
	f.block(fmt.Sprintf("func (m *%s) setTime(t %s) *wire.Fault", st.Name, timeType), func() {
		fn.failIf("fault := wire.CheckYear(t); fault != nil", fieldPath{}, "fault")
		f.Linef("t = t.UTC()")
		var assignments []string
		for _, part := range calendarParts(st.Calendar) {
			if part.field == nil {
				continue
			}
			local := operand{fn.name(part.method), int64Type}
			known, base := model.Interval{Min: big.NewInt(0), Max: big.NewInt(59)}, ""
			if part.field == st.Calendar.Year {
				known, base = int64Type.limits(), minus(int64(st.Calendar.BaseYear))
			}
			f.Linef("%s := int64(t.%s())%s", local.code, part.method, base)
			fn.checkValue(part.field, local.code, known, "wire.NoOffset", pathOf(part.field))
			assignments = append(assignments, valueOf("m", part.field)+" = "+local.as(rawType(part.field.Type.(*model.Int))).code)
		}
		f.Linef("%s\nreturn nil", strings.Join(assignments, "\n"))
	})
	f.blank()
}
