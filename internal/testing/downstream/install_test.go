package downstream

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

const version = "v0.1.0"

// TestInstall publishes the working tree in both ways that the go command
// fetches modules, and follows the first steps of a new user.
func TestInstall(t *testing.T) {
	requireRebuild(t)
	t.Parallel()
	// A module cache of its own keeps the made-up release out of the real one. Both
	// tests use the same path, so that the second finds its packages in the build cache.
	moduleCache := t.TempDir()
	newUser := func(t *testing.T) *shell {
		s := newShell(t, t.TempDir())
		s.set("GOMODCACHE="+moduleCache, "GOFLAGS=-buildvcs=false -modcacherw")
		for _, dir := range []string{"github.com/meterwire", "cache/download/github.com/meterwire"} {
			if err := os.RemoveAll(filepath.Join(moduleCache, dir)); err != nil {
				t.Fatal(err)
			}
		}
		return s
	}

	t.Run("module zip", func(t *testing.T) {
		s := newUser(t)
		s.set("GOPROXY=" + fileURL(publishZip(s.in(t.TempDir()))) + "," + s.cacheProxy)
		firstSteps(s, "sensor", "gas-meter")

		s.must("go", "tool", "meterwire-gen", "--check", "sensor.yaml", "gas-meter.yaml")
		s.replace("sensor.yaml", "5..1440", "5..720")
		if output, err := s.try("go", "tool", "meterwire-gen", "--check", "sensor.yaml"); err == nil || !strings.Contains(output, "sensor.gen.go: stale") {
			t.Errorf("--check on stale output: %v\n%s", err, output)
		}
	})

	t.Run("git", func(t *testing.T) {
		testenv.Program(t, "git")
		s := newUser(t)
		config := s.in(t.TempDir())
		for _, variable := range []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"} {
			s.unset(variable) // set if the tests run from a git hook
		}
		s.set("GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL="+filepath.Join(config.dir, "gitconfig"), "GIT_ALLOW_PROTOCOL=file",
			"GONOPROXY="+modulePath, "GOVCS="+modulePath+":git,*:off")
		origin := s.in(t.TempDir())
		config.write("gitconfig", "[user]\nname = test\nemail = test@example.com\n"+
			"[url \""+fileURL(origin.dir)+"\"]\ninsteadOf = https://"+modulePath+"\n")
		source := s.in(repository(t))
		for _, name := range source.files(asInModuleZip) {
			origin.write(name, source.read(name))
		}
		origin.must("git", "init", "--quiet")
		origin.must("git", "add", "--all")
		origin.must("git", "commit", "--quiet", "--message", "Release")
		origin.must("git", "tag", version)
		firstSteps(s, "sensor")
	})
}

// firstSteps makes a module with a starter spec for each name, and tests it.
func firstSteps(s *shell, names ...string) {
	s.t.Helper()
	s.must("go", "mod", "init", "example.com/sensor")
	s.must("go", "get", "-tool", toolPath)
	for _, name := range names {
		s.must("go", "tool", "meterwire-gen", "init", name)
	}
	if output := s.must("go", "generate", "./..."); output != "" {
		s.t.Errorf("go generate is not quiet:\n%s", output)
	}
	s.must("go", "mod", "tidy")
	if output := s.must("go", "test", "-v", "./..."); strings.Count(output, "MeasurementVectors (") != len(names) {
		s.t.Errorf("go test did not run the vectors of %v:\n%s", names, output)
	}
	if goMod := s.read("go.mod"); !strings.Contains(goMod, modulePath+" "+version) {
		s.t.Errorf("go.mod does not require the release:\n%s", goMod)
	}
}

// publishZip makes the shell's folder a module proxy that serves the working tree, and returns it.
func publishZip(proxy *shell) string {
	t := proxy.t
	t.Helper()
	source := proxy.in(repository(t))
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range source.files(asInModuleZip) {
		f, err := w.CreateHeader(&zip.FileHeader{Name: modulePath + "@" + version + "/" + name, Method: zip.Store})
		if err == nil {
			_, err = io.WriteString(f, source.read(name))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	const dir = modulePath + "/@v/"
	proxy.write(dir+"list", version+"\n")
	proxy.write(dir+version+".info", `{"Version":"`+version+`"}`)
	proxy.write(dir+version+".mod", source.read("go.mod"))
	proxy.write(dir+version+".zip", archive.String())
	return proxy.dir
}
