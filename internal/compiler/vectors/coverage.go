package vectors

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// coverage is what the good vectors reach.
type coverage struct {
	messages, structs map[*model.Struct]bool
	cases             map[unionCase]bool
	negatives         map[*model.Field]bool
}

type unionCase struct {
	field  *model.Field
	chosen *model.Struct
}

// warnOfGaps names what could be wrong in a spec with no vector to show it. It
// keeps quiet about the inside of a struct that it has already named.
func warnOfGaps(spec *model.Spec, diags *diag.List) {
	c := coverage{map[*model.Struct]bool{}, map[*model.Struct]bool{}, map[unionCase]bool{}, map[*model.Field]bool{}}
	for _, v := range spec.Vectors {
		if v.Value != nil {
			c.messages[v.Message] = true
			c.add(nil, v.Value)
		}
	}
	for _, st := range spec.Structs {
		if st.Message != nil && !c.messages[st] {
			diags.Warnf(st.Pos, "message %s has no good vector", st.Name)
		}
		if c.structs[st] {
			c.warnOfFields(st, diags)
		}
	}
}

func (c coverage) add(f *model.Field, value model.Value) {
	switch value := value.(type) {
	case model.Number:
		t, isInt := f.Type.(*model.Int)
		if isInt && value.Sign() < 0 && !t.IsAbsent(value.Int) {
			c.negatives[f] = true
		}
	case model.Items:
		for _, item := range value {
			c.add(f, item)
		}
	case *model.Record:
		c.structs[value.Struct], c.cases[unionCase{f, value.Struct}] = true, true
		for member, inner := range value.Fields {
			c.add(member, inner)
		}
	}
}

func (c coverage) warnOfFields(st *model.Struct, diags *diag.List) {
	for _, f := range st.Kept() {
		switch t := f.Type.(type) {
		case *model.Int:
			if canBeNegative(t) && !c.negatives[f] {
				diags.Warnf(f.Pos, "signed field %s of %s has no vector with a negative number on the wire", f.Name, st.Name)
			}
		case *model.Union:
			for _, chosen := range t.Structs() {
				if !c.cases[unionCase{f, chosen}] {
					diags.Warnf(f.Pos, "case %s of union %s of %s has no good vector", chosen.Name, f.Name, st.Name)
				}
			}
		case *model.Float, *model.Bytes, *model.Text, *model.Group, *model.Struct, *model.External:
		}
	}
}

func canBeNegative(t *model.Int) bool {
	reachesBelowZero := func(r model.Ranges) bool { return len(r) == 0 || r[0].Min.Sign() < 0 }
	return t.Signed() && reachesBelowZero(t.Range) && reachesBelowZero(t.Supported)
}
