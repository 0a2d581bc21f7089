package load

import (
	"math"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/internal/names"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// Profile reads a profile. The name is for errors. What the file leaves out keeps
// its default, but a list of numbers is never mixed with the default ones: it
// replaces them all.
func Profile(name string, src []byte) (c1219.Profile, error) {
	file, top, err := yamlfile.Parse(name, src, "header", "action_types", "patch_types", "table_types", "result_codes", "numbers")
	if err != nil {
		return c1219.Profile{}, err
	}
	header := top.Get("header").Mapping("ids", "id_endian", "crc_endian", "crc_covers")
	checks := top.Get("numbers").Mapping("endian", "signed")
	profile := c1219.Profile{
		IDs:              messageIDs(header.Get("ids")),
		BigEndianID:      isBigEndian(header.Get("id_endian")),
		BigEndianCRC:     isBigEndian(header.Get("crc_endian")),
		CRCSkipsID:       header.Get("crc_covers").Choice("id_and_body", "body") == 1,
		ActionTypes:      numbers[c1219.ActionType](top.Get("action_types")),
		PatchTypes:       numbers[c1219.PatchType](top.Get("patch_types")),
		TableTypes:       numbers[c1219.TableType](top.Get("table_types")),
		ResultCodes:      numbers[c1219.ResultCode](top.Get("result_codes")),
		BigEndianNumbers: isBigEndian(checks.Get("endian")),
		SignedNumbers:    checks.Get("signed").Bool(),
	}
	if err := file.Err(); err != nil {
		return c1219.Profile{}, err
	}
	return profile, nil
}

func isBigEndian(v yamlfile.Value) bool { return v.Choice("little", "big") == 1 }

func messageIDs(v yamlfile.Value) c1219.MessageIDs {
	m, taken := v.Mapping("request", "response", "abort"), distinct{}
	id := func(key string) uint16 { return uint16(taken.read(key, m.Need(key), math.MaxUint16)) }
	return c1219.MessageIDs{Request: id("request"), Response: id("response"), Abort: id("abort")}
}

func numbers[E interface {
	~int32
	Descriptor() protoreflect.EnumDescriptor
}](v yamlfile.Value) map[E]int32 {
	if !v.Present() {
		return nil
	}
	all := names.Values(E(0).Descriptor())
	m, taken, wire := v.Mapping(all...), distinct{}, map[E]int32{}
	for constant, name := range all {
		if number := m.Get(name); number.Present() {
			wire[E(constant)] = int32(taken.read(name, number, math.MaxInt32))
		}
	}
	if len(wire) == 0 {
		v.Errorf("list at least one number here, or leave the key out for the defaults")
	}
	return wire
}

// distinct remembers which name has each number.
type distinct map[int64]string

func (d distinct) read(name string, v yamlfile.Value, greatest int64) (number int64) {
	ok := v.Scalar(func(text string) (err error) {
		number, err = yamlfile.ParseInt(text, 0, greatest)
		return err
	})
	if other, taken := d[number]; ok && taken {
		v.Errorf("%s and %s are both %d", other, name, number)
	} else if ok {
		d[number] = name
	}
	return number
}
