package markdown

import (
	"fmt"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// listCells is what a field's list puts into the columns of its row.
type listCells struct {
	size string
	// typePrefix goes before the type of an item.
	typePrefix string
	note       string
}

func describeList(f *model.Field) listCells {
	l, cells := f.List, listCells{size: varies, typePrefix: "list of "}
	switch l.End {
	case model.AfterCount:
		cells.typePrefix = extent(l.Extent) + " × "
		if f.ItemSize > 0 {
			cells.size = fmt.Sprint(cells.typePrefix, f.ItemSize)
		}
		if isPacked(l) {
			cells.note = "Bits after the last item are zero."
		}
	case model.AfterSize:
		cells.size = extent(l.Extent)
	case model.AfterLastItem:
		cells.note = "There is at least one item, and another follows while " + code(model.Describe(l.More)) + "."
	case model.AtTerminator:
		cells.note = fmt.Sprintf("The list ends with `% x` in place of an item.", l.Terminator)
	case model.WhenFewRemain:
		cells.note = "Items follow while there is room for " + describe.Count(l.Least, "byte") + " or more."
	}
	if size, constant := f.Size.Constant(); constant {
		cells.note = join(" ", cells.note, "Each item takes "+describe.Count(size, "byte")+".")
	}
	return cells
}

func isPacked(l *model.List) bool { return l != nil && l.Packing != model.Container }
