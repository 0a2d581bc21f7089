package model

import "fmt"

// Notation is the way that one language writes expressions.
type Notation struct {
	// Forms has a form for each operator, and under If that of a choice, whose
	// operands are the condition and the two results.
	Forms map[Op]Form
	// Own writes what the forms do not: every name, and whatever else the language
	// writes in a way of its own. For all other expressions it returns the zero Code.
	// Literals are then written as in Go.
	Own func(Expr) Code
}

// Form is the way to write one operator.
type Form struct {
	// Format has a %s for each operand.
	Format string
	// Encloses means that the operands need no parentheses, as in a call.
	Encloses bool
	// Bare means that the whole needs none as an operand.
	Bare bool
}

// Code is an expression in some language.
type Code struct {
	Text string
	// Bare means that it needs no parentheses as an operand.
	Bare bool
}

// Operand returns the text, in parentheses if it needs them beside an operator.
func (c Code) Operand() string {
	if c.Bare {
		return c.Text
	}
	return "(" + c.Text + ")"
}

// InfixForms returns "x op y" for every binary operator, spelled as in a spec, and then the given forms.
func InfixForms(others map[Op]Form) map[Op]Form {
	forms := map[Op]Form{Mod: {Format: "%s %% %s"}}
	for _, op := range []Op{Add, Sub, Mul, Div, BitAnd, Eq, Ne, Lt, Le, Gt, Ge, And, Or} {
		forms[op] = Form{Format: "%s " + string(op) + " %s"}
	}
	for op, form := range others {
		forms[op] = form
	}
	return forms
}

// Write returns e in the notation.
func (n Notation) Write(e Expr) Code {
	if code := n.Own(e); code.Text != "" {
		return code
	}
	switch e := e.(type) {
	case IntLit:
		return Code{fmt.Sprint(e), e >= 0}
	case BoolLit:
		return Code{fmt.Sprint(e), true}
	case *Unary:
		return n.Apply(n.Forms[e.Op], e.X)
	case *Binary:
		return n.Apply(n.Forms[e.Op], e.X, e.Y)
	case *Choice:
		return n.Apply(n.Forms[If], e.If, e.Then, e.Else)
	case *FieldRef, *ParamRef, *ArgRef, *ItemRef:
	}
	panic(fmt.Sprintf("the notation cannot write a %T", e))
}

// Apply fills a form with operands.
func (n Notation) Apply(form Form, operands ...Expr) Code {
	texts := make([]any, len(operands))
	for i, e := range operands {
		if code := n.Write(e); form.Encloses {
			texts[i] = code.Text
		} else {
			texts[i] = code.Operand()
		}
	}
	return Code{fmt.Sprintf(form.Format, texts...), form.Bare}
}
