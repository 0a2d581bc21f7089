// Package em300di decodes the reports of the Milesight EM300-DI and encodes its
// settings. It is an example of a spec, and all of it is generated.
package em300di

//go:generate go run ../../../cmd/meterwire-gen --out . em300di.yaml
