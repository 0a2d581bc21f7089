package check

import (
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/meaning"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// checkMeaning hands computed fields and readings to package meaning.
func (c *checker) checkMeaning() {
	sources := map[*model.Struct]*meaning.Source{}
	for st, info := range c.structs {
		sources[st] = &meaning.Source{Meaning: info.meaning, Faulty: info.faulty}
		if info.outer != nil {
			sources[st].Around = info.outer.st
		}
	}
	meaning.Check(c.spec, sources, c.file.Tables, &c.Reporter)
}

// isMeaning reports whether a name is that of a setting or of a computed field of the scope's struct.
func (s scope) isMeaning(name string) bool {
	_, isSetting := s.settings[name]
	return isSetting || s.st != nil && slices.ContainsFunc(s.structs[s.st].meaning.Computed, func(src *syntax.Computed) bool {
		return src.Name != nil && src.Name.Text == name
	})
}

func (c *checker) declareSetting(src *syntax.Param) {
	c.settings[src.Name.Text] = nil
	setting := &model.Setting{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc, Unit: src.Unit, Min: -math.MaxFloat32, Max: math.MaxFloat32}
	switch {
	case src.Broken:
		return
	case src.Name.Text == "port", src.Name.Text == "received_at":
		c.Errorf(src.Name.Pos, "%s comes with the packet, so it cannot be a setting", src.Name.Text)
		return
	case src.Enum != nil || src.Type == nil || src.Type.Text != "decimal":
		plain := *src
		plain.Optional, plain.Keys = false, slices.DeleteFunc(slices.Clone(src.Keys), func(key syntax.Word) bool { return key.Text == "unit" })
		p := c.param(&plain, c.settingType)
		if p == nil {
			return
		}
		setting.Type, setting.Min, setting.Max = p.Type, 0, 0
	case src.Range != nil:
		if len(src.Range.Intervals) == 1 {
			setting.Min, _ = src.Range.Intervals[0].Min.Float64()
			setting.Max, _ = src.Range.Intervals[0].Max.Float64()
		}
		if len(src.Range.Intervals) != 1 || setting.Min < -math.MaxFloat32 || setting.Max > math.MaxFloat32 {
			c.Errorf(src.Range.Pos, "the range of a decimal is one span within ±3.4e38, such as 0.001..1000")
			return
		}
	}
	c.settings[setting.Name] = setting
	c.spec.Settings = append(c.spec.Settings, setting)
}

// settingType is like paramType, but an enum need not start at 0, since a setting's default is to be unset.
func (c *checker) settingType(src *syntax.Param) *model.Int {
	if src.Enum != nil && src.Type == nil {
		if e := c.enums[src.Enum.Text]; e != nil && e.Span.Min.Sign() > 0 && e.Span.Max.BitLen() <= 32 && !e.HasSeveral {
			t := smallestInt(e.Span)
			t.Enum, t.Range = e, enumRanges(e, t.Limits())
			return t
		}
	}
	return c.paramType(src)
}

// vectorSetting takes an entry of a vector's "params", and reports whether it names a setting.
func (c *checker) vectorSetting(v *model.Vector, src syntax.Setting) bool {
	setting, declared := c.settings[src.Name.Text]
	if setting == nil {
		return declared
	}
	number, allowed := 0.0, false
	if t := setting.Type; t != nil {
		n := c.valueOf(&model.ParamRef{Param: &model.Param{Name: setting.Name, Type: t}}, src.Value)
		if n == nil {
			return true
		}
		number, allowed = float64(n.Int64()), t.Limits().Contains(n) && t.Range.Allows(n)
	} else if exact, ok := syntax.ParseNumber(src.Value.Text); ok {
		number, _ = exact.Float64()
		allowed = number >= setting.Min && number <= setting.Max
	}
	if !allowed {
		c.Errorf(src.Value.Pos, "%s cannot be %s", setting.Name, printable.Quote(src.Value.Text))
	}
	if v.Settings == nil {
		v.Settings = map[*model.Setting]float64{}
	}
	v.Settings[setting] = number
	return true
}

func (c *checker) vectorMeaning(v *model.Vector, src *syntax.Vector) {
	if v.StatesReadings = src.Has("readings"); v.StatesReadings && src.Error != nil {
		c.Errorf(src.At("readings"), `a vector with an "error" has no "readings"`)
	}
	if src.ReceivedAt != nil {
		v.ReceivedAt = src.ReceivedAt.Value
	}
	for _, stated := range src.Readings {
		r := meterwire.Reading{
			Channel: stated.Channel, Quantity: meterwire.Quantity(stated.Quantity.Text), Unit: meterwire.Unit(stated.Unit),
			Kind: meterwire.Kind(stated.Kind.Text), Auxiliary: stated.Auxiliary,
		}
		if r.Value, _ = stated.Value.Value.Float64(); math.IsInf(r.Value, 0) {
			r.Value = math.Copysign(math.MaxFloat64, r.Value)
		}
		if stated.Time != nil {
			r.Time = stated.Time.Value
		}
		if stated.Interval != nil {
			millis := new(big.Rat).Mul(stated.Interval.Value, big.NewRat(1000, 1))
			if !millis.IsInt() || !between(1, model.MaxIntervalMillis).Contains(millis.Num()) {
				c.Errorf(stated.Interval.Pos, "an interval is a whole number of milliseconds, above 0 and below 292 years")
			}
			r.Interval = time.Duration(millis.Num().Int64()) * time.Millisecond
		}
		v.Readings = append(v.Readings, model.VectorReading{Pos: stated.Pos, Reading: r})
	}
}
