// Package load turns the text of a spec into a model that is ready for the
// interpreter and the emitters.
package load

import (
	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/vectors"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Spec checks a spec and then its vectors. The model is nil if there are errors;
// otherwise the diagnostics are warnings. They are in file order.
func Spec(file string, src []byte) (*model.Spec, diag.List) {
	spec, diags := check.Source(file, src, goname.Check)
	if spec == nil {
		return nil, diags.Sorted()
	}
	if diags = append(diags, vectors.Check(spec)...).Sorted(); diags.HasErrors() {
		return nil, diags
	}
	return spec, diags
}
