package downstream

import (
	"strings"
	"testing"
)

const exampleHead = `package tank

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/h2odegree"
)

func Example() {
`

// TestReadme runs the README's Go example in another module, and holds the
// generated code that it shows against what its spec gives.
func TestReadme(t *testing.T) {
	t.Parallel()
	s := newShell(t, t.TempDir())
	root := s.in(repository(t))
	blocks := map[string][]string{}
	for _, block := range codeBlock.FindAllStringSubmatch(root.read("README.md"), -1) {
		blocks[block[1]] = append(blocks[block[1]], block[3])
	}
	if len(blocks["yaml"]) != 1 || len(blocks["go"]) != 2 {
		t.Fatalf("want one spec, an example and generated code, have %q and %q", blocks["yaml"], blocks["go"])
	}
	example, shown := blocks["go"][0], blocks["go"][1]

	s.write("tank.yaml", blocks["yaml"][0])
	s.write("example_test.go", exampleHead+example+"}\n")
	s.initModule("example.com/tank")
	s.must("go", "tool", "meterwire-gen", "tank.yaml")
	if output := s.must("go", "test", "-mod=mod", "-v", "."); !strings.Contains(output, "--- PASS: Example") {
		t.Errorf("the example did not run:\n%s", output)
	}
	generated := s.read("tank.gen.go")
	for declaration := range strings.SplitSeq(shown, "\n\n") {
		if !strings.Contains(generated, declaration) {
			t.Errorf("the generator does not write\n%s\nbut\n%s", declaration, generated)
		}
	}
}
