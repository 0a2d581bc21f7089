package lua

import (
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
)

const (
	// maxNesting keeps an expression within the 200 levels of Lua's parser, of
	// which each operator takes up to three.
	maxNesting = 50
	// maxTerms bounds the operators and variables in all expressions together. Lua
	// allows 2^17 functions in a file's top level, and as many instructions in a jump.
	maxTerms = 20_000
)

func check(spec *model.Spec) diag.List {
	var diags diag.List
	if name := protocolName(spec); name != plainName(spec) {
		diags.Warnf(spec.Pos, "Wireshark does not allow a protocol named %q, so the dissector's is %q", plainName(spec), name)
	}
	checkMessageNames(spec, &diags)
	checkExpressions(spec, &diags)
	warnOfExternals(spec, &diags)
	return diags
}

func warnOfExternals(spec *model.Spec, diags *diag.List) {
	for _, st := range spec.Structs {
		for _, f := range st.Fields {
			if t, ok := f.Type.(*model.External); ok {
				diags.Warnf(f.Pos, "the dissector shows %s as bytes, because only Go can run the external type %s", f.Name, t.Name)
			}
		}
	}
}

func checkMessageNames(spec *model.Spec, diags *diag.List) {
	seen := map[string]string{}
	for _, m := range spec.Messages() {
		folded := strings.ToLower(m.Name)
		if other, ok := seen[folded]; ok {
			diags.Errorf(m.Pos, "Wireshark's preferences ignore case and cannot tell message %s from %s; rename one", m.Name, other)
		}
		seen[folded] = m.Name
	}
}

func checkExpressions(spec *model.Spec, diags *diag.List) {
	terms := 0
	for _, st := range spec.Structs {
		for _, f := range st.Fields {
			before := terms
			for _, e := range f.Expressions() {
				if depth := nesting(e, &terms); depth > maxNesting {
					diags.Errorf(f.Pos, "this expression is %d operators deep, and a Lua dissector allows %d", depth, maxNesting)
				}
			}
			if before <= maxTerms && terms > maxTerms {
				diags.Errorf(f.Pos, "a Lua dissector allows %d operators and names in all expressions together; split the spec", maxTerms)
			}
		}
	}
}

// nesting returns how many operators deep e is, and adds its terms to the count.
func nesting(e model.Expr, terms *int) int {
	var operands []model.Expr
	switch e := e.(type) {
	case model.IntLit, model.BoolLit:
		return 0
	case *model.FieldRef, *model.ParamRef, *model.ArgRef, *model.ItemRef:
	case *model.Unary:
		operands = []model.Expr{e.X}
	case *model.Binary:
		operands = []model.Expr{e.X, e.Y}
	case *model.Choice:
		operands = []model.Expr{e.If, e.Then, e.Else}
	}
	*terms++
	depth := 0
	for _, operand := range operands {
		depth = max(depth, 1+nesting(operand, terms))
	}
	return depth
}
