// Package qalcosonic decodes the 24-hour frame of the Axioma Qalcosonic W1. It
// is an example of a spec; the sum of the increments and the alarms that share
// bits are ordinary Go on the decoded struct.
package qalcosonic

//go:generate go run ../../../cmd/meterwire-gen --out . qalcosonic.yaml
