package load_test

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/target/golang"
)

// FuzzSpec checks that any text is either refused with a place and a reason, or
// gives Go that parses.
func FuzzSpec(f *testing.F) {
	for _, pattern := range []string{"../../../spec/*.yaml", "../../target/golang/internal/features/*.yaml", "../../testing/conformance/testdata/*.yaml"} {
		paths, _ := filepath.Glob(filepath.FromSlash(pattern))
		if len(paths) == 0 {
			f.Fatalf("no spec matches %s", pattern)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(string(text))
			// With vectors, nearly every change to a layout would stop short of the emitter.
			layout, _, _ := strings.Cut(string(text), "\nvectors:")
			f.Add(layout)
		}
	}
	f.Add(good)
	f.Fuzz(func(t *testing.T, text string) {
		spec, diags := load.Spec("fuzz.yaml", []byte(text))
		if (spec == nil) != diags.HasErrors() {
			t.Fatalf("refused: %t, with %q", spec == nil, diags)
		}
		for _, d := range diags {
			if d.Pos.File != "fuzz.yaml" || d.Pos.Line < 1 || d.Pos.Column < 1 || d.Message == "" {
				t.Errorf("%q lacks a place or a reason", d)
			}
			if strings.ContainsFunc(d.Message, unicode.IsControl) {
				t.Errorf("%q is not safe on a terminal", d)
			}
		}
		if spec == nil {
			return
		}
		files, found := golang.Emit(spec)
		if strings.Contains(found.String(), "internal error") {
			t.Fatal(found)
		}
		for _, file := range files {
			if _, err := parser.ParseFile(token.NewFileSet(), file.Name, file.Content, parser.SkipObjectResolution); err != nil {
				t.Error(err)
			}
		}
	})
}
