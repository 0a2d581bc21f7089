package golang

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// maxComparisons is the most intervals that a condition spells out. More go into a table.
const maxComparisons = 32

// rangeTable is a table of intervals, and its name.
type rangeTable struct {
	name   string
	ranges model.Ranges
}

// notAmong is outside for any number of intervals.
func (p *goPackage) notAmong(value string, allowed model.Ranges, known model.Interval) string {
	isWide := func(i model.Interval) bool { return !i.Max.IsInt64() }
	if len(allowed) <= maxComparisons || slices.ContainsFunc(allowed, isWide) {
		return outside(value, allowed, known)
	}
	key := allowed.String()
	if p.rangeNames[key] == "" {
		p.rangeNames[key] = rangesPrefix + p.spec.Structs[0].Name + strconv.Itoa(len(p.rangeNames)+1)
		p.newRanges = append(p.newRanges, rangeTable{p.rangeNames[key], allowed})
	}
	return fmt.Sprintf("!%s.Hold(int64(%s))", p.rangeNames[key], value)
}

// rangeTables writes the tables that the code so far has asked for.
func (f *file) rangeTables() {
	for _, table := range f.newRanges {
		f.block("var "+table.name+" = wire.Ranges", func() {
			var last *big.Int
			for _, i := range slices.SortedFunc(slices.Values(table.ranges), func(a, b model.Interval) int { return a.Min.Cmp(b.Min) }) {
				// Special values may lie within a range.
				if last == nil || i.Max.Cmp(last) > 0 {
					f.Linef("{%s, %s},", i.Min, i.Max)
					last = i.Max
				}
			}
		})
		f.blank()
	}
	f.newRanges = nil
}

// rangeText lists the intervals for an error.
func rangeText(ranges model.Ranges) string {
	if len(ranges) > maxComparisons {
		return ranges[:maxComparisons].String() + ", ..."
	}
	return ranges.String()
}
