package downstream

import (
	"strings"
	"testing"
)

const exampleHead = `package water_test

import (
	"fmt"
	"log"

	"example.com/water"
)

func Example() {
`

// TestReadme generates the README's spec in another module, and runs its Go example.
func TestReadme(t *testing.T) {
	t.Parallel()
	s := newShell(t, t.TempDir())
	root := s.in(repository(t))
	blocks := map[string][]string{}
	for _, block := range codeBlock.FindAllStringSubmatch(root.read("README.md"), -1) {
		blocks[block[1]] = append(blocks[block[1]], block[3])
	}
	if len(blocks["yaml"]) != 1 || len(blocks["go"]) != 1 {
		t.Fatalf("want one spec and one example, have %q and %q", blocks["yaml"], blocks["go"])
	}
	// The command's tests run the README's transcripts on this copy.
	if path := "internal/command/testdata/examples/water.yaml"; root.read(path) != blocks["yaml"][0] {
		t.Errorf("%s is not the README's spec", path)
	}

	s.write("water.yaml", blocks["yaml"][0])
	s.write("example_test.go", exampleHead+blocks["go"][0]+"}\n")
	s.initModule("example.com/water")
	if output := s.must("go", "tool", "meterwire-gen", "water.yaml"); output != "" {
		t.Errorf("the generator is not quiet:\n%s", output)
	}
	if output := s.must("go", "test", "-mod=mod", "-v", "."); !strings.Contains(output, "--- PASS: Example") {
		t.Errorf("the example did not run:\n%s", output)
	}
}
