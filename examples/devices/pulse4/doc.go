// Package pulse4 decodes the counter, flow and history frames of the Adeunis
// Pulse 4. It is an example of a spec, which also gives the counts as readings.
package pulse4

//go:generate go run ../../../cmd/meterwire-gen --out . pulse4.yaml
