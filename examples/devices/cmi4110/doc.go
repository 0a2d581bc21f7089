// Package cmi4110 decodes the standard report of the Elvaco CMi4110. It is an
// example of a spec; [Report.Values] is ordinary Go on the decoded struct.
package cmi4110

//go:generate go run ../../../cmd/meterwire-gen --out . cmi4110.yaml
