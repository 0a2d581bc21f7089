package model

import (
	"math/big"
	"time"
)

// Sort is the type of a [Term].
type Sort int

const (
	// IntSort is an integer strictly within ±2^53, which a float64 holds too. The checker has proved that.
	IntSort Sort = iota
	// BoolSort is a truth value.
	BoolSort
	// TextSort is UTF-8 text.
	TextSort
	// TimeSort is a moment in the years 1 to 9999 to the nanosecond, or [NoTime].
	TimeSort
	// ExactSort is a fraction of integers of any size. The checker uses it only where
	// IntSort will not do, so most programs have none. It is within ±2^1000.
	ExactSort
	// FloatSort is a finished number: a finite float64, never minus zero. It is the
	// result of Ratio or Nearest, and only a [Yield] or an [Emit] takes it.
	FloatSort
	// StructSort is a [Var] that stands for a struct. Only a [Place] uses it.
	StructSort
)

// Term is a value in a [Program]. Evaluating one changes nothing and cannot fail.
//
//sumtype:decl
type Term interface {
	Sort() Sort
	isTerm()
}

func (IntConst) isTerm()   {}
func (BoolConst) isTerm()  {}
func (TextConst) isTerm()  {}
func (TimeConst) isTerm()  {}
func (ExactConst) isTerm() {}
func (*Var) isTerm()       {}
func (*Read) isTerm()      {}
func (*Input) isTerm()     {}
func (*Operation) isTerm() {}
func (*Call) isTerm()      {}

type (
	// IntConst is a constant IntSort.
	IntConst int64
	// BoolConst is a constant BoolSort.
	BoolConst bool
	// TextConst is a constant TextSort.
	TextConst string
	// TimeConst is a constant TimeSort, in Unix seconds.
	TimeConst int64
	// ExactConst is a constant ExactSort.
	ExactConst struct{ *big.Rat }
)

// NoTime is Go's zero time, the first moment of the year 1. A reading at that time has no time.
const NoTime TimeConst = FirstSecond

// Var is a variable.
type Var struct {
	// Name is a hint in snake_case. It is not unique, and may be a keyword of the target.
	Name  string
	Index int // in Program.Vars
	Of    Sort
	// Struct is set for a StructSort.
	Struct *Struct
}

// Place is a kept field of a struct, or one item of it.
type Place struct {
	// Of is a StructSort.
	Of *Var
	// Path starts at a member of Of.Struct. Its other fields but the last are single
	// structs, and are present.
	Path []*Field
	// Index is an IntSort within the list, or nil for the whole field.
	Index Term
}

// Field returns the field at the end of the path.
func (p Place) Field() *Field { return p.Path[len(p.Path)-1] }

// Read is a fact about a place. For all but ReadPresent, the field is present.
type Read struct {
	Place Place
	What  Fact
}

// Fact is what a [Read] gives.
type Fact int

const (
	// ReadPresent is whether a field with an If is there.
	ReadPresent Fact = iota
	// ReadCount is the number of items of a list, an IntSort.
	ReadCount
	// ReadInt is the raw value of an Int as an IntSort. A Bool is 0 or 1, or its sentinel.
	ReadInt
	// ReadWide is the raw value of an Int as an ExactSort.
	ReadWide
	// ReadBool is a Bool that has no sentinel.
	ReadBool
	// ReadValid is whether a Float is within ±MaxFloat32 (so not NaN), a Text is UTF-8,
	// or a calendar struct is a real time. The next three are read only if it is.
	ReadValid
	// ReadFloat is an ExactSort: the shortest decimal that reads back as the Float in its
	// JSON form, but before any scale. An f32 that prints as 21.9 is 219/10.
	ReadFloat
	// ReadText is a Text without its padding, or Bytes, which are always valid, in lower-case hex.
	ReadText
	// ReadCalendar is the time of a calendar struct.
	ReadCalendar
)

// Input is a value from the [Context]: a Param, a Setting, or with neither the time of
// reception, which is [NoTime] if not known. A parameter is a BoolSort or an IntSort,
// and so is a setting, or an ExactSort if decimal. A setting is read only if it is set.
type Input struct {
	Param   *Param
	Setting *Setting
	// IsSet asks whether the setting is set, and not for its value.
	IsSet bool
}

// Operation is X Op Y, with the operators and the promises of a [Binary]. Eq and Ne also
// compare two TextSort or two TimeSort.
type Operation struct {
	Op   Op
	X, Y Term
}

// Call is a function of its arguments.
type Call struct {
	Func Func
	Args []Term
}

// Func is a function of a [Call].
type Func int

// The functions. In the comments, n and m are IntSort, x and y ExactSort, and t TimeSort.
const (
	// FuncNot (truth value) is its opposite.
	FuncNot Func = iota
	// FuncOnes (n) counts the set bits of n, which is from 0 to 2^32-1.
	FuncOnes
	// FuncPick (n, constants...) is the constant at n, from 0. They are all IntSort or all TextSort.
	FuncPick
	// FuncRatio (n, m) is the FloatSort n/m. Since m > 0 and a float64 holds both, that is one division.
	FuncRatio

	// FuncExact (n) is n as an ExactSort.
	FuncExact
	// FuncAdd (x, y) is x+y.
	FuncAdd
	// FuncSub (x, y) is x-y.
	FuncSub
	// FuncMul (x, y) is x*y.
	FuncMul
	// FuncDiv (x, y) is x/y, and y is not 0.
	FuncDiv
	// FuncFloor (x) is the greatest whole ExactSort that is not above x.
	FuncFloor
	// FuncPow10 (n) is the ExactSort 10^n, for n within ±300.
	FuncPow10
	// FuncDecimal (text) is the ExactSort that the text writes, or 10^39 if it writes none. That
	// takes at most 40 bytes that match ^ *[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)? *$.
	FuncDecimal
	// FuncCompare (x, y) is the IntSort -1, 0 or 1, as x is below, at or above y.
	FuncCompare
	// FuncInt (x) is x, which is whole and small enough, as an IntSort.
	FuncInt
	// FuncNearest (x) is the FloatSort nearest to x, and of two the even one. It is 0 if x is within ±2^-1000.
	FuncNearest

	// FuncTime (n, m) is the TimeSort n seconds and m nanoseconds after 1970, with m from 0 to 999999999.
	FuncTime
	// FuncSeconds (t) is the n of FuncTime.
	FuncSeconds
	// FuncNanos (t) is the m of FuncTime.
	FuncNanos

	// FuncJoin (texts...) is two or more TextSort one after the other.
	FuncJoin
	// FuncDigits (n, base, width) is the TextSort of n >= 0 in base 10 or 16 (in lower case),
	// with zeros in front to make at least width digits. Base and width are IntConst.
	FuncDigits
)

// MaxIntervalMillis is the longest interval of an [Emit].
const MaxIntervalMillis = int64(1<<63-1) / int64(time.Millisecond)

// Sort implements [Term].
func (IntConst) Sort() Sort { return IntSort }

// Sort implements [Term].
func (BoolConst) Sort() Sort { return BoolSort }

// Sort implements [Term].
func (TextConst) Sort() Sort { return TextSort }

// Sort implements [Term].
func (TimeConst) Sort() Sort { return TimeSort }

// Sort implements [Term].
func (ExactConst) Sort() Sort { return ExactSort }

// Sort implements [Term].
func (v *Var) Sort() Sort { return v.Of }

// Sort implements [Term].
func (r *Read) Sort() Sort {
	return [...]Sort{
		ReadPresent: BoolSort, ReadCount: IntSort, ReadInt: IntSort, ReadWide: ExactSort, ReadBool: BoolSort,
		ReadValid: BoolSort, ReadFloat: ExactSort, ReadText: TextSort, ReadCalendar: TimeSort,
	}[r.What]
}

// Sort implements [Term].
func (i *Input) Sort() Sort {
	var t *Int
	switch {
	case i.IsSet:
		return BoolSort
	case i.Param != nil:
		t = i.Param.Type
	case i.Setting == nil:
		return TimeSort
	case i.Setting.Type == nil:
		return ExactSort
	default:
		t = i.Setting.Type
	}
	if t.Bool {
		return BoolSort
	}
	return IntSort
}

// Sort implements [Term].
func (o *Operation) Sort() Sort {
	if o.Op == Add || o.Op == Sub || o.Op == Mul || o.Op == Div || o.Op == Mod || o.Op == BitAnd {
		return IntSort
	}
	return BoolSort
}

// Sort implements [Term].
func (c *Call) Sort() Sort {
	if c.Func == FuncPick {
		return c.Args[1].Sort()
	}
	return [...]Sort{
		FuncNot: BoolSort, FuncOnes: IntSort, FuncRatio: FloatSort,
		FuncExact: ExactSort, FuncAdd: ExactSort, FuncSub: ExactSort, FuncMul: ExactSort, FuncDiv: ExactSort,
		FuncFloor: ExactSort, FuncPow10: ExactSort, FuncDecimal: ExactSort, FuncCompare: IntSort, FuncInt: IntSort, FuncNearest: FloatSort,
		FuncTime: TimeSort, FuncSeconds: IntSort, FuncNanos: IntSort, FuncJoin: TextSort, FuncDigits: TextSort,
	}[c.Func]
}

// WalkTerm calls visit for t and every term inside it. A nil t has none.
func WalkTerm(t Term, visit func(Term)) {
	if t == nil {
		return
	}
	visit(t)
	switch t := t.(type) {
	case *Read:
		WalkTerm(t.Place.Of, visit)
		WalkTerm(t.Place.Index, visit)
	case *Operation:
		WalkTerm(t.X, visit)
		WalkTerm(t.Y, visit)
	case *Call:
		for _, arg := range t.Args {
			WalkTerm(arg, visit)
		}
	case IntConst, BoolConst, TextConst, TimeConst, ExactConst, *Var, *Input:
	}
}
