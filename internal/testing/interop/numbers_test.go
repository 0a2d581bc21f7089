package interop

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// messageSuite is a message of a spec in testdata, with its own script.
type messageSuite struct {
	suite
	oracle
	message *model.Struct
}

func newMessageSuite(t *testing.T, file, name string) *messageSuite {
	t.Helper()
	spec := loadFile(t, "testdata/"+file+".yaml")
	message := spec.Structs[slices.IndexFunc(spec.Structs, func(st *model.Struct) bool { return st.Name == name })]
	spec = alone(spec, message)
	return &messageSuite{suite{name: name, script: generate(t, spec)}, oracle{codec: engine.New(spec), direction: model.Downlink}, message}
}

// bothWays adds a packet, and its JSON form if it has one.
func (e *messageSuite) bothWays(packet []byte) {
	e.calls = append(e.calls, e.decode(packet))
	if record, err := e.codec.Decode(e.message, packet); err == nil {
		e.write(string(e.codec.AppendJSON(nil, record)))
	}
}

func (e *messageSuite) write(fields string) {
	e.calls = append(e.calls, e.encode(e.message, []byte(fields)))
}

func TestFloats(t *testing.T) {
	t.Parallel()
	singles, doubles := newMessageSuite(t, "edges", "Floats"), newMessageSuite(t, "edges", "Doubles")
	addSingle := func(bits uint32) { singles.bothWays(binary.BigEndian.AppendUint32(nil, bits)) }
	addDouble := func(bits uint64) { doubles.bothWays(binary.BigEndian.AppendUint64(nil, bits)) }
	// At a power of two the gap below a float is half of that above.
	for exponent := range uint32(256) {
		// 2^-12 has two shortest decimals, and Go 1.26 picks the odd one.
		if exponent != 127-12 {
			addSingle(exponent << 23)
		}
		addSingle(exponent<<23 - 1)
	}
	for _, value := range []float32{
		7.038531e-26, // its double lies half way between two floats
		2097152.25,   // two decimals of 8 digits are equally near
		2097152.75, math.SmallestNonzeroFloat32, float32(math.Copysign(0, -1)),
	} {
		addSingle(math.Float32bits(value))
	}
	for _, bits := range []uint64{0, 1, 1 << 63, 1<<52 - 1, 1 << 52, 0x7fefffffffffffff, 0x7ff0000000000000, 0x7ff8000000000000, 0xfff8000000000000} {
		addDouble(bits)
	}
	random := rand.New(rand.NewPCG(*firstSeed, 0))
	for range 25 * *samples {
		addSingle(random.Uint32())
		addDouble(random.Uint64())
	}
	for text := range strings.FieldsSeq(`0.1 0.00024414062 0.00024414063 16777217 16777219 16777217.000000004 3.4028235e38 3.4028235677973366e38 3.402823567797337e38
		1e39 1e309 7e-46 7.006492321624085e-46 7.006492321624087e-46 1e-50 -1e-50 1.17549429e-38 "NaN(0x007fc00001)" "NaN(0x17fc00001)" "NaN(0x0)"`) {
		singles.write(`{"singles":[` + text + `]}`)
	}
	run(t, []suite{singles.suite, doubles.suite})
}

func TestDepthLimit(t *testing.T) {
	t.Parallel()
	deep := newMessageSuite(t, "edges", "Deep")
	for _, depth := range []int{model.MaxDepth, model.MaxDepth + 1} {
		deep.bothWays(append(slices.Repeat([]byte{1}, depth-1), 0))
		deep.write(`{"tree":` + strings.Repeat(`{"kids":[`, depth) + strings.Repeat("]}", depth) + "}")
	}
	run(t, []suite{deep.suite})
}

func TestText(t *testing.T) {
	t.Parallel()
	counter := newMessageSuite(t, "edges", "Counter")
	for _, label := range []string{
		"100%25 +", "\x00\n\x7f", "\ufeff水💧", "\ufffd", "\uffff", "\U0010ffff",
		"\xc0\x80", "\xe0\x80\x80", "\xed\xa0\x80", "\xed\xa0\xbd\xed\xb2\xa7", "\xf4\x90\x80\x80", "\x80", "a\xe6\xb0", "\xf8\x88\x80\x80\x80",
	} {
		counter.bothWays(append(make([]byte, 8), label...))
	}
	run(t, []suite{counter.suite})
}
