// Package cmi4110 decodes the standard report of the Elvaco CMi4110. It is an
// example of a spec, which gives readings; [Report.Values] gathers the records in their own units.
package cmi4110

//go:generate go run ../../../cmd/meterwire-gen --out . cmi4110.yaml
