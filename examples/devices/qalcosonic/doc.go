// Package qalcosonic decodes the 24-hour frame of the Axioma Qalcosonic W1. It
// is an example of a spec, which also gives the volumes and alarms as readings.
package qalcosonic

//go:generate go run ../../../cmd/meterwire-gen --out . qalcosonic.yaml
