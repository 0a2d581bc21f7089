package check

import (
	"math/big"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// warn points out what is valid, but likely not what the author meant.
func (c *checker) warn() {
	if c.HasErrors() {
		return
	}
	c.List = append(c.List, c.doubts...)
	c.warnOfUnusedStructs()
	for _, st := range c.spec.Structs {
		for _, f := range st.Members() {
			if src := c.written[f]; src != nil {
				c.warnOfRangeAsPair(src.Range)
				c.warnOfListOfOne(f, src)
			}
		}
	}
}

func (c *checker) warnOfUnusedStructs() {
	used := map[*model.Struct]bool{}
	for _, st := range c.spec.Structs {
		for _, f := range st.Fields {
			for _, inner := range f.Structs() {
				used[inner] = used[inner] || inner != st
			}
		}
	}
	for _, st := range c.spec.Structs {
		if st.Message == nil && !used[st] && st.Pos.File == c.spec.Pos.File {
			c.Warnf(st.Pos, "struct %s is not used", st.Name)
		}
	}
}

// warnOfRangeAsPair finds [low, high], which is an interval in most other notations.
func (c *checker) warnOfRangeAsPair(values *syntax.Values) {
	if values == nil || len(values.Intervals) != 2 {
		return
	}
	low, high := values.Intervals[0], values.Intervals[1]
	gap := new(big.Rat).Sub(high.Min, low.Min)
	if !strings.Contains(low.Text+" "+high.Text, "..") && gap.Cmp(big.NewRat(1, 1)) > 0 {
		c.Warnf(values.Pos, "the range allows just two values; write %s..%s for those between as well, or [%[2]s, %[1]s] to keep it so", low.Text, high.Text)
	}
}

func (c *checker) warnOfListOfOne(f *model.Field, src *syntax.Field) {
	if st, ok := f.Type.(*model.Struct); ok && f.Size != nil && f.Size.Rest && !st.Open {
		c.Warnf(src.Size.Pos, `"size: rest" gives the rest to just one %s; for a list write "total_size: rest"`, st.Name)
	}
}
