package downstream

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// generated matches the mark of a generated file, in a comment of any language.
var generated = regexp.MustCompile(`\A\W*Code generated .* DO NOT EDIT\.`)

// TestGenerateRestoresTheTree also finds generated files that are stale, or that no directive writes.
func TestGenerateRestoresTheTree(t *testing.T) {
	requireRebuild(t)
	t.Parallel()
	s := newShell(t, t.TempDir())
	source := s.in(repository(t))
	want, deleted := source.files(withNestedModules), 0
	for _, name := range want {
		if content := source.read(name); generated.MatchString(content) && !strings.HasSuffix(name, ".golden") {
			deleted++
		} else {
			s.write(name, content)
		}
	}
	if deleted == 0 {
		t.Fatal("found no generated file")
	}
	s.must("go", "generate", "./...")

	got := s.files(withNestedModules)
	for _, name := range got {
		switch {
		case !slices.Contains(want, name):
			t.Errorf("%s is generated, but not in the tree", name)
		case s.read(name) != source.read(name):
			t.Errorf("%s is stale: run go generate ./...", name)
		}
	}
	for _, name := range want {
		if !slices.Contains(got, name) {
			t.Errorf("go generate ./... does not restore %s", name)
		}
	}
}

func TestGeneratorImportsNoProtocol(t *testing.T) {
	t.Parallel()
	s := newShell(t, repository(t))
	for path := range strings.FieldsSeq(s.must("go", "list", "-deps", "./cmd/meterwire-gen", "./gen")) {
		inside, ok := strings.CutPrefix(path, modulePath+"/")
		if top, _, _ := strings.Cut(inside, "/"); ok && top != "gen" && top != "internal" && path != toolPath {
			t.Errorf("the generator imports %s", path)
		}
	}
}
