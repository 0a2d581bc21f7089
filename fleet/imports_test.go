package fleet_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func TestAProgramLinksOnlyWhatItRegisters(t *testing.T) {
	// Each is part of an import path.
	heavy := []string{"/h2odegree", "/volumeter", "/outpour", "/hayen", "/c1219", "/compiler/", "yaml", "protobuf", "cobra", "pflag", "net/http"}
	allowed := map[string][]string{
		"fleet":          nil,
		"h2odegreefleet": {"/h2odegree"},
		"volumeterfleet": {"/volumeter"},
		"outpourfleet":   {"/outpour", "net/http"},
		"hayenfleet":     {"/hayen"},
		"mbusfleet":      {"/hayen"},
		"specfleet":      {"/hayen", "/compiler/", "yaml"},
	}
	out, err := exec.Command(testenv.Program(t, "go"), "list", "-f", `{{.Name}} {{join .Deps " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		name, deps, _ := strings.Cut(line, " ")
		may, checked := allowed[name]
		delete(allowed, name)
		for _, part := range heavy {
			if checked && strings.Contains(deps, part) != slices.Contains(may, part) {
				t.Errorf("%s: links %s is %v", name, part, strings.Contains(deps, part))
			}
		}
	}
	if len(allowed) > 0 {
		t.Errorf("not found: %v", allowed)
	}
}
