package load

import (
	"encoding"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// kinds reads what follows each operation's name.
var kinds = map[string]func(yamlfile.Value) *c1219.Operation{
	"read":          func(v yamlfile.Value) *c1219.Operation { return read(v.Mapping(readKeys...)) },
	"compatibility": func(v yamlfile.Value) *c1219.Operation { return c1219.Compatibility(check(v)) },
	"audit":         func(v yamlfile.Value) *c1219.Operation { return c1219.Audit(check(v)) },
	"write":         write,
	"set_bits":      setBits,
	"call":          call,
	"set_time":      setTime,
	"patch_time":    patchTime,
	"delay":         delay,
}

var (
	kindNames = slices.Sorted(maps.Keys(kinds))
	readKeys  = []string{"table", "offset", "length", "max_length"}
	checkKeys = slices.Concat(readKeys, []string{"hex", "text", "number", "min", "max", "mask", "value", "not"})
)

// operation returns nil only after recording a fault.
func operation(item yamlfile.Value) *c1219.Operation {
	if item.IsScalar() {
		if item.Choice(kindNames...) != slices.Index(kindNames, "set_time") {
			item.Errorf("only set_time stands alone; other operations have a colon and their settings")
		}
		return c1219.SetTime()
	}
	entries := item.Mapping().Entries
	switch {
	case len(entries) == 0:
		item.Errorf("want an operation: %s", strings.Join(kindNames, ", "))
	case kinds[entries[0].Name] == nil:
		entries[0].Key.Errorf("unknown operation %.40q: want one of %s", entries[0].Name, strings.Join(kindNames, ", "))
	case len(entries) > 1:
		entries[1].Key.Errorf("%.40q stands beside %s: indent it if it is a setting, or start a new operation with a dash", entries[1].Name, entries[0].Name)
	default:
		return kinds[entries[0].Name](entries[0].Value)
	}
	return nil
}

func read(m yamlfile.Mapping) *c1219.Operation {
	table, maxLength := tableOf(m), m.Get("max_length")
	if m.Get("offset").Present() || m.Get("length").Present() {
		maxLength.Errorf("max_length is for a full read, which has no offset and length")
		return c1219.ReadPartial(table, uint32Of(m.Need("offset")), uint32Of(m.Need("length")))
	}
	op := c1219.Read(table)
	op.MaxLength = optionalUint32(maxLength)
	return op
}

func check(v yamlfile.Value) (*c1219.Operation, *c1219.Validation) {
	m := v.Mapping(checkKeys...)
	want := &c1219.Validation{
		HexStringCompare: data(m),
		Number:           optionalInt64(m.Get("number")),
		RangeLower:       optionalInt64(m.Get("min")),
		RangeUpper:       optionalInt64(m.Get("max")),
	}
	if m.Get("mask").Present() || m.Get("value").Present() {
		proto.Merge(want, c1219.HasBits(bits(m)))
	}
	if m.Get("not").Bool() {
		want = c1219.Not(want)
	}
	return read(m), want
}

func write(v yamlfile.Value) *c1219.Operation {
	m := v.Mapping("table", "offset", "hex", "text")
	if offset := m.Get("offset"); offset.Present() {
		return c1219.WritePartial(tableOf(m), uint32Of(offset), data(m))
	}
	return c1219.Write(tableOf(m), data(m))
}

func setBits(v yamlfile.Value) *c1219.Operation {
	m := v.Mapping("table", "offset", "mask", "value")
	mask, value := bits(m)
	return c1219.SetBits(tableOf(m), uint32Of(m.Need("offset")), mask, value)
}

func call(v yamlfile.Value) *c1219.Operation {
	m := v.Mapping("procedure", "hex", "text")
	var procedure meter.Procedure
	unmarshalText(m.Need("procedure"), &procedure)
	return c1219.Call(procedure, data(m))
}

func setTime(v yamlfile.Value) *c1219.Operation {
	if !v.IsEmpty() && (v.IsScalar() || len(v.Mapping().Entries) > 0) {
		v.Errorf("set_time has no settings: the endpoint supplies the time")
	}
	return c1219.SetTime()
}

func patchTime(v yamlfile.Value) *c1219.Operation {
	m := v.Mapping("offset", "length")
	return c1219.PatchTime(uint32Of(m.Need("offset")), uint32Of(m.Need("length")))
}

func delay(v yamlfile.Value) *c1219.Operation {
	op := c1219.Delay(0)
	op.DelayMsec = duration(v, time.Millisecond)
	return op
}

func tableOf(m yamlfile.Mapping) (table meter.Table) {
	unmarshalText(m.Need("table"), &table)
	return table
}

func unmarshalText(v yamlfile.Value, into encoding.TextUnmarshaler) {
	v.Scalar(func(text string) error { return into.UnmarshalText([]byte(text)) })
}

// data returns nil if neither hex nor text is given.
func data(m yamlfile.Mapping) []byte {
	if hex := m.Get("hex"); hex.Present() {
		m.Get("text").Errorf("give either hex or text")
		return hex.Hex()
	}
	return m.Get("text").ASCII()
}

func bits(m yamlfile.Mapping) (mask, value uint8) {
	return uint8(m.Need("mask").Int(0, math.MaxUint8)), uint8(m.Need("value").Int(0, math.MaxUint8))
}

func optionalInt64(v yamlfile.Value) *int64 {
	if !v.Present() {
		return nil
	}
	return proto.Int64(v.Int(math.MinInt64, math.MaxInt64))
}
