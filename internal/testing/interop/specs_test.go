package interop

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/js"
)

const root = "../../.."

var specMark, packageMark = regexp.MustCompile(`(?m)^meterwire: 1$`), regexp.MustCompile(`(?m)^package:`)

// isSpec is false for a file that is only there to be imported.
func isSpec(text []byte) bool { return specMark.Match(text) && packageMark.Match(text) }

// repositorySpecs loads every spec, apart from those in other packages' testdata, which may be bad on purpose.
func repositorySpecs(t *testing.T) []*model.Spec {
	t.Helper()
	var specs []*model.Spec
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), "."),
			entry.Name() == "testdata" && filepath.Base(filepath.Dir(path)) != "interop":
			return fs.SkipDir
		case filepath.Ext(path) == ".yaml" && isSpec(readFile(t, path)):
			specs = append(specs, loadFile(t, path))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return specs
}

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return text
}

func loadFile(tb testing.TB, path string) *model.Spec {
	tb.Helper()
	spec, diags := load.File(path, readFile(tb, path), load.FromFolder(root))
	if spec == nil {
		tb.Fatal(diags)
	}
	return spec
}

func generate(tb testing.TB, spec *model.Spec) []byte {
	tb.Helper()
	files, diags := js.Emit(spec)
	if len(files) != 1 {
		tb.Fatal(diags)
	}
	return files[0].Content
}

// generateIfFits returns nil for a script that is too long for a server. A message that no
// server is meant to read, such as a table of an electricity meter, may make one when it is alone.
func generateIfFits(tb testing.TB, spec *model.Spec) []byte {
	tb.Helper()
	files, diags := js.Emit(spec)
	isFreeStanding := spec.Dispatches[0].Messages[0].Message.Direction == model.FreeStanding
	switch {
	case len(files) == 1:
		return files[0].Content
	case !isFreeStanding || !strings.Contains(diags.String(), "passes the limit"):
		tb.Fatal(diags)
	}
	tb.Logf("%s is left out: its script is too long", spec.Dispatches[0].Messages[0].Name)
	return nil
}

// alone returns a spec in which a message is the only downlink. Its script both
// decodes and encodes that message, whatever direction it really has.
// A message with readings that is no uplink becomes the only uplink too.
func alone(spec *model.Spec, message *model.Struct) *model.Spec {
	single := *spec
	single.Dispatches = nil
	for _, direction := range []model.Direction{model.Uplink, model.Downlink} {
		if direction == model.Downlink || message.Message.Readings != nil && message.Message.Direction != model.Uplink {
			single.Dispatches = append(single.Dispatches, &model.Dispatch{
				Direction: direction,
				Messages:  []*model.Struct{message},
				Routes:    []model.Route{{Selector: &model.Selector{Message: message}}},
			})
		}
	}
	return &single
}
