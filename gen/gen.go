// Package gen is the meterwire generator as a library, for build tools and
// editors. [Load] checks a spec and its vectors, and [Spec.Generate] returns the
// files of a target. Neither touches the file system. For a spec that imports others,
// give [LoadFS] the files that it may read.
//
// Most projects run the meterwire-gen command from go generate instead. It also
// checks the files against the folder that they go to, and writes them safely.
package gen

import (
	"io/fs"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Target is a kind of output, spelled as for the command's --target flag.
type Target string

// The targets.
const (
	// Go is a codec with its vector tests, fuzz targets and benchmarks.
	Go Target = "go"
	// JavaScript is a payload codec for LoRaWAN network servers.
	JavaScript Target = "js"
	// Lua is a Wireshark dissector.
	Lua Target = "lua"
	// Markdown is a reference page.
	Markdown Target = "md"
)

// File is one generated file.
type File struct {
	// Name has no directory. It starts with the name of the spec's file.
	Name    string
	Content []byte
}

// Spec is a spec that passed every check. It comes from [Load], and is safe for
// concurrent use.
type Spec struct {
	model    *model.Spec
	warnings diag.List
}

// Load checks the YAML in src, and runs its vectors. The filename is used for
// diagnostics and to name the generated files. An error is a [Diagnostics] with
// everything that was found, warnings included.
func Load(filename string, src []byte) (*Spec, error) {
	return loaded(load.Spec(filename, src))
}

// LoadFS is like [Load] for a spec that imports others. It reads the spec, and the files that
// it imports, from fsys and from nowhere else. To keep symbolic links from leading out of a
// folder on disk, pass the FS of an [os.Root].
func LoadFS(fsys fs.FS, name string) (*Spec, error) {
	spec, diags, err := load.FS(fsys, name)
	if err != nil {
		return nil, err
	}
	return loaded(spec, diags)
}

func loaded(spec *model.Spec, diags diag.List) (*Spec, error) {
	if diags.HasErrors() {
		return nil, export(diags)
	}
	return &Spec{model: spec, warnings: diags}, nil
}

// Warnings returns what is doubtful in the spec, such as a message with no vector.
func (s *Spec) Warnings() []Diagnostic { return export(s.warnings) }

// Generate returns the files of a target. The same spec always gives the same
// bytes. The warnings are the target's own, such as a message that it leaves out.
// If the target cannot express the spec, the error is a [Diagnostics].
func (s *Spec) Generate(t Target) (files []File, warnings []Diagnostic, err error) {
	found, err := target.Find(string(t))
	if err != nil {
		return nil, nil, err
	}
	emitted, diags := found.Generate(s.model)
	if diags.HasErrors() {
		return nil, nil, export(diags)
	}
	files = make([]File, len(emitted))
	for i, f := range emitted {
		files[i] = File{Name: f.Name, Content: f.Content}
	}
	return files, export(diags), nil
}
