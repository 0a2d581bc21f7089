package model

// Program is meaning in a form that is trivial to run: typed variables, conditions
// and counted loops over one decoded struct.
//
// The checker has done all the rest. Units are converted, scales are multiplied out,
// other computed fields and the readings of nested structs are written in, and every
// value that can be absent stands behind a [When] that tests for it. So an evaluator
// knows nothing of absence, calls no other program, and cannot fail. It must evaluate
// a term only when its statement is reached, and "and" and "or" only as far as needed.
//
// These promises hold for whatever decodes. For a value that was built by hand and does
// not encode, the results are unspecified, but an evaluator must not panic or hang.
type Program struct {
	// Self is the struct's value.
	Self *Var
	// Vars has every variable, Self first. Each is at its own Index.
	Vars []*Var
	Body Block

	// What the program reads of its [Context], in the order of declaration.
	ReceivedAt bool
	Params     []*Param
	Settings   []*Setting
}

// NeedsContext reports whether the program reads more than its struct.
func (p *Program) NeedsContext() bool { return p.ReceivedAt || len(p.Params)+len(p.Settings) > 0 }

// Block is statements that run in order. A variable is in scope from the statement
// that declares it to the end of that statement's block. A block is never empty,
// except for an Else and a whole Body.
type Block []Stmt

// Stmt is one step of a program.
//
//sumtype:decl
type Stmt interface{ isStmt() }

func (*Let) isStmt()       {}
func (*Assign) isStmt()    {}
func (*When) isStmt()      {}
func (*For) isStmt()       {}
func (*Enter) isStmt()     {}
func (*StartList) isStmt() {}
func (*Yield) isStmt()     {}
func (*Emit) isStmt()      {}
func (*Delegate) isStmt()  {}

// Let declares a variable with its first value. Some term reads every such variable.
type Let struct {
	Var   *Var
	Value Term
}

// Assign gives a variable that a [Let] declared another value.
type Assign struct {
	Var   *Var
	Value Term
}

// When runs Then or Else. A lookup table is a long chain in which each Else is just
// one When, which a target should print as "else if".
type When struct {
	Cond       Term
	Then, Else Block
}

// For runs Body with Index from 0 to Count-1. Count is not negative, and Body does not change it.
type For struct {
	Index *Var
	Count Term
	Body  Block
}

// Enter runs Body with Var standing for the struct at Place. If that is a union, it
// does so only if the union holds Var.Struct, and Body need not use Var. Otherwise Body does.
type Enter struct {
	Var   *Var
	Place Place
	Body  Block
}

// StartList says that a computed list is present. It runs at most once, before any
// Yield. If it does not run, the list is absent.
type StartList struct{}

// Yield gives the value of a computed field, after which nothing more runs; if none is
// reached, the value is absent. In a computed list it adds one item, an absent one if Value is nil.
type Yield struct{ Value Term }

// Stamp is when and where a reading was taken.
type Stamp struct {
	// Time is a TimeSort, which may be [NoTime].
	Time Term
	// Channel is a TextSort.
	Channel   Term
	Auxiliary bool
}

// Emit adds a reading, with the quantity, kind and unit of Reading and the caller's device.
type Emit struct {
	Reading *Reading
	Stamp
	// Value is a FloatSort.
	Value Term
	// Interval is an IntSort: milliseconds that fit a time.Duration, or 0 if not known.
	Interval Term
}

// Delegate adds the readings that the external type at Place gives through its method
//
//	AppendReadings(dst []meterwire.Reading, base meterwire.Reading) ([]meterwire.Reading, error)
//
// in which base has the device and the Stamp. The program goes on after an error, and
// the caller gets all errors with the readings that were good. A target that shows
// the field as bytes skips the statement.
type Delegate struct {
	Place Place
	Stamp
}

// Walk calls stmt for every statement in b, at any depth, and term for every term
// and every part of one, those in a [Place] included. Either may be nil.
func (b Block) Walk(stmt func(Stmt), term func(Term)) {
	for _, s := range b {
		if stmt != nil {
			stmt(s)
		}
		terms, blocks := Parts(s)
		if term != nil {
			for _, t := range terms {
				WalkTerm(t, term)
			}
		}
		for _, inner := range blocks {
			inner.Walk(stmt, term)
		}
	}
}

// Parts returns the terms that a statement evaluates, of which some may be nil, and its blocks.
func Parts(s Stmt) ([]Term, []*Block) {
	switch s := s.(type) {
	case *Let:
		return []Term{s.Value}, nil
	case *Assign:
		return []Term{s.Value}, nil
	case *When:
		return []Term{s.Cond}, []*Block{&s.Then, &s.Else}
	case *For:
		return []Term{s.Count}, []*Block{&s.Body}
	case *Enter:
		return []Term{s.Place.Of, s.Place.Index}, []*Block{&s.Body}
	case *Yield:
		return []Term{s.Value}, nil
	case *Emit:
		return []Term{s.Time, s.Channel, s.Value, s.Interval}, nil
	case *Delegate:
		return []Term{s.Place.Of, s.Place.Index, s.Time, s.Channel}, nil
	case *StartList:
	}
	return nil, nil
}
