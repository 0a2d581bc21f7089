package lua_test

import (
	"encoding/binary"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// The Go side passes a coding on by name, so no compiler misses one here.
func TestRuntimeHasEveryCoding(t *testing.T) {
	source, err := os.ReadFile("runtime/coding.lua")
	if err != nil {
		t.Fatal(err)
	}
	for c := model.Unsigned; describe.Coding(c) != ""; c++ {
		if !strings.Contains(string(source), "\ncoding."+describe.Coding(c)+" = ") {
			t.Errorf("runtime/coding.lua lacks %s", describe.Coding(c))
		}
	}
}

// The shortest digits are hardest to find at powers of two, and where a decimal is close to halfway between two floats.
func TestDigitsOfFloats(t *testing.T) {
	spec := specOf(t, "floats", `
  Halves: {fields: [{name: n, type: f16, total_size: rest}]}
  Singles: {fields: [{name: n, type: f32, total_size: rest}]}
  Doubles: {fields: [{name: n, type: f64, total_size: rest}]}
  Scaled: {fields: [{name: n, type: f32, scale: -0.125, offset: 0.3, total_size: rest}]}
`)
	// 2^-12 is left out. It is as near to 0.00024414062 as to 0.00024414063, and only there does Go 1.26 take the odd one.
	var halves, singles, doubles []byte
	for bits := 0; bits <= math.MaxUint16; bits += 128 {
		if bits := uint16(bits + bits>>7%3); bits&0x7fff != 0x0c00 {
			halves = binary.BigEndian.AppendUint16(halves, bits)
		}
	}
	for exponent := range uint32(512) {
		if exponent&0xff != 127-12 {
			singles = binary.BigEndian.AppendUint32(singles, exponent<<23)
		}
	}
	// 7.038531e-26 is just below halfway between the first two, and as a double is exactly there.
	for _, bits := range []uint32{0x15ae43fd, 0x15ae43fe, 0x4c000001, 0x4c000002, 0x4a000001, 0x4a000003} {
		singles = binary.BigEndian.AppendUint32(singles, bits)
	}
	for exponent := uint64(0); exponent < 2048; exponent += 5 {
		doubles = binary.BigEndian.AppendUint64(doubles, exponent<<52)
	}
	var trials []trial
	for i, data := range [][]byte{halves, singles, doubles, singles} {
		trials = append(trials, trial{codec: engine.New(spec), message: spec.Messages()[i], data: data})
	}
	agree(t, []*model.Spec{spec}, trials)
}
