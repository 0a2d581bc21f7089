package command_test

import (
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
)

func readFromRoot(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestSpecFilesGiveTheReadingsOfTheBuiltInProtocols(t *testing.T) {
	for _, protocol := range []string{"h2odegree", "outpour", "volumeter"} {
		t.Run(protocol, func(t *testing.T) {
			path := "spec/" + protocol + ".yaml"
			spec, diags := load.Spec(path, []byte(readFromRoot(t, path)))
			if spec == nil {
				t.Fatal(diags)
			}
			uplinks := uplinksOf(spec)
			want := commandtest.MustRun(t, uplinks, "decode", protocol, "--readings")
			if diff := cmp.Diff(want, commandtest.MustRun(t, uplinks, "decode", "../../"+path, "--readings")); diff != "" || want == "" {
				t.Errorf("of %d bytes (-built in +spec file):\n%s", len(want), diff)
			}
		})
	}
}

// uplinksOf returns the good uplinks among a spec's vectors, and some random ones. Those that have a port come as webhooks.
func uplinksOf(spec *model.Spec) string {
	var lines strings.Builder
	add := func(message *model.Struct, packet []byte) {
		switch m := message.Message; {
		case m.Direction != model.Uplink:
		case m.Ports == nil:
			fmt.Fprintf(&lines, "%x\n", packet)
		default:
			fmt.Fprintf(&lines, `{"time":"2024-03-05T10:15:30Z","deviceInfo":{"devEui":"0102030405060a0b"},"fPort":%d,"data":%q}`+"\n",
				m.Ports[0], base64.StdEncoding.EncodeToString(packet))
		}
	}
	for _, v := range spec.Vectors {
		if v.Error == model.NoError {
			add(v.Message, v.Bytes)
		}
	}
	maker := packetgen.New(1)
	for range 20 {
		for _, message := range spec.Messages() {
			if sample, ok := maker.Sample(spec, message); ok {
				add(message, sample.Packet)
			}
		}
	}
	return lines.String()
}

// A page on the language starts with a whole spec, and shows what the command makes of it.
func TestTranscriptsOfSpecFiles(t *testing.T) {
	firstSpec := regexp.MustCompile("(?ms)^```yaml\n(.*?)^```$")
	transcript := regexp.MustCompile("(?ms)^\\$ meterwire ([^\n]*)\n(.*?)^```$")
	for _, page := range []string{"docs/spec-language.md", "docs/meaning.md", "docs/cookbook.md", "docs/json-form.md", "examples/devices/README.md"} {
		t.Run(page, func(t *testing.T) {
			text := readFromRoot(t, page)
			shown := transcript.FindStringSubmatch(text)
			if shown == nil {
				t.Fatal("the page shows no command")
			}
			args := strings.Fields(shown[1])
			if spec := firstSpec.FindStringSubmatch(text); spec != nil {
				args[1] = filepath.Join(t.TempDir(), args[1])
				if err := os.WriteFile(args[1], []byte(spec[1]), 0o644); err != nil {
					t.Fatal(err)
				}
			} else {
				t.Chdir("../..")
			}
			if diff := cmp.Diff(shown[2], commandtest.MustRun(t, "", args...)); diff != "" {
				t.Error(diff)
			}
		})
	}
}
