package meterwire_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/testenv"
)

// stages lists the generator's packages in the order that data flows through them.
var stages = [][]string{
	{"internal/yamltree", "internal/model"},
	{"internal/syntax", "internal/interp", "internal/spell", "internal/emit"},
	{"internal/check", "internal/vectors", "internal/compat"},
	{"internal/emit/golang", "internal/emit/js", "internal/emit/lua", "internal/emit/markdown"},
	{"internal/load", "internal/target", "internal/outdir"},
	{"gen", "internal/gencli"},
}

// apart lists, for a package, others that it must not need even indirectly.
var apart = map[string][]string{
	// The interpreter is the second opinion on generated code.
	"internal/interp":        {"gen/wire"},
	"internal/emit/golang":   {"internal/yamltree"},
	"internal/emit/js":       {"internal/yamltree"},
	"internal/emit/lua":      {"internal/yamltree"},
	"internal/emit/markdown": {"internal/yamltree"},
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
