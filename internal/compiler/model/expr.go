package model

// Expr is a checked expression: IntLit, BoolLit, *FieldRef, *ParamRef, *ArgRef,
// *ItemRef, *Unary, *Binary or *Choice.
//
// Evaluating one cannot fail. No part goes beyond ±2^53, no divisor is 0, the
// operands of Div, Mod, BitAnd and Ones are not negative, and those of the last two
// fit 32 bits. Enum names and Const fields have become literals, and so has
// every part that uses no field or parameter.
//
//sumtype:decl
type Expr interface{ isExpr() }

func (IntLit) isExpr()    {}
func (BoolLit) isExpr()   {}
func (*FieldRef) isExpr() {}
func (*ParamRef) isExpr() {}
func (*ArgRef) isExpr()   {}
func (*ItemRef) isExpr()  {}
func (*Unary) isExpr()    {}
func (*Binary) isExpr()   {}
func (*Choice) isExpr()   {}

// IntLit is a constant integer.
type IntLit int64

// BoolLit is a constant truth value.
type BoolLit bool

// FieldRef is the raw value of an Int field, or a truth value if that is a Bool
// (which then has no Sentinel).
type FieldRef struct {
	// Path starts at a member of the expression's own struct and goes through
	// nested structs. No field on it has a List. The last is Stored, or Filled if it is
	// the only one. Only the first can have an If, and then the reference is in the Then of
	// a Choice on that same condition, so its value does not count where the field is absent.
	Path []*Field
	// Ahead is set if the field comes after the union whose whole tag this is. A
	// decoder then reads it with this probe, from the start of the union, before
	// it looks at the union's Size. Too few bytes for that are a short error.
	Ahead *Probe
}

// Field returns the field at the end of the path.
func (r *FieldRef) Field() *Field { return r.Path[len(r.Path)-1] }

// Probe reads an unsigned number out of turn: the Size bytes at Offset as an
// integer, and of that the Bits bits from bit Shift up. It is never a Bool.
type Probe struct {
	Name        string // the field's path
	Offset      int
	Size        int // at most 4
	Order       ByteOrder
	Shift, Bits int
}

// ParamRef is the value of a parameter.
type ParamRef struct{ Param *Param }

// ArgRef is the value of one of the Args of the expression's own struct.
type ArgRef struct{ Param *Param }

// ItemRef is like a [FieldRef] into the item of a list that was just read or written.
// It stands only in [List.More].
type ItemRef struct {
	// Path starts at the list's own field, and is just that if the items are Ints.
	Path []*Field
}

// TypeOf returns the type of e if it is just a name, or else nil.
func TypeOf(e Expr) *Int {
	switch e := e.(type) {
	case *FieldRef:
		return e.Field().Type.(*Int)
	case *ItemRef:
		return e.Path[len(e.Path)-1].Type.(*Int)
	case *ParamRef:
		return e.Param.Type
	case *ArgRef:
		return e.Param.Type
	case IntLit, BoolLit, *Unary, *Binary, *Choice:
	}
	return nil
}

// Unary is Neg, Not or Ones of X.
type Unary struct {
	Op Op
	X  Expr
}

// Binary is X Op Y. Both are integers, or both truth values for And, Or, Eq and Ne.
type Binary struct {
	Op   Op
	X, Y Expr
}

// Choice is Then if If holds, and otherwise Else.
type Choice struct{ If, Then, Else Expr }

// Op is an operator, spelled as in a spec.
type Op string

// The operators.
const (
	Neg  Op = "neg"
	Not  Op = "not"
	Ones Op = "ones"

	Add    Op = "+"
	Sub    Op = "-"
	Mul    Op = "*"
	Div    Op = "/"
	Mod    Op = "%"
	BitAnd Op = "&"
	Eq     Op = "=="
	Ne     Op = "!="
	Lt     Op = "<"
	Le     Op = "<="
	Gt     Op = ">"
	Ge     Op = ">="
	And    Op = "and"
	Or     Op = "or"

	// If is a [Choice] in a [Notation]. No Unary or Binary has it.
	If Op = "if"
)

// OpKind says what an operator takes and gives.
type OpKind int

// The kinds of operator.
const (
	Arithmetic OpKind = iota // integers to an integer
	Comparison               // two integers, or two truth values, to a truth value
	Logic                    // truth values to a truth value
)

// Kind returns the operator's kind.
func (op Op) Kind() OpKind {
	switch op {
	case Eq, Ne, Lt, Le, Gt, Ge:
		return Comparison
	case Not, And, Or:
		return Logic
	case Neg, Ones, Add, Sub, Mul, Div, Mod, BitAnd, If:
	}
	return Arithmetic
}

// IsBool reports whether e is a truth value and not an integer.
func IsBool(e Expr) bool {
	switch e := e.(type) {
	case IntLit:
	case BoolLit:
		return true
	case *FieldRef, *ParamRef, *ArgRef, *ItemRef:
		return TypeOf(e).Bool
	case *Unary:
		return e.Op.Kind() != Arithmetic
	case *Binary:
		return e.Op.Kind() != Arithmetic
	case *Choice:
		return IsBool(e.Then)
	}
	return false
}

// Walk calls visit for e and every expression inside it. A nil e has none.
func Walk(e Expr, visit func(Expr)) {
	if e == nil {
		return
	}
	visit(e)
	switch e := e.(type) {
	case *Unary:
		Walk(e.X, visit)
	case *Binary:
		Walk(e.X, visit)
		Walk(e.Y, visit)
	case *Choice:
		Walk(e.If, visit)
		Walk(e.Then, visit)
		Walk(e.Else, visit)
	case IntLit, BoolLit, *FieldRef, *ParamRef, *ArgRef, *ItemRef:
	}
}
