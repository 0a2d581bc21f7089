package js

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (s *script) enumName(e *model.Enum) string {
	s.enums[e] = true
	return "enum" + e.Name
}

func enumTable(e *model.Enum) string {
	declare := "\n" + comment(e.Doc) + "var enum" + e.Name + " = "
	if e.HasSeveral {
		return declare + block("[", each(model.Spans(e.Values), func(span model.NamedSpan) string { return namedSpan(span) + "," }), "];\n")
	}
	rows := each(e.Values, func(v model.EnumValue) string {
		// A key that is a number would be rounded, or could not be negative.
		digits := v.Value.String()
		if v.Value.Sign() < 0 || v.Value.BitLen() > 32 {
			digits = quote(digits)
		}
		return digits + ": " + quote(v.Name) + ","
	})
	return declare + block("{", rows, "};\n")
}

func namedSpan(span model.NamedSpan) string {
	return array(whole(span.Min), whole(span.Max), quote(span.Of.Name))
}

// leastNumbers returns an argument with the number that each name is read as, for the names
// whose first number t cannot hold or keeps for its sentinel. If there are none, it returns none.
func leastNumbers(t *model.Int, values []model.EnumValue) []string {
	var properties []string
	limits := t.Limits()
	for _, v := range values {
		for _, numbers := range v.Several {
			least := numbers.Min
			if least.Cmp(limits.Min) < 0 {
				least = limits.Min
			}
			if t.Sentinel != nil && least.Cmp(t.Sentinel) == 0 {
				least = new(big.Int).Add(least, big.NewInt(1))
			}
			if !numbers.Contains(least) || !limits.Contains(least) {
				continue
			}
			if least.Cmp(v.Value) != 0 {
				properties = append(properties, key(v.Name)+": "+whole(least))
			}
			break
		}
	}
	if properties == nil {
		return nil
	}
	return []string{object(properties...)}
}
