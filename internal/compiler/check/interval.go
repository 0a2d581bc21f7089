package check

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// safeIntegers are those that every target, JavaScript and Lua too, holds exactly.
var safeIntegers = between(-1<<53, 1<<53)

func between(low, high int64) model.Interval {
	return model.Interval{Min: big.NewInt(low), Max: big.NewInt(high)}
}

func covers(outer, inner model.Interval) bool {
	return outer.Contains(inner.Min) && outer.Contains(inner.Max)
}

// spanning returns the least interval that holds the numbers.
func spanning(numbers ...*big.Int) model.Interval {
	return model.Interval{Min: slices.MinFunc(numbers, (*big.Int).Cmp), Max: slices.MaxFunc(numbers, (*big.Int).Cmp)}
}

func hull(a, b model.Interval) model.Interval { return spanning(a.Min, a.Max, b.Min, b.Max) }

// overlap reports whether a number is in both.
func overlap(a, b model.Ranges) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Max.Cmp(b[0].Min) < 0:
			a = a[1:]
		case b[0].Max.Cmp(a[0].Min) < 0:
			b = b[1:]
		default:
			return true
		}
	}
	return false
}

// merged sorts intervals and joins those that touch.
func merged(ranges model.Ranges) model.Ranges {
	slices.SortFunc(ranges, func(a, b model.Interval) int { return a.Min.Cmp(b.Min) })
	var joined model.Ranges
	for _, next := range ranges {
		if last := len(joined) - 1; last >= 0 && next.Min.Cmp(new(big.Int).Add(joined[last].Max, big.NewInt(1))) <= 0 {
			joined[last] = hull(joined[last], next)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func ceiling(r *big.Rat) *big.Int {
	n := floor(new(big.Rat).Neg(r))
	return n.Neg(n)
}

// clipped returns the parts of the intervals that lie within limits.
func clipped(ranges model.Ranges, limits model.Interval) model.Ranges {
	var within model.Ranges
	for _, i := range ranges {
		if part := (model.Interval{Min: spanning(i.Min, limits.Min).Max, Max: spanning(i.Max, limits.Max).Min}); part.Min.Cmp(part.Max) <= 0 {
			within = append(within, part)
		}
	}
	return within
}
