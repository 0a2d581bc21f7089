// Package pulse4 decodes the counter, flow and history frames of the Adeunis
// Pulse 4. It is an example of a spec; [History.Counts] is ordinary Go on the
// decoded struct.
package pulse4

//go:generate go run ../../../cmd/meterwire-gen --out . pulse4.yaml
