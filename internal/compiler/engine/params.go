package engine

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/reading/exact"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Set returns the codec with the parameter or setting of this name set to a value, written as in a spec.
// An error names the parameter, and says what it can be.
func (c *Codec) Set(name, text string) (*Codec, error) {
	var known []string
	for _, p := range c.Spec.Params {
		if known = append(known, p.Name); p.Name != name {
			continue
		}
		raw, ok := parseParam(p.Type, text)
		if !ok {
			return nil, c.refuseParam(name, "have %s, want %s", printable.Quote(text), DescribeValues(p.Type))
		}
		return c.WithParam(p, raw), nil
	}
	for _, s := range c.Spec.Settings {
		if known = append(known, s.Name); s.Name != name {
			continue
		}
		value, ok := parseSetting(s, text)
		if !ok {
			return nil, c.refuseParam(name, "have %s, want %s", printable.Quote(text), DescribeSetting(s))
		}
		return c.WithSettings(map[*model.Setting]float64{s: value}), nil
	}
	if known == nil {
		return nil, c.refuseParam("", "there is no parameter %s; the spec has none", printable.Quote(name))
	}
	return nil, c.refuseParam("", "there is no parameter %s; the spec has %s", printable.Quote(name), strings.Join(known, ", "))
}

func (c *Codec) refuseParam(name, format string, args ...any) error {
	return fail(meterwire.ErrRange, noOffset, format, args...).in(name).of(c.Spec.Package)
}

// parseParam reads a value as a spec would have it, so 010 is ten.
func parseParam(t *model.Int, text string) (raw uint32, ok bool) {
	if t.Bool {
		return uint32(truth(text == "true")), text == "true" || text == "false"
	}
	if t.Enum != nil {
		for _, v := range t.Enum.Values {
			if v.Name == text {
				return uint32(v.Value.Uint64()), true
			}
		}
	}
	base := 10
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0b") {
		base = 0
	}
	n, err := strconv.ParseUint(text, base, t.Bits)
	return uint32(n), err == nil && t.Range.Allows(new(big.Int).SetUint64(n))
}

// setting is the value of a [model.Setting].
type setting struct {
	isSet bool
	whole int64
	exact exact.Number
	// fault is set if the value is out of range.
	fault *fault
}

// WithSettings returns the codec with some settings changed.
func (c *Codec) WithSettings(values map[*model.Setting]float64) *Codec {
	changed := *c
	changed.settings = slices.Clone(c.settings)
	for i, s := range c.Spec.Settings {
		value, given := values[s]
		switch {
		case !given:
		case allowsSetting(s, value):
			changed.settings[i] = setting{isSet: true, whole: int64(value), exact: exact.Float(value, 64)}
		default:
			changed.settings[i] = setting{fault: outOfRange(noOffset, "have %v, want %s", value, DescribeSetting(s)).in(s.Name)}
		}
	}
	return &changed
}

func allowsSetting(s *model.Setting, value float64) bool {
	if s.Type == nil {
		return s.Min <= value && value <= s.Max
	}
	if !(0 <= value && value <= math.MaxUint32) || value != math.Trunc(value) {
		return false
	}
	raw := big.NewInt(int64(value))
	return s.Type.Limits().Contains(raw) && s.Type.Range.Allows(raw) && (!s.Type.Bool || value <= 1)
}

func parseSetting(s *model.Setting, text string) (float64, bool) {
	if s.Type != nil {
		raw, ok := parseParam(s.Type, text)
		return float64(raw), ok
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && strings.Trim(text, "0123456789.eE+-") == "" && allowsSetting(s, value)
}

// DescribeSetting says what a setting can be, such as "a number from 0.001 to 1000".
func DescribeSetting(s *model.Setting) string {
	if s.Type != nil {
		return DescribeValues(s.Type)
	}
	return fmt.Sprintf("a number from %s to %s", float64Form.appendJSON(nil, math.Float64bits(s.Min)), float64Form.appendJSON(nil, math.Float64bits(s.Max)))
}

// DescribeValues says what a parameter of this type can be, such as "true or false".
func DescribeValues(t *model.Int) string {
	switch {
	case t.Bool:
		return "true or false"
	case t.Enum != nil:
		return "one of " + (&names{values: t.Enum.Values}).list()
	case t.Range != nil:
		return fmt.Sprint("a number in ", t.Range)
	}
	return fmt.Sprint("a number from 0 to ", t.Limits().Max)
}
