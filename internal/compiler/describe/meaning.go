package describe

import "github.com/meterwire/meterwire/internal/compiler/model"

// Sort returns the name of the values of a sort, such as "integer".
func Sort(s model.Sort) (name string) {
	switch s {
	case model.IntSort:
		name = "integer"
	case model.FloatSort, model.ExactSort:
		name = "number"
	case model.BoolSort:
		name = "bool"
	case model.TextSort:
		name = "text"
	case model.TimeSort:
		name = "time"
	case model.StructSort:
		name = "struct"
	}
	return name
}

// ComputedType returns the type of a computed field, such as "time" or "list of number".
func ComputedType(c *model.Computed) string {
	if c.List {
		return "list of " + Sort(c.Sort)
	}
	return Sort(c.Sort)
}
