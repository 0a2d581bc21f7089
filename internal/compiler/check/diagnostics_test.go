package check_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/text/diag"
)

const header = "meterwire: 1\npackage: p\nendian: big\n"

// badSpec is a spec in which each line with a fault ends in "# want TEXT", once
// for each diagnostic. TEXT is a part of "line:column: message".
type badSpec struct{ name, text string }

func (bad badSpec) check() (*model.Spec, diag.List) {
	if strings.HasSuffix(bad.name, "text alone") {
		return check.Source("s.yaml", []byte(bad.text), goname.Check)
	}
	return check.File("s.yaml", []byte(bad.text), func(name string) ([]byte, error) {
		switch {
		case name == "common.yaml":
			return []byte("meterwire: 1\nenums: {Unit: {0: m3}}\nstructs: {Header: {fields: [{name: unit, type: u8, enum: Unit}]}}\n"), nil
		case strings.HasPrefix(name, "empty"):
			return []byte("meterwire: 1\n"), nil
		case strings.HasPrefix(name, "large"):
			return []byte("meterwire: 1\n" + strings.Repeat("#", 600_000)), nil
		}
		return nil, fs.ErrNotExist
	}, goname.Check)
}

// complete supplies the header, and a message round a bare list of fields.
func complete(text string) string {
	switch {
	case strings.HasPrefix(text, "- "):
		return header + "messages:\n M:\n  fields:\n  " + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n  ") + "\n"
	case strings.Contains(text, "meterwire"):
		return text
	case !strings.Contains(text, "messages:"):
		text += "messages: {M: {fields: []}}\n"
	}
	return header + text
}

func badSpecs(t testing.TB) []badSpec {
	t.Helper()
	paths, _ := filepath.Glob("testdata/*.txtar")
	specs := overLimits()
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			specs = append(specs, badSpec{file.Name, complete(string(file.Data))})
		}
	}
	return specs
}

func TestEachFaultIsReportedOnceAtItsLine(t *testing.T) {
	for _, bad := range badSpecs(t) {
		t.Run(bad.name, func(t *testing.T) {
			spec, diags := bad.check()
			if (spec == nil) != diags.HasErrors() || len(diags) == 0 {
				t.Fatalf("got a model: %t, with the diagnostics %q", spec != nil, diags)
			}
			got := strings.Split(diags.String(), "\n")
			for n, line := range strings.Split(bad.text, "\n") {
				for _, want := range strings.Split(line, " # want ")[1:] {
					i := slices.IndexFunc(got, func(d string) bool {
						return strings.HasPrefix(d, fmt.Sprintf("s.yaml:%d:", n+1)) && strings.Contains(d, want)
					})
					if i < 0 {
						t.Errorf("line %d lacks %q", n+1, want)
					} else {
						got = slices.Delete(got, i, i+1)
					}
				}
			}
			for _, d := range got {
				t.Errorf("unexpected %.300s", d)
			}
		})
	}
}

// reportFormats returns the format of every call that reports a fault in a spec.
func reportFormats(t *testing.T) []string {
	t.Helper()
	var paths, formats []string
	for _, folder := range []string{".", "../syntax", "../meaning", "../../target/golang/goname", "../../text/yamltree"} {
		more, _ := filepath.Glob(folder + "/*.go")
		paths = append(paths, more...)
	}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			call, _ := node.(*ast.CallExpr)
			if call == nil {
				continue
			}
			method, _ := call.Fun.(*ast.SelectorExpr)
			if method == nil || !slices.Contains([]string{"Errorf", "Warnf", "errorf", "warnf", "stop", "fail", "failf"}, method.Sel.Name) {
				continue
			}
			for _, arg := range call.Args[:min(2, len(call.Args))] {
				if literal, ok := arg.(*ast.BasicLit); ok {
					format, _ := strconv.Unquote(literal.Value)
					formats = append(formats, format)
				}
			}
		}
	}
	return formats
}

func TestEachDiagnosticHasABadSpec(t *testing.T) {
	var all strings.Builder
	for _, bad := range badSpecs(t) {
		_, diags := bad.check()
		all.WriteString(diags.String() + "\n")
	}
	formats := reportFormats(t)
	if len(formats) < 100 {
		t.Fatalf("found only %d diagnostics in the source", len(formats))
	}
	verb := regexp.MustCompile(`%(\\\[\d\\\])?[a-z]`)
	for _, format := range formats {
		if !regexp.MustCompile(verb.ReplaceAllString(regexp.QuoteMeta(strings.ReplaceAll(format, "%%", "%s")), ".*")).MatchString(all.String()) {
			t.Errorf("no bad spec gives %q", format)
		}
	}
}
