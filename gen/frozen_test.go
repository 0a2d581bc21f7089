package gen_test

import (
	"os"
	"testing"

	"github.com/meterwire/meterwire/gen"
	"github.com/meterwire/meterwire/internal/target"
)

// TestVersion1StillGenerates holds the promise of "meterwire: 1". The spec's
// vectors pin what each keyword means; internal/testing/downstream runs its Go code.
func TestVersion1StillGenerates(t *testing.T) {
	src, err := os.ReadFile("testdata/version1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	spec := load(t, src)
	for _, row := range target.All {
		if files, _, err := spec.Generate(gen.Target(row.Name)); err != nil || len(files) == 0 {
			t.Errorf("target %s gives %d files, %v", row.Name, len(files), err)
		}
	}
}
