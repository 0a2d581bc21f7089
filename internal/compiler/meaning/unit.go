package meaning

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// unit gives value in base = value × factor + offset.
type unit struct {
	base           string
	factor, offset *big.Rat
}

var otherSpellings = strings.NewReplacer("³", "3", "degC", "°C", "degF", "°F", "℃", "°C", "℉", "°F", "BTU", "Btu")

// spelled returns the usual spelling of a unit.
func spelled(name string) string {
	top, per, isRate := strings.Cut(otherSpellings.Replace(name), "/")
	if top = cmp.Or(map[string]string{"l": "L", "ml": "mL", "hl": "hL"}[top], top); isRate {
		return top + "/" + per
	}
	return top
}

var units = func() map[string]unit {
	all := map[string]unit{}
	define := func(base string, factors map[string]string) {
		all[base] = unit{base, one, rat(0)}
		for name, text := range factors {
			factor, _ := syntax.ParseNumber(text)
			all[name] = unit{base, factor, rat(0)}
		}
	}
	define("L", map[string]string{
		"mL": "0.001", "hL": "100", "kL": "1000", "dm3": "1", "m3": "1000",
		"US gal": "3.785411784", "imp gal": "4.54609", "ft3": "28.316846592", "CCF": "2831.6846592",
	})
	// The calorie and the Btu are those of the International Table, as in heat metering.
	define("Wh", map[string]string{
		"kWh": "1e3", "MWh": "1e6", "GWh": "1e9", "J": "1/3600", "kJ": "1e3/3600", "MJ": "1e6/3600", "GJ": "1e9/3600",
		"kcal": "1.163", "Mcal": "1163", "Gcal": "1163e3", "Btu": "1055.05585262/3600", "kBtu": "1055.05585262e3/3600", "MMBtu": "1055.05585262e6/3600",
	})
	define("s", map[string]string{"ms": "0.001", "min": "60", "h": "3600", "d": "86400"})
	define("bar", map[string]string{"mbar": "0.001", "Pa": "1e-5", "hPa": "0.001", "kPa": "0.01", "MPa": "10", "psi": "4.4482216152605/64.516"})
	define("kg", map[string]string{"g": "0.001", "t": "1000"})
	for _, base := range []string{"W", "V", "A", "Hz", "var", "varh", "VA", "VAh"} {
		define(base, map[string]string{"m" + base: "0.001", "k" + base: "1e3", "M" + base: "1e6"})
	}
	for _, base := range []string{"%", "dBm", "°C"} {
		define(base, nil)
	}
	all["°F"] = unit{"°C", big.NewRat(5, 9), big.NewRat(-160, 9)}
	all["K"] = unit{"°C", one, big.NewRat(-27315, 100)}
	return all
}()

func unitOf(name string) (unit, bool) {
	top, per, isRate := strings.Cut(spelled(name), "/")
	u, known := units[top]
	if !isRate {
		return u, known
	}
	base := map[string]string{"L": "L/h", "kg": "kg/h", "Wh": "W"}[u.base]
	if base == "" || units[per].base != "s" {
		return unit{}, false
	}
	return unit{base, times(u.factor, over(rat(3600), units[per].factor)), rat(0)}, true
}

// hasOffset reports whether a unit is one of temperature, whose zero is not nothing.
func hasOffset(name string) bool {
	u, _ := unitOf(name)
	return u.base == "°C"
}

func convertible(from, to string) bool {
	a, known := unitOf(from)
	b, _ := unitOf(to)
	return spelled(from) == spelled(to) || known && a.base == b.base
}

// convert returns v in another unit. If it has none, it is taken to be in that one already.
func (b *builder) convert(v value, name string) value {
	result := v
	if v.unit != "" && spelled(v.unit) != spelled(name) {
		if !convertible(v.unit, name) {
			panic(b.failf(b.at.Pos, "%s mixes %s with %s", quote(b.at), name, v.unit))
		}
		from, _ := unitOf(v.unit)
		to, _ := unitOf(name)
		if result = scaled(v, over(from.factor, to.factor)); !v.difference {
			result = add(result, constant(over(plus(from.offset, minus(to.offset)), to.factor)))
		}
	}
	result.unit, result.difference, result.duration = name, v.difference, v.duration && name == "s"
	return result
}

// inOneUnit converts numbers to the unit of the first that has one.
func (b *builder) inOneUnit(values ...value) []value {
	var lead value
	for _, v := range values {
		if lead.unit == "" {
			lead = v
		}
	}
	converted := make([]value, len(values))
	for i, v := range values {
		if v.unit == "" {
			if lead.duration && !v.is(0) {
				panic(b.failf(b.at.Pos, "%s mixes a duration with a plain number; write seconds(...) or the like around that", quote(b.at)))
			}
			v = v.like(lead)
		}
		converted[i] = b.convert(v, lead.unit)
	}
	return converted
}

// stated applies the key "unit" to the value of f.
func (b *builder) stated(f *syntax.Formula, v value, name string) value {
	switch {
	case v.kind != numberKind:
		panic(b.failf(f.Pos, `%s is %s, which has no "unit"`, quote(f), v.kind))
	case v.unit != "" && !convertible(v.unit, name):
		panic(b.failf(f.Pos, "%s is in %s, which cannot be converted to %s", quote(f), v.unit, name))
	}
	return b.convert(v, name)
}
