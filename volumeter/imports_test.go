package volumeter_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// A program that imports only a codec must not link YAML, protobuf, cobra, regexp or net/http.
func TestCodecsLinkLittle(t *testing.T) {
	const module = "github.com/meterwire/meterwire"
	list := exec.Command(testenv.Program(t, "go"), "list", "-deps", "-f", "{{.ImportPath}} {{.Standard}}",
		module+"/volumeter", module+"/h2odegree", module+"/outpour")
	out, err := list.Output()
	if err != nil || !strings.Contains(string(out), module+"/gen/wire false") {
		t.Fatalf("go list: %v\n%s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		path, standard, _ := strings.Cut(strings.TrimSpace(line), " ")
		if path == "net/http" || path == "regexp" || standard != "true" && !strings.HasPrefix(path, module) {
			t.Errorf("the codecs link %s", path)
		}
	}
}
