package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// maxTrailerTerms bounds the fields of varying size after one that reaches to the end.
const maxTrailerTerms = 32

// trailer is the size of the last fields of a struct.
type trailer struct {
	constant int
	terms    []model.Expr
	// needs is the last field that the terms name, and neededBy the field whose size uses it.
	needs, neededBy *model.Field
	// unknown is the first of the fields whose size only reading them tells.
	unknown *model.Field
	// optional is the first of the fields that are present if bytes remain.
	optional *model.Field
}

// placeTrailers tells each field that reaches to the end how many bytes to leave.
func (c *checker) placeTrailers(st *model.Struct) {
	place := c.structs[st].place
	var after trailer
	for _, f := range slices.Backward(st.Fields) {
		if extent := restExtent(f); extent != nil {
			extent.Expr = c.trailerSize(f, after, after.optional, place)
		}
		if remains(f) {
			f.If.Expr = c.trailerSize(f, after, nil, place)
			after.optional = f
		} else {
			after.add(f, place)
		}
	}
}

func (c *checker) trailerSize(f *model.Field, after trailer, obstacle *model.Field, place map[*model.Field]int) model.Expr {
	switch {
	case after.unknown != nil:
		obstacle = after.unknown
	case after.needs != nil && place[after.needs] >= place[f]:
		obstacle = after.neededBy
	}
	if obstacle != nil {
		c.Errorf(f.Pos, "where %s ends depends on the size of %s, which is not known by then", f.Name, obstacle.Name)
		return model.IntLit(0)
	}
	var sum model.Expr = model.IntLit(after.constant)
	for _, term := range after.terms[:min(len(after.terms), maxTrailerTerms)] {
		if sum == model.IntLit(0) {
			sum = term
		} else {
			sum = &model.Binary{Op: model.Add, X: term, Y: sum}
		}
	}
	if len(after.terms) > maxTrailerTerms || !covers(safeIntegers, bounds(sum)) {
		c.Errorf(f.Pos, "the fields after %s could take more than 2^53 bytes, or more than %d of them vary in size", f.Name, maxTrailerTerms)
	}
	return sum
}

func (t *trailer) add(f *model.Field, place map[*model.Field]int) {
	size := statedSize(f)
	if size == nil {
		t.unknown = f
		return
	}
	if f.If != nil {
		size = &model.Choice{If: f.If.Expr, Then: size, Else: model.IntLit(0)}
	}
	if n, constant := size.(model.IntLit); constant {
		t.constant += int(n)
		return
	}
	t.terms = append(t.terms, size)
	eachReference(func(ref *model.FieldRef) {
		if t.needs == nil || place[ref.Path[0]] > place[t.needs] {
			t.needs, t.neededBy = ref.Path[0], f
		}
	}, size)
}

// statedSize returns the size that a field has when present, or nil if only reading it tells.
func statedSize(f *model.Field) model.Expr {
	if f.WireSize != model.Varies {
		return model.IntLit(f.WireSize)
	}
	all := f.Extents()
	if len(all) == 0 || all[0].Rest {
		return nil
	}
	n := all[0].Expr
	// A negative extent is an error of the field that has it, once that is reached.
	if bounds(n).Min.Sign() < 0 {
		n = &model.Choice{If: &model.Binary{Op: model.Gt, X: n, Y: model.IntLit(0)}, Then: n, Else: model.IntLit(0)}
	}
	switch {
	case f.List == nil || f.List.TotalSize() != nil || f.ItemSize == 1:
		return n
	case isPackedList(f):
		bits := &model.Binary{Op: model.Add, X: &model.Binary{Op: model.Mul, X: n, Y: model.IntLit(f.Type.(*model.Int).Bits)}, Y: model.IntLit(7)}
		if !covers(safeIntegers, bounds(bits)) {
			return bits // for the caller to refuse
		}
		return &model.Binary{Op: model.Div, X: bits, Y: model.IntLit(8)}
	case f.ItemSize == model.Varies:
		return nil
	}
	return &model.Binary{Op: model.Mul, X: n, Y: model.IntLit(f.ItemSize)}
}
