package conformance

import (
	"bytes"
	"flag"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
)

var mutantCount = flag.Int("mutants", 1, "how many mutated specs to type-check and round-trip")

// TestAcceptedSpecsAreSound looks for specs that the checker should have refused.
// It links nothing, so it gets through many more than the comparison does.
func TestAcceptedSpecsAreSound(t *testing.T) {
	typeCheck := newModule(t, t.TempDir()).typeChecker()
	for seed := *firstSeed; seed < *firstSeed+uint64(*mutantCount); seed++ {
		s := randomSubject(t, seed, mutations)
		if s.spec == nil {
			continue
		}
		files := append(generate(t, s.spec), emit.File{Name: "blob.go", Content: fmt.Appendf(nil, blobSource, s.spec.Package)})
		for _, problem := range append(typeCheck(files), roundTrips(s)...) {
			t.Errorf("%s: %s", s.name, problem)
			s.save(t)
		}
	}
}

// typeChecker returns a function that finds the compile errors of a package, each with its line.
func (m module) typeChecker() func([]emit.File) []string {
	m.write(externalPackage+"/blob.go", fmt.Appendf(nil, blobSource, externalPackage))
	const gen = "github.com/meterwire/meterwire/gen/"
	listing := m.mustGo("list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", gen+"wire", gen+"wiretest", "./"+externalPackage)
	exports := map[string]string{}
	for line := range strings.Lines(listing) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	return func(files []emit.File) (problems []string) {
		set, sources := token.NewFileSet(), map[string][]byte{}
		var parsed []*ast.File
		for _, file := range files {
			syntax, err := parser.ParseFile(set, file.Name, file.Content, parser.SkipObjectResolution)
			if err != nil {
				return []string{err.Error()}
			}
			parsed, sources[file.Name] = append(parsed, syntax), file.Content
		}
		// A constant that fits a 32-bit int fits any.
		config := types.Config{Importer: imports, Sizes: types.SizesFor("gc", "386"), Error: func(err error) {
			at := set.Position(err.(types.Error).Pos) //nolint:errorlint // go/types passes no other kind.
			problems = append(problems, fmt.Sprintf("%v\n%s", err, bytes.Split(sources[at.Filename], []byte("\n"))[at.Line-1]))
		}}
		_, _ = config.Check("p", set, parsed, nil)
		return problems
	}
}

// roundTrips returns the ways in which the engine's values and packets do not come back.
func roundTrips(s subject) (problems []string) {
	maker := packetgen.New(s.seed)
	for _, message := range s.spec.Messages() {
		if problem := roundTrip(maker, s.spec, message); problem != "" {
			problems = append(problems, message.Name+": "+problem)
		}
	}
	return problems
}

func roundTrip(maker *packetgen.Maker, spec *model.Spec, message *model.Struct) string {
	for range *samples {
		s, ok := maker.Sample(spec, message)
		if !ok {
			break
		}
		c := s.Codec
		for _, value := range []*model.Record{s.Value, maker.MutateValue(s.Value), maker.MutateValue(s.Value)} {
			packet, err := c.Encode(value)
			if err != nil {
				continue
			}
			decoded, err := c.Decode(message, packet)
			if err != nil || treeOf(nil, decoded).String() != treeOf(nil, value).String() {
				return fmt.Sprintf("%s encodes to %x, which decodes to another value or to the error %v", c.AppendJSON(nil, value), packet, err)
			}
		}
		for _, packet := range [][]byte{s.Packet, maker.MutatePacket(s.Packet), maker.MutatePacket(s.Packet)} {
			decoded, err := c.Decode(message, packet)
			if err != nil {
				continue
			}
			var again []byte
			text := c.AppendJSON(nil, decoded)
			if decoded, err = c.ReadJSON(message, text); err == nil {
				again, err = c.Encode(decoded)
			}
			if err != nil || !bytes.Equal(again, packet) {
				return fmt.Sprintf("%x decodes to %s, which encodes to %x, %v", packet, text, again, err)
			}
		}
	}
	return ""
}
