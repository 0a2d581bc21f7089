// Package js writes a spec's LoRaWAN payload codec: one ES5.1 script with the
// functions of the TS013 payload codec API.
//
// A script has three kinds of code:
//   - a table of each struct's layout (layout.go, types.go, number.go, list.go), which serves both directions;
//   - a function for each computed field and for each uplink's readings (program.go);
//   - those functions in the folder runtime that the other two use (link.go).
//
// The tests that run scripts are in the module internal/testing/interop.
package js

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// MaxSize is the size in bytes of the longest script that The Things Stack takes.
const MaxSize = 40960

// Emit returns the script of a spec, or no file if the diagnostics hold an error.
func Emit(spec *model.Spec) ([]emit.File, diag.List) {
	s := newScript(spec)
	diags := s.check()
	if diags.HasErrors() {
		return nil, diags
	}
	parts, minified, err := assemble(s.parts())
	if err != nil {
		diags.Errorf(spec.Pos, "the JavaScript codec cannot be put together: %v", err)
		return nil, diags
	}
	if minified {
		if size(parts) > MaxSize {
			diags.Errorf(firstBeyondLimit(spec, parts),
				"the JavaScript codec passes the limit of %d bytes here, and needs %d even without comments and spaces; "+
					"split the spec, for example into uplinks and downlinks", MaxSize, size(parts))
			return nil, diags
		}
		diags.Warnf(spec.Pos, "the JavaScript codec is written without comments and spaces, to fit the limit of %d bytes", MaxSize)
	}
	var content []byte
	for _, p := range parts {
		content = append(content, p.text...)
	}
	return []emit.File{{Name: emit.Stem(spec.Pos.File) + ".js", Content: content}}, diags
}

// assemble adds the runtime to the parts. If they are too long it minifies the runtime, which
// nobody needs to read, and if that is not enough all but the first part, which it reports.
func assemble(parts []part) (all []part, minified bool, err error) {
	const heading = "\n// What follows is the part of meterwire's runtime that the code above uses.\n"
	runtime, err := link(parts)
	if err == nil && size(parts)+len(heading)+len(runtime) > MaxSize {
		runtime, err = minify(runtime)
	}
	parts = append(parts, part{text: heading}, part{text: runtime})
	minified = size(parts) > MaxSize
	for i := 1; minified && err == nil && i < len(parts)-1; i++ {
		parts[i].text, err = minify(parts[i].text)
	}
	return parts, minified, err
}

// part is some whole lines of a script.
type part struct {
	text string
	// pos is set if the lines stand for a struct or an enum.
	pos diag.Pos
	// encodes means that encoding runs these lines, or what they name.
	encodes bool
}

func size(parts []part) int {
	total := 0
	for _, p := range parts {
		total += len(p.text)
	}
	return total
}

// firstBeyondLimit returns the place of the first declaration that there is no room for.
func firstBeyondLimit(spec *model.Spec, parts []part) diag.Pos {
	total := size(parts)
	declared := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return p.pos == diag.Pos{} })
	slices.SortStableFunc(declared, func(a, b part) int { return b.pos.Line - a.pos.Line })
	for _, p := range declared {
		if total -= len(p.text); total <= MaxSize {
			return p.pos
		}
	}
	return spec.Pos
}
