package viewer

import (
	"encoding/hex"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
	"github.com/meterwire/meterwire/spec"
)

func (c *client) vector(chosen choices, form vectorForm) (yaml, refused string) {
	c.Helper()
	got, refused := try[vectorText](c, "vector", chosen, marshal(form))
	return got.YAML, refused
}

func unhex(digits string) []byte {
	packet, _ := hex.DecodeString(digits)
	return packet
}

func TestVectorText(t *testing.T) {
	c := start(t, kindsSpec)
	chosen := choices{keyPort: "7", "param.factor": "2.5", keyReceivedAt: "2025-06-01T10:00:00+02:00"}
	got, _ := c.vector(chosen, vectorForm{Hex: unhex(kindsHex), Source: "capture"})
	if diff := cmp.Diff(`  - name: Sample 1
    source: "capture; the values are the decoder's own, not yet checked against the datasheet"
    message: Sample
    port: 7
    params: {factor: 2.5}
    received_at: 2025-06-01T08:00:00Z
    hex: "`+kindsHex+`"
    value:
      serial: "18446744073709551615"
      energy_kwh: "9007199254740.993"
      count: 4
      clock: {time: "2024-02-29T05:00:00Z", summer: true}
      low: 0
      across: 15
      high: 0
      label: "<i>"
      worth: 10
`, got); diff != "" {
		t.Error(diff)
	}
	got, _ = c.vector(choices{keyPort: "9"}, vectorForm{Name: "no: #1", Source: "capture" + unchecked, Checked: true})
	if want := "  - name: \"no: #1\"\n    source: capture\n    direction: uplink\n    port: 9\n    hex: \"\"\n    error: unknown\n    field: port\n"; got != want {
		t.Error(got)
	}
	_, refused := c.vector(chosen, vectorForm{Hex: unhex(kindsHex), Name: "<b>wide</b>"})
	c.contains(refused, "already has a vector named")
	_, refused = c.about("mbus").vector(nil, vectorForm{Hex: unhex("780413")})
	c.contains(refused, "hand-written code")
}

func TestVectorsOfBuiltInProtocolsLoad(t *testing.T) {
	all := start(t)
	for _, name := range protocol.Names() {
		c, copied := all.about(name), 0
		p, _ := protocol.BuiltIn(name)
		src, _ := fs.ReadFile(spec.FS, p.Spec)
		examples := c.describe().Examples
		for i, e := range examples {
			if yaml, refused := c.vector(e.Choices, vectorForm{Hex: unhex(e.Hex), Name: fmt.Sprint("copy ", i)}); refused != "" {
				t.Errorf("%s, %s: %s", name, e.Name, refused)
			} else {
				src, copied = append(src, yaml...), copied+1
			}
		}
		if loaded, faults := load.File(p.Spec, src, load.FromFS(spec.FS)); loaded == nil || len(loaded.Vectors) < 2*copied {
			t.Errorf("%s: %s", name, faults.Errors())
		}
	}
}

func TestVectorsOfRandomSpecsLoad(t *testing.T) {
	dir, good, bad := t.TempDir(), 0, 0
	c := start(t, write(t, dir, "random.yaml", ""))
	for seed := range uint64(8) {
		src := specgen.Spec(seed, specgen.Options{Package: "random", Meaning: true})
		loaded, _ := load.Spec("random.yaml", []byte(src))
		if loaded == nil {
			continue
		}
		write(t, dir, "random.yaml", src)
		src += "vectors:\n"
		maker := packetgen.New(seed)
		for _, message := range loaded.Messages() {
			sample, ok := maker.Sample(loaded, message)
			if !ok {
				continue
			}
			chosen := randomChoices(maker, sample, message)
			for i, packet := range [][]byte{sample.Packet, maker.MutatePacket(sample.Packet)} {
				yaml, refused := c.vector(chosen, vectorForm{Hex: packet, Name: fmt.Sprint(message.Name, i)})
				if strings.Contains(yaml, "\n    error: ") {
					bad++
				} else if refused == "" {
					good++
				}
				src += strings.TrimPrefix(yaml, "vectors:\n")
			}
		}
		if _, faults := load.Spec("random.yaml", []byte(strings.TrimSuffix(src, "vectors:\n"))); faults.HasErrors() {
			t.Errorf("seed %d: %s", seed, faults.Errors())
		}
	}
	if good < 15 || bad < 5 {
		t.Errorf("only %d good and %d bad packets were copied", good, bad)
	}
}

func randomChoices(maker *packetgen.Maker, sample packetgen.Sample, message *model.Struct) choices {
	loaded := sample.Codec.Spec
	context := maker.Context(loaded)
	chosen := choices{keyMessage: message.Name}
	if year := context.ReceivedAt.UTC().Year(); 1 <= year && year <= 9999 {
		chosen[keyReceivedAt] = timeText(context.ReceivedAt)
	}
	for s, value := range context.Settings {
		if _, err := sample.Codec.Set(s.Name, numberText(value)); err == nil {
			chosen[paramPrefix+s.Name] = settingText(s, value)
		}
	}
	if len(message.Message.Ports) > 0 {
		chosen[keyPort] = fmt.Sprint(sample.Port)
	}
	for p, raw := range sample.Codec.Params {
		if p != loaded.PortParam() {
			chosen[paramPrefix+p.Name] = paramText(p.Type, raw)
		} else if raw != 0 {
			chosen[keyPort] = fmt.Sprint(raw)
		}
	}
	return chosen
}
