package model

import (
	"strconv"
	"strings"
)

// Describe returns e as a spec would write it, for errors and documentation.
func Describe(e Expr) string {
	switch e := e.(type) {
	case IntLit:
		return strconv.FormatInt(int64(e), 10)
	case BoolLit:
		return strconv.FormatBool(bool(e))
	case *FieldRef:
		names := make([]string, len(e.Path))
		for i, f := range e.Path {
			names[i] = f.Name
		}
		return strings.Join(names, ".")
	case *ParamRef:
		return e.Param.Name
	case *Unary:
		switch e.Op {
		case Ones:
			return "ones(" + Describe(e.X) + ")"
		case Not:
			return "not " + describeOperand(e.X)
		}
		return "-" + describeOperand(e.X)
	case *Binary:
		return describeOperand(e.X) + " " + string(e.Op) + " " + describeOperand(e.Y)
	case *Choice:
		return describeOperand(e.Then) + " if " + describeOperand(e.If) + " else " + describeOperand(e.Else)
	}
	return ""
}

func describeOperand(e Expr) string {
	switch e := e.(type) {
	case *Binary, *Choice:
		return "(" + Describe(e) + ")"
	case *Unary:
		if e.Op == Not {
			return "(" + Describe(e) + ")"
		}
	}
	return Describe(e)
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
