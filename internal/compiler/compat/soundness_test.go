package compat_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/compat"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// decodeAlike is the second opinion on a verdict of "harmless". It returns how
// many random packets the old spec decodes, and an error if the new one differs.
func decodeAlike(was, now *model.Spec) (int, error) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []byte{0, 0, 1, 1, 1, 2, 3, 0x12, 0x80, 0xff}
	decoded := 0
	for range 400 {
		packet := make([]byte, random.IntN(8))
		for i := range packet {
			packet[i] = alphabet[random.IntN(len(alphabet))]
		}
		before, err := decode(was, packet)
		if err != nil {
			continue
		}
		decoded++
		if after, err := decode(now, packet); err != nil || !reflect.DeepEqual(before, after) {
			return decoded, fmt.Errorf("packet %x was %v, is now %v (error: %w)", packet, before, after, err)
		}
	}
	return decoded, nil
}

// decode returns the JSON form of a packet of message M.
func decode(spec *model.Spec, packet []byte) (form map[string]any, err error) {
	codec := engine.New(spec)
	m := slices.IndexFunc(spec.Structs, func(st *model.Struct) bool { return st.Name == "M" })
	record, err := codec.Decode(spec.Structs[m], packet)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(codec.AppendJSON(nil, record), &form)
	return form, err
}

// pieces are fields that are alike enough for a careless comparison to confuse them.
var pieces = []string{
	"{name: a, type: u8}",
	"{name: a, type: u8, range: 0..2}",
	"{name: a, type: u8, const: 1}",
	"{name: b, type: u8}",
	"{name: b, type: u8, if: bytes_remain}",
	"{name: c, type: u8, if: bytes_remain}",
	"{name: b, type: u8, if: a == 1}",
	"{name: b, type: u8, if: bytes_remain or a == 1}",
	"{name: w, type: u16}",
	"{name: w, type: u16, endian: little}",
	"{bits: u16, fields: [{name: w, at: 0-15}]}",
	"{bits: u16, fields: [{name: a, at: 8-15}, {name: b, at: 0-7}]}",
	"{bits: u16, endian: little, fields: [{name: a, at: 8-15}, {name: b, at: 0-7}]}",
	"{packed: lsb_first, fields: [{name: w, width: 16}]}",
	"{packed: msb_first, fields: [{name: w, width: 16}]}",
	"{name: d, type: bytes, size: a}",
	"{name: d, type: bytes, size: rest}",
	"{name: d, type: u8, total_size: rest}",
	"{name: k, type: u8, const: 1}",
	"{name: j, type: u8, const: 1}",
	"{name: x, type: u8, checksum: {algorithm: xor, over: a}}",
	"{name: x, type: u8, checksum: {algorithm: xor, over: a..b}}",
	"{name: s, fields: [{name: p, type: u8}]}",
	"{name: s, fields: [{name: p, type: u8}, {name: q, type: u8, if: bytes_remain}]}",
	"{name: s, size: a, fields: [{name: p, type: u8}, {name: q, type: u8, if: bytes_remain}]}",
	"{name: v, switch: a, cases: {1: A}}",
	"{name: v, switch: a, cases: {1: A, 2: B}}",
	"{name: v, switch: a, cases: {1: A, 2: Raw}}",
	"{name: v, switch: a, cases: {1: A}, default: Raw}",
	"{name: v, switch: a, cases: {1: A, 2: B}, default: Raw}",
}

var allPairs = flag.Bool("all-pairs", false, "compare all the small layouts with each other, and not just a fifth of the pairs")

// TestNoBreakIsMissed compares many small layouts with each other, and asks the
// engine about each pair that passes.
func TestNoBreakIsMissed(t *testing.T) {
	var layouts []string
	var loaded []*model.Spec
	add := func(list ...string) {
		text := strings.Join(list, ", ")
		if spec, _ := check.Source("spec.yaml", []byte(fields(text, cases))); spec != nil {
			layouts, loaded = append(layouts, text), append(loaded, spec)
		}
	}
	for _, piece := range pieces {
		add(piece)
		for _, other := range pieces[:6] {
			add(other, piece)
			add(piece, other)
			add(pieces[0], piece, other)
		}
	}
	passed := 0
	for i, was := range loaded {
		for j, now := range loaded {
			if !*allPairs && (i+j)%5 != 0 || layouts[i] == layouts[j] || len(compat.Compare(was, now)) > 0 {
				continue
			}
			passed++
			if _, err := decodeAlike(was, now); err != nil {
				t.Errorf("no change is reported from\n\t%s\nto\n\t%s\nbut %v", layouts[i], layouts[j], err)
			}
		}
	}
	if passed < 100 {
		t.Errorf("only %d pairs of %d layouts passed, too few to show anything", passed, len(loaded))
	}
}
