package conformance

import (
	"bytes"
	"encoding/gob"
	"flag"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/testing/conformance/driver"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

const (
	defaultSpecs = 3
	// The first specsWithAllFeatures specs from seed 0 use the whole language. CI runs them.
	specsWithAllFeatures = 12
)

var (
	specCount = flag.Int("specs", defaultSpecs, "how many random specs to generate and compile")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first spec")
	samples   = flag.Int("samples", 12, "how many valid values of each message to start from")
	onARM     = flag.Bool("arm", false, "run the generated code as a 32-bit program, under qemu-arm")
	keep      = flag.String("keep", "", "an empty `folder` to write the specs and their code to, and keep")
)

func TestGeneratedCodeAndEngineAgree(t *testing.T) {
	dir := *keep
	if dir == "" {
		dir = t.TempDir()
	}
	m := newModule(t, dir)
	if *onARM {
		m.emulator = testenv.Program(t, "qemu-arm")
		t.Setenv("GOARCH", "arm")
	}
	all := append(randomSubjects(t, *firstSeed, *specCount), writtenSubjects(t)...)
	packages := m.writeSubjects(all)
	m.mustGo("build", "-o", "driver.exe", ".")
	if _, err := m.goCommand(append([]string{"vet"}, packages...)...); err != nil {
		t.Error(err)
	}

	seen := map[string]int{}
	ask := m.startDriver()
	for i, s := range all {
		askSpec := func(request driver.Request) driver.Outcome {
			request.Spec = i
			return ask(request)
		}
		compare(t, s, seen, askSpec)
		if s.name == "claims" {
			t.Run("memory", func(t *testing.T) { checkClaims(t, s, askSpec) })
		}
	}
	// A few specs from some other seed may well miss a feature.
	if *specCount >= 100 || (*specCount >= specsWithAllFeatures && *firstSeed == 0) {
		requireFeatures(t, all)
		requireOutcomes(t, seen)
	}

	// Each package costs a link, so the default run tries the generated tests of one.
	if *specCount == defaultSpecs {
		packages = packages[:1]
	}
	m.mustGo(append([]string{"test", "-vet=off", "-timeout=2m", "-exec=" + m.emulator}, packages...)...)
}

// writeSubjects writes the specs, their code and a program that serves them all.
// It returns the folders of the generated packages.
func (m module) writeSubjects(all []subject) []string {
	for _, name := range []string{"driver.go", "getters.go", "meaning.go", "tree.go"} {
		m.write("driver/"+name, read(m.t, filepath.Join("driver", name)))
	}
	m.write(externalPackage+"/blob.go", fmt.Appendf(nil, blobSource, externalPackage))
	var packages []string
	var imports, registry strings.Builder
	for _, s := range all {
		pkg := s.spec.Package
		if !slices.Contains(packages, "./"+pkg) {
			packages = append(packages, "./"+pkg)
			fmt.Fprintf(&imports, "import %q\n", modulePath+"/"+pkg)
			m.write(pkg+"/blob.go", fmt.Appendf(nil, blobSource, pkg))
		}
		m.write(pkg+"/"+s.spec.Pos.File, []byte(s.text))
		for _, file := range generate(m.t, s.spec) {
			m.write(pkg+"/"+file.Name, file.Content)
		}
		registry.WriteString("{\n" + exports(s) + "},\n")
	}
	m.write("main.go", fmt.Appendf(nil, `package main

import ("log"; "os"; "%s/driver")
%s
var specs = []driver.Spec{
%s}

func main() {
	if err := driver.Serve(specs, os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}
`, modulePath, &imports, &registry))
	return packages
}

// exports returns the entries of a driver.Spec.
func exports(s subject) string {
	var entries strings.Builder
	add := func(key, value string) { fmt.Fprintf(&entries, "%q: %s.%s,\n", key, s.spec.Package, value) }
	if len(s.spec.Params) > 0 {
		add("Params", goname.Params(s.spec)+"{}")
	}
	for _, st := range s.spec.Structs {
		add(st.Name, st.Name+"{}")
		if st.Message != nil && st.Message.Scan {
			add("Scan"+st.Name, "Scan"+st.Name)
		}
	}
	for _, d := range s.spec.Dispatches {
		add("Decode"+d.Direction.Title(), "Decode"+goname.Interface(s.spec, d))
		add(d.Direction.Title()+"Decoder", goname.Interface(s.spec, d)+"Decoder{}")
	}
	return entries.String()
}

// startDriver starts the program that was built, and returns a way to ask it.
func (m module) startDriver() func(driver.Request) driver.Outcome {
	command := []string{filepath.Join(m.dir, "driver.exe")}
	if m.emulator != "" {
		command = slices.Insert(command, 0, m.emulator)
	}
	cmd := exec.CommandContext(m.t.Context(), command[0], command[1:]...)
	cmd.Stderr = m.t.Output()
	must := func(err error) {
		if err != nil {
			m.t.Fatalf("driver: %v", err)
		}
	}
	in, err := cmd.StdinPipe()
	must(err)
	out, err := cmd.StdoutPipe()
	must(err)
	must(cmd.Start())
	// The end of the test's context stops it.
	m.t.Cleanup(func() { _ = cmd.Wait() })
	requests, outcomes := gob.NewEncoder(in), gob.NewDecoder(out)
	return func(request driver.Request) (outcome driver.Outcome) {
		must(requests.Encode(request))
		must(outcomes.Decode(&outcome))
		return outcome
	}
}

// compare runs the trials of one spec, and counts their outcomes in seen.
func compare(t *testing.T, s subject, seen map[string]int, ask func(driver.Request) driver.Outcome) {
	maker, reported := packetgen.New(s.seed), map[string]bool{}
	for _, message := range s.spec.Messages() {
		m := trialMaker{Maker: maker, message: message}
		for i := range *samples {
			sample, ok := maker.Sample(s.spec, message)
			if !s.mutant {
				seen[fmt.Sprint("sample found: ", ok)]++
			}
			if ok {
				m.addSample(sample, i < 2)
			}
		}
		if s.written && len(m.trials) == 0 {
			t.Errorf("%s: found no value of %s to try", s.name, message.Name)
		}
		for _, trial := range m.trials {
			kind := outcomeKind(trial.request.Op, trial.want)
			seen[kind]++
			seen["readings"] += len(trial.want.Readings)
			seen["computed fields"] += len(trial.computed)
			got := ask(trial.request)
			if difference := trial.difference(got); difference != "" {
				// One report of each kind is enough to start from.
				if key := kind + outcomeKind(trial.request.Op, got); !reported[key] {
					reported[key] = true
					t.Errorf("%s: %s\n%s", s.name, describe(trial.request), difference)
				}
			}
		}
	}
}

func outcomeKind(op driver.Op, o driver.Outcome) string {
	if kind := o.ReadErr.Kind + o.EncodeErr.Kind; kind != "" {
		return string(op) + ": " + kind
	}
	return string(op) + ": ok"
}

func describe(r driver.Request) string {
	var text bytes.Buffer
	fmt.Fprintf(&text, "%s %s, port %d, parameters %s\n", r.Op, r.Name, r.Port, r.Params)
	if r.Meaning.Computed != nil || r.Meaning.Settings != nil {
		fmt.Fprintf(&text, "received at %v, settings %v\n", r.Meaning.ReceivedAt, r.Meaning.Settings)
	}
	fmt.Fprintf(&text, "input %x%s%s", r.Packet, r.JSON, r.Value)
	return strings.ToValidUTF8(text.String(), "\ufffd")
}

// difference says how generated code departs from the engine, or nothing.
func (t trial) difference(got driver.Outcome) string {
	want := t.want
	if want.Allocated = got.Allocated; got.Allocated > mostMemory(t.request.Packet) {
		return fmt.Sprintf("decoding %d bytes allocates %d", len(t.request.Packet), got.Allocated)
	}
	for path, nearest := range t.floats {
		if got.Getters[path] == nearest {
			got.Getters[path] = want.Getters[path]
		}
	}
	for path, same := range t.computed {
		if same(got.Getters[path]) {
			got.Getters[path] = want.Getters[path]
		}
	}
	reasons := []any{want.ReadErr, want.EncodeErr, got.ReadErr, got.EncodeErr, got.Broken}
	// The wording of errors is free.
	for _, fault := range []*driver.Fault{&want.ReadErr, &want.EncodeErr, &want.ReadingsErr, &got.ReadErr, &got.EncodeErr, &got.ReadingsErr} {
		fault.Reason = ""
	}
	// DeepEqual settles most trials, and is far quicker.
	if reflect.DeepEqual(want, got) || cmp.Equal(want, got, cmpopts.EquateEmpty()) {
		return ""
	}
	if want.ReadErr != got.ReadErr || want.EncodeErr != got.EncodeErr {
		return fmt.Sprintf("engine:    %+v %+v\ngenerated: %+v %+v\n%s", reasons...)
	}
	return "(-engine +generated)\n" + cmp.Diff(want, got, cmpopts.EquateEmpty())
}

// requireOutcomes fails if the trials are too tame, or too wild, to show much.
func requireOutcomes(t *testing.T, seen map[string]int) {
	for _, kind := range slices.Sorted(maps.Keys(seen)) {
		t.Logf("%7d %s", seen[kind], kind)
	}
	if found, missed := seen["sample found: true"], seen["sample found: false"]; missed*20 > found {
		t.Errorf("%d attempts at a valid value failed, and %d succeeded", missed, found)
	}
	if seen["readings"] == 0 || seen["computed fields"] == 0 {
		t.Error("no trial had readings, or none had computed fields")
	}
	for op, kinds := range map[driver.Op]string{
		driver.Decode:   "ok,packet too short,trailing bytes,wrong constant,wrong checksum,value out of range,unknown message",
		driver.Dispatch: "ok,packet too short,unknown message",
		driver.ReadJSON: "ok,invalid JSON form,value out of range",
		driver.Encode:   "ok,value out of range,unknown message",
		driver.Scan:     "ok",
	} {
		for kind := range strings.SplitSeq(kinds, ",") {
			if seen[string(op)+": "+kind] == 0 {
				t.Errorf("no trial of %s ended in %q", op, kind)
			}
		}
	}
}
