package conformance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/target/golang"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// modulePath is outside this module's, so that generated code cannot import its internal packages.
const modulePath = "example.test/batch"

// module is a Go module that uses this repository as a dependency.
type module struct {
	t   *testing.T
	dir string
	// emulator, if set, runs the programs that the module builds.
	emulator string
}

func newModule(t *testing.T, dir string) module {
	t.Helper()
	if testing.Short() {
		t.Skip("this test compiles generated code")
	}
	root, err := filepath.Abs(filepath.Join("..", "..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	m := module{t: t, dir: dir}
	// With the same requirements and sums, the go command has nothing to look up.
	m.write("go.mod", read(t, filepath.Join(root, "go.mod")))
	m.write("go.sum", read(t, filepath.Join(root, "go.sum")))
	const self = "github.com/meterwire/meterwire"
	m.mustGo("mod", "edit", "-module", modulePath, "-require", self+"@v0.0.0", "-replace", self+"="+root)
	return m
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func (m module) write(name string, content []byte) {
	m.t.Helper()
	path := filepath.Join(m.dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		m.t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o644); err != nil {
		m.t.Fatal(err)
	}
}

func (m module) goCommand(args ...string) (string, error) {
	cmd := exec.CommandContext(m.t.Context(), testenv.Program(m.t, "go"), args...)
	cmd.Dir, cmd.Env = m.dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=")
	out, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("go %v: %w\n%s", args, err, out)
	}
	return string(out), err
}

func (m module) mustGo(args ...string) string {
	m.t.Helper()
	out, err := m.goCommand(args...)
	if err != nil {
		m.t.Fatal(err)
	}
	return out
}

func generate(t *testing.T, spec *model.Spec) []emit.File {
	t.Helper()
	files, diags := golang.Emit(spec)
	if diags.HasErrors() {
		t.Fatalf("%s: %v", spec.Pos.File, diags)
	}
	return files
}
