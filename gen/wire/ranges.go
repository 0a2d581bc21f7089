package wire

import (
	"cmp"
	"slices"
)

// Ranges lists the first and last number of each interval. Both ascend.
type Ranges [][2]int64

// Hold reports whether n is in one of the intervals.
func (r Ranges) Hold(n int64) bool {
	i, _ := slices.BinarySearchFunc(r, n, func(interval [2]int64, n int64) int { return cmp.Compare(interval[1], n) })
	return i < len(r) && r[i][0] <= n
}
