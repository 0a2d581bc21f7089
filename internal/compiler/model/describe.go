package model

import (
	"strconv"
	"strings"
)

// Describe returns e as a spec would write it, for errors and documentation.
func Describe(e Expr) string {
	if e == nil {
		return ""
	}
	return specNotation.Write(e).Text
}

var specNotation = Notation{
	Forms: InfixForms(map[Op]Form{
		Neg:  {Format: "-%s", Bare: true},
		Not:  {Format: "not %s"},
		Ones: {Format: "ones(%s)", Encloses: true, Bare: true},
		If:   {Format: "%[2]s if %[1]s else %[3]s"},
	}),
	Own: func(e Expr) Code {
		switch e := e.(type) {
		case IntLit:
			return Code{strconv.FormatInt(int64(e), 10), true}
		case *FieldRef:
			return Code{e.Path[0].Name + inside(e.Path), true}
		case *ItemRef:
			return Code{"item" + inside(e.Path), true}
		case *ParamRef:
			return Code{e.Param.Name, true}
		case *ArgRef:
			return Code{e.Param.Name, true}
		case BoolLit, *Unary, *Binary, *Choice:
		}
		return Code{}
	},
}

// inside returns the names of a path after the first, each behind a dot.
func inside(path []*Field) string {
	var names strings.Builder
	for _, f := range path[1:] {
		names.WriteString("." + f.Name)
	}
	return names.String()
}

// String returns the interval as a spec would write it.
func (i Interval) String() string {
	if i.Min.Cmp(i.Max) == 0 {
		return i.Min.String()
	}
	return i.Min.String() + ".." + i.Max.String()
}

// String returns the intervals separated by commas.
func (r Ranges) String() string {
	parts := make([]string, len(r))
	for n, i := range r {
		parts[n] = i.String()
	}
	return strings.Join(parts, ", ")
}
