package devices_test

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen"
	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// specsAlone are the folders that hold only a spec, in the order of the corpus.
var specsAlone = []string{"iotfactory", "fludia", "sontex", "comtac", "gossen", "innotas", "klax"}

func readSpec(t *testing.T, device string) []byte {
	t.Helper()
	src, err := os.ReadFile(filepath.Join(device, device+".yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return src
}

// TestSpecsAlone generates each spec's code and runs its tests. Where the corpus is
// at hand, the vendors' packets join the vectors, so the engine and the code both meet them.
func TestSpecsAlone(t *testing.T) {
	published := map[string]string{}
	t.Run("published packets", func(t *testing.T) { published = publishedVectors(t) })

	work, overlay, packages := t.TempDir(), map[string]string{}, []string{}
	for _, device := range specsAlone {
		spec, err := gen.Load(device+".yaml", append(readSpec(t, device), published[device]...))
		if err != nil {
			t.Errorf("%s: %v", device, err)
			continue
		}
		if warnings := spec.Warnings(); len(warnings) > 0 {
			t.Errorf("%s: %v", device, warnings)
		}
		for _, target := range []gen.Target{gen.Go, gen.JavaScript, gen.Lua, gen.Markdown} {
			files, _, err := spec.Generate(target)
			if err != nil {
				t.Errorf("%s as %s: %v", device, target, err)
			}
			for _, file := range files {
				overlay[filepath.Join(device, file.Name)] = write(t, filepath.Join(work, file.Name), file.Content)
			}
		}
		packages = append(packages, "./"+device)
	}
	t.Run("generated tests", func(t *testing.T) {
		if testing.Short() {
			t.Skip("this test compiles generated code")
		}
		// The overlay lets the go command see the files beside their specs.
		text, err := json.Marshal(map[string]map[string]string{"Replace": overlay})
		if err != nil {
			t.Fatal(err)
		}
		args := []string{"test", "-count=1", "-vet=off", "-overlay", write(t, filepath.Join(work, "overlay.json"), text)}
		out, err := exec.CommandContext(t.Context(), testenv.Program(t, "go"), append(args, packages...)...).CombinedOutput()
		if err != nil || strings.Count("\n"+string(out), "\nok ") != len(specsAlone) {
			t.Errorf("%v\n%s", err, out)
		}
	})
}

func write(t *testing.T, path string, content []byte) string {
	t.Helper()
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

var (
	packetPattern = regexp.MustCompile("`([0-9a-f ]{8,})`")
	zerosPattern  = regexp.MustCompile("` \\+ (\\d+) zero bytes( \\+ `)?")
)

// publishedPackets returns the packets of each device in the corpus, in hex.
func publishedPackets(t *testing.T) map[string][]string {
	t.Helper()
	src, err := os.ReadFile(testenv.Corpus(t, "more-devices.md"))
	if err != nil {
		t.Fatal(err)
	}
	text := zerosPattern.ReplaceAllStringFunc(string(src), func(words string) string {
		match := zerosPattern.FindStringSubmatch(words)
		n, _ := strconv.Atoi(match[1])
		if match[2] == "" {
			return strings.Repeat("00", n) + "`"
		}
		return strings.Repeat("00", n)
	})
	sections := strings.Split(text, "\n## ")[1:]
	if len(sections) != len(specsAlone) {
		t.Fatalf("the corpus has %d devices, want %d", len(sections), len(specsAlone))
	}
	packets := map[string][]string{}
	for i, device := range specsAlone {
		for _, match := range packetPattern.FindAllStringSubmatch(sections[i], -1) {
			packets[device] = append(packets[device], strings.ReplaceAll(match[1], " ", ""))
		}
	}
	return packets
}

func publishedVectors(t *testing.T) map[string]string {
	t.Helper()
	packets, vectors := publishedPackets(t), map[string]string{}
	archive, err := txtar.ParseFile("testdata/published.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		text := string(file.Data)
		if stated := strings.Count(text, "PACKET"); stated != len(packets[file.Name]) {
			t.Fatalf("%s has %d packets in the corpus, and values for %d", file.Name, len(packets[file.Name]), stated)
		}
		for _, packet := range packets[file.Name] {
			text = strings.Replace(text, "PACKET", strconv.Quote(packet), 1)
		}
		vectors[file.Name] = text
	}
	return vectors
}

// Only generated code checks the readings of an external type against the vectors, so the run-time codec is checked here.
func TestSontexReadings(t *testing.T) {
	codec, err := dynamic.Load("sontex.yaml", readSpec(t, "sontex"),
		dynamic.WithExternal("github.com/meterwire/meterwire/hayen/mbus.Records", func() dynamic.External { return new(mbus.Records) }))
	if err != nil {
		t.Fatal(err)
	}
	check := func(t *testing.T, digits string, want ...string) {
		t.Helper()
		packet, err := hex.DecodeString(digits)
		var message dynamic.Message
		if err == nil {
			err = codec.DecodeUplink(&message, 2, packet)
		}
		var readings []meterwire.Reading
		if err == nil {
			readings, err = message.AppendReadings(nil, "", time.Time{})
		}
		var got []string
		for _, r := range readings {
			got = append(got, fmt.Sprintf("%s %.10g %s", r.Quantity, r.Value, r.Unit))
		}
		if err != nil || slices.ContainsFunc(want, func(reading string) bool { return !slices.Contains(got, reading) }) {
			t.Errorf("got %q and %v, want %q among them", got, err, want)
		}
	}
	check(t, "04063930000002598a1b", "energy 12345000 Wh", "temperature 70.5 °C")
	t.Run("published", func(t *testing.T) {
		check(t, publishedPackets(t)["sontex"][0], "energy 0 Wh", "volume 0 L", "temperature 25.92 °C", "temperature 26.02 °C")
	})
}
