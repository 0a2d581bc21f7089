package meaning

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// finish tidies the program, and lists its variables and inputs.
func (b *builder) finish() *model.Program {
	p := b.program
	p.Body = tidy(p.Body, nil)
	// A variable is live if a statement that matters reads it, which can make more statements matter.
	live := map[*model.Var]bool{}
	for known := -1; known != len(live); {
		known = len(live)
		markLive(p.Body, live)
	}
	p.Body = tidy(p.Body, live)

	declare := func(v *model.Var) { v.Index, p.Vars = len(p.Vars), append(p.Vars, v) }
	declare(p.Self)
	used := map[model.Input]bool{}
	p.Body.Walk(func(stmt model.Stmt) {
		switch stmt := stmt.(type) {
		case *model.Let:
			declare(stmt.Var)
		case *model.For:
			declare(stmt.Index)
		case *model.Enter:
			declare(stmt.Var)
		case *model.Assign, *model.When, *model.StartList, *model.Yield, *model.Emit, *model.Delegate:
		}
	}, func(t model.Term) {
		if input, ok := t.(*model.Input); ok {
			used[model.Input{Param: input.Param, Setting: input.Setting}] = true
		}
	})
	p.ReceivedAt = used[model.Input{}]
	p.Params = slices.DeleteFunc(slices.Clone(b.spec.Params), func(param *model.Param) bool { return !used[model.Input{Param: param}] })
	p.Settings = slices.DeleteFunc(slices.Clone(b.spec.Settings), func(s *model.Setting) bool { return !used[model.Input{Setting: s}] })
	return p
}

// target returns the variable that a statement sets, or nil.
func target(stmt model.Stmt) *model.Var {
	if let, ok := stmt.(*model.Let); ok {
		return let.Var
	}
	if set, ok := stmt.(*model.Assign); ok {
		return set.Var
	}
	return nil
}

// isIdle reports whether a statement enters a struct that is always there, and nothing reads that.
func isIdle(stmt model.Stmt, live map[*model.Var]bool) bool {
	enter, ok := stmt.(*model.Enter)
	if !ok || live == nil || live[enter.Var] {
		return false
	}
	_, isUnion := enter.Place.Field().Type.(*model.Union)
	return !isUnion
}

// markLive reports whether anything in the block matters.
func markLive(block model.Block, live map[*model.Var]bool) (matters bool) {
	for _, stmt := range slices.Backward(block) {
		terms, blocks := model.Parts(stmt)
		needed := blocks == nil && (target(stmt) == nil || live[target(stmt)])
		for _, inner := range blocks {
			needed = markLive(*inner, live) || needed
		}
		if !needed {
			continue
		}
		if matters = true; isIdle(stmt, live) {
			continue
		}
		for _, t := range terms {
			model.WalkTerm(t, func(t model.Term) {
				if v, ok := t.(*model.Var); ok {
					live[v] = true
				}
			})
		}
	}
	return matters
}

// tidy drops what cannot run or does nothing, and joins nested conditions. With live set, it drops the other variables too.
func tidy(block model.Block, live map[*model.Var]bool) model.Block {
	var kept model.Block
	for _, stmt := range block {
		_, blocks := model.Parts(stmt)
		empty := blocks != nil
		for _, inner := range blocks {
			*inner = tidy(*inner, live)
			empty = empty && len(*inner) == 0
		}
		if set, ok := stmt.(*model.Assign); ok && set.Value == model.Term(set.Var) {
			continue
		}
		if v := target(stmt); empty || v != nil && live != nil && !live[v] {
			continue
		}
		switch when, isWhen := stmt.(*model.When); {
		case isWhen:
			kept = append(kept, tidyWhen(when)...)
		case isIdle(stmt, live):
			kept = append(kept, *blocks[0]...)
		default:
			kept = append(kept, stmt)
		}
	}
	return kept
}

func tidyWhen(when *model.When) model.Block {
	switch {
	case when.Cond == always:
		return when.Then
	case when.Cond == never:
		return when.Else
	case len(when.Then) == 0:
		when.Cond, when.Then, when.Else = not(when.Cond), when.Else, nil
	}
	if inner, ok := when.Then[0].(*model.When); ok && len(when.Then) == 1 && when.Else == nil && inner.Else == nil {
		when.Cond, when.Then = and(when.Cond, inner.Cond), inner.Then
	}
	return model.Block{when}
}
