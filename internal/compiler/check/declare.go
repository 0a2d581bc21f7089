package check

import (
	"cmp"
	"maps"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) declarePackage() {
	if prefix := c.file.Prefix; prefix != nil {
		c.spec.Prefix = prefix.Text
	}
	c.spec.Medium = model.Water
	if medium := c.file.Medium; medium != nil {
		if c.spec.Medium = medium.Text; !slices.Contains([]string{model.Water, "gas", "heat", "electricity", "other"}, medium.Text) {
			c.Errorf(medium.Pos, "the medium is water, gas, heat, electricity or other, not %s", printable.Quote(medium.Text))
		}
	}
	name := c.file.Package
	if name == nil {
		return
	}
	c.spec.Package, c.spec.PackagePos = name.Text, name.Pos
}

// lookUp finds a declaration. It returns nil if there is none or it has a fault.
func lookUp[T any](c *checker, declared map[string]*T, what string, name syntax.Word) *T {
	found, known := declared[name.Text]
	if !known && !c.file.Incomplete {
		c.Errorf(name.Pos, "unknown %s %s%s", what, printable.Quote(name.Text), c.Suggest(name.Text, maps.Keys(declared)))
	}
	return found
}

// checkStructNames refuses two structs of one name, those written in place included.
func (c *checker) checkStructNames() {
	first := map[string]*model.Struct{}
	for _, st := range c.spec.Structs {
		if other := first[st.Name]; other == nil {
			first[st.Name] = st
		} else {
			c.Errorf(st.Pos, "%s and %s (line %d) would both be %s; rename one", st.Title(), other.Title(), other.Pos.Line, st.Name)
		}
	}
}

func (c *checker) declareStructs() {
	fileOrders := map[*syntax.File]defaultOrder{c.file: c.fileOrder(c.file)}
	structs := make([]*model.Struct, len(c.file.Structs))
	for i, src := range c.file.Structs {
		structs[i] = &model.Struct{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc}
		// A name that is taken is reported by checkStructNames.
		if c.named[src.Name.Text] == nil {
			c.named[src.Name.Text] = structs[i]
		}
	}
	for i, src := range c.file.Structs {
		file := cmp.Or(src.ImportedFrom, c.file)
		if _, known := fileOrders[file]; !known {
			fileOrders[file] = c.fileOrder(file)
		}
		st := structs[i]
		c.buildStruct(st, src, fileOrders[file], nil)
		c.within(st, func() {
			if !src.Broken && !src.Has("fields") {
				c.Errorf(st.Pos, `%s needs "fields"; write "fields: []" if it has none`, st.Name)
			}
			if src.IsMessage {
				st.Message = c.message(src)
			}
		})
	}
}
