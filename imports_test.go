package meterwire_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// stages lists the generator's packages in the order that data flows through them.
var stages = [][]string{
	{"internal/text/yamltree", "internal/compiler/model"},
	{"internal/compiler/syntax", "internal/compiler/engine", "internal/compiler/describe", "internal/target/emit", "internal/target/golang/goname"},
	{"internal/compiler/meaning"},
	{"internal/compiler/check", "internal/compiler/vectors", "internal/compiler/compat"},
	{"internal/target/golang", "internal/target/js", "internal/target/lua", "internal/target/markdown"},
	{"internal/compiler/load", "internal/target", "internal/target/outdir"},
	{"gen", "internal/command/generator"},
}

// apart lists, for a package, others that it must not need even indirectly.
var apart = map[string][]string{
	// The engine is the second opinion on generated code.
	"internal/compiler/engine": {"gen/wire"},
	"internal/target/golang":   {"internal/text/yamltree"},
	"internal/target/js":       {"internal/text/yamltree"},
	"internal/target/lua":      {"internal/text/yamltree"},
	"internal/target/markdown": {"internal/text/yamltree"},
}

func TestImportsRunOneWay(t *testing.T) {
	out, err := exec.Command(testenv.Program(t, "go"), "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./gen/...", "./internal/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	needs := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(out), "github.com/meterwire/meterwire/", "")) {
		paths := strings.Fields(line)
		needs[paths[0]] = paths[1:]
	}
	for i, stage := range stages {
		for _, pkg := range stage {
			if needs[pkg] == nil {
				t.Errorf("there is no package %s", pkg)
			}
			for _, other := range append(slices.Concat(stages[i:]...), apart[pkg]...) {
				if slices.Contains(needs[pkg], other) {
					t.Errorf("%s imports %s", pkg, other)
				}
			}
		}
	}
}
