package interp

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// scope is one struct while it is decoded or encoded: what its expressions and
// checksums can see.
type scope struct {
	params model.Params
	path   string
	values map[*model.Field]model.Value
	// ahead holds the tags that a decoder has read out of turn.
	ahead map[*model.FieldRef]int64
	// start and end are the offsets of the entries of Struct.Fields so far.
	start, end map[*model.Field]int
}

func newScope(params model.Params, path string) *scope {
	return &scope{
		params: params,
		path:   path,
		values: map[*model.Field]model.Value{},
		ahead:  map[*model.FieldRef]int64{},
		start:  map[*model.Field]int{},
		end:    map[*model.Field]int{},
	}
}

// place returns where a field that has been reached starts. A member is where its group is.
func (s *scope) place(f *model.Field) place {
	entry := f
	if f.Group != nil {
		entry = f.Group
	}
	return place{Join(s.path, f.Name), s.start[entry]}
}

func (s *scope) order(o model.Order) model.ByteOrder {
	switch {
	case o.BigIf == nil:
		return o.Fixed
	case s.holds(o.BigIf):
		return model.Big
	}
	return model.Little
}

func (s *scope) holds(e model.Expr) bool { return s.eval(e) != 0 }

// requires reports whether a field that may otherwise be left off the end must be present.
func (s *scope) requires(c *model.Condition) bool { return c.Required != nil && s.holds(c.Required) }

// eval gives truth values as 0 and 1.
func (s *scope) eval(e model.Expr) int64 {
	switch e := e.(type) {
	case model.IntLit:
		return int64(e)
	case model.BoolLit:
		return truth(bool(e))
	case *model.ParamRef:
		return int64(s.params[e.Param])
	case *model.FieldRef:
		return s.lookUp(e)
	case *model.Unary:
		return unary(e.Op, s.eval(e.X))
	case *model.Binary:
		return binary(e.Op, s.eval(e.X), s.eval(e.Y))
	case *model.Choice:
		if s.holds(e.If) {
			return s.eval(e.Then)
		}
		return s.eval(e.Else)
	}
	return 0
}

func (s *scope) lookUp(ref *model.FieldRef) int64 {
	if value, ok := s.ahead[ref]; ok {
		return value
	}
	value := s.values[ref.Path[0]]
	for _, f := range ref.Path[1:] {
		if record, ok := value.(*model.Record); ok {
			value = record.Fields[f]
		}
	}
	// A later tag may be missing from a value to encode. That is reported in its turn.
	if n, ok := value.(model.Number); ok {
		return n.Int64()
	}
	return 0
}

func unary(op model.Op, x int64) int64 {
	switch op {
	case model.Not:
		return truth(x == 0)
	case model.Ones:
		return int64(bits.OnesCount64(uint64(x)))
	}
	return -x
}

func binary(op model.Op, x, y int64) int64 {
	switch op {
	case model.Add:
		return x + y
	case model.Sub:
		return x - y
	case model.Mul:
		return x * y
	case model.Div:
		return x / y
	case model.Mod:
		return x % y
	case model.BitAnd, model.And:
		return x & y
	case model.Or:
		return x | y
	case model.Eq:
		return truth(x == y)
	case model.Ne:
		return truth(x != y)
	case model.Lt:
		return truth(x < y)
	case model.Le:
		return truth(x <= y)
	case model.Gt:
		return truth(x > y)
	}
	return truth(x >= y)
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// chosen returns the struct that a union's tags select, or nil.
func (s *scope) chosen(u *model.Union) *model.Struct {
	matches := func(match model.Match) bool {
		for i, want := range match {
			if tag := s.eval(u.Tags[i]); !want.Any && (tag < want.Min || tag > want.Max) {
				return false
			}
		}
		return true
	}
	for _, c := range u.Cases {
		if slices.ContainsFunc(c.Matches, matches) {
			return c.Struct
		}
	}
	return u.Default
}

// showTags returns a union's tags with their values, such as "channel = 3, kind = 117".
func (s *scope) showTags(u *model.Union) string {
	parts := make([]string, len(u.Tags))
	for i, tag := range u.Tags {
		value := strconv.FormatInt(s.eval(tag), 10)
		if model.IsBool(tag) {
			value = strconv.FormatBool(s.holds(tag))
		}
		parts[i] = model.Describe(tag) + " = " + value
	}
	return strings.Join(parts, ", ")
}

// Eval returns the value of an expression, with truth as 0 or 1, given valid
// values of the fields of its struct.
func (c Codec) Eval(e model.Expr, values map[*model.Field]model.Value) int64 {
	return (&scope{params: c.Params, values: values}).eval(e)
}

// Case is like Eval for a union. It returns the struct that the tags select, or nil.
func (c Codec) Case(u *model.Union, values map[*model.Field]model.Value) *model.Struct {
	return (&scope{params: c.Params, values: values}).chosen(u)
}
