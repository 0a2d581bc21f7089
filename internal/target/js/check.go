package js

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// maxStepBits bounds a scaled value, counted in its own steps, so that the double
// nearest to it is much closer than half a step. The runtime's decimal has it too.
const maxStepBits = 50

// check reports what a script cannot express.
func (s *script) check() diag.List {
	var diags diag.List
	if len(s.spec.Dispatches) == 0 {
		diags.Errorf(s.spec.Messages()[0].Pos,
			"a JavaScript codec reads uplinks and downlinks, and this spec has neither: add \"direction: uplink\" or \"direction: downlink\" to a message")
		return diags
	}
	for _, st := range s.spec.Structs {
		if !s.decoded[st] {
			if st.Message != nil {
				diags.Warnf(st.Pos, "message %s has no direction, so the JavaScript codec leaves it out", st.Name)
			}
			continue
		}
		for _, f := range st.Members() {
			if t, ok := f.Type.(*model.External); ok {
				diags.Warnf(f.Pos, "the JavaScript codec shows field %s as bytes, and none of its readings, because only Go can read a %s", f.Name, t.Name)
			}
			if t, ok := f.Type.(*model.Int); ok && t.Scale != nil && !t.Wide() && !stepsStayApart(t.Scale, allowed(t)) {
				diags.Errorf(f.Pos,
					"field %s has values of more than 2^%d steps, which JavaScript's numbers could confuse: limit it with a range",
					f.Name, maxStepBits)
			}
		}
	}
	return diags
}

// allowed returns an interval that holds every raw value that a type allows.
func allowed(t *model.Int) model.Interval {
	for _, ranges := range []model.Ranges{t.Range, t.Supported} {
		if len(ranges) > 0 {
			return model.Interval{Min: ranges[0].Min, Max: ranges[len(ranges)-1].Max}
		}
	}
	return t.Limits()
}

// largest returns the greatest magnitude of raw*mul + add in an interval.
func largest(raw model.Interval, mul, add int64) *big.Int {
	var ends []*big.Int
	for _, end := range []*big.Int{raw.Min, raw.Max} {
		n := new(big.Int).Mul(end, big.NewInt(mul))
		ends = append(ends, n.Abs(n.Add(n, big.NewInt(add))))
	}
	return slices.MaxFunc(ends, (*big.Int).Cmp)
}

func stepsStayApart(scale *model.Scale, raw model.Interval) bool {
	limit := new(big.Int).Lsh(big.NewInt(scale.Mul), maxStepBits)
	return largest(raw, scale.Mul, scale.Add).CmpAbs(limit) <= 0
}

// scalesInDoubles reports whether plain arithmetic gives a scaled type's JSON
// form: every value has an exact decimal, and only the last division rounds.
func scalesInDoubles(t *model.Int) bool {
	const wholeBits = 53
	_, exact := t.Scale.Places()
	return exact && !t.Wide() && stepsStayApart(t.Scale, t.Limits()) &&
		largest(t.Limits(), t.Scale.Mul, 0).BitLen() <= wholeBits &&
		largest(t.Limits(), t.Scale.Mul, t.Scale.Add).BitLen() <= wholeBits
}
