package markdown

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/target/emit"
)

var update = flag.Bool("update", false, "rewrite the golden pages")

func render(t *testing.T, name, path string) emit.File {
	t.Helper()
	src, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	spec, diags := load.Spec(name, src)
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	files, diags := Emit(spec)
	if len(diags) > 0 || len(files) != 1 {
		t.Fatalf("got %d files, %v", len(files), diags)
	}
	return files[0]
}

func TestGolden(t *testing.T) {
	for _, name := range []string{"constructs.yaml", "layouts.yaml", "markup.yaml", "meaning.yaml"} {
		t.Run(name, func(t *testing.T) {
			page := render(t, name, filepath.Join("testdata", name))
			golden := filepath.Join("testdata", page.Name+".golden")
			if *update {
				if err := os.WriteFile(golden, page.Content, 0o666); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(golden)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), string(page.Content)); diff != "" {
				t.Errorf("(-golden +got); run with -update if this is intended:\n%s", diff)
			}
		})
	}
}

func TestFileNameCannotEndTheNotice(t *testing.T) {
	page := render(t, "a--><b>.yaml", "testdata/markup.yaml")
	notice, _, _ := strings.Cut(string(page.Content), "\n")
	if strings.Index(notice, ">") != len(notice)-1 {
		t.Errorf("the first line is %s", notice)
	}
}

func TestTextStaysText(t *testing.T) {
	for input, want := range map[string]string{
		"battery_mv is _low_": `battery_mv is \_low\_`,
		"a|b <i> [x](y) &lt;": `a\|b \<i\> \[x\](y) \&lt;`,
		"# a\n  b":            `\# a b`,
		"- a":                 `\- a`,
		"12) a":               `12\) a`,
		"1.5 litres":          "1.5 litres",
		"a\n\n\n`b`":          "a¶\\`b\\`",
	} {
		if got := strings.Join(paragraphs(input), "¶"); got != want {
			t.Errorf("%q gives %s, want %s", input, got, want)
		}
	}
}

func TestLongJSONKeepsItsContent(t *testing.T) {
	value := `{"a":[` + strings.Repeat("123456,", 40) + `0],"b":[{"c":"` + strings.Repeat("x", 120) + `"},{}],"d":[]}`
	lines := jsonLines(value)
	if got := strings.ReplaceAll(strings.Join(lines, ""), " ", ""); got != value {
		t.Errorf("got %s", got)
	}
	if len(lines) != 15 {
		t.Errorf("got %d lines, want 15:\n%s", len(lines), strings.Join(lines, "\n"))
	}
}
