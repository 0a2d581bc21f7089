package check

import (
	"fmt"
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
	for i, f := range slices.Backward(st.Fields) {
		if extent := restExtent(f); extent != nil {
			extent.Expr = c.trailerSize(f, after, after.optional, place)
		}
		if remains(f) {
			f.If.Expr = c.trailerSize(f, after, nil, place)
			after.optional = f
		} else if i == 0 || !c.takesLeftovers(f, st.Fields[i-1]) {
			after.add(f, place)
		}
	}
}

// takesLeftovers reports whether f is a tail that holds just what the field before it
// leaves, which therefore need not leave room for it.
func (c *checker) takesLeftovers(f, before *model.Field) bool {
	if _, isBytes := f.Type.(*model.Bytes); !isBytes || f.If != nil || f.List != nil || !f.Size.Rest {
		return false
	}
	switch {
	case remains(before) && restExtent(before) == nil:
		f.Size.After = before
	case before.List == nil || before.List.End != model.WhenFewRemain:
		return false
	case before.List.Least == 1:
		c.Errorf(f.Pos, "%s goes on while any byte remains, so it leaves none for %s", before.Name, f.Name)
	case f.Size.Max == 0 || f.Size.Max >= before.List.Least:
		f.Size.Max = before.List.Least - 1
	}
	return true
}

func (c *checker) trailerSize(f *model.Field, after trailer, obstacle *model.Field, place map[*model.Field]int) model.Expr {
	switch {
	case after.unknown != nil:
		obstacle = after.unknown
	case after.needs != nil && place[after.needs] >= place[f]:
		obstacle = after.neededBy
	}
	if obstacle != nil {
		c.Errorf(f.Pos, "where %s ends depends on the size of %s, which is not known by then%s", f.Name, obstacle.Name, leftoverAdvice(f, obstacle))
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

func leftoverAdvice(list, tail *model.Field) string {
	if list.List.TotalSize() == nil || tail.Size == nil || !tail.Size.Rest || list.ItemMinSize < 2 {
		return ""
	}
	return fmt.Sprintf(`; to leave it what is too short for an item, write "while: bytes_remain >= %d"`, list.ItemMinSize)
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
	eachName(func(ref *model.FieldRef) {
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
	extent := f.Size
	if f.List != nil {
		extent = f.List.Extent
	}
	if extent == nil || extent.Rest || extent.Terminator != nil {
		return nil
	}
	n := extent.Expr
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
