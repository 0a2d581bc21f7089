package interop

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"
)

// The calls that Go has no counterpart for. The values are worked out from the spec.
func TestMeaning(t *testing.T) {
	t.Parallel()
	const (
		// 12.3 m3, 12.1 m3, a leak, 3610 mV, 50 °F
		water = `"bytes":[0,123,0,121,1,14,26,50],"fPort":1`
		now   = `"recvTime":"2024-03-05T10:00:00.250Z"`
		fine  = `"errors":[],"warnings":[]}`
		state = `"metering":{"water":{"total":12300}},"water":{"leak":true,"temperature":{"current":10}},"battery":3.61`
	)
	pulses := func(factor string) string {
		return `{"bytes":[3],"fPort":2,"variables":{"liters_per_pulse":"` + factor + `"}}`
	}
	schedule := func(computed string) string {
		return `{"data":{"message":"Schedule","fields":{"start":"1970-01-01T00:00:01Z","length_hours":2,` + computed + `}}}`
	}
	const noLiters, scheduled = `{"data":{"message":"Pulses","fields":{"pulses":3,"liters":null},"readings":[]},`, `{"bytes":[0,0,0,1,2],"fPort":1,` + fine
	s := suite{name: "meaning", script: generate(t, loadFile(t, "testdata/meaning.yaml"))}
	for _, c := range [][3]string{
		{"normalizeUplink", `{` + water + `,` + now + `}`, `{"data":[{"time":"2024-03-05T10:00:00.25Z",` + state + `},` +
			`{"time":"2024-03-05T09:00:00.25Z","metering":{"water":{"total":12100}}}],` + fine},
		// The server would take the earlier total, which has no time either, for the present one.
		{"normalizeUplink", `{` + water + `}`, `{"data":[{"water":{"leak":true,"temperature":{"current":10}},"battery":3.61}],"errors":[],` +
			`"warnings":["metering.water.total is left out: it has several values and no time"]}`},
		{"normalizeUplink", pulses("0.1"), `{"data":[{"metering":{"water":{"total":0.3}}}],` + fine},
		{"normalizeUplink", `{"bytes":[1],"fPort":3}`, `{"data":[],` + fine},
		{"normalizeUplink", `{"bytes":[],"fPort":3}`, `{"data":[],` + fine},

		{"decodeUplink", pulses("1e-1"), `{"data":{"message":"Pulses","fields":{"pulses":3,"liters":0.3},` +
			`"readings":[{"quantity":"volume","value":0.3,"unit":"L","kind":"total"}]},` + fine},
		{"decodeUplink", `{"bytes":[3],"fPort":2}`, noLiters + fine},
		{"decodeUplink", pulses(""), noLiters + fine},
		{"decodeUplink", pulses("0,1"), noLiters +
			`"errors":[],"warnings":["range: meaning.Pulses.liters_per_pulse: the parameter is \"0,1\", want 0.001..1000"]}`},
		{"decodeUplink", `null`, "json: meaning.Uplink: the input has no array of bytes"},

		{"encodeDownlink", schedule(`"end":"1970-01-01T03:00:01+01:00","label":"002 h"`), scheduled},
		{"encodeDownlink", schedule(`"end":"1970-01-01T03:00:01Z"`), "range: meaning.Schedule.end: "},
		{"encodeDownlink", schedule(`"label":null`), "range: meaning.Schedule.label: "},
	} {
		s.calls = append(s.calls, call{function: c[0], input: c[1], want: c[2]})
	}
	run(t, []suite{s})
}

func TestExactArithmetic(t *testing.T) {
	t.Parallel()
	fractions, sums := newMessageSuite(t, "meaning", "Fractions"), newMessageSuite(t, "meaning", "Sums")
	fraction := func(top int64, bottom uint64, exponent int8) {
		packet := binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, uint64(top)), bottom)
		fractions.bothWays(append(packet, byte(exponent)))
	}
	// Half way between two doubles, beside that, and around a power of two.
	for _, top := range []int64{1<<53 + 1, 1<<53 + 3, 1<<54 + 3, 1<<62 - 1, 1 << 62, 1<<62 + 1, 1<<63 - 1, 0} {
		fraction(top, 1, 0)
		fraction(-top, 1<<63, -128)
	}
	random := rand.New(rand.NewPCG(*firstSeed, 0))
	for range 10 * *samples {
		fraction(int64(random.Uint64())>>random.IntN(64), random.Uint64()>>random.IntN(64), int8(random.Uint32()))
		packet := make([]byte, 22)
		for i := range packet {
			packet[i] = byte(random.Uint32())
		}
		packet[0] &= 0xbf // so that the double is not too large to count
		sums.calls = append(sums.calls, sums.decode(packet))
	}
	run(t, []suite{fractions.suite, sums.suite})
}
