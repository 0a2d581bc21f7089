// Package target is the table of what the generator can write. A new target is
// one more row in it.
package target

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/target/golang"
	"github.com/meterwire/meterwire/internal/target/js"
	"github.com/meterwire/meterwire/internal/target/lua"
	"github.com/meterwire/meterwire/internal/target/markdown"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Target is one kind of output.
type Target struct {
	// Name is the value of --target, and Summary its line in the help.
	Name, Summary string
	emit          emitter
}

// emitter returns a spec's files, or reports what its target cannot express. It
// leaves the spec as it is. The first line of each file holds [emit.Notice].
type emitter func(*model.Spec) ([]emit.File, diag.List)

// Go is the default target.
var Go = Target{"go", "a Go codec with its tests", golang.Emit}

// All lists the targets.
var All = []Target{
	Go,
	{"js", "a LoRaWAN payload codec in JavaScript", js.Emit},
	{"lua", "a Wireshark dissector", lua.Emit},
	{"md", "a reference page in Markdown", markdown.Emit},
}

// Find returns the target with a name.
func Find(name string) (Target, error) {
	var names []string
	for _, t := range All {
		if t.Name == name {
			return t, nil
		}
		names = append(names, t.Name)
	}
	return Target{}, fmt.Errorf("unknown target %q: the targets are %s", name, strings.Join(names, ", "))
}

// Generate returns the target's files for a spec, or none if the diagnostics hold an error.
func (t Target) Generate(spec *model.Spec) ([]emit.File, diag.List) {
	files, diags := t.emit(spec)
	if diags.HasErrors() {
		return nil, diags
	}
	return files, diags
}
