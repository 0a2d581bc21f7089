package downstream

import (
	"flag"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

const (
	modulePath = "github.com/meterwire/meterwire"
	toolPath   = modulePath + "/cmd/meterwire-gen"
)

// shell runs programs in a folder, with a go command that cannot reach the network.
type shell struct {
	t   *testing.T
	dir string
	env []string
	// cacheProxy serves the modules that this machine has downloaded.
	cacheProxy string
}

func newShell(t *testing.T, dir string) *shell {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the generator, which is too slow for -short")
	}
	testenv.Program(t, "go")
	s := &shell{t: t, dir: dir, env: os.Environ()}
	// The tool has to run here, whichever platform these tests were built for.
	s.set("GOOS=", "GOARCH=", "GOTOOLCHAIN=local", "GOWORK=off", "GOFLAGS=-buildvcs=false", "GOPROXY=off")
	s.cacheProxy = fileURL(filepath.Join(strings.TrimSpace(s.must("go", "env", "GOMODCACHE")), "cache", "download"))
	s.set("GOPROXY="+s.cacheProxy, "GONOPROXY=none", "GOSUMDB=off", "GOVCS=*:off")
	return s
}

var rebuild = flag.Bool("rebuild", false, "also run the tests that compile the generator from a copy of the tree")

func requireRebuild(t *testing.T) {
	t.Helper()
	if !*rebuild {
		t.Skip("compiles the generator from a copy of the tree, which is slow: run with -rebuild, as CI does")
	}
}

func (s *shell) set(variables ...string) { s.env = append(slices.Clip(s.env), variables...) }

func (s *shell) unset(name string) {
	s.env = slices.DeleteFunc(slices.Clone(s.env), func(variable string) bool { return strings.HasPrefix(variable, name+"=") })
}

// notCached matches the go command's error for a module that a file proxy does not have.
var notCached = regexp.MustCompile(`reading file://\S*/cache/download/(\S+)/@v/(v\S+)\.(?:zip|mod|info):`)

// try runs a program and returns its output. A fresh machine's module cache has
// only what the repository's own tests need, which can be less than go get and
// go mod tidy ask for; the test is then skipped.
func (s *shell) try(program string, args ...string) (string, error) {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), program, args...)
	cmd.Dir, cmd.Env = s.dir, append(slices.Clip(s.env), "PWD="+s.dir)
	output, err := cmd.CombinedOutput()
	if match := notCached.FindStringSubmatch(string(output)); err != nil && match != nil && !strings.HasPrefix(match[1], modulePath) {
		testenv.Missing(s.t, "module "+match[1]+"@"+match[2]+" (go mod tidy downloads it)")
	}
	return string(output), err
}

func (s *shell) must(program string, args ...string) string {
	s.t.Helper()
	output, err := s.try(program, args...)
	if err != nil {
		s.t.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, output)
	}
	return output
}

func (s *shell) read(name string) string {
	s.t.Helper()
	content, err := os.ReadFile(filepath.Join(s.dir, name))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(content)
}

func (s *shell) write(name, content string) {
	s.t.Helper()
	path := filepath.Join(s.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		s.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		s.t.Fatal(err)
	}
}

func (s *shell) replace(name, old, replacement string) {
	s.t.Helper()
	content := s.read(name)
	if !strings.Contains(content, old) {
		s.t.Fatalf("%s does not hold %q", name, old)
	}
	s.write(name, strings.Replace(content, old, replacement, 1))
}

// initModule makes the folder a module that has the working tree's generator as a tool.
func (s *shell) initModule(path string) {
	s.t.Helper()
	s.must("go", "mod", "init", path)
	s.must("go", "mod", "edit", "-replace", modulePath+"="+repository(s.t), "-tool", toolPath)
	s.must("go", "mod", "tidy")
}

// in returns a shell like s in another folder.
func (s *shell) in(dir string) *shell {
	other := *s
	other.dir = dir
	return &other
}

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func repository(t *testing.T) string {
	t.Helper()
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// The arguments of files.
const (
	withNestedModules = true
	asInModuleZip     = false
)

// files lists the files under the shell's folder.
func (s *shell) files(nestedModules bool) []string {
	s.t.Helper()
	tree := os.DirFS(s.dir)
	var names []string
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		_, noModule := fs.Stat(tree, name+"/go.mod")
		// Hidden files and build products are no part of a release.
		unwanted := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules" ||
			name == "meterwire" || name == "meterwire-gen" || strings.HasSuffix(name, ".test")
		switch {
		case entry.IsDir() && (unwanted || noModule == nil && !nestedModules):
			return fs.SkipDir
		case entry.Type().IsRegular() && !unwanted:
			names = append(names, name)
		}
		return nil
	})
	if err != nil {
		s.t.Fatal(err)
	}
	return names
}
