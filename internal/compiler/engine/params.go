package engine

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Set returns the codec with the parameter of this name set to a value, written as in a spec.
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
