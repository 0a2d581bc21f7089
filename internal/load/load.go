// Package load turns the text of a spec into a model that is ready for the
// interpreter and the emitters.
package load

import (
	"github.com/meterwire/meterwire/internal/check"
	"github.com/meterwire/meterwire/internal/diag"
	"github.com/meterwire/meterwire/internal/model"
	"github.com/meterwire/meterwire/internal/vectors"
)

// Spec checks a spec and then its vectors. The model is nil if there are errors;
// otherwise the diagnostics are warnings. They are in file order.
func Spec(file string, src []byte) (*model.Spec, diag.List) {
	spec, diags := check.Source(file, src)
	if spec == nil {
		return nil, diags.Sorted()
	}
	if diags = append(diags, vectors.Check(spec)...).Sorted(); diags.HasErrors() {
		return nil, diags
	}
	return spec, diags
}
