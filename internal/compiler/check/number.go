package check

import (
	"math/big"
	"slices"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// number gives an integer, BCD or bit field its role and meaning. Shape holds
// the keys that placed it, and repeats those that may make it optional or a list.
func (c *checker) number(f *model.Field, src *syntax.Field, t *model.Int, shape, repeats []string) bool {
	f.Type = t
	isMember := !src.Has("type") || src.Has("at") || src.Has("width")
	switch {
	case t.Flag:
		c.allow(src, "a flag", shape, repeats)
	case t.Bool:
		c.allow(src, "a bool", shape, repeats, []string{"sentinel", "fill"})
		if t.Sentinel = c.rawValue(src.Sentinel, t); t.Sentinel != nil && t.Sentinel.BitLen() <= 1 {
			c.Errorf(src.Sentinel.Pos, "0 and 1 are false and true, so neither can be the sentinel")
		}
		if src.Specials != nil {
			c.Errorf(src.At("sentinel"), "a bool has one sentinel, with no name; for more, use an enum")
		}
	case t.IsVarint() || t.Coding == model.Digits:
		c.allow(src, "a "+src.Type.Text+" field", shape, repeats, meaningKeys)
		return c.meaning(src, t)
	case src.Const != nil:
		if isMember {
			c.allow(src, "a constant", shape, []string{"const"})
		} else {
			c.allow(src, "a constant", shape, []string{"const", "if"})
		}
		f.Role = model.Const
		if n, ok := syntax.ParseInt(src.Const.Text); ok {
			f.ConstInt = c.rawValue(&syntax.Number{Word: *src.Const, Value: n}, t)
		} else {
			c.Errorf(src.Const.Pos, "expected an integer, found %s", printable.Quote(src.Const.Text))
		}
	case src.Equals != nil:
		c.allow(src, `a field with "equals"`, shape, []string{"equals"})
		f.Role = model.Equals
	case src.Checksum != nil && !isMember:
		c.allow(src, "a checksum", shape, []string{"checksum"})
		f.Role = model.Checksummed
		if t.Coding != model.Unsigned || (t.Bits != 8 && t.Bits != 16 && t.Bits != 32) {
			c.Errorf(src.Type.Pos, "a checksum is a u8, u16 or u32")
		}
	default:
		c.allow(src, "a number", shape, repeats, meaningKeys)
		return c.meaning(src, t)
	}
	return true
}

// scaleAndOffset returns those of a field, or nil if they have a fault.
func (c *checker) scaleAndOffset(src *syntax.Field) (scale, offset *big.Rat) {
	scale, offset = big.NewRat(1, 1), new(big.Rat)
	if src.Scale != nil {
		if scale.Set(src.Scale.Value); scale.Sign() == 0 {
			c.Errorf(src.Scale.Pos, "a scale of 0 would lose the value")
			return nil, nil
		}
	}
	if src.Offset != nil {
		offset = src.Offset.Value
	}
	return scale, offset
}

func (c *checker) floatScale(src *syntax.Field) *model.Scale {
	scale, offset := c.scaleAndOffset(src)
	if scale == nil {
		return nil
	}
	s := c.scale(src, scale, offset)
	if s != nil {
		if _, exact := s.Places(); !exact {
			c.Errorf(src.At("scale"), "the scale and offset of a float must be decimals that end, so that the JSON form loses nothing; for others, add a computed field")
		}
	}
	return s
}

func (c *checker) meaning(src *syntax.Field, t *model.Int) bool {
	for _, pair := range [][2]string{{"enum", "scale"}, {"enum", "offset"}, {"enum", "epoch"}, {"epoch", "offset"}} {
		if src.Has(pair[0]) && src.Has(pair[1]) {
			c.Errorf(src.At(pair[1]), "a field cannot have both %q and %q", pair[0], pair[1])
			return false
		}
	}
	if t.Format.Places > 0 && (src.Enum != nil || src.Epoch != nil) {
		c.Errorf(src.At("format"), "digits with a decimal point cannot be an enum or a time")
		return false
	}
	scale, offset := c.scaleAndOffset(src)
	if scale == nil {
		return false
	}
	for range t.Format.Places {
		scale.Mul(scale, big.NewRat(1, 10))
	}
	switch {
	case src.Enum != nil && src.Specials != nil:
		c.Errorf(src.At("sentinel"), "the field has an enum, so give these values their names there")
		return false
	case src.Enum != nil:
		if t.Enum = lookUp(c, c.enums, "enum", *src.Enum); t.Enum == nil {
			return false
		}
	case src.Epoch != nil:
		t.Clock = c.clock(src, scale)
	default:
		t.Scale = c.scale(src, scale, offset)
	}
	t.Sentinel = c.absentValue(src.Sentinel, t)
	if t.Enum != nil && t.Sentinel != nil && !t.Limits().Contains(t.Sentinel) {
		c.Errorf(src.Sentinel.Pos, "%s is no number, so it cannot be the sentinel of a field with an enum", src.Sentinel.Text)
	}
	if src.Specials != nil {
		t.Specials = c.namedNumbers("the sentinel", src.Specials, func(n *syntax.Number) *big.Int { return c.absentValue(n, t) })
		if slices.ContainsFunc(t.Absent(), func(i model.Interval) bool { return t.IsFiller(i.Max) && !t.IsFiller(i.Min) }) {
			c.Errorf(src.At("sentinel"), "a range cannot go from a BCD number to bits that are none")
		}
	}
	t.Range = c.ranges(src.Range, t, scale, offset)
	t.Supported = c.ranges(src.Supported, t, scale, offset)
	if t.Range != nil && t.Supported != nil && !overlap(t.Range, t.Supported) {
		c.Errorf(src.Supported.Pos, "no supported value is within the range")
	}
	return true
}

// scale returns nil for a scale of 1 with no offset.
func (c *checker) scale(src *syntax.Field, scale, offset *big.Rat) *model.Scale {
	if scale.Cmp(big.NewRat(1, 1)) == 0 && offset.Sign() == 0 {
		return nil
	}
	div := new(big.Int).GCD(nil, nil, scale.Denom(), offset.Denom())
	div.Quo(new(big.Int).Mul(scale.Denom(), offset.Denom()), div)
	over := new(big.Rat).SetInt(div)
	mul, add := new(big.Rat).Mul(scale, over).Num(), new(big.Rat).Mul(offset, over).Num()
	if !safeIntegers.Contains(mul) || !safeIntegers.Contains(add) || !safeIntegers.Contains(div) {
		c.Errorf(src.At("scale"), "scale and offset have too many digits: over one denominator, no part may exceed 2^53")
		return nil
	}
	return &model.Scale{Mul: mul.Int64(), Add: add.Int64(), Div: div.Int64()}
}

func (c *checker) clock(src *syntax.Field, seconds *big.Rat) *model.Clock {
	clock := &model.Clock{}
	if src.Epoch.Text != "unix" {
		epoch, err := time.Parse(time.RFC3339, src.Epoch.Text)
		if year := epoch.UTC().Year(); err != nil || epoch.Nanosecond() != 0 || year < 1 || year > 9999 {
			c.Errorf(src.Epoch.Pos, "expected unix or a whole second such as 2013-01-01T00:00:00Z, found %s", printable.Quote(src.Epoch.Text))
		}
		clock.Epoch = epoch.Unix()
	}
	tick := new(big.Rat).Mul(seconds, big.NewRat(int64(time.Second), 1))
	if tick.IsInt() && tick.Num().IsInt64() {
		clock.Tick = time.Duration(tick.Num().Int64())
	}
	if clock.Tick <= 0 || (clock.Tick%time.Second != 0 && time.Second%clock.Tick != 0) {
		c.Errorf(src.Scale.Pos, "a tick is a whole number of seconds, up to 292 years, or divides one second into whole nanoseconds")
	}
	return clock
}

// ranges returns the raw values whose scaled ones are listed. Nil values give nil.
func (c *checker) ranges(values *syntax.Values, t *model.Int, scale, offset *big.Rat) model.Ranges {
	if values == nil {
		return nil
	}
	if values.OfEnum {
		if t.Enum == nil {
			c.Errorf(values.Pos, "the field has no enum to take the values from")
			return nil
		}
		ranges := enumRanges(t.Enum, t.Limits())
		if ranges == nil {
			c.Errorf(values.Pos, "the field, which holds %s, fits no value of %s", t.Limits(), t.Enum.Name)
		}
		return ranges
	}
	raw := func(value *big.Rat) *big.Rat { return new(big.Rat).Quo(new(big.Rat).Sub(value, offset), scale) }
	var ranges model.Ranges
	for _, written := range values.Intervals {
		low, high := raw(written.Min), raw(written.Max)
		if scale.Sign() < 0 {
			low, high = high, low
		}
		switch interval := (model.Interval{Min: ceiling(low), Max: floor(high)}); {
		case interval.Min.Cmp(interval.Max) > 0:
			c.Errorf(written.Pos, "no raw value gives %s", written.Text)
		case !covers(t.Limits(), interval):
			c.Errorf(written.Pos, "%s needs the raw values %s, and the field holds %s", written.Text, interval, t.Limits())
		default:
			ranges = append(ranges, interval)
		}
	}
	return merged(ranges)
}
