// Package cubicmeter decodes the uplinks of the Quandify CubicMeter 1.1. It is
// an example of a spec, and all of it is generated.
package cubicmeter

//go:generate go run ../../../cmd/meterwire-gen --out . cubicmeter.yaml
